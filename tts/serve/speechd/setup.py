"""Telling the user's Speech Dispatcher about the module, and leaving its other modules alone."""

import os
import re
import shlex
import sys
from pathlib import Path

from tts import paths
from tts.atomic import replacing
from tts.serve.voices import LANGUAGES

NAME = "say-yue"
SYSTEM_CONFIGURATIONS = (
    Path("/etc/speech-dispatcher/speechd.conf"),
    Path("/usr/local/etc/speech-dispatcher/speechd.conf"),
)
_BEGIN, _END = "# say-yue begins (written by say-yue-voice speechd)", "# say-yue ends"
_OUR_LINES = re.compile(rf"^{re.escape(_BEGIN)}\r?$.*?^{_END}\r?$\n?", re.S | re.M)
_INCLUDE = re.compile(r'^[ \t]*Include[ \t]+"([^"]+)"', re.I | re.M)
_ADD_MODULE = re.compile(r"^[ \t]*AddModule\b", re.I | re.M)


def launcher_path() -> Path:
    """Where the server looks for a user's own modules."""
    data = _xdg("XDG_DATA_HOME", ".local/share")
    return data / ".." / "libexec" / "speech-dispatcher-modules" / f"sd_{NAME}"


def configuration_path() -> Path:
    return _xdg("XDG_CONFIG_HOME", ".config") / "speech-dispatcher" / "speechd.conf"


def install(*, default: bool = False) -> None:
    """Make say-yue the module for Cantonese, or with `default` for everything."""
    _xdg("XDG_DATA_HOME", ".local/share").mkdir(parents=True, exist_ok=True)
    launcher, path = launcher_path().resolve(), configuration_path()
    theirs = _their_lines(_read(path))
    ours = []
    if not theirs.strip():
        # A user's file takes the place of the system's, so it has to bring that in.
        ours += [f'Include "{system}"' for system in SYSTEM_CONFIGURATIONS if system.is_file()][:1]
    # One AddModule line turns off the search for modules, which would silence all the others.
    if _lists_modules(theirs + "\n".join(ours), path.parent):
        quoted = re.sub(r'["\\$]', r"\\\g<0>", str(launcher))
        ours.append(f'AddModule "{NAME}" "{quoted}" "{NAME}.conf"')
    ours += [f'LanguageDefaultModule "{language.lower()}" "{NAME}"' for language in LANGUAGES]
    ours += [f"DefaultModule {NAME}"] * default
    _write(launcher, _launcher_script(), executable=True)
    theirs += "\n" * (bool(theirs) and not theirs.endswith("\n"))
    _write(path, theirs + "\n".join([_BEGIN, *ours, _END, ""]))


def remove() -> bool:
    """Undo `install`, and tell whether there was anything to undo."""
    launcher, path = launcher_path(), configuration_path()
    text = _read(path)
    theirs = _their_lines(text)
    if theirs != text and theirs.strip():
        _write(path, theirs)
    elif theirs != text:
        path.unlink()
    found = theirs != text or launcher.exists()
    launcher.unlink(missing_ok=True)
    return found


def _their_lines(text: str) -> str:
    """Lines that were added to a file that we began rely on its including the system's."""
    theirs = _OUR_LINES.sub("", text)
    included = _INCLUDE.search("".join(_OUR_LINES.findall(text)))
    return f"{included[0]}\n{theirs}" if included and theirs.strip() else theirs


def _launcher_script() -> str:
    """The server starts it with the desktop's environment, which knows nothing of this one."""
    lines = ["#!/bin/sh", "export OPENBLAS_NUM_THREADS=1"]
    if os.environ.get("SAY_YUE_HOME"):
        lines.append(f"export SAY_YUE_HOME={shlex.quote(str(paths.home().absolute()))}")
    return "\n".join([*lines, f"exec {shlex.quote(sys.executable)} -P -m tts.serve.speechd", ""])


def _lists_modules(text: str, folder: Path, depth: int = 4) -> bool:
    included = [folder / name for name in _INCLUDE.findall(text)] if depth else []
    files = [file for path in included for file in path.parent.glob(path.name) if file.is_file()]
    return bool(_ADD_MODULE.search(text)) or any(
        _lists_modules(_read(file), file.parent, depth - 1) for file in files
    )


def _xdg(variable: str, under_home: str) -> Path:
    return Path(os.environ.get(variable) or Path.home() / under_home)


def _read(path: Path) -> str:
    return os.fsdecode(path.read_bytes()) if path.exists() else ""


def _write(path: Path, text: str, *, executable: bool = False) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as scratch:
        scratch.write_bytes(os.fsencode(text))
        if executable:
            scratch.chmod(0o755)
