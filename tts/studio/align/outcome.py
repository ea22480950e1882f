"""Putting an alignment together, from a search or from the user's corrections."""

from collections.abc import Sequence
from dataclasses import replace

from tts import phonology
from tts.studio.align.alignment import AlignedSyllable, Alignment
from tts.studio.align.features import HOP_S
from tts.studio.align.model import Model
from tts.studio.align.search import Slot, search
from tts.studio.align.takes import Take
from tts.studio.align.timing import syllable_times
from tts.studio.align.transcript import interruptions_in, is_foreign, respelled
from tts.studio.align.verdict import syllable_fits

_INITIAL_SHARE = 0.3  # of a syllable that is too short to search


def searched(take: Take) -> Alignment:
    """What the take's latest path says."""
    path, transcript = take.path, take.transcript
    assert path is not None
    times = syllable_times(path, take.spectra)
    syllables = []
    for said, slot, text, at, fit in zip(
        path.syllables, transcript.slots, transcript.texts, times, syllable_fits(path), strict=True
    ):
        expected = slot.readings[0]
        syllables.append(
            AlignedSyllable(
                said.jyutping,
                text,
                *at,
                score=round(float(fit), 2),
                expected=expected if expected != said.jyutping else "",
                contracted=said.contracted,
                foreign=slot.foreign,
            )
        )
    phrases = respelled(transcript.phrases, [syllable.jyutping for syllable in syllables])
    duration_s = take.spectra.duration_s
    return Alignment(take.recording, phrases, syllables, duration_s, transcript.interruptions)


def corrected(take: Take, marked: Sequence[AlignedSyllable], model: Model) -> Alignment:
    """The user's syllables and times, in the words and phrases of the text."""
    phrases = respelled(take.transcript.phrases, [syllable.jyutping for syllable in marked])
    texts = [text for phrase in phrases for word in phrase.words for text in word.texts]
    frames, duration_s = take.frames(), take.spectra.duration_s
    syllables = []
    for syllable, text in zip(marked, texts, strict=True):
        start_s, final_s, end_s = (
            syllable.start_s,
            syllable.final_s,
            min(syllable.end_s, duration_s),
        )
        if final_s == start_s and phonology.parse(syllable.jyutping).initial:
            own = frames[round(start_s / HOP_S) : round(end_s / HOP_S)]
            path = search(model, own, [Slot((syllable.jyutping,), 0.0, exact=True)])
            final_s += (
                path.syllables[0].final * HOP_S if path else _INITIAL_SHARE * (end_s - start_s)
            )
        syllables.append(
            replace(syllable, text=text, final_s=final_s, end_s=end_s, foreign=is_foreign(text))
        )
    interruptions = interruptions_in(take.recording, phrases)
    return Alignment(take.recording, phrases, syllables, duration_s, interruptions, corrected=True)


def tone_options(take: Take) -> list[list[int]]:
    """For each syllable, the tone of the reading that the search chose, then its other tones."""
    assert take.path is not None
    return [
        [
            int(r[-1])
            for r in dict.fromkeys([said.reading, *slot.readings])
            if r[:-1] == said.reading[:-1]
        ]
        for said, slot in zip(take.path.syllables, take.transcript.slots, strict=True)
    ]


def retoned(alignment: Alignment, tones: Sequence[int]) -> Alignment:
    syllables = []
    for syllable, tone in zip(alignment.syllables, tones, strict=True):
        said, expected = f"{syllable.jyutping[:-1]}{tone}", syllable.expected or syllable.jyutping
        syllables.append(replace(syllable, jyutping=said, expected=expected * (expected != said)))
    phrases = respelled(alignment.phrases, [syllable.jyutping for syllable in syllables])
    return replace(alignment, phrases=phrases, syllables=syllables)
