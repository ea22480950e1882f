"""Drawing each token's timbre toward what is typical of the speaker for its sounds.

Takes differ in effort, care and distance from the microphone, and low tones are dull. Set side by
side, that makes steps in timbre and blurs the weaker sounds.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from tts.dsp.filters import amplitude, resample_rows, smooth
from tts.dsp.psola import tapered
from tts.studio.build.observed import Observed, band_weights
from tts.units.inventory import Token, to_integers
from tts.units.rendering.likeness import Likeness
from tts.units.rendering.network import BANDS_HZ, EDGES, PART
from tts.units.voice import FULL_SCALE, INITIAL, RELEASE

_SHARE, _RUNNING_SHARE = 0.75, 0.95  # running speech strays further from what is clear
_MOST_DB = 15.0
_BANDS, _GRAINS = 2.0, 0.8  # the correction is smoothed over these, so fine detail stays as said
_ABOVE_THE_PITCH = np.interp(BANDS_HZ, [200, 400], [0, 1]).astype(np.float32)
_AT_ONCE = 256


def even_timbre(tokens: Sequence[Token], observed: Observed, likeness: Likeness) -> None:
    careful = observed.sounds._replace(
        pitch_st=np.full(len(tokens), likeness.pitch_st),
        length_s=np.full(len(tokens), likeness.length_s),
    )
    for low in range(0, len(tokens), _AT_ONCE):
        some = slice(low, low + _AT_ONCE)
        average, typical = (
            likeness.average(careful.some(some)),
            likeness.typical(careful.some(some)),
        )
        toward = (average - observed.frames[some]) @ smooth(np.eye(len(BANDS_HZ)), _BANDS).T
        shares = np.where([token.isolated for token in tokens[some]], _SHARE, _RUNNING_SHARE)
        changes_db = shares[:, None, None] * toward.clip(-_MOST_DB, _MOST_DB) + (typical - average)
        for token, change_db in zip(tokens[some], changes_db, strict=True):
            by_grain = _by_grain(token, change_db * _ABOVE_THE_PITCH)
            token.grains = _changed(token.grains, by_grain)
            if token.decay is not None:  # or there would be a step where the voice stops
                token.decay = _changed(token.decay, by_grain[-1:])


def filtered(token: Token, change_db: NDArray[Any]) -> NDArray[np.int16]:
    """The grains, changed by (frames, bands)."""
    return _changed(token.grains, _by_grain(token, change_db))


def _by_grain(token: Token, change_db: NDArray[Any]) -> NDArray[Any]:
    """The attack and release follow their neighbours."""
    counts = dict(zip(PART, np.diff(token.parts).tolist(), strict=True))
    body = [
        resample_rows(change_db[PART[p]], counts[p], EDGES[p]) for p in ("onset", "nucleus", "coda")
    ]
    ends = token.parts[INITIAL], len(token.grains) - token.parts[RELEASE]
    return smooth(np.pad(np.concatenate(body), (ends, (0, 0)), "edge"), _GRAINS)


def _changed(grains: NDArray[np.int16], change_db: NDArray[Any]) -> NDArray[np.int16]:
    gain = amplitude(change_db.astype(np.float32) @ band_weights(grains.shape[1]).T)
    return to_integers(tapered(fft.irfft(fft.rfft(grains / np.float32(FULL_SCALE)) * gain)))
