import numpy as np
import pytest

from tests.signals import RATE, pulses, vowel
from tts.dsp import lpc, marks, pitch, psola


@pytest.mark.parametrize("f0_hz", [(75, 90), (110, 200), (320, 240)])
def test_the_tracker_follows_a_glide(f0_hz):
    found = pitch.track(vowel(f0_hz, 0.6), RATE)
    np.testing.assert_allclose(found[10:-10], np.linspace(*f0_hz, len(found))[10:-10], rtol=0.02)


def test_noise_and_silence_are_unvoiced():
    noise = np.random.default_rng(0).standard_normal(RATE // 2) * 0.1
    assert not pitch.track(np.concatenate([noise, np.zeros(4000)]), RATE).any()


@pytest.mark.parametrize("polarity", [1, -1])
@pytest.mark.parametrize("f0_hz", [(100, 190), (260, 220)])
def test_marks_sit_just_after_each_glottal_pulse(f0_hz, polarity):
    sound, truth = vowel(f0_hz), pulses(f0_hz, 0.4)[3:-3]
    rough_hz = 1.04 * np.linspace(*f0_hz, len(sound))
    found = marks.find(polarity * sound, rough_hz / RATE)
    found = found[(found > truth[0] - 10) & (found < truth[-1] + 60)]
    assert len(found) == len(truth)
    assert np.abs(found - truth - 25).max() < 30
    assert np.std(np.diff(found - truth)) < 1.5


def test_the_itakura_distance_hears_the_vowel_and_not_the_level():
    aa, nearly_aa, i = (700, 1200, 2600), (720, 1240, 2600), (300, 2200, 3000)
    sounds = [
        vowel(formants=aa),
        0.1 * vowel(formants=aa),
        vowel(formants=nearly_aa),
        vowel(formants=i),
    ]
    mark = pulses((140,), 0.4)[[20]] + 20
    described = lpc.describe(np.concatenate([psola.cut(s, mark, 171, 448) for s in sounds]), RATE)
    same, quieter, near, far = lpc.itakura(described[:1], described)[0]
    assert same == pytest.approx(0, abs=1e-3)
    assert quieter == pytest.approx(0, abs=1e-3)
    assert 0.005 < near < 0.2
    assert far > 1


def test_the_predictor_finds_a_known_filter():
    autocorrelation = 0.8 ** np.arange(5.0)[None]
    filters, error = lpc.predictor(autocorrelation)
    np.testing.assert_allclose(filters[0], [1, -0.8, 0, 0, 0], atol=1e-12)
    assert error[0] == pytest.approx(1 - 0.8**2)
