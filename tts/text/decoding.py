"""Bytes to text."""

import codecs
from collections.abc import Iterator
from typing import BinaryIO

from tts.errors import InputError


def decode(data: bytes, encoding: str | None = None, *, name: str) -> str:
    try:
        return data.decode(encoding or "utf-8-sig")
    except (UnicodeError, LookupError) as error:
        raise InputError(f"cannot decode {name}: {error}; name its --encoding") from None


def stream(file: BinaryIO, encoding: str | None = None, *, name: str) -> Iterator[str]:
    try:
        decoder = codecs.getincrementaldecoder(encoding or "utf-8-sig")()
        while data := getattr(file, "read1", file.read)(1 << 16):
            yield decoder.decode(data)
        yield decoder.decode(b"", True)
    except (UnicodeError, LookupError) as error:
        raise InputError(f"cannot decode {name}: {error}; name its --encoding") from None
