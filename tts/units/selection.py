"""Choosing units: a search over target costs and join costs (Law and Lee; Fung and Meng).

Costs are in units of the Itakura distance: about 0.3 parts two takes of one vowel.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tts import phonology
from tts.dsp import lpc
from tts.errors import VoiceError
from tts.phonology import FINALS, INITIALS, MANNER, PARTS, PLACE, VOWEL
from tts.units import tonal
from tts.units.sounds import IS_STOP, NEIGHBOURS, NULL, SILENCE, VOWEL_OF, Context
from tts.units.voice import HEAD, TAIL, Voice, head_key

_CANDIDATES = 6  # of each half, after the target costs
_UNUSABLE = 1e6
_RENDERED = 20.0  # any recording comes first
_OTHER_TONE_GROUP = 0.5
_OTHER_TONE = 0.15
_EACH_CONTEXT_RANK = 0.05
_EACH_SEMITONE = 0.05
_EACH_OCTAVE_OF_LENGTH = 0.15
# A unit that already has the pitch and length wanted is played almost as it was recorded.
_ANY_CHANGE, _SLIGHT_ST, _SLIGHT_OCTAVES = 1.0, 3.0, 0.4
_BRIDGED = 0.9
_JOIN = 0.4  # any join in a vowel, however close the frames
_JOIN_IN_AN_INITIAL = 0.25


def _tone_cost(wanted: int, held: int) -> float:
    if held in (0, wanted):
        return 0.0 if held else _RENDERED
    same_group = (wanted in phonology.RISING_TONES) == (held in phonology.RISING_TONES)
    return _OTHER_TONE if same_group else _OTHER_TONE_GROUP


def _final_cost(wanted: str, held: str) -> float:
    """For an I-F unit, whose vowel already leans toward its own coda."""
    if wanted == held:
        return 0.0
    first, second = PARTS[wanted][1], PARTS[held][1]
    glides = (first in ("i", "u")) + (second in ("i", "u"))
    return 0.7 + 0.2 * (PLACE[first] != PLACE[second]) + 0.5 * glides


def _neighbour_cost(wanted: str, held: str) -> float:
    """For a tail that was said before `held`. Only a match makes a recorded F-I unit."""
    if wanted == held:
        return 0.0
    if held == "sil":
        return 1.0
    if wanted == "sil":
        return 1.4
    return _BRIDGED + 0.4 * (PLACE[wanted] != PLACE[held]) + 0.15 * (MANNER[wanted] != MANNER[held])


def _leading_into(final: str, initial: str) -> int:
    """The Final whose nucleus best ends this one before the Initial, for a bridged unit.

    An open vowel said alone never moves toward a following nasal, but the same vowel before a
    nasal coda does: `aa` before `m` is the nucleus of `aam`.
    """
    closed = final + initial
    leads = initial in phonology.NASAL_CODAS and closed in PARTS and PARTS[closed][0] == final
    return FINALS.index(closed if leads and VOWEL[closed] == VOWEL[final] else final)


_LEADING_INTO = np.array([[_leading_into(f, i) for i in NEIGHBOURS] for f in FINALS])
_TONE_COST = np.array([[_tone_cost(a, b) for b in range(7)] for a in range(7)], np.float32)
_FINAL_COST = np.array([[_final_cost(a, b) for b in FINALS] for a in FINALS], np.float32)
_NEIGHBOUR_COST = np.array(
    [[_neighbour_cost(a, b) for b in NEIGHBOURS] for a in NEIGHBOURS], np.float32
)


class Choice(NamedTuple):
    """The tokens that make each syllable."""

    opening: NDArray[np.intp]  # has the Initial's first half: the end of the F-I unit before
    head: NDArray[np.intp]
    tail: NDArray[np.intp]
    ending: NDArray[np.intp]  # has the end of the Final: the tail, or a bridge
    recorded: NDArray[np.bool_]  # the tail was said before the sound that now follows it


def select(
    voice: Voice,
    wanted: Context,
    pitch_st: NDArray[np.float64],
    length_s: NDArray[np.float64],
    *,
    whole_syllables: bool = False,
    tonal_context: bool = True,
) -> Choice:
    """`pitch_st` is (n, 2): the targets of each syllable's two halves."""
    held = voice.context
    head = tail = voice.only_tokens[wanted.initial, wanted.final]
    if head.min() >= 0:
        recorded = wanted.next_initial == SILENCE
    else:
        head, tail, recorded = _search(
            voice, wanted, pitch_st, length_s, whole_syllables, tonal_context
        )
    opening = head.copy()
    if whole_syllables:
        return Choice(opening, head, tail, tail, wanted.next_initial == SILENCE)
    bridge = voice.bridges[wanted.final, wanted.next_initial]
    bridged = (bridge >= 0) & ~(recorded & (held.left_tone[tail] + held.right_tone[tail] > 0))
    ending = np.where(bridged, bridge, tail)
    follower = voice.follower[ending[:-1]]
    shared = (recorded | bridged)[:-1] & (follower >= 0) & ~IS_STOP[wanted.initial[1:]]
    opening[1:][shared] = follower[shared]
    return Choice(opening, head, tail, ending, recorded)


