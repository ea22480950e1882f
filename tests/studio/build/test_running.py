"""Units of running speech keep what was recorded."""

import numpy as np
import pytest

from tests.signals import level_db, part
from tests.units.made import said, voice_of
from tts import Synthesizer
from tts.engine import Engine
from tts.studio import audio
from tts.studio.align.aligner import align
from tts.studio.build import periods
from tts.studio.copy import speak_like
from tts.studio.corpus import read_corpus
from tts.studio.measuring.measure import measure
from tts.units import loading


def test_jitter_is_what_a_smooth_melody_leaves_over():
    gaps = np.linspace(150, 170, 40)
    assert np.abs(periods.jitter(gaps.cumsum())).max() <= 1
    gaps[20] *= 1.2
    assert periods.jitter(gaps.cumsum())[19] == pytest.approx(18, abs=2)


def test_uneven_periods_are_played_unevenly(tmp_path):
    def gaps(percent):
        (token,) = said("aa3")
        token.grains[:] = 0
        token.grains[:, token.grains.shape[1] // 2] = 8000
        token.jitter = np.int8(percent * (np.arange(len(token.grains)) % 4 // 2 * 2 - 1))
        path = voice_of([token], tmp_path / f"{percent}.voice").path
        clicks = Synthesizer(path).speak("aa3").samples
        return np.diff(np.flatnonzero(clicks > 0.1 * clicks.max()))[3:30]

    even, uneven = gaps(0), gaps(10)
    assert np.abs(np.diff(even)).max() <= 3
    assert np.abs(np.diff(uneven)).max() > 25
    assert uneven.mean() == pytest.approx(even.mean(), rel=0.02)


def test_a_copy_in_the_readers_own_voice_keeps_the_sound_in_closures(story_voice, recordings):
    pages = read_corpus(recordings / "stories", speaker="00012").recordings[2:6]
    engine, lost_db = Engine(loading.load(story_voice)), []
    for page in align(pages, progress=False).alignments:
        read, copy = audio.load(page.recording.path, 24000), speak_like(measure(page), engine)
        gain_db = level_db(copy.samples) - level_db(read)
        for before, stop in zip(page.syllables, page.syllables[1:], strict=False):
            if stop.jyutping[0] in "bdgz" and stop.start_s - before.end_s < 0.01:
                span = stop.start_s + 0.015, stop.start_s + 0.03
                own = read[round(span[0] * 24000) : round(span[1] * 24000)]
                lost_db.append(level_db(own) + gain_db - level_db(part(copy, *span)))
    assert len(lost_db) > 10
    assert np.median(np.abs(lost_db)) < 5
