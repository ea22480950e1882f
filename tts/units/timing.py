"""Giving closure, Initial, nucleus, coda and release each its own share of a syllable's time."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tts import phonology
from tts.phonology import FINALS, PARTS
from tts.units.sounds import IS_CHECKED, IS_SONORANT, IS_STOP, NEIGHBOURS, Context
from tts.utterance import Prosody

# Silence before a burst and after -p, -t or -k: the longest, and the most of the sound's time.
_CLOSURE_S, _CLOSURE_SHARE = 0.045, 0.4
_CODA_CLOSURE_S, _CODA_CLOSURE_SHARE = 0.06, 0.33


def _nucleus_share(final: str) -> float:
    """Short vowels must stay short, or 心 is heard as 三."""
    coda = PARTS[final][1]
    if not coda or coda in phonology.STOP_CODAS:
        return 1.0
    if phonology.VOWEL[final] in phonology.SHORT_VOWELS:
        return 0.45 if coda in phonology.NASAL_CODAS else 0.5
    return 0.68


_NUCLEUS_SHARE = np.array([_nucleus_share(final) for final in FINALS])
# The glide of gw and kw is voiced, and so is cut with the nucleus.
_GLIDE_SHARE = np.array([0.25 * (initial in ("gw", "kw")) for initial in NEIGHBOURS])


class Timing(NamedTuple):
    """Seconds from the start of the phrase, one item for each syllable."""

    start: NDArray[np.float64]
    sound: NDArray[np.float64]  # the earliest that the Initial may sound: after any closure
    voice: NDArray[np.float64]
    final: NDArray[np.float64]
    voice_end: NDArray[np.float64]
    end: NDArray[np.float64]
    nucleus_share: NDArray[np.float64]  # of the Final's voiced time
    flows: NDArray[np.bool_]  # the voice runs on into the next syllable


def lay_out(context: Context, prosody: Prosody, lead_s: float, whole_syllables: bool) -> Timing:
    closure = IS_STOP[context.initial] * np.minimum(_CLOSURE_S, _CLOSURE_SHARE * prosody.initial_s)
    # After a pause, the closure is part of the pause.
    initial_s = np.where(context.left_tone, prosody.initial_s, prosody.initial_s - closure)
    closure *= context.left_tone > 0
    pause_s = prosody.pause_s
    end = lead_s + np.cumsum(initial_s + prosody.final_s + pause_s) - pause_s
    start = np.concatenate([[lead_s], end[:-1] + pause_s[:-1]])
    final = start + initial_s
    checked = IS_CHECKED[context.final]
    voice_end = end - checked * np.minimum(_CODA_CLOSURE_S, _CODA_CLOSURE_SHARE * prosody.final_s)
    share = _NUCLEUS_SHARE[context.final]
    return Timing(
        start,
        start + closure,
        np.where(IS_SONORANT[context.initial], start, final),
        final,
        voice_end,
        end,
        share + (1 - share) * _GLIDE_SHARE[context.initial],
        IS_SONORANT[context.next_initial] & ~checked & (not whole_syllables),
    )
