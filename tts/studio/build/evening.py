"""Drawing each isolated syllable's timbre toward the speaker's own average for its sounds.

Syllables that were said one by one differ in effort and distance from the microphone, and low
tones are dull. Set side by side, that makes steps in timbre and blurs the weaker sounds.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from tts.dsp.filters import amplitude, resample_rows, smooth
from tts.studio.build import averages
from tts.studio.build.averages import EDGES, FEWEST, FRAMES, Example
from tts.studio.build.cleaning import tapered
from tts.units.inventory import Token, to_integers
from tts.units.rendering import TABLE_HZ, handover
from tts.units.voice import FULL_SCALE

_SHARE = 0.75
_MOST_DB = 15.0
_BANDS, _GRAINS = 2.0, 0.8  # the correction is smoothed over these, so fine detail stays as said
_ABOVE_THE_PITCH = np.interp(TABLE_HZ, [200, 400], [0, 1])


def even_timbre(tokens: Sequence[Token]) -> None:
    """Tokens from running speech, and those of rare sounds, are left as they are."""
    examples = [Example(token) for token in tokens if not (token.left_tone or token.right_tone)]
    finals = {
        final: averages.final_means(group)
        for final, group in averages.grouped(examples, lambda e: e.final).items()
        if len(group) >= FEWEST
    }
    common = [example for example in examples if example.final in finals]
    for group in averages.grouped(common, lambda e: (e.initial, e.vowel)).values():
        if len(group) < FEWEST:
            continue
        onset = averages.mean(group, "onset")
        shift = averages.transition(group, finals) * handover(FRAMES["nucleus"])
        for example in group:
            nucleus, coda = (finals[example.final][part] for part in ("nucleus", "coda"))
            usual = {
                "onset": onset,
                "nucleus": nucleus._replace(frames=nucleus.frames + shift),
                "coda": coda,
            }
            _correct(example, {part: mean.frames for part, mean in usual.items() if mean.n_grains})


def _correct(example: Example, usual: dict[str, NDArray[Any]]) -> None:
    pieces = []
    for part, count in example.counts.items():
        if count and part in usual:
            pieces.append(resample_rows(usual[part] - example.frames[part], count, EDGES[part]))
        else:
            pieces.append(np.zeros((count, len(TABLE_HZ)), np.float32))
    change_db = smooth(smooth(np.concatenate(pieces).T, _BANDS).T, _GRAINS)
    change_db = _SHARE * change_db.clip(-_MOST_DB, _MOST_DB) * _ABOVE_THE_PITCH
    grains = example.token.grains / np.float32(FULL_SCALE)
    gain = amplitude(change_db.astype(np.float32) @ averages.band_weights(grains.shape[1]).T)
    example.token.grains = to_integers(tapered(fft.irfft(fft.rfft(grains) * gain)))
