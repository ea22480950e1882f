"""From one syllable in a recording to a token: chosen periods as levelled grains."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from tts import phonology
from tts.dsp import marks as pitch_marks
from tts.dsp import psola
from tts.dsp.filters import amplitude, decibels, smooth
from tts.dsp.pitch import HOP_S
from tts.phonology import Jyutping
from tts.studio.build.boundaries import Boundaries, Unusable
from tts.studio.build.edges import with_edges
from tts.studio.build.frames import HOP, Frames
from tts.units import inventory, sounds
from tts.units.inventory import NUCLEUS_POWER, Token
from tts.units.voice import (
    ATTACK,
    CODA,
    END,
    INITIAL,
    NOISE_HOP,
    NUCLEUS,
    REFERENCE_HZ,
    RELEASE,
    SAMPLE_RATE,
)

_GRAIN_S = 0.007  # about how long a stored grain stands for in running speech
_MOST_NOISE_GRAINS = 24
_EDGE_FRAMES = 4  # at each end of a part, which keep their own speed
_CALM = 0.35  # how much a steady frame counts beside an average one, when squeezing

NASAL_DB = -5.0
ONSET_DB = -5.0
KEEP = 0.4
AVERAGE = 0.3
ALIGN = True
SHIMMER = 2.0


def _grain_counts(syllable: Jyutping) -> tuple[int, ...]:
    """The most grains to keep of the attack, a voiced Initial, the nucleus, coda and release."""
    short = phonology.VOWEL[syllable.final] in phonology.SHORT_VOWELS
    if syllable.coda and not syllable.checked:
        final = (10, 11) if short else (14, 7)
    else:
        final = (11 if short else 16 if syllable.checked else 20, 0)
    return 3, 8, *final, 4


def cut(
    frames: Frames, syllable: Jyutping, found: Boundaries, width: int, *, silent_before: bool
) -> Token:
    sonorant = syllable.initial in phonology.VOICED_INITIALS
    start = found.initial if sonorant else found.nucleus
    steady = _end_of_attack(frames, found) if sonorant and silent_before else start
    edges = (start, steady, found.nucleus, found.coda, found.release, found.end)
    marks, periods = _marks(frames, start, found.end)
    picks = _pick(frames, marks / HOP, edges, _grain_counts(syllable))
    if len(picks[NUCLEUS]) < 3 or (sonorant and not len(picks[INITIAL])):
        raise Unusable("it has too few periods")
    chosen = np.concatenate(picks)
    parts = np.cumsum([0, *map(len, picks)])

    grains, likeness = _grains(frames.samples, marks, periods, chosen, width)
    level_db = decibels(np.sum(grains**2, axis=1) / periods[chosen])
    gain_db = _even_levels(level_db, parts, syllable)
    scale = np.sqrt(NUCLEUS_POWER * SAMPLE_RATE / REFERENCE_HZ / periods[chosen])
    grains *= (amplitude(gain_db) * scale)[:, None].astype(np.float32)
    grains, parts = with_edges(grains, parts, attack=sonorant)
    first_voiced = 0
    if syllable.initial and not sonorant:
        noise = _noise(frames, found, marks[chosen[0]], width)
        noise *= np.sqrt(NUCLEUS_POWER) * amplitude(gain_db[:4].mean())
        grains, first_voiced = np.concatenate([noise, grains]), len(noise)

    initial, final, tone = sounds.code(syllable.base + str(syllable.tone))
    shifted = (*parts[:NUCLEUS].tolist(), *(parts[NUCLEUS:] + first_voiced).tolist())
    token = inventory.new_token(initial, final, tone, grains, shifted)
    parts = np.cumsum([0, *map(len, picks)])
    middle = (parts[NUCLEUS] + parts[CODA]) // 2
    halves = slice(parts[INITIAL], middle + 1), slice(middle, parts[RELEASE])
    pitch_st = 12 * np.log2(SAMPLE_RATE / periods[chosen] / REFERENCE_HZ)
    token.pitch_st = (float(pitch_st[halves[0]].mean()), float(pitch_st[halves[1]].mean()))
    token.flaw = (float(1 - likeness[halves[0]].mean()), float(1 - likeness[halves[1]].mean()))
    token.length_s = (found.release - found.nucleus) * HOP_S
    return token


def _end_of_attack(frames: Frames, found: Boundaries) -> int:
    level = frames.level_db[found.initial : found.nucleus]
    if len(level) < 6:
        return found.initial
    risen = int(np.argmax(level > np.median(level[len(level) // 2 :]) - 5))
    return found.initial + min(risen, len(level) // 2)


def _marks(frames: Frames, start: int, end: int) -> tuple[NDArray[Any], NDArray[Any]]:
    """The pitch marks around a voiced stretch, in samples, and the period at each."""
    voiced = start + np.flatnonzero(frames.f0_hz[start : end + 1])
    octaves = np.log2(frames.f0_hz[voiced])
    trusted = np.abs(octaves - np.median(octaves)) < 0.75
    if trusted.sum() < 4:
        raise Unusable("its pitch cannot be followed")
    first, last = max(0, (start - 2) * HOP), min(len(frames.samples), (end + 3) * HOP)
    f0_hz = 2 ** smooth(octaves[trusted], 1.5)
    speed = np.interp(np.arange(first, last), voiced[trusted] * HOP, f0_hz) / SAMPLE_RATE
    marks = pitch_marks.find(frames.samples[first:last], speed)
    if len(marks) < 4:
        raise Unusable("it has too few periods")
    return first + marks, 1 / speed[marks.astype(np.intp)]


def _pick(
    frames: Frames, marks: NDArray[Any], edges: tuple[int, ...], counts: tuple[int, ...]
) -> list[NDArray[np.intp]]:
    """Which periods of each part to keep. `marks` are in frames.

    A part that is too long loses most where its spectrum is steady, so that transitions keep
    near their own speed.
    """
    first = max(0, edges[0] - 3)
    bands = frames.bands_db[first : edges[-1] + 4]
    shape = np.maximum(bands, bands.max() - 50)
    shape = smooth(shape - shape.mean(axis=1, keepdims=True), 3.0)
    speed = np.sqrt(np.mean(np.gradient(shape, axis=0) ** 2, axis=1))
    speed = np.interp(marks, first + np.arange(len(speed)), speed)
    bounds = np.searchsorted(marks, edges)
    picks = []
    for part, most in enumerate(counts):
        inside = np.arange(bounds[part], bounds[part + 1])
        if len(inside) > most:
            weight = _CALM + speed[inside] / (speed[inside].mean() + 1e-9)
            if part in (INITIAL, NUCLEUS, CODA):
                after, before = marks[inside] - edges[part], edges[part + 1] - marks[inside]
                from_edge = np.minimum(after + 99 * (part == INITIAL), before + 99 * (part == CODA))
                weight *= 1 + 2 * np.exp(-((from_edge / _EDGE_FRAMES) ** 2))
            for _ in range(4):  # no period counts for more than itself
                weight = np.minimum(1, weight * most / weight.sum())
            along = np.cumsum(weight) - weight / 2
            wanted = np.interp(np.linspace(along[0], along[-1], most), along, inside)
            inside = np.unique(np.rint(wanted).astype(np.intp))
        picks.append(inside)
    return picks


def _grains(
    samples: NDArray[np.float32],
    marks: NDArray[Any],
    periods: NDArray[Any],
    chosen: NDArray[np.intp],
    width: int,
) -> tuple[NDArray[np.float32], NDArray[Any]]:
    """The chosen periods, brought into step with each other, and each one's likeness to the next."""
    grains = psola.cut(samples, marks, periods, width)
    spectra = fft.rfft(grains)
    radians = 2 * np.pi * np.arange(spectra.shape[1]) / width
    spectra *= np.exp(1j * np.outer(marks - np.rint(marks), radians)).astype(np.complex64)
    # Each period is set where it best matches the one before; slow drift is left to the marks.
    whitened = spectra / np.sqrt(np.abs(spectra) + 1e-9)
    energy = np.sum(np.abs(whitened) ** 2, axis=1)
    match = fft.irfft(whitened[1:] * whitened[:-1].conj(), 2 * width) * width
    lags = np.arange(-24, 25)
    near = match[:, lags] / np.sqrt(energy[1:] * energy[:-1] + 1e-20)[:, None]
    best = np.argmax(near - (lags / 60) ** 2, axis=1).clip(1, len(lags) - 2)
    before, at, after = (near[np.arange(len(best)), best + k] for k in (-1, 0, 1))
    fine = np.clip(0.5 * (before - after) / np.minimum(before - 2 * at + after, -1e-9), -1, 1)
    delay = np.concatenate([[0], np.cumsum((lags[best] + fine) / 2)])
    if ALIGN:
        delay -= smooth(delay, max(3.0, len(marks) / 10))
        spectra *= np.exp(1j * np.outer(delay, radians)).astype(np.complex64)
    picked = spectra[chosen]
    if AVERAGE:
        reach = np.maximum(AVERAGE * (np.gradient(chosen) - 1), 0.2)
        weights = np.exp(-0.5 * ((chosen[:, None] - np.arange(len(marks))) / reach[:, None]) ** 2)
        weights = (weights / weights.sum(axis=1, keepdims=True)).astype(np.float32)
        picked = weights @ spectra
        picked *= np.sqrt(weights @ np.abs(spectra) ** 2) / (np.abs(picked) + 1e-9)
    taper = np.minimum(1, np.minimum(np.arange(width), np.arange(width)[::-1]) / 16)
    return np.asarray(fft.irfft(picked, width) * taper, np.float32), np.append(at, at[-1])[chosen]


