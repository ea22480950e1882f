"""Keep together the names and numbers that no word list holds."""

from functools import cache
from itertools import pairwise

from tts.text.index import Index
from tts.utterance import Word

_NUMERALS = "零〇一二兩两三四五六七八九十廿卅百千萬万億亿兆"
#: Parts of speech that a given name's characters seldom have.
_FUNCTION_WORDS = frozenset("cdefmpqruxy")


def join_names(index: Index, words: list[Word]) -> list[Word]:
    """Bind numerals to what they count, surnames to given names, and foreign names' syllables."""
    surnames, foreign, titles, common, possible = _sets(index)
    given = 0  # characters that may still belong to a given name
    for word, following in pairwise(words):
        text, after = word.text, following.text
        if not given and text[-1] not in possible:
            continue
        if word.spans[-1][1] < following.spans[0][0]:
            given = 0
            continue
        if not text.strip(_NUMERALS) or text == "第":
            word.bound = word.bound or following.pos in "mq" or after[0] in _NUMERALS
        if text in surnames and word.pos not in "dvr":
            given = 2
            word.bound = word.bound or after in titles
        fits = len(after) <= given and following.pos not in _FUNCTION_WORDS and after not in common
        if fits and (len(after) == 1 or following.pos == "n"):
            word.bound, given = True, given - len(after)
        else:
            given = 0
        if min(len(text), len(after)) == 1 and foreign.issuperset(text + after):
            word.bound = True
    if words:
        words[-1].bound = False
    return words


@cache
def _sets(index: Index) -> tuple[frozenset[str], ...]:
    """Four sets of lexicon/sets.tsv, and the characters after which anything may be bound."""
    names = ("plain-surname", "transliteration", "title", "not-a-name")
    sets = [frozenset(index.members(name) + index.keys(name)) for name in names]
    return (*sets, frozenset("".join(sets[0] | sets[1]) + _NUMERALS + "第"))
