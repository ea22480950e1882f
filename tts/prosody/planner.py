"""From a phrase's words to its breaks, durations, pitch and energy."""

import os
from functools import cache
from itertools import accumulate, pairwise, starmap

import numpy as np
from numpy.typing import NDArray

from tts.errors import OptionError
from tts.prosody import calm
from tts.prosody.breaks import B1, B2_2, B3, LABELS
from tts.prosody.classes import SENTENCE_ENDS, Sound, sounds, voiced_join
from tts.prosody.contour import N_POINTS, TO_TARGETS
from tts.prosody.factors import FINAL, GAIN, INITIAL, PITCH
from tts.prosody.model import PAUSE_KINDS, ProsodyModel, default_path
from tts.prosody.phrasing import Phraser
from tts.prosody.systems import PatternSystem, Phrased, TemplateSystem
from tts.utterance import PLAIN, Ending, Phrase, Prosody

SYSTEMS = ("baseline", "word", "full", "plm")

_SILENT_VOLUME = 1e-6
_RATE_LIMITS = 0.1, 8.0  # of the synthesiser's rate times a word's


@cache
def _default_model() -> ProsodyModel:
    return ProsodyModel.load(default_path())


class Planner:
    """Gives each phrase its prosodic targets. It keeps nothing from one phrase to the next.

    `system` is one of `SYSTEMS`, or a model file, which is spoken as `full`; `plm:FILE` and the
    like choose both. `range_st` is the voice's tone 1 over its tone 4.
    """

    def __init__(
        self,
        system: str | os.PathLike[str] = "full",
        *,
        rate: float = 1.0,
        range_st: float | None = None,
    ) -> None:
        name, model = _resolve(system)
        lowest, highest = calm.RANGE_LIMITS_ST
        wanted = calm.RANGE_ST if range_st is None else calm.RANGE_SHARE * range_st
        self._scale = min(max(wanted, lowest), highest) / calm.RANGE_ST
        self._to_targets = TO_TARGETS * self._scale
        self._system = PatternSystem(model) if name == "plm" else TemplateSystem(model, name)
        self._phraser = Phraser(model.joint.syntax)
        self._pauses_s = _calm_pauses(model)
        self._rate, self._stretches = rate, _stretches(rate)

    def plan(self, phrase: Phrase) -> Prosody:
        if not phrase.jyutping:
            return Prosody([], np.zeros((0, N_POINTS)), *np.zeros((5, 0)))
        return self.plan_together([phrase])[0]

    def plan_together(self, phrases: list[Phrase]) -> list[Prosody]:
        """What `plan` gives each of these phrases, none of them empty, in fewer numpy calls."""
        if not phrases:
            return []
        phrased = [Phrased(p, said := sounds(p), self._phraser.place(p, said)) for p in phrases]
        spans = [*starmap(slice, pairwise(accumulate((len(p.said) for p in phrased), initial=0)))]
        targets, curve = self._system.targets(phrased)
        gains, pauses = [], []
        for (phrase, said, breaks), span in zip(phrased, spans, strict=True):
            if len(said) == 1 and not phrase.position and phrase.ending in SENTENCE_ENDS:
                targets[span], curve[span] = self._system.alone(phrase, said[0]), 0
            gains += _blended(targets[span, GAIN].tolist())
            pauses += self._pauses(phrase, breaks)
        initial, final, pause = self._stretches
        columns = (
            # Unlike a matrix product, this rounds a row alike whichever others it is taken with.
            np.einsum("ij,jk->ik", targets[:, PITCH] + curve[:, None], self._to_targets),
            curve * self._scale,
            targets[:, INITIAL] * initial,
            targets[:, FINAL] * final,
            np.array(pauses) * pause,
            np.array(gains).clip(*calm.GAIN_LIMITS_DB),
        )
        plans = []
        for (phrase, said, breaks), span in zip(phrased, spans, strict=True):
            plans.append(Prosody([LABELS[b] for b in breaks], *[c[span] for c in columns]))
            self._finish(phrase, said, plans[-1])
        return plans

    def _finish(self, phrase: Phrase, said: list[Sound], prosody: Prosody) -> None:
        if any(word.english for word in phrase.words):
            from tts.prosody.english.planning import replan

            replan(phrase, prosody, self._scale, self._stretches)
        if any(word.style != PLAIN for word in phrase.words):
            self._apply_styles(phrase, prosody)
        if self._system.joins_contours:
            join_contours(prosody.f0_st, said, prosody.pause_s.tolist())
        if phrase.pause_s is not None:
            prosody.pause_s[-1] = phrase.pause_s

    def _pauses(self, phrase: Phrase, breaks: list[int]) -> list[float]:
        lengths = self._pauses_s
        inner = {B2_2: lengths["B2-2"], B3: lengths["B3"]}
        pauses = [inner.get(label, 0.0) for label in breaks]
        if phrase.ending is not Ending.NONE and breaks[-1] != B1:
            pauses[-1] = lengths[phrase.ending.value]
        return pauses

    def _apply_styles(self, phrase: Phrase, prosody: Prosody) -> None:
        start = 0
        for word in phrase.words:
            span = slice(start, start := start + len(word.jyutping))
            rate = min(max(self._rate * word.style.rate, _RATE_LIMITS[0]), _RATE_LIMITS[1])
            lengths = prosody.initial_s, prosody.final_s, prosody.pause_s
            for length, new, old in zip(lengths, _stretches(rate), self._stretches, strict=True):
                length[span] *= new / old
            prosody.f0_st[span] += word.style.pitch
            prosody.curve_st[span] += word.style.pitch
            prosody.gain_db[span] += 20 * np.log10(max(word.style.volume, _SILENT_VOLUME))


