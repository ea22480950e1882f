"""The module under a real Speech Dispatcher."""

import sys
from contextlib import closing

import numpy as np
import pytest

from tests.commands import integers, wait_for

if sys.platform != "linux":
    pytest.skip("Speech Dispatcher is tested on Linux", allow_module_level=True)

from tests.serve.dispatcher import AVAILABLE, Client, dispatching

pytestmark = pytest.mark.skipif(not AVAILABLE, reason="needs Debian's speech-dispatcher")

MARK, BEGIN, END, CANCELLED, PAUSED, RESUMED = range(700, 706)
LONG = "今日天氣好好，我哋去飲茶啦。"


@pytest.fixture(scope="module")
def dispatcher(own_home):
    with dispatching(own_home) as running:
        yield running


@pytest.fixture
def client(dispatcher):
    with closing(Client(dispatcher.socket)) as client:
        client.send("SET self LANGUAGE yue")
        yield client
    dispatcher.card.paced = False
    dispatcher.card.take()


def heard(dispatcher):
    return np.frombuffer(b"".join(data for _, data in dispatcher.card.take()), "<i2")


def is_same_sound(played, speech):
    """Silence does not count, nor the moment of stopped sound that the card still held."""
    expected = integers(speech)
    played, expected = played[played != 0], expected[expected != 0]
    return len(played) < len(expected) + 2400 and np.array_equal(played[-len(expected) :], expected)


@pytest.mark.parametrize("language", ["yue", "zh-yue", "zh-HK"])
def test_cantonese_comes_to_us(dispatcher, synth, language):
    dispatcher.say("-w", "-l", language, "你好，世界")
    assert is_same_sound(heard(dispatcher), synth.speak("你好，世界"))


def test_other_modules_still_speak_the_other_languages(dispatcher):
    if "espeak-ng" not in dispatcher.say("-O"):
        pytest.skip("needs speech-dispatcher-espeak-ng")
    dispatcher.say("-w", "-l", "en", "hello")
    unchosen = heard(dispatcher)
    dispatcher.say("-w", "-l", "en", "-o", "espeak-ng", "hello")
    assert len(unchosen) == pytest.approx(len(heard(dispatcher)), rel=0.05)


def test_voice_rate_pitch_and_volume(dispatcher, second):
    assert "Second" in dispatcher.say("-o", "say-yue", "-L")
    dispatcher.say("-w", "-o", "say-yue", "-y", "Second", "-r", "50", "-p", "-50", "-i", "0", LONG)
    assert is_same_sound(
        heard(dispatcher), second.replace(rate=2, pitch=-6, volume=0.5).speak(LONG)
    )


def test_a_character_and_a_key(dispatcher, synth):
    dispatcher.say("-w", "-o", "say-yue", "-c", "好")
    assert is_same_sound(heard(dispatcher), synth.speak("好"))
    dispatcher.say("-w", "-o", "say-yue", "-k", "shift_a")
    ssml = '<speak><say-as interpret-as="tts:key">shift_a</say-as></speak>'
    assert is_same_sound(heard(dispatcher), synth.speak(ssml, ssml=True))


def test_index_marks_come_in_order(client):
    client.send("SET self SSML_MODE on")
    client.speak('<speak><mark name="0:2"/>你好<mark name="2:4"/>世界。<mark name="完"/></speak>')
    events = client.until(END)
    assert [code for code, _ in events] == [BEGIN, MARK, MARK, MARK, END]
    assert [lines[2] for code, lines in events if code == MARK] == ["0:2", "2:4", "完"]


@pytest.mark.parametrize("n_repeats", [3, 500])
def test_a_stop_cuts_the_sound_and_the_next_message_is_whole(dispatcher, client, synth, n_repeats):
    dispatcher.card.paced = True
    client.speak(LONG * n_repeats)
    wait_for(lambda: dispatcher.card.blocks)
    client.send("CANCEL self")
    client.until(CANCELLED)
    assert len(heard(dispatcher)) < len(synth.speak(LONG).samples)
    dispatcher.card.paced = False
    client.speak("再見")
    client.until(END)
    assert is_same_sound(heard(dispatcher), synth.speak("再見"))


@pytest.mark.parametrize("text", ["你好. " * 5, LONG, LONG * 20], ids=["stops", "short", "long"])
def test_pause_and_resume(dispatcher, client, text):
    dispatcher.card.paced = True
    client.speak(text)
    client.until(BEGIN)
    client.send("PAUSE self")
    client.until(PAUSED)
    dispatcher.card.paced = False
    client.send("RESUME self")
    assert [code for code, _ in client.until(END)] == [RESUMED, END]
