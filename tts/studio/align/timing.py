"""From a path's frames to the times of syllables, with closures given to their owners."""

from typing import NamedTuple

import numpy as np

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


class Times(NamedTuple):
    start_s: float
    final_s: float
    end_s: float


def syllable_times(path: Path, spectra: Spectra) -> list[Times]:
    """The times of each syllable, by the convention of `AlignedSyllable`."""
    parts = [phonology.parse(said.jyutping) for said in path.syllables]
    starts, finals, ends = np.array([(s.start, s.final, s.end) for s in path.syllables]).T * HOP_S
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
