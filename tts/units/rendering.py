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
from tts.units.sounds import IS_STOP, IS_VOICELESS, VOWEL_OF
from tts.units.voice import NOISE_HOP, SAMPLE_RATE

TABLE_HZ = 900 * np.expm1(np.linspace(0, np.log1p(SAMPLE_RATE / 2 / 900), 112))
#: Stored bytes are half decibels from this.
TABLE_ZERO_DB = -85.0
CREDIT = "Modelled on the recordings of 「粵音資料集叢」 (jyut.net)"
LICENCE = "CC BY-SA 4.0"

WIDTH = 448
_N_FFT = 512
_HZ = np.fft.rfftfreq(_N_FFT, 1 / SAMPLE_RATE)

SHARPEN = 0.4
SHARP_BINS = 5.0
BREATH = ([0, 1500, 3000, 5000, 8000], [0.02, 0.06, 0.25, 0.55, 0.85])
LEAD = 30
EXCESS = 1.0
HANDOVER = (0.4, 0.85)


class Table:
    """Renders any syllable. `warp` raises the formants, and `colour_db` is added to every frame."""

    def __init__(
        self, width: int = WIDTH, warp: float = 1.0, colour_db: NDArray[Any] | float = 0.0
    ) -> None:
        path = paths.shipped("voices") / "builtin.npz"
        try:
            with np.load(path) as file:
                self._data = dict(file)
        except Exception as error:  # numpy passes on whatever its zip reader raises
            raise VoiceError(f"{path} is damaged: install say-yue again") from error
        self.speaker = Speaker(*self._data["speaker"].tolist())
        self._width, self._colour_db = width, colour_db
        places = np.interp(_HZ / warp, TABLE_HZ, np.arange(len(TABLE_HZ)))
        self._to_bins = np.maximum(0, 1 - np.abs(places - np.arange(len(TABLE_HZ))[:, None]))
        self._to_bins = self._to_bins.astype(np.float32)
        same = np.eye(len(TABLE_HZ))
        self._sharpen = same + SHARPEN * (same - smooth(same, SHARP_BINS)).T * np.interp(
            TABLE_HZ, [150, 400], [0, 1]
        )

    def _frames(self, name: str, *index: int) -> NDArray[np.float64]:
        return np.asarray(self._data[name][index] / 2 + TABLE_ZERO_DB)

    def spectra(self, initial: int, final: int) -> tuple[NDArray[np.float64], tuple[int, ...]]:
        """A syllable's frames, and the first frame of each part."""
        head = initial, VOWEL_OF[final]
        attack, onset = self._data["onset_counts"][head].tolist()
        n_nucleus, n_coda, n_release = self._data["final_counts"][final].tolist()
        # The Initial's mark on the vowel fades out, and leaves the Final's own average.
        mark = resample_rows(self._data["transitions"][head] / 2, n_nucleus)
        mark *= np.interp(np.linspace(0, 1, n_nucleus), HANDOVER, (1, 0))[:, None]
        pieces = [
            self._frames("attacks", *head)[:attack],
            resample_rows(self._frames("onsets", *head), onset, edges=3),
            resample_rows(self._frames("nuclei", final), n_nucleus) + mark,
            resample_rows(self._frames("codas", final), n_coda),
            resample_rows(self._frames("releases", final), n_release),
        ]
        return np.concatenate(pieces), tuple(np.cumsum([0, *map(len, pieces)]).tolist())

    def token(self, initial: int, final: int) -> Token:
        spectra, parts = self.spectra(initial, final)
        random = np.random.default_rng([initial, final])
        n_noise = parts[2] * IS_VOICELESS[initial]
        grains = self._voiced(spectra[n_noise:], random)
        if n_noise:
            grains = np.concatenate(
                [self._noise(spectra[:n_noise], random, IS_STOP[initial]), grains]
            )
        token = inventory.new_token(initial, final, 0, grains, parts)
        token.length_s = 0.2
        return token

    def _voiced(self, spectra: NDArray[np.float64], random: np.random.Generator) -> NDArray[Any]:
        """One glottal pulse through each frame's filter, with breath in the upper bands."""
        sharp = spectra @ self._sharpen
        sharp += (_energy_db(spectra) - _energy_db(sharp))[:, None]
        log_gain = np.float32(sharp + self._colour_db) @ self._to_bins * np.float32(np.log(10) / 20)
        cepstrum = np.fft.irfft(log_gain)
        cepstrum[:, 1 : _N_FFT // 2] *= 2
        cepstrum[:, _N_FFT // 2 + 1 :] = 0
        filters = np.exp(np.fft.rfft(cepstrum))  # of minimum phase, as a vocal tract is

        breath = np.interp(_HZ, *BREATH)
        pulse = np.exp(
            1j * (EXCESS * self._data["pulse_phase"] + 2 * np.pi * _HZ / SAMPLE_RATE * LEAD)
        )
        burst = np.fft.ifftshift(np.pad(np.hanning(2 * NOISE_HOP), _N_FFT // 2 - NOISE_HOP))
        noise = np.fft.rfft(
            random.standard_normal((len(spectra), _N_FFT), np.float32)
            * np.float32(burst / np.linalg.norm(burst))
        )
        source = np.complex64(np.sqrt(1 - breath**2) * pulse) + np.float32(breath) * noise
        return self._rows(np.fft.irfft(filters * source))

    def _noise(
        self, spectra: NDArray[np.float64], random: np.random.Generator, stop: bool
    ) -> NDArray[Any]:
        """One stretch of white noise, cut into grains and filtered by each frame."""
        white = random.standard_normal((len(spectra) + 1) * NOISE_HOP)
        window = np.hanning(2 * NOISE_HOP + 1)[:-1]
        pieces = (
            np.lib.stride_tricks.sliding_window_view(white, 2 * NOISE_HOP)[::NOISE_HOP] * window
        )
        pieces = np.fft.ifftshift(np.pad(pieces, ((0, 0), (_N_FFT // 2 - NOISE_HOP,) * 2)), axes=1)
        gain = amplitude((spectra + self._colour_db) @ self._to_bins) / np.linalg.norm(window)
        return self._rows(np.fft.irfft(np.fft.rfft(pieces) * gain))

    def _rows(self, around_zero: NDArray[Any]) -> NDArray[Any]:
        offsets = np.arange(-self._width // 2, self._width // 2)
        edge = np.minimum(1, (self._width // 2 - np.abs(offsets)) / (self._width / 6))
        return np.asarray(around_zero[:, offsets] * np.float32(np.sin(edge * np.pi / 2) ** 2))

    def tokens(self, bases: Iterable[tuple[str, str]]) -> list[Token]:
        return [self.token(INITIALS.index(i), FINALS.index(f)) for i, f in bases]


def _energy_db(spectra: NDArray[np.float64]) -> NDArray[np.float64]:
    return decibels(10 ** (spectra / 10) @ np.gradient(TABLE_HZ))


def write_builtin(path: Path) -> None:
    table = Table()
    tokens = table.tokens(phonology.BASES.values())
    inventory.write(path, tokens, table.speaker, name=store.BUILTIN, credit=CREDIT, licence=LICENCE)
