"""Running the installed commands as a user does."""

import os
import select
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
PATIENCE_S = 60

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's /dev and /proc")


@contextmanager
def start(program, *args, env=None, **options):
    """The running command, which does not outlive the block."""
    command = [Path(sys.executable).with_name(program), *args]
    # A child inherits an ignored Ctrl-C, as in a background job, but not a handled one.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(command, env=os.environ | (env or {}), **PIPES | options) as process:
        signal.signal(signal.SIGINT, handler)
        try:
            yield process
        finally:
            process.kill()


def run(program, *args, input=b"", **options):
    with start(program, *args, **options) as process:
        out, err = process.communicate(input if process.stdin else None, PATIENCE_S)
    return subprocess.CompletedProcess(args, process.returncode, out, (err or b"").decode())


def read_until(descriptor, enough):
    """Read until `enough(data)`, the end, or the end of our patience."""
    data = b""
    while not enough(data):
        assert select.select([descriptor], [], [], PATIENCE_S)[0], f"stalled after {data[-200:]}"
        try:
            block = os.read(descriptor, 1 << 16)
        except OSError:  # how a terminal ends
            block = b""
        if not block:
            break
        data += block
    return data


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return result


def alsa_to(capture):
    """The environment in which ALSA's default device is the file `capture`."""
    config = capture.with_name("alsa.conf")
    config.write_text(
        f'pcm.default {{ type file slave.pcm {{ type null }} file "{capture}" format "raw" }}'
    )
    return {"ALSA_CONFIG_PATH": str(config)}


def integers(speech):
    """The 16-bit samples of a `Speech`."""
    return np.frombuffer(speech.to_bytes("raw"), "<i2")
