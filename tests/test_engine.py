"""What comes out of the back end, in every voice at hand."""

import numpy as np
import pytest

from tests.signals import level_db, part, pitch_errors_st
from tts import Synthesizer, phonology
from tts.engine import Engine
from tts.units import loading, store

NEWS = "政府表示，明年將會在新界興建兩條鐵路，方便市民上班和上學。"
EVERY_SYLLABLE = [f"{base}{i % 6 + 1}" for i, base in enumerate(phonology.BASES)]


@pytest.fixture(params=[*store.BUILTINS, "made_voice", "jyutnet_voice", "story_voice"])
def chosen(request):
    return (
        request.param if request.param in store.BUILTINS else request.getfixturevalue(request.param)
    )


@pytest.fixture
def synth(chosen):
    return Synthesizer(chosen)


@pytest.mark.parametrize("settings", [{}, {"pitch": -4}, {"pitch": 6, "rate": 0.7}], ids=str)
def test_praat_finds_the_target_pitch(synth, settings):
    errors = pitch_errors_st(synth.replace(**settings).speak(NEWS))
    assert np.isnan(errors).mean() < 0.15
    assert np.nanmedian(np.abs(errors)) < 0.25


@pytest.mark.parametrize(
    "settings",
    [
        {"rate": 4, "pitch": -12},
        {"rate": 4, "pitch": 12, "units": "syllable"},
        {"rate": 0.25, "pitch": 12, "volume": 2},
        {"rate": 0.25, "pitch": -12},
    ],
    ids=str,
)
def test_every_syllable_sounds_at_the_extremes(synth, settings):
    heard = []
    for chunk in synth.replace(**settings).stream(" ".join(EVERY_SYLLABLE)):
        assert np.abs(chunk.samples).max() < 1
        for s in chunk.syllables:
            if level_db(part(chunk, s["start"] - chunk.start, s["end"] - chunk.start)) > -48:
                heard.append(s["jyutping"])
    assert heard == EVERY_SYLLABLE


def test_every_final_can_be_said_before_every_initial(synth):
    pairs = [
        f"{final}1 {initial}aa3" for final in phonology.FINALS for initial in phonology.INITIALS
    ]
    speech = synth.replace(rate=2).speak(" ".join(pairs))
    assert len(speech.syllables) == 2 * len(pairs)
    assert min(level_db(part(speech, *s["voiced"])) for s in speech.syllables) > -35


def test_loudness_is_even_across_sentences_and_voices(synth):
    for text in (NEWS, "一隻黑色嘅雀仔飛落嚟。", "媽媽慢慢攞牛奶。"):
        speech = synth.speak(text)
        assert level_db(part(speech, 0, speech.syllables[-1]["end"])) == pytest.approx(-20, abs=2.5)


def test_phrases_start_and_end_in_silence(synth):
    for chunk in synth.stream('<speak>阿媽<break time="0ms"/>唔要，</speak>', ssml=True):
        assert np.abs([*chunk.samples[:48], *chunk.samples[-48:], 0]).max() < 1e-3


def test_closures_are_quiet_and_voiced_junctures_are_not(synth):
    def juncture_db(text):
        speech = synth.speak(text)
        first, second = speech.syllables[:2]
        return level_db(part(speech, first["end"] - 0.01, second["start"] + 0.01)) - level_db(
            part(speech, *first["voiced"])
        )

    assert juncture_db("sap1 daa3 aa3") < -15
    assert juncture_db("saa1 maa3 aa3") > -10


def test_nothing_rumbles_under_the_voice(synth, chosen):
    samples = synth.speak(NEWS).samples
    power = np.abs(np.fft.rfft(samples)) ** 2
    under = np.fft.rfftfreq(len(samples), 1 / 24000) < 0.3 * loading.load(chosen).f0_hz
    assert 10 * np.log10(power[under].sum() / power.sum()) < -45


@pytest.mark.parametrize("voice", store.BUILTINS)
def test_a_consonant_cuts_short_the_release_of_the_final_before_it(voice):
    def release_db(units):
        speech = Synthesizer(voice, units=units).speak("saa1 baa3 saa1 daa3")
        vowel_db = level_db(part(speech, *speech.syllables[0]["voiced"]))
        end = speech.syllables[0]["end"]
        return level_db(part(speech, end + 0.015, end + 0.03)) - vowel_db

    assert release_db("sub-syllable") < release_db("syllable") - 4


def test_whole_syllables_are_listed_as_such():
    speech = Synthesizer("builtin", units="syllable").speak("你好")
    assert [(u["kind"], u["name"]) for s in speech.syllables for u in s["units"]] == [
        ("syllable", "nei"),
        ("syllable", "hou"),
    ]


def test_a_phrase_sounds_the_same_whichever_others_it_is_taken_with(synth, chosen):
    phrases = synth.analyze(NEWS * 12).phrases
    engine = Engine(loading.load(chosen))
    for phrase, chunk in zip(phrases, engine.render(phrases), strict=True):
        np.testing.assert_array_equal(next(engine.render([phrase])).samples, chunk.samples)
