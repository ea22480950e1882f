"""The module's side of the protocol, and its set-up, with no Speech Dispatcher."""

import os
import re

import pytest

from tests.commands import posix_only, read_until, start
from tts.cli import voice
from tts.serve.speechd import messages, module, setup
from tts.serve.voices import Voices

pytestmark = posix_only


@pytest.fixture
def render(synth):
    voices = Voices(synth)
    return lambda text, kind="SPEAK", **settings: list(
        messages.render(voices, kind, text, settings)
    )


def sound(items):
    return b"".join(item for item in items if isinstance(item, bytes))


def test_a_mark_falls_between_the_right_samples(render, synth):
    ssml = '<speak>你好，<mark name="a"/>世<mark name="b"/>界。</speak>'
    items, speech = render(ssml), synth.speak(ssml, ssml=True)
    for mark in speech.marks:
        before = sound(items[: items.index(mark["name"])])
        assert len(before) / 48000 == pytest.approx(mark["time"], abs=1e-3)
    assert speech.to_bytes("raw").startswith(sound(items))
    assert 0 < len(sound(items)) / 48000 - speech.syllables[-1]["end"] < 0.2


@pytest.mark.parametrize(
    "broken",
    [
        '<speak>你好。再見。<mark name="m"/><b>多謝。</speak>',
        '你好。再見。<mark name="m"/>多謝。\x07',
        '<speak>你好。再見。<mark name="m"/>多謝。</speak></speak>',
    ],
)
def test_broken_markup_is_still_spoken_once(render, broken):
    assert render(broken) == render('<speak>你好。再見。<mark name="m"/>多謝。</speak>')


@pytest.mark.parametrize("character", ["space", ".", "<", "&", "，", "a", "7"])
def test_every_kind_of_character_has_a_name(render, character):
    assert any(sound(render(character, "CHAR")))


def test_capitals_and_spelling(render):
    plain = sound(render("A", "CHAR"))
    assert len(sound(render("A", "CHAR", cap_let_recogn="spell"))) > len(plain)
    assert sound(render("A", "CHAR", cap_let_recogn="icon")) != plain
    word = "<speak>send</speak>"
    assert len(sound(render(word, spelling_mode="on"))) > 1.5 * len(sound(render(word)))


def test_settings_out_of_range_are_held_to_it(render):
    assert render("好", rate="999", pitch="x") == render("好", rate="100")


def test_a_whole_conversation_with_a_broken_default_voice(home, synth, tmp_path):
    (tmp_path / "cache").symlink_to(home / "cache")
    (tmp_path / "voices").mkdir()
    (tmp_path / "voices" / "jyutnet.voice").write_bytes(b"broken")
    (tmp_path / module.LEXICON).write_text("好 waai6\n", "utf-8")
    env = {"SAY_YUE_HOME": str(tmp_path)}
    with start("python", "-m", "tts.serve.speechd", env=env, bufsize=0) as process:

        def tell(lines, last):
            process.stdin.write(lines.encode())
            return read_until(process.stdout.fileno(), lambda data: data.endswith(last))

        assert tell("INIT\n", b"SUCCESSFULLY\n").startswith(b"299")
        assert b"0.11" in tell("AUDIO\naudio_output_method=pulse\n.\n", b"300 MODULE ERROR\n")
        assert tell("STOP\nNONSENSE\n", b"\n") == b"300 ERR UNKNOWN COMMAND\n"
        assert b"\tyue" not in tell("LIST VOICES zh\n", b"SENT\n")
        said = tell("SPEAK\n<speak>好</speak>\n.\n", b"702 END\n")
        escaped = b"".join(re.findall(rb"705-AUDIO\0(.*)\n", said))
        pcm = re.sub(rb"(?s)\x7d(.)", lambda match: bytes([match[1][0] ^ 0x20]), escaped)
        assert len(pcm) > 5000
        assert synth.speak("好[waai6]").to_bytes("raw").startswith(pcm)
        assert tell("QUIT\n", b"\n") == b"210 OK QUIT\n"
        assert process.wait() == 0


@pytest.fixture
def configuration(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "my local" / "share"))
    monkeypatch.setattr(setup, "SYSTEM_CONFIGURATIONS", [tmp_path / "system.conf"])
    (tmp_path / "system.conf").write_text('#AddModule "espeak" "sd_espeak" ""\n')
    setup.configuration_path().parent.mkdir(parents=True)
    return setup.configuration_path()


def test_set_up_from_nothing_and_undone(configuration, tmp_path):
    assert voice.main(["speechd", "--default"]) == 0
    lines = configuration.read_text().splitlines()
    assert {f'Include "{tmp_path}/system.conf"', "DefaultModule say-yue"} <= set(lines)
    assert "AddModule" not in configuration.read_text()
    assert os.access(setup.launcher_path(), os.X_OK)
    assert voice.main(["speechd", "--remove"]) == 0
    assert not configuration.exists()
    assert not setup.launcher_path().exists()


@pytest.mark.parametrize("listed", [b'AddModule "pico" "sd_pico" ""\r\n', b'Include "*.more"\n'])
def test_the_users_own_configuration_is_kept(configuration, listed):
    configuration.with_name("a.more").write_text('AddModule "pico" "sd_pico" ""\n')
    configuration.write_bytes(theirs := b"# caf\xe9\nDefaultRate 30\n" + listed)
    setup.install()
    setup.install()
    assert configuration.read_bytes().startswith(theirs)
    assert configuration.read_bytes().count(b'AddModule "say-yue"') == 1
    assert setup.remove()
    assert configuration.read_bytes() == theirs


def test_lines_added_later_keep_the_systems_settings_under_them(configuration, tmp_path):
    setup.install()
    configuration.write_text(configuration.read_text() + "DefaultRate 30\n")
    setup.install()
    setup.remove()
    assert configuration.read_text() == f'Include "{tmp_path}/system.conf"\nDefaultRate 30\n'
