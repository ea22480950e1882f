"""Regular expressions that are compiled only once a text needs them."""

import re
from functools import cache

from tts.text.draft import Draft

AMOUNT = r"(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?"
DASH = r"(?:[-~—―─] ?| [-~—―─] | ~)"  # "3 -5" holds a minus sign

_compiled = cache(re.compile)


def match(pattern: str, draft: Draft, start: int) -> re.Match[str] | None:
    """Match at a place in the draft's source."""
    return _compiled(pattern).match(draft.source, start)
