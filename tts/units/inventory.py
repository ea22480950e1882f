"""Tokens as they are made, and their assembly into a voice file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tts.dsp import lpc, psola
from tts.dsp.filters import high_pass
from tts.phonology import FINALS
from tts.units import voice
from tts.units.sounds import IS_VOICELESS, NEIGHBOURS, SILENCE
from tts.units.voice import CODA, FULL_SCALE, NOISE_HOP, NUCLEUS, SAMPLE_RATE

#: The power of a nucleus, which puts whole sentences near -20 dBFS.
NUCLEUS_POWER = 10 ** (-17.5 / 10)

_GRAINS_AT_ONCE = 500
_FLOOR = 0.63  # of the pitch of tone 3: a little under the end of tone 4


class Speaker(NamedTuple):
    f0_hz: float  # of tone 3
    range_st: float  # tone 1 over tone 4


class Shares(NamedTuple):
    """How a syllable of running speech divided its time. All are 0 for any other token."""

    noise: float = 0.0  # the share of a voiceless Initial that is not closure
    # The shares of the Final that are over when these begin:
    coda: float = 0.0
    release: float = 0.0
    decay: float = 0.0


@dataclass(slots=True)
class Token:
    initial: int
    final: int
    tone: int  # 0 for a rendered token, which serves every tone
    grains: NDArray[np.int16]
    parts: tuple[int, ...]  # the first grain of each part, and the end: see `voice.ATTACK`
    pitch_st: tuple[float, float] = (0.0, 0.0)  # of the head and the tail
    length_s: float = 0.0  # of the Final as it was said
    flaw: tuple[float, float] = (0.0, 0.0)  # added to the target costs of the head and the tail
    left_tone: int = 0
    right_tone: int = 0
    next_initial: int = SILENCE
    follower: "Token | None" = None
    source: str = ""
    #: The pitch of each grain as it was said, or 0. A voice file does not keep it.
    f0_hz: NDArray[np.float64] | None = None
    jitter: NDArray[np.int8] | None = None  # of each grain: see `Voice.jitter`
    shares: Shares = field(default_factory=Shares)
    #: Voiceless grains from before and after `grains`: see `voice.LEAD`.
    lead: NDArray[np.int16] | None = None
    decay: NDArray[np.int16] | None = None

    @property
    def isolated(self) -> bool:
        return not (self.left_tone or self.right_tone)


#: For a Final and the Initial or pause after it: a token that ends the Final. Its follower, if it
#: has one, opens the Initial. The two are an F-I unit, for where none was recorded.
Bridges = Mapping[tuple[int, int], Token]


def to_integers(grains: NDArray[np.floating]) -> NDArray[np.int16]:
    return np.asarray(np.clip(np.rint(grains * FULL_SCALE), -32767, 32767), np.int16)


def new_token(
    initial: int, final: int, tone: int, grains: NDArray[np.floating], parts: tuple[int, ...]
) -> Token:
    """`grains` are changed where a burst or friction would be louder than a vowel."""
    noise = grains[: parts[NUCLEUS] * IS_VOICELESS[initial]]
    power = np.sum(noise**2, axis=1, keepdims=True) / (0.75 * NOISE_HOP)  # under a Hann window
    noise /= np.sqrt(np.maximum(1, power / NUCLEUS_POWER))
    return Token(initial, final, tone, to_integers(grains), parts)


def write(
    path: Path,
    tokens: Sequence[Token],
    speaker: Speaker,
    *,
    name: str,
    credit: str,
    licence: str,
    bridges: Bridges | None = None,
) -> None:
    n_syllables, bridges = len(tokens), bridges or {}
    followers = (bridge.follower for bridge in bridges.values() if bridge.follower)
    tokens = [*{id(token): token for token in (*tokens, *bridges.values(), *followers)}.values()]
    numbers = {id(token): number for number, token in enumerate(tokens)}
    table = np.full((len(FINALS), len(NEIGHBOURS)), -1, np.int32)
    for juncture, bridge in bridges.items():
        table[juncture] = numbers[id(bridge)]
    pieces = [
        token.grains[:0] if piece is None else piece
        for token in tokens
        for piece in (token.lead, token.grains, token.decay)
    ]
    sizes = np.array([len(piece) for piece in pieces])
    first_rows = (np.cumsum(sizes) - sizes)[1::3]
    parts = np.array([token.parts for token in tokens]) + first_rows[:, None]
    grains = np.concatenate(pieces)
    _remove_rumble(grains, _FLOOR * speaker.f0_hz)
    # Join points are sought only among recorded syllables and those that fill their gaps.
    joined = any(token.tone for token in tokens)
    described = _described(grains, int(sizes[: 3 * n_syllables].sum()) * joined)
    jitter = np.zeros(len(grains), np.int8)
    for token, first in zip(tokens, first_rows, strict=True):
        if token.jitter is not None:
            jitter[first : first + len(token.jitter)] = token.jitter
    context = [
        (t.initial, t.final, t.tone, t.left_tone, t.right_tone, t.next_initial) for t in tokens
    ]
    sources = "\0".join(token.source for token in tokens).encode(errors="replace")
    voice.write(
        path,
        {
            "name": name,
            "credit": credit,
            "licence": licence,
            "f0_hz": speaker.f0_hz,
            "range_st": speaker.range_st,
        },
        {
            "context": np.array(context, np.int8).T,
            "follower": np.array([numbers.get(id(t.follower), -1) for t in tokens], np.int32),
            "parts": parts.astype(np.int32),
            "bridges": table,
            "jitter": jitter if jitter.any() else jitter[:0],
            "margins": sizes.reshape(-1, 3)[:, ::2].astype(np.int16),
            "shares": np.array([token.shares for token in tokens], np.float32),
            "pitch_st": np.array([token.pitch_st for token in tokens], np.float32),
            "length_s": np.array([token.length_s for token in tokens], np.float32),
            "flaw": np.array([token.flaw for token in tokens], np.float32),
            "rendered": np.array([token.tone == 0 for token in tokens]),
            "centres": described[
                np.minimum((parts[:, NUCLEUS] + parts[:, CODA]) // 2, len(grains) - 1)
            ],
            "sources": np.frombuffer(sources, np.uint8),
            "lpc": described,
            "grains": grains,
        },
    )


def _remove_rumble(grains: NDArray[np.int16], floor_hz: float) -> None:
    """Filter out what lies under the speaker's lowest pitch.

    A grain has much sound there, which its neighbours cancel only while they are evenly spaced
    and alike. Wherever the voice starts, stops or changes token, it would be left as a thump.
    """
    hz = np.fft.rfftfreq(grains.shape[1], 1 / SAMPLE_RATE)
    gain = (high_pass(hz, floor_hz, 4) / FULL_SCALE).astype(np.float32)
    for low in range(0, len(grains), _GRAINS_AT_ONCE):
        block = grains[low : low + _GRAINS_AT_ONCE]
        spectra = np.fft.rfft(block.astype(np.float32)) * gain
        block[:] = to_integers(psola.tapered(np.fft.irfft(spectra, grains.shape[1])))


def _described(grains: NDArray[np.int16], count: int) -> NDArray[np.float32]:
    """`lpc.describe` of the first `count` grains, and zeros for the rest."""
    described = np.zeros((len(grains), 2, lpc.ORDER + 1), np.float32)
    for low in range(0, count, _GRAINS_AT_ONCE):
        block = slice(low, min(low + _GRAINS_AT_ONCE, count))
        described[block] = lpc.describe(grains[block], SAMPLE_RATE)
    return described
