"""One pass of alignment: the network of everything that a text may sound like, and its path."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tts import phonology
from tts.studio.align import sounds, variants
from tts.studio.align.features import Floats
from tts.studio.align.model import Model
from tts.studio.align.viterbi import START, Arrivals, Network

# Costs are in nats.
ANYTHING_COST = 5.0  # a frame: dearer than the right sound, and cheaper than a wrong one
_NOISE_COST = 40.0  # to begin a stretch of sound that is not in the text
_GLOTTAL_COST = 4.0
_SHORTEST_PAUSE = 4  # frames
_SHORTEST_NOISE = 5
_SHORTEST_FOREIGN = 6

_SILENCE, _CLOSURE = sounds.INDEX[sounds.SILENCE], sounds.INDEX[sounds.CLOSURE]

# A longer recording is searched a window at a time, which bounds the memory used.
_WINDOW_FRAMES = 4000
_WINDOW_SYLLABLES = 320  # more than anyone says in a window
_SETTLED = 0.75  # the share of a window that what follows can no longer change


class Slot(NamedTuple):
    """A written syllable, and the freedom that the search has with it."""

    readings: tuple[str, ...]  # the expected one first
    pause_cost: float  # of a pause before it
    exact: bool = False  # allow no merger or contraction
    foreign: bool = False  # may sound like anything


class Part(IntEnum):
    PAUSE = 0
    NOISE = 1
    CLOSURE = 2  # of a stop Initial
    INITIAL = 3
    FINAL = 4
    CODA_CLOSURE = 5


class Said(NamedTuple):
    """The frames of one syllable. Closures lie outside them."""

    jyutping: str
    start: int
    final: int
    end: int
    contracted: bool
    reading: str  # before any merger


class Path(NamedTuple):
    """The result of a search. Each array has an item for each frame."""

    syllables: list[Said]
    states: NDArray[np.int16]  # columns of the scores
    parts: NDArray[np.int8]
    fit: Floats  # the state's log likelihood less the best state's


class _Tag(NamedTuple):
    part: Part
    slot: int = -1
    initial: str = ""
    reading: str = ""
    contracted: bool = False


def search(model: Model, frames: Floats, slots: Sequence[Slot]) -> Path | None:
    """Align `frames` with `slots`. None if the recording is too short to hold them."""
    pieces: list[Path] = []
    frame = slot = 0
    while True:
        last = len(frames) - frame <= _WINDOW_FRAMES
        if last and len(slots) - slot > 2 * _WINDOW_SYLLABLES:
            return None
        window = slots[slot:] if last else slots[slot : slot + _WINDOW_SYLLABLES]
        scores = relative_scores(model, frames[frame : frame + _WINDOW_FRAMES])
        network = _TextNetwork(window)
        states = network.best_path(scores, open_end=not last)
        if states is None:
            return None
        if not last:
            states = states[: network.resting_place(states)]
        pieces.append(network.read(states, scores, frame))
        frame, slot = frame + len(states), slot + len(pieces[-1].syllables)
        if last:
            return Path(
                [said for piece in pieces for said in piece.syllables],
                np.concatenate([piece.states for piece in pieces]),
                np.concatenate([piece.parts for piece in pieces]),
                np.concatenate([piece.fit for piece in pieces]),
            )


def relative_scores(model: Model, frames: Floats) -> Floats:
    """Each state's score less the frame's best, and a last column for `sounds.ANYTHING`."""
    scores = model.scores(frames)
    scores -= scores.max(axis=1, keepdims=True)
    return np.pad(scores, ((0, 0), (0, 1)), constant_values=-ANYTHING_COST)


class _TextNetwork(Network):
    def __init__(self, slots: Sequence[Slot]) -> None:
        super().__init__()
        self.tags = [_Tag(Part.PAUSE)]
        ends, fused = START, Arrivals()
        for index, slot in enumerate(slots):
            paused = self._pause(ends, slot.pause_cost, edge=index == 0)
            here = fused + self._syllable(index, slot, ends, paused)
            fused = self._contractions(index, slots[index : index + 2], ends, paused)
            ends = here
        self.exits = ends + self._pause(ends, 0.0, edge=True)

    def _chain(self, tag: _Tag, ways: Arrivals, columns: Sequence[int], cost: float) -> Arrivals:
        self.tags += [tag] * len(columns)
        return self.add(ways, columns, cost)

    def _pause(self, ends: Arrivals, cost: float, *, edge: bool) -> Arrivals:
        """Silence, in which noises may come and go."""
        length = 1 if edge else _SHORTEST_PAUSE
        silence = self._chain(_Tag(Part.PAUSE), ends, [_SILENCE] * length, cost)
        if cost:
            return silence
        ways = silence + (ends if ends is START else [])
        noise = self._chain(
            _Tag(Part.NOISE), ways, [sounds.ANYTHING] * _SHORTEST_NOISE, _NOISE_COST
        )
        self.entries[silence[0][0] - length + 1] += noise
        return silence + noise if edge and ends is not START else silence

    def _syllable(self, index: int, slot: Slot, ends: Arrivals, paused: Arrivals) -> Arrivals:
        exits: Arrivals = []
        bases = set()
        for rank, reading in enumerate(slot.readings):
            if reading[:-1] not in bases:  # the features say nothing of tone
                bases.add(reading[:-1])
                tag = _Tag(Part.FINAL, index, reading=reading)
                cost = variants.READING_COST if rank else 0.0
                exits += self._reading(tag, ends, paused, cost, mergers=not slot.exact)
        if slot.foreign:
            reading = slot.readings[0]
            tag = _Tag(Part.FINAL, index, phonology.parse(reading).initial, reading)
            exits += self._chain(tag, ends + paused, [sounds.ANYTHING] * _SHORTEST_FOREIGN, 0.0)
        return exits

    def _reading(
        self, tag: _Tag, ends: Arrivals, paused: Arrivals, cost: float, *, mergers: bool
    ) -> Arrivals:
        expected, final, _ = phonology.parse(tag.reading)
        onsets: Arrivals = []
        others = variants.mergers(expected, final) if mergers else ()
        for initial, extra in [(expected, 0.0), *others]:
            onset = tag._replace(part=Part.INITIAL, initial=initial)
            ways = ends + paused
            if sounds.is_stop(initial):
                closure = self._chain(_Tag(Part.CLOSURE), ends, [_CLOSURE], 0.0)
                ways = closure + paused + (ends if ends is START else [])
            if initial:
                onsets += self._chain(onset, ways, sounds.initial_states(initial), extra)
            else:
                glottal = [sounds.INDEX[sounds.GLOTTAL]]
                onsets += self._chain(onset, ways, glottal, extra + _GLOTTAL_COST)
                onsets += [(state, c + extra) for state, c in ways]
        exits = self._chain(tag, onsets, sounds.final_states(final), cost)
        if phonology.PARTS[final][1] in phonology.STOP_CODAS:
            self.tags[-1] = _Tag(Part.CODA_CLOSURE)
            # A file may be trimmed at the closure, and a pause may hide it.
            exits = [*exits, (len(self.tags) - 2, _GLOTTAL_COST)]
        return exits

    def _contractions(
        self, index: int, pair: Sequence[Slot], ends: Arrivals, paused: Arrivals
    ) -> Arrivals:
        exits: Arrivals = []
        if len(pair) < 2 or not pair[1].pause_cost or any(s.exact or s.foreign for s in pair):
            return exits
        for bases in variants.CONTRACTIONS.get(tuple(slot.readings[0] for slot in pair), ()):
            first, second = (
                _Tag(Part.FINAL, index + k, "", bases[k] + pair[k].readings[0][-1], True)
                for k in (0, 1)
            )
            middle = self._reading(first, ends, paused, variants.CONTRACTION_COST, mergers=False)
            exits += self._reading(second, middle, [], 0.0, mergers=False)
        return exits

    def resting_place(self, states: NDArray[np.int_]) -> int:
        """The frame at which to end a window: late, in a pause or else between two syllables."""
        tags = [self.tags[state] for state in states[: int(_SETTLED * len(states))]]
        for frame in range(len(tags) - 1, len(tags) // 2, -1):
            if tags[frame].part == tags[frame - 1].part == Part.PAUSE:
                return frame
        for frame in range(len(tags) - 1, len(tags) // 4, -1):
            before = tags[frame - 1]
            ended = before.part == Part.FINAL and not before.contracted
            if ended and tags[frame].slot not in (before.slot, -1):
                return frame
        return len(tags)

    def read(self, states: NDArray[np.int_], scores: Floats, offset: int) -> Path:
        syllables: list[Said] = []
        starts = np.flatnonzero(np.diff(states, prepend=-1)).tolist()
        slot, start, initial = -1, 0, ""
        for first, stop in zip(starts, [*starts[1:], len(states)], strict=True):
            tag = self.tags[states[first]]
            if tag.slot > slot:
                slot, start, initial = tag.slot, offset + first, tag.initial
            if tag.part != Part.FINAL:
                continue
            if len(syllables) == slot:
                _, final, tone = phonology.parse(tag.reading)
                final_at = offset + first if initial else start
                syllables.append(
                    Said(f"{initial}{final}{tone}", start, final_at, 0, False, tag.reading)
                )
            syllables[-1] = syllables[-1]._replace(end=offset + stop, contracted=tag.contracted)
        columns = np.array(self.columns, np.int16)[states]
        parts = np.array([tag.part for tag in self.tags], np.int8)[states]
        return Path(syllables, columns, parts, scores[np.arange(len(states)), columns])
