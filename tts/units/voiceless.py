"""The grains of a phrase's bursts, aspiration and friction."""

import numpy as np
from numpy.typing import NDArray

from tts.dsp import psola
from tts.units.selection import Choice
from tts.units.sounds import IS_FRICATIVE, IS_VOICELESS, Context
from tts.units.timing import Timing
from tts.units.voice import FULL_SCALE, INITIAL, NOISE_HOP, NUCLEUS, Voice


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

    owner = np.repeat(np.arange(len(counts)), counts)
    wanted = counts[owner]
    step = np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
    parts = voice.parts[np.where(2 * step < wanted - 1, choice.opening[owner], choice.head[owner])]
    held = parts[:, NUCLEUS] - parts[:, INITIAL]
    rows, sign = psola.in_runs(step, wanted, held)
    at = timing.final.astype(np.intp)[owner] - (wanted - step) * NOISE_HOP
    return psola.Grains(
        at, parts[:, INITIAL] + rows, (sign * gain[owner] / FULL_SCALE).astype(np.float32)
    )
