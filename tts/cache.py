"""Files that are prepared once from shipped data, and prepared again when damaged."""

import logging
import os
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from tts import paths
from tts.arrayfile import FormatError
from tts.errors import OutputError
from tts.version import __version__

T = TypeVar("T")

log = logging.getLogger("tts")

_KEPT_S = 7 * 24 * 3600


def cached(name: str, what: str, load: Callable[[Path], T], make: Callable[[Path], None]) -> T:
    """Load the cache file `name`, first making it if it is missing or damaged.

    `name` must change whenever the content would. `make` writes its path atomically, so two
    first runs at once both succeed. `load` raises `OSError` or `FormatError` for a bad file.
    `what` completes the message "preparing ...".
    """
    for folder in _folders():
        with suppress(OSError, FormatError):
            return load(folder / name)
    log.info("preparing %s (once only)", what)
    failure: Exception | None = None
    for folder in _folders():
        try:
            folder.mkdir(parents=True, exist_ok=True)
            if os.access(folder, os.W_OK):
                make(folder / name)
                _drop_outdated(folder / name)
                return load(folder / name)
        except (OSError, OutputError) as error:
            failure = error
    raise OutputError(
        f"cannot prepare {what}: {failure or 'no folder can be written'}. "
        "Set SAY_YUE_HOME to a folder that can be written."
    )


def stamp(sources: Iterable[Path]) -> str:
    """A short word for a cache's name, which changes when one of these small files does."""
    checksum = 0
    for source in sources:
        checksum = zlib.crc32(source.read_bytes(), checksum)
    return f"{__version__}-{checksum:08x}"


def _drop_outdated(current: Path) -> None:
    """Delete what earlier releases made. A recent file may be another installed release's."""
    for other in current.parent.glob(f"{current.name.partition('-')[0]}-*{current.suffix}"):
        with suppress(OSError):
            if other.stat().st_mtime < current.stat().st_mtime - _KEPT_S:
                other.unlink()


def _folders() -> Iterator[Path]:
    """The home's cache, then a private temporary one for a home that cannot be written."""
    yield paths.home() / "cache"
    import tempfile

    user = os.getuid() if hasattr(os, "getuid") else 0
    with suppress(OSError):
        spare = Path(tempfile.gettempdir()) / f"say-yue-{user}"
        if not spare.exists() or spare.lstat().st_uid == user:
            yield spare
