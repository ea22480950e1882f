"""The compiled lexicon: a hash table in a mapped file, parsed only where text touches it.

A record is a line of text in the bucket of its key. A word's key is its first two characters in
simplified form, so that one probe finds every word that starts at a place, in either script.
"""

import os
import zlib
from collections.abc import Iterator
from enum import IntEnum
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from tts import arrayfile, paths
from tts.cache import cached
from tts.text import sources

KIND = "lexicon index"
VERSION = 1
N_BUCKETS = 1 << 16
#: A record spells each syllable and cost as one character, counted from here.
FIRST_CODE = 0x21
#: A cost is the negative natural logarithm of a word's probability, times this.
COST_SCALE = 4
#: Probes that are remembered: enough for the common ones of any text, in a few megabytes.
_REMEMBERED = 1 << 14

Reading = tuple[str, ...]


class Kind(IntEnum):
    WORD = 0
    PHRASE = 1  # fixes a reading, but is several words
    COMPOUND = 2  # one word, read from its parts


class Entry(NamedTuple):
    word: str  # in standard traditional characters
    key: str  # in simplified characters
    reading: Reading  # empty for a compound
    others: tuple[Reading, ...]
    pos: str
    kind: int
    costs: tuple[int, int]  # in written Chinese, and in colloquial text


def bucket_of(key: str) -> int:
    return zlib.crc32(key.encode(errors="replace")) % N_BUCKETS


class Index:
    """Words, characters and notes. `standard` and `simple` are tables for `str.translate`."""

    def __init__(self, path: Path) -> None:
        file = arrayfile.read(path, KIND, VERSION)
        arrays = file.arrays
        self._records = arrays["records"].data
        self._offsets = arrays["offsets"].data
        self._syllables: list[str] = file.meta["syllables"].split()
        #: Variant characters to the standard traditional ones.
        self.standard: dict[int, int] = dict(zip(*arrays["standard"].tolist(), strict=True))
        #: Standard traditional characters to simplified ones.
        self.simple: dict[int, int] = dict(zip(*arrays["simple"].tolist(), strict=True))
        self.starting = lru_cache(_REMEMBERED)(self._starting)
        self.character = lru_cache(_REMEMBERED)(self._character)
        self.members = cache(self._members)
        self.keys = cache(self._keys)

    def key(self, text: str) -> str:
        """Text in the form that all of its spellings share."""
        return text.translate(self.standard).translate(self.simple)

    def _members(self, name: str) -> tuple[str, ...]:
        """The members of a set in lexicon/sets.tsv."""
        return tuple(" ".join(self.notes(f"set:{name}")).split())

    def _keys(self, name: str) -> tuple[str, ...]:
        return tuple(self.key(" ".join(self.members(name))).split())

    def _starting(self, pair: str) -> tuple[Entry, ...]:
        """The words whose key starts with these two characters, longest first."""
        return tuple(map(self._entry, self.notes(pair)))

    def _character(self, character: str) -> Entry | None:
        """The entry of a character in standard or simplified form."""
        return next(map(self._entry, self.notes(character)), None)

    def notes(self, key: str) -> list[str]:
        """The records under a key. Keys other than characters and pairs are `kind:name`."""
        head = f"\n{key}\v"
        bucket = self._bucket(bucket_of(key))
        if (start := bucket.find(head)) < 0:
            return []
        return bucket[start + len(head) :].partition("\n")[0].split("\v")

    def entries(self) -> Iterator[Entry]:
        """Every word and character."""
        for bucket in range(N_BUCKETS):
            for line in self._bucket(bucket).split("\n")[1:]:
                key, *records = line.split("\v")
                if ":" not in key:
                    yield from (e for e in map(self._entry, records) if key[1:] or e.word == key)

    def _bucket(self, number: int) -> str:
        return str(self._records[self._offsets[number] : self._offsets[number + 1]], "utf-8")

    def _entry(self, record: str) -> Entry:
        word, *coded = record[4:].split("\t")
        syllables = self._syllables
        readings = [tuple([syllables[ord(c) - FIRST_CODE] for c in codes]) for codes in coded]
        return Entry(
            word,
            word.translate(self.simple),
            readings[0] if readings else (),
            tuple(readings[1:]),
            record[0],
            int(record[1]),
            (ord(record[2]) - FIRST_CODE, ord(record[3]) - FIRST_CODE),
        )


@cache
def load() -> Index:
    """The index, compiled first if this is the first run since a source changed."""
    return cached(f"lexicon-{_fingerprint():08x}.index", "the lexicon", Index, _make)


def _make(path: Path) -> None:
    from tts.text.compiler import compile_index

    compile_index(path)


def _fingerprint() -> int:
    """A digest of the size and date of each source, and of the code that compiles them."""
    here = os.path.dirname(__file__)
    modules = "compiler index notes scripts sources word_lists".split()
    files = [os.path.join(here, f"{name}.py") for name in modules]
    files += [str(sources.locate(package)) for package in sources.FILES]
    for folder, _, names in sorted(os.walk(paths.shipped("lexicon"))):
        files += [os.path.join(folder, name) for name in sorted(names)]
    return zlib.crc32(str([(s.st_size, s.st_mtime_ns) for s in map(os.stat, files)]).encode())
