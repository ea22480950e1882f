"""The systems that give syllables their targets: Li's three, and Chou's patterns.

Targets have the columns of `factors`, but with the Initial and the Final in seconds. Their pitch
is five section means, to be laid on the phrase curve, with tone 1 `calm.RANGE_ST` above tone 4.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tts.phonology import INITIALS
from tts.prosody import calm, factors, questions
from tts.prosody.breaks import START, UNIT_ENDS, unit_lengths
from tts.prosody.classes import Sound
from tts.prosody.contour import N_POINTS, height, legendre
from tts.prosody.factors import FINAL, GAIN, INITIAL, N_COLUMNS, PITCH, ROW_NAMES, ROWS
from tts.prosody.joint import N_COEFFICIENTS, unit_cells
from tts.prosody.model import ProsodyModel
from tts.prosody.templates import Templates, phrase_curve, template_rows
from tts.utterance import Ending, Phrase

Floats = NDArray[np.float64]

_EACH_POINT = np.arange(N_POINTS)
_LENGTHS = slice(INITIAL, FINAL + 1)


class Phrased(NamedTuple):
    phrase: Phrase
    said: list[Sound]
    breaks: list[int]


class _System:
    #: Whether contours are made to meet at voiced joins.
    joins_contours = True

    def __init__(self, model: ProsodyModel) -> None:
        self._scale = calm.RANGE_ST / model.templates.range_st
        clear = np.array(calm.CLEAR_TONES_ST)
        self._clear = clear * calm.RANGE_ST / (height(clear[0]) - height(clear[3]))
        self._effects = model.effects.copy()
        for name, rows in ROWS.items():
            pitch, *rest = calm.KEPT[name]
            self._effects[rows] *= [pitch * self._scale] * N_POINTS + rest
        self._effects[ROW_NAMES.index("close: statement"), PITCH] += calm.STATEMENT_FALL_ST
        self._initials_s = np.array([calm.INITIAL_MS[initial] for initial in INITIALS]) / 1000
        self._least, self._most = np.array([calm.INITIAL_LIMITS, calm.FINAL_LIMITS_S]).T

    def alone(self, phrase: Phrase, syllable: Sound) -> Floats:
        """A syllable that is a whole sentence has no context to be heard by: it is said clearly."""
        targets = np.zeros((1, N_COLUMNS))
        targets[0, PITCH] = self._clear[syllable.tone] + self._question(phrase, syllable)
        targets[0, INITIAL] = self._initials_s[syllable.initial] * calm.INITIAL_LIMITS[1]
        checked = calm.LONE_CHECKED_SHARE if syllable.checked else 1
        targets[0, FINAL] = calm.LONE_FINAL_S * checked
        return targets

    def _question(self, phrase: Phrase, last: Sound) -> Floats:
        if phrase.ending is not Ending.QUESTION:
            return np.zeros(N_POINTS)
        return self._effects[factors.close_row(phrase, last), PITCH]


class TemplateSystem(_System):
    """`baseline`, `word` or `full`. They differ in pitch alone."""

    def __init__(self, model: ProsodyModel, name: str) -> None:
        super().__init__(model)
        templates, self._across_words = model.templates, name == "full"
        curves = templates.curves * self._scale * calm.INTONATION
        curves[..., 0] += np.array(calm.POSITION_ST)[:, None]
        means = Templates.context_free(templates.tones, curves).stacked()
        clear = Templates.context_free(self._clear, curves).stacked()
        self._contours = (1 - calm.CLARITY) * self._scale * means + calm.CLARITY * clear
        if name == "baseline":
            self.joins_contours, curves = False, np.zeros_like(curves)
        else:
            self._contours += calm.COARTICULATION * self._scale * (templates.stacked() - means)
        self._curves = curves.tolist()
        for factor, rows in ROWS.items():
            if name == "baseline" or (name == "word" and factor != "close"):
                self._effects[rows, PITCH] = 0
        self._effects[ROWS["final"], FINAL] += np.log(calm.FINAL_S)

    def targets(self, phrases: list[Phrased]) -> tuple[Floats, Floats]:
        """The targets and the phrase curve, for one phrase's syllables after another's."""
        levels, points, curve = [], [], []
        for phrase, said, breaks in phrases:
            levels += factors.factor_rows(phrase, said, breaks)
            points += template_rows(phrase, said, breaks, across_words=self._across_words)
            curve += phrase_curve(self._curves, phrase, breaks)
        rows, picked = (
            np.fromiter(values, np.intp, len(values)).reshape(len(curve), -1)
            for values in (levels, points)
        )
        targets = self._effects.take(rows.T, axis=0).sum(axis=0)
        targets[:, PITCH] += self._contours[picked, _EACH_POINT]
        lengths = np.exp(targets[:, _LENGTHS])
        targets[:, _LENGTHS] = np.minimum(np.maximum(lengths, self._least), self._most)
        targets[:, INITIAL] *= self._initials_s[rows[:, 0]]
        return targets, np.array(curve)


class PatternSystem(_System):
    """`plm`: the sum of the patterns of tone, segments, prosodic word, phrase and breath group."""

    def __init__(self, model: ProsodyModel) -> None:
        super().__init__(model)
        self._tree = model.joint.tones
        to_points = legendre((_EACH_POINT + 0.5) / N_POINTS) * self._scale
        contours = self._tree.values[:, :N_COEFFICIENTS] @ to_points
        self._tones = _as_targets(self._tree.values, calm.PLM_CONTEXT_KEPT)
        self._tones[:, PITCH] = calm.PLM_COARTICULATION * contours
        share = 1 - calm.CLARITY - calm.PLM_COARTICULATION
        self._by_tone = calm.CLARITY * self._clear + share * contours[: len(self._clear)]
        self._segments = _as_targets(model.joint.segments, calm.PLM_SEGMENTS_KEPT)
        self._units = _as_targets(model.units, calm.PLM_CONTEXT_KEPT)
        self._levels = model.units[:, 0] * self._scale * calm.INTONATION

    def targets(self, phrases: list[Phrased]) -> tuple[Floats, Floats]:
        targets, curves = zip(*(self._targets(*phrased) for phrased in phrases), strict=True)
        return np.concatenate(targets), np.concatenate(curves)

    def _targets(
        self, phrase: Phrase, said: list[Sound], breaks: list[int]
    ) -> tuple[Floats, Floats]:
        lefts = [START, *breaks]
        leaves = [
            self._tree.leaf(
                answers | questions.LEFT_BREAK_BITS[left] | questions.RIGHT_BREAK_BITS[right],
                s.tone,
            )
            for answers, left, right, s in zip(
                questions.tone_answers(said), lefts, breaks, said, strict=False
            )
        ]
        cells = np.array(
            [
                [
                    cell
                    for length in unit_lengths(breaks, least)
                    for cell in unit_cells(unit, length)
                ]
                for unit, least in UNIT_ENDS.items()
            ]
        )
        tones, initials, finals = np.array(said)[:, :3].T
        targets = self._tones[leaves] + self._units[cells].sum(axis=0)
        targets += self._segments[initials] + self._segments[len(INITIALS) + finals]
        word, *larger = self._levels[cells]
        targets[:, PITCH] += self._by_tone[tones] + word[:, None]
        targets[-1, PITCH] += self._question(phrase, said[-1])  # the patterns know no questions
        initial = self._initials_s[initials] * np.exp(targets[:, INITIAL]).clip(
            *calm.INITIAL_LIMITS
        )
        final = calm.PLM_SYLLABLE_S * np.exp(targets[:, FINAL]) - initial
        targets[:, INITIAL], targets[:, FINAL] = initial, final.clip(*calm.FINAL_LIMITS_S)
        return targets, np.sum(larger, axis=0)


def _as_targets(patterns: Floats, kept: calm.Kept) -> Floats:
    """From patterns that end with a log duration and an energy. `FINAL` is the whole syllable's."""
    targets = np.zeros((len(patterns), N_COLUMNS))
    targets[:, [INITIAL, FINAL, GAIN]] = patterns[:, [-2, -2, -1]] * kept[1:]
    return targets
