import numpy as np

from tts.units.sounds import in_context
from tts.units.timing import Targets, lay_out


def test_at_speed_a_closure_gives_its_time_to_the_aspiration():
    def aspirated_share(initial_s, final_s):
        last = np.array([False, True])
        targets = Targets(np.full(2, initial_s), np.full(2, final_s), np.zeros(2), last)
        timing = lay_out(in_context(["maa1", "taa1"], last), targets)
        return ((timing.final - timing.sound) / (timing.final - timing.start))[1]

    assert aspirated_share(0.114, 0.125) < 0.7
    assert aspirated_share(0.062, 0.066) > 0.8
