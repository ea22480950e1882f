"""Phonology as numbers and lookup tables, so that a whole phrase is handled at once."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tts import phonology
from tts.phonology import FINALS, INITIALS, Manner

#: What may follow a Final: an Initial, or a pause.
NEIGHBOURS = (*INITIALS, "sil")
NULL, SILENCE = 0, len(INITIALS)
VOWELS = tuple(dict.fromkeys(phonology.VOWEL.values()))

_manner = np.array([*(phonology.MANNER[i] for i in INITIALS), -1])
IS_STOP = (_manner == Manner.PLOSIVE) | (_manner == Manner.AFFRICATE)
IS_FRICATIVE = _manner == Manner.FRICATIVE
IS_VOICELESS = IS_STOP | IS_FRICATIVE
IS_SONORANT = np.array([i in phonology.VOICED_INITIALS for i in NEIGHBOURS])

VOWEL_OF = np.array([VOWELS.index(phonology.VOWEL[final]) for final in FINALS])
IS_CHECKED = np.array([phonology.PARTS[final][1] in phonology.STOP_CODAS for final in FINALS])


@cache
def code(syllable: str) -> tuple[int, int, int]:
    """The numbers of a Jyutping syllable's Initial and Final, and its tone."""
    initial, final, tone = phonology.parse(syllable)
    return INITIALS.index(initial), FINALS.index(final), tone


class Context(NamedTuple):
    """Syllables in a row, one item each. A tone of 0 is a pause."""

    initial: NDArray[np.intp]
    final: NDArray[np.intp]
    tone: NDArray[np.intp]
    left_tone: NDArray[np.intp]
    right_tone: NDArray[np.intp]
    next_initial: NDArray[np.intp]  # or SILENCE


def in_context(syllables: Sequence[str], paused: Sequence[bool]) -> Context:
    """`paused` says after which syllables there is silence. There is some at both ends."""
    codes = [code(syllable) for syllable in syllables]
    rows, left = [], 0
    for this, following, pause in zip(codes, [*codes[1:], None], paused, strict=True):
        if pause or following is None:
            rows.append((*this, left, 0, SILENCE))
            left = 0
        else:
            rows.append((*this, left, following[2], following[0]))
            left = this[2]
    return Context(*np.array(rows, np.intp).T)
