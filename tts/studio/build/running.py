"""From one syllable of running speech to a token that keeps all that was recorded."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tts import phonology
from tts.dsp import psola
from tts.dsp.pitch import HOP_S
from tts.phonology import Jyutping
from tts.studio.build import boundaries, cleaning, periods
from tts.studio.build.boundaries import Boundaries, Hint, Unusable
from tts.studio.build.cutting import end_of_attack
from tts.studio.build.edges import with_edges
from tts.studio.build.frames import HOP, Frames
from tts.units import inventory, sounds
from tts.units.inventory import NUCLEUS_POWER, Shares, Token
from tts.units.voice import CODA, INITIAL, NOISE_HOP, NUCLEUS, REFERENCE_HZ, RELEASE, SAMPLE_RATE

_LEAD_GRAINS = 12
_DECAY_GRAINS = 36
_WINDOW_POWER = 0.75  # of a Hann window two periods long, over one period


class Place(NamedTuple):
    """Where a syllable stands in its recording."""

    hint: Hint
    next_sound: int  # the frame at which the next syllable is first heard
    after_pause: bool


def cut(frames: Frames, syllable: Jyutping, found: Boundaries, place: Place, width: int) -> Token:
    """Every period is kept, and the whole syllable is brought to its level by one gain."""
    hint, next_sound, after_pause = place
    stops = not hint.voiced_after or syllable.checked
    if stops:
        found = boundaries.with_whole_release(frames, found, next_sound - 1)
    sonorant = syllable.initial in phonology.VOICED_INITIALS
    start = found.initial if sonorant else found.nucleus
    steady = end_of_attack(frames, found) if sonorant and after_pause else start
    marks, lengths = periods.find(frames, start, found.end)
    edges = (start, steady, found.nucleus, found.coda, found.release, found.end)
    bounds = np.searchsorted(marks / HOP, edges)
    parts, kept = bounds - bounds[0], slice(bounds[0], bounds[-1])
    if parts[CODA] - parts[NUCLEUS] < 3 or (sonorant and parts[NUCLEUS] == parts[INITIAL]):
        raise Unusable("it has too few periods")

    spectra, likeness = periods.every(frames.samples, marks, width)
    likeness, marks, lengths = likeness[kept], marks[kept], lengths[kept]
    grains = cleaning.voiced(spectra[kept], width)
    power = np.sum(grains**2, axis=1) / (_WINDOW_POWER * lengths)
    gain = np.sqrt(NUCLEUS_POWER / (1e-12 + np.percentile(power[parts[NUCLEUS] : parts[CODA]], 60)))
    grains *= (gain * np.sqrt(SAMPLE_RATE / REFERENCE_HZ / lengths))[:, None].astype(np.float32)
    grains, whole = with_edges(grains, parts, attack=sonorant, as_said=stops)

    def voiceless(mark: float, period: float, hops: NDArray[Any]) -> NDArray[np.float32]:
        """Grains these many hops to one side of a period's, which add up with it exactly."""
        cut = psola.cut(frames.samples, round(mark) + hops * NOISE_HOP, NOISE_HOP, width)
        away = np.abs(hops[:, None] * NOISE_HOP + np.arange(width) - width // 2)
        rise, wanted = (
            np.sin(np.pi / 2 * np.minimum(away / n, 1)) ** 2 for n in (NOISE_HOP, period)
        )
        return np.asarray(gain * cut * wanted / np.maximum(rise, 1e-6), np.float32)

    before = partial(voiceless, marks[0], marks[1] - marks[0])
    after = partial(voiceless, marks[-1], marks[-1] - marks[-2])
    n_noise = 0
    if syllable.initial and not sonorant:
        n_noise = max(2, int(np.ceil((marks[0] - found.initial * HOP) / NOISE_HOP)))
        noise = before(np.arange(-n_noise, 0))
        # The last one holds the start of the voice.
        grains = np.concatenate([cleaning.voiceless(noise[:-1]), noise[-1:], grains])
    shifted = (*whole[:NUCLEUS].tolist(), *(whole[NUCLEUS:] + n_noise).tolist())
    token = inventory.new_token(*sounds.code(syllable.base + str(syllable.tone)), grains, shifted)
    if after_pause:
        lead = before(np.arange(-_LEAD_GRAINS, 0) - n_noise)
        token.lead = inventory.to_integers(lead)
    if stops:
        n_decay = int(np.clip((next_sound * HOP - marks[-1]) // NOISE_HOP, 1, _DECAY_GRAINS))
        token.decay = inventory.to_integers(after(np.arange(n_decay) + 1))

    middle = (parts[NUCLEUS] + parts[CODA]) // 2
    halves = slice(parts[INITIAL], middle + 1), slice(middle, parts[RELEASE])
    pitch_st = 12 * np.log2(SAMPLE_RATE / lengths / REFERENCE_HZ)
    token.pitch_st = (float(pitch_st[halves[0]].mean()), float(pitch_st[halves[1]].mean()))
    token.flaw = (float(1 - likeness[halves[0]].mean()), float(1 - likeness[halves[1]].mean()))
    length = max(hint.end - found.nucleus, 8)
    token.length_s = length * HOP_S
    moments = np.array([found.coda, found.release, found.end])
    token.shares = Shares(
        min(1.0, n_noise * NOISE_HOP / HOP / max(1, found.nucleus - hint.start)),
        *np.minimum(2.0, (moments - found.nucleus) / length).tolist(),
    )
    first = n_noise + whole[INITIAL] - parts[INITIAL]
    others = first, len(grains) - first - len(lengths)
    token.f0_hz = np.pad(SAMPLE_RATE / lengths, others)
    token.jitter = np.pad(periods.jitter(marks), others)
    return token
