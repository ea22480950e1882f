"""A voice: an inventory of syllable tokens as grains, and its file format.

A token is one spoken syllable. Its head, up to the middle of the nucleus, is an I-F unit. Its
tail is the first part of an F-I, F-F or F-sil unit, and the token that followed it in the
recording holds the rest. `docs/methods/formats.md` describes the file.
"""

import math
import mmap
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tts import arrayfile
from tts.dsp import lpc
from tts.errors import VoiceError
from tts.phonology import FINALS, INITIALS
from tts.units.sounds import NEIGHBOURS, VOWEL_OF, VOWELS, Context

FORMAT_VERSION = 2
SAMPLE_RATE = 24000
#: Grains of voiceless sound are this many samples apart, and add up to it exactly.
NOISE_HOP = 144
FULL_SCALE = 16384  # of a stored grain, which leaves room for peaks
#: Pitch is stored in semitones from this, and voiced grains have their level when set at it.
REFERENCE_HZ = 150.0

#: The columns of `Voice.parts`: the row of `grains` at which each part of a token begins.
ATTACK, INITIAL, NUCLEUS, CODA, RELEASE, END = range(6)
#: The columns of `Voice.pitch_st` and `Voice.flaw`.
HEAD, TAIL = 0, 1
#: The columns of `Voice.margins`: how many voiceless grains lie before a token's first row (the
#: way out of silence), and after its last (what still sounds once the voice has stopped).
LEAD, DECAY = 0, 1

_KIND = "voice"
_BULK = ("grains", "lpc", "sources")
#: A process under this size keeps the pages that it has read, since mapping them again is slow.
_ROOMY_BYTES = 72 << 20


class Pools:
    """Tokens grouped by a key, for fetching the candidates of many syllables at once."""

    def __init__(self, keys: NDArray[Any], n_keys: int) -> None:
        self._order = np.argsort(keys.astype(np.int16), kind="stable")
        self.sizes = np.bincount(keys, minlength=n_keys)
        self._starts = np.cumsum(self.sizes) - self.sizes

    def members(
        self, keys: NDArray[np.intp], fewest: int
    ) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
        """A row of at least `fewest` tokens for each key, and which places only pad the row."""
        sizes = self.sizes[keys][:, None]
        places = np.arange(max(sizes.max(), fewest))
        return self._order[self._starts[keys][:, None] + places % sizes], places >= sizes


def head_key(initial: NDArray[Any], final: NDArray[Any]) -> NDArray[np.intp]:
    """I-F units can stand for each other if they share the Initial and the vowel."""
    return np.asarray(initial * len(VOWELS) + VOWEL_OF[final])


