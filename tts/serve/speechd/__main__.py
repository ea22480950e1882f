"""The process that Speech Dispatcher starts."""

import sys

from tts.cli import command
from tts.serve.speechd.module import Module

sys.exit(command.run("sd_say-yue", Module(sys.stdin.fileno(), sys.stdout.buffer).serve))
