import re
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

from tests.signals import level_db
from tts import Synthesizer, VoiceError, arrayfile, paths
from tts.units import loading

VERSION_1 = Path(__file__).parents[1] / "fixtures" / "format-1.voice"


def rewritten(path, version=1, **changes):
    file = arrayfile.read(VERSION_1, "voice", 1)
    arrayfile.write(path, "voice", version, file.meta, file.arrays | changes)
    return path


def test_a_voice_of_format_1_opens_whole_and_speaks():
    opened = loading.load(VERSION_1)
    opened.verify()
    assert (opened.name, opened.credit, opened.licence) == ("made", "a test", "CC BY-SA 4.0")
    assert opened.sources == ["nei5 hou2"] * 2
    speech = Synthesizer(VERSION_1).speak("你好")
    assert [u["origin"] for s in speech.syllables for u in s["units"]] == ["recorded"] * 5
    assert level_db(speech.samples) > -30


def test_a_later_format_is_refused_by_name(tmp_path):
    with pytest.raises(VoiceError, match=r"format version 3.*upgrade"):
        loading.load(rewritten(tmp_path / "later.voice", 3))


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: b"", "not a say-yue voice"),
        (lambda data: b"RIFF" + data[4:], "not a say-yue voice"),
        (lambda data: data[:30] + b"#" + data[31:], "header is damaged"),
        (lambda data: data[: len(data) // 2], "cut short"),
    ],
)
def test_a_broken_voice_names_its_fault(tmp_path, damage, cause):
    (path := tmp_path / "broken.voice").write_bytes(damage(VERSION_1.read_bytes()))
    with pytest.raises(VoiceError, match=cause):
        Synthesizer(path)


@pytest.mark.parametrize(
    "changes",
    [
        {"parts": np.full((2, 6), 10_000, np.int32)},
        {"follower": np.int32([5, 5])},
        {"flaw": np.zeros(1)},
    ],
)
def test_tables_that_disagree_are_refused(tmp_path, changes):
    with pytest.raises(VoiceError, match="do not fit together"):
        loading.load(rewritten(tmp_path / "odd.voice", **changes))


def test_damage_to_the_sound_is_found_on_request(tmp_path):
    data = bytearray(VERSION_1.read_bytes())
    data[-500] ^= 0xFF
    (path := tmp_path / "worn.voice").write_bytes(data)
    with pytest.raises(VoiceError, match="'grains' table is damaged"):
        loading.load(path).verify()


def test_a_rebuilt_voice_is_opened_afresh(tmp_path):
    path = Path(shutil.copy(VERSION_1, tmp_path))
    assert not loading.load(path).flaw.any()
    assert loading.load(rewritten(path, flaw=np.ones((2, 2), np.float32))).flaw.all()


def test_the_built_in_table_is_under_a_megabyte():
    assert (paths.shipped("voices") / "builtin.npz").stat().st_size < 1_000_000


@pytest.mark.skipif(sys.platform != "linux", reason="reads the process's memory in /proc")
def test_a_voice_lets_go_of_its_pages_only_in_a_large_process(monkeypatch):
    opened = loading.load("builtin")

    def mapped_bytes():
        sizes = re.findall(r"Rss(?:File|Shmem):\s+(\d+)", Path("/proc/self/status").read_text())
        return 1024 * sum(map(int, sizes))

    def let_go(roomy_bytes):
        monkeypatch.setattr("tts.units.voice._ROOMY_BYTES", roomy_bytes)
        opened.grains.max()
        before = mapped_bytes()
        opened.rest()
        return (before - mapped_bytes()) / opened.grains.nbytes

    assert let_go(1 << 40) < 0.1
    assert let_go(1 << 20) > 0.9