def _search(
    voice: Voice,
    wanted: Context,
    pitch_st: NDArray[np.float64],
    length_s: NDArray[np.float64],
    whole_syllables: bool,
    tonal_context: bool,
) -> tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.bool_]]:
    """Each syllable's head and tail, and whether the tail was said before the next sound."""
    held = voice.context
    keys = head_key(wanted.initial, wanted.final)
    if not (voice.heads.sizes[keys].all() and voice.tails.sizes[wanted.final].all()):
        at = int(np.argmin(voice.heads.sizes[keys] * voice.tails.sizes[wanted.final]))
        name = INITIALS[wanted.initial[at]] + FINALS[wanted.final[at]]
        raise VoiceError(f"the voice {voice.name!r} has no units for '{name}'")

    def target_cost(tokens: NDArray[np.intp], half: int) -> NDArray[Any]:
        tone = wanted.tone[:, None]
        cost = _TONE_COST[tone, held.tone[tokens]] + voice.flaw[tokens, half]
        semitones = np.abs(voice.pitch_st[tokens, half] - pitch_st[:, half, None])
        cost += _EACH_SEMITONE * semitones
        if voice.connected:
            octaves = np.abs(np.log2(voice.length_s[tokens] / length_s[:, None]))
            cost += _EACH_OCTAVE_OF_LENGTH * octaves
            cost += _ANY_CHANGE * np.minimum(1, semitones / _SLIGHT_ST + octaves / _SLIGHT_OCTAVES)
            if tonal_context:
                rank = tonal.LEFT_RANK[tone, wanted.left_tone[:, None], held.left_tone[tokens]]
                rank += tonal.RIGHT_RANK * (held.right_tone[tokens] != wanted.right_tone[:, None])
                cost += _EACH_CONTEXT_RANK * rank
        return np.asarray(cost)

    def same_vowel(tokens: NDArray[np.intp]) -> NDArray[np.bool_]:
        """False where an F-F unit is wanted, and the token was not said before that vowel."""
        follower = voice.follower[tokens]
        vowel = np.where(follower < 0, -1, VOWEL_OF[held.final[follower]])
        following = VOWEL_OF[np.roll(wanted.final, -1)]
        return np.asarray((vowel == following[:, None]) | (wanted.next_initial != NULL)[:, None])

    heads, padding = voice.heads.members(keys, _CANDIDATES)
    head_cost = target_cost(heads, HEAD) + _UNUSABLE * padding
    head_cost += _FINAL_COST[wanted.final[:, None], held.final[heads]] * (1 + 9 * whole_syllables)
    heads, head_cost = _best(heads, head_cost)

    ending = wanted.final
    if not (voice.connected or whole_syllables or voice.n_syllables < len(voice.parts)):
        ending = _LEADING_INTO[wanted.final, wanted.next_initial]
        ending = np.where(voice.has_tail[ending], ending, wanted.final)
    tails, padding = voice.tails.members(ending, _CANDIDATES)
    tail_cost = target_cost(tails, TAIL) + _UNUSABLE * padding
    if voice.connected:
        neighbour_cost = _NEIGHBOUR_COST[wanted.next_initial[:, None], held.next_initial[tails]]
        tail_cost += np.maximum(neighbour_cost, _BRIDGED * ~same_vowel(tails))
    # A tail that may go on from its own head must reach the search, which knows its worth.
    own = _JOIN * (held.initial[tails] == wanted.initial[:, None])
    tails, tail_cost = _best(tails, tail_cost - own * (2 + 98 * whole_syllables), tail_cost)

    within = lpc.itakura(voice.centres[heads], voice.centres[tails])
    within += (_JOIN + 99 * whole_syllables) * (heads[:, :, None] != tails[:, None, :])
    within += head_cost[:, :, None] + tail_cost[:, None, :]
    linked = held.next_initial[tails] == wanted.next_initial[:, None]
    if voice.connected and not whole_syllables:
        linked &= same_vowel(tails)
        # A stop's closure hides a join, and a bridged unit ends on the next head itself.
        exposed = (
            linked[:-1] & ~IS_STOP[wanted.initial[1:], None] & (voice.follower[tails[:-1]] >= 0)
        )
        across = exposed[:, :, None] & (voice.follower[tails[:-1], None] != heads[1:, None, :])
        first, second = _best_path(within, _JOIN_IN_AN_INITIAL * across)
    else:
        first, second = np.divmod(within.reshape(len(within), -1).argmin(axis=1), tails.shape[1])

    each = np.arange(len(heads))
    return heads[each, first], tails[each, second], linked[each, second]


def _best(
    tokens: NDArray[np.intp], order: NDArray[Any], cost: NDArray[Any] | None = None
) -> tuple[NDArray[np.intp], NDArray[Any]]:
    """The first few of each row of tokens by `order`, with their costs."""
    each, left, columns = np.arange(len(tokens)), order.copy(), []
    for _ in range(_CANDIDATES):  # several times faster than sorting whole rows
        columns.append(left.argmin(axis=1))
        left[each, columns[-1]] = np.inf
    places = each[:, None], np.transpose(columns)
    return tokens[places], (order if cost is None else cost)[places]


def _best_path(
    within: NDArray[Any], across: NDArray[Any]
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Viterbi's search. `within` is [syllable, head, tail], `across` [juncture, tail, head]."""
    within, across = within.astype(np.float64), across.astype(np.float64)
    for i in range(1, len(within)):
        reached = within[i - 1].min(axis=0)
        across[i - 1] += (reached - reached.min())[:, None]
        within[i] += across[i - 1].min(axis=0)[:, None]
    heads, tails = np.empty((2, len(within)), np.intp)
    tail = within[-1].min(axis=0).argmin()
    for i in range(len(within) - 1, -1, -1):
        heads[i], tails[i] = within[i, :, tail].argmin(), tail
        if i:
            tail = across[i - 1, :, heads[i]].argmin()
    return heads, tails
