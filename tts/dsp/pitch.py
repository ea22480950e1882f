"""F0 tracking by autocorrelation and a best path (after Boersma 1993)."""

from typing import Any

import numpy as np
import soxr
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from tts.dsp.filters import peak_offset

HOP_S = 0.005

_RATE = 8000
_CANDIDATES = 5
_PERIODS_IN_WINDOW = 3
_VOICING_THRESHOLD = 0.45
_SILENCE_THRESHOLD = 0.02  # of the loudest frame's amplitude
_OCTAVE_COST = 0.02  # a periodic sound also repeats at twice its period: prefer the shorter
_JUMP_COST = 0.7  # for each octave from one frame to the next
_VOICING_CHANGE_COST = 0.28
_FRAMES_AT_ONCE = 4096


def track(
    samples: NDArray[np.floating[Any]],
    sample_rate: int,
    *,
    floor_hz: float = 60.0,
    ceiling_hz: float = 500.0,
) -> NDArray[np.float64]:
    """F0 in Hz at the times 0, `HOP_S`, 2 `HOP_S`..., and 0 where the sound is unvoiced."""
    sound = soxr.resample(np.asarray(samples, np.float32), sample_rate, _RATE, "MQ")
    width = int(_PERIODS_IN_WINDOW * _RATE / floor_hz) | 1
    padded = np.pad(sound, (width // 2, width // 2 + 1))
    frames = sliding_window_view(padded, width)[:: round(HOP_S * _RATE)]
    parts = [
        _candidates(frames[i : i + _FRAMES_AT_ONCE], floor_hz, ceiling_hz)
        for i in range(0, len(frames), _FRAMES_AT_ONCE)
    ]
    f0_hz, strength, level = (np.concatenate(part) for part in zip(*parts, strict=True))
    quietness = 2 - level / (level.max() + 1e-12) / _SILENCE_THRESHOLD * (1 + _VOICING_THRESHOLD)
    unvoiced = _VOICING_THRESHOLD + np.maximum(0, quietness)
    return _best_path(
        np.column_stack([np.zeros(len(f0_hz)), f0_hz]), np.column_stack([unvoiced, strength])
    )


def _candidates(
    frames: NDArray[np.float32], floor_hz: float, ceiling_hz: float
) -> tuple[NDArray[np.float64], NDArray[np.float64], NDArray[np.float32]]:
    """Each frame's strongest periodicities (Hz and strength), and its level."""
    width = frames.shape[1]
    shortest, longest = max(2, int(_RATE / ceiling_hz)), int(_RATE / floor_hz) + 1
    n_fft = 1 << (width + longest).bit_length()
    window = np.hanning(width + 2)[1:-1].astype(np.float32)
    power = np.abs(np.fft.rfft(frames * window, n_fft)) ** 2
    # Rumble below the floor, and hiss above the first harmonics, only blur the peaks.
    hz = np.fft.rfftfreq(n_fft, 1 / _RATE)
    power *= (np.clip(hz / floor_hz, 0, 1) ** 6 / (1 + (hz / 1800) ** 4)).astype(np.float32)
    r = np.fft.irfft(power)[:, : longest + 2]
    of_window = np.fft.irfft(np.abs(np.fft.rfft(window, n_fft)) ** 2)[: longest + 2]
    level = np.sqrt(np.maximum(r[:, 0], 0))
    r = r / (r[:, :1] + 1e-20) / (of_window / of_window[0])

    before, at, after = (r[:, shortest + k : longest + 1 + k] for k in (-1, 0, 1))
    shift = peak_offset(before, at, after)
    lag = np.arange(shortest, longest + 1) + shift
    height = np.minimum(at - 0.25 * (before - after) * shift, 1.0)
    strength = np.where(
        (at > before) & (at >= after), height + _OCTAVE_COST * np.log2(longest / lag), -9.0
    )
    best = np.argsort(-strength, axis=1)[:, :_CANDIDATES]
    return _RATE / np.take_along_axis(lag, best, 1), np.take_along_axis(strength, best, 1), level


def _best_path(f0_hz: NDArray[np.float64], strength: NDArray[np.float64]) -> NDArray[np.float64]:
    """The strongest smooth path through the candidates; column 0 is "unvoiced"."""
    octaves = np.log2(np.maximum(f0_hz, 1)).astype(np.float32)
    step = _JUMP_COST * np.abs(octaves[1:, :, None] - octaves[:-1, None, :])
    step[:, 0, 1:] = step[:, 1:, 0] = _VOICING_CHANGE_COST
    gain = strength[1:, :, None] - step
    total = strength[0]
    for into in gain:
        into += total
        total = into.max(axis=1)
    path = [int(total.argmax())]
    for origins in gain.argmax(axis=2)[::-1].tolist():
        path.append(origins[path[-1]])
    return f0_hz[np.arange(len(f0_hz)), path[::-1]]
