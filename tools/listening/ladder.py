"""Where predicted quality is lost: from untouched recordings to the whole engine, a step at a time.

python -m tools.listening.ladder RECORDINGS VOICE
"""

import argparse

import numpy as np

from tools.listening import peers, scores
from tools.listening.__main__ import sentences
from tts import Speech, Synthesizer, phonology
from tts.dsp import psola
from tts.engine import Engine
from tts.studio import audio
from tts.studio.build import boundaries, periods, takes
from tts.studio.build.frames import measure
from tts.studio.corpus import read_corpus
from tts.units import voice as voices


class Syllables:
    def __init__(self, folder):
        self.files = {r.text: r.path for r in read_corpus(folder).recordings}
        self.range = takes.pitch_range([takes.Take(p, s, s) for s, p in self.files.items()])

    def analysed(self, syllable):
        frames = measure(audio.load(self.files[syllable], peers.RATE), *self.range[:2])
        found = boundaries.find(frames, phonology.parse(syllable))
        return frames.samples, *periods.find(frames, found.nucleus, found.release)

    def through_psola(self, syllable):
        """The recording with its Final cut into grains and put together at the same marks."""
        sound, marks, lengths = self.analysed(syllable)
        width = self.range.width
        at = np.rint(marks).astype(np.intp)
        grains = psola.Grains(at, np.arange(len(at)), np.ones(len(at), np.float32))
        again = psola.overlap_add(
            psola.cut(sound, marks, lengths, width), grains, -width, len(sound) + width
        )
        sound[at[0] : at[-1]] = again[width:][at[0] : at[-1]]
        return sound

    def own_pitch_hz(self, syllable):
        _, marks, lengths = self.analysed(syllable)
        return np.interp(np.linspace(marks[1], marks[-2], 5), marks, peers.RATE / lengths)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("recordings", help="the folder of syllables that the voice was built from")
    parser.add_argument("voice")
    args = parser.parse_args()
    texts = sentences("tuning")[: scores.QUALITY_SENTENCES]
    recorded, voice = Syllables(args.recordings), voices.load(args.voice)

    def spoken(units, own_pitch=False):
        for text in texts:
            phrases = Synthesizer(args.voice).analyze(text).phrases
            for phrase in phrases if own_pitch else ():
                hz = np.array([recorded.own_pitch_hz(s) for s in phrase.jyutping])
                phrase.prosody.f0_st = 12 * np.log2(hz / voice.f0_hz)
            yield Speech.join(Engine(voice, units=units).render(phrases)).samples

    said = [scores.jyutping(text) for text in texts]
    steps = {
        "untouched, end to end": (
            np.concatenate([audio.load(recorded.files[s], peers.RATE) for s in line])
            for line in said
        ),
        "through PSOLA with no change": (
            np.concatenate([*map(recorded.through_psola, line)]) for line in said
        ),
        "cleaned and timed, at their own pitch": spoken("syllable", own_pitch=True),
        "at the model's pitch": spoken("syllable"),
        "joined as sub-syllable units": spoken("sub-syllable"),
    }
    for step, sounds in steps.items():
        print(
            f"{step}: {scores.quality([scores.prepare(s, peers.RATE) for s in sounds]):.2f}",
            flush=True,
        )


if __name__ == "__main__":
    main()
