"""Phrases and recordings made up for the tests of prosody, with no text front end."""

from pathlib import Path

import numpy as np

from tts.studio.align.alignment import AlignedSyllable, Alignment
from tts.studio.corpus import Recording
from tts.utterance import Ending, Phrase, Word

BASES = "maa nei lou jyun wai saam fan daai gong zi tin coeng".split()


def word(jyutping, pos="n", text=None, **more):
    syllables = tuple(jyutping.split())
    texts = tuple(text) if text and len(text) == len(syllables) else syllables
    return Word(text or jyutping, syllables, texts, ((0, 1),) * len(syllables), pos, **more)


def phrase(*words, ending=Ending.STATEMENT, **more):
    return Phrase([word(w) if isinstance(w, str) else w for w in words], ending, **more)


def random_sentence(rng):
    """Two phrases of nouns and verbs."""

    def random_word():
        length = rng.choice([1, 2, 2, 2, 3])
        said = " ".join(f"{rng.choice(BASES)}{rng.integers(1, 7)}" for _ in range(length))
        return word(said, str(rng.choice(["n", "v"])))

    return [
        Phrase([random_word() for _ in range(rng.integers(3, 6))], ending, position)
        for position, ending in enumerate([Ending.COMMA, Ending.STATEMENT])
    ]


def alignment(phrases, initials_s, finals_s, pauses_s, *, speaker="", path=Path("made-up.wav")):
    ends = 0.1 + np.cumsum(np.add(initials_s, finals_s) + pauses_s) - pauses_s
    starts = [0.1, *(ends + pauses_s)[:-1]]
    said = [
        pair for p in phrases for w in p.words for pair in zip(w.jyutping, w.texts, strict=True)
    ]
    syllables = [
        AlignedSyllable(*names, start, start + initial, end)
        for names, start, initial, end in zip(said, starts, initials_s, ends, strict=True)
    ]
    return Alignment(Recording(path, "", speaker), phrases, syllables, ends[-1] + 0.1)
