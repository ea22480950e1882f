"""The back end: from phrases with prosody to sound, a phrase at a time.

Numpy's cost is mostly in the number of calls, so the units of many phrases are chosen and laid
out together. A phrase's samples do not depend on which others it was taken with.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tts.dsp import psola
from tts.dsp.limiter import limit
from tts.speech import Speech, Syllable, Unit
from tts.units import as_said, names, voiced, voiceless
from tts.units.selection import select
from tts.units.sounds import in_context
from tts.units.timing import CUT_SHORT, UNHURRIED, Targets, lay_out
from tts.units.voice import REFERENCE_HZ, SAMPLE_RATE, Voice
from tts.utterance import Phrase

F0_RANGE_HZ = (40.0, 900.0)

_SHORTEST_PAUSE_S = 0.025  # neighbours closer than this are in each other's context
_MOST_PHRASES_AT_ONCE = 24
_MOST_SYLLABLES_AT_ONCE = 140  # about 3 MB of sound
_SYLLABLES_BEFORE_A_REST = 150


class Said(NamedTuple):
    """One phrase's sound, and lists with an item for each syllable."""

    samples: NDArray[np.float32]
    times_s: NDArray[np.float64]  # (n, 4) start, end and the voiced part, from the phrase's start
    f0_hz: list[list[float]]
    curve_hz: list[float]
    breaks: list[str]
    units: list[list[Unit]]


@dataclass(frozen=True)
class Engine:
    """`fixed_joins` and `tonal_context` are there to repeat the papers' comparisons.

    Without `describes`, chunks have no syllables and no marks, which saves time.
    """

    voice: Voice
    pitch: float = 0.0
    volume: float = 1.0
    sample_rate: int = SAMPLE_RATE
    units: str = "sub-syllable"
    fixed_joins: bool = False
    tonal_context: bool = True
    describes: bool = True

    def render(self, phrases: Iterable[Phrase | None]) -> Iterator[Speech]:
        """One chunk for each phrase, its pause included.

        A None says that the next phrase may be slow to come, so that none must be held back.
        """
        pairs = (zip(batch, self.say(batch), strict=True) for batch, _ in batches(phrases))
        return (speech for _, speech in self.chunks(chain.from_iterable(pairs)))

    def say(self, phrases: list[Phrase]) -> Iterator[Said | None]:
        """The sound of each phrase that has words, at the engine's sample rate."""
        said = self._say([phrase for phrase in phrases if phrase.words])
        return (next(said) if phrase.words else None for phrase in phrases)

    def chunks(
        self, pairs: Iterable[tuple[Phrase, Said | None]]
    ) -> Iterator[tuple[Phrase, Speech]]:
        """Lay the phrases' sounds end to end."""
        n_samples = unrested = 0
        for phrase, said in pairs:
            speech = self._chunk(phrase, said, n_samples)
            n_samples += len(speech.samples)
            unrested += len(said.times_s) if said else 0
            if unrested > _SYLLABLES_BEFORE_A_REST:
                self.voice.rest()
                unrested = 0
            yield phrase, speech

    def _say(self, phrases: list[Phrase]) -> Iterator[Said]:
        voice, whole = self.voice, self.units == "syllable"
        plans = [phrase.prosody for phrase in phrases if phrase.prosody]
        ends = np.cumsum([len(plan.breaks) for plan in plans])
        f0_st, curve_st, gain_db, *lengths_s = (
            np.concatenate([getattr(plan, name) for plan in plans])
            for name in ("f0_st", "curve_st", "gain_db", "initial_s", "final_s", "pause_s")
        )
        targets = Targets._make([*lengths_s, np.zeros(len(f0_st), bool)])
        targets.ends_phrase[ends - 1] = True
        paused = targets.ends_phrase | (targets.pause_s >= _SHORTEST_PAUSE_S)
        context = in_context([s for phrase in phrases for s in phrase.jyutping], paused)
        releases = UNHURRIED if whole or voice.connected else CUT_SHORT
        timing = lay_out(context, targets, whole_syllables=whole, releases=releases)
        base_hz = voice.f0_hz * 2 ** (self.pitch / 12)
        f0_hz = (base_hz * np.exp2(f0_st / 12)).clip(*F0_RANGE_HZ)
        gain = self.volume * 10 ** (gain_db / 20)
        english = None
        if any(word.english for phrase in phrases for word in phrase.words):
            from tts.units.english.mixing import English

            english = English(voice, phrases, paused, f0_hz, gain)
            gain = english.cantonese_gain

        pitch_st = 12 * np.log2(f0_hz / REFERENCE_HZ)
        choice = select(
            voice,
            context,
            (pitch_st[:, [0, 4]] + pitch_st[:, [1, 3]] + pitch_st[:, [2]]) / 3,
            (timing.end - timing.final) / SAMPLE_RATE,
            whole_syllables=whole,
            tonal_context=self.tonal_context,
        )
        if voice.connected:
            timing = as_said.retimed(voice, context, choice, timing)
        timing = as_said.with_breath(voice, choice, timing)
        periods = voiced.grains(
            voice, context, choice, timing, f0_hz, gain, fixed_joins=self.fixed_joins
        )
        noises = voiceless.grains(voice, context, choice, timing, gain)
        margins = voiceless.margins(voice, context, choice, timing, gain, periods, noises)
        grains = psola.merged(periods, noises, *margins)

        moments = np.column_stack([timing.start, timing.end, timing.voice, timing.voice_end])
        points: list[list[float]] = []
        curve: list[float] = []
        units: Iterator[list[Unit]] = iter(())
        if self.describes:
            points = f0_hz.round(1).tolist()
            curve = (base_hz * np.exp2(curve_st / 12)).round(1).tolist()
            units = names.units(voice, context, choice, whole)
        cuts = pairwise([0, *timing.cuts.astype(int).tolist()])
        ranges = pairwise([0, *ends.tolist()])
        for plan, (low, high), (start, end) in zip(plans, ranges, cuts, strict=True):
            samples = psola.overlap_add(voice.grains, grains, start, end)
            listed = list(islice(units, high - low))
            if english:
                english.add(samples, start, timing, periods.at, moments)
                english.rename(listed, low)
            yield Said(
                limit(self._resampled(samples)),
                (moments[low:high] - start) / SAMPLE_RATE,
                points[low:high],
                curve[low:high],
                plan.breaks,
                listed,
            )

    def _chunk(self, phrase: Phrase, said: Said | None, first_sample: int) -> Speech:
        start = first_sample / self.sample_rate
        n_lead = round(phrase.lead_s * self.sample_rate)
        if said is None:
            samples, syllables = (
                np.zeros(round((phrase.pause_s or 0) * self.sample_rate), np.float32),
                [],
            )
        else:
            samples, begin_s = said.samples, start + n_lead / self.sample_rate
            syllables = _syllables(phrase, said, begin_s) if self.describes else []
        if n_lead:
            samples = np.concatenate([np.zeros(n_lead, np.float32), samples])
        speech = Speech(samples, self.sample_rate, syllables, list(phrase.skipped), start=start)
        if phrase.marks and self.describes:
            times = [*(s["start"] for s in syllables), syllables[-1]["end"] if syllables else start]
            speech.marks = [{"name": m.name, "time": times[m.syllable]} for m in phrase.marks]
        return speech

    def _resampled(self, samples: NDArray[np.float32]) -> NDArray[np.float32]:
        if self.sample_rate == SAMPLE_RATE:
            return samples
        import soxr

        return np.asarray(soxr.resample(samples, SAMPLE_RATE, self.sample_rate))


