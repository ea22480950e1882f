"""Fitting the features and the model to one speaker."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tts.studio.align import sounds
from tts.studio.align.features import N_FEATURES, WARPS, Floats, Spectra, features
from tts.studio.align.model import Model

# A recording with this many loud frames has an equal say, against its speaker's other
# recordings, in its mean spectrum and warp. So a transcript need not name its speakers.
_OWN_SAY = 250
_MODEL_SAY = 60  # the same for a speaker, against the training speakers
_WARP_FRAMES = 200  # frames of a recording on which each warp is tried
_WARP_RECORDINGS = 60  # short recordings of a speaker on which each warp is tried
_FRAMES_A_VISIT = 8  # so that a long pause or a held vowel does not outweigh the rest
_TRANSFORM_PRIOR = 150.0  # frames' worth of belief that the model is right as it is
_MEAN_PRIOR = 12.0  # the same for each Gaussian


def band_means(prior: Floats, recordings: Sequence[Spectra]) -> list[Floats]:
    """The mean spectrum to take from each recording of one speaker."""
    counts = np.array([spectra.loud.sum() for spectra in recordings], np.float64)[:, None]
    own = np.array([s.bands[s.loud].mean(axis=0, dtype=np.float64) for s in recordings])
    speaker = ((counts * own).sum(axis=0) + _MODEL_SAY * prior) / (counts.sum() + _MODEL_SAY)
    say = counts**2 / (counts**2 + _OWN_SAY**2)
    return list((say * own + (1 - say) * speaker).astype(np.float32))


def warps(model: Model, recordings: Sequence[Spectra], means: Sequence[Floats]) -> list[float]:
    """The warp under which each recording sounds most like the model. It needs no text."""
    fits = np.zeros((len(recordings), len(WARPS)))
    counts = np.zeros((len(recordings), 1))
    step = max(1, len(recordings) // _WARP_RECORDINGS)
    for index, (spectra, mean) in enumerate(zip(recordings, means, strict=True)):
        loud = np.flatnonzero(spectra.loud)[: 20 * _WARP_FRAMES]
        if index % step and len(loud) < _OWN_SAY:
            continue
        counts[index] = len(loud)
        head, chosen = spectra.cut(0, loud[-1] + 3), loud[:: -(-len(loud) // _WARP_FRAMES)]
        for column, warp in enumerate(WARPS):
            scores = model.scores(features(head, mean, warp)[chosen])
            fits[index, column] = scores.max(axis=1).mean()
    say = counts**2 / (counts**2 + _OWN_SAY**2)
    overall = say * fits + (1 - say) * (counts * fits).sum(axis=0) / counts.sum()
    return [WARPS[best] for best in overall.argmax(axis=1)]


def evidence(states: NDArray[np.int16], most: int = _FRAMES_A_VISIT) -> NDArray[np.int_]:
    """The frames of a path to learn from: a few, evenly spread, of each stay in a state."""
    starts = np.flatnonzero(np.diff(states, prepend=-1))
    lengths = np.diff(starts, append=len(states))
    within = np.arange(len(states)) - np.repeat(starts, lengths)
    limits = np.where(states[starts] == sounds.INDEX[sounds.SILENCE], 4, 1) * most
    step = np.repeat(-(-lengths // limits), lengths)
    return np.flatnonzero((within % step == 0) & (states != sounds.ANYTHING))


def transformed(model: Model, frames: Floats, states: NDArray[np.int_]) -> Model:
    """Move all the means of speech by one linear map (MLLR), which a few seconds can fix."""
    components = model.components(frames, states)
    counts, sums = _totals(model, frames, states, components)
    speech = np.arange(len(sounds.STATES)) != sounds.INDEX[sounds.SILENCE]
    means = model.means[:, speech].reshape(-1, N_FEATURES).astype(np.float64)
    precision = 1 / model.variances[:, speech].reshape(-1, N_FEATURES)
    counts, sums = counts[:, speech].ravel(), sums[:, speech].reshape(-1, N_FEATURES)
    share = np.exp(model.log_weights[:, speech]).ravel()
    weights = counts + _TRANSFORM_PRIOR * share / share.sum()
    errors = sums - counts[:, None] * means
    moved = means.copy()
    for block in np.split(np.arange(N_FEATURES), 3):  # values, slopes and curvatures apart
        basis = np.column_stack([means[:, block], np.ones(len(means))])
        for dimension in block:
            normal = (basis.T * (weights * precision[:, dimension])) @ basis
            target = basis.T @ (errors[:, dimension] * precision[:, dimension])
            moved[:, dimension] += basis @ np.linalg.solve(normal, target)
    result = model.means.copy()
    result[:, speech] = moved.reshape(len(result), -1, N_FEATURES)
    return replace(model, means=result)


def refined(model: Model, frames: Floats, states: NDArray[np.int_]) -> Model:
    """Move each mean toward the frames that it explains (MAP), as far as they are many."""
    counts, sums = _totals(model, frames, states, model.components(frames, states))
    means = (sums + _MEAN_PRIOR * model.means) / (counts[..., None] + _MEAN_PRIOR)
    return replace(model, means=means.astype(np.float32))


def _totals(
    model: Model, frames: Floats, states: NDArray[np.int_], components: NDArray[np.int_]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    counts, sums = np.zeros(model.log_weights.shape), np.zeros(model.means.shape)
    np.add.at(counts, (components, states), 1)
    np.add.at(sums, (components, states), frames.astype(np.float64))
    return counts, sums
