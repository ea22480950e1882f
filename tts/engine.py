"""The back end: from phrases with prosody to sound, a phrase at a time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tts.dsp import psola
from tts.dsp.limiter import limit
from tts.speech import Speech, Syllable
from tts.units import names, voiced, voiceless
from tts.units.selection import select
from tts.units.sounds import in_context
from tts.units.timing import lay_out
from tts.units.voice import REFERENCE_HZ, SAMPLE_RATE, Voice
from tts.utterance import Phrase, Prosody

F0_RANGE_HZ = (40.0, 900.0)

_SHORTEST_PAUSE_S = 0.025  # neighbours closer than this are in each other's context
_SYLLABLES_BEFORE_A_REST = 200
_HALVES = np.array([[1, 0], [1, 0], [1, 1], [0, 1], [0, 1]]) / 3  # of the five F0 points


@dataclass(frozen=True)
class Engine:
    """`fixed_joins` and `tonal_context` are there to repeat the papers' comparisons."""

    voice: Voice
    pitch: float = 0.0
    volume: float = 1.0
    sample_rate: int = SAMPLE_RATE
    units: str = "sub-syllable"
    fixed_joins: bool = False
    tonal_context: bool = True

    def render(self, phrases: Iterable[Phrase]) -> Iterator[Speech]:
        """One chunk for each phrase, its pause included."""
        n_samples = unrested = 0
        for phrase in phrases:
            start = n_samples / self.sample_rate
            if phrase.words and phrase.prosody:
                samples, syllables = self._speak(phrase, phrase.prosody, start)
            else:
                silence = round((phrase.pause_s or 0.0) * self.sample_rate)
                samples, syllables = np.zeros(silence, np.float32), []
            n_samples += len(samples)
            speech = Speech(samples, self.sample_rate, syllables, list(phrase.skipped), start=start)
            if phrase.marks:
                times = [
                    *(s["start"] for s in syllables),
                    syllables[-1]["end"] if syllables else start,
                ]
                speech.marks = [{"name": m.name, "time": times[m.syllable]} for m in phrase.marks]
            if (unrested := unrested + len(syllables)) > _SYLLABLES_BEFORE_A_REST:
                self.voice.rest()
                unrested = 0
            yield speech

    def _speak(
        self, phrase: Phrase, prosody: Prosody, start: float
    ) -> tuple[NDArray[np.float32], list[Syllable]]:
        voice, whole = self.voice, self.units == "syllable"
        jyutping = phrase.jyutping
        context = in_context(jyutping, (prosody.pause_s >= _SHORTEST_PAUSE_S).tolist())
        timing = lay_out(context, prosody, whole_syllables=whole)
        base_hz = voice.f0_hz * 2 ** (self.pitch / 12)
        f0_hz = (base_hz * np.exp2(prosody.f0_st / 12)).clip(*F0_RANGE_HZ)
        gain = self.volume * 10 ** (prosody.gain_db / 20)

        choice = select(
            voice,
            context,
            12 * np.log2(f0_hz / REFERENCE_HZ) @ _HALVES,
            timing.voice_end - timing.final,
            whole_syllables=whole,
            tonal_context=self.tonal_context,
        )
        samples = np.zeros(round(timing.length_s * SAMPLE_RATE), np.float32)
        for grains in (
            voiced.grains(
                voice, context, choice, timing, f0_hz, gain, fixed_joins=self.fixed_joins
            ),
            voiceless.grains(voice, context, choice, timing, gain),
        ):
            psola.overlap_add(samples, voice.grains, grains)
        if self.sample_rate != SAMPLE_RATE:
            import soxr

            samples = soxr.resample(samples, SAMPLE_RATE, self.sample_rate)

        times = (
            start + np.array([timing.start, timing.end, timing.voice, timing.voice_end])
        ).round(4)
        columns = zip(
            (text for word in phrase.words for text in word.texts),
            (span for word in phrase.words for span in word.spans),
            jyutping,
            times.T.tolist(),
            f0_hz.round(1).tolist(),
            (base_hz * np.exp2(prosody.curve_st / 12)).round(1).tolist(),
            prosody.breaks,
            names.units(voice, context, choice, whole),
            strict=True,
        )
        return limit(samples), [
            {
                "text": text,
                "span": list(span),
                "jyutping": said,
                "start": at[0],
                "end": at[1],
                "voiced": at[2:],
                "f0": f0,
                "curve": curve,
                "break": after,
                "units": units,
            }
            for text, span, said, at, f0, curve, after, units in columns
        ]
