"""Writing sound in any format, a block at a time."""

import os
from collections.abc import Iterable
from contextlib import ExitStack
from typing import BinaryIO, Protocol

import numpy as np
from numpy.typing import NDArray

from tts.errors import OptionError
from tts.output import destination, formats
from tts.output.destination import Destination
from tts.output.wav import WavEncoder

#: These go back to their header to put the length in, so a pipe gets them only when complete.
REWRITTEN = frozenset({"flac", "mp3"})
_FULL_SCALE = 32768
_BLOCK_SAMPLES = 1 << 18


class _Encoder(Protocol):
    def write(self, pcm: bytes) -> None: ...
    def finish(self) -> None: ...


def pcm16(samples: NDArray[np.float32]) -> bytes:
    """The samples as every way out carries them: signed 16-bit, little-endian."""
    scaled = np.multiply(samples, _FULL_SCALE, dtype=np.float32)
    np.rint(scaled, out=scaled)
    return scaled.clip(-_FULL_SCALE, _FULL_SCALE - 1, out=scaled).astype("<i2").tobytes()


class AudioWriter:
    """Encodes samples to a destination. Call `finish` when all is written, and always `close`."""

    def __init__(self, target: Destination, format: str, sample_rate: int) -> None:
        formats.check_sample_rate(format, sample_rate)
        self._target = self._first_stop = target
        self._resources = ExitStack()
        self._encoder: _Encoder | None = None
        if format == "wav":
            self._encoder = WavEncoder(target, sample_rate)
        elif format != "raw":
            from tts.output import compressed

            if format in REWRITTEN and not target.seekable:
                self._first_stop = self._resources.enter_context(destination.temporary())
            self._encoder = self._resources.enter_context(
                compressed.encoder(self._first_stop, format, sample_rate)
            )

    def write(self, samples: NDArray[np.float32]) -> None:
        for start in range(0, len(samples), _BLOCK_SAMPLES):
            (self._encoder or self._target).write(pcm16(samples[start : start + _BLOCK_SAMPLES]))

    def finish(self) -> None:
        if self._encoder:
            self._encoder.finish()
        if self._first_stop is not self._target:
            self._first_stop.copy_to(self._target)

    def close(self) -> None:
        self._resources.close()


def save(
    blocks: Iterable[NDArray[np.float32]],
    sample_rate: int,
    file: str | os.PathLike[str] | BinaryIO,
    format: str | None = None,
) -> None:
    """Write blocks of samples to a path, whole or not at all, or to an open binary file."""
    with ExitStack() as stack:
        if isinstance(file, str | os.PathLike):
            format = formats.audio_format(file, format)
            target = stack.enter_context(destination.at_path(file))
        elif hasattr(file, "seekable") and not hasattr(file, "encoding"):
            format = formats.audio_format("", format)
            target = Destination(file, str(getattr(file, "name", "the file")))
        else:
            raise OptionError(f"sound is saved to a path or a binary file, not to {file!r}")
        writer = AudioWriter(target, format, sample_rate)
        stack.callback(writer.close)
        for block in blocks:
            writer.write(block)
        writer.finish()
