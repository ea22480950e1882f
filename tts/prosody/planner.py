"""From a phrase's words to its breaks, durations, pitch and energy."""

import json
import os

import numpy as np

from tts import paths
from tts.phonology import VOICED_INITIALS, parse
from tts.utterance import Ending, Phrase, Prosody

_PAUSE_S = {Ending.NONE: 0.08, Ending.LIST: 0.14, Ending.COMMA: 0.22}


class Planner:
    """Gives each phrase its prosodic targets."""

    def __init__(
        self,
        system: str | os.PathLike[str] = "full",
        *,
        rate: float = 1.0,
        range_st: float | None = None,
    ) -> None:
        self._data = json.loads((paths.shipped("voices") / "prosody.json").read_text())
        self._system, self._rate = system, rate
        self._scale = 1.0 if range_st is None else (range_st / 6.2) ** 0.5

    def plan(self, phrase: Phrase) -> Prosody:
        data = self._data
        said = [(parse(s), w, k) for w in phrase.words for k, s in enumerate(w.jyutping)]
        n = len(said)
        f0 = np.array([data["tones"][s.tone - 1] for s, _, _ in said]).reshape(n, 5)
        start, slope = data["curves"][min(phrase.position, 1)]
        curve = (start + slope * min(1, 12 / (n + 1)) * np.arange(n)) * (self._system != "baseline")
        initial, final, pause, gain, breaks = [], [], [0.0] * n, [], []
        for i, (s, word, k) in enumerate(said):
            if i and (self._system == "full" or (self._system == "word" and k % 2)):
                joined = not said[i - 1][0].checked and s.initial in {*VOICED_INITIALS, ""}
                f0[i] += (f0[i - 1, 4] - f0[i, 0]) * np.array(data["carry"]) * (0.5 + 1.2 * joined)
            rate = self._rate * word.style.rate
            onset = data["initial_ms"][s.initial] / 1000
            length = (0.17 - 0.4 * onset) * (0.88 if s.checked else 1) * (1.35 if i == n - 1 else 1)
            initial.append(onset / rate**0.6)
            final.append(max((onset + length) / rate - initial[-1], 0.3 * length / rate))
            gain.append(20 * np.log10(max(word.style.volume, 1e-6)))
            breaks.append("B1" if k == len(word.jyutping) - 1 else "B0")
        shift = np.array([w.style.pitch for _, w, _ in said])
        if n:
            pause[-1] = _PAUSE_S.get(phrase.ending, 0.5) / self._rate
            pause[-1] = pause[-1] if phrase.pause_s is None else phrase.pause_s
            breaks[-1] = "B3" if phrase.ending in _PAUSE_S else "B4"
        curve = curve * self._scale + shift
        f0 = f0 * self._scale + curve[:, None]
        return Prosody(breaks, f0, curve, *(np.array(a) for a in (initial, final, pause, gain)))
