"""Small smoothing filters and level conversions."""

from functools import cache, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray


def smooth(values: NDArray[Any], sigma: float) -> NDArray[Any]:
    """A Gaussian average along the first axis, over the values that exist. `sigma` is in rows."""
    if values.ndim > 1:
        return np.asarray(_smoothing(len(values), sigma) @ values)
    reach = int(3 * sigma) + 1
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) / sigma) ** 2)
    inside = slice(reach, reach + len(values))
    weight = np.convolve(np.ones(len(values)), kernel)[inside]
    return np.asarray(np.convolve(values, kernel)[inside] / weight)


@lru_cache(maxsize=256)
def _smoothing(n_rows: int, sigma: float) -> NDArray[np.float32]:
    rows = np.arange(n_rows)
    weights = np.exp(-0.5 * ((rows[:, None] - rows) / sigma) ** 2)
    weights[weights < 1e-6] = 0
    return np.asarray(weights / weights.sum(axis=1, keepdims=True), np.float32)


def decibels(power: NDArray[Any] | float) -> NDArray[Any]:
    return np.asarray(10 * np.log10(np.maximum(power, 1e-14)))


def amplitude(level_db: NDArray[Any] | float) -> NDArray[Any]:
    return np.asarray(10 ** (level_db / 20))


@cache
def mel_bank(n_bands: int, n_fft: int, sample_rate: int, top_hz: float) -> NDArray[np.float32]:
    """(bins, bands) triangular weights from 80 Hz up, evenly spaced in mel; each sums to 1.

    The builder uses this and not librosa's, because `install` must work with no extra.
    """
    mel = np.log1p(np.fft.rfftfreq(n_fft, 1 / sample_rate) / 700)
    edges, step = np.linspace(np.log1p(80 / 700), np.log1p(top_hz / 700), n_bands + 2, retstep=True)
    weights = np.maximum(0, 1 - np.abs(mel[:, None] - edges[1:-1]) / step)
    return np.asarray(weights / weights.sum(axis=0), np.float32)


def resample_rows(rows: NDArray[Any], count: int, edges: int = 1) -> NDArray[Any]:
    """`count` rows drawn between the given ones. Up to `edges` at each end stay as they are."""
    return np.asarray(_resampling(len(rows), count, edges) @ rows)


@cache
def _resampling(held: int, count: int, edges: int) -> NDArray[np.float32]:
    kept = max(0, min(edges, min(count, held) // 2) - 1)
    at = np.interp(
        np.arange(count),
        [0, kept, count - 1 - kept, count - 1],
        [0, kept, held - 1 - kept, held - 1],
    )
    return np.asarray(np.maximum(0, 1 - np.abs(at[:, None] - np.arange(held))), np.float32)


def high_pass(hz: NDArray[Any], corner_hz: float, order: int) -> NDArray[Any]:
    """Gains that are a half at the corner, and fall toward 6 dB an octave for each order."""
    return np.asarray(hz**order / (hz**order + corner_hz**order))


def least_phase(log_gain: NDArray[Any]) -> NDArray[Any]:
    """For rows of natural-log gains, the phases that ring down soonest, as a vocal tract does.

    They are linear in the gains.
    """
    cepstra = np.fft.irfft(log_gain)
    half = cepstra.shape[1] // 2
    cepstra[:, 1:half] *= 2
    cepstra[:, half + 1 :] = 0
    return np.ascontiguousarray(np.fft.rfft(cepstra).imag)


def peak_offset(before: NDArray[Any], at: NDArray[Any], after: NDArray[Any]) -> NDArray[Any]:
    """How far from the middle of three evenly spaced values their parabola peaks."""
    curvature = np.minimum(before - 2 * at + after, -1e-9)
    return np.asarray(np.clip(0.5 * (before - after) / curvature, -1, 1))
