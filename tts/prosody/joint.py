"""The parameters of Chou's joint model of prosody labels and prosodic features."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tts.phonology import FINALS, INITIALS
from tts.prosody.tree import Tree

#: A syllable's features are four coefficients of pitch, its log duration and its energy.
N_COEFFICIENTS, N_FEATURES = 4, 6
#: The features that prosodic states act on: pitch level, duration and energy.
STREAMS = (0, 4, 5)
STREAM_NAMES = ("pitch", "duration", "energy")
#: Syllables that stand outside the sentence have this many states of their own, after the rest.
N_PARTICULAR_STATES = 2
#: A juncture's statistics: its pause and log pause, then dip, jump and lengthening with squares.
N_JUNCTURE_STATISTICS = 8
SEGMENT_NAMES = (*(f"initial: {i}" for i in INITIALS), *(f"final: {f}" for f in FINALS))


class JointModel(NamedTuple):
    """The four models. A tree's values are means, so one rule smooths and adapts them all."""

    # Syllable prosody, as a sum of affecting patterns:
    tones: Tree  # a root for each tone; (nodes, 6), with the global mean
    segments: NDArray[np.float64]  # (Initials + Finals, 6), on duration and energy only
    particular: NDArray[np.float64]  # (6, 6) by tone, in place of both of those
    states: NDArray[np.float64]  # (3, states) in rising order, then the particular ones
    covariance: NDArray[np.float64]  # (2, 6, 6) of the residual: ordinary, particular
    # State transitions, by stream and by the break between (`START` for a first syllable):
    transitions: NDArray[np.float64]  # (3, 11, states, states)
    # Break acoustics:
    acoustics: Tree  # a root for each break; (nodes, 8)
    # Breaks from the text:
    syntax: Tree  # (nodes, 7) probabilities
    bare_syntax: Tree  # the same, for transcripts without punctuation


#: The longest prosodic word, phrase and breath group with a pattern of its own.
LONGEST_UNIT = {"word": 5, "phrase": 12, "group": 24}


def _n_cells(longest: int) -> int:
    return longest * (longest + 1) // 2


#: Patterns are rows of one table: for each kind of unit, each length, and each place in it.
N_UNIT_CELLS = sum(map(_n_cells, LONGEST_UNIT.values()))


def _first_cell(unit: str) -> int:
    names = list(LONGEST_UNIT)
    return sum(_n_cells(LONGEST_UNIT[name]) for name in names[: names.index(unit)])


@lru_cache(256)
def unit_cells(unit: str, length: int) -> list[int]:
    """The row for each syllable of a unit. A long one keeps both edges and stretches the middle."""
    longest = LONGEST_UNIT[unit]
    first = _first_cell(unit) + _n_cells(min(length, longest) - 1)
    if length <= longest:
        return list(range(first, first + length))
    middle = [first + 2 + k * (longest - 4) // (length - 4) for k in range(length - 4)]
    return [first, first + 1, *middle, first + longest - 2, first + longest - 1]