def _even_levels(level_db: NDArray[Any], parts: NDArray[Any], syllable: Jyutping) -> NDArray[Any]:
    """The gain that brings each grain to its level in running speech, the nucleus to 0 dB."""
    vowel_db = float(np.median(level_db[parts[NUCLEUS] : parts[CODA]]))
    relative = level_db - vowel_db
    target = KEEP * relative
    if syllable.coda in phonology.NASAL_CODAS:
        target[parts[CODA] :] = NASAL_DB
    target[: parts[NUCLEUS]] = ONSET_DB
    body = slice(parts[INITIAL], parts[RELEASE])
    gain = np.empty(parts[END])
    gain[body] = np.clip(smooth(target[body], SHIMMER) - relative[body], -9, 14)
    # The voice's own rise and fall are left as they are.
    rising = parts[INITIAL] + 2 * (parts[NUCLEUS] == 0)
    falling = parts[RELEASE] - 1 - (parts[RELEASE] - rising > 4)
    gain[ATTACK:rising] = gain[rising]
    gain[falling:] = gain[falling]
    return gain - vowel_db


def _noise(frames: Frames, found: Boundaries, first_mark: float, width: int) -> NDArray[np.float32]:
    """A voiceless Initial as evenly spaced grains, which end one hop before the first period."""
    count = max(2, int(np.ceil((first_mark - found.initial * HOP) / NOISE_HOP)))
    steps = np.arange(count)
    if count > _MOST_NOISE_GRAINS:
        steps, _ = psola.in_runs(steps[:_MOST_NOISE_GRAINS], _MOST_NOISE_GRAINS, count)
    return psola.cut(
        frames.samples, round(first_mark) - (count - steps) * NOISE_HOP, NOISE_HOP, width
    )
