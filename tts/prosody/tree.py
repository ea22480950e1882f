"""Binary decision trees over yes-or-no questions."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

LEAF = -1


class Tree:
    """One tree, or several whose roots are the first nodes.

    Each row of `nodes` holds a question (or `LEAF`) and the nodes for yes and for no, which come
    later than their parent. `values` has a row for every node, leaf or not.
    """

    def __init__(self, nodes: NDArray[np.intp], values: NDArray[np.float64]) -> None:
        self.nodes, self.values = nodes, values

    @cached_property
    def _rows(self) -> list[list[int]]:
        rows: list[list[int]] = self.nodes.tolist()
        return rows

    def leaf(self, answers: int, root: int = 0) -> int:
        """The leaf for one case, whose answers are the bits of an integer."""
        rows, node = self._rows, root
        question, yes, no = rows[node]
        while question != LEAF:
            node = yes if answers >> question & 1 else no
            question, yes, no = rows[node]
        return node

    def leaves(self, answers: NDArray[np.bool_], roots: NDArray[np.intp]) -> NDArray[np.intp]:
        """The leaf for each row of answers."""
        at = roots.copy()
        moving = np.flatnonzero(self.nodes[at, 0] != LEAF)
        while len(moving):
            question, yes, no = self.nodes[at[moving]].T
            at[moving] = np.where(answers[moving, question], yes, no)
            moving = moving[self.nodes[at[moving], 0] != LEAF]
        return at
