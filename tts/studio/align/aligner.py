"""Aligning recordings: a pass with the shipped model, then passes adapted to each speaker."""

import pathlib
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from tts import phonology
from tts.errors import CorpusError
from tts.studio.align import adaptation, tiers
from tts.studio.align.alignment import AlignedSyllable, Alignment, AlignmentResult
from tts.studio.align.features import HOP_S, Spectra, analyse_file
from tts.studio.align.model import Model, shipped_model
from tts.studio.align.search import Slot, search
from tts.studio.align.takes import Take, by_speaker, find_path, normalise
from tts.studio.align.timing import syllable_times
from tts.studio.align.transcript import (
    interruptions_in,
    is_foreign,
    read_transcript,
    respelled,
)
from tts.studio.align.verdict import PLAUSIBLE, UNADAPTED, misfit, syllable_fits
from tts.studio.corpus import Recording
from tts.studio.corrections import corrected_textgrids
from tts.studio.parallel import parallel_map

if TYPE_CHECKING:
    from tts.text.reader import Reader

_SILENT_DB = -75.0  # re full scale
_MOST_EVIDENCE = 120_000  # frames of one speaker: more would change nothing
_INITIAL_SHARE = 0.3  # of a syllable that is too short to search


def align(
    recordings: Sequence[Recording],
    *,
    reader: "Reader | None" = None,
    progress: bool = True,
    model: Model | None = None,
) -> AlignmentResult:
    """Find when each syllable of each recording is said.

    A recording that cannot be read or does not fit its text is rejected, with the reason.
    The user's own TextGrid for a recording takes the place of the search, and raises
    `CorpusError` if it is broken. Both lists of the result keep the order of `recordings`.
    """
    model = model or shipped_model()
    if reader is None and not all(recording.isolated for recording in recordings):
        from tts.text.reader import Reader

        reader = Reader()
    grids = corrected_textgrids(recordings)
    corrections = {recording: tiers.read_corrections(path) for recording, path in grids.items()}
    analyses = parallel_map(_analyse, [r.path for r in recordings], "analysing", progress=progress)
    outcomes: dict[Recording, Alignment | str] = {}
    takes = []
    for recording, spectra in zip(recordings, analyses, strict=True):
        try:
            if isinstance(spectra, str):
                raise CorpusError(spectra)
            if corrections.get(recording) == []:
                raise CorpusError(f"{grids[recording].name} marks no syllable")
            takes.append(Take(recording, read_transcript(recording, reader), spectra))
        except CorpusError as error:
            outcomes[recording] = str(error)
    for group in by_speaker(takes):
        normalise(model, group)
    for take in takes:
        if syllables := corrections.get(take.recording):
            tiers.check_length(grids[take.recording], syllables, take.spectra.duration_s)
            outcomes[take.recording] = _corrected(take, syllables, model)
    outcomes |= align_takes([t for t in takes if t.recording not in outcomes], model, progress)
    result = AlignmentResult()
    for recording in recordings:
        if isinstance(outcome := outcomes[recording], str):
            result.rejected.append((recording, outcome))
        else:
            result.alignments.append(outcome)
    return result


def align_takes(
    takes: Sequence[Take], model: Model, progress: bool = False
) -> dict[Recording, Alignment | str]:
    """The alignment of each normalised take, or the reason for rejecting it."""
    groups = by_speaker(takes)
    _search_all(groups, [model] * len(groups), "aligning", progress)
    # Adapting to a take would teach the model to like its text, right or wrong. So each half of
    # a speaker's takes is judged by the model adapted to the other half.
    halves = [group[side::2] for group in groups for side in (0, 1)]
    judges = [_adapted(model, group[side::2], finely=False) for group in groups for side in (1, 0)]
    _search_all(halves, judges, "adapting", progress)
    reasons = {
        take.recording: _fault(take, UNADAPTED if judge is model else 0.0)
        for half, judge in zip(halves, judges, strict=True)
        for take in half
    }
    groups = by_speaker([take for take in takes if not reasons[take.recording]])
    _search_all(groups, [_adapted(model, g, finely=True) for g in groups], "refining", progress)
    return {take.recording: reasons[take.recording] or _alignment(take) for take in takes}


def _analyse(path: pathlib.Path) -> Spectra | str:
    try:
        spectra = analyse_file(path)
    except CorpusError as error:
        return str(error)
    return "it is silent" if spectra.level_db < _SILENT_DB else spectra


def _search_all(
    groups: Sequence[Sequence[Take]], models: Sequence[Model], description: str, progress: bool
) -> None:
    jobs = [(model, take) for model, group in zip(models, groups, strict=True) for take in group]
    paths = parallel_map(find_path, jobs, description, progress=progress) if jobs else []
    for (_, take), path in zip(jobs, paths, strict=True):
        take.path = path or take.path


def _fault(take: Take, allowance: float = 0.0) -> str | None:
    if take.path is None:
        return "it is too short for its text"
    return misfit(take.path, take.spectra, take.transcript, allowance)


def _adapted(model: Model, takes: Sequence[Take], *, finely: bool) -> Model:
    """The model, moved toward those of one speaker's takes that fit their text."""
    paths = [(take, take.path) for take in takes if take.path and not _fault(take, PLAUSIBLE)]
    if not paths:
        return model
    chosen = [(take, path, adaptation.evidence(path.states)) for take, path in paths]
    chosen = chosen[:: 1 + sum(len(kept) for *_, kept in chosen) // _MOST_EVIDENCE]
    frames = np.concatenate([take.frames()[kept] for take, _, kept in chosen])
    states = np.concatenate([path.states[kept] for _, path, kept in chosen]).astype(np.int_)
    moved = adaptation.transformed(model, frames, states)
    return adaptation.refined(moved, frames, states) if finely else moved


def _alignment(take: Take) -> Alignment:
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


def _corrected(take: Take, marked: Sequence[AlignedSyllable], model: Model) -> Alignment:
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
