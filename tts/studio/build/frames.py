"""A recording measured every 5 ms: what the builder finds its boundaries in."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import fft, signal

from tts.dsp import pitch
from tts.dsp.filters import decibels, mel_bank
from tts.units.voice import SAMPLE_RATE

HOP = round(pitch.HOP_S * SAMPLE_RATE)

_N_FFT = 512
_HZ = np.fft.rfftfreq(_N_FFT, 1 / SAMPLE_RATE)
_WINDOW = np.hanning(_N_FFT).astype(np.float32)
_BANK = mel_bank(18, _N_FFT, SAMPLE_RATE, 4500)
# Breath on the microphone thumps below the voice; bursts and friction show above it.
_HISS_HZ = 700


@dataclass(slots=True)
class Frames:
    """Frame `i` is centred on sample `i * HOP`."""

    samples: NDArray[np.float32]  # free of rumble
    f0_hz: NDArray[np.float64]  # 0 where unvoiced
    bands_db: NDArray[np.float32]  # (frames, bands) over the range of the formants
    level_db: NDArray[np.float32]  # of the same range
    low_db: NDArray[np.float32]  # of the first harmonics
    hiss_db: NDArray[np.float32]  # above them, over 5 ms alone


def measure(samples: NDArray[np.float32], floor_hz: float, ceiling_hz: float) -> Frames:
    """Measure sound at `SAMPLE_RATE` from a speaker with this range of pitch."""
    samples = signal.sosfilt(_high_pass(3, 0.8 * floor_hz), samples).astype(np.float32)
    f0_hz = pitch.track(samples, SAMPLE_RATE, floor_hz=floor_hz, ceiling_hz=ceiling_hz)
    count = min(len(f0_hz), len(samples) // HOP + 1)
    windows = sliding_window_view(np.pad(samples, _N_FFT // 2), _N_FFT)[::HOP][:count]
    power = np.abs(fft.rfft(windows * _WINDOW)) ** 2 / _N_FFT**2
    hiss = np.pad(signal.sosfilt(_high_pass(4, _HISS_HZ), samples), (HOP // 2, HOP))[: count * HOP]
    return Frames(
        samples,
        f0_hz[:count],
        decibels(power @ _BANK),
        decibels(power[:, (floor_hz < _HZ) & (_HZ < 3500)].sum(axis=1)),
        decibels(power[:, (1.3 * floor_hz < _HZ) & (_HZ < 900)].sum(axis=1)),
        decibels(np.mean(hiss.reshape(count, HOP) ** 2, axis=1)),
    )


@cache
def _high_pass(order: int, corner_hz: float) -> NDArray[np.float64]:
    return np.asarray(signal.butter(order, corner_hz, "highpass", fs=SAMPLE_RATE, output="sos"))