def _resolve(system: str | os.PathLike[str]) -> tuple[str, ProsodyModel]:
    if isinstance(system, os.PathLike):
        return "full", ProsodyModel.load(system)
    if not isinstance(system, str):
        raise OptionError(f"prosody must be a name or a path, not {system!r}")
    if system in SYSTEMS:
        return system, _default_model()
    name, _, path = system.partition(":")
    if name in SYSTEMS and not os.path.exists(system):
        return name, ProsodyModel.load(path)
    if not os.path.exists(system) and not any(mark in system for mark in "./\\"):
        raise OptionError(
            f"unknown prosody {system!r}: it is no file, nor one of {', '.join(SYSTEMS)}"
        )
    return "full", ProsodyModel.load(system)


def _calm_pauses(model: ProsodyModel) -> dict[str, float]:
    learned = dict(zip(PAUSE_KINDS, model.pauses_s.tolist(), strict=True))
    ends = {ending.value for ending in SENTENCE_ENDS}
    least, most = calm.PAUSE_LIMITS
    pauses = {}
    for kind, seconds in learned.items():
        like, usual = ("statement", calm.STATEMENT_S) if kind in ends else ("comma", calm.COMMA_S)
        ratio = (seconds / learned[like]) ** calm.PAUSE_CONTRAST
        pauses[kind] = usual * min(max(ratio, least), most)
    return pauses


def _stretches(rate: float) -> tuple[float, float, float]:
    """What this rate multiplies Initials, Finals and pauses by."""
    initial = rate ** -calm.INITIAL_POWERS[rate > 1]
    pause = rate ** -calm.PAUSE_POWERS[rate > 1]
    rest = 1 / rate - calm.INITIAL_SHARE * initial - calm.PAUSE_SHARE * pause
    return initial, rest / (1 - calm.INITIAL_SHARE - calm.PAUSE_SHARE), pause


def _blended(gains_db: list[float]) -> list[float]:
    padded = [gains_db[0], *gains_db, gains_db[-1]]
    return [
        own + calm.GAIN_BLEND * (before + after - 2 * own)
        for before, own, after in zip(padded, gains_db, padded[2:], strict=False)
    ]


def join_contours(f0_st: NDArray[np.float64], said: list[Sound], pauses_s: list[float]) -> None:
    """Where the voice runs on into the next syllable, make the two contours meet."""
    for i in range(len(said) - 1):
        if voiced_join(said[i], said[i + 1]) and not pauses_s[i]:
            end = f0_st[i, -1]
            f0_st[i, -1] = f0_st[i + 1, 0] = end + calm.MEETING * (f0_st[i + 1, 0] - end)
