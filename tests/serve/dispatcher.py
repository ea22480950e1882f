"""A private Speech Dispatcher: its own folders, socket and modules, and a pipe for a sound card."""

import fcntl
import os
import shutil
import socket
import subprocess
import tempfile
import threading
import time
from contextlib import contextmanager, suppress
from glob import glob
from pathlib import Path

from tests.commands import PATIENCE_S, alsa_to, run, wait_for

MODULES = [
    *glob("/usr/lib*/speech-dispatcher-modules"),
    *glob("/usr/lib*/*/speech-dispatcher-modules"),
]
AVAILABLE = bool(shutil.which("speech-dispatcher") and shutil.which("spd-say") and MODULES)
_BYTES_A_SECOND = 48000


class Card:
    """Reads the pipe that ALSA writes to: at once, or when `paced` at the speed of the sound."""

    def __init__(self, path):
        os.mkfifo(path)
        self._pipe = os.open(path, os.O_RDWR)
        fcntl.fcntl(self._pipe, fcntl.F_SETPIPE_SZ, 4096)
        self.paced = False
        self.blocks = []  # when each was heard, and its bytes
        self._open = True
        self._thread = threading.Thread(target=self._listen)
        self._thread.start()

    def _listen(self):
        due = 0
        while self._open:
            data = os.read(self._pipe, 480 if self.paced else 4096)
            self.blocks.append((now := time.monotonic(), data))
            if self.paced:
                due = max(due, now - 0.01) + len(data) / _BYTES_A_SECOND
                time.sleep(max(0, due - now))

    def take(self):
        """All that was heard since the last call, once the card has gone quiet."""
        n_blocks = None
        while n_blocks != len(self.blocks):
            n_blocks = len(self.blocks)
            time.sleep(0.1)
        blocks, self.blocks = self.blocks, []
        return blocks

    def close(self):
        self._open = False
        os.write(self._pipe, b"\0")
        self._thread.join()
        os.close(self._pipe)


class Client:
    """Speaks SSIP, as Orca and Firefox do through their libraries."""

    def __init__(self, path):
        self._socket = socket.socket(socket.AF_UNIX)
        self._socket.settimeout(PATIENCE_S)
        self._socket.connect(str(path))
        self._file = self._socket.makefile("r", encoding="utf-8")
        self.events = []  # each as its code and lines
        self.send("SET self CLIENT_NAME user:test:main")
        self.send("SET self NOTIFICATION all on")

    def send(self, command):
        self._socket.sendall(f"{command}\r\n".encode())
        while (reply := self._read())[0] >= 700:
            self.events.append(reply)
        assert reply[0] < 300, reply
        return reply[1]

    def speak(self, text):
        self.send("SPEAK")
        self.send(f"{text}\r\n.")

    def until(self, code):
        """The events up to one with this code."""
        while code not in (event[0] for event in self.events):
            self.events.append(self._read())
        events, self.events = self.events, []
        return events

    def _read(self):
        lines = []
        while (line := self._file.readline())[3] == "-":
            lines.append(line[4:].rstrip("\n"))
        return int(line[:3]), lines

    def close(self):
        self._file.close()
        self._socket.close()


class Dispatcher:
    def __init__(self, root):
        self.socket = root / "socket"
        self.card = Card(root / "card")
        self.env = alsa_to(root / "card") | {
            "HOME": str(root),
            **{f"XDG_{kind}_HOME": str(root / kind) for kind in ("CONFIG", "DATA", "CACHE")},
            "XDG_RUNTIME_DIR": str(root),
            "PULSE_SERVER": f"unix:{root}/no-pulse",
            "SPEECHD_ADDRESS": f"unix_socket:{self.socket}",
            "SPEECHD_CMD": "/bin/false",  # a client must not start a server of its own
            "LC_ALL": "C.UTF-8",
        }

    def say(self, *args):
        """Run `spd-say`, and return what it prints."""
        command, env = ["spd-say", *args], os.environ | self.env
        done = subprocess.run(command, env=env, capture_output=True, timeout=PATIENCE_S, check=True)
        return done.stdout.decode()

    def is_listening(self):
        with suppress(OSError), socket.socket(socket.AF_UNIX) as probe:
            probe.connect(str(self.socket))
            return True
        return False


@contextmanager
def dispatching(home):
    """Set say-yue up by its own command, beside espeak-ng if that is there, and start a server."""
    with tempfile.TemporaryDirectory() as folder:  # a socket's path must be short
        root = Path(folder)
        (configuration := root / "CONFIG" / "speech-dispatcher").mkdir(parents=True)
        # The server's own ALSA driver would take the file device's buffer, which holds minutes.
        (configuration / "speechd.conf").write_text("AudioOutputMethod libao\nDefaultVolume 100\n")
        (root / ".libao").write_text("default_driver=alsa\ndev=default\nuse_mmap=no\n")
        (root / "modules").mkdir()  # not the system's: some of those look for servers of their own
        for module in Path(MODULES[0]).glob("sd_espeak-ng"):
            (root / "modules" / module.name).symlink_to(module)
        dispatcher = Dispatcher(root)
        try:
            env = dispatcher.env | {"SAY_YUE_HOME": str(home)}
            assert run("say-yue-voice", "speechd", env=env).returncode == 0
            flags = ["-C", configuration, "-m", root / "modules", "-S", dispatcher.socket]
            flags += ["-s", "-t", "0", "-c", "unix_socket", "-P", root / "pid", "-L", root]
            with subprocess.Popen(
                ["speech-dispatcher", *flags],
                env=os.environ | dispatcher.env,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            ) as process:
                try:
                    wait_for(dispatcher.is_listening)
                    yield dispatcher
                finally:
                    process.terminate()
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(5)
                    process.kill()
        finally:
            dispatcher.card.close()
