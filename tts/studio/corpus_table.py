"""The tables that users edit, transcripts and scripts, as editors and spreadsheets save them."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from tts import phonology
from tts.errors import CorpusError, InputError

_DELIMITERS = "\t,;"
_LINE_END = re.compile(r"\r\n?")
_SYLLABLE = re.compile(r"[a-z]+[0-9]*|[0-9]+|[^\W_]")


class Row(NamedTuple):
    line: int  # from 1
    cells: dict[str, str]  # by lower-case column name; a column left out has no key


def read_file(path: Path) -> str:
    """The text of a file that the user saved, with `\\n` line ends."""
    from tts.text.decoding import read_text

    try:
        return _LINE_END.sub("\n", read_text(path))
    except InputError as error:
        raise CorpusError(str(error)) from error


def parse_table(text: str, name: str, required: Sequence[str]) -> list[Row]:
    """The rows under the first line that names every `required` column."""
    lines = text.split("\n")
    for number, line in enumerate(lines):
        for delimiter in _DELIMITERS:
            header = [cell.strip().strip('"').strip().lower() for cell in line.split(delimiter)]
            if set(required) <= set(header):
                body = "\n".join(lines[number + 1 :])
                return list(_rows(body, number + 2, delimiter, header, name))
    raise CorpusError(
        f"{name} has no header: its first line must name the columns "
        f"{' and '.join(required)}, with tabs between columns"
    )


def format_row(cells: Sequence[str]) -> str:
    """One line of a tab-separated table, which `parse_table` reads back."""
    flat = [" ".join(cell.split()) for cell in cells]
    return "\t".join('"' + c.replace('"', '""') + '"' if '"' in c else c for c in flat) + "\n"


def parse_jyutping(cell: str, where: str) -> tuple[str, ...] | None:
    """The syllables of a `jyutping` cell, with or without spaces and punctuation."""
    syllables = tuple(_SYLLABLE.findall(unicodedata.normalize("NFKC", cell).lower()))
    for syllable in syllables:
        if not phonology.is_syllable(syllable):
            raise CorpusError(
                f"{where}: {syllable[:20]!r} is not a Jyutping syllable with a tone from 1 to 6"
            )
    return syllables or None


def _rows(body: str, line: int, delimiter: str, header: list[str], name: str) -> Iterator[Row]:
    named = [column for column in header if column]
    if len(set(named)) < len(named):
        twice = next(column for column in named if named.count(column) > 1)
        raise CorpusError(f"{name}, line {line - 1}: the column {twice!r} is named twice")
    # Spreadsheets quote cells, but a typed cell may just begin with a quotation mark, and the
    # csv module would let that swallow the rows below. So a quoted cell never holds a tab.
    cell = re.compile(
        rf'(?: *"((?:[^"\t]|"")*+)" *|([^{delimiter}\n]*))({delimiter}|\n|\Z)',
    )
    cells: list[str] = []
    first = line
    for match in cell.finditer(body):
        quoted, plain, ending = match.groups()
        cells.append((plain if quoted is None else quoted.replace('""', '"')).strip())
        line += match[0].count("\n")
        if ending == delimiter:
            continue
        blank = not any(cells) or cells[0].startswith("#")
        if not blank and [c.lower() for c in cells] != header:
            if any(cells[len(header) :]):
                raise CorpusError(
                    f"{name}, line {first}: {len(cells)} columns, but the header has {len(header)}"
                )
            yield Row(first, dict(zip(header, cells, strict=False)))
        cells, first = [], line
