"""The wheel holds everything that speaking needs, under one top-level name."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import soundfile


def test_the_wheel_speaks_away_from_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=Path(__file__).parents[1], check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site := tmp_path / "site")
    assert [path.name for path in site.iterdir() if path.suffix != ".dist-info"] == ["tts"]
    assert (site / "tts/serve/page/index.html").exists()

    script = "import sys, tts.cli.speak as s; print(s.__file__); sys.exit(s.main())"
    done = subprocess.run(
        [sys.executable, "-c", script, "今日天氣好好 hello", "-o", "out.wav"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(site), "SAY_YUE_HOME": str(tmp_path / "home")},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith(str(site))
    assert "preparing" in done.stderr
    assert soundfile.info(tmp_path / "out.wav").duration > 1.5
