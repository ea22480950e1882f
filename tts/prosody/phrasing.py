"""Placing breaks inside a phrase that has no punctuation.

The break-syntax tree gives each juncture's odds. A search then takes the set of breaks with the
best odds that leaves no stretch too short or too long: first the pauses, then the ends of
prosodic words between them.
"""

from itertools import pairwise

import numpy as np

from tts.prosody import calm
from tts.prosody.breaks import B0, B1, B2_1, B2_2, B2_3, B3, B4
from tts.prosody.classes import SENTENCE_ENDS, Sound, class_set, word_class
from tts.prosody.questions import juncture_answers
from tts.prosody.tree import Tree
from tts.utterance import Ending, Phrase

# Too rare in a small corpus for the tree to be trusted with: these lean on a neighbour.
_LEANS_LEFT = class_set("particle", "suffix", "linker")
_LEANS_LEFT_IF_SHORT = class_set("classifier", "place")
_LEANS_RIGHT = class_set("negative")
_LEANS_RIGHT_IF_SHORT = class_set("preposition", "adverb", "conjunction", "numeral", "classifier")


class Phraser:
    """Predicts breaks from a break-syntax tree."""

    def __init__(self, syntax: Tree) -> None:
        self._tree = syntax
        p = syntax.values + 1e-6
        joined, paused = p[:, B0] + p[:, B1], p[:, B2_2] + p[:, B3] + p[:, B4]
        marked = p[:, B2_1] + p[:, B2_3]
        self._pause_odds = (np.log(paused / (joined + marked)) + calm.PAUSING.bias).tolist()
        self._word_odds = (np.log((paused + marked) / joined) + calm.GROUPING.bias).tolist()
        self._join = np.where(p[:, B0] > p[:, B1], B0, B1).tolist()
        self._mark = np.where(p[:, B2_3] > p[:, B2_1], B2_3, B2_1).tolist()

    def place(
        self, phrase: Phrase, said: list[Sound], pauses: dict[int, int] | None = None
    ) -> list[int]:
        """The break after each syllable.

        `pauses`, if they are known, maps the number of syllables before each one to its label.
        """
        n = len(said)
        leaves = [self._tree.leaf(answers) for answers in juncture_answers(phrase, said)]
        breaks: list[int] = [self._join[leaf] for leaf in leaves]
        breaks.append(_last_break(phrase))
        free = _free_junctures(phrase)
        if pauses is None:
            odds = [(at, self._pause_odds[leaves[at - 1]]) for at in free]
            edges = [0, *_divide(0, n, odds, calm.PAUSING), n]
            pauses = {
                at: B3 if after - before >= calm.BREATH_SYLLABLES else B2_2
                for before, at, after in zip(edges, edges[1:], edges[2:], strict=False)
            }
        for at, label in pauses.items():
            breaks[at - 1] = label
        for start, end in pairwise([0, *pauses, n]):
            odds = [(at, self._word_odds[leaves[at - 1]]) for at in free if start < at < end]
            for at in _divide(start, end, odds, calm.GROUPING):
                breaks[at - 1] = self._mark[leaves[at - 1]]
        return breaks


def _last_break(phrase: Phrase) -> int:
    if phrase.ending is Ending.NONE and (
        phrase.pause_s == 0 or (phrase.pause_s is None and phrase.words[-1].bound)
    ):
        return B1
    return B4 if phrase.ending in SENTENCE_ENDS else B3


def _free_junctures(phrase: Phrase) -> list[int]:
    """How many syllables come before each juncture where a break may fall."""
    free, count, held = [], 0, True
    for word in phrase.words:
        kind, short = word_class(word), len(word.jyutping) == 1
        if not (held or kind in _LEANS_LEFT or (short and kind in _LEANS_LEFT_IF_SHORT)):
            free.append(count)
        held = word.bound or kind in _LEANS_RIGHT or (short and kind in _LEANS_RIGHT_IF_SHORT)
        count += len(word.jyutping)
    return free


def _divide(start: int, end: int, odds: list[tuple[int, float]], rule: calm.Stretches) -> list[int]:
    """Where to cut the syllables from `start` to `end`, given each place's log odds."""
    _, shortest, comfortable, strain = rule
    paths: list[tuple[int, float, tuple[int, ...]]] = [(start, 0.0, ())]
    places = [place for place in odds if start + shortest <= place[0] <= end - shortest]
    if not places:
        return []
    for at, gain in (*places, (end, 0.0)):
        best, best_cuts = -np.inf, paths[0][2]
        for origin, score, cuts in paths:
            if at - origin < shortest:
                break
            if (excess := at - origin - comfortable) > 0:
                score -= strain * excess * excess
            if score > best:
                best, best_cuts = score, cuts
        paths.append((at, best + gain, (*best_cuts, at)))
    return list(paths[-1][2][:-1])
