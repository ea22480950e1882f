"""Where shipped data and the user's data live."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).parent


def shipped(folder: str) -> Path:
    """The project's `voices` or `lexicon` folder, in a wheel or in a checkout."""
    in_wheel = _PACKAGE / "data" / folder
    return in_wheel if in_wheel.is_dir() else _PACKAGE.parent / folder


def home() -> Path:
    """`SAY_YUE_HOME`, or the platform's user data folder. It may not exist yet."""
    if chosen := os.environ.get("SAY_YUE_HOME"):
        return Path(chosen).expanduser()
    import platformdirs

    return platformdirs.user_data_path("say-yue", appauthor=False)
