"""Giving closure, Initial, nucleus, coda and release each its own share of a syllable's time."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tts import phonology
from tts.phonology import FINALS, PARTS
from tts.units.sounds import IS_CHECKED, IS_SONORANT, IS_STOP, NEIGHBOURS, NULL, SILENCE, Context
from tts.utterance import Prosody

# Silence before a burst and after -p, -t or -k: the longest, and the most of the sound's time.
_CLOSURE_S, _CLOSURE_SHARE = 0.045, 0.4
_CODA_CLOSURE_S = 0.07
#: Silence at each end of a phrase, for its first and last grains. It is taken from the pause.
MARGIN_S = 0.025
_ATTACK_S = 0.02  # of a voiced Initial, out of silence
_BRIDGE_S = 0.012  # on each side of a voiced juncture
_RELEASE_S, _MURMUR_S = 0.03, 0.1  # after the end of the voiced part
_EARLY_S, _LAST_EARLY_S = 0.006, 0.045  # the release begins before that, and sooner at a pause

_FLOWS_INTO = IS_SONORANT | (np.arange(len(NEIGHBOURS)) == NULL)
_EARLY_BEFORE = np.where(_FLOWS_INTO, _BRIDGE_S, _EARLY_S)
_EARLY_BEFORE[SILENCE] = _LAST_EARLY_S


def _nucleus_share(final: str) -> float:
    """Short vowels must stay short, or 心 is heard as 三."""
    coda = PARTS[final][1]
    if not coda or coda in phonology.STOP_CODAS:
        return 1.0
    if phonology.VOWEL[final] in phonology.SHORT_VOWELS:
        return 0.45 if coda in phonology.NASAL_CODAS else 0.5
    return 0.76 if coda in phonology.NASAL_CODAS else 0.72


_NUCLEUS_SHARE = np.array([_nucleus_share(final) for final in FINALS])
_IS_SHORT = np.array([phonology.VOWEL[final] in phonology.SHORT_VOWELS for final in FINALS])
_CODA_CLOSURE_SHARE = IS_CHECKED * np.where(_IS_SHORT, 0.42, 0.27)
# The glide of gw and kw is voiced, and so is cut with the nucleus.
_GLIDE_SHARE = np.array([0.25 * (initial in ("gw", "kw")) for initial in NEIGHBOURS])


class Timing(NamedTuple):
    """Seconds from the start of the phrase, one item for each syllable, in their order."""

    start: NDArray[np.float64]
    sound: NDArray[np.float64]  # the earliest that the Initial may sound: after any closure
    voice: NDArray[np.float64]  # a voiced Initial's start, or else the Final's
    attack: NDArray[np.float64]
    steady: NDArray[np.float64]  # the attack, or the fade from the syllable before, is over
    final: NDArray[np.float64]
    coda: NDArray[np.float64]
    release: NDArray[np.float64]
    voice_end: NDArray[np.float64]  # where the pitch targets end; the release runs over it
    murmur: NDArray[np.float64]  # the mouth has closed, and only a faint hum is left
    silence: NDArray[np.float64]
    end: NDArray[np.float64]
    flows: NDArray[np.bool_]  # the voice runs on, and its release is a fade into the next syllable
    length_s: float  # of the whole phrase


def lay_out(context: Context, prosody: Prosody, *, whole_syllables: bool = False) -> Timing:
    closure = IS_STOP[context.initial] * np.minimum(_CLOSURE_S, _CLOSURE_SHARE * prosody.initial_s)
    # After a pause, the closure is part of the pause.
    hidden = closure * (context.left_tone == 0)
    initial_s, pause_s = prosody.initial_s - hidden, prosody.pause_s
    end = MARGIN_S + (initial_s + prosody.final_s + pause_s).cumsum() - pause_s
    start = np.concatenate([[MARGIN_S], end[:-1] + pause_s[:-1]])
    length_s = float(end[-1] + max(pause_s[-1] - MARGIN_S, MARGIN_S))
    final = start + initial_s
    voice = np.where(IS_SONORANT[context.initial], start, final)
    checked = IS_CHECKED[context.final]
    coda_closure_s = _CODA_CLOSURE_SHARE[context.final] * prosody.final_s
    voice_end = end - np.minimum(_CODA_CLOSURE_S, coda_closure_s)

    flows = _FLOWS_INTO[context.next_initial] & ~checked & (not whole_syllables)
    flowed = np.concatenate([[False], flows[:-1]])
    steady = voice + np.minimum(np.where(flowed, _BRIDGE_S, _ATTACK_S), 0.3 * (final - voice))
    attack = np.where(flowed, steady, voice)
    early_s = np.where(checked, _EARLY_S, _EARLY_BEFORE[context.next_initial])
    release = voice_end - np.minimum(early_s, 0.25 * (voice_end - final))
    share = _NUCLEUS_SHARE[context.final]
    share = share + (1 - share) * _GLIDE_SHARE[context.initial]
    # The voice dies away through a closure or friction, but is gone before it starts again.
    next_voice = np.concatenate([attack[1:], [length_s - MARGIN_S / 2]])
    return Timing(
        start,
        start + closure - hidden,
        voice,
        attack,
        steady,
        final,
        final + (release - final) * share,
        release,
        voice_end,
        np.minimum(voice_end + _RELEASE_S * (1 - 0.45 * checked), next_voice),
        np.minimum(voice_end + _MURMUR_S, next_voice),
        end,
        flows,
        length_s,
    )
