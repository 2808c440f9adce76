"""The Python environment that builds: the program's pinned libraries, PyInstaller and the fonts."""

import os
import sys
import venv
from pathlib import Path

from installers import steps
from installers.places import BUILD, CACHE

FOLDER = CACHE / "python"
PYTHON = FOLDER / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PINS = (BUILD / "requirements.txt", BUILD / "requirements-installer.txt")


def is_in_use() -> bool:
    return Path(sys.prefix).resolve() == FOLDER


def prepare() -> None:
    steps.made_once(FOLDER, _create, *PINS)


def pip(action: str, *options: str | Path) -> None:
    steps.run(PYTHON, "-m", "pip", action, "--quiet", "--no-deps", "--require-hashes", *options)


def _create(folder: Path) -> None:
    venv.create(folder, with_pip=True, symlinks=os.name != "nt")
    for pins in PINS:
        pip("install", "--no-compile", "-r", pins)
