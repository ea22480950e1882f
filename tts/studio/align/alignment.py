"""What alignment returns: which syllable was said when."""

from dataclasses import dataclass, field

from tts.studio.corpus import Recording
from tts.utterance import Phrase


@dataclass(frozen=True, slots=True)
class AlignedSyllable:
    """One written syllable in a recording.

    A stop's closure belongs to its Initial (but for one after a pause, which starts at the
    burst), and the closure of -p, -t or -k to the Final. Where no pause follows a syllable,
    its `end_s` equals the next one's `start_s`.
    """

    jyutping: str  # as said
    text: str
    start_s: float
    final_s: float  # where the Final begins: `start_s` for the null Initial
    end_s: float
    #: How well the sound fits, in nats a frame below the best-fitting sounds: 0 is perfect.
    score: float = 0.0
    expected: str = ""  # the reading of the text, where another one was said
    contracted: bool = False  # run together with a neighbour, so that its boundaries are loose
    #: Part of a foreign word: `jyutping` is only a likeness of what was said.
    foreign: bool = False


@dataclass(slots=True)
class Alignment:
    """A recording and its syllables, which are those of `phrases` in the same order."""

    recording: Recording
    phrases: list[Phrase]  # with the Jyutping as said
    syllables: list[AlignedSyllable]
    duration_s: float = 0.0  # of the whole recording
    #: For each `*` in the transcript, the index of the syllable before it.
    interruptions: tuple[int, ...] = ()
    corrected: bool = False  # read from the user's TextGrid


@dataclass(slots=True)
class AlignmentResult:
    alignments: list[Alignment] = field(default_factory=list)
    rejected: list[tuple[Recording, str]] = field(default_factory=list)  # with the reason
