"""HMM forced alignment of recordings with their text."""
