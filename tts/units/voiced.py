"""The voiced grains of a phrase: where each period falls, and what it is made of."""

import math
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tts.dsp.psola import Grains
from tts.units import joins
from tts.units.selection import Choice
from tts.units.sounds import IS_SONORANT, Context
from tts.units.timing import BRIDGED_FROM, Timing
from tts.units.voice import (
    ATTACK,
    CODA,
    END,
    FULL_SCALE,
    INITIAL,
    NUCLEUS,
    REFERENCE_HZ,
    RELEASE,
    SAMPLE_RATE,
    Voice,
)

_FADE = 288  # samples on each side of a join
_CROWDED = 0.3  # stored grains to a period
_STEPS = 16  # of pitch in a syllable
# As the voice dies away, the larynx is already this far toward the next syllable's pitch: in each
# half of the release, and in the murmur.
_GLIDE = np.array([0.35, 0.8, 1.0])
_RINGING = 50  # samples by which a period's sound lags its pulse: the pitch is set that early
_TICKS = 2.0**16  # in a cycle


class Node(IntEnum):
    """The points of a syllable's voiced part, in their order.

    From one to the next, the sound runs through the grains of one token. But from a LEAVE to the
    next ENTER, it fades from one token's grain to another's.
    """

    ATTACK = 0
    STEADY = 1
    LEAVE_OPENING = 2
    ENTER_HEAD = 3
    FINAL = 4
    LEAVE_HEAD = 5
    ENTER_TAIL = 6
    CODA = 7
    LEAVE_TAIL = 8
    ENTER_BRIDGE = 9
    RELEASE = 10
    MURMUR = 11
    SILENCE = 12


def _curve_through_five_points() -> NDArray[np.float64]:
    """(5, `_STEPS`) weights: a Catmull-Rom spline at the middle of each step."""
    at = (np.arange(_STEPS) + 0.5) / _STEPS * 4
    d = np.abs(at - np.arange(-1, 6)[:, None])
    weights = np.where(d < 1, 1.5 * d**3 - 2.5 * d**2 + 1, -0.5 * (d - 1) * (d - 2) ** 2 * (d < 2))
    beyond = np.vstack([[2, -1, 0, 0, 0], np.eye(5), [0, 0, 0, -1, 2]])
    return np.asarray(beyond.T @ weights)


_CURVE = _curve_through_five_points()
_SLOPE = np.gradient(_CURVE, 1 / _STEPS, axis=1)
_GRID = np.linspace(0, 1, _STEPS + 1)


