"""Words by forward and backward maximum matching."""

from tts.text.index import COST_SCALE, Entry, Index, Kind

#: What each word adds to a path's cost besides its rarity, so that fewer words win.
_WORD_COST = 1 * COST_SCALE
#: The cost of taking a character as the simplified form of a word's own.
_RESPELLING_COST = 1 * COST_SCALE
#: In Cantonese text these are never the simplified 嚇 and 鬱.
_CANTONESE = frozenset("吓郁")
_UNKNOWN_COSTS = (20 * COST_SCALE, 20 * COST_SCALE)

Choice = tuple[Entry, int]  # and its cost


def segment(
    index: Index, text: str, colloquial: bool, *, longest: int | None = None, listed: bool = False
) -> list[Entry]:
    """Cut `text`, in standard or simplified characters, into entries that cover it.

    `longest` limits their length, and `listed` leaves out those with no reading of their own. An
    unknown character is an entry with no reading.
    """
    size = len(text)
    key = text.translate(index.simple)
    starting: list[list[Choice]] = []  # longest first
    longest_ending = [1] * (size + 1)
    for start, character in enumerate(text):
        choices = []
        for entry in index.starting(key[start : start + 2]) if start + 1 < size else ():
            if not key.startswith(entry.key, start):
                continue
            length = len(entry.key)
            if (longest and length > longest) or (listed and not entry.reading):
                continue
            cost = entry.costs[colloquial]
            if not text.startswith(entry.word, start):
                if not _is_respelling(text[start : start + length], entry, colloquial):
                    continue
                cost += _RESPELLING_COST
            if choices and len(choices[-1][0].key) == length:
                # Two words with one simplified spelling: the one as written wins, or the commoner.
                rival, rival_cost = choices[-1]
                exact = text.startswith(entry.word, start)
                if exact or (cost < rival_cost and not text.startswith(rival.word, start)):
                    choices[-1] = (entry, cost)
                continue
            choices.append((entry, cost))
            if length > longest_ending[start + length]:
                longest_ending[start + length] = length
        alone = index.character(character) or unknown(character)
        choices.append((alone, alone.costs[colloquial]))
        starting.append(choices)

    backward = {size}
    place = size
    while place:
        place -= longest_ending[place]
        backward.add(place)
    words: list[Entry] = []
    agreed = place = 0
    while place < size:
        entry = starting[place][0][0]
        end = place + len(entry.key)
        if end in backward:
            if place == agreed and longest_ending[end] == end - place:
                words.append(entry)
            else:
                words += _settle(starting, agreed, end)
            agreed = end
        place = end
    return words


def unknown(character: str) -> Entry:
    return Entry(character, character, (), (), "x", Kind.WORD, _UNKNOWN_COSTS)


def _is_respelling(spelt: str, entry: Entry, colloquial: bool) -> bool:
    return all(
        c == own or (c == simple and not (colloquial and c in _CANTONESE))
        for c, own, simple in zip(spelt, entry.word, entry.key, strict=True)
    )


def _settle(starting: list[list[Choice]], start: int, end: int) -> list[Entry]:
    """The fewest and commonest words for a stretch where the two directions disagree."""
    best: dict[int, tuple[int, Entry]] = {}
    for place in range(end - 1, start - 1, -1):
        for entry, cost in starting[place]:
            after = place + len(entry.key)
            if after <= end:
                total = cost + _WORD_COST + (best[after][0] if after < end else 0)
                if place not in best or total < best[place][0]:
                    best[place] = (total, entry)
    words = []
    while start < end:
        words.append(best[start][1])
        start += len(words[-1].key)
    return words
