"""The synthesiser as programs see it: its settings, and the ways to give it text."""

import copy
import io
import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from numbers import Real
from pathlib import Path
from typing import Any

from tts.documents import formats
from tts.documents.document import Document, from_file, from_path, from_text
from tts.engine import Engine
from tts.errors import OptionError
from tts.prosody.planner import Planner
from tts.reader import Reader, checked, pieces_of
from tts.speaker import Speaker
from tts.speech import Speech
from tts.units import loading
from tts.units import voice as voices
from tts.utterance import Utterance

_Path = str | os.PathLike[str]
_Lexicon = _Path | Mapping[str, str]
_Opener = Callable[[], AbstractContextManager[Document]]
#: Text, whole or in pieces; a file, as a `pathlib.Path`; or a file's bytes, with their format.
Input = str | Iterable[str] | os.PathLike[str] | bytes | Document

#: The least and the greatest value of each number that can be set.
RANGES = {
    "rate": (0.25, 4),
    "pitch": (-12, 12),
    "volume": (0, 2),
    "sample_rate": (8000, 96000),
    "pauses": (0, 10),
    "lead_in": (0, 10),
    "jobs": (1, 64),
}
UNITS = ("sub-syllable", "syllable")
_CHOICES = {"units": UNITS, "punctuation": ("none", "some", "most", "all")}


