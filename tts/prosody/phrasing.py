"""Placing breaks inside a phrase that has no punctuation.

The break-syntax tree gives each juncture's odds. A search then takes the set of breaks with the
best odds that leaves no stretch too short or too long: first the pauses, then the ends of
prosodic words between them.
"""

from itertools import pairwise

import numpy as np

from tts.prosody import calm, grammar
from tts.prosody.breaks import B0, B1, B2_1, B2_2, B2_3, B3, B4
from tts.prosody.classes import SENTENCE_ENDS, Sound
from tts.prosody.questions import juncture_answers
from tts.prosody.tree import Tree
from tts.utterance import Ending, Phrase


class Phraser:
    """Predicts breaks from a break-syntax tree."""

    def __init__(self, syntax: Tree) -> None:
        self._tree = syntax
        p = syntax.values + 1e-6
        joined, paused = p[:, B0] + p[:, B1], p[:, B2_2] + p[:, B3] + p[:, B4]
        marked = p[:, B2_1] + p[:, B2_3]
        odds = np.log([paused / (joined + marked), (paused + marked) / joined])
        odds = calm.TREE_WEIGHT * np.maximum(odds, calm.LEAST_TREE_ODDS)
        self._pause_odds, self._word_odds = odds.tolist()
        self._join = np.where(p[:, B0] > p[:, B1], B0, B1).tolist()
        self._mark = np.where(p[:, B2_3] > p[:, B2_1], B2_3, B2_1).tolist()
        self._priors = [calm.BOUNDARY_ODDS.get(name, (0.0, 0.0)) for name in grammar.BOUNDARIES]

    def place(
        self, phrase: Phrase, said: list[Sound], pauses: dict[int, int] | None = None
    ) -> list[int]:
        """The break after each syllable.

        `pauses`, if they are known, maps the number of syllables before each one to its label.
        """
        n, kinds = len(said), grammar.boundaries(phrase.words)
        leaves = [self._tree.leaf(answers) for answers in juncture_answers(phrase, said, kinds)]
        breaks: list[int] = [self._join[leaf] for leaf in leaves]
        breaks.append(_last_break(phrase))
        pause_odds, word_odds, at = [], [], 0
        for word, kind in zip(phrase.words, kinds, strict=False):
            at += len(word.jyutping)
            if kind != grammar.HELD:
                leaf, (for_pause, for_word) = leaves[at - 1], self._priors[kind]
                pause_odds.append((at, self._pause_odds[leaf] + for_pause))
                word_odds.append((at, self._word_odds[leaf] + for_word))
        if pauses is None:
            edges = [0, *_divide(0, n, pause_odds, calm.PAUSING), n]
            pauses = {
                at: B3 if after - before >= calm.BREATH_SYLLABLES else B2_2
                for before, at, after in zip(edges, edges[1:], edges[2:], strict=False)
            }
        for at, label in pauses.items():
            breaks[at - 1] = label
        for start, end in pairwise([0, *pauses, n]):
            for at in _divide(start, end, word_odds, calm.GROUPING):
                breaks[at - 1] = self._mark[leaves[at - 1]]
        return breaks


def _last_break(phrase: Phrase) -> int:
    if phrase.ending is Ending.NONE and (
        phrase.pause_s == 0 or (phrase.pause_s is None and phrase.words[-1].bound)
    ):
        return B1
    return B4 if phrase.ending in SENTENCE_ENDS else B3


def _divide(start: int, end: int, odds: list[tuple[int, float]], rule: calm.Stretches) -> list[int]:
    """Where to cut the syllables from `start` to `end`, given each place's log odds."""
    shortest, shortest_last, ample, cramp, comfortable, strain = rule
    places = [place for place in odds if start + shortest <= place[0] <= end - shortest_last]
    if not places:
        return []
    paths: list[tuple[int, float, tuple[int, ...]]] = [(start, 0.0, ())]
    for at, gain in (*places, (end, 0.0)):
        best, best_cuts = -np.inf, paths[0][2]
        for origin, score, cuts in paths:
            length = at - origin
            if length > comfortable:
                score -= strain * (length - comfortable) ** 2
            elif length < shortest:
                break
            elif length < ample:
                score -= cramp * (ample - length)
            if score > best:
                best, best_cuts = score, cuts
        paths.append((at, best + gain, (*best_cuts, at)))
    return list(paths[-1][2][:-1])
