"""Giving closure, Initial, nucleus, coda and release each its own share of a syllable's time."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tts import phonology
from tts.phonology import FINALS, PARTS
from tts.units.sounds import (
    IS_CHECKED,
    IS_SONORANT,
    IS_STOP,
    IS_VOICELESS,
    NEIGHBOURS,
    NULL,
    Context,
)
from tts.units.voice import SAMPLE_RATE

# Silence before a burst and after -p, -t or -k: the longest, and the most of the sound's time.
_CLOSURE_S, _CLOSURE_SHARE = 0.045, 0.35
_CODA_CLOSURE_S = 0.07
#: Samples of the pause that lie at each end of a phrase, for its first and last grains.
MARGIN = 600
REACH = 384  # of the widest grain, on each side of its mark
_ATTACK_S = 0.02  # of a voiced Initial, out of silence
_CHECKED_RELEASE_S, _MURMUR_S = 0.017, 0.13  # after the voiced part
_CHECKED_EARLY_S = 0.006  # the release begins before that
# In a Final shorter than this, all of those shrink too, or they would cover the next sound. So
# does a closure, which leaves its time to the aspiration that tells t from d.
_UNHURRIED_S, _HASTE_POWER, _MOST_HASTE = 0.1, 1.5, 0.4
#: A bridge takes over no sooner than this far through a Final's last sound: a nucleus, or a coda.
BRIDGED_FROM = np.array([0.75, 0.55])

FLOWS_INTO = IS_SONORANT | (np.arange(len(NEIGHBOURS)) == NULL)


class Release(NamedTuple):
    """How long a Final's release runs on each side of the voiced part's end, by its neighbour."""

    early_s: NDArray[np.float64]
    late_s: NDArray[np.float64]


def _by_neighbour(voiced: float, voiceless: float, pause: float) -> NDArray[np.float64]:
    return np.select([FLOWS_INTO, IS_VOICELESS], [voiced, voiceless], pause)


UNHURRIED = Release(_by_neighbour(0.012, 0.006, 0.04), _by_neighbour(0.04, 0.04, 0.04))
#: For F-I units made of syllables said alone, whose slow release would sound on over the next
#: consonant. In running speech that consonant cuts it short.
CUT_SHORT = Release(_by_neighbour(0.016, 0.008, 0.04), _by_neighbour(0.04, 0.022, 0.032))


def _nucleus_share(final: str) -> float:
    """Short vowels must stay short, or 心 is heard as 三."""
    coda = PARTS[final][1]
    if not coda or coda in phonology.STOP_CODAS:
        return 1.0
    if final in phonology.SHORT_FINALS:
        return 0.45 if coda in phonology.NASAL_CODAS else 0.5
    return 0.76 if coda in phonology.NASAL_CODAS else 0.72


NUCLEUS_SHARE = np.array([_nucleus_share(final) for final in FINALS])
_IS_SHORT = np.array([final in phonology.SHORT_FINALS for final in FINALS])
_CODA_CLOSURE_SHARE = IS_CHECKED * np.where(_IS_SHORT, 0.42, 0.27)
# The glide of gw and kw is voiced, and so is cut with the nucleus.
_GLIDE_SHARE = np.array([0.25 * (initial in ("gw", "kw")) for initial in NEIGHBOURS])


class Targets(NamedTuple):
    """The lengths that prosody asks for, one item for each syllable of one or more phrases."""

    initial_s: NDArray[np.float64]
    final_s: NDArray[np.float64]
    pause_s: NDArray[np.float64]
    ends_phrase: NDArray[np.bool_]


class Timing(NamedTuple):
    """Moments in each syllable, in their order.

    They are whole numbers of samples, so that a phrase sounds the same wherever it starts.
    """

    earliest: NDArray[np.float64]  # how soon anything of the syllable may sound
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
    limit: NDArray[np.float64]  # by when the syllable must have died away
    decays: NDArray[np.bool_]  # it ends as it was recorded, with no murmur
    cuts: NDArray[np.float64]  # where each phrase's sound ends, and the next one's begins


def lay_out(
    context: Context,
    targets: Targets,
    *,
    whole_syllables: bool = False,
    releases: Release = UNHURRIED,
) -> Timing:
    last = targets.ends_phrase
    haste = ((targets.final_s / _UNHURRIED_S) ** _HASTE_POWER).clip(_MOST_HASTE, 1)
    closure_s = IS_STOP[context.initial] * np.minimum(
        _CLOSURE_S, haste * _CLOSURE_SHARE * targets.initial_s
    )
    # After a pause, the closure is part of the pause.
    hidden_s = closure_s * (context.left_tone == 0)
    initial, final_length = _samples(targets.initial_s - hidden_s), _samples(targets.final_s)
    pause = np.maximum(_samples(targets.pause_s), 2 * MARGIN * last)
    end = MARGIN + (initial + final_length + pause).cumsum() - pause
    final = end - final_length
    start = final - initial
    voice = np.where(IS_SONORANT[context.initial], start, final)
    checked = IS_CHECKED[context.final]
    coda_closure_s = _CODA_CLOSURE_SHARE[context.final] * targets.final_s
    voice_end = end - _samples(np.minimum(_CODA_CLOSURE_S, coda_closure_s))

    early_s = np.where(checked, _CHECKED_EARLY_S, releases.early_s[context.next_initial])
    late_s = np.where(checked, _CHECKED_RELEASE_S, releases.late_s[context.next_initial])
    flows = FLOWS_INTO[context.next_initial] & ~checked & (not whole_syllables)
    flowed = np.concatenate([[False], flows[:-1]])
    rise_s = np.where(flowed, releases.early_s[NULL], _ATTACK_S)
    rise = np.minimum(_samples(haste * rise_s), (final - voice) // 3)
    attack = voice + rise * flowed
    release = voice_end - np.minimum(_samples(haste * early_s), (voice_end - final) // 4)
    share = NUCLEUS_SHARE[context.final]
    share = share + (1 - share) * _GLIDE_SHARE[context.initial]
    # The voice dies away through a closure or friction, but is gone before it starts again.
    cuts = (end + pause - MARGIN)[last]
    limit = np.roll(attack, -1)
    limit[last] = cuts - REACH
    earliest = np.concatenate([[0], end[:-1]])
    earliest[np.roll(last, 1)] = np.concatenate([[0], cuts[:-1]]) + REACH
    earliest = np.where(context.left_tone == 0, earliest, final)
    return Timing(
        earliest,
        start,
        start + _samples(closure_s - hidden_s),
        voice,
        attack,
        voice + rise,
        final,
        final + np.rint((release - final) * share),
        release,
        voice_end,
        np.minimum(voice_end + _samples(haste * late_s), limit),
        np.minimum(voice_end + _samples(haste * _MURMUR_S), limit),
        end,
        flows,
        limit,
        np.zeros(len(flows), bool),
        cuts,
    )


def _samples(seconds: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.rint(seconds * SAMPLE_RATE)
