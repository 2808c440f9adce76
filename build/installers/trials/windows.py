"""Installs silently, uses the program, upgrades and uninstalls: in a fresh wine prefix, or on Windows itself."""

import contextlib
import functools
import os
import struct
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from installers import steps, wine
from installers.places import CACHE, CONTENTS, VERSION
from installers.trials.screen import Screen, virtual_screen
from installers.trials.trial import USER, Trial, comes_true, trial_of
from installers.windows import IS_NATIVE

MOST_MEGABYTES = 90
STILL_OPEN = 3
WINDOWED, CONSOLE = 2, 3
UNINSTALL_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\ReefPVA"
TYPE_KEYS = (r"Software\Classes\.reefpva", r"Software\Classes\ReefPVA.Project")


@dataclass
class Computer:
    home: Path
    documents: Path
    command: Callable[..., list[str]]
    environment: dict[str, str]
    screen: Screen | None = None

    @property
    def program(self) -> Path:
        return self.home / "AppData/Local/Programs/ReefPVA"

    @property
    def settings(self) -> Path:
        return self.home / "AppData/Local/ReefPVA"

    @property
    def shortcut(self) -> Path:
        return self.home / "AppData/Roaming/Microsoft/Windows/Start Menu/Programs/ReefPVA.lnk"

    def run(self, *words: str | Path) -> str:
        return steps.run(*self.command(*words), env=self.environment)

    def status(self, *words: str | Path) -> int:
        """With no pipes, which a program left running would hold open."""
        nothing = subprocess.DEVNULL
        return subprocess.call(
            self.command(*words), env=self.environment, stdin=nothing, stdout=nothing, stderr=nothing
        )


def try_out(installer: Path, portable: Path, quick: bool) -> None:
    with trial_of("windows") as trial, (_this_computer if IS_NATIVE else _wine_computer)() as computer:
        trial.check_size(installer, MOST_MEGABYTES, quick)
        computer.run(installer, "/S")
        project = _use(trial, computer)
        _double_click(trial, computer, project)
        _upgrade(trial, computer, installer)
        trial.check_no_faults(computer.settings)
        _uninstall(trial, computer, project)
        with zipfile.ZipFile(portable) as archive:
            archive.extractall(computer.documents)
        portable_program = computer.documents / "ReefPVA" / "ReefPVA.exe"
        trial.check_bundle(functools.partial(computer.run, portable_program), "the portable zip's ReefPVA.exe")


def _use(trial: Trial, computer: Computer) -> Path:
    window, console = computer.program / "ReefPVA.exe", computer.program / "reefpva-cli.exe"
    trial.expect(window.exists() and computer.shortcut.exists(), f"installed in {computer.program}, with a shortcut")
    trial.expect((_subsystem(window), _subsystem(console)) == (WINDOWED, CONSOLE), "only reefpva-cli.exe has a console")
    trial.check_files(computer.program / CONTENTS)
    command_line = functools.partial(computer.run, console)
    trial.check_bundle(command_line, console.name)
    trial.check_loreto(command_line, computer.documents)
    project = trial.check_report(command_line, computer.documents)
    trial.check_self_test(functools.partial(computer.run, window), computer.documents)
    return project


def _double_click(trial: Trial, computer: Computer, project: Path) -> None:
    """Leaves the window open."""
    if screen := computer.screen:
        # Windows merges the user's file types with the machine's; wine 8 reads only the machine's.
        for key in TYPE_KEYS:
            computer.run("reg", "copy", rf"HKCU\{key}", rf"HKLM\{key}", "/s", "/f")
    computer.status("cmd", "/c", "start", "", project)
    trial.check_opened(computer.settings, computer.settings)
    if screen:
        trial.expect(comes_true(lambda: screen.shows_window("ngeles.*ReefPVA")), "its window is on the screen")
        screen.photograph(trial.evidence / "window.png")


def _upgrade(trial: Trial, computer: Computer, installer: Path) -> None:
    # What an older version would have left.
    obsolete = computer.program / CONTENTS / "obsolete.dll"
    obsolete.touch()
    computer.run("reg", "add", UNINSTALL_KEY, "/v", "DisplayVersion", "/d", "0.0.0", "/f")
    refused = computer.status(installer, "/S") == STILL_OPEN
    trial.expect(refused and obsolete.exists(), "upgrading is refused, and removes nothing, while the window is open")
    computer.run("taskkill", "/im", "ReefPVA.exe")
    trial.expect(comes_true(lambda: computer.status(installer, "/S") == 0), "it goes ahead once the window is closed")
    listed = computer.run("reg", "query", UNINSTALL_KEY, "/v", "DisplayVersion")
    trial.expect(VERSION in listed and not obsolete.exists(), "the older version's files and number are gone")
    trial.check_bundle(functools.partial(computer.run, computer.program / "ReefPVA.exe"), "the upgraded ReefPVA.exe")


def _uninstall(trial: Trial, computer: Computer, project: Path) -> None:
    stray = computer.program / "saved here by mistake.reefpva"
    stray.touch()
    kept = {path: path.read_bytes() for path in (project, stray, *computer.settings.rglob("*")) if path.is_file()}
    computer.run(computer.program / "Uninstall.exe", "/S")
    # The uninstaller returns at once, and a copy of it does the work.
    gone = comes_true(lambda: list(computer.program.iterdir()) == [stray])
    keys = (UNINSTALL_KEY, *(rf"HKCU\{key}" for key in TYPE_KEYS))
    unlisted = all(computer.status("reg", "query", key) for key in keys)
    trial.expect(gone and unlisted and not computer.shortcut.exists(), "uninstalling removes files, shortcut and keys")
    unchanged = all(path.exists() and path.read_bytes() == content for path, content in kept.items())
    trial.expect(unchanged, f"it leaves projects, backups and settings alone ({len(kept)} files)")
    stray.unlink(missing_ok=True)


def _subsystem(executable: Path) -> int:
    content = executable.read_bytes()
    (header,) = struct.unpack_from("<I", content, 0x3C)
    return struct.unpack_from("<H", content, header + 0x5C)[0]


@contextlib.contextmanager
def _wine_computer() -> Iterator[Computer]:
    with virtual_screen() as screen:
        prefix = wine.Prefix(CACHE / "wine-trial", USER, DISPLAY=screen.display)
        prefix.create()
        with prefix.switched_on():
            yield Computer(prefix.home, prefix.home / "Documents", prefix.command, prefix.environment, screen)


@contextlib.contextmanager
def _this_computer() -> Iterator[Computer]:
    with tempfile.TemporaryDirectory(USER, ignore_cleanup_errors=True) as folder:
        computer = Computer(Path.home(), Path(folder), lambda *words: list(map(str, words)), dict(os.environ))
        if not computer.status("reg", "query", UNINSTALL_KEY):
            sys.exit("The trial would remove the ReefPVA that this user has installed. Run it as another user.")
        yield computer
