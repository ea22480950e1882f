"""The best path through a network of left-to-right states."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

#: Ways to arrive somewhere: a state and the cost of coming from it.
Arrivals = list[tuple[int, float]]
START: Arrivals = [(0, 0.0)]

_NEVER = -1e30


class Network:
    """Chains of states. Each state may repeat, or pass on to the next one of its chain."""

    def __init__(self) -> None:
        self.columns = [0]  # each state's column of the scores; state 0 is before the first frame
        self.entries: dict[int, Arrivals] = {}  # for the first state of each chain
        self.exits: Arrivals = []

    def add(self, arrivals: Arrivals, columns: Sequence[int], cost: float = 0.0) -> Arrivals:
        """Add a chain, and return the way out of it."""
        self.entries[len(self.columns)] = [(state, c + cost) for state, c in arrivals]
        self.columns += columns
        return [(len(self.columns) - 1, 0.0)]

    def best_path(
        self, scores: NDArray[np.float32], *, open_end: bool = False
    ) -> NDArray[np.int_] | None:
        """The state of each frame, or None if there are too few frames for any path.

        `scores` is (frames, columns), and should be near 0 for a frame's best column, so that
        single precision is enough. With `open_end` the path may stop in any state.
        """
        heads = np.fromiter(self.entries, np.intp)
        width = max(map(len, self.entries.values()))
        padded = np.array([w + w[:1] * (width - len(w)) for w in self.entries.values()]).T
        sources = np.ascontiguousarray(padded[0], np.intp)
        costs = np.ascontiguousarray(padded[1], np.float32)

        # The forward pass keeps totals only: the way back is found again along the one path.
        totals = np.empty((len(scores) + 1, len(self.columns)), np.float32)
        scores.take(self.columns, axis=1, out=totals[1:], mode="clip")
        totals[0] = totals[:, 0] = _NEVER
        totals[0, 0] = 0
        best = np.zeros(len(self.columns), np.float32)
        moved, greatest = best[1:], np.maximum.reduce
        before = totals[0]
        for now in totals[1:]:
            moved[:] = before[:-1]
            ways = before.take(sources)
            ways -= costs
            best[heads] = greatest(ways)
            now += np.maximum(best, before, out=best)
            before = now

        state = int(before.argmax()) if open_end else _best(self.exits, before)[1]
        if before[state] < _NEVER / 2:
            return None
        path = np.empty(len(scores), np.int_)
        for frame in range(len(scores) - 1, -1, -1):
            path[frame] = state
            row = totals[frame]
            if state in self.entries:
                total, source = _best(self.entries[state], row)
            else:
                total, source = row.item(state - 1), state - 1
            if total > row.item(state):
                state = source
        return path


def _best(arrivals: Arrivals, totals: NDArray[np.float32]) -> tuple[float, int]:
    return max([(totals.item(state) - cost, state) for state, cost in arrivals])
