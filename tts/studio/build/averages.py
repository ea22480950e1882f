"""Average spectra over many tokens, in the form of the built-in voice's table."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from tts.dsp.filters import decibels, resample_rows
from tts.phonology import FINALS, INITIALS, VOWEL
from tts.units.inventory import Token
from tts.units.rendering import TABLE_HZ, TABLE_ZERO_DB, level_db
from tts.units.voice import FULL_SCALE, SAMPLE_RATE

Key = TypeVar("Key", bound=Hashable)

#: The frames that each part of a token is drawn to, and how many at its ends stay as they are.
FRAMES = {"attack": 2, "onset": 10, "nucleus": 14, "coda": 10, "release": 5}
EDGES = dict.fromkeys(FRAMES, 1) | {"onset": 3}
FEWEST = 10  # tokens for an average

_N_FFT = 1024
_POWER = 0.15  # spectra are averaged at this power, between their logarithm (0) and themselves
_COLOURING_INITIALS = frozenset({"j", "w", "gw", "kw", "m", "n", "ng"})


@cache
def band_weights(n_fft: int) -> NDArray[np.float32]:
    """(bins, bands): each bin's share in the bands at `TABLE_HZ`."""
    bands = np.arange(len(TABLE_HZ))
    places = np.interp(fft.rfftfreq(n_fft, 1 / SAMPLE_RATE), TABLE_HZ, bands)
    return np.asarray(np.maximum(0, 1 - np.abs(places[:, None] - bands)), np.float32)


def spectra_db(grains: NDArray[np.int16]) -> NDArray[Any]:
    """(grains, bands) at `TABLE_HZ`."""
    weights = band_weights(_N_FFT)
    power = np.abs(fft.rfft(grains / np.float32(FULL_SCALE), _N_FFT)) ** 2
    return decibels(power @ weights / weights.sum(axis=0))


class Example:
    """A token's spectra, with as many frames in each part as every other's."""

    def __init__(self, token: Token) -> None:
        self.token = token
        self.initial, self.final = INITIALS[token.initial], FINALS[token.final]
        self.vowel = VOWEL[self.final]
        self.counts = dict(zip(FRAMES, np.diff(token.parts).tolist(), strict=True))
        parts = np.split(spectra_db(token.grains), token.parts[1:-1])
        self.frames = {
            name: resample_rows(part, FRAMES[name], EDGES[name])
            for name, part in zip(FRAMES, parts, strict=True)
            if len(part)
        }


class Mean(NamedTuple):
    frames: NDArray[Any]  # at the examples' mean level
    n_grains: int  # in the usual token; 0 for a part that few of them have


def grouped(examples: Iterable[Example], key: Callable[[Example], Key]) -> dict[Key, list[Example]]:
    groups = defaultdict(list)
    for example in examples:
        groups[key(example)].append(example)
    return dict(groups)


def mean(examples: Sequence[Example], part: str) -> Mean:
    having = [example for example in examples if part in example.frames]
    if len(having) < max(FEWEST / 2, len(examples) / 4):
        return Mean(np.full((FRAMES[part], len(TABLE_HZ)), TABLE_ZERO_DB), 0)
    frames = np.array([example.frames[part] for example in having])
    average = decibels(np.mean(10 ** (frames * _POWER / 10), axis=0)) / _POWER
    average += (level_db(frames).mean(axis=0) - level_db(average))[:, None]
    return Mean(average, round(float(np.median([example.counts[part] for example in having]))))


def final_means(examples: Sequence[Example]) -> dict[str, Mean]:
    """One Final's parts, from the Initials that leave its vowel alone if there are enough."""
    plain = [example for example in examples if example.initial not in _COLOURING_INITIALS]
    chosen = plain if len(plain) >= FEWEST else examples
    return {part: mean(chosen, part) for part in ("nucleus", "coda", "release")}


def transition(examples: Sequence[Example], finals: dict[str, dict[str, Mean]]) -> NDArray[Any]:
    """How the examples' Initial shifts each frame of the nucleus from their Finals' means."""
    usual = np.mean([finals[example.final]["nucleus"].frames for example in examples], axis=0)
    return np.asarray(mean(examples, "nucleus").frames - usual)
