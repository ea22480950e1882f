"""Rendering whole syllables, and the bridges from each Final to whatever may follow it."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tts.dsp.filters import resample_rows
from tts.phonology import FINALS, INITIALS, PARTS
from tts.units import inventory, timing
from tts.units.inventory import Bridges, Token
from tts.units.rendering.likeness import Likeness
from tts.units.rendering.network import ANY, BANDS_HZ, EDGES, HAS_CODA, PART, Sounds
from tts.units.rendering.source import Source
from tts.units.sounds import (
    IS_CHECKED,
    IS_FRICATIVE,
    IS_SONORANT,
    IS_VOICELESS,
    NEIGHBOURS,
    NULL,
    SILENCE,
    VOWEL_OF,
)

_AT_ONCE = 128
_LENGTH_S = 0.2
# A part has a grain for each period of this long, so that no puff of breath is heard twice.
_ONSET_S, _FINAL_S, _CHECKED_S, _RELEASE_S = 0.07, 0.17, 0.11, 0.035
_ATTACK_DB = np.array([[-14.0], [-6.0]])
# As the mouth closes, the upper formants die first, and a muffled murmur is left.
_CLOSING_DB = -10 * np.interp(BANDS_HZ, [500, 3000], [0, 1])
_MURMUR_DB = -16.5 - 20 * np.log10(1 + (BANDS_HZ / 900) ** 2)
# Before a pause the glottis opens, and breath sounds on through the same formants.
_BREATH_DB = np.linspace(-21, -45, 20)[:, None] + np.interp(BANDS_HZ, [0, 1500], [-12, 0])
#: A Final ends alike before these two stops, which differ only after their closure.
_SAME_CLOSURE = {"p": "b", "t": "d", "k": "g", "kw": "gw", "c": "z"}
#: The first half of an Initial is averaged over these Finals.
_UNMARKED = [FINALS.index(final) for final in ("an", "ing", "ong")]


def bridge_parts(
    final: int, following: int, last: NDArray[Any], release: NDArray[Any]
) -> list[NDArray[Any]]:
    """The five parts of a bridge, from the rows of a Final's last sound and of its release.

    Its nucleus is the end of that sound, from `timing.BRIDGED_FROM` on.
    """
    late = last[int(len(last) * timing.BRIDGED_FROM[int(HAS_CODA[final])]) :]
    runs_on = timing.FLOWS_INTO[following] and not IS_CHECKED[final]
    return [late[:0], late[:0], late, late[:0], release[-1:] if runs_on else release]


class Renderer:
    def __init__(self, likeness: Likeness, source: Source) -> None:
        self.likeness, self.source = likeness, source

    def syllables(self, bases: Iterable[tuple[int, int]]) -> list[Token]:
        """A token for each pair of Initial and Final."""
        pairs = np.array([*bases], np.intp).reshape(-1, 2)
        frames = self._typical(self.likeness.sounds(*pairs.T))
        return list(map(self._syllable, pairs[:, 0].tolist(), pairs[:, 1].tolist(), frames))

    def bridges(self, junctures: Iterable[tuple[int, int]] | None = None) -> Bridges:
        """The bridge for each pair of Final and next Initial, or for all."""
        wanted = junctures or [(f, n) for f in range(len(FINALS)) for n in range(len(NEIGHBOURS))]
        shared = [NEIGHBOURS.index(_SAME_CLOSURE.get(name, name)) for name in NEIGHBOURS]
        pairs = sorted({(final, shared[following]) for final, following in wanted})
        finals, neighbours = np.array(pairs).T
        sounds = self.likeness.sounds(ANY, finals)._replace(next_initial=neighbours)
        openings = self._openings(pairs)
        made = {}
        for pair, frames in zip(pairs, self._typical(sounds), strict=True):
            made[pair] = self._bridge(*pair, frames)
            made[pair].follower = openings.get(pair)
        return {(final, following): made[final, shared[following]] for final, following in wanted}

    def _typical(self, sounds: Sounds) -> Iterator[NDArray[np.float32]]:
        for low in range(0, len(sounds.final), _AT_ONCE):
            yield from self.likeness.typical(sounds.some(slice(low, low + _AT_ONCE)))

    def _syllable(self, initial: int, final: int, frames: NDArray[Any]) -> Token:
        pieces = [
            *self._initial(initial, final, frames),
            *self._final(final, frames),
            self._release(final, frames),
        ]
        return self._token(initial, final, pieces, [initial, final])

    def _bridge(self, final: int, following: int, frames: NDArray[Any]) -> Token:
        last = self._final(final, frames)[int(HAS_CODA[final])]
        pieces = bridge_parts(final, following, last, self._release(final, frames))
        token = self._token(NULL, final, pieces, [following, final, 1])
        token.next_initial = following
        if following == SILENCE and not IS_CHECKED[final]:
            breath = self.source.noise(last[-3] + _BREATH_DB, np.random.default_rng(final))
            token.decay = inventory.to_integers(breath)
        return token

    def _openings(self, pairs: list[tuple[int, int]]) -> dict[tuple[int, int], Token]:
        """An Initial as it begins after a Final. Finals with one ending share it."""
        first_with: dict[str, int] = {}
        like = [first_with.setdefault(PARTS[f][1] or f, i) for i, f in enumerate(FINALS)]
        open_to = {
            (final, following): (like[final], following)
            for final, following in pairs
            if IS_FRICATIVE[following] or (IS_SONORANT[following] and not IS_CHECKED[final])
        }
        distinct = sorted(set(open_to.values()))
        before, initials = np.array(distinct, np.intp).reshape(-1, 2).T
        in_each = [
            self._typical(self.likeness.sounds(initials, final)._replace(before=before))
            for final in _UNMARKED
        ]
        made = {}
        for (final, initial), *frames in zip(distinct, *in_each, strict=True):
            attack, onset = self._initial(initial, _UNMARKED[0], np.mean(frames, axis=0))
            pieces = [attack, onset, *[onset[:0]] * 3]
            made[final, initial] = self._token(initial, final, pieces, [initial, final, 2])
        return {pair: made[key] for pair, key in open_to.items()}

    def _initial(self, initial: int, final: int, frames: NDArray[Any]) -> list[NDArray[Any]]:
        """The frames of the attack and of the Initial."""
        onset = frames[PART["onset"]].copy()
        if IS_VOICELESS[initial]:
            # The last frame was measured over the start of the voice.
            onset[-1] = np.minimum(onset[-1], onset[-2] - 1)
            count = self.likeness.network.noise_grains[initial, VOWEL_OF[final]]
            return [onset[:0], resample_rows(onset, int(count), EDGES["onset"])]
        if not INITIALS[initial]:
            return [onset[:0], onset[:0]]
        return [onset[0] + _ATTACK_DB, resample_rows(onset, self._count(_ONSET_S), EDGES["onset"])]

    def _final(self, final: int, frames: NDArray[Any]) -> list[NDArray[Any]]:
        """The frames of the nucleus and of the coda."""
        length_s = _CHECKED_S if IS_CHECKED[final] else _FINAL_S
        share = timing.NUCLEUS_SHARE[final]
        return [
            resample_rows(frames[PART["nucleus"]], self._count(share * length_s)),
            resample_rows(frames[PART["coda"]], self._count((1 - share) * length_s)),
        ]

    def _release(self, final: int, frames: NDArray[Any]) -> NDArray[Any]:
        """The voice dying away, and the murmur. No band may rise: that is the next sound's."""
        last = frames[PART["coda" if HAS_CODA[final] else "nucleus"]][-1]
        fall = resample_rows(frames[PART["release"]], self._count(_RELEASE_S))
        fall = np.minimum(np.minimum.accumulate(fall), last)
        fall += np.linspace(0.2, 1, len(fall))[:, None] * _CLOSING_DB
        return np.vstack([fall, last + _MURMUR_DB])

    def _count(self, seconds: float) -> int:
        return round(seconds * max(self.likeness.speaker.f0_hz, 140))

    def _token(self, initial: int, final: int, parts: list[NDArray[Any]], seed: list[int]) -> Token:
        frames, random = np.concatenate(parts), np.random.default_rng(seed)
        n_noise = len(parts[1]) * IS_VOICELESS[initial]
        noise, voiced = frames[:n_noise], frames[n_noise:]
        grains = np.concatenate(
            [self.source.noise(noise, random), self.source.voiced(voiced, random)]
        )
        starts = tuple(np.cumsum([0, *map(len, parts)]).tolist())
        token = inventory.new_token(initial, final, 0, grains, starts)
        token.length_s = _LENGTH_S
        return token
