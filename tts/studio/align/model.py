"""The acoustic model: a mixture of diagonal Gaussians for each state."""

import os
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tts import arrayfile, paths
from tts.errors import ModelError
from tts.studio.align import sounds
from tts.studio.align.features import N_BANDS, N_FEATURES, Floats

KIND = "alignment model"
VERSION = 1
_BLOCK = 512  # frames scored at once, to stay in the processor's cache


@dataclass(frozen=True)
class Model:
    log_weights: Floats  # (components, states)
    means: Floats  # (components, states, N_FEATURES)
    variances: Floats
    band_mean: Floats  # (N_BANDS,) the training speakers' mean spectrum

    def scores(self, frames: Floats) -> Floats:
        """(frames, states): the log likelihood of each state's best component."""
        result = np.empty((len(frames), len(sounds.STATES)), np.float32)
        weights = self._weights.reshape(-1, self._weights.shape[-1]).T
        for start in range(0, len(frames), _BLOCK):
            each = _expanded(frames[start : start + _BLOCK]) @ weights
            each.reshape(len(each), *self.log_weights.shape).max(
                axis=1, out=result[start : start + _BLOCK]
            )
        return result

    def components(self, frames: Floats, states: NDArray[np.int_]) -> NDArray[np.int_]:
        """The best component of each frame's own state."""
        best = np.zeros(len(frames), np.int_)
        for state in np.unique(states):
            own = states == state
            best[own] = (_expanded(frames[own]) @ self._weights[:, state].T).argmax(axis=1)
        return best

    @cached_property
    def _weights(self) -> Floats:
        """A Gaussian's log density is linear in a frame's squares, its values and 1."""
        precision = 1 / self.variances
        spread = np.log(2 * np.pi * self.variances) + self.means**2 * precision
        constant = self.log_weights - 0.5 * spread.sum(axis=-1)
        terms = [-0.5 * precision, self.means * precision, constant[..., None]]
        return np.concatenate(terms, axis=-1, dtype=np.float32)

    def save(self, path: str | os.PathLike[str], credit: str) -> None:
        arrays: dict[str, NDArray[Any]] = {
            "log_weights": self.log_weights.astype(np.float16),
            "means": self.means.astype(np.float16),
            "variances": self.variances.astype(np.float16),
            "band_mean": self.band_mean,
        }
        arrayfile.write(path, KIND, VERSION, {"states": sounds.STATES, "credit": credit}, arrays)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Model":
        try:
            file = arrayfile.read(path, KIND, VERSION)
        except OSError as error:
            raise ModelError(f"cannot read the {KIND} {path}: {error.strerror}") from error
        except arrayfile.FormatError as error:
            raise ModelError(f"cannot use the {KIND} {path}: {error}") from error
        try:
            names = ("log_weights", "means", "variances", "band_mean")
            model = cls(*(file.arrays[name].astype(np.float32) for name in names))
            shape = (len(model.log_weights), len(sounds.STATES), N_FEATURES)
            sound = (
                file.meta["states"] == list(sounds.STATES)
                and model.means.shape == model.variances.shape == shape
                and model.log_weights.shape == shape[:2]
                and model.band_mean.shape == (N_BANDS,)
                and all(np.isfinite(getattr(model, name)).all() for name in names)
                and model.variances.min() > 0
            )
        except (KeyError, TypeError, ValueError):
            sound = False
        if not sound:
            raise ModelError(f"cannot use the {KIND} {path}: its tables are damaged")
        return model


@cache
def shipped_model() -> Model:
    return Model.load(paths.shipped("voices") / "aligner.model")


def _expanded(frames: Floats) -> Floats:
    return np.hstack([frames**2, frames, np.ones((len(frames), 1), np.float32)])
