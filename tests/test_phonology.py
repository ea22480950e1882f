import pytest

from tts.phonology import is_syllable, parse


@pytest.mark.parametrize(
    ("syllable", "parts"),
    [
        ("gwong2", ("gw", "ong", 2)), ("ngaan5", ("ng", "aan", 5)), ("ng5", ("", "ng", 5)),
        ("hm4", ("h", "m", 4)), ("jyut6", ("j", "yut", 6)), ("aa3", ("", "aa", 3)),
    ],
)  # fmt: skip
def test_a_syllable_is_taken_apart(syllable, parts):
    assert parse(syllable) == parts


@pytest.mark.parametrize("text", ["", "si", "si0", "si7", "Si1", "bng1", "xiu1", "1"])
def test_other_text_is_no_syllable(text):
    assert not is_syllable(text)
    with pytest.raises(ValueError, match="not a Jyutping syllable"):
        parse(text)
