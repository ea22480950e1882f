"""From a path's frames to the times of syllables, with closures given to their owners."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tts import phonology
from tts.studio.align import sounds
from tts.studio.align.features import HOP_S, Spectra
from tts.studio.align.search import Path

# The silences inside fluent speech, at a syllable length of `_USUAL_S`.
_USUAL_S = 0.2
_ONSET_CLOSURE_S = 0.045
_CODA_CLOSURE_S = 0.06
_OTHER_GAP_S = 0.02  # a glottal catch, or the faint start of f or h
_LONGEST = 2.2  # times its usual length: a longer silence holds a pause
_SHORTEST_INITIAL_S, _SHORTEST_FINAL_S = 0.005, 0.02


class Times(NamedTuple):
    start_s: float
    final_s: float
    end_s: float


def syllable_times(path: Path, spectra: Spectra) -> list[Times]:
    """The times of each syllable, by the convention of `AlignedSyllable`."""
    parts = [phonology.parse(said.jyutping) for said in path.syllables]
    starts, finals, ends = _sounding(path, spectra)
    tempo = float(np.clip(np.median(ends - starts) / _USUAL_S, 0.6, 1.4))
    for index, part in enumerate(parts):
        coda_s = _CODA_CLOSURE_S * tempo * part.checked
        last = index + 1 == len(parts)
        gap_s = (spectra.duration_s if last else starts[index + 1]) - ends[index]
        stop = not last and sounds.is_stop(parts[index + 1].initial)
        onset_s = tempo * (_ONSET_CLOSURE_S if stop else _OTHER_GAP_S)
        if last or gap_s > _LONGEST * (coda_s + onset_s):
            ends[index] += min(coda_s, gap_s)
        else:
            share = coda_s / (coda_s + onset_s) if stop else float(part.checked)
            ends[index] = starts[index + 1] = ends[index] + share * gap_s
    finals = np.where([bool(part.initial) for part in parts], finals, starts)
    return [Times(*row) for row in np.column_stack([starts, finals, ends]).round(4).tolist()]


def _sounding(path: Path, spectra: Spectra) -> NDArray[np.float64]:
    """The starts, Finals' starts and ends of the syllables' sounds, without their closures."""
    levels = spectra.levels
    found = np.array([(said.start, said.final, said.end) for said in path.syllables]) * HOP_S
    parts = [phonology.parse(said.jyutping) for said in path.syllables]
    gaps_s = np.append(found[1:, 0], np.inf) - found[:, 2]
    apart = [
        gap > 0 or levels.silent_near(end) for gap, end in zip(gaps_s, found[:, 2], strict=True)
    ]
    rows, earliest_s = [], 0.0
    for index, (start_s, final_s, end_s) in enumerate(found.tolist()):
        initial = parts[index].initial
        end_s = min(end_s, spectra.duration_s)
        voiced = not initial or initial in phonology.VOICED_INITIALS
        lead_s = _SHORTEST_INITIAL_S * bool(initial)
        latest_s = end_s - _SHORTEST_FINAL_S
        if not voiced:
            final_s = levels.voicing(final_s, start_s + lead_s, latest_s)
        if not index or apart[index - 1]:
            limit_s = (final_s if initial else latest_s) - lead_s
            start_s = max(levels.onset(start_s, limit_s, voiced=voiced), earliest_s)
        final_s = max(final_s, start_s + lead_s)
        if apart[index]:
            fading = gaps_s[index] > _LONGEST * _ONSET_CLOSURE_S and not parts[index].checked
            end_s = levels.offset(end_s, final_s + _SHORTEST_FINAL_S, fading=fading)
        rows.append((start_s, final_s, end_s))
        earliest_s = end_s
    return np.array(rows).T
