"""Making a voice from recordings."""
