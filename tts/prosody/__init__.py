"""Breaks, pitch, durations and energy."""
