"""Whether text is written Chinese or colloquial Cantonese."""

from functools import cache

from tts.text.draft import Register
from tts.text.index import Index

#: Cantonese borrows freely from written Chinese, and written Chinese seldom from Cantonese.
_COLLOQUIAL_WEIGHT = 3.0
#: What is left of earlier clauses' evidence at each clause that has some of its own.
_MEMORY = 0.5


class RegisterTracker:
    """Weighs the function words of a line, a clause at a time."""

    def __init__(self, index: Index) -> None:
        self._colloquial, self._written, self._false = _markers(index)
        self._level = 0.0

    def forget(self) -> None:
        self._level = 0.0

    def hear(self, clause: str) -> Register:
        """The register of a clause, given those before it."""
        for word in self._false:
            if word in clause:
                clause = clause.replace(word, "")
        evidence = _COLLOQUIAL_WEIGHT * len(self._colloquial.intersection(clause))
        if evidence := evidence - len(self._written.intersection(clause)):
            self._level = _MEMORY * self._level + evidence
        if not self._level:
            return Register.NEUTRAL
        return Register.COLLOQUIAL if self._level > 0 else Register.WRITTEN


@cache
def _markers(index: Index) -> tuple[frozenset[str], frozenset[str], tuple[str, ...]]:
    written = frozenset(index.members("written") + index.keys("written"))
    return frozenset(index.members("colloquial")), written, index.members("false-marker")
