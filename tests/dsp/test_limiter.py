import numpy as np

from tests.signals import vowel
from tts.dsp.limiter import CEILING, limit


def test_only_the_loud_stretch_is_turned_down_and_none_is_clipped():
    sound = vowel(seconds=1)
    sound[10_000:12_000] *= 5
    limited = limit(sound)
    assert 0.9 < np.abs(limited).max() <= CEILING + 1e-6
    np.testing.assert_array_equal(limited[:8000], sound[:8000])
    heard = np.abs(sound) > 0.01
    assert (
        np.abs(
            np.diff(
                np.interp(
                    np.arange(len(sound)), np.flatnonzero(heard), limited[heard] / sound[heard]
                )
            )
        ).max()
        < 0.002
    )


def test_a_peak_at_either_end_is_caught():
    assert np.abs(limit(np.float32([3, *np.zeros(500), -3]))).max() <= CEILING + 1e-6
