import numpy as np
import pytest
import soundfile
from hypothesis import given, settings
from hypothesis import strategies as st

from tts import Synthesizer, phonology
from tts.studio.align.alignment import AlignedSyllable
from tts.studio.build import takes
from tts.units.voice import CODA, END, NUCLEUS, RELEASE

RANGE = takes.Range(70.0, 330.0, 448)
syllables = st.builds("{}{}".format, st.sampled_from(sorted(phonology.BASES)), st.integers(1, 6))
seconds = st.integers(0, 300).map(lambda ms: ms / 1000)


@pytest.fixture(scope="module")
def sentence():
    return Synthesizer("builtin").speak("我哋聽日去山頂食飯，阿媽話好。").samples


@settings(derandomize=True, deadline=None, max_examples=150, database=None)
@given(
    start=st.integers(0, 80_000),
    length=st.one_of(st.integers(1, 3000), st.integers(3000, 30_000)),
    gain=st.sampled_from([0, 1e-4, 1, 30]),
    said=st.one_of(
        syllables, st.lists(st.tuples(syllables, seconds, seconds, seconds), min_size=1, max_size=4)
    ),
)
def test_any_sound_with_any_labels_gives_sound_tokens_or_reasons(
    tmp_path_factory, sentence, start, length, gain, said
):
    path = tmp_path_factory.getbasetemp() / "take.wav"
    soundfile.write(path, np.clip(gain * sentence[start : start + length], -1, 1), 24000)
    if not isinstance(said, str):
        times = np.cumsum([lengths for _, *lengths in said]).reshape(-1, 3).tolist()
        said = [AlignedSyllable(row[0], "", *at) for row, at in zip(said, times, strict=True)]
    cut = takes.cut(takes.Take(path, "take", said), RANGE)
    assert len(cut.tokens) + len(cut.faults) in (1, len(said))
    for token in cut.tokens:
        assert np.isfinite([*token.pitch_st, *token.flaw]).all()
        assert token.parts[NUCLEUS] < token.parts[CODA] <= token.parts[RELEASE] < token.parts[END]
        assert token.parts[END] == len(token.grains)
        assert token.length_s > 0
