import numpy as np
import pytest

from tts import OptionError, Speech, Synthesizer


def test_joining_separate_speech_moves_its_times():
    synth = Synthesizer()
    first = synth.speak("你好。")
    second = synth.speak('<speak>再<mark name="m"/>見😀</speak>', ssml=True)
    start = second.syllables[0]["start"]
    whole = Speech.join([first, second])
    assert np.array_equal(whole.samples, np.concatenate([first.samples, second.samples]))
    assert whole.syllables[2]["start"] == pytest.approx(first.duration + start)
    assert whole.syllables[2]["start"] <= whole.syllables[2]["voiced"][0]
    assert whole.marks[0]["time"] == pytest.approx(first.duration + second.marks[0]["time"])
    assert whole.skipped == second.skipped
    assert second.syllables[0]["start"] == start


def test_joining_the_end_of_a_stream_keeps_its_times():
    _, *rest = Synthesizer().stream("你好。再見。多謝。")
    whole = Speech.join(rest)
    assert whole.start == rest[0].start > 0
    assert whole.syllables == [syllable for chunk in rest for syllable in chunk.syllables]


def test_joining_needs_one_sample_rate():
    assert Speech.join([], sample_rate=8000).duration == 0
    with pytest.raises(OptionError, match="8000, 16000"):
        Speech.join(Speech(np.zeros(1, "f4"), rate) for rate in (8000, 16000))
