"""The last back-off: built-in tokens, made like the speaker's, for whatever was not recorded."""

from collections.abc import Sequence

import numpy as np

from tts import phonology
from tts.dsp.filters import smooth
from tts.phonology import FINALS, INITIALS
from tts.studio.build.averages import spectra_db
from tts.units.inventory import Speaker, Token
from tts.units.rendering import TABLE_HZ, Table, level_db
from tts.units.sounds import VOWEL_OF
from tts.units.voice import CODA, NUCLEUS

_COMPARED = 300
_FORMANTS_FOLLOW_PITCH = 0.33  # a woman's F0 is some 60% above a man's, and her formants 17%
_COLOUR_BANDS = 10.0  # wider than a formant, so that only the overall colour is taken
_MOST_COLOUR_DB = 15.0


def missing_tokens(tokens: Sequence[Token], speaker: Speaker) -> list[Token]:
    """Tokens that, with the recorded ones, give every syllable a head and a tail."""
    heads = {(token.initial, VOWEL_OF[token.final]) for token in tokens}
    tails = {token.final for token in tokens}
    wanted = []
    for initial, final in phonology.BASES.values():
        i, f = INITIALS.index(initial), FINALS.index(final)
        if (i, VOWEL_OF[f]) not in heads or f not in tails:
            wanted.append((initial, final))
            heads.add((i, VOWEL_OF[f]))
            tails.add(f)
    return _table_like(tokens, speaker).tokens(wanted)


def _table_like(tokens: Sequence[Token], speaker: Speaker) -> Table:
    width = tokens[0].grains.shape[1]
    warp = float(
        np.clip((speaker.f0_hz / Table().speaker.f0_hz) ** _FORMANTS_FOLLOW_PITCH, 0.97, 1.25)
    )
    plain = Table(width, warp)
    sample = tokens[:: len(tokens) // _COMPARED + 1]

    def mean_power_db(group: Sequence[Token]) -> np.ndarray:
        middles = np.array([t.grains[(t.parts[NUCLEUS] + t.parts[CODA]) // 2] for t in group])
        return np.asarray(spectra_db(middles).mean(axis=0))

    ours = mean_power_db([plain.token(token.initial, token.final) for token in sample])
    colour_db = smooth(mean_power_db(sample) - ours, _COLOUR_BANDS)
    colour_db = colour_db.clip(-_MOST_COLOUR_DB, _MOST_COLOUR_DB) * len(sample) / (len(sample) + 3)
    colour_db -= level_db(ours + colour_db) - level_db(ours)
    return Table(width, warp, np.interp(TABLE_HZ * warp, TABLE_HZ, colour_db))
