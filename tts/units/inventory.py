"""Tokens as they are made, and their assembly into a voice file."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tts.dsp import lpc
from tts.units import voice
from tts.units.sounds import IS_VOICELESS, SILENCE
from tts.units.voice import CODA, FULL_SCALE, NOISE_HOP, NUCLEUS, SAMPLE_RATE

#: The power of a nucleus, which puts whole sentences near -20 dBFS.
NUCLEUS_POWER = 10 ** (-17.5 / 10)

_DESCRIBED_AT_ONCE = 500


class Speaker(NamedTuple):
    f0_hz: float  # of tone 3
    range_st: float  # tone 1 over tone 4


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
    path: Path, tokens: Sequence[Token], speaker: Speaker, *, name: str, credit: str, licence: str
) -> None:
    numbers = {id(token): number for number, token in enumerate(tokens)}
    sizes = np.array([len(token.grains) for token in tokens])
    parts = np.array([token.parts for token in tokens]) + (np.cumsum(sizes) - sizes)[:, None]
    grains = np.concatenate([token.grains for token in tokens])
    blocks = np.array_split(grains, len(grains) // _DESCRIBED_AT_ONCE + 1)
    described = np.concatenate([lpc.describe(block, SAMPLE_RATE) for block in blocks])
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
            "pitch_st": np.array([token.pitch_st for token in tokens], np.float32),
            "length_s": np.array([token.length_s for token in tokens], np.float32),
            "flaw": np.array([token.flaw for token in tokens], np.float32),
            "rendered": np.array([token.tone == 0 for token in tokens]),
            "centres": described[(parts[:, NUCLEUS] + parts[:, CODA]) // 2],
            "sources": np.frombuffer(sources, np.uint8),
            "lpc": described,
            "grains": grains,
        },
    )
