"""Compile the index from our dependencies' lists, with those of lexicon/ on top."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np
import opencc

from tts import arrayfile
from tts.errors import LexiconError
from tts.phonology import is_syllable
from tts.text import index, sources
from tts.text.characters import HAN
from tts.text.index import Kind
from tts.text.notes import notes

#: Rarer words of jieba's are mostly fragments and obscure names.
_MIN_COMPOUND_COUNT = 12
#: Longer entries are sayings and titles, which prosody needs as words.
_MAX_WORD_LENGTH = 4
#: Each register's probabilities take this share from the other's counts.
_OTHER_REGISTER = 0.1
#: The probability added for a word of the Cantonese lists, and for one of our own.
_LISTED, _OURS = 2e-7, 2e-6
#: Indexes of other installations that share the folder, or of earlier states of lexicon/.
_KEPT_INDEXES = 4

_is_han = re.compile(f"[{HAN}]+").fullmatch


def compile_index(path: Path) -> None:
    scripts = _Scripts()
    lists = _Lists(scripts)
    records: dict[str, list[str]] = defaultdict(list)
    codes: dict[str, str] = {}
    for key, word, pos, kind, costs in lists.entries():
        record = f"{pos}{kind:d}{costs}{word}"
        for reading in lists.readings.get(word, ()):
            record += "\t"
            for syllable in reading.split():
                if syllable not in codes:
                    codes[syllable] = chr(index.FIRST_CODE + len(codes))
                record += codes[syllable]
        records[key].append(record)
    for key, note in notes(lists.lettered, scripts.standard):
        records[key].append(note)
    del lists
    buckets = [b""] * index.N_BUCKETS
    for key, group in records.items():
        buckets[index.bucket_of(key)] += "\v".join([f"\n{key}", *group]).encode()
    arrays = {
        "records": np.frombuffer(b"".join(buckets), np.uint8),
        "offsets": np.cumsum([0, *map(len, buckets)], dtype=np.uint32),
        "standard": np.array(list(scripts.standard.items()), np.uint32).T,
        "simple": np.array(list(scripts.simple.items()), np.uint32).T,
    }
    arrayfile.write(path, index.KIND, index.VERSION, {"syllables": " ".join(codes)}, arrays)
    with suppress(OSError):
        indexes = sorted(path.parent.glob("lexicon-*.index"), key=lambda p: p.stat().st_mtime)
        for stale in indexes[:-_KEPT_INDEXES]:
            stale.unlink()


def _convert(configuration: str, words: list[str]) -> list[str]:
    converter = opencc.OpenCC(configuration)
    batches = ("\n".join(words[i : i + 5000]) for i in range(0, len(words), 5000))
    return [word for batch in batches for word in converter.convert(batch).split("\n")]


class _Scripts:
    """How variant, traditional and simplified characters correspond."""

    def __init__(self) -> None:
        blocks = (range(0x3400, 0xA000), range(0x20000, 0x2EBE1))
        characters = [chr(code) for block in blocks for code in block]

        def changed(configuration: str) -> dict[str, str]:
            pairs = zip(characters, _convert(configuration, characters), strict=True)
            return {old: new for old, new in pairs if old != new and len(new) == 1}

        listed: dict[str, list[str]] = defaultdict(list)
        for _, (kind, items) in sources.rows("variants.tsv", 2):
            listed[kind] += items.split()
        self.standard = {ord(c): ord(group[0]) for group in listed["same"] for c in group[1:]}
        simple = changed("t2s") | {pair[0]: pair[1] for pair in listed["loose"]}
        self.simple = {
            ord(old): ord(simple.get(new, new))
            for old, new in simple.items()
            if ord(old) not in self.standard
        }
        shared = set("".join(listed["shared"]))
        #: The usual traditional form of each character that only simplified text has.
        self.traditional = {
            old: new.translate(self.standard)
            for old, new in changed("s2t").items()
            if old not in shared and ord(old) not in self.standard
        }
        for old, new in list(self.traditional.items()):
            if old == new:
                del self.traditional[old]

    def key(self, word: str) -> str:
        return word.translate(self.standard).translate(self.simple)


class _Lists:
    """The sources, merged. Words are in standard traditional characters."""

    def __init__(self, scripts: _Scripts) -> None:
        self._scripts = scripts
        self.readings: dict[str, tuple[str, ...]] = {}
        self.lettered: dict[str, str] = {}
        self._phrases: set[str] = set()
        self._ours: set[str] = set()
        self._tags: dict[str, str] = {}
        self._add_dependencies()
        self._add_ours()

    def _add_dependencies(self) -> None:
        standard, traditional = self._scripts.standard, self._scripts.traditional
        trie: dict[str, list[str]] = {}
        for spelt, readings in sources.tojyutping():
            word = spelt.translate(standard)
            if word == spelt or word not in trie:
                trie[word] = readings
        for spelt, reading in sources.rime().items():
            word = spelt.translate(standard)
            if _is_han(word):
                # ToJyutping ranks a word's readings; pycantonese keeps any one of them.
                ranked = trie.get(word) or [_longest_first(word, trie.get) or reading]
                self._add(word, [*ranked, reading])
            elif re.search("[A-Za-z]", word):
                self.lettered[word] = reading
        keys = {self._scripts.key(word) for word in self.readings}
        for word, readings in trie.items():
            if word in self.readings or not _is_han(word):
                continue
            if len(word) == 1:
                self._add(word, readings)
            elif self._scripts.key(word) not in keys and traditional.keys().isdisjoint(word):
                self._add(word, readings)
                self._phrases.add(word)

    def _add(self, word: str, readings: Iterable[str]) -> None:
        usable = [
            reading
            for reading in dict.fromkeys(readings)
            if (len(word) == 1 or reading.count(" ") + 1 == len(word))
            and all(map(is_syllable, reading.split()))
        ]
        if usable:
            self.readings[word] = tuple(usable)

    def _add_ours(self) -> None:
        standard = self._scripts.standard
        for place, (spelt, readings, tag) in sources.rows("words/*.tsv", 3):
            word = spelt.translate(standard)
            if not readings and not tag:
                raise LexiconError(f"{place}: expected a word, a tab and its Jyutping")
            for reading in filter(None, readings.split("|")):
                syllables = reading.split()
                if not all(map(is_syllable, syllables)) or 1 < len(word) != len(syllables):
                    raise LexiconError(f"{place}: {reading!r} is not Jyutping for {word}")
            if readings:
                self._add(word, [*readings.split("|"), *self.readings.get(word, ())])
                self._ours.add(word)
                self._phrases.discard(word)
            if tag == "+":
                self._phrases.add(word)
            elif tag:
                self._tags[word] = tag
        for _, (tag, words) in sources.rows("parts-of-speech.tsv", 2):
            self._tags.update(dict.fromkeys(words.translate(standard).split(), tag))

    def entries(self) -> Iterator[tuple[str, str, str, Kind, str]]:
        """The key, word, part of speech, kind and coded costs of each entry, longest first."""
        scripts = self._scripts
        written, written_tags, compounds = self._written_chinese()
        spoken, tags = {}, {}
        for _, (word, count, tag) in sources.rows("frequencies.tsv", 3):
            spoken[word] = int(count)
            if tag:
                tags[word] = tag
        tags |= self._tags
        n_written, n_spoken = sum(written.values()), sum(spoken.values()) or 1
        dropped = {
            word
            for _, (words,) in sources.rows("not-words.tsv", 1)
            for word in words.translate(scripts.standard).split()
        }
        words = {*self.readings, *compounds, *filter(_is_han, tags)} - dropped
        simplified = defaultdict(list)
        for old, new in scripts.traditional.items():
            if new in self.readings:
                simplified[new].append(old)
                words.discard(old)
        for word in sorted(sorted(words), key=len, reverse=True):
            if len(word) == 1 and word not in self.readings:
                continue
            key = word.translate(scripts.simple)
            floor = _OURS if word in self._ours else _LISTED if word in self.readings else 1e-8
            p_written, p_spoken = written.get(key, 0) / n_written, spoken.get(word, 0) / n_spoken
            costs = _cost(p_written, p_spoken, floor) + _cost(p_spoken, p_written, floor)
            pos = tags.get(word) or written_tags.get(key) or ("i" if len(word) == 4 else "n")
            if word not in self.readings:
                kind = Kind.COMPOUND
            elif len(word) > _MAX_WORD_LENGTH or (word in self._phrases and key not in written):
                kind = Kind.PHRASE
            else:
                kind = Kind.WORD
            for head in [key[:2]] if len(word) > 1 else [word, *simplified.get(word, ())]:
                yield head, word, pos, kind, costs

    def _written_chinese(self) -> tuple[dict[str, int], dict[str, str], list[str]]:
        """jieba's counts and tags by key, and its words that the Cantonese lists lack."""
        scripts = self._scripts
        keys = {word.translate(scripts.simple) for word in self.readings}
        counts: dict[str, int] = {}
        tags, missing = {}, []
        for word, count, tag in sources.jieba():
            key = scripts.key(word)
            if key not in keys:
                if count < _MIN_COMPOUND_COUNT or len(word) > _MAX_WORD_LENGTH or not _is_han(word):
                    continue
                missing.append(word)
            if count > counts.get(key, 0):
                counts[key], tags[key] = count, tag[0]
        return counts, tags, [w.translate(scripts.standard) for w in _convert("s2t", missing)]


def _cost(p_own: float, p_other: float, floor: float) -> str:
    p = (1 - _OTHER_REGISTER) * p_own + _OTHER_REGISTER * p_other + floor
    return chr(index.FIRST_CODE + round(-index.COST_SCALE * math.log(p)))


def _longest_first(word: str, find: Callable[[str], list[str] | None]) -> str | None:
    """A word's reading from the longest entries in it, as ToJyutping would read it."""
    parts, start = [], 0
    while start < len(word):
        for end in range(len(word), start, -1):
            if readings := find(word[start:end]):
                break
        else:
            return None
        parts.append(readings[0])
        start = end
    return " ".join(parts)
