"""Whether a recording says its text.

A frame's fit is the log likelihood of the sound that the text asks for, less that of the sound
which fits best. Right texts average about -1.7 nats on an unheard speaker, and wrong ones -10.
"""

import numpy as np
from numpy.typing import NDArray

from tts.studio.align import sounds
from tts.studio.align.features import HOP_S, Spectra
from tts.studio.align.search import Part, Path
from tts.studio.align.transcript import Transcript

_LEAST_FIT = -3.4  # the mean over many syllables
_LUCK = 3.0  # one right syllable may fit this much worse, and n of them this over the root of n
_STRETCH = 4  # syllables in a row,
_LEAST_STRETCH_FIT = -7.5  # which are not said as written if they fit worse than this
_LONGEST_EXTRA_S = 0.5  # of voice that is not in the text: more than a cough or a filler
_MOST_EXTRA = 0.3  # the same as a share of all the voice
_FOREIGN_S, _UNREAD_S = 0.3, 1.0  # of voice that a foreign syllable or unread text accounts for
_FORGIVEN = 0.02  # of a recording: a long one is not lost for one slip
_FASTEST_S = 0.1  # for a syllable
_UNLIKE = "it does not sound like its text"
_VOICED = 0.5  # periodicity
# Allowances, added to every fit.
UNADAPTED = 0.4  # for a verdict when there was no other speech to adapt to
PLAUSIBLE = 2.0  # for choosing the takes to adapt to


def syllable_fits(path: Path) -> NDArray[np.float64]:
    return np.array([path.fit[said.start : said.end].mean() for said in path.syllables], np.float64)


def misfit(
    path: Path | None, spectra: Spectra, transcript: Transcript, allowance: float
) -> str | None:
    """Why the recording does not fit its text, or None if it does."""
    if path is None:
        crowded = spectra.duration_s < _FASTEST_S * len(transcript.slots)
        return "it is too short for its text" if crowded else _UNLIKE
    known = np.flatnonzero([not slot.foreign for slot in transcript.slots])
    fits = syllable_fits(path)[known] + allowance
    if len(fits) and fits.mean() < _LEAST_FIT - _LUCK / np.sqrt(len(fits)):
        return _UNLIKE
    if len(fits) > _STRETCH:
        stretches = np.convolve(fits, np.ones(_STRETCH) / _STRETCH, "valid")
        if np.mean(stretches < _LEAST_STRETCH_FIT) > _FORGIVEN:
            worst = [path.syllables[k] for k in known[stretches.argmin() :][:_STRETCH]]
            missing = " ".join(said.jyutping for said in worst)
            return f"'{missing}' in its text is not heard, near {worst[0].start * HOP_S:.1f} s"
    return _extra_speech(path, spectra, transcript)


def _extra_speech(path: Path, spectra: Spectra, transcript: Transcript) -> str | None:
    voice = spectra.loud & (spectra.periodicity > _VOICED)
    unexplained = (path.parts <= Part.NOISE) | (path.states == sounds.ANYTHING)
    so_far = np.concatenate([[0], np.cumsum(voice & unexplained)]) * HOP_S
    # Stretches run from one known syllable to the next, over any foreign ones.
    foreign = np.array([slot.foreign for slot in transcript.slots])
    known = [said for said, skip in zip(path.syllables, foreign, strict=True) if not skip]
    starts, ends = [0, *(said.end for said in known)], [*(said.start for said in known), len(voice)]
    stretch_of = np.concatenate([[0], np.cumsum(~foreign)])
    excused_s = np.zeros(len(starts))
    np.add.at(excused_s, stretch_of[:-1], _FOREIGN_S * foreign)
    np.add.at(excused_s, stretch_of[list(transcript.unread)], _UNREAD_S)
    extra_s = np.maximum(so_far[ends] - so_far[starts] - excused_s, 0)
    voice_s = voice.sum() * HOP_S
    long_s = extra_s[extra_s > _LONGEST_EXTRA_S].sum()
    if long_s > _FORGIVEN * voice_s or extra_s.sum() > _MOST_EXTRA * voice_s:
        first = np.searchsorted(so_far, so_far[starts[extra_s.argmax()]], "right") - 1
        return f"it has speech that is not in its text, from {first * HOP_S:.1f} s"
    return None
