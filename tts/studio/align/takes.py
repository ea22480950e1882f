"""A recording made ready for the search, and the passes over many of them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from tts.studio.align import adaptation
from tts.studio.align.features import Floats, Spectra, features
from tts.studio.align.model import Model
from tts.studio.align.search import Path, search
from tts.studio.align.transcript import Transcript
from tts.studio.corpus import Recording


@dataclass(slots=True)
class Take:
    recording: Recording
    transcript: Transcript
    spectra: Spectra
    mean: Floats | None = None  # its speaker's mean spectrum
    warp: float = 1.0
    path: Path | None = None  # from the latest pass

    def frames(self) -> Floats:
        assert self.mean is not None
        return features(self.spectra, self.mean, self.warp)


def by_speaker(takes: Sequence[Take]) -> list[list[Take]]:
    groups = defaultdict(list)
    for take in takes:
        groups[take.recording.speaker].append(take)
    return list(groups.values())


def normalise(model: Model, takes: Sequence[Take]) -> None:
    """Set the mean spectrum and the warp of one speaker's takes."""
    spectra = [take.spectra for take in takes]
    means = adaptation.band_means(model.band_mean, spectra)
    for take, mean, warp in zip(takes, means, adaptation.warps(model, spectra, means), strict=True):
        take.mean, take.warp = mean, warp


def find_path(job: tuple[Model, Take]) -> Path | None:
    model, take = job
    return search(model, take.frames(), take.transcript.slots)
