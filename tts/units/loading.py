"""Opening a voice by its name. A built-in voice is rendered into the cache on first use."""

import os
from functools import lru_cache
from pathlib import Path

from tts import cache, paths
from tts.units import store, voice
from tts.units.voice import Voice


def load(name_or_path: str | os.PathLike[str] | None = None) -> Voice:
    """Open a voice by name or by path, or the default one."""
    path = store.locate(name_or_path)
    return voice.read(path) if path else _builtin(str(name_or_path or store.BUILTIN))


@lru_cache(maxsize=len(store.BUILTINS))
def _builtin(name: str) -> Voice:
    here = Path(__file__).parent
    code = [*sorted(here.glob("rendering/*.py")), here / "inventory.py", here / "timing.py"]
    code += [here.parent / "dsp" / file for file in ("filters.py", "psola.py")]

    def render(path: Path) -> None:
        from tts.units.rendering import builtin

        builtin.write(name, path)

    stamp = cache.stamp([paths.shipped("voices") / "builtin.npz", *code])
    # The cache knows a file's kind by what comes before the first hyphen.
    file = f"{name.replace('-', '_')}-{stamp}{store.SUFFIX}"
    return cache.cached(file, "the built-in voice", Voice, render)
