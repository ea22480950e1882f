import numpy as np
import pytest

from tests.signals import RATE, vowel
from tts.dsp import marks, pitch, psola


def added(store, length, at, rows, gains=1):
    gains = np.broadcast_to(np.float32(gains), len(at))
    return psola.overlap_add(store, psola.Grains(at, rows, gains), 0, length)


def test_grains_put_back_where_they_were_cut_give_the_sound_again():
    noise = np.random.default_rng(0).standard_normal(120_000).astype(np.float32)
    at = np.arange(300, 119_000, 144)
    out = added(psola.cut(noise, at, 144, 448), len(noise), at, np.arange(len(at)))
    np.testing.assert_allclose(out[at[0] : at[-1]], noise[at[0] : at[-1]], atol=1e-5)


def test_crowded_grains_are_all_added():
    random = np.random.default_rng(1)
    store = random.integers(-99, 99, (20, 64)).astype(np.int16)
    grains = np.sort(random.integers(32, 900, 900)), random.integers(0, 20, 900), random.random(900)
    expected = np.zeros(1000)
    for mark, row, gain in zip(*grains, strict=True):
        expected[mark - 32 : mark + 32] += gain * store[row]
    np.testing.assert_allclose(added(store, 1000, *grains), expected, atol=1e-2)


@pytest.mark.parametrize("f0_hz", [100, 200])
def test_respacing_grains_changes_the_pitch(f0_hz):
    sound = vowel()
    found = marks.find(sound, np.full(len(sound), 140 / RATE))
    at = np.arange(300, len(sound) - 300, RATE // f0_hz)
    store = psola.cut(sound, found, RATE // 140, 448)
    out = added(store, len(sound), at, np.searchsorted(found, at).clip(0, len(found) - 1))
    assert np.median(pitch.track(out, RATE)) == pytest.approx(f0_hz, rel=0.01)


@pytest.mark.parametrize("wanted", [7, 12, 20, 45])
def test_noise_keeps_its_burst_and_its_end(wanted):
    rows, sign = psola.in_runs(np.arange(wanted), wanted, 20)
    assert rows[:3].tolist() == [0, 1, 2]
    assert rows[-1] == 19
    assert sign[0] == sign[-1] == 1


def test_stretched_noise_does_not_buzz():
    noise = np.random.default_rng(2).standard_normal(4000).astype(np.float32)
    store = psola.cut(noise, np.arange(1, 21) * 144, 144, 448)
    at = 300 + 144 * np.arange(80)
    out = added(store, 13_000, at, *psola.in_runs(np.arange(80), 80, 20))
    likeness = np.correlate(out, out, "full")[len(out) - 1 :]
    assert likeness[40:600].max() < 0.2 * likeness[0]
