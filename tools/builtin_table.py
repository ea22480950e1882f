"""Regenerate voices/builtin.npz, the built-in voice's table of averages.

    python -m tools.builtin_table JYUTNET_RECORDINGS

Every entry is a mean over many recordings. Where the speaker has fewer than `FEWEST` of an
Initial before a vowel, those of the nearest sounds are pooled with them.
"""

import argparse
import logging

import numpy as np

from tts import paths
from tts.dsp.filters import resample_rows, smooth
from tts.phonology import FINALS, INITIALS, MANNER, PARTS, PLACE
from tts.studio.build import averages, review
from tts.studio.build.averages import FEWEST, FRAMES, Example, mean
from tts.studio.build.builder import recorded_tokens
from tts.studio.corpus import read_corpus
from tts.units.rendering import TABLE_ZERO_DB, minimum_phase
from tts.units.sounds import IS_VOICELESS, VOWELS
from tts.units.voice import CODA, NUCLEUS

TRANSITION_FRAMES = 10
#: Height and backness, for finding a vowel's nearest neighbours.
VOWEL_PLACES = {
    "i": (0, 0), "yu": (0, 0.7), "u": (0, 3), "I": (1, 0.3), "U": (1, 2.8), "e": (2, 0.4),
    "oe": (2, 1.3), "eo": (1.5, 1.7), "o": (2, 3), "a": (3, 1.7), "aa": (3.7, 1.7),
    "m": (-2, 2), "ng": (-2, 2.2),
}  # fmt: skip
#: For a Final that was hardly recorded: the Finals that lend its vowel and its ending.
LENDERS = {
    "a": ("ak", "aa"), "et": ("ek", "at"), "om": ("ong", "am"), "op": ("ok", "ap"),
    "um": ("un", "am"), "up": ("ut", "ap"), "oet": ("oek", "eot"), "en": ("eng", "an"),
    "em": ("eng", "am"), "ep": ("ek", "ap"), "eu": ("eng", "iu"),
}  # fmt: skip


def nearest(groups, distance):
    """The nearest groups of examples that together are enough."""
    pooled = []
    for key in sorted(groups, key=distance):
        pooled += groups[key]
        if len(pooled) >= FEWEST:
            break
    return pooled


def vowel_distance(a, b):
    return np.hypot(*np.subtract(VOWEL_PLACES[a], VOWEL_PLACES[b]))


def initial_distance(a, b):
    voiceless = [IS_VOICELESS[INITIALS.index(i)] for i in (a, b)]
    return (
        (a != b)
        + (MANNER[a] != MANNER[b])
        + 2 * (PLACE[a] != PLACE[b])
        + (voiceless[0] != voiceless[1])
    )


def final_entries(examples):
    entries = {
        final: averages.final_means(group)
        for final, group in averages.grouped(examples, lambda e: e.final).items()
        if len(group) >= FEWEST or final not in LENDERS
    }
    for final in set(FINALS) - entries.keys():
        vowel, ending = (entries[lender] for lender in LENDERS[final])
        steady = resample_rows(vowel["nucleus"].frames[:10], FRAMES["nucleus"])
        late = np.interp(np.linspace(0, 1, len(steady)), (0.6, 0.95), (0, 1))[:, None]
        frames = steady + bool(PARTS[final][1]) * late * (ending["nucleus"].frames - steady)
        entries[final] = ending | {"nucleus": vowel["nucleus"]._replace(frames=frames)}
    return entries


def head_entry(groups, finals, initial, vowel):
    """An Initial's own frames, and how it shifts the vowel from the Final's average."""
    alike = nearest(groups, lambda k: 99 * (k[0] != initial) + vowel_distance(k[1], vowel))
    before = nearest(
        groups, lambda k: 9 * vowel_distance(k[1], vowel) + initial_distance(k[0], initial)
    )
    transition = resample_rows(averages.transition(before, finals), TRANSITION_FRAMES)
    return mean(alike, "attack"), mean(alike, "onset"), transition


def pulse_phase(tokens, n_fft=512):
    """How the speaker's mean glottal pulse differs from one of minimum phase, at each frequency."""
    grains = np.array([t.grains[(t.parts[NUCLEUS] + t.parts[CODA]) // 2] for t in tokens], float)
    margin = (n_fft - grains.shape[1]) // 2
    spectra = np.fft.rfft(np.fft.ifftshift(np.pad(grains, ((0, 0), (margin, margin))), axes=1))
    excess = np.exp(1j * np.angle(spectra / minimum_phase(np.log(np.abs(spectra) + 30))))
    # Set every pulse at time 0 by its sharpest peak, of the polarity that most have.
    turn = 2j * np.pi * np.arange(n_fft // 2 + 1) / n_fft
    pulses = np.fft.irfft(excess[:, : n_fft // 5], n_fft)
    sign = np.sign(np.mean(pulses**3))
    average = np.mean(
        sign * excess * np.exp(turn * (sign * pulses).argmax(axis=1)[:, None]), axis=0
    )
    phase = smooth(np.unwrap(np.angle(average[: n_fft // 12])[::-1])[::-1], 0.7)
    phase *= np.minimum(1, np.linspace(3, 0, len(phase)))
    return np.float32(np.pad(phase, (0, n_fft // 2 + 1 - len(phase))) + np.pi * (sign < 0))


def table(tokens):
    examples = [Example(token) for token in tokens if max(token.flaw) < review.OUTLIER]
    finals = final_entries(examples)
    groups = averages.grouped(examples, lambda e: (e.initial, e.vowel))
    heads = [[head_entry(groups, finals, i, v) for v in VOWELS] for i in INITIALS]

    def packed(spectra):
        return np.uint8(np.clip(np.rint((np.array(spectra) - TABLE_ZERO_DB) * 2), 0, 255))

    def of_heads(pick):
        return np.array([[pick(entry) for entry in row] for row in heads])

    return {
        "speaker": np.array(review.speaker_of(tokens)),
        "pulse_phase": pulse_phase(tokens),
        "attacks": packed(of_heads(lambda entry: entry[0].frames)),
        "onsets": packed(of_heads(lambda entry: entry[1].frames)),
        "onset_counts": np.uint8(of_heads(lambda entry: (entry[0].n_grains, entry[1].n_grains))),
        "transitions": np.int8(np.clip(np.rint(2 * of_heads(lambda entry: entry[2])), -127, 127)),
        "final_counts": np.uint8([[part.n_grains for part in finals[f].values()] for f in FINALS]),
        **{
            name: packed([finals[f][part].frames for f in FINALS])
            for name, part in {"nuclei": "nucleus", "codas": "coda", "releases": "release"}.items()
        },
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("recordings", help="the folder of jyutnet's syllables")
    parser.add_argument("-o", "--output", default=paths.shipped("voices") / "builtin.npz")
    args = parser.parse_args()
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    np.savez_compressed(
        args.output, **table(recorded_tokens(read_corpus(args.recordings).recordings))
    )


if __name__ == "__main__":
    main()
