"""From spectra to grains: a glottal pulse or noise, through each frame's filter."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from tts.dsp.filters import amplitude, least_phase
from tts.units.rendering.network import BANDS_HZ
from tts.units.voice import NOISE_HOP, SAMPLE_RATE

N_FFT = 512
HZ = np.fft.rfftfreq(N_FFT, 1 / SAMPLE_RATE)

_BANDS = np.arange(len(BANDS_HZ))
_TO_BINS = np.maximum(0, 1 - np.abs(np.interp(HZ, BANDS_HZ, _BANDS) - _BANDS[:, None])).astype("f4")
# The share of the source that is breath, by amplitude.
_BREATH = np.interp(HZ, [0, 1500, 3000, 5000, 8000], [0.02, 0.08, 0.3, 0.6, 0.85]).astype("f4")
_GLOTTAL_HZ, _GLOTTAL_WIDTH_HZ = 160.0, 200.0  # the resonance of the glottis's open phase
_PUFF = 64  # samples on each side of a pulse: breath flows in a puff with each
_N_PUFFS = 1024
_LEAD = 30  # samples from the glottal pulse to the middle of its energy, where the mark is
# What a recording has below this in a voiceless sound is voice or a thump. As noise, it rumbles.
_RUMBLE_HZ = 350.0


def _window(reach: int) -> NDArray[np.float32]:
    """A Hann window about sample 0, under which white noise has a spectrum of 0 dB."""
    window = np.fft.ifftshift(np.pad(np.hanning(2 * reach + 1)[:-1], N_FFT // 2 - reach))
    return np.asarray(window / np.linalg.norm(window), np.float32)


def pulse_phase(spread_s: float) -> NDArray[np.float64]:
    """The phase of a glottal pulse, beyond the minimum phase of the whole spectrum.

    The lowest harmonics swell while the glottis opens, before it snaps shut. And it shuts from
    one end, so the energy at 4 kHz comes `spread_s` after the start.
    """
    opening = 2 * np.arctan2(HZ * _GLOTTAL_WIDTH_HZ, _GLOTTAL_HZ**2 - HZ**2)
    delay_s = spread_s * np.sqrt(HZ / 4000) / 1.5 - _LEAD / SAMPLE_RATE
    return np.asarray(opening - 2 * np.pi * HZ * delay_s)


class Source:
    """Makes grains of a given width. `phase` is the pulse's, at `HZ`."""

    def __init__(self, width: int, phase: NDArray[Any]) -> None:
        self._offsets = np.arange(-width // 2, width // 2)
        reach = min(width, N_FFT) // 2
        edge = np.clip((reach - np.abs(self._offsets)) / (reach / 3), 0, 1)
        self._taper = (np.sin(edge * np.pi / 2) ** 2).astype(np.float32)
        white = np.random.default_rng(0).standard_normal((_N_PUFFS, N_FFT), np.float32)
        pulse = (np.sqrt(1 - _BREATH**2) * np.exp(1j * phase)).astype(np.complex64)
        self._pulses = pulse + _BREATH * np.fft.rfft(white * _window(_PUFF))
        self._noise_window = _window(NOISE_HOP)
        self._rumble = ((HZ**2 / (HZ**2 + _RUMBLE_HZ**2)) ** 1.5).astype(np.float32)

    def voiced(self, frames: NDArray[Any], random: np.random.Generator) -> NDArray[np.float32]:
        """One glottal pulse, with its breath, through each frame's filter."""
        filters = minimum_phase(_in_bins(frames) * np.float32(np.log(10) / 20))
        return self._grains(filters * self._pulses[random.integers(_N_PUFFS, size=len(frames))])

    def noise(self, frames: NDArray[Any], random: np.random.Generator) -> NDArray[np.float32]:
        """One stretch of white noise, cut into grains and filtered by each frame."""
        white = random.standard_normal(len(frames) * NOISE_HOP + N_FFT, np.float32)
        around = np.fft.ifftshift(np.arange(N_FFT))
        pieces = white[NOISE_HOP * np.arange(len(frames))[:, None] + around] * self._noise_window
        return self._grains(np.fft.rfft(pieces) * (amplitude(_in_bins(frames)) * self._rumble))

    def _grains(self, spectra: NDArray[Any]) -> NDArray[np.float32]:
        return np.asarray(np.fft.irfft(spectra)[:, self._offsets] * self._taper, np.float32)


def _in_bins(frames: NDArray[Any]) -> NDArray[np.float32]:
    return np.asarray(frames.astype(np.float32) @ _TO_BINS)


def minimum_phase(log_gain: NDArray[Any]) -> NDArray[Any]:
    """Rows of natural-log gains as complex filters."""
    gain, phase = np.exp(log_gain), least_phase(log_gain)
    return np.asarray(gain * np.cos(phase) + 1j * (gain * np.sin(phase)))
