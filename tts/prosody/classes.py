"""The classes of sounds and words that the prosody models tell apart."""

from functools import cache
from typing import NamedTuple

from tts.phonology import ASPIRATED, FINALS, INITIALS, MANNER, VOICED_INITIALS, Manner, parse
from tts.utterance import Ending, Phrase, Word

ONSETS = ("null", "sonorant", "plain stop", "aspirate", "fricative")
#: The endings that close a sentence.
SENTENCE_ENDS = frozenset({Ending.STATEMENT, Ending.QUESTION, Ending.EXCLAMATION})


class Sound(NamedTuple):
    """A syllable as indices. Tones count from 0."""

    tone: int
    initial: int
    final: int
    onset: int
    voiced_onset: bool
    checked: bool


@cache
def sound(jyutping: str) -> Sound:
    initial, final, tone = syllable = parse(jyutping)
    voiced = not initial or initial in VOICED_INITIALS
    if voiced:
        onset = "sonorant" if initial else "null"
    elif MANNER[initial] == Manner.FRICATIVE:
        onset = "fricative"
    else:
        onset = "aspirate" if initial in ASPIRATED else "plain stop"
    indices = INITIALS.index(initial), FINALS.index(final), ONSETS.index(onset)
    return Sound(tone - 1, *indices, voiced, syllable.checked)


def sounds(phrase: Phrase) -> list[Sound]:
    return [sound(syllable) for word in phrase.words for syllable in word.jyutping]


def voiced_join(left: Sound, right: Sound) -> bool:
    """Whether the voice runs on from one syllable into the next (Li's group A)."""
    return right.voiced_onset and not left.checked


_BY_TAG = {
    "noun": "njl",
    "verb": "v",
    "adjective": "abz",
    "adverb": "d",
    "pronoun": "r",
    "numeral": "m",
    "classifier": "q",
    "preposition": "p",
    "conjunction": "c",
    "suffix": "uk",
    "particle": "y",
    "time": "t",
    "place": "fs",
    "interjection": "eo",
}
# Words whose behaviour at breaks their part of speech does not tell, colloquial beside written.
_BY_TEXT = {
    "linker": "嘅 的 之",
    "copula": "係 是 就係 就是 都係",
    "negative": "唔 不 未 沒 冇",
    "suffix": "咗 緊 晒 埋 了 着 著 們 哋",
    "saying": "話 說 覺得 以為 知道 表示 認為 指出 宣布 宣佈 希望 建議 發現 相信 強調 估計 預計 "
    "呼籲 擔心 透露 承認 聲稱 證明 顯示 警告 提到 質疑 解釋",
}
WORD_CLASSES = ("other", *dict.fromkeys([*_BY_TAG, *_BY_TEXT]))
_CLASS_OF_TAG = {tag: WORD_CLASSES.index(name) for name, tags in _BY_TAG.items() for tag in tags}
_CLASS_OF_TEXT = {
    text: WORD_CLASSES.index(name) for name, texts in _BY_TEXT.items() for text in texts.split()
}
PARTICLE = WORD_CLASSES.index("particle")


def word_class(word: Word) -> int:
    """The word's index in `WORD_CLASSES`."""
    if word.pos == "y":
        return PARTICLE
    return _CLASS_OF_TEXT.get(word.text) or _CLASS_OF_TAG.get(word.pos, 0)


def class_set(*names: str) -> frozenset[int]:
    return frozenset(WORD_CLASSES.index(name) for name in names)
