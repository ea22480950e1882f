"""Whether a recording says its text."""

import numpy as np

from tts.studio.align.features import Spectra
from tts.studio.align.search import Path


def misfit(path: Path, spectra: Spectra) -> str | None:
    """Why the recording does not fit its text, or None if it does."""
    if np.mean(path.fit[spectra.loud]) < -3.2:
        return "it does not sound like its text"
    return None
