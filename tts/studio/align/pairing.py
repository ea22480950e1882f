"""Matching two spellings of the same speech, syllable by syllable."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

import numpy as np

from tts import phonology

Pair = tuple[int | None, int | None]

_GAP_COST = 1.0
_LARGEST_TABLE = 250_000  # cells; a stretch that differs for longer is paired off in order


def pair_up(old: Sequence[str], new: Sequence[str]) -> Iterator[Pair]:
    """Indices into `old` and `new`, in order, with None where one has no counterpart."""
    if len(old) == len(new):
        yield from ((index, index) for index in range(len(old)))
        return
    for _, a, a_end, b, b_end in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        for i, j in _by_likeness(old[a:a_end], new[b:b_end]):
            yield (None if i is None else a + i, None if j is None else b + j)


def _by_likeness(old: Sequence[str], new: Sequence[str]) -> list[Pair]:
    """The cheapest edit, where like syllables are cheap to exchange."""
    if len(old) == len(new) or len(old) * len(new) > _LARGEST_TABLE:
        steps = range(max(len(old), len(new)))
        return [(k if k < len(old) else None, k if k < len(new) else None) for k in steps]
    costs = _GAP_COST * np.add.outer(np.arange(len(old) + 1), np.arange(len(new) + 1))
    for i, j in np.ndindex(len(old), len(new)):
        gap = min(costs[i, j + 1], costs[i + 1, j]) + _GAP_COST
        costs[i + 1, j + 1] = min(gap, costs[i, j] + _unlikeness(old[i], new[j]))
    pairs: list[Pair] = []
    i, j = len(old), len(new)
    while i or j:
        if i and j and costs[i, j] == costs[i - 1, j - 1] + _unlikeness(old[i - 1], new[j - 1]):
            i, j = i - 1, j - 1
            pairs.append((i, j))
        elif i and costs[i, j] == costs[i - 1, j] + _GAP_COST:
            i -= 1
            pairs.append((i, None))
        else:
            j -= 1
            pairs.append((None, j))
    return pairs[::-1]


def _unlikeness(one: str, other: str) -> float:
    parts = zip(phonology.parse(one), phonology.parse(other), (0.5, 0.75, 0.25), strict=True)
    return sum(weight for a, b, weight in parts if a != b)
