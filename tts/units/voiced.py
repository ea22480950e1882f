"""The voiced grains of a phrase: where each period falls, and what it is made of."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from tts.dsp.psola import Grains
from tts.units import joins
from tts.units.selection import Choice
from tts.units.sounds import IS_SONORANT, IS_STOP, IS_VOICELESS, SILENCE, Context
from tts.units.timing import Timing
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

ATTACK_S = 0.02
FADE_S = 0.012  # on each side of a join
BRIDGE_S = 0.012
RELEASE_S = 0.024
LAST_RELEASE_S = 0.06
CHECK_OVER_S = 0.024
LAST_OVER_S = 0.012
STOP_OVER_S = 0.024
FRIC_OVER_S = 0.024
EARLY_S = 0.004
END_GAIN = 0.5
JITTER = 0.0
PERTURB = 0.0

_STEPS = 16  # of pitch in a syllable


def _curve_through_five_points() -> NDArray[np.float64]:
    """(5, `_STEPS` + 1) weights: a Catmull-Rom spline at the middle of each step, then the end."""
    at = np.append((np.arange(_STEPS) + 0.5) / _STEPS * 4, 4.0)
    d = np.abs(at - np.arange(-1, 6)[:, None])
    weights = np.where(d < 1, 1.5 * d**3 - 2.5 * d**2 + 1, -0.5 * (d - 1) * (d - 2) ** 2 * (d < 2))
    beyond = np.vstack([[2, -1, 0, 0, 0], np.eye(5), [0, 0, 0, -1, 2]])
    return np.asarray(beyond.T @ weights)


_CURVE = _curve_through_five_points()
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
    times, rows, gains, fades = _nodes(voice, context, choice, timing, fixed_joins)
    at_s, period_hz = _pitch_marks(timing, f0_hz, times[:, -1])
    times, rows, gains = times.ravel(), rows.ravel(), (gains * gain[:, None]).ravel()
    gains[-1 + 10 * (1 + np.flatnonzero(timing.flows))] = gain[1:][timing.flows[:-1]]

    node = np.minimum(times.searchsorted(at_s, "right") - 1, len(times) - 2)
    through = np.minimum((at_s - times[node]) / np.maximum(times[node + 1] - times[node], 1e-9), 1)
    here, there = rows[node], rows[node + 1]
    position = here + (there - here) * through
    fading = fades.ravel()[node]
    pairs, weights = np.empty((len(at_s), 2), np.intp), np.empty((len(at_s), 2), np.float32)
    pairs[:, 0] = np.where(fading, here, position)
    pairs[:, 1] = np.where(fading, there, np.ceil(position))
    mix = np.where(fading, through, position - pairs[:, 0])
    # Power is a grain's energy times the grains in a second.
    level = np.interp(at_s, times, gains) * np.sqrt(REFERENCE_HZ / period_hz) / FULL_SCALE
    weights[:, 1] = level * mix
    weights[:, 0] = level - weights[:, 1]
    return Grains(np.rint(at_s * SAMPLE_RATE).astype(np.intp), pairs, weights)


def _nodes(
    voice: Voice, context: Context, choice: Choice, timing: Timing, fixed_joins: bool
) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any], NDArray[np.bool_]]:
    """Ten points in each syllable's voiced part: their times, stored grains and gains.

    From one to the next the sound runs through a token's grains, or, where the last array says
    so, fades from one token's grain to another's.

        0 attack  1 Initial  2 fade  3 Initial  4 nucleus  5 fade  6 nucleus  7 coda  8 release  9

    Where the voice flows on, the release is a fade into the next syllable's Initial.
    """
    n, flows = len(choice.head), timing.flows
    sonorant = IS_SONORANT[context.initial]
    flowed = np.concatenate([[False], flows[:-1]])
    opener = np.where(sonorant, choice.opening, choice.head)
    opening, head, tail = (
        voice.parts[opener].T,
        voice.parts[choice.head].T,
        voice.parts[choice.tail].T,
    )
    in_initial = joins.find(voice, opener, choice.head, INITIAL, fixed=fixed_joins)
    in_nucleus = joins.find(voice, choice.head, choice.tail, NUCLEUS, fixed=fixed_joins)

    rows = np.empty((10, n))
    rows[0] = np.where(flowed, opening[INITIAL], opening[ATTACK])
    rows[1], rows[2], rows[3] = opening[INITIAL], in_initial.leave, in_initial.enter
    rows[:5] = np.where(sonorant, rows[:5], head[NUCLEUS])
    rows[4], rows[5], rows[6] = head[NUCLEUS], in_nucleus.leave, in_nucleus.enter
    rows[8], rows[9] = tail[RELEASE] - 1, tail[END] - 1
    rows[7] = np.minimum(tail[CODA], rows[8])
    rows[9, :-1][flows[:-1]] = rows[0, flowed]

    initial_s, final_s = timing.final - timing.voice, timing.voice_end - timing.final
    edge_s = np.minimum(np.where(flowed, BRIDGE_S, ATTACK_S), 0.3 * initial_s)
    last = context.next_initial == SILENCE
    closed = timing.voice_end < timing.end
    release_s = np.minimum(np.where(last & ~closed, LAST_RELEASE_S, RELEASE_S), 0.25 * final_s)
    # The voice dies away into a closure or friction, but must end before any other sound.
    overhang_s = np.where(
        closed,
        CHECK_OVER_S,
        np.where(
            last,
            LAST_OVER_S,
            np.where(
                IS_STOP[context.next_initial],
                STOP_OVER_S,
                FRIC_OVER_S * IS_VOICELESS[context.next_initial],
            ),
        ),
    )
    times = np.empty((10, n))
    times[0] = timing.voice + edge_s * flowed
    times[1] = timing.voice + edge_s
    times[4] = timing.final
    times[9] = timing.voice_end + overhang_s
    times[9, :-1] = np.where(flows[:-1], times[0, 1:], np.minimum(times[9, :-1], times[0, 1:]))
    times[8] = np.where(
        flows,
        timing.voice_end - np.minimum(BRIDGE_S, release_s),
        timing.voice_end
        - np.where(last & ~closed, release_s, EARLY_S * (1 + 3 * (overhang_s == 0))),
    )
    times[7] = times[4] + (times[8] - times[4]) * timing.nucleus_share
    for first, join in ((1, in_initial), (4, in_nucleus)):
        length_s = times[first + 3] - times[first]
        fade_s = np.minimum(FADE_S, 0.2 * length_s) * (join.leave != join.enter)
        middle = times[first] + length_s * join.share
        times[first + 1], times[first + 2] = middle - fade_s, middle + fade_s

    # A token cut from running speech may have no attack or release of its own.
    gains = np.ones((n, 10))
    gains[sonorant & ~flowed & (rows[0] == rows[1]), 0] = 0.2
    gains[:, 9] = np.where(rows[9] - rows[8] < 2, 0.1, END_GAIN)
    fades = np.zeros((n, 10), bool)
    fades[:, 2] = fades[:, 5] = fades[:, 9] = True
    fades[:, 8] = flows
    return times.T, rows.T, gains, fades


def _pitch_marks(
    timing: Timing, f0_hz: NDArray[np.float64], release_end: NDArray[np.float64]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The time of every glottal pulse, and F0 there. Each stretch of voice starts with a pulse."""
    n, flows = len(f0_hz), timing.flows
    times = np.empty((n, _STEPS + 2))
    times[:, :-1] = timing.voice[:, None] + (timing.voice_end - timing.voice)[:, None] * _GRID
    times[:, -1] = np.where(flows, timing.voice_end, release_end)
    hz = np.exp(np.log(f0_hz) @ _CURVE)
    cycles = np.zeros((n, _STEPS + 2))
    np.cumsum(hz * (times[:, 1:] - times[:, :-1]), axis=1, out=cycles[:, 1:])
    starts, count = [], 0.0
    for length, flowing in zip(cycles[:, -1].tolist(), flows.tolist(), strict=True):
        starts.append(count)
        count = count + length if flowing else (count + length) // 1 + 1
    cycles = (cycles + np.array(starts)[:, None]).ravel()
    pulses = np.arange(count)
    at_s = np.interp(pulses, cycles, times.ravel())
    step = cycles.searchsorted(pulses, "right") - 1
    return at_s, hz[step // (_STEPS + 2), np.minimum(step % (_STEPS + 2), _STEPS)]
