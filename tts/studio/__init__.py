"""Making voices and prosody models from recordings. Speaking never imports this."""
