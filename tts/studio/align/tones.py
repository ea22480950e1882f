"""Choosing between readings that differ only in tone, which the HMM's features cannot tell apart.

A syllable's pitch is compared with each tone's shape, placed at the level that its neighbours
show, and scaled to the speaker's range.
"""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from tts.dsp import pitch
from tts.studio import audio
from tts.studio.align.alignment import AlignedSyllable

Table = NDArray[np.float64]

# By tone, the height and the rise of a Final's last two thirds, in semitones: the stories' medians.
_SHAPES = np.array(
    [[np.nan] * 2, [4.8, 0], [-0.7, 2.8], [0, -0.1], [-4.6, -0.1], [-1.2, 1.5], [-1.7, -0.2]]
)
_SPREAD_ST = np.array([1.5, 0.7])  # of the height and the rise about them
_PRIOR_SYLLABLES = 20  # a speaker's own range and spread count for as much after this many
_NEIGHBOURS = np.array([1, 2, 3, 0, 3, 2, 1])  # their weights in the level
_FEWEST_NEIGHBOURS = 5  # by those weights
_TAILS = 6.0  # degrees of freedom of the errors: emphasis and creak make many large ones
_TONE_COST = 3.5  # nats by which another tone must fit better
_LONGEST_GAP_S = 0.1  # intonation bends the syllable before a longer one, which is left alone
_FEWEST_FRAMES = 8
_SAMPLE_RATE = 8000


def measure_file(job: tuple[Path, Sequence[AlignedSyllable]]) -> Table:
    path, syllables = job
    return measure(pitch.track(audio.load(path, _SAMPLE_RATE), _SAMPLE_RATE), syllables)


def measure(f0_hz: Table, syllables: Sequence[AlignedSyllable]) -> Table:
    """(syllables, 2): height and rise in semitones, or NaN where they do not show the tone."""
    table = np.full((len(syllables), 2), np.nan)
    for row, syllable, following in zip(table, syllables, syllables[1:], strict=False):
        own = f0_hz[round(syllable.final_s / pitch.HOP_S) : round(syllable.end_s / pitch.HOP_S)]
        voiced = 12 * np.log2(own[own > 0])
        plain = not (syllable.foreign or syllable.contracted)
        if (
            plain
            and len(voiced) >= _FEWEST_FRAMES
            and following.start_s - syllable.end_s <= _LONGEST_GAP_S
        ):
            _, middle, late = map(np.median, np.array_split(voiced, 3))
            row[:] = (middle + late) / 2, late - middle
    return table


def choose(tables: Sequence[Table], options: Sequence[Sequence[Sequence[int]]]) -> list[list[int]]:
    """The tone of each syllable in each of one speaker's recordings.

    `options` has the tones that each syllable may have, the expected one first.
    """
    shapes = [_SHAPES[[tones[0] for tones in recording]] for recording in options]
    seen = np.concatenate([_relative(table, table) for table in tables])
    expected = np.concatenate([_relative(s, t) for s, t in zip(shapes, tables, strict=True)])
    known = np.isfinite(seen).all(axis=1)
    seen, expected = seen[known], expected[known]
    say = len(seen) / (len(seen) + _PRIOR_SYLLABLES)
    scale, spread = np.ones(2), _SPREAD_ST
    if len(seen):
        slope = (np.sign(expected) * seen).sum(axis=0) / (np.abs(expected).sum(axis=0) + 1e-9)
        scale = say * slope.clip(0.5, 2) + (1 - say)
        spread = say * 1.4 * np.median(np.abs(seen - scale * expected), axis=0) + (1 - say) * spread
        spread = np.maximum(spread, _SPREAD_ST / 2)
    chosen = []
    for table, shape, recording in zip(tables, shapes, options, strict=True):
        heard = _relative(table - scale * shape, table) + scale * shape
        errors = (heard[:, None] - scale * _SHAPES) / spread
        costs = (_TAILS + 1) / 2 * np.log1p(errors**2 / _TAILS).sum(axis=2)
        chosen.append([_best(row, tones) for row, tones in zip(costs, recording, strict=True)])
    return chosen


def _best(costs: Table, tones: Sequence[int]) -> int:
    best = min(tones, key=lambda tone: costs[tone])
    return best if costs[best] + _TONE_COST < costs[tones[0]] else tones[0]


def _relative(values: Table, measured: Table) -> Table:
    """Each height less its neighbours' mean, over the syllables that were measured."""
    known = np.isfinite(measured[:, 0])
    own = slice(len(_NEIGHBOURS) // 2, len(_NEIGHBOURS) // 2 + len(known))
    weights = np.convolve(known, _NEIGHBOURS)[own]
    sums = np.convolve(np.where(known, values[:, 0], 0), _NEIGHBOURS)[own]
    level = np.where(known & (weights >= _FEWEST_NEIGHBOURS), sums / np.maximum(weights, 1), np.nan)
    return np.column_stack([values[:, 0] - level, values[:, 1]])
