"""TD-PSOLA: cutting sound into windowed grains, and adding grains up at new pitch marks.

A grain is a row whose pitch mark is at its middle. There is no loop over samples or periods.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

_GRAINS_AT_ONCE = 1280  # small enough to stay in the processor's cache
_COUNT = np.arange(_GRAINS_AT_ONCE)
_TAPER = 16  # samples
_RUN = 3
_CHANCE = np.sin(np.arange(257.0) ** 2)  # evenly mixed, and the same on every run


class Grains(NamedTuple):
    """Grains to add up, one item each."""

    at: NDArray[np.intp]  # the sample where its mark goes, in rising order
    rows: NDArray[np.intp]  # where it is stored
    gains: NDArray[np.float32]


def merged(*groups: Grains) -> Grains:
    at, rows, gains = (np.concatenate(column) for column in zip(*groups, strict=True))
    order = at.argsort(kind="stable")
    return Grains(at[order], rows[order], gains[order])


def cut(
    samples: NDArray[np.floating[Any]],
    marks: NDArray[Any],
    reach: NDArray[Any] | int,
    width: int,
    reach_after: NDArray[Any] | None = None,
) -> NDArray[np.float32]:
    """(marks, width) grains under Hann windows that end `reach` samples from each mark.

    With `reach_after`, each window's falling half has that length instead.
    """
    half = width // 2
    offsets = np.arange(-half, half)
    reaches = np.minimum(np.broadcast_to(reach, marks.shape), half)[:, None]
    if reach_after is not None:
        reaches = np.where(offsets < 0, reaches, np.minimum(reach_after, half)[:, None])
    windows = 0.5 + 0.5 * np.cos(np.pi * np.clip(offsets / reaches, -1, 1).astype(np.float32))
    rows = np.clip(np.rint(marks).astype(np.intp)[:, None] + offsets + 1, 0, len(samples) + 1)
    return np.asarray(np.pad(samples, 1)[rows] * windows, np.float32)


def tapered(grains: NDArray[Any]) -> NDArray[np.float32]:
    """Filtering spreads a grain to its ends, where it would click."""
    places = np.arange(grains.shape[1])
    return np.asarray(grains * np.minimum(1, np.minimum(places, places[::-1]) / _TAPER), np.float32)


def overlap_add(store: NDArray[Any], grains: Grains, start: int, end: int) -> NDArray[np.float32]:
    """The samples from `start` to `end`. No grain may reach across either."""
    out, width = np.zeros(end - start, np.float32), store.shape[1]
    slots = np.ndarray((len(out) - width + 1, width), out.dtype, out, 0, out.strides * 2)
    first, last = grains.at.searchsorted((start, end)).tolist()
    for low in range(first, last, _GRAINS_AT_ONCE):
        block = slice(low, min(low + _GRAINS_AT_ONCE, last))
        starts = grains.at[block] - (start + width // 2)
        rows, gains = grains.rows[block], grains.gains[block, None]
        # Grains this many apart never overlap, so each such set is added in one step.
        apart = int((starts.searchsorted(starts + width) - _COUNT[: len(starts)]).max())
        for k in range(apart):
            sound = store.take(rows[k::apart], axis=0).astype(np.float32)
            sound *= gains[k::apart]
            if k or low > first:  # the first set falls on silence
                sound += slots[starts[k::apart]]
            slots[starts[k::apart]] = sound
    return out


def in_runs(
    steps: NDArray[np.intp], wanted: NDArray[Any] | int, held: NDArray[Any] | int
) -> tuple[NDArray[np.intp], NDArray[Any]]:
    """Which of `held` grains of noise to play at each of `wanted` steps, and with which sign.

    Grains stay in short runs. The first run (a burst) and the last (the start of the voice) are
    as recorded, and only the middle is skipped or repeated. Repeats would buzz if they came
    evenly, so they are shifted and turned over as if by chance.
    """
    run, last = steps // _RUN, np.maximum((wanted - 1) // _RUN, 1)
    chance = _CHANCE[run % len(_CHANCE)] * ((wanted > held) & (run > 0) & (run < last))
    rows = steps + np.rint((held - wanted) * run / last + _RUN * chance).astype(np.intp)
    return np.minimum(np.maximum(rows, 0), held - 1), 1 - 2 * (chance * 64 % 1 > 0.5)