class Synthesizer:
    """Speaks Cantonese text. Threads can share one, and it can be sent to other processes.

    Args:
        voice: A voice's name or file. The default is `jyutnet` if installed, or else `builtin`.
        rate: Speed, from 0.25 to 4.
        pitch: Semitones up or down, from -12 to 12.
        volume: From 0 to 2.
        sample_rate: In Hz, from 8,000 to 96,000.
        lexicon: The user's own readings: a file, a mapping from word to Jyutping, or several.
        prosody: `baseline`, `word`, `full`, `plm`, or a model's file.
        units: `sub-syllable`, or `syllable` for whole syllables.
        encoding: Of lexicons and text files, where it cannot be told from their bytes.
        punctuation: Which signs and emoji are named: `none`, `some`, `most` or `all`.
        pauses: Multiplies every pause, from 0 to 10.
        lead_in: Seconds of silence before the first word, from 0 to 10.
        jobs: How many processes may work on a long text. The sound is the same for any number.

    Raises:
        SayYueError: A setting is wrong, or a file that it names cannot be used.
    """

    def __init__(
        self,
        voice: _Path | None = None,
        *,
        rate: float = 1.0,
        pitch: float = 0.0,
        volume: float = 1.0,
        sample_rate: int = voices.SAMPLE_RATE,
        lexicon: _Lexicon | Sequence[_Lexicon] | None = None,
        prosody: _Path = "full",
        units: str = "sub-syllable",
        encoding: str | None = None,
        punctuation: str = "none",
        pauses: float = 1.0,
        lead_in: float = 0.0,
        jobs: int = 1,
    ) -> None:
        self._settings: dict[str, Any] = {}
        self._set(
            voice=voice,
            rate=rate,
            pitch=pitch,
            volume=volume,
            sample_rate=sample_rate,
            lexicon=lexicon,
            prosody=prosody,
            units=units,
            encoding=encoding,
            punctuation=punctuation,
            pauses=pauses,
            lead_in=lead_in,
            jobs=jobs,
        )

    def _set(self, **changes: Any) -> None:
        """Take new settings, and load again only what they touch."""
        now = self._settings = self._settings | {k: _checked(k, v) for k, v in changes.items()}
        voice = loading.load(now["voice"]) if "voice" in changes else self._engine.voice
        self._engine: Engine = Engine(
            voice, now["pitch"], now["volume"], now["sample_rate"], now["units"]
        )
        if changes.keys() & {"voice", "prosody", "rate"}:
            self._planner = Planner(now["prosody"], rate=now["rate"], range_st=voice.range_st)
        if changes.keys() & {"lexicon", "encoding"}:
            self.reader = Reader(now["lexicon"], encoding=now["encoding"])
        if self.reader.punctuation != now["punctuation"]:
            self.reader = self.reader.naming(now["punctuation"])
        between = (now[name] for name in ("rate", "pauses", "lead_in", "jobs"))
        self.speaker = Speaker(self.reader, self._planner, self._engine, *between)

    def replace(self, **settings: Any) -> "Synthesizer":
        """A copy with some settings changed. It shares what is loaded, so it costs little."""
        if unknown := settings.keys() - self._settings.keys():
            raise OptionError(f"unknown setting {min(unknown)!r}: use {', '.join(self._settings)}")
        changed = copy.copy(self)
        changed._set(**settings)
        return changed

    @property
    def voice(self) -> str:
        """The voice's name."""
        return self._engine.voice.name

    @property
    def rate(self) -> float:
        return float(self._settings["rate"])

    @property
    def pitch(self) -> float:
        return self._engine.pitch

    @property
    def volume(self) -> float:
        return self._engine.volume

    @property
    def sample_rate(self) -> int:
        return self._engine.sample_rate

    @property
    def units(self) -> str:
        return self._engine.units

    @property
    def prosody(self) -> str:
        return os.fsdecode(self._settings["prosody"])

    @property
    def punctuation(self) -> str:
        return self.reader.punctuation

    @property
    def pauses(self) -> float:
        return float(self._settings["pauses"])

    @property
    def lead_in(self) -> float:
        return float(self._settings["lead_in"])

    @property
    def jobs(self) -> int:
        return self.speaker.jobs

    def speak(
        self,
        text: Input,
        *,
        ssml: bool = False,
        play: bool = False,
        input_format: str | None = None,
    ) -> Speech:
        """The whole text as sound. With `play`, it is also played, from its first phrase on.

        `input_format` is text, markdown, html, ssml, srt, vtt, lrc, epub, docx, rtf or pdf. With
        none, the content and a file's suffix decide, and other text is read as people paste it.
        """
        chunks: Iterable[Speech] = self.stream(text, ssml=ssml, input_format=input_format)
        if play:
            from itertools import tee

            from tts.audio import playback

            chunks, played = tee(chunks)
            playback.play((chunk.samples for chunk in played), self.sample_rate)
        return Speech.join(chunks, sample_rate=self.sample_rate)

    def stream(
        self, text: Input, *, ssml: bool = False, input_format: str | None = None
    ) -> Iterator[Speech]:
        """The same sound as `speak`, a phrase at a time. The text may come in pieces."""
        return self._chunks(self._opener(text, ssml, input_format))

    def save(
        self,
        text: Input,
        path: _Path,
        *,
        format: str | None = None,
        split: str | None = None,
        input_format: str | None = None,
    ) -> list[Path]:
        """Speak a text of any length into a file, in little memory, and list what was written.

        With `split`, which is `chapters` or `lines`, `path` is a folder, and gets a file for each.
        `format` is as for `Speech.save`; `m4b` has chapter marks. What is skipped is logged.
        """
        from tts import saving
        from tts.audio import formats as audio_formats

        name = os.fsdecode(_checked("path", path))
        format = audio_formats.of_output(name, format, split)
        if isinstance(text, os.PathLike) and os.path.realpath(text) == os.path.realpath(name):
            raise OptionError(f"the sound would overwrite {name}, which is the text")
        speaker = self.speaker
        if format in audio_formats.TELEPHONY:
            speaker = self.replace(sample_rate=audio_formats.TELEPHONE_RATE).speaker
        with self._opener(text, False, input_format)() as document:
            return saving.save(speaker, document, name, format, split)

    def analyze(
        self, text: Input, *, ssml: bool = False, input_format: str | None = None
    ) -> Utterance:
        """How the text would be said, without making sound."""
        with self._opener(text, ssml, input_format)() as document:
            phrases = filter(None, self.speaker.phrases(document))
            return Utterance(self.speaker.plan([*phrases]))

    def readings(self, word: str) -> list[tuple[str, ...]]:
        """The known readings of a word or character in Jyutping, commonest first."""
        return self.reader.readings(checked(word))

    def describe(self, text: str) -> str:
        """Text that tells each Chinese character from its homophones: 香 gives 香港嘅香.

        A character with no description stands as it is. The result has inline readings if `speak`
        would need them.
        """
        from tts.text import descriptions

        return descriptions.describe(checked(text), lambda said: self.analyze(said).jyutping)

    def _opener(self, text: object, ssml: bool, input_format: str | None) -> _Opener:
        """Checks the arguments now, and touches the text only when it is called."""
        chosen, encoding = formats.chosen(input_format, ssml), self._settings["encoding"]
        if isinstance(text, Document):
            return lambda: nullcontext(text)
        if isinstance(text, os.PathLike):
            return lambda: from_path(text, chosen, encoding)
        if isinstance(text, bytes | bytearray) and input_format:
            return lambda: from_file(io.BytesIO(text), "the file", chosen, encoding)
        pieces = pieces_of(text)
        return lambda: nullcontext(from_text(pieces, chosen))

    def _chunks(self, opener: _Opener) -> Iterator[Speech]:
        with opener() as document:
            for _, chunk in self.speaker.speak(document):
                yield chunk

    def __repr__(self) -> str:
        return f"Synthesizer(voice={self.voice!r}, rate={self.rate:g}, pitch={self.pitch:g})"


def _checked(name: str, value: Any) -> Any:
    if name in RANGES:
        least, most = RANGES[name]
        said = name.replace("_", " ")
        if isinstance(value, bool) or not isinstance(value, Real) or value != value:
            raise OptionError(f"{said} must be a number from {least} to {most}, not {value!r}")
        if value < least or not value <= most:
            raise OptionError(f"{said} must be from {least} to {most}, not {value}")
        if name not in ("sample_rate", "jobs"):
            return float(value)
        if value != math.floor(value):
            raise OptionError(f"{said} must be a whole number, not {value}")
        return math.floor(value)
    if name in _CHOICES and value not in _CHOICES[name]:
        *others, last = _CHOICES[name]
        raise OptionError(f"{name} must be {', '.join(others)} or {last}, not {value!r}")
    is_file = name in ("prosody", "path") or (name == "voice" and value is not None)
    if is_file and not isinstance(value, str | os.PathLike):
        raise OptionError(f"{name} must be a name or a path, not {value!r}")
    return value
