"""The fuzzer's checks, from fixed seeds."""

import pytest

from tools import fuzz


@pytest.mark.parametrize("target", fuzz.TARGETS)
def test_fuzzed_input_keeps_every_promise(target):
    for seed in range(300):
        fuzz.attempt(target, seed)
