"""A native output module for Speech Dispatcher, which Orca and Firefox speak through."""
