"""Initials, Finals, tones and Jyutping: the one place that knows them."""

from enum import IntEnum
from functools import cache
from typing import NamedTuple


class Manner(IntEnum):
    NULL = 0
    PLOSIVE = 1
    AFFRICATE = 2
    FRICATIVE = 3
    NASAL = 4
    APPROXIMANT = 5


class Place(IntEnum):
    NONE = 0
    LABIAL = 1
    ALVEOLAR = 2
    PALATAL = 3
    VELAR = 4
    LABIOVELAR = 5
    GLOTTAL = 6


_MANNERS = {
    Manner.PLOSIVE: "b p d t g k gw kw",
    Manner.AFFRICATE: "z c",
    Manner.FRICATIVE: "f s h",
    Manner.NASAL: "m n ng",
    Manner.APPROXIMANT: "l j w",
}
_PLACES = {
    Place.LABIAL: "b p m f",
    Place.ALVEOLAR: "d t n l z c s",
    Place.PALATAL: "j i",
    Place.VELAR: "g k ng",
    Place.LABIOVELAR: "gw kw w u",
    Place.GLOTTAL: "h",
}

#: The null Initial is the empty string.
INITIALS = ("", *"b p m f d t n l g k ng h gw kw w z c s j".split())
MANNER = {"": Manner.NULL} | {i: m for m, group in _MANNERS.items() for i in group.split()}
#: The place of each Initial and each coda.
PLACE = {"": Place.NONE} | {i: p for p, group in _PLACES.items() for i in group.split()}
ASPIRATED = frozenset({"p", "t", "k", "kw", "c"})
VOICED_INITIALS = frozenset({"m", "n", "ng", "l", "j", "w"})
STOP_CODAS = frozenset({"p", "t", "k"})
NASAL_CODAS = frozenset({"m", "n", "ng"})

_CODAS_OF_NUCLEUS = {
    "aa": "- i u m n ng p t k",
    "a": "- i u m n ng p t k",
    "e": "- i u m n ng p t k",
    "i": "- u m n ng p t k",
    "o": "- i u m n ng p t k",
    "u": "- i m n ng p t k",
    "oe": "- ng t k",
    "eo": "i n t",
    "yu": "- n t",
    "m": "-",
    "ng": "-",
}
#: Each Final's nucleus and coda, as spelt. A syllabic nasal is a nucleus.
PARTS = {
    nucleus + coda.strip("-"): (nucleus, coda.strip("-"))
    for nucleus, codas in _CODAS_OF_NUCLEUS.items()
    for coda in codas.split()
}
FINALS = tuple(PARTS)
SYLLABIC_NASALS = frozenset({"m", "ng"})

# Jyutping spells three short vowels with the letters of long ones.
_SHORT_VOWEL = {"ei": "I", "ing": "I", "ik": "I", "ou": "U", "ung": "U", "uk": "U"}
#: Each Final's vowel quality: its nucleus, but for the short `I` and `U`.
VOWEL = {final: _SHORT_VOWEL.get(final, nucleus) for final, (nucleus, _) in PARTS.items()}
#: The Finals whose vowel is short.
SHORT_FINALS = frozenset(final for final in FINALS if VOWEL[final] in ("a", "eo", "I", "U"))

TONES = (1, 2, 3, 4, 5, 6)
RISING_TONES = frozenset({2, 5})


class Jyutping(NamedTuple):
    """A syllable taken apart."""

    initial: str
    final: str
    tone: int

    @property
    def base(self) -> str:
        return self.initial + self.final

    @property
    def coda(self) -> str:
        return PARTS[self.final][1]

    @property
    def checked(self) -> bool:
        """Whether it ends in -p, -t or -k."""
        return self.coda in STOP_CODAS


#: Every toneless syllable that Jyutping can spell, whether or not a word uses it.
BASES = {
    initial + final: (initial, final)
    for initial in INITIALS
    for final in FINALS
    if final not in SYLLABIC_NASALS or initial in ("", "h")
}
_TONE_DIGITS = frozenset("123456")


def is_syllable(text: str) -> bool:
    """Whether `text` is one lower-case Jyutping syllable with its tone."""
    return text[-1:] in _TONE_DIGITS and text[:-1] in BASES


@cache
def parse(syllable: str) -> Jyutping:
    """Take a syllable such as `gwong2` apart. Raises `ValueError` for anything else."""
    if not is_syllable(syllable):
        raise ValueError(f"{syllable!r} is not a Jyutping syllable")
    return Jyutping(*BASES[syllable[:-1]], int(syllable[-1]))
