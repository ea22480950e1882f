"""Everything that say-yue raises on purpose."""


class SayYueError(Exception):
    """The root of say-yue's exceptions. The message names the cause and is fit to show a user."""


class OptionError(SayYueError, ValueError):
    """A setting is unknown, out of range or of the wrong type."""


class InputError(SayYueError, ValueError):
    """Text cannot be read: a missing or binary file, a wrong encoding, broken SSML."""


class LexiconError(SayYueError, ValueError):
    """A lexicon is missing or broken."""


class VoiceError(SayYueError):
    """A voice is unknown or broken, or cannot be installed or built."""


class ModelError(SayYueError):
    """A prosody or alignment model is unknown or broken, or cannot be trained."""


class CorpusError(SayYueError):
    """Recordings, a transcript, a script or a TextGrid cannot be used."""


class OutputError(SayYueError):
    """A file cannot be written."""


class DeviceError(SayYueError):
    """Sound cannot be played or recorded."""


class MissingExtraError(SayYueError):
    """A feature needs packages from an extra that is not installed."""
