"""How text is read, as one line of normalised text, words or Jyutping for each line of input."""

import re
from collections.abc import Iterable, Iterator

from tts.output.destination import Destination
from tts.output.skips import Skips
from tts.text.reader import Reader
from tts.utterance import Ending, Phrase

_PUNCTUATION = {
    Ending.NONE: "",
    Ending.LIST: "、",
    Ending.COMMA: "，",
    Ending.STATEMENT: "。",
    Ending.QUESTION: "？",
    Ending.EXCLAMATION: "！",
}
_LINE_END = re.compile(r"\r\n|[\r\n]")


def write_readings(
    target: Destination,
    reader: Reader,
    pieces: Iterable[str],
    layer: str,
    skips: Skips,
    *,
    ssml: bool = False,
) -> None:
    """Write `layer` (text, words or jyutping), each line as soon as it has arrived."""
    lines = _Lines(pieces)
    printer = _Printer(target, layer)
    if ssml:
        for phrase in reader.phrases(lines.whole(), ssml=True, by_line=True):
            skips.add(phrase.skipped)
            if phrase.words:
                printer.end_lines(phrase.line)
                printer.add(phrase)
        printer.end_lines(lines.count)
        return
    for line in lines.each():
        for phrase in reader.phrases(line, by_line=True):
            skips.add(phrase.skipped)
            if phrase.words:
                printer.add(phrase)
        printer.end_lines(lines.count)


class _Lines:
    """Cuts pieces at their line ends without ever holding a whole line."""

    def __init__(self, pieces: Iterable[str]) -> None:
        self.count = 0  # the lines begun so far
        self._parts = self._cut(pieces)

    def whole(self) -> Iterator[str]:
        return self._parts

    def each(self) -> Iterator[Iterator[str]]:
        for first in self._parts:
            yield self._line_from(first)

    def _line_from(self, part: str) -> Iterator[str]:
        while part:
            yield part
            part = "" if part.endswith("\n") else next(self._parts, "")

    def _cut(self, pieces: Iterable[str]) -> Iterator[str]:
        after_return, at_start = False, True
        for piece in filter(None, pieces):
            *ended, rest = _LINE_END.split(piece.removeprefix("\n" * after_return))
            after_return = piece.endswith("\r")
            for part in filter(None, [*(line + "\n" for line in ended), rest]):
                self.count += at_start
                at_start = part.endswith("\n")
                yield part


class _Printer:
    def __init__(self, target: Destination, layer: str) -> None:
        self._target, self._layer = target, layer
        self._n_ended = 0
        self._before: Phrase | None = None  # on this line

    def add(self, phrase: Phrase) -> None:
        if self._layer == "text":
            text = _running_text(self._before, phrase)
        else:
            words = phrase.jyutping if self._layer == "jyutping" else [w.text for w in phrase.words]
            text = " " * bool(self._before) + " ".join(words)
        self._before = phrase
        self._target.write(text.encode(errors="backslashreplace"))

    def end_lines(self, n_lines: int) -> None:
        if n_lines > self._n_ended:
            self._target.write(b"\n" * (n_lines - self._n_ended))
            self._n_ended, self._before = n_lines, None


def _running_text(before: Phrase | None, phrase: Phrase) -> str:
    """Punctuation stands between phrases, and a space between Latin words that were apart."""
    text = _PUNCTUATION[before.ending] if before else ""
    last = before.words[-1] if before and not text else None
    for word in phrase.words:
        if last and last.spans[-1][1] < word.spans[0][0]:
            text += " " * (last.text[-1:] + word.text[:1]).isascii()
        text += word.text
        last = word
    return text
