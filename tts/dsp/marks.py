"""Pitch marks: one on each glottal cycle, at the same place in every cycle."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from tts.dsp.filters import smooth

_STEPS_IN_A_CYCLE = 32
_PHASE_CYCLES = 0.7  # the fundamental's phase is averaged over about this much
_PULSE_CYCLES = 5.0  # the pulse's place in the cycle moves slowly, and is harder to see


def find(samples: NDArray[np.floating[Any]], cycles_a_sample: NDArray[np.float64]) -> NDArray[Any]:
    """The positions of the glottal pulses in voiced sound, given F0 roughly at every sample.

    The phase of the fundamental counts the cycles, and never skips one. Within each, the mark
    goes to where the energy of the formants gathers, just after the glottis closes.
    """
    positions = np.arange(len(samples))
    rough = np.cumsum(cycles_a_sample)
    grid = np.arange(0, rough[-1], 1 / _STEPS_IN_A_CYCLE)
    at = np.interp(grid, rough, positions)
    turn = np.exp(-2j * np.pi * grid)

    def component(signal: NDArray[Any]) -> NDArray[Any]:
        """How `signal` swings once a cycle, at each step of the grid."""
        steps = np.gradient(np.interp(at, positions, np.cumsum(signal, dtype=np.float64)))
        return smooth(steps * turn, _PHASE_CYCLES * _STEPS_IN_A_CYCLE)

    fundamental = np.unwrap(np.angle(component(samples)))
    energy = np.diff(samples, prepend=samples[:1]) ** 2
    pulse = component(energy)
    lead = (pulse / np.sqrt(np.abs(pulse) + 1e-20) * np.exp(-1j * fundamental))[::8]
    offset = np.unwrap(np.angle(smooth(lead, _PULSE_CYCLES * _STEPS_IN_A_CYCLE / 8)))
    phase = grid + (fundamental + np.interp(grid, grid[::8], offset)) / (2 * np.pi)
    phase = np.maximum.accumulate(phase)
    return np.asarray(np.interp(np.arange(np.ceil(phase[0]), phase[-1]), phase, at))
