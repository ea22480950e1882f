"""Cut a stream of text into clauses, at the same places however the stream comes in pieces."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from tts.utterance import Ending

#: Text with no punctuation is read this many characters at a time.
MAX_CLAUSE = 240
#: Ends a phrase with no pause of its own. A noncharacter, which SSML puts for a break.
BREAK = "\ufdd0"
#: Enough for the longest look ahead: a thousands separator's three digits and one more.
_LOOKAHEAD = 4

_ENDINGS = {
    **dict.fromkeys("。｡︒.．﹒\u2028\u2029\x85\f\v", Ending.STATEMENT),
    **dict.fromkeys("?？﹖︖⁇⁈", Ending.QUESTION),
    **dict.fromkeys("!！﹗︕‼⁉", Ending.EXCLAMATION),
    **dict.fromkeys(",，﹐︐;；﹔︔:：﹕︓…⋯︙—―─︱", Ending.COMMA),
    **dict.fromkeys("、､﹑︑", Ending.LIST),
    BREAK: Ending.NONE,
}
_CANDIDATE = re.compile(f"[\r\n{re.escape(''.join(_ENDINGS))}]")
_ABBREVIATIONS = frozenset("mr mrs ms dr prof st no vs jr sr vol tel rm approx".split())


class Idle(str):
    """An empty piece of a stream, which says that no more has arrived for a while.

    A line with no closing punctuation is then spoken without waiting to see whether the next line
    goes on with it.
    """

    __slots__ = ()


class Clause(NamedTuple):
    text: str  # without what ended it
    offset: int
    ending: Ending | None  # None at the end of a line, and where a long run was cut
    line: int
    ends_line: bool


def clauses(text: str) -> Iterator[Clause]:
    """The clauses of a whole text. The last one ends a line."""
    return Scanner().feed(text, final=True)


class Scanner:
    """Gives each clause as soon as its end is certain."""

    def __init__(self, cut: Callable[[str], int] = len) -> None:
        self._cut = cut  # where best to cut a run that is too long
        self._rest = ""  # the start of a clause
        self._offset = 0  # of the rest
        self._searched = 0  # how much of the rest is known to hold no end
        self._line = 0
        self._last_mark = ""  # what ended the last clause

    def feed(self, piece: str, *, final: bool) -> Iterator[Clause]:
        text, start, place = self._rest + piece, 0, self._searched
        while True:
            found = _CANDIDATE.search(text, place, start + MAX_CLAUSE)
            if not found:
                if len(text) <= start + MAX_CLAUSE:
                    place = len(text)
                    break
                end = start + self._cut(text[start : start + MAX_CLAUSE])
                yield Clause(text[start:end], self._offset + start, None, self._line, False)
                start = place = end
                self._last_mark = ""
                continue
            place, mark = found.start(), found[0]
            if mark in "\r\n":
                if not (mark == "\n" and place == start and self._last_mark == "\r"):
                    yield Clause(text[start:place], self._offset + start, None, self._line, True)
                    self._line += 1
            else:
                before, after = text[start:place], text[place + 1 : place + 1 + _LOOKAHEAD]
                inside = _is_inside(
                    before or self._last_mark, mark, after + "\n" if final else after
                )
                if inside is None:
                    break
                if inside:
                    place += 1
                    continue
                trails_or_numbers = after[:1] == "." or before.strip().isdecimal()
                ending = Ending.COMMA if mark == "." and trails_or_numbers else _ENDINGS[mark]
                yield Clause(before, self._offset + start, ending, self._line, False)
            self._last_mark = mark
            start = place = place + 1
        self._rest, self._searched = text[start:], place - start
        self._offset += start
        if final:
            yield Clause(self._rest, self._offset, None, self._line, True)


def _is_inside(before: str, mark: str, after: str) -> bool | None:
    """Whether a mark is part of a number, address or abbreviation; None until more has come."""
    last = before[-1:]
    if mark in ",，":
        if not last.isdecimal() or re.search(r"(?:\d{4}|[.．]\d+)$", before[-20:]):
            return False
        if len(after) < _LOOKAHEAD and (not after or after.isdecimal()):
            return None
        return after[:3].isdecimal() and not after[3].isdecimal()
    if mark in ":：":
        if last.isdecimal():
            return after[0].isdecimal() if after else None
        if before[-5:].lower().endswith(("http", "https", "ftp")):
            return after[0] == "/" if after else None
    elif mark in ".．":
        return _is_inner_dot(before, after[0]) if after else None
    elif mark == "?" and last.isascii() and "://" in before.rpartition(" ")[2]:
        return (after[0].isascii() and after[0].isalnum()) if after else None
    elif mark in "—―─" and last.isdecimal():
        return after[0].isdecimal() if after else None
    return False


def _is_inner_dot(before: str, following: str) -> bool:
    last = before[-1:]
    if following.isdecimal():
        return (
            last.isdecimal()
            or last in ("", "\n", "\r", " ", "$")
            or (last.isascii() and last.isalpha())
        )
    if not (last.isascii() and last.isalnum()) or following in "\r\n.":
        return False
    if following.isascii() and following.isalpha():
        return True
    word = before[len(before.rstrip("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.")) :]
    initial = word[-2:-1] == "." or (len(word) == 1 and word.isupper() and following == " ")
    return initial or (word.lower() in _ABBREVIATIONS and word != "no")
