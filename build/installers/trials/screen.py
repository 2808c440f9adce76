"""An X screen of the trial's own, for real windows on a machine that may have no desktop."""

import contextlib
import os
import subprocess
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from installers import steps, toolchain

_PHOTOGRAPH = """
import sys
from PySide6.QtGui import QGuiApplication
sys.exit(not QGuiApplication(["", "-platform", "xcb"]).primaryScreen().grabWindow(0).save(sys.argv[1]))
"""


@dataclass
class Screen:
    display: str

    def shows_window(self, title_pattern: str) -> bool:
        search = ("xdotool", "search", "--onlyvisible", "--name", title_pattern)
        return not steps.attempt(*search, env=os.environ | {"DISPLAY": self.display}).returncode

    def photograph(self, path: Path) -> None:
        time.sleep(5)  # A window fills in after it appears.
        steps.run(toolchain.PYTHON, "-c", _PHOTOGRAPH, path, env=os.environ | {"DISPLAY": self.display})


@contextlib.contextmanager
def virtual_screen() -> Iterator[Screen]:
    steps.need_programs({"Xvfb": "xvfb", "xdotool": "xdotool"})
    options = ("-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset")
    with steps.running("Xvfb", *options, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        assert server.stdout
        yield Screen(f":{int(server.stdout.readline())}")
