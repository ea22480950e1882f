"""Reading a recording, whatever its format, rate and channels."""

from pathlib import Path

import numpy as np
import soundfile
import soxr
from numpy.typing import NDArray

from tts.errors import CorpusError


def load(path: Path, sample_rate: int) -> NDArray[np.float32]:
    """The recording as mono samples at `sample_rate`."""
    try:
        with path.open("rb") as file:
            channels, rate = soundfile.read(file, dtype="float32", always_2d=True)
    except OSError as error:
        raise CorpusError(f"cannot read {path}: {error.strerror or error}") from error
    except soundfile.LibsndfileError as error:
        raise CorpusError(f"cannot read {path} as audio: {error.error_string}") from error
    if not len(channels):
        raise CorpusError(f"{path} holds no sound")
    channels = np.nan_to_num(channels, nan=0.0, posinf=0.0, neginf=0.0)
    mono: NDArray[np.float32] = channels.mean(axis=1)
    if channels.shape[1] > 1:
        # One dead channel, or two in opposite phase, would spoil the mix.
        power = np.mean(channels**2, axis=0)
        if np.mean(mono**2) < 0.4 * power.max():
            mono = np.ascontiguousarray(channels[:, power.argmax()])
    if rate != sample_rate:
        mono = soxr.resample(mono, rate, sample_rate)
    return mono
