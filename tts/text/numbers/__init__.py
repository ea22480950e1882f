"""Numbers as Hong Kong says them.

Each reader takes a draft and a place in its source. It says what it recognises there and returns
where that ends, or returns 0.
"""

from tts.text.characters import is_han
from tts.text.draft import Draft
from tts.text.numbers import codes, dates, quantities

#: In the order in which they are tried, each with whether it can read digits with nothing but
#: Chinese after them. Most numbers are like that, and need not wait for the others' patterns.
_READERS = (
    (dates.date, False),
    (dates.year, True),
    (dates.time, False),
    (codes.telephone, False),
    (quantities.score, False),
    (dates.day_and_month, False),
    (codes.floor, False),
    (quantities.fraction, False),
    (codes.dotted, False),
    (quantities.measurement, False),
    (codes.code, True),
    (quantities.quantity, True),
)


def read_number(draft: Draft, start: int) -> int:
    """Say the number that starts with the digit at `start`, and return where it ends."""
    after = draft.source[start:].lstrip("0123456789")[:1]
    bare = not after or is_han(after)
    tried = (reader for reader, reads_bare in _READERS if reads_bare or not bare)
    return next(end for reader in tried if (end := reader(draft, start)))
