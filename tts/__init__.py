"""say-yue: Cantonese text-to-speech. Start from `Synthesizer`.

The names listed here are the public interface. Modules below `tts` may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from tts.errors import (
    DeviceError,
    InputError,
    LexiconError,
    ModelError,
    OptionError,
    OutputError,
    SayYueError,
    VoiceError,
)
from tts.version import __version__

if TYPE_CHECKING:
    from tts.speech import Speech
    from tts.synthesizer import Synthesizer
    from tts.utterance import Utterance

__all__ = [
    "DeviceError",
    "InputError",
    "LexiconError",
    "ModelError",
    "OptionError",
    "OutputError",
    "SayYueError",
    "Speech",
    "Synthesizer",
    "Utterance",
    "VoiceError",
    "__version__",
]

# These need numpy, which `--help` does not.
_LOADED_ON_USE = {"Speech": "speech", "Synthesizer": "synthesizer", "Utterance": "utterance"}


def __getattr__(name: str) -> object:
    if name not in _LOADED_ON_USE:
        raise AttributeError(f"module 'tts' has no attribute {name!r}")
    return getattr(import_module(f"tts.{_LOADED_ON_USE[name]}"), name)


def __dir__() -> list[str]:
    return __all__
