"""Tokens' spectra in the form of the built-in voice's table."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from tts.dsp.filters import decibels
from tts.units.rendering import TABLE_HZ
from tts.units.voice import FULL_SCALE, SAMPLE_RATE

_N_FFT = 1024
_BAND = np.interp(np.fft.rfftfreq(_N_FFT, 1 / SAMPLE_RATE), TABLE_HZ, np.arange(len(TABLE_HZ)))
_BANK = np.maximum(0, 1 - np.abs(_BAND[:, None] - np.arange(len(TABLE_HZ))))
_BANK = (_BANK / _BANK.sum(axis=0)).astype(np.float32)


def spectra_db(grains: NDArray[np.int16]) -> NDArray[Any]:
    """(grains, bands) at `TABLE_HZ`."""
    return decibels(np.abs(np.fft.rfft(grains / np.float32(FULL_SCALE), _N_FFT)) ** 2 @ _BANK)
