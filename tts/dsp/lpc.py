"""Linear prediction, and the Itakura distance between frames."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

ORDER = 14

_BAND_HZ = 6000  # the formants that tell sounds apart lie below this
_NOISE_FLOOR = 1e-4


def predictor(autocorrelation: NDArray[np.float64]) -> tuple[NDArray[Any], NDArray[Any]]:
    """Levinson's recursion on each row: the inverse filters, and the energy that they leave."""
    filters = np.zeros_like(autocorrelation)
    filters[:, 0] = 1
    error = autocorrelation[:, 0].copy()
    for m in range(1, autocorrelation.shape[1]):
        reflection = -np.einsum("ij,ij->i", filters[:, :m], autocorrelation[:, m:0:-1]) / error
        filters[:, 1 : m + 1] += reflection[:, None] * filters[:, m - 1 :: -1]
        error *= 1 - reflection**2
    return filters, error


def describe(frames: NDArray[Any], sample_rate: int) -> NDArray[np.float32]:
    """(frames, 2, `ORDER` + 1): what `itakura` needs to know of each windowed frame.

    Row 0 is the frame's autocorrelation over its least prediction error, and row 1 is its
    inverse filter's autocorrelation. The product of one frame's row 0 and another's row 1 is
    how many times worse the other's filter predicts it.
    """
    n_fft = 1 << frames.shape[1].bit_length()
    top = n_fft * _BAND_HZ // sample_rate
    power = np.abs(np.fft.rfft(frames.astype(np.float32), n_fft)[:, : top + 1]) ** 2
    power *= 0.01 + np.sin(np.linspace(0, np.pi / 2, top + 1)) ** 2  # pre-emphasis
    r = np.fft.irfft(power.astype(np.float64))[:, : ORDER + 1]
    r[:, 0] += _NOISE_FLOOR * r[:, 0] + 1e-12
    filters, error = predictor(r)
    b = np.fft.irfft(np.abs(np.fft.rfft(filters, 4 * ORDER)) ** 2)[:, : ORDER + 1]
    b[:, 1:] *= 2
    return np.stack([r / error[:, None], b], axis=1).astype(np.float32)


def itakura(first: NDArray[np.float32], second: NDArray[np.float32]) -> NDArray[np.float32]:
    """(..., i, j): the distance of each described frame in `first` from each in `second`.

    It is taken both ways and averaged, and is 0 between a frame and itself.
    """
    forth = first[..., 0, :] @ second[..., 1, :].swapaxes(-1, -2)
    back = first[..., 1, :] @ second[..., 0, :].swapaxes(-1, -2)
    return np.asarray(0.5 * np.log(np.maximum(forth * back, 1)))