def batches(phrases: Iterable[Phrase | None]) -> Iterator[tuple[list[Phrase], bool]]:
    """The first phrase alone, so that sound starts at once, and then more and more at a time.

    Each batch comes with whether the next may be slow to come. Such a batch may be empty.
    """
    batch: list[Phrase] = []
    size, n_syllables = 1, 0
    for phrase in phrases:
        if phrase:
            batch.append(phrase)
            n_syllables += sum(len(word.jyutping) for word in phrase.words)
        if phrase is None or len(batch) == size or n_syllables >= _MOST_SYLLABLES_AT_ONCE:
            yield batch, phrase is None
            size = min(2 * size, _MOST_PHRASES_AT_ONCE) if batch else size
            batch, n_syllables = [], 0
    yield batch, True


def _syllables(phrase: Phrase, said: Said, start_s: float) -> list[Syllable]:
    columns = zip(
        [row for w in phrase.words for row in zip(w.texts, w.spans, w.jyutping, strict=True)],
        (start_s + said.times_s).round(4).tolist(),
        said.f0_hz,
        said.curve_hz,
        said.breaks,
        said.units,
        strict=True,
    )
    syllables: list[Syllable] = [
        {
            "text": text,
            "span": [*span],
            "jyutping": jyutping,
            "start": at[0],
            "end": at[1],
            "voiced": at[2:],
            "f0": f0,
            "curve": curve,
            "break": after,
            "units": units,
        }
        for (text, span, jyutping), at, f0, curve, after, units in columns
    ]
    first = 0
    for word in phrase.words:
        for place, sounds in enumerate(word.english, first):
            syllables[place]["english"] = sounds.ipa
        first += len(word.jyutping)
    return syllables
