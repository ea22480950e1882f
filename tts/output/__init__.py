"""Files, playback, subtitles and plots."""
