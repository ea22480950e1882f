"""Made-up sounds whose truth is known, and ways to measure sound."""

import numpy as np
import parselmouth
from scipy import signal

RATE = 24000


def pulses(f0_hz, seconds):
    """The samples at which a voice gliding through these pitches closes its glottis."""
    n = int(seconds * RATE)
    cycles = np.cumsum(np.interp(np.linspace(0, 1, n), np.linspace(0, 1, len(f0_hz)), f0_hz)) / RATE
    return np.flatnonzero(np.diff(np.floor(cycles)))


def vowel(f0_hz=(140,), seconds=0.4, formants=(700, 1200, 2600)):
    sound = np.zeros(int(seconds * RATE))
    sound[pulses(f0_hz, seconds)] = 1
    sound = signal.lfilter([1, -1], [1, -1.85, 0.855], sound)
    for hz in formants:
        pole = np.exp((-np.pi * 90 + 2j * np.pi * hz) / RATE)
        sound = signal.lfilter([1], np.poly([pole, pole.conjugate()]).real, sound)
    return np.float32(0.4 * sound / np.abs(sound).max())


def level_db(samples):
    return 10 * np.log10(np.mean(np.square(samples, dtype=float)) + 1e-20)


def part(speech, start_s, end_s):
    return speech.samples[round(start_s * speech.sample_rate) : round(end_s * speech.sample_rate)]


def pitch_errors_st(speech):
    """Praat's pitch less the targets, at the three inner points of each syllable."""
    track = parselmouth.Sound(speech.samples, speech.sample_rate).to_pitch(0.005, 55, 600)
    return np.array([
        12 * np.log2(track.get_value_at_time(at) / target)
        for s in speech.syllables
        for at, target in zip(np.linspace(*s["voiced"], 5)[1:4], s["f0"][1:4], strict=True)
    ])  # fmt: skip
