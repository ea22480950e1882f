"""Learning a prosody model from aligned speech."""
