"""Text to phrases of words with their readings."""

import math
import re
from collections.abc import Iterable, Iterator

from tts.phonology import is_syllable
from tts.text import index as lexicon_index
from tts.text.characters import clean
from tts.text.clauses import Idle, clauses
from tts.text.index import COST_SCALE
from tts.text.segmentation import segment
from tts.utterance import Ending, Phrase, Skipped, Word

_DIGITS = str.maketrans("0123456789", "零一二三四五六七八九")


class Reader:
    def __init__(self, lexicon: object = None, *, encoding: str | None = None) -> None:
        self._lexicon = lexicon

    def phrases(
        self, text: str | Iterable[str], *, ssml: bool = False, by_line: bool = False
    ) -> Iterator[Phrase]:
        index, position = lexicon_index.load(), 0
        for clause in clauses([text] if isinstance(text, str) else text):
            if isinstance(clause, Idle):
                continue
            cleaned, spans = clean(clause.text, clause.offset)
            phrase = Phrase([], clause.ending or Ending.STATEMENT, position, clause.line)
            for run in re.finditer(r"[a-z]+[1-6]|[^\sa-z]+|\S", cleaned):
                place = run.start()
                if is_syllable(run[0]):
                    span = (spans[place][0], spans[run.end() - 1][1])
                    phrase.words.append(Word(run[0], (run[0],), (run[0],), (span,)))
                    continue
                for entry in segment(
                    index, run[0].translate(_DIGITS).translate(index.standard), True, listed=True
                ):
                    end = place + len(entry.word)
                    if len(entry.reading) == len(entry.word):
                        spelt = cleaned[place:end]
                        phrase.words.append(
                            Word(
                                spelt,
                                entry.reading,
                                tuple(spelt),
                                tuple(spans[place:end]),
                                entry.pos,
                            )
                        )
                    elif entry.word.isalnum():
                        phrase.skipped.append(Skipped(cleaned[place:end], spans[place]))
                    place = end
            if phrase.words or phrase.skipped:
                yield phrase
                position = position + 1 if phrase.ending in (Ending.COMMA, Ending.LIST) else 0

    def readings(self, word: str) -> list[tuple[str, ...]]:
        index = lexicon_index.load()
        entries = segment(index, word.translate(index.standard), True, listed=True)
        first = tuple(s for entry in entries for s in entry.reading)
        return [first, *(entries[0].others if len(entries) == 1 else ())] if first else []

    def words(self) -> Iterator[tuple[str, tuple[str, ...], float]]:
        for entry in lexicon_index.load().entries():
            if len(entry.reading) == len(entry.word):
                yield entry.word, entry.reading, 1e6 * math.exp(-entry.costs[1] / COST_SCALE)
