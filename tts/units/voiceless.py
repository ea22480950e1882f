"""The grains of a phrase's bursts, aspiration and friction."""

import numpy as np
from numpy.typing import NDArray

from tts.dsp import psola
from tts.units.selection import Choice
from tts.units.sounds import IS_FRICATIVE, IS_VOICELESS, Context
from tts.units.timing import Timing
from tts.units.voice import ATTACK, DECAY, END, FULL_SCALE, INITIAL, LEAD, NOISE_HOP, NUCLEUS, Voice

_FADED_SHARE = 0.6
# Beside its vowel, the consonant of a syllable said alone is weaker than in running speech.
_STOP_GAIN, _FRICATIVE_GAIN = 1.55, 1.3


def grains(
    voice: Voice, context: Context, choice: Choice, timing: Timing, gain: NDArray[np.float64]
) -> psola.Grains:
    """A stop comes whole from the I-F unit. A fricative's opening half comes from the F-I unit."""
    head = voice.parts[choice.head]
    held = head[:, NUCLEUS] - head[:, INITIAL]
    room = np.maximum(2, (timing.final - timing.sound) / NOISE_HOP + 0.5)
    # A burst is never drawn out: the rest of a stop's time is closure.
    counts = np.where(IS_FRICATIVE[context.initial], room, np.minimum(room, held))
    counts = counts.astype(np.intp) * IS_VOICELESS[context.initial]
    if not voice.connected:
        gain = gain * np.where(IS_FRICATIVE[context.initial], _FRICATIVE_GAIN, _STOP_GAIN)

    owner, step = _steps(counts)
    wanted = counts[owner]
    parts = voice.parts[np.where(2 * step < wanted - 1, choice.opening[owner], choice.head[owner])]
    held = parts[:, NUCLEUS] - parts[:, INITIAL]
    rows, sign = psola.in_runs(step, wanted, held)
    at = timing.final.astype(np.intp)[owner] - (wanted - step) * NOISE_HOP
    return psola.Grains(
        at, parts[:, INITIAL] + rows, (sign * gain[owner] / FULL_SCALE).astype(np.float32)
    )


def margins(
    voice: Voice,
    context: Context,
    choice: Choice,
    timing: Timing,
    gain: NDArray[np.float64],
    periods: psola.Grains,
    noises: psola.Grains,
) -> tuple[psola.Grains, ...]:
    """The recorded sound on each side of a syllable, as far as there is room for it."""
    if not voice.has_margins:
        return ()
    begins = timing.attack.astype(np.intp)
    noisy = np.flatnonzero(IS_VOICELESS[context.initial])
    begins[noisy] = noises.at[noises.at.searchsorted(np.append(0, timing.final)[noisy])]
    last_period = periods.at[periods.at.searchsorted(timing.silence) - 1]

    until = np.minimum(np.append(begins[1:], timing.limit[-1]), timing.limit)
    room = np.rint((until - last_period) / NOISE_HOP).astype(np.intp) - 1
    counts = np.minimum(voice.margins[choice.ending, DECAY], np.maximum(room, 0)) * timing.decays
    owner, step = _steps(counts)
    # A decay that runs up to the next sound needs no fade.
    fade = np.minimum(1, _fade(counts[owner], step) + (counts >= room - 1)[owner])
    decays = psola.Grains(
        last_period[owner] + (step + 1) * NOISE_HOP,
        voice.parts[choice.ending[owner], END] + step,
        (fade * gain[owner] / FULL_SCALE).astype(np.float32),
    )

    if not voice.connected:
        return (decays,)
    room = ((begins - timing.earliest) // NOISE_HOP).astype(np.intp)
    counts = np.minimum(voice.margins[choice.opening, LEAD], np.maximum(room, 0))
    owner, step = _steps(counts)
    fade = _fade(counts[owner], step)
    leads = psola.Grains(
        begins[owner] - (step + 1) * NOISE_HOP,
        voice.parts[choice.opening[owner], ATTACK] - 1 - step,
        (fade * gain[owner] / FULL_SCALE).astype(np.float32),
    )
    return decays, leads


def _fade(count: NDArray[np.intp], step: NDArray[np.intp]) -> NDArray[np.float64]:
    """The gain of each step of a margin that runs out into silence."""
    return np.asarray(np.minimum(1, (count - step) / (_FADED_SHARE * count + 1)) ** 2)


def _steps(counts: NDArray[np.intp]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """For counts of grains by syllable: each grain's syllable, and its place in that."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
