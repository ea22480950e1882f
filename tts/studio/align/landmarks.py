"""Moving boundaries onto the sudden changes of level that mark them.

The HMM's features span 60 ms, so its sounds begin early and end late beside a silence. A level
taken every 5 ms says more exactly where a sound starts or stops, and where voicing begins.
"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

STEP_S = 0.005  # level `n` is centred on n * STEP_S
_WINDOW_S = 0.01
_VOICE_HZ = (100, 900)
_HISS_HZ = (900, 7600)
_BLOCK = 8000  # levels computed at once

# How far from the HMM's boundary to look, in seconds.
_OUTSIDE_S, _INSIDE_S = 0.01, 0.05
# How far below the nearby peak a sound is taken to start or stop.
_ONSET_DB, _VOICING_DB, _OFFSET_DB, _FADE_DB = 20.0, 8.0, 7.0, 10.0
_OVER_SILENCE_DB = 6.0
_SILENT_DB = 40.0  # below the speech on both sides
_SIDES_S = 0.15


class Levels(NamedTuple):
    """Decibels from any reference."""

    voice: NDArray[np.float16]
    hiss: NDArray[np.float16]

    def onset(self, near_s: float, before_s: float, *, voiced: bool) -> float:
        """Where a sound starts after a silence."""
        first, level = self._window(near_s - _OUTSIDE_S, min(near_s + _INSIDE_S, before_s))
        level = _summed(level) if voiced else level[1]
        if not len(level):
            return near_s
        peak = int(level.argmax())
        quietest = int(level[: peak + 1].argmin())
        least = min(max(level[peak] - _ONSET_DB, level[quietest] + _OVER_SILENCE_DB), level[peak])
        if level[peak] - level[quietest] < _OVER_SILENCE_DB:
            return near_s
        return (first + quietest + int(np.argmax(level[quietest:] >= least))) * STEP_S

    def voicing(self, near_s: float, after_s: float, before_s: float) -> float:
        """Where the voice starts after a voiceless Initial."""
        first, (level, _) = self._window(
            max(near_s - _OUTSIDE_S, after_s), min(near_s + _INSIDE_S, before_s)
        )
        if not len(level):
            return near_s
        return (first + int(np.argmax(level >= level.max() - _VOICING_DB))) * STEP_S

    def offset(self, near_s: float, after_s: float, *, fading: bool) -> float:
        """Where a sound is cut off by a closure, or fades into a pause."""
        first, both = self._window(max(near_s - _INSIDE_S - _OUTSIDE_S, after_s), near_s)
        level = _summed(both)
        if not len(level):
            return near_s
        # A fading syllable ends with its upper formants, though the voice may hum on.
        bands, drop_db = ([level, both[1]], _FADE_DB) if fading else ([level], _OFFSET_DB)
        last = min(np.flatnonzero(band >= band.max() - drop_db)[-1] for band in bands)
        return min(float(first + last + 0.5) * STEP_S, near_s)

    def silent_near(self, time_s: float) -> bool:
        """Whether there is a silence here that was too short for the HMM."""
        near = _summed(self._window(time_s - _INSIDE_S / 2, time_s + _INSIDE_S / 2)[1])
        around = _summed(self._window(time_s - _SIDES_S, time_s + _SIDES_S)[1])
        return bool(len(near) and near.min() < around.max() - _SILENT_DB)

    def _window(self, start_s: float, end_s: float) -> tuple[int, NDArray[np.float64]]:
        first = max(round(start_s / STEP_S), 0)
        part = slice(first, max(round(end_s / STEP_S) + 1, first))
        return first, np.array([self.voice[part], self.hiss[part]], np.float64)


def measure(samples: NDArray[np.float32], sample_rate: int) -> Levels:
    size, step = round(_WINDOW_S * sample_rate), round(STEP_S * sample_rate)
    frames = sliding_window_view(np.pad(samples, size // 2), size)[::step]
    hz = np.fft.rfftfreq(size, 1 / sample_rate)
    bands = np.array([(hz >= low) & (hz < high) for low, high in (_VOICE_HZ, _HISS_HZ)], np.float32)
    window = np.hanning(size).astype(np.float32)
    blocks = (frames[first : first + _BLOCK] for first in range(0, len(frames), _BLOCK))
    spectra = (np.fft.rfft((b - b.mean(axis=1, keepdims=True)) * window) for b in blocks)
    power = np.hstack([bands @ (s.real**2 + s.imag**2).T for s in spectra])
    return Levels(*(10 * np.log10(power + 1e-7 * power.max() + 1e-20)).astype(np.float16))


def _summed(both: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.asarray(10 * np.log10((10 ** (both / 10)).sum(axis=0)), np.float64)
