"""What synthesis returns: sound, and what was said when."""

from dataclasses import dataclass, field
from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

from tts.utterance import Skipped


class Unit(TypedDict):
    kind: str  # sil-I, I-F, F-I, F-F, F-sil or syllable
    name: str
    origin: str  # recorded, bridged or rendered


#: One spoken syllable, exactly as `--show json` prints it. Times are in seconds.
Syllable = TypedDict(
    "Syllable",
    {
        "text": str,
        "span": list[int],
        "jyutping": str,
        "start": float,
        "end": float,
        "voiced": list[float],  # start and end of the part that `f0` spans
        "f0": list[float],  # five evenly spaced targets in Hz, first and last at the ends
        "curve": float,  # the phrase curve in Hz
        "break": str,
        "units": list[Unit],
    },
)


class TimedMark(TypedDict):
    name: str
    time: float


@dataclass(eq=False)
class Speech:
    """Mono float32 samples, and what they say.

    The times of a chunk from `Synthesizer.stream` count from the start of the whole stream;
    `start` is where the chunk itself begins.
    """

    samples: NDArray[np.float32]
    sample_rate: int
    syllables: list[Syllable] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    marks: list[TimedMark] = field(default_factory=list)
    start: float = 0.0
