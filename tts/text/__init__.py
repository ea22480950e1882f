"""From bytes to words and their readings."""
