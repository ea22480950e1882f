"""The HMM states that each Initial and Final passes through."""

from functools import cache

from tts import phonology
from tts.phonology import Manner

SILENCE = "sil"
CLOSURE = "closure"  # before the burst of a plosive or affricate
GLOTTAL = "glottal"  # the catch that may begin a syllable with no Initial

# The burst of b, d or g is over in a frame or two.
_INITIAL_STATES = dict.fromkeys(phonology.INITIALS, 3) | {"": 0, "b": 1, "d": 1, "g": 1}
_INITIAL_STATES |= dict.fromkeys(("gw", "z", "m", "n", "ng", "l", "j", "w", "h"), 2)


def is_stop(initial: str) -> bool:
    return phonology.MANNER[initial] in (Manner.PLOSIVE, Manner.AFFRICATE)


def _initial_names(initial: str) -> list[str]:
    return [f"{initial}-.{k}" for k in range(_INITIAL_STATES[initial])]


def _final_names(final: str) -> list[str]:
    """A vowel's onset and middle are shared by its Finals; its end depends on the coda."""
    vowel, coda = phonology.VOWEL[final], phonology.PARTS[final][1]
    if final in phonology.SYLLABIC_NASALS:
        # Few speakers keep the two apart.
        return ["M.0", "M.1", "M.1", "M.2"]
    start = [f"{vowel}.0", f"{vowel}.1"]
    if not coda:
        return [*start, f"{vowel}.1", f"{vowel}.open"]
    if coda in phonology.STOP_CODAS:
        return [*start, f"{vowel}.stop", f"-{coda}"]
    if coda in phonology.NASAL_CODAS:
        return [*start, f"{vowel}.nasal", f"-{coda}.0", f"-{coda}.1"]
    glide = "y" if final in ("eoi", "oi", "ui") else coda
    return [*start, f"{vowel}.{coda}", f"-{glide}.0", f"-{glide}.1"]


STATES = tuple(
    dict.fromkeys(
        [SILENCE, CLOSURE, GLOTTAL]
        + [name for initial in phonology.INITIALS for name in _initial_names(initial)]
        + [name for final in phonology.FINALS for name in _final_names(final)]
    )
)
INDEX = {name: index for index, name in enumerate(STATES)}
#: One more column of scores, for sound that the text does not account for.
ANYTHING = len(STATES)


@cache
def initial_states(initial: str) -> tuple[int, ...]:
    """Without the closure of a stop."""
    return tuple(INDEX[name] for name in _initial_names(initial))


@cache
def final_states(final: str) -> tuple[int, ...]:
    return tuple(INDEX[name] for name in _final_names(final))
