"""From spectra to sound: glottal pulses and noise, through each frame's filter.

Spectra are power densities in decibels at `BANDS_HZ`, where white noise of unit power has 0.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from tts.dsp.filters import decibels, least_phase, smooth
from tts.units.english.averages import BANDS_HZ
from tts.units.voice import SAMPLE_RATE

N_FFT = 512
HZ = np.fft.rfftfreq(N_FFT, 1 / SAMPLE_RATE)
#: Noise is made in frames this many samples apart: close enough for a burst.
HOP = 96

_EARLY = 128  # samples of a pulse's sound that lie before its mark
_NOISE_FFT = 256
_NEPERS = np.log(10) / 20
_WIDTHS = (np.gradient(BANDS_HZ) / (SAMPLE_RATE / 2)).astype(np.float32)
_BANDS = np.arange(len(BANDS_HZ))
_TO_BINS = np.maximum(0, 1 - np.abs(np.interp(HZ, BANDS_HZ, _BANDS) - _BANDS[:, None]))
_TO_GAIN = (_NEPERS * _TO_BINS).astype(np.float32)
_EDGES = (np.interp(HZ, [0, 70, 10500, 12000], [0, 1, 1, 0.1])).astype(np.float32)
_TAPER = np.interp(np.arange(N_FFT), [0, 48, N_FFT - 128, N_FFT], [0, 1, 1, 0]).astype(np.float32)
_NOISE_WINDOW = np.sin(np.pi * (np.arange(2 * HOP) + 0.5) / (2 * HOP)).astype(np.float32)
_TO_PHASE = least_phase(_TO_GAIN).astype(np.float32)


def level_db(spectra: NDArray[Any]) -> NDArray[Any]:
    return decibels(np.exp(spectra * np.float32(2 * _NEPERS)) @ _WIDTHS)


def pulse_phase(grains: NDArray[np.float32]) -> NDArray[np.float64]:
    """What a voice's grains have in common beyond the least phase: sign, delay and dispersion."""
    half = grains.shape[1] // 2
    padded = np.pad(grains, [(0, 0), (N_FFT, N_FFT)])[:, half + N_FFT // 2 :][:, :N_FFT]
    spectra = np.fft.rfft(np.fft.ifftshift(padded, axes=1))
    least = least_phase(np.log(np.abs(spectra) + 1e-3 * np.abs(spectra).max() + 1e-12))
    excess = np.exp(1j * (np.angle(spectra) - least)).mean(axis=0)
    pulse = np.fft.irfft(excess)
    lags = np.arange(-_EARLY // 2, _EARLY // 2)
    lag = lags[np.abs(pulse[lags]).argmax()]
    plain = np.copysign(1, pulse[lag]) * np.exp(-2j * np.pi * HZ * lag / SAMPLE_RATE)
    # Where the grains do not agree, the pulse is a plain one.
    return np.asarray(np.angle(plain * (0.2 + smooth(excess / plain, 1.5))))


def add_pulses(
    out: NDArray[np.float32],
    at: NDArray[Any],
    spectra: NDArray[np.float32],
    gains: NDArray[Any],
    phase: NDArray[np.float32],
) -> None:
    """A pulse at each of these samples, which need not be whole. Each holds one sample's energy."""
    starts = np.floor(at).astype(np.intp) - _EARLY
    delays = np.outer((at - starts).astype(np.float32), np.float32(2 * np.pi / SAMPLE_RATE * HZ))
    angles = spectra @ _TO_PHASE + phase - delays
    sizes = np.exp(spectra @ _TO_GAIN) * _EDGES * gains.astype(np.float32)[:, None]
    sounds = np.fft.irfft(sizes * np.cos(angles) + 1j * (sizes * np.sin(angles))) * _TAPER
    for start, sound in zip(starts.tolist(), sounds, strict=True):
        out[start : start + N_FFT] += sound


def add_noise(
    out: NDArray[np.float32], start: int, spectra: NDArray[np.float32], gains: NDArray[Any]
) -> None:
    """Noise whose frames have their middles at `start` and every `HOP` after it."""
    n, step = len(spectra), N_FFT // _NOISE_FFT
    sizes = np.exp(spectra @ _TO_GAIN[:, ::step]) * _EDGES[::step]
    sizes *= (gains * np.sqrt(_NOISE_FFT)).astype(np.float32)[:, None]
    angles = np.float32(2 * np.pi) * np.random.default_rng(n).random(sizes.shape, np.float32)
    frames = np.fft.irfft(sizes * np.cos(angles) + 1j * (sizes * np.sin(angles)))
    frames = frames[:, : 2 * HOP] * _NOISE_WINDOW
    out[start - HOP : start + (n - 1) * HOP] += frames[:, :HOP].ravel()
    out[start : start + n * HOP] += frames[:, HOP:].ravel()


def add_sound(
    out: NDArray[np.float32], start: int, sound: NDArray[np.float32], gains: NDArray[Any]
) -> None:
    """A sound, repeated as need be, with a gain at `start` and every `HOP` after it."""
    places = np.flatnonzero((gains[:-1] + gains[1:]).repeat(HOP))
    at_each = np.interp(places / HOP, np.arange(len(gains)), gains)
    out[start + places] += at_each * sound.take(np.arange(len(places)), mode="wrap")
