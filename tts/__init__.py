"""Cantonese text-to-speech."""
