"""Li's F0 model: five-point tone templates, joined and laid on phrase curves."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tts.prosody.breaks import B3, PAUSED, unit_lengths
from tts.prosody.classes import SENTENCE_ENDS, Sound, voiced_join
from tts.prosody.contour import N_POINTS, height
from tts.utterance import Phrase

#: A sentence's first phrase, its second, and any later one have curves of their own.
N_POSITIONS = 3
#: Longer phrases fall more gently, and so end as low as one of this length (Li, table 4.1).
FULL_FALL_SYLLABLES = 9


class Templates(NamedTuple):
    """Contours in semitones from the phrase curve, which follows tone 3. Tones count from 0.

    Pairs are indexed by whether their join is voiced, the first tone, the second tone, and
    which of the two syllables is meant.
    """

    tones: NDArray[np.float64]  # (6, 5) whatever the context
    monosyllables: NDArray[np.float64]  # (6, 5)
    disyllables: NDArray[np.float64]  # (2, 6, 6, 2, 5)
    cross_word: NDArray[np.float64]  # (2, 6, 6, 2, 5)
    phrase_initial: NDArray[np.float64]  # (6, 5)
    curves: NDArray[np.float64]  # (3, 2, 2) by position and whether last: middle, step a syllable

    @property
    def range_st(self) -> float:
        """How far tone 1 lies above tone 4."""
        return float(height(self.tones[0]) - height(self.tones[3]))

    def stacked(self) -> NDArray[np.float64]:
        """Every contour as a row, in the order that `template_rows` counts."""
        return np.concatenate([table.reshape(-1, N_POINTS) for table in self[:-1]])

    @staticmethod
    def context_free(tones: NDArray[np.float64], curves: NDArray[np.float64]) -> "Templates":
        """Templates in which each tone has one contour wherever it stands."""
        pairs = np.empty((2, 6, 6, 2, N_POINTS))
        pairs[..., 0, :], pairs[..., 1, :] = tones[:, None], tones
        return Templates(tones, tones, pairs, pairs, tones, curves)


_MONOSYLLABLES, _DISYLLABLES, _CROSS_WORD, _PHRASE_INITIAL = 6, 12, 12 + 144, 12 + 2 * 144


@cache
def _split(length: int) -> tuple[bool, ...]:
    """Whether each syllable of a word opens a pair: 3 syllables are 2 + 1, and 5 are 2 + 2 + 1."""
    return tuple(k % 2 == 0 and k + 1 < length for k in range(length))


def pair_openers(phrase: Phrase, breaks: list[int]) -> list[bool]:
    """Whether each syllable is the first of a disyllabic word, with longer words split."""
    opens = [flag for word in phrase.words for flag in _split(len(word.jyutping))]
    return [flag and label not in PAUSED for flag, label in zip(opens, breaks, strict=True)]


def template_rows(
    phrase: Phrase, said: list[Sound], breaks: list[int], *, across_words: bool
) -> list[int]:
    """For each point of each syllable, its row in `Templates.stacked`.

    Across words, a word's first three points and the previous word's last come from a cross-word
    template, and the first three after a pause from a phrase-initial one (Li, section 5.3.1).
    """
    rows: list[int] = []
    opens = pair_openers(phrase, breaks)
    pair, last = 0, len(said) - 1
    for i, syllable in enumerate(said):
        from_left = pair
        if i < last:
            right = said[i + 1]
            pair = 72 * voiced_join(syllable, right) + 12 * syllable.tone + 2 * right.tone
        closes = i > 0 and opens[i - 1]
        if closes:
            own = _DISYLLABLES + from_left + 1
        else:
            own = _DISYLLABLES + pair if opens[i] else _MONOSYLLABLES + syllable.tone
        head = tail = own
        if across_words:
            if i == 0 or breaks[i - 1] in PAUSED:
                head = _PHRASE_INITIAL + syllable.tone
            elif not closes:
                head = _CROSS_WORD + from_left + 1
            if i < last and not opens[i] and breaks[i] not in PAUSED:
                tail = _CROSS_WORD + pair
        rows += (head, head, head, own, tail)
    return rows


class Stretch(NamedTuple):
    """An intonation phrase: the syllables under one phrase curve."""

    length: int
    position: int
    closes_sentence: bool

    def terms(self) -> list[tuple[float, float]]:
        """What each syllable multiplies the curve's middle and its step by."""
        pace = min(1.0, (FULL_FALL_SYLLABLES - 1) / max(self.length - 1, 1))
        return [(1.0, pace * (i - (self.length - 1) / 2)) for i in range(self.length)]


def stretches(phrase: Phrase, breaks: list[int]) -> list[Stretch]:
    lengths = unit_lengths(breaks, B3)
    last = len(lengths) - 1 if phrase.ending in SENTENCE_ENDS else -1
    return [
        Stretch(length, min(phrase.position + k, N_POSITIONS - 1), k == last)
        for k, length in enumerate(lengths)
    ]


def phrase_curve(curves: list[list[list[float]]], phrase: Phrase, breaks: list[int]) -> list[float]:
    """The curve's value at each syllable. It starts again after each B3 or B4."""
    values: list[float] = []
    for stretch in stretches(phrase, breaks):
        middle, step = curves[stretch.position][stretch.closes_sentence]
        values += [middle + step * steps for _, steps in stretch.terms()]
    return values
