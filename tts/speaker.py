"""The way of a document: to phrases, to prosody, to sound."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from tts.documents.document import Document
from tts.documents.formats import SUBTITLES
from tts.documents.watch import Watch
from tts.engine import Engine, Said, batches
from tts.prosody.planner import Planner
from tts.reader import Reader
from tts.speech import Speech
from tts.utterance import Phrase

#: Until there has been this much text, other processes would cost more than they save.
_PHRASES_BEFORE_WORKERS = 30


@dataclass(frozen=True)
class Speaker:
    """The stages behind a `Synthesizer`, with the settings that lie between them."""

    reader: Reader
    planner: Planner
    engine: Engine
    rate: float
    pauses: float
    lead_in_s: float
    jobs: int  # processes, this one included

    def phrases(self, document: Document, *, split: str | None = None) -> Iterator[Phrase | None]:
        """With `split`, each chapter or line starts as the whole text does."""
        watch, is_silent = Watch(document), True
        for phrase in self.reader.read(watch.document):
            if phrase:
                phrase.lead_s *= self.pauses / self.rate
                if phrase.pause_s and not phrase.words:
                    phrase.pause_s *= self.pauses
                if (is_silent and (phrase.words or phrase.pause_s)) or (split and phrase.part):
                    phrase.lead_s, is_silent = self.lead_in_s, False
            yield phrase
        if is_silent:
            watch.warn()

    def plan(self, phrases: list[Phrase]) -> list[Phrase]:
        spoken = [phrase for phrase in phrases if phrase.words]
        for phrase, prosody in zip(spoken, self.planner.plan_together(spoken), strict=True):
            phrase.prosody = prosody
            if self.pauses != 1:
                prosody.pause_s *= self.pauses
        return phrases

    def speak(
        self, document: Document, *, split: str | None = None
    ) -> Iterator[tuple[Phrase, Speech]]:
        """Each phrase with its sound. Subtitles keep their times, unless split into lines."""
        phrases = self.phrases(document, split=split)
        if split != "lines" and document.format in SUBTITLES:
            from tts.dubbing import Dubber

            dubber = Dubber(self._say, self.engine.sample_rate)
            return self.engine.chunks(dubber.timed(filter(None, phrases)))
        return self.engine.chunks(self._in_turn(phrases))

    def without_timings(self) -> "Speaker":
        """A faster one, whose chunks have the same sound but no syllables."""
        return replace(self, engine=replace(self.engine, describes=False))

    def _in_turn(self, phrases: Iterable[Phrase | None]) -> Iterator[tuple[Phrase, Said | None]]:
        n_phrases, remaining = 0, batches(phrases)
        for batch, _ in remaining:
            yield from zip(batch, self._say(batch), strict=True)
            n_phrases += len(batch)
            if self.jobs > 1 and n_phrases >= _PHRASES_BEFORE_WORKERS:
                from tts.workers import shared_out

                for later, sounds in shared_out(self._say_at_once, remaining, self.jobs):
                    yield from ((phrase, sounds.pop(0)) for phrase in later)  # freed as they go

    def _say(self, phrases: list[Phrase]) -> Iterator[Said | None]:
        return self.engine.say(self.plan(phrases))

    def _say_at_once(self, phrases: list[Phrase]) -> list[Said | None]:
        sounds = list(self._say(phrases))
        self.engine.voice.rest()
        return sounds
