"""Numbers that name something: telephones, routes, rooms, floors and versions."""

from tts.text.draft import Draft
from tts.text.numbers.numerals import MAX_DIGITS, cardinal, digits
from tts.text.numbers.patterns import match

#: A code is said in groups of this many digits.
_GROUP = 4
#: So many digits with no separator and no measure word are not an amount.
_LONG = 7


def say_digits(draft: Draft, start: int, end: int) -> int:
    """Say each digit of a stretch, in its own groups or else in fours."""
    size = 0
    for place in range(start, end):
        if not draft.source[place].isdigit():
            size = 0
            continue
        rest = draft.source[place : min(place + 2, end)]
        if size >= _GROUP and len(rest) == 2 and rest.isdigit():
            size = 0
        draft.put(digits(draft.source[place]), place, place + 1)
        size += 1
        draft.keep_whole(len(draft.text) - size, len(draft.text), "m")
        if size > 1:
            draft.cuts.discard(len(draft.text) - 1)
    return end


def telephone(draft: Draft, start: int) -> int:
    """Groups of digits: 2345 6789, 852-2345-6789, a card's or an account's number."""
    found = match(r"\d{2,6}(?:[ -]\d{2,9}){1,5}(?![\d.,:/%])", draft, start)
    if not found:
        return 0
    groups = found[0].replace("-", " ").split()
    is_round = all(group.endswith("00") for group in groups)
    if (
        draft.follows("code-before", start)
        or found[0].count("-") > 1
        or found[0].startswith(("0", "852"))
        or (all(len(group) == _GROUP for group in groups) and not is_round)
        or draft.source[start - 1 : start] == "+"
    ) and not draft.precedes("measure", found.end()):
        return say_digits(draft, start, found.end())
    return 0


def floor(draft: Draft, start: int) -> int:
    """12/F, and the ordinals 1st and 22nd."""
    found = match(r"(\d{1,3})(/[Ff]|st|nd|rd|th)(?![A-Za-z])", draft, start)
    if not found:
        return 0
    number = cardinal(found[1])
    ordinal = number if draft.text.endswith("第") else f"第 {number}"
    draft.put_words(f"{number} 樓" if "/" in found[2] else ordinal, start, found.end())
    return found.end()


def dotted(draft: Draft, start: int) -> int:
    """A version, a section or a network address: 3.11.2."""
    found = match(r"\d+(?:\.\d+){2,}", draft, start)
    if not found:
        return 0
    parts = [_short_name(part) for part in found[0].split(".")]
    draft.put_words(" 點 ".join(parts), start, found.end())
    return found.end()


def _short_name(figures: str) -> str:
    return digits(figures) if len(figures) > 2 or figures[0] == "0" else cardinal(figures)


def code(draft: Draft, start: int) -> int:
    """A run of digits that its length, its neighbours or a leading zero show to be a code."""
    found = match(r"\d+(?!\d|[.,]\d)", draft, start)
    if not found:
        return 0
    figures, end = found[0], found.end()
    counted = draft.precedes("measure", end)
    if figures[0] == "0" and len(figures) > 1:
        if len(figures) == 2 and draft.precedes("calendar", end):
            return 0
        return say_digits(draft, start, end)
    before = draft.source[max(start - 2, 0) : start].removesuffix("-")[-1:]
    after = draft.source[end : end + 1]
    beside_letter = any(c.isascii() and c.isalpha() and c != "x" for c in before + after)
    if len(figures) < 3:
        if not (before.isascii() and before.isalpha()) or (counted and before.islower()):
            return 0
        draft.put_words(cardinal(figures), start, end)  # B2 and A21, whatever follows
        return end
    if (
        len(figures) > MAX_DIGITS
        or (beside_letter and not (counted and before.islower()))
        or (draft.precedes("code-after", end) and not draft.follows("amount-before", start))
        or (draft.follows("code-before", start) and (not counted or after in "號号"))
    ):
        return say_digits(draft, start, end)
    if counted or draft.follows("amount-before", start) or match(r" ?[-~+=×÷*/] ?\d", draft, end):
        return 0
    if (
        (len(figures) >= _LONG and not figures.endswith("000"))
        or figures in draft.index.members("known-code")
        or (not figures.endswith("00") and draft.follows("dial", start))
        or (draft.mentions("code-topic") and not figures.endswith("00"))
        or (draft.text[-1:] == "A" and draft.source[start - 2 : start - 1].isupper())
    ):
        return say_digits(draft, start, end)
    return 0
