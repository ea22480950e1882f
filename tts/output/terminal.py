"""The terminal that progress is shown on."""

import os
import sys
from contextlib import suppress


def bar_size() -> dict[str, int]:
    """tqdm's options for the size of standard error. It draws nothing where that is given as 0."""
    columns = rows = 0
    with suppress(OSError, ValueError):
        columns, rows = os.get_terminal_size(sys.stderr.fileno())
    return {"ncols": (columns or 80) - 1, "nrows": rows or 24}
