"""What the decision trees may ask (after Chou's appendices 3 to 5).

The answers for one case are the bits of an integer, in the order of the names.
"""

from collections.abc import Iterable

from tts.prosody import breaks, grammar
from tts.prosody.classes import ONSETS, WORD_CLASSES, Sound, class_set, voiced_join, word_class
from tts.utterance import Ending, Phrase

_LENGTHS = (2, 3, 4)
_DISTANCES = (2, 3, 4, 5, 6, 8, 11)
_CLASS_GROUPS = {name: class_set(name) for name in WORD_CLASSES} | {
    "nominal": class_set("noun", "pronoun", "time", "place"),
    "verbal": class_set("verb", "copula", "saying", "adjective"),
    "opening a predicate": class_set("adverb", "preposition", "conjunction", "copula", "negative"),
    "leaning left": class_set("particle", "suffix", "linker", "place"),
}
_ENDING_GROUPS = {
    "punctuation": set(Ending) - {Ending.NONE},
    "list mark": {Ending.LIST},
    "sentence end": {Ending.STATEMENT, Ending.QUESTION, Ending.EXCLAMATION},
    "full stop": {Ending.STATEMENT},
}

#: These questions have no answer in a transcript without punctuation.
PUNCTUATION_QUESTIONS = (
    *_ENDING_GROUPS,
    *(f"{n} or more {side} punctuation" for side in ("since", "until") for n in _DISTANCES),
)
JUNCTURE_QUESTIONS = (
    "inside a word",
    "voiced join",
    "after a checked syllable",
    *(f"before {onset}" for onset in ONSETS),
    *(f"{side} word {name}" for side in ("left", "right") for name in _CLASS_GROUPS),
    *(f"{side} word of {n} or more" for side in ("left", "right") for n in _LENGTHS),
    *(f"boundary at least as loose as {name}" for name in grammar.BOUNDARIES[1:]),
    *PUNCTUATION_QUESTIONS,
)


def _bits(names: Iterable[str], questions: tuple[str, ...] = JUNCTURE_QUESTIONS) -> int:
    return sum(1 << questions.index(name) for name in names)


def _class_bits(side: str) -> list[int]:
    return [
        _bits(f"{side} word {name}" for name, group in _CLASS_GROUPS.items() if index in group)
        for index in range(len(WORD_CLASSES))
    ]


def _count_bits(name: str, steps: tuple[int, ...]) -> list[int]:
    return [_bits(name.format(n) for n in steps if count >= n) for count in range(steps[-1] + 1)]


_INSIDE, _VOICED, _CHECKED = (1 << k for k in range(3))
_BOUNDARY = [
    _bits(f"boundary at least as loose as {name}" for name in grammar.BOUNDARIES[1 : kind + 1])
    for kind in range(len(grammar.BOUNDARIES))
]
_BEFORE = [_bits([f"before {onset}"]) for onset in ONSETS]
_LEFT, _RIGHT = _class_bits("left"), _class_bits("right")
_LEFT_LENGTH = _count_bits("left word of {} or more", _LENGTHS)
_RIGHT_LENGTH = _count_bits("right word of {} or more", _LENGTHS)
_SINCE = _count_bits("{} or more since punctuation", _DISTANCES)
_UNTIL = _count_bits("{} or more until punctuation", _DISTANCES)
_LONGEST, _FARTHEST = _LENGTHS[-1], _DISTANCES[-1]
_ENDING = {e: _bits(name for name, group in _ENDING_GROUPS.items() if e in group) for e in Ending}


def _join_bits(left: Sound, right: Sound) -> int:
    return _BEFORE[right.onset] | _CHECKED * left.checked | _VOICED * voiced_join(left, right)


def juncture_answers(phrase: Phrase, said: list[Sound], boundaries: list[int]) -> list[int]:
    """The answers at each juncture inside the phrase, given its `grammar.boundaries`."""
    words, n = phrase.words, len(said)
    answers = [_join_bits(said[i], said[i + 1]) | _INSIDE for i in range(n - 1)]
    classes = [word_class(word) for word in words]
    since = 0
    for k, kind in enumerate(boundaries):
        length = len(words[k].jyutping)
        since += length
        if not words[k].bound:
            answers[since - 1] ^= (
                _INSIDE
                | _BOUNDARY[kind]
                | _LEFT[classes[k]]
                | _RIGHT[classes[k + 1]]
                | _LEFT_LENGTH[min(length, _LONGEST)]
                | _RIGHT_LENGTH[min(len(words[k + 1].jyutping), _LONGEST)]
                | _SINCE[min(since, _FARTHEST)]
                | _UNTIL[min(n - since, _FARTHEST)]
            )
    return answers


def boundary_answers(left: Phrase, last: Sound, right: Phrase, first: Sound) -> int:
    """The answers at the juncture of two phrases, between the syllables `last` and `first`."""
    before, after = left.words[-1], right.words[0]
    return (
        _join_bits(last, first)
        | _ENDING[left.ending]
        | _BOUNDARY[grammar.boundaries([before, after])[0]]
        | _LEFT[word_class(before)]
        | _RIGHT[word_class(after)]
        | _LEFT_LENGTH[min(len(before.jyutping), _LONGEST)]
        | _RIGHT_LENGTH[min(len(after.jyutping), _LONGEST)]
        | _SINCE[min(len(left.jyutping), _FARTHEST)]
        | _UNTIL[min(len(right.jyutping), _FARTHEST)]
    )


_BREAK_GROUPS = {label: {index} for index, label in enumerate(breaks.LABELS[: breaks.BPI])} | {
    "B0 or B1": {breaks.B0, breaks.B1},
    "a pause": {*breaks.PAUSED, breaks.BPI, breaks.BPO, breaks.START},
}
# Tones 1 and 2 end high, and tones 1 and 3 start above the rest.
_TONE_GROUPS = {str(t + 1): {t} for t in range(6)} | {
    "1 or 2": {0, 1},
    "1 or 3": {0, 2},
    "4 or 6": {3, 5},
}
TONE_QUESTIONS = (
    "checked",
    "voiced onset",
    *(f"{side} break {name}" for side in ("left", "right") for name in _BREAK_GROUPS),
    *(f"{side} tone {name}" for side in ("left", "right") for name in _TONE_GROUPS),
)


def _member_bits(prefix: str, groups: dict[str, set[int]], count: int) -> list[int]:
    return [
        _bits((f"{prefix} {name}" for name in groups if value in groups[name]), TONE_QUESTIONS)
        for value in range(count)
    ]


#: The tone of a neighbour that is not there.
NO_TONE = 6
LEFT_BREAK_BITS = _member_bits("left break", _BREAK_GROUPS, breaks.START + 1)
RIGHT_BREAK_BITS = _member_bits("right break", _BREAK_GROUPS, breaks.START + 1)
_LEFT_TONE = _member_bits("left tone", _TONE_GROUPS, NO_TONE + 1)
_RIGHT_TONE = _member_bits("right tone", _TONE_GROUPS, NO_TONE + 1)


def tone_answers(said: list[Sound]) -> list[int]:
    """Each syllable's answers to the `TONE_QUESTIONS` that do not concern its breaks."""
    tones = [NO_TONE, *(s.tone for s in said), NO_TONE]
    return [
        s.checked | s.voiced_onset << 1 | _LEFT_TONE[tones[i]] | _RIGHT_TONE[tones[i + 2]]
        for i, s in enumerate(said)
    ]
