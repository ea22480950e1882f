"""The commands: arguments and messages only."""
