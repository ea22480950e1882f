"""The built-in voice: tokens rendered by source and filter from a table of average spectra.

`tools/builtin_table.py` makes the table. Spectra are in decibels at `TABLE_HZ`.
"""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tts import paths, phonology
from tts.dsp.filters import amplitude, decibels, resample_rows, smooth
from tts.errors import VoiceError
from tts.phonology import FINALS, INITIALS
from tts.units import inventory, store
from tts.units.inventory import Speaker, Token
from tts.units.sounds import IS_VOICELESS, VOWEL_OF
from tts.units.voice import NOISE_HOP, NUCLEUS, SAMPLE_RATE

TABLE_HZ = 900 * np.expm1(np.linspace(0, np.log1p(SAMPLE_RATE / 2 / 900), 112))
#: Stored bytes are half decibels from this.
TABLE_ZERO_DB = -85.0
CREDIT = "Modelled on the recordings of 「粵音資料集叢」 (jyut.net)"
LICENCE = "CC BY-SA 4.0"

_WIDTH = 448
_N_FFT = 512
_HZ = np.fft.rfftfreq(_N_FFT, 1 / SAMPLE_RATE)
_BANDS = np.arange(len(TABLE_HZ))
# Averaging flattens formants, so each is raised by this share of its height over the bands near it.
_SHARPENING, _NEAR_BANDS = 0.7, 4.0
# The share of the source that is breath, by amplitude.
_BREATH = np.interp(_HZ, [0, 1500, 3000, 5000, 8000], [0.02, 0.08, 0.3, 0.6, 0.85])
_LEAD = 30  # samples from the glottal pulse to the middle of its energy, where the mark is
_HANDOVER = (0.4, 0.85)  # the stretch of the nucleus over which the Initial's mark on it fades
_LENGTH_S = 0.2
_NOISE_WINDOW = np.fft.ifftshift(
    np.pad(np.hanning(2 * NOISE_HOP + 1)[:-1], _N_FFT // 2 - NOISE_HOP)
).astype(np.float32)
_NOISE_WINDOW /= np.linalg.norm(_NOISE_WINDOW)


class Table:
    """Renders any syllable. `warp` raises the formants, and `colour_db` is added to every frame."""

    def __init__(
        self, width: int = _WIDTH, warp: float = 1.0, colour_db: NDArray[Any] | float = 0.0
    ) -> None:
        path = paths.shipped("voices") / "builtin.npz"
        try:
            with np.load(path) as file:
                self._data = dict(file)
        except Exception as error:  # numpy passes on whatever its zip reader raises
            raise VoiceError(f"{path} is damaged: install say-yue again") from error
        self.speaker = Speaker(*self._data["speaker"].tolist())
        self._colour_db = colour_db
        places = np.interp(_HZ / warp, TABLE_HZ, _BANDS)
        shares = np.maximum(0, 1 - np.abs(places - _BANDS[:, None]))
        self._to_bins: NDArray[np.float32] = shares.astype(np.float32)
        same = np.eye(len(_BANDS))
        peaks = (same - smooth(same, _NEAR_BANDS)).T * np.interp(TABLE_HZ, [150, 400], [0, 1])
        self._sharpen = same + _SHARPENING * peaks
        phase = self._data["pulse_phase"] + 2 * np.pi * _HZ / SAMPLE_RATE * _LEAD
        self._pulse = (np.sqrt(1 - _BREATH**2) * np.exp(1j * phase)).astype(np.complex64)
        self._offsets = np.arange(-width // 2, width // 2)
        edge = np.minimum(1, (width // 2 - np.abs(self._offsets)) / (width / 6))
        self._taper = (np.sin(edge * np.pi / 2) ** 2).astype(np.float32)

    def tokens(self, bases: Iterable[tuple[str, str]]) -> list[Token]:
        return [self.token(INITIALS.index(i), FINALS.index(f)) for i, f in bases]

    def token(self, initial: int, final: int) -> Token:
        spectra, parts = self._spectra(initial, final)
        random = np.random.default_rng([initial, final])
        n_noise = parts[NUCLEUS] * IS_VOICELESS[initial]
        rendered = [self._noise(spectra[:n_noise], random), self._voiced(spectra[n_noise:], random)]
        grains = np.fft.irfft(np.concatenate(rendered))[:, self._offsets] * self._taper
        token = inventory.new_token(initial, final, 0, grains, parts)
        token.length_s = _LENGTH_S
        return token

    def _frames(self, name: str, *index: int) -> NDArray[np.float64]:
        return np.asarray(self._data[name][index] / 2 + TABLE_ZERO_DB)

    def _spectra(self, initial: int, final: int) -> tuple[NDArray[np.float64], tuple[int, ...]]:
        """A syllable's frames, and the first frame of each part."""
        head = initial, VOWEL_OF[final]
        n_attack, n_onset = self._data["onset_counts"][head].tolist()
        n_nucleus, n_coda, n_release = self._data["final_counts"][final].tolist()
        mark = resample_rows(self._data["transitions"][head] / 2, n_nucleus)
        mark *= handover(n_nucleus)
        pieces = [
            self._frames("attacks", *head)[:n_attack],
            resample_rows(self._frames("onsets", *head), n_onset, edges=3),
            resample_rows(self._frames("nuclei", final), n_nucleus) + mark,
            resample_rows(self._frames("codas", final), n_coda),
            resample_rows(self._frames("releases", final), n_release),
        ]
        return np.concatenate(pieces), tuple(np.cumsum([0, *map(len, pieces)]).tolist())

    def _gains_db(self, spectra: NDArray[np.float64]) -> NDArray[np.float32]:
        return np.asarray(spectra + self._colour_db, np.float32) @ self._to_bins

    def _voiced(self, spectra: NDArray[np.float64], random: np.random.Generator) -> NDArray[Any]:
        """The spectrum of one glottal pulse, with its breath, through each frame's filter."""
        sharp = spectra @ self._sharpen
        sharp += (level_db(spectra) - level_db(sharp))[:, None]
        filters = minimum_phase(self._gains_db(sharp) * np.float32(np.log(10) / 20))
        breath = random.standard_normal((len(spectra), _N_FFT), np.float32) * _NOISE_WINDOW
        return np.asarray(
            filters * (self._pulse + _BREATH.astype(np.float32) * np.fft.rfft(breath))
        )

    def _noise(self, spectra: NDArray[np.float64], random: np.random.Generator) -> NDArray[Any]:
        """One stretch of white noise, cut into grains and filtered by each frame."""
        white = random.standard_normal(len(spectra) * NOISE_HOP + _N_FFT, np.float32)
        around = np.fft.ifftshift(np.arange(_N_FFT))
        pieces = white[NOISE_HOP * np.arange(len(spectra))[:, None] + around] * _NOISE_WINDOW
        return np.asarray(np.fft.rfft(pieces) * amplitude(self._gains_db(spectra)))


def handover(n_frames: int) -> NDArray[np.float64]:
    """A column: how much of the Initial's mark is left in each frame of the nucleus."""
    return np.interp(np.linspace(0, 1, n_frames), _HANDOVER, (1, 0))[:, None]


def minimum_phase(log_gain: NDArray[Any]) -> NDArray[Any]:
    """Rows of natural-log gains as the filters that ring down soonest, as a vocal tract does."""
    cepstrum = np.fft.irfft(log_gain)
    half = cepstrum.shape[1] // 2
    cepstrum[:, 1:half] *= 2
    cepstrum[:, half + 1 :] = 0
    return np.asarray(np.exp(np.fft.rfft(cepstrum)))


def level_db(spectra: NDArray[Any]) -> NDArray[Any]:
    """The energy of frames at `TABLE_HZ`."""
    return decibels(10 ** (spectra / 10) @ np.gradient(TABLE_HZ))


def write_builtin(path: Path) -> None:
    table = Table()
    tokens = table.tokens(phonology.BASES.values())
    inventory.write(path, tokens, table.speaker, name=store.BUILTIN, credit=CREDIT, licence=LICENCE)
