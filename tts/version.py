"""The version of say-yue."""

__version__ = "0.1.0"
