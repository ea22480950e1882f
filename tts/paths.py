"""Where shipped data and the user's data live."""

import os
import sys
from pathlib import Path

_PACKAGE = Path(__file__).parent


def shipped(folder: str) -> Path:
    """The project's `voices` or `lexicon` folder, in a wheel or in a checkout."""
    in_wheel = _PACKAGE / "data" / folder
    return in_wheel if in_wheel.is_dir() else _PACKAGE.parent / folder


def home() -> Path:
    """`SAY_YUE_HOME`, or the platform's user data folder. It may not exist yet."""
    if chosen := os.environ.get("SAY_YUE_HOME"):
        return Path(os.path.expanduser(chosen))
    # The folders that platformdirs gives, without its import, which is a tenth of a warm run.
    if sys.platform == "win32":
        data = os.environ.get("LOCALAPPDATA") or "~/AppData/Local"
    elif sys.platform == "darwin":
        data = "~/Library/Application Support"
    else:
        data = os.environ.get("XDG_DATA_HOME", "").strip() or "~/.local/share"
    return Path(os.path.expanduser(data), "say-yue")
