"""TD-PSOLA: cutting sound into windowed grains, and adding grains up at new pitch marks.

A grain is a row whose pitch mark is at its middle. There is no loop over samples or periods.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

_GRAINS_AT_ONCE = 256  # small enough to stay in the processor's cache
_RUN = 3
_CHANCE = np.sin(np.arange(257.0) ** 2)  # evenly mixed, and the same on every run


class Grains(NamedTuple):
    """Grains to add up, one item each. Each is a mix of two stored rows."""

    at: NDArray[np.intp]  # the sample where its mark goes, in rising order
    rows: NDArray[np.intp]  # (n, 2)
    weights: NDArray[np.float32]  # (n, 2)


def cut(
    samples: NDArray[np.floating[Any]], marks: NDArray[Any], reach: NDArray[Any] | int, width: int
) -> NDArray[np.float32]:
    """(marks, width) grains under Hann windows that end `reach` samples from each mark."""
    half = width // 2
    offsets = np.arange(-half, half)
    reaches = np.minimum(np.broadcast_to(reach, marks.shape), half)[:, None]
    windows = 0.5 + 0.5 * np.cos(np.pi * np.clip(offsets / reaches, -1, 1).astype(np.float32))
    rows = np.clip(np.rint(marks).astype(np.intp)[:, None] + offsets + 1, 0, len(samples) + 1)
    return np.asarray(np.pad(samples, 1)[rows] * windows, np.float32)


def overlap_add(out: NDArray[np.float32], store: NDArray[Any], grains: Grains) -> None:
    """Add grains into `out`, which must reach half a grain beyond the first and last marks."""
    width = store.shape[1]
    slots = np.ndarray((len(out) - width + 1, width), out.dtype, out, 0, out.strides * 2)
    for first in range(0, len(grains.at), _GRAINS_AT_ONCE):
        block = slice(first, first + _GRAINS_AT_ONCE)
        starts = grains.at[block] - width // 2
        pairs = store.take(grains.rows[block], axis=0).astype(np.float32)
        sound = (grains.weights[block, None, :] @ pairs)[:, 0]
        # Grains this many apart never overlap, so each such set is added in one step.
        apart = int((starts.searchsorted(starts + width) - np.arange(len(starts))).max())
        for k in range(apart):
            slots[starts[k::apart]] += sound[k::apart]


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
