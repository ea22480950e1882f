"""Network and desktop protocols. Speaking never imports this."""
