"""Mending what recording and windowing do to grains."""

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from tts.dsp.filters import high_pass, smooth
from tts.dsp.psola import tapered
from tts.units.voice import SAMPLE_RATE

_THUMP_HZ = 300.0
_STEADYING = 0.6  # grains over which each is averaged
_SHARPENING = 0.4
_FORMANT_HZ = 270.0  # a peak stands out from the spectrum smoothed over this much
_SHARPENED_HZ = (150, 400, 4000, 6000), (0, 1, 1, 0)


def voiced(spectra: NDArray[np.complex64], width: int) -> NDArray[np.float32]:
    """Grains from a token's spectra, steadier and with sharper formants, each at its own level.

    Periods that were far apart differ more than neighbours do, which sounds rough. And a window
    of two periods widens every formant, which sounds dull.
    """
    hz = fft.rfftfreq(width, 1 / SAMPLE_RATE)
    strength = np.linalg.norm(spectra, axis=1, keepdims=True) + 1e-9
    steady = smooth(spectra / strength, _STEADYING)
    shape = smooth(np.log(smooth(np.abs(steady).T ** 2, 1.0).T + 1e-12), 1.2) / 2
    peaks = shape - smooth(shape.T, _FORMANT_HZ / hz[1]).T
    steady *= np.exp(_SHARPENING * np.interp(hz, *_SHARPENED_HZ) * peaks)
    steady *= strength / (np.linalg.norm(steady, axis=1, keepdims=True) + 1e-9)
    return tapered(fft.irfft(steady, width))


def voiceless(grains: NDArray[np.float32]) -> NDArray[np.float32]:
    """Grains of a burst, aspiration or friction, without the thump of breath on the microphone."""
    hz = fft.rfftfreq(grains.shape[1], 1 / SAMPLE_RATE)
    return tapered(fft.irfft(fft.rfft(grains) * high_pass(hz, _THUMP_HZ, 2)))
