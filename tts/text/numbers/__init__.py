"""Numbers as Hong Kong says them.

Each reader takes a draft and a place in its source. It says what it recognises there and returns
where that ends, or returns 0.
"""

from tts.text.draft import Draft
from tts.text.numbers import codes, dates, quantities

_READERS = (
    dates.date,
    dates.year,
    dates.time,
    codes.telephone,
    quantities.score,
    dates.day_and_month,
    codes.floor,
    quantities.fraction,
    codes.dotted,
    quantities.measurement,
    codes.code,
    quantities.quantity,
)


def read_number(draft: Draft, start: int) -> int:
    """Say the number that starts with the digit at `start`, and return where it ends."""
    return next(end for reader in _READERS if (end := reader(draft, start)))
