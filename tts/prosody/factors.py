"""What the thesis left for later, as a sum of effects: durations, energy and intonation.

Each syllable takes one level of each factor, and each level is a row of the model's `effects`.
A row's columns are five points of pitch in semitones, the natural logarithms of the Initial's and
the Final's length as ratios, and a gain in decibels.
"""

import re
from bisect import bisect_left
from itertools import accumulate

from tts.phonology import FINALS, INITIALS, RISING_TONES
from tts.prosody.breaks import B2_1, LABELS, N_ORDINARY, PAUSED, unit_lengths
from tts.prosody.classes import PARTICLE, WORD_CLASSES, Sound, word_class
from tts.prosody.joint import LONGEST_UNIT, unit_cells
from tts.utterance import Ending, Phrase

PITCH, INITIAL, FINAL, GAIN = slice(0, 5), 5, 6, 7
N_COLUMNS = 8

_CLOSES = (
    "none",
    "continuation",
    "statement",
    "statement on a rising tone",
    "exclamation",
    "worded question",
    "bare question",
    "bare question on a high tone",
    "particle before a comma",
    "particle of a statement",
    "particle of an exclamation",
    "particle of a question",
)
_TONES = "123456"
_PHRASE_LENGTHS = (2, 4, 6, 9)
LEVELS = {
    "initial": INITIALS,
    "final": FINALS,
    "tone": tuple(f"{tone}{kind}" for kind in ("", " checked") for tone in _TONES),
    "tones before": ("none", *(f"{a}{b}" for a in "-" + _TONES for b in _TONES)),
    "tone after": ("none", *_TONES),
    "place in word": ("alone", "first", "middle", "last"),
    "word class": WORD_CLASSES,
    "break before": (*LABELS[:N_ORDINARY], "punctuation"),
    "break after": LABELS[:N_ORDINARY],
    "near a pause": ("no", "second", "last but one", "both"),
    "prosodic word": tuple(
        f"{k + 1} of {n}" for n in range(1, LONGEST_UNIT["word"] + 1) for k in range(n)
    ),
    "phrase length": (*(f"up to {n}" for n in _PHRASE_LENGTHS), "longer"),
    "close": _CLOSES,
}
_STARTS = [0, *accumulate(len(levels) for levels in LEVELS.values())]
#: Each factor's rows.
ROWS = {name: slice(_STARTS[k], _STARTS[k + 1]) for k, name in enumerate(LEVELS)}
ROW_NAMES = tuple(f"{name}: {level}" for name, levels in LEVELS.items() for level in levels)

_FINAL, _TONE, _TONES_BEFORE, _TONE_AFTER, _PLACE, _CLASS = _STARTS[1:7]
_BEFORE, _AFTER, _NEAR, _PROSODIC_WORD, _PHRASE_LENGTH, _CLOSE = _STARTS[7:-1]

# A question word or an A-not-A form asks by itself, and needs no rise.
_ASKING = (
    r"(.)[唔不沒没]\1|有冇|係咪|是否|能否|可否|未$|[乜咩誰谁哪怎啥]|[甚什][麼么]|[為为如]何"
    r"|邊[個度位啲間隻條本]|[喺去係]邊|點[解樣算做講去]|幾[多時點耐歲]|多少|定係|還是"
)
_CLOSE_OF = {
    Ending.STATEMENT: ("statement", "particle of a statement"),
    Ending.EXCLAMATION: ("exclamation", "particle of an exclamation"),
    Ending.QUESTION: ("worded question", "particle of a question"),
    Ending.COMMA: ("continuation", "particle before a comma"),
    Ending.LIST: ("continuation", "particle before a comma"),
    Ending.NONE: ("none", "none"),
}


def close_row(phrase: Phrase, last: Sound) -> int:
    """The row for the intonation of the phrase's last syllable."""
    level = _CLOSE_OF[phrase.ending][word_class(phrase.words[-1]) == PARTICLE]
    if level == "worded question" and not re.search(_ASKING, "".join(w.text for w in phrase.words)):
        level = "bare question on a high tone" if last.tone < 2 else "bare question"
    elif level == "statement" and last.tone + 1 in RISING_TONES:
        level = "statement on a rising tone"
    return _CLOSE + _CLOSES.index(level)


def factor_rows(phrase: Phrase, said: list[Sound], breaks: list[int]) -> list[int]:
    """The row of each factor, for one syllable after another."""
    rows: list[int] = []
    paused = [label in PAUSED for label in breaks] + [False]
    paused[-2] = True
    # The cells of prosodic words come first among those of all units, in the levels' order.
    cells = [cell for n in unit_lengths(breaks, B2_1) for cell in unit_cells("word", n)]
    length = _PHRASE_LENGTH + bisect_left(_PHRASE_LENGTHS, len(said))
    i, since_pause, before, history = 0, 0, N_ORDINARY, 0
    for word in phrase.words:
        kind, last = _CLASS + word_class(word), len(word.jyutping) - 1
        for k in range(last + 1):
            tone, initial, final, _, _, checked = said[i]
            stops = paused[i]
            rows += (
                initial,
                _FINAL + final,
                _TONE + tone + 6 * checked,
                _TONES_BEFORE + history,
                _TONE_AFTER + (0 if stops else 1 + said[i + 1].tone),
                _PLACE + (0 if not last else 1 if not k else 2 if k < last else 3),
                kind,
                _BEFORE + before,
                _AFTER + breaks[i],
                _NEAR + (since_pause == 1) + 2 * (paused[i + 1] and not stops),
                _PROSODIC_WORD + cells[i],
                length,
                _CLOSE,
            )
            before = breaks[i]
            history = 0 if stops else 1 + tone + (6 * (1 + said[i - 1].tone) if since_pause else 0)
            since_pause = 0 if stops else since_pause + 1
            i += 1
    rows[-1] = close_row(phrase, said[-1])
    return rows
