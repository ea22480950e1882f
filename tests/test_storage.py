"""Files that are whole or untouched, and caches that mend themselves."""

import os
from pathlib import Path

import numpy as np
import pytest

from tts import OutputError, arrayfile
from tts.atomic import replacing
from tts.cache import cached


def write_then_fail(path, failure):
    with replacing(path) as scratch:
        scratch.write_text("half")
        raise failure


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(28, "No space"), OutputError)],
)
def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, failure, raised):
    (path := tmp_path / "kept").write_text("old")
    with pytest.raises(raised):
        write_then_fail(path, failure)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("kept", "old")]


def test_arrays_come_back_as_they_went(tmp_path):
    arrays = {
        "a": np.arange(6, dtype=np.int16).reshape(2, 3).T,
        "b": np.zeros(0),
        "c": np.ones(3, bool),
    }
    arrayfile.write(tmp_path / "f", "thing", 1, {"name": "粵"}, arrays)
    file = arrayfile.read(tmp_path / "f", "thing", 2)
    assert (file.version, file.meta) == (1, {"name": "粵"})
    np.testing.assert_equal(file.arrays, arrays)
    with pytest.raises(arrayfile.FormatError, match="a thing, not a voice"):
        arrayfile.read(tmp_path / "f", "voice", 1)


def test_a_cache_is_made_once_and_again_when_damaged(tmp_path, monkeypatch):
    monkeypatch.setenv("SAY_YUE_HOME", str(tmp_path))
    made = []

    def make(path):
        made.append(path)
        arrayfile.write(path, "thing", 1, {}, {"a": np.arange(8)})

    def get():
        return (
            cached("thing", "a thing", lambda p: arrayfile.read(p, "thing", 1), make)
            .arrays["a"]
            .sum()
        )

    assert (get(), get(), len(made)) == (28, 28, 1)
    made[0].write_bytes(made[0].read_bytes()[:-1] + b"\1")
    assert (get(), len(made)) == (28, 2)


def test_a_new_cache_takes_the_place_of_old_ones_of_its_kind(tmp_path, monkeypatch):
    monkeypatch.setenv("SAY_YUE_HOME", str(tmp_path))
    (folder := tmp_path / "cache").mkdir()
    for name in ("thing-old.x", "thing-recent.x", "other-old.x"):
        (folder / name).touch()
        if "old" in name:
            os.utime(folder / name, (0, 0))
    cached("thing-new.x", "a thing", Path.read_bytes, Path.touch)
    assert sorted(os.listdir(folder)) == ["other-old.x", "thing-new.x", "thing-recent.x"]
