"""Dates, years and clock times."""

from tts.text.draft import Draft
from tts.text.numbers.numerals import cardinal, digits
from tts.text.numbers.patterns import DASH, match

_DAYS = (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
_YEARS = range(1000, 2200)
#: Numbers that are taken for years even with no 年.
_RECENT_YEARS = range(1840, 2100)


def date(draft: Draft, start: int) -> int:
    """2024-03-05, or day first: 25/12/2024."""
    found = match(r"(\d{1,4})([-/.])(\d\d?)\2(\d{1,4})(?!\d|\2\d)", draft, start)
    if not found:
        return 0
    first, separator, month, last = found.groups()
    if len(first) == 4:
        year, day = first, last
    elif len(last) == 4 or (len(last) == 2 and separator == "/"):
        year, day = last, first
        if int(month) > 12:  # only an American date can be meant
            month, day = day, month
    else:
        return 0
    if not _is_day(day, month) or (len(year) == 4 and int(year) not in _YEARS):
        return 0
    return _say_day(draft, f"{digits(year)} 年 ", day, month, start, found.end())


def day_and_month(draft: Draft, start: int) -> int:
    """25/12, where it is not a fraction; and 12/2024."""
    found = match(r"(\d\d?)/(\d\d?|(?:19|20)\d\d)(?![\d/%]|\.\d)", draft, start)
    if not found:
        return 0
    day, month, end = found[1], found[2], found.end()
    if len(month) == 4:
        if not _is_day("1", day):
            return 0
        draft.put_words(f"{digits(month)} 年 {cardinal(day)} 月", start, end)
        return end
    if not _is_day(day, month) or draft.precedes("fraction-after", end):
        return 0
    if (
        int(day) >= int(month)
        or "0" in (day[0], month[0])
        or draft.follows("date-before", start)
        or draft.precedes("date-after", end)
        or match(rf"(?:{DASH}|至|到)\d\d?/\d| ?\([一二三四五六日]\)| \d\d?:\d\d", draft, end)
        or draft.text.endswith(("日至", "號至"))
    ) and not (draft.mentions("marks") or found[0] == "24/7"):
        return _say_day(draft, "", day, month, start, end)
    return 0


def _is_day(day: str, month: str) -> bool:
    return 1 <= int(month) <= len(_DAYS) and 1 <= int(day) <= _DAYS[int(month) - 1]


def _say_day(draft: Draft, year: str, day: str, month: str, start: int, end: int) -> int:
    word = draft.choose(written="日", neutral="日", colloquial="號")
    if draft.source[end : end + 1] in ("日", "號") and draft.source[end : end + 2] != "日本":
        word, end = draft.source[end], end + 1
    draft.put_words(f"{year}{cardinal(month)} 月 {cardinal(day)} {word}", start, end)
    return end


def year(draft: Draft, start: int) -> int:
    """A year or a range of years, digit by digit. A span of years is left to be a quantity."""
    found = match(rf"(\d{{2,4}})(?:(?:{DASH}|/)(\d{{4}}|\d\d))?(?!\d|[.,:/]\d)", draft, start)
    if not found:
        return 0
    first, last, end = found[1], found[2], found.end()
    if last:
        ahead = int(first[: -len(last)] + last) - int(first)
        if len(first) == 4 and int(first) in _YEARS and "/" in found[0] and ahead != 1:
            if not _is_day("1", last):
                return 0
            draft.put_words(f"{digits(first)} 年 {cardinal(last)} 月", start, end)
            return end
        if not 0 < ahead < 120:
            return 0
    if draft.precedes("year-after", end) or match(r"[至到及和與同、]\d{2,4} ?年", draft, end):
        is_year = _names_a_year(draft, first, start, end)
    else:
        is_year = (
            len(first) == 4
            and int(first) in _RECENT_YEARS
            and not match(r" ?[%‰°A-Za-z+=×*]|[ -]\d{4}", draft, end)
            and not draft.precedes("measure", end)
            and not draft.follows("amount-before", start)
            and bool(last or int(first) % 100)
        )
    if not is_year:
        return 0
    draft.put_words(f"{digits(first)} 至 {digits(last)}" if last else digits(first), start, end)
    return end


def _names_a_year(draft: Draft, figures: str, start: int, end: int) -> bool:
    value = int(figures)
    if figures[0] == "0" or draft.follows("era", start) or match(r" ?年 ?\d\d? ?月", draft, end):
        return True
    is_span = draft.follows("span-before", start) or draft.precedes("span-after", end)
    if len(figures) == 4:
        if value % 100:
            return value in _YEARS
        if draft.follows("year-before", start):
            return value in _YEARS
        return 1000 < value <= 2100 and not is_span and not match("年[前後后]", draft, end)
    if len(figures) == 3:
        return False
    if draft.precedes("short-year-after", end):
        return True
    # 97年 is a year, and 99年 a lease.
    return 80 < value < 99 and value != 90 and not is_span and not match("年[前後后代]", draft, end)


def time(draft: Draft, start: int) -> int:
    """14:30, 2:05:09, 9am and 9.30pm."""
    found = match(
        r"(\d\d?)(?:([:.])([0-5]\d)(?::([0-5]\d))?)?(?![\d:])(?: ?([AaPp])\.?[Mm](?![A-Za-z])\.?)?",
        draft,
        start,
    )
    if not found:
        return 0
    hour, separator, minute, second, half = found.groups()
    if int(hour) > 24 or not (half or separator == ":"):
        return 0
    told = bool(half) or draft.follows("time-of-day", start)
    if (
        not told
        and not second
        and draft.mentions("score")
        and not match(r"0\d|\d+:0", draft, start)
    ):
        return 0
    word = draft.choose(written="時", neutral="點", colloquial="點")
    said = "兩" if int(hour) == 2 and word == "點" else cardinal(hour)
    said += f" {word}"
    if half and not draft.follows("time-of-day", start):
        said = f"{_part_of_day(int(hour), half.lower() == 'p')} {said}"
    if minute and (minute != "00" or int(second or 0)):
        said += f" {digits(minute) if minute < '10' and minute != '00' else cardinal(minute)} 分"
    if int(second or 0):
        said += f" {cardinal(second)} 秒"
    end = found.end()
    if (doubled := match("[時时點点分](?![鐘钟間间段候別别])", draft, end)) and doubled[0] in said[
        -1
    ]:
        end += 1
    draft.put_words(said, start, end)
    return end


def _part_of_day(hour: int, after_noon: bool) -> str:
    if after_noon:
        return "中午" if hour == 12 else "下午" if hour % 12 < 7 else "晚上"
    return "凌晨" if hour % 12 < 5 else "上午"
