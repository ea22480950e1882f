"""Keeping peaks under full scale without clipping them."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

CEILING = 0.97

_BLOCK = 120  # samples
_HOLD = 3  # blocks on each side: longer than a pitch period, so that no cycle is reshaped


def limit(samples: NDArray[np.float32]) -> NDArray[np.float32]:
    """The samples, turned down smoothly around any peak over `CEILING`."""
    if not len(samples) or max(samples.max(), -samples.min()) <= CEILING:
        return samples
    starts = np.arange(0, len(samples), _BLOCK)
    gain = CEILING / np.maximum(np.maximum.reduceat(np.abs(samples), starts), CEILING)
    held = sliding_window_view(np.pad(gain, 2 * _HOLD - 1, "edge"), 2 * _HOLD + 1).min(axis=1)
    eased = sliding_window_view(held, 2 * _HOLD - 1).mean(axis=1)
    gains = np.interp(np.arange(len(samples)), starts + _BLOCK / 2, eased)
    return np.asarray(samples * gains, np.float32)
