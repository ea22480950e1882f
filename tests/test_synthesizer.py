import multiprocessing
import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tts
from tests.signals import level_db
from tts import InputError, OptionError, SayYueError, Synthesizer, VoiceError

TEXT = "今日天氣好好，我哋去飲茶啦。你要唔要3個蛋撻？"
seeded = settings(derandomize=True, deadline=None, max_examples=80, database=None)
mixed_text = st.text(
    st.one_of(st.characters(), st.sampled_from(list("香港人食飯一二0159.,:/%$ aeK\n，。？"))),
    max_size=60,
)


@pytest.fixture(scope="module")
def synth():
    return Synthesizer("builtin")


def test_speech_is_mono_float32_at_an_ordinary_level(synth):
    speech = synth.speak(TEXT)
    assert (speech.samples.dtype, speech.samples.ndim, speech.sample_rate) == (np.float32, 1, 24000)
    assert level_db(speech.samples) == pytest.approx(-20, abs=2.5)


def test_a_syllable_describes_itself(synth):
    syllable = synth.speak("香港").syllables[1]
    assert (syllable["text"], syllable["span"], syllable["jyutping"]) == ("港", [1, 2], "gong2")
    assert len(syllable["f0"]) == 5
    assert syllable["f0"][4] > syllable["f0"][1]
    assert syllable["units"] == [
        {"kind": "I-F", "name": "g-ong", "origin": "rendered"},
        {"kind": "F-sil", "name": "ong-sil", "origin": "rendered"},
    ]


def test_analysis_agrees_with_speech(synth):
    utterance = synth.analyze(TEXT + "☃")
    assert utterance.jyutping == [s["jyutping"] for s in synth.speak(TEXT).syllables]
    assert "天氣" in [word.text for word in utterance.words]
    assert [skipped.text for skipped in utterance.skipped] == ["☃"]


@seeded
@given(mixed_text)
def test_any_text_gives_finite_samples_with_spans_and_times_in_order(synth, text):
    speech = synth.speak(text)
    assert np.all(np.abs(speech.samples) < 1)
    times = [0, *(t for s in speech.syllables for t in (s["start"], s["end"])), speech.duration]
    assert times == sorted(times)
    spans = [s["span"] for s in speech.syllables]
    assert all(0 <= start < end <= len(text) for start, end in spans)
    assert [start for start, _ in spans] == sorted(start for start, _ in spans)


@seeded
@given(mixed_text, st.integers(1, 7))
def test_streaming_in_pieces_equals_speaking_at_once(synth, text, size):
    whole = synth.speak(text)
    chunks = list(synth.stream(text[i : i + size] for i in range(0, len(text), size)))
    np.testing.assert_array_equal(np.concatenate([[], *(c.samples for c in chunks)]), whole.samples)
    assert [s for chunk in chunks for s in chunk.syllables] == whole.syllables


def test_every_finished_phrase_comes_before_more_text_is_asked_for(synth):
    heard = []

    def slow_source():
        yield "你好，" * 40 + "食"
        assert len(heard) == 40, "a phrase was held back while more text was awaited"
        yield "飯"

    for chunk in synth.stream(slow_source()):
        heard.append(chunk)
    assert [len(chunk.syllables) for chunk in heard] == [2] * 41


@pytest.mark.parametrize("text", ["", " \n", "，。！"])
def test_nothing_to_say_is_no_fault(synth, text):
    speech = synth.speak(text)
    assert not speech.syllables
    assert not speech.samples.any()


def test_ssml_breaks_and_marks_are_timed(synth):
    speech = synth.speak('<speak>你<break time="700ms"/><mark name="m"/>好</speak>', ssml=True)
    first, second = speech.syllables
    assert second["start"] - first["end"] == pytest.approx(0.7, abs=0.01)
    assert speech.marks[0]["name"] == "m"
    assert first["end"] <= speech.marks[0]["time"] <= second["start"]


@pytest.mark.parametrize("sample_rate", [8000, 22050, 48000])
def test_another_sample_rate_keeps_the_timing(synth, sample_rate):
    usual, other = synth.speak(TEXT), synth.replace(sample_rate=sample_rate).speak(TEXT)
    assert len(other.samples) / sample_rate == pytest.approx(usual.duration, abs=1e-3)
    assert other.syllables[-1]["start"] == pytest.approx(usual.syllables[-1]["start"], abs=1e-3)


def test_replace_leaves_the_original_alone(synth):
    changed = synth.replace(rate=2, volume=0.5, lexicon={"你": "lei5"})
    assert (changed.rate, synth.rate) == (2, 1)
    assert (changed.analyze("你").jyutping, synth.analyze("你").jyutping) == (["lei5"], ["nei5"])
    assert changed.speak(TEXT).duration == pytest.approx(synth.speak(TEXT).duration / 2, rel=0.12)


def test_threads_and_processes_give_the_same_samples(synth):
    texts = [TEXT[i:] for i in range(12)]
    expected = [synth.speak(text).samples for text in texts]
    spawn = multiprocessing.get_context("spawn")
    for pool in (ThreadPoolExecutor(6), ProcessPoolExecutor(1, spawn)):
        with pool:
            for speech, samples in zip(pool.map(synth.speak, texts), expected, strict=True):
                np.testing.assert_array_equal(speech.samples, samples)
    assert len(pickle.dumps(synth)) < 500_000  # neither the voice nor the lexicon goes with it


@pytest.mark.parametrize(
    "setting",
    [
        {"rate": 0}, {"rate": 5}, {"rate": "fast"}, {"rate": float("nan")}, {"rate": True},
        {"pitch": 13}, {"pitch": float("-inf")}, {"volume": -1}, {"volume": None},
        {"sample_rate": 100}, {"sample_rate": 22050.5}, {"units": "diphone"}, {"prosody": "flat"},
        {"prosody": 3}, {"voice": 7},
    ],
    ids=str,
)  # fmt: skip
def test_a_wrong_setting_is_named(setting):
    with pytest.raises(OptionError, match=next(iter(setting)).replace("_", " ")):
        Synthesizer(**setting)


def test_other_faults_are_named(synth):
    with pytest.raises(VoiceError, match="unknown voice 'nobody'"):
        Synthesizer("nobody")
    with pytest.raises(OptionError, match="speed"):
        synth.replace(speed=2)
    for text in (None, b"hello", ["你", 3]):
        with pytest.raises(InputError, match="must be a str"):
            synth.speak(text)


def test_every_exported_error_is_under_the_root():
    errors = [getattr(tts, name) for name in tts.__all__ if name.endswith("Error")]
    assert len(errors) > 5
    assert all(issubclass(error, SayYueError) for error in errors)


def test_speaking_imports_nothing_slow(synth):
    script = (
        "import sys, tts; tts.Synthesizer('builtin').speak('你好 hello 12'); print(*sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    slow = {"scipy", "jieba", "pycantonese", "ToJyutping", "opencc", "matplotlib", "sounddevice"}
    assert not (slow | {"tts.studio", "tts.serve"}) & set(done.stdout.split())
