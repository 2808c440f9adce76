"""The licences of everything that a bundle holds, gathered from where its files came from."""

import importlib.metadata
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from pathlib import Path

from installers import system_libraries

HEADING = """\
ReefPVA is free software under the GNU General Public License, version 3 or later: see LICENSE.txt.
It ships with the software below, whose source is published by each project under the name and version given.
"""
# Their wheels hold no licence file.
_QT_WHEELS = ("pyside6_essentials", "shiboken6")
_QT = """\
Qt and Qt for Python are copyright The Qt Company Ltd. and other contributors. Of the licences that they offer,
ReefPVA uses the GNU General Public License, version 3: see LICENSE.txt.
Source: https://download.qt.io/official_releases/
Notices of the code that Qt itself includes: https://doc.qt.io/qt-6/licenses-used-in-qt.html"""
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)


def text(origins: Iterable[str]) -> str:
    """`origins` are the paths from which the bundle's files were taken."""
    paths = set(origins)
    sections = [_python(), *sorted(_libraries(paths)), *sorted(set(_system_libraries(paths)))]
    listing = "".join(f"  {title}\n" for title, _ in sections)
    rule = "=" * 79
    return "\n".join([HEADING, listing, *(f"{rule}\n{title}\n{rule}\n\n{body}\n" for title, body in sections)])


def _python() -> tuple[str, str]:
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        if (path := Path(folder, "LICENSE.txt")).exists():
            return f"Python {sys.version.split()[0]}", _read(path)
    raise LookupError("This Python has no LICENSE.txt.")


def _libraries(origins: set[str]) -> Iterator[tuple[str, str]]:
    taken = {os.path.normcase(origin) for origin in origins}
    for library in importlib.metadata.distributions():
        files = {file: Path(str(file.locate())) for file in library.files or []}
        if taken.isdisjoint(map(os.path.normcase, files.values())):
            continue
        bodies = [
            f"--- {file} ---\n{_read(path)}"
            for file, path in files.items()
            if path.suffix not in (".py", ".pyc")
            and (_LICENCE_FILE.match(file.name) or ".dist-info/licenses/" in file.as_posix())
        ]
        if library.name.lower().replace("-", "_") in _QT_WHEELS:
            bodies.insert(0, _QT)
        if not bodies:
            raise LookupError(f"{library.name} is in the bundle and has no licence file.")
        yield f"{library.name.lower()} {library.version}", "\n\n".join(bodies)


def _system_libraries(origins: set[str]) -> Iterator[tuple[str, str]]:
    if not shutil.which("dpkg-query"):
        return
    for origin in filter(system_libraries.is_from_system, origins):
        # By its folder and name only: /lib and /usr/lib are one place, and dpkg knows just one spelling.
        pattern = "*/" + "/".join(Path(origin).parts[-2:])
        found = subprocess.run(["dpkg-query", "-S", pattern], capture_output=True, text=True, check=True).stdout
        package = found.partition(":")[0]
        yield package, _read(Path("/usr/share/doc", package, "copyright"))


def _read(path: Path) -> str:
    return path.read_text("utf-8", errors="replace").strip()