def grains(
    voice: Voice,
    context: Context,
    choice: Choice,
    timing: Timing,
    f0_hz: NDArray[np.float64],
    gain: NDArray[np.float64],
    *,
    fixed_joins: bool = False,
) -> Grains:
    """`f0_hz` is (n, 5), and `gain` has one item for each syllable."""
    times, rows, fades = _nodes(voice, context, choice, timing, fixed_joins)
    by_syllable = gain.repeat(len(Node)).reshape(-1, len(Node))
    by_syllable[:, Node.SILENCE] = 0
    by_syllable[:-1, Node.MURMUR :][timing.flows[:-1]] = gain[1:, None][timing.flows[:-1]]
    gains = by_syllable.ravel()
    at, hz = _pitch_marks(context, timing, f0_hz)

    node = times[:-1].searchsorted(at, "right") - 1
    length = np.diff(times)[node]
    through = (at - times[node]) / np.maximum(length, 1)
    here, there, fading = rows[node], rows[node + 1], fades[node]
    position = here + (there - here) * through
    below = np.where(fading, here, np.floor(position))
    mix = np.where(fading, through, position - below)
    # Neighbouring grains are mixed only where they are spread thinly, and each would repeat.
    crowded = ~fading & ((there - here) * SAMPLE_RATE > _CROWDED * hz * length)
    mix = np.where(crowded, np.rint(mix), mix)
    if voice.has_jitter:
        percents = voice.jitter[np.rint(position).astype(np.intp)] * ~fading
        at = at + _jitter(percents, hz, node // len(Node))
    # Power is a grain's energy times the grains in a second.
    level = (gains[node] + np.diff(gains)[node] * through) * np.sqrt(REFERENCE_HZ / hz) / FULL_SCALE
    weights = np.column_stack([level * (1 - mix), level * mix]).ravel()
    used = np.flatnonzero(weights)
    pairs = np.column_stack([below, np.where(fading, there, np.ceil(position))]).ravel()
    return Grains(
        at[used // 2].astype(np.intp), pairs[used].astype(np.intp), weights[used].astype(np.float32)
    )


def _jitter(
    percents: NDArray[Any], hz: NDArray[np.float64], syllable: NDArray[np.intp]
) -> NDArray[np.float64]:
    """How far to move each pulse, to make the period after it so much longer.

    A syllable keeps its length and its mean pitch.
    """
    longer = np.rint(percents * (SAMPLE_RATE / 100) / hz)
    before = longer.cumsum() - longer
    first = syllable.searchsorted(syllable)
    mean = np.bincount(syllable, longer)[syllable] / np.bincount(syllable)[syllable]
    return np.asarray(np.rint(before - before[first] - mean * (np.arange(len(hz)) - first)))


def _nodes(
    voice: Voice, context: Context, choice: Choice, timing: Timing, fixed_joins: bool
) -> tuple[NDArray[Any], NDArray[Any], NDArray[np.bool_]]:
    """The time of each `Node` of each syllable, the stored grain there, and if a fade starts."""
    n, flows = len(choice.head), timing.flows
    sonorant = IS_SONORANT[context.initial]
    opener = np.where(sonorant, choice.opening, choice.head)
    opening, tail, ending = (
        voice.parts[tokens].T for tokens in (opener, choice.tail, choice.ending)
    )
    nucleus = voice.parts[choice.head, NUCLEUS]
    in_initial = joins.find(voice, opener, choice.head, INITIAL, fixed=fixed_joins)
    in_nucleus = joins.find(voice, choice.head, choice.tail, NUCLEUS, fixed=fixed_joins)

    rows, times = np.empty((2, len(Node), n))
    rows[: Node.FINAL] = np.where(
        sonorant, (opening[ATTACK], opening[INITIAL], in_initial.leave, in_initial.enter), nucleus
    )
    rows[Node.FINAL : Node.CODA] = nucleus, in_nucleus.leave, in_nucleus.enter
    # The tail of another Final only lends its nucleus, and the next Initial takes its coda's place.
    lent = voice.context.final[choice.tail] != context.final
    rows[Node.LEAVE_TAIL : Node.MURMUR] = np.where(lent, tail[CODA], tail[RELEASE]) - 1
    rows[Node.CODA] = np.minimum(tail[CODA], rows[Node.RELEASE])
    rows[Node.MURMUR :] = ending[END] - 1 - timing.decays  # the last grain is the murmur
    rows[Node.MURMUR :, :-1] = np.where(flows[:-1], rows[Node.STEADY, 1:], rows[Node.MURMUR, :-1])

    times[Node.ATTACK], times[Node.STEADY] = timing.attack, timing.steady
    times[Node.FINAL], times[Node.CODA] = timing.final, timing.coda
    times[Node.LEAVE_TAIL : Node.MURMUR] = timing.release
    times[Node.MURMUR :] = timing.murmur, timing.silence
    for first, join in ((Node.STEADY, in_initial), (Node.FINAL, in_nucleus)):
        length = times[first + 3] - times[first]
        fade = np.minimum(_FADE, length // 5) * (join.leave != join.enter)
        middle = times[first] + np.rint(length * join.share)
        times[first + 1], times[first + 2] = middle - fade, middle + fade
    bridged = np.flatnonzero(choice.ending != choice.tail)
    times[:, bridged], rows[:, bridged] = _bridged(
        times[:, bridged], rows[:, bridged], ending[:, bridged]
    )

    fades = np.zeros((n, len(Node)), bool)
    fades[:, [Node.LEAVE_OPENING, Node.LEAVE_HEAD, Node.LEAVE_TAIL, Node.SILENCE]] = True
    fades[:, Node.RELEASE] = flows
    return times.T.ravel(), rows.T.ravel(), fades.ravel()


def _bridged(
    times: NDArray[Any], rows: NDArray[Any], bridge: NDArray[Any]
) -> tuple[NDArray[Any], NDArray[Any]]:
    """The nodes, changed so that a bridge with these parts takes over in the Final's last sound."""
    end = times[Node.RELEASE]
    has_coda = times[Node.CODA] < end
    start = np.where(has_coda, times[Node.CODA], times[Node.FINAL])
    handover = start + np.rint((end - start) * BRIDGED_FROM[has_coda.astype(np.intp)])
    fade = np.minimum(_FADE, (end - start) // 5)
    # The tail has been running since this node.
    since, row = (np.where(has_coda, a[Node.CODA], a[Node.ENTER_TAIL]) for a in (times, rows))
    leave = np.maximum(handover - fade, since)
    enter = np.maximum(handover + fade, leave)

    def between(
        first: NDArray[Any], last: NDArray[Any], begin: NDArray[Any], at: NDArray[Any]
    ) -> Any:
        return np.rint(first + (last - first) * (at - begin) / np.maximum(end - begin, 1))

    rows[Node.LEAVE_TAIL] = between(row, rows[Node.RELEASE], since, leave)
    rows[Node.RELEASE] = bridge[RELEASE] - 1
    rows[Node.ENTER_BRIDGE] = between(bridge[NUCLEUS], rows[Node.RELEASE], handover, enter)
    times[Node.LEAVE_TAIL], times[Node.ENTER_BRIDGE] = leave, enter
    for column in (times, rows):
        column[Node.CODA] = np.minimum(column[Node.CODA], column[Node.LEAVE_TAIL])
    return times, rows


def _pitch_marks(
    context: Context, timing: Timing, f0_hz: NDArray[np.float64]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The sample of every glottal pulse, and F0 there. Each stretch of voice starts with one."""
    times, cycles = np.zeros((2, len(f0_hz), _STEPS + 1 + len(_GLIDE)))
    length = (timing.voice_end - timing.voice)[:, None]
    times[:, : _STEPS + 1] = timing.voice[:, None] + np.rint(length * _GRID)
    dying = (timing.voice_end + timing.murmur) // 2, timing.murmur, timing.silence
    times[:, _STEPS + 1 :] = np.where(timing.flows, timing.voice_end, dying).T
    pitch = np.log(f0_hz)
    onward = (np.roll(pitch[:, 0], -1) - pitch[:, -1]) * (context.right_tone > 0)
    curve = pitch @ _CURVE + pitch @ _SLOPE * (_RINGING / np.maximum(length, 8 * _RINGING))
    hz = np.exp(np.hstack([curve, pitch[:, -1:] + onward[:, None] * _GLIDE]))
    # Whole numbers of ticks add up exactly, wherever the phrase starts.
    cycles[:, 1:] = np.rint(hz * np.diff(times) * (_TICKS / SAMPLE_RATE)).cumsum(axis=1) / _TICKS
    starts, count = [], 0.0
    for turns, flows in zip(cycles[:, -1].tolist(), timing.flows.tolist(), strict=True):
        starts.append(count)
        count = count + turns if flows else math.ceil(count + turns)
    cycles, times = (cycles + np.array(starts)[:, None]).ravel(), times.ravel()
    pulses = np.arange(count)
    step = cycles[:-1].searchsorted(pulses, "right") - 1
    period = np.maximum(np.diff(times), 1)[step] / np.maximum(np.diff(cycles), 1 / _TICKS)[step]
    return times[step] + np.rint((pulses - cycles[step]) * period), SAMPLE_RATE / period