class Voice:
    """An opened voice file. It is never changed, so threads can share it."""

    def __init__(self, path: Path) -> None:
        """Raises `OSError` or `arrayfile.FormatError`."""
        self.path = path
        self._file = arrayfile.read(path, _KIND, FORMAT_VERSION, unchecked=_BULK)
        meta, arrays = self._file.meta, self._file.arrays
        try:
            self.name = str(meta["name"])
            self.credit = str(meta["credit"])
            self.licence = str(meta["licence"])
            self.f0_hz = float(meta["f0_hz"])  # of tone 3
            self.range_st = float(meta["range_st"])  # tone 1 over tone 4
            self.context = Context(*arrays["context"].astype(np.intp))
            self.follower: NDArray[np.int32] = arrays["follower"]
            self.parts: NDArray[np.int32] = arrays["parts"]
            self.pitch_st: NDArray[np.float32] = arrays["pitch_st"]
            self.length_s: NDArray[np.float32] = arrays["length_s"]
            self.flaw: NDArray[np.float32] = arrays["flaw"]
            self.rendered: NDArray[np.bool_] = arrays["rendered"]
            self.centres: NDArray[np.float32] = arrays["centres"]
            self.grains: NDArray[np.int16] = arrays["grains"]
            self.lpc: NDArray[np.float32] = arrays["lpc"]
            # Format 1 has no margins, shares or bridges.
            n_tokens = len(self.parts)
            self.margins: NDArray[np.int16] = arrays.get("margins", np.zeros((n_tokens, 2), "i2"))
            self.shares: NDArray[np.float32] = arrays.get("shares", np.zeros((n_tokens, 4), "f4"))
            no_bridges = np.full((len(FINALS), len(NEIGHBOURS)), -1, np.int32)
            #: For a Final and what follows it: the token that ends the Final, or -1.
            self.bridges: NDArray[np.int32] = arrays.get("bridges", no_bridges)
            #: For each grain, by what percentage its period was longer than those around it.
            self.jitter: NDArray[np.int8] = arrays.get("jitter", np.zeros(0, np.int8))
            self.has_jitter = len(self.jitter) > 0
            self._sources = arrays["sources"]
            self._check_tables()
            #: The tokens that are whole syllables. Bridges and their followers come after them.
            self.n_syllables = int(self.bridges[self.bridges >= 0].min(initial=n_tokens))
            whole = Context(*(column[: self.n_syllables] for column in self.context))
            rendered = self.rendered[: self.n_syllables]
            #: Whether any token was said before another. If not, context cannot tell them apart.
            self.connected = bool(whole.right_tone.any())
            self.has_margins = bool(self.margins.any())
            self.heads = Pools(head_key(whole.initial, whole.final), len(INITIALS) * len(VOWELS))
            self.tails = Pools(whole.final, len(FINALS))
            #: By Initial and Final: a built-in voice's one token, which needs no search. Or -1.
            self.only_tokens = np.full((len(INITIALS), len(FINALS)), -1, np.intp)
            if rendered.all() and self.n_syllables < n_tokens:
                self.only_tokens[whole.initial, whole.final] = np.arange(self.n_syllables)
            #: For each Final, whether a tail is recorded. In a rendered voice, whether any exists.
            own = whole.final[rendered == rendered.all()]
            self.has_tail = np.bincount(own, minlength=len(FINALS)) > 0
        except (IndexError, KeyError, TypeError, ValueError) as error:
            raise arrayfile.FormatError("its tables do not fit together") from error

    def _check_tables(self) -> None:
        n, context = len(self.parts), self.context
        limits = (len(INITIALS), len(FINALS), 7, 7, 7, len(NEIGHBOURS))
        if not (
            math.isfinite(self.f0_hz + self.range_st)
            and self.f0_hz > 0
            and all(0 <= c.min() <= c.max() < top for c, top in zip(context, limits, strict=True))
            and self.pitch_st.shape == self.flaw.shape == self.margins.shape == (n, 2)
            and self.shares.shape == (n, 4)
            and 0 <= self.shares.min() <= self.shares.max() <= 2
            and self.margins.min() >= 0
            and self.jitter.shape in ((0,), (len(self.grains),))
            and self.bridges.shape == (len(FINALS), len(NEIGHBOURS))
            and self.bridges.max() < n
            and self.follower.shape == self.length_s.shape == self.rendered.shape == (n,)
            and self.centres.shape == (n, 2, lpc.ORDER + 1)
            and self.lpc.shape == (len(self.grains), 2, lpc.ORDER + 1)
            and self.follower.max() < n == len(context.tone)
            and (self.parts[:, ATTACK] - self.margins[:, LEAD]).min() >= 0
            and (self.parts[:, END] + self.margins[:, DECAY]).max() <= len(self.grains)
            and (self.parts[:, 1:] >= self.parts[:, :-1]).all()
        ):
            raise ValueError

    @property
    def sources(self) -> list[str]:
        """The recording that each token was cut from."""
        return self._sources.tobytes().decode(errors="replace").split("\0")

    def verify(self) -> None:
        """Check the sound against its checksums, which takes too long to do at every opening."""
        with _opening(self.path):
            arrayfile.read(self.path, _KIND, FORMAT_VERSION)

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process opens the file again."""
        return read, (self.path,)

    def rest(self) -> None:
        """Stop the grains read so far from counting as this process's memory, if that is high."""
        if _resident_bytes() > _ROOMY_BYTES:
            arrayfile.release(self._file.mapping)


def _resident_bytes() -> float:
    try:
        with open("/proc/self/statm", "rb", buffering=0) as file:
            return int(file.read().split()[1]) * mmap.PAGESIZE
    except OSError:  # only Linux says so this cheaply
        return math.inf


def write(path: Path, meta: Mapping[str, Any], arrays: Mapping[str, NDArray[Any]]) -> None:
    arrayfile.write(path, _KIND, FORMAT_VERSION, meta, arrays)


def read(path: Path) -> Voice:
    """Open a voice's file, or raise `VoiceError`."""
    with _opening(path):
        status = path.stat()
        return _open(path.absolute(), (status.st_ino, status.st_mtime_ns, status.st_size))


@contextmanager
def _opening(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise VoiceError(f"cannot open the voice {path}: {error.strerror or error}") from error
    except arrayfile.FormatError as error:
        raise VoiceError(f"cannot open the voice {path}: {error}") from error


@lru_cache(maxsize=16)
def _open(path: Path, _stamp: tuple[int, int, int]) -> Voice:
    return Voice(path)
