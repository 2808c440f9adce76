"""Runs the spec, and puts what every output needs beside the frozen program."""

import hashlib
import shutil
from collections.abc import Callable
from pathlib import Path

from installers import icons, steps
from installers.places import CACHE, HERE, LICENCES, PACKAGES, ROOT


def work_folder(system: str) -> Path:
    return CACHE / system


def freeze(system: str, python: Callable[..., str], spelled: Callable[[Path], str] = str) -> Path:
    """The frozen program's folder. `python` runs the system's Python, and `spelled` writes a path for it."""
    steps.say("Freezing the program")
    work = steps.emptied(work_folder(system))
    # A copy, so that editing the checkout during a build cannot give a mixed program.
    for package in PACKAGES:
        shutil.copytree(ROOT / package, work / "source" / package, ignore=shutil.ignore_patterns("__pycache__"))
    icons.write_all(work)
    folders = ["--workpath", spelled(work / "pyinstaller"), "--distpath", spelled(work / "frozen")]
    python("-m", "PyInstaller", "--noconfirm", *folders, spelled(HERE / "reefpva.spec"), cwd=work)
    program = work / "frozen" / "ReefPVA"
    shutil.copyfile(ROOT / "LICENSE", program / "LICENSE.txt")
    shutil.copyfile(work / LICENCES, program / LICENCES)
    return program


def write_checksum(path: Path) -> None:
    """In the form that `sha256sum --check` reads."""
    with path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    path.with_name(f"{path.name}.sha256").write_text(f"{digest}  {path.name}\n", "utf-8", newline="\n")
