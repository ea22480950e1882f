from pathlib import Path

import numpy as np
import pytest

from tests.prosody.made_up import phrase
from tts import arrayfile
from tts.errors import ModelError
from tts.prosody.model import FORMAT_VERSION, KIND, ProsodyModel, default_path
from tts.prosody.planner import SYSTEMS, Planner

FIXTURE = Path(__file__).parents[1] / "fixtures" / "prosody-v1.model"


def rewritten(path, change, kind=KIND, version=FORMAT_VERSION):
    file = arrayfile.read(default_path(), KIND, FORMAT_VERSION)
    arrays = {name: array.copy() for name, array in file.arrays.items()}
    change(arrays, file.meta)
    arrayfile.write(path, kind, version, file.meta, arrays)
    return path


def test_a_model_of_format_1_opens_whole_and_speaks():
    """The fixture was trained on data drawn from a made-up model. It is never to be remade."""
    model = ProsodyModel.load(FIXTURE)
    assert model.credit == "Drawn from a made-up model"
    assert model.templates.range_st == pytest.approx(8.1, abs=0.3)
    assert model.pauses_s[3] == pytest.approx(0.26, abs=0.02)
    assert model.joint.tones.values[1, 1] == pytest.approx(1.8, abs=0.1)
    for system in SYSTEMS:
        f0 = Planner(f"{system}:{FIXTURE}").plan(phrase("si1 si4", "si2")).f0_st
        assert f0[0, 2] > f0[1, 2] + 6
        assert f0[2, 4] > f0[2, 1] + 2


def test_saving_loses_nothing(tmp_path):
    ProsodyModel.load(default_path()).save(tmp_path / "again")
    assert (tmp_path / "again").read_bytes() == default_path().read_bytes()


def test_rows_are_found_by_name_not_by_order(tmp_path):
    def reverse(arrays, meta):
        arrays["effects"], meta["effects"] = arrays["effects"][::-1], meta["effects"][::-1]

    model = ProsodyModel.load(rewritten(tmp_path / "m", reverse))
    assert np.array_equal(model.effects, ProsodyModel.load(default_path()).effects)


def test_a_later_format_and_another_kind_of_file_are_refused(tmp_path):
    with pytest.raises(ModelError, match="upgrade say-yue"):
        Planner(rewritten(tmp_path / "m", lambda *_: None, version=FORMAT_VERSION + 1))
    with pytest.raises(ModelError, match="it is a voice"):
        Planner(rewritten(tmp_path / "m", lambda *_: None, kind="voice"))
    with pytest.raises(ModelError, match="cannot read"):
        Planner(tmp_path)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: b"", "not a say-yue prosody model"),
        (lambda data: b'{"tones": []}' * 9, "not a say-yue prosody model"),
        (lambda data: data[:100], "header is damaged"),
        (lambda data: data[: len(data) // 2], "cut short"),
        (lambda data: data[:-4000] + b"\xff" * 4000, "table is damaged"),
    ],
)
def test_a_damaged_file_is_refused(tmp_path, spoil, cause):
    (tmp_path / "m").write_bytes(spoil(default_path().read_bytes()))
    with pytest.raises(ModelError, match=cause):
        Planner(tmp_path / "m")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda a, m: a.pop("units"), "no 'units' table"),
        (lambda a, m: a.update(effects=a["effects"][:, :3]), "wrong shape"),
        (lambda a, m: a["effects"].fill(np.nan), "impossible values"),
        (lambda a, m: a["effects"].fill(5000), "impossible values"),
        (lambda a, m: a["pauses_s"].fill(0), "impossible values"),
        (lambda a, m: a["templates.tones"].fill(0), "tone 1 is not above"),
        (lambda a, m: a["joint.syntax.nodes"].fill(0), "tree is damaged"),
        (lambda a, m: a["joint.covariance"].fill(0), "impossible values"),
        (lambda a, m: a["joint.acoustics"].fill(0), "impossible values"),
        (lambda a, m: m.update(effects=7), "list of effects"),
    ],
)
def test_a_model_that_makes_no_sense_is_refused(tmp_path, change, cause):
    with pytest.raises(ModelError, match=cause):
        Planner(rewritten(tmp_path / "m", change))
