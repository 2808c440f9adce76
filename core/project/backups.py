"""Rotating copies of each project, kept in the user's data folder so that they outlive a lost USB stick."""

import contextlib
import hashlib
import os
import sqlite3
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from core.base import folders
from core.base.messages import InputError
from core.project import database
from core.project.schema import SUFFIX

# The newest few, and the last of each of a few earlier days: a slip is often noticed only the next week.
NEWEST, EARLIER_DAYS = 4, 4
_STAMP = "%Y-%m-%d %H.%M.%S.%f"
_LIVE = "live "
_KEPT = ".kept"
_OLD_FORMAT = "old format "


class Backup(NamedTuple):
    made: datetime
    project_name: str
    path: Path

    @property
    def is_of_old_format(self) -> bool:
        return self.path.name.startswith(_OLD_FORMAT)


class LiveBackup:
    """A copy of the open project that takes every change too, so that no saved edit is in one file alone."""

    def __init__(self, project: Path) -> None:
        self._project = project
        self._path: Path | None = None
        self._database: sqlite3.Connection | None = None

    @property
    def is_current(self) -> bool:
        return self._database is not None

    def start(self, fill: Callable[[sqlite3.Connection], None]) -> None:
        """Makes the copy anew, and only then removes the last one."""
        self._disconnect()
        path = _folder(self._project) / f"{_LIVE}{datetime.now():{_STAMP}}{SUFFIX}"
        database.create(path, fill)
        self.close(keep=False)
        self._path = path
        self._database = database.connect(path, to_edit=True)

    def follow(self, write: Callable[[sqlite3.Connection], None]) -> bool:
        """Makes a change in the copy. Returns whether it could."""
        try:
            if self._database:
                with database.explained(self._project, saving=True):
                    write(self._database)
        except InputError:
            self._disconnect()
        return self.is_current

    def pages(self) -> bytes:
        assert self._database
        return database.pages(self._database)

    def add_to_backups(self) -> None:
        """Adds its present state to the dated backups, unless the newest is the same."""
        assert self._database
        newest = [backup.path.read_bytes()[database.HEADER_BYTES :] for backup in backups_of(self._project)[:1]]
        if newest != [self.pages()]:
            back_up(self._database, self._project)

    def close(self, *, keep: bool) -> None:
        self._disconnect()
        if self._path and not keep:
            with contextlib.suppress(OSError):
                self._path.unlink()
        self._path = None

    def _disconnect(self) -> None:
        if self._database:
            self._database.close()
            self._database = None


def back_up(source: sqlite3.Connection, project: Path) -> None:
    database.create(_folder(project) / f"{datetime.now():{_STAMP}}{SUFFIX}", source.backup)
    copies = backups_of(project)
    last_of_day = {backup.made.date(): backup for backup in reversed(copies[NEWEST:])}
    kept = copies[:NEWEST] + sorted(last_of_day.values())[-EARLIER_DAYS:]
    for backup in set(copies) - set(kept):
        with contextlib.suppress(OSError):
            backup.path.unlink()


def back_up_for_good(source: sqlite3.Connection, project: Path) -> Path:
    """Keeps a project as it is before a migration. This copy is never rotated away."""
    path = _folder(project) / f"{_OLD_FORMAT}{datetime.now():{_STAMP}}{SUFFIX}"
    database.create(path, source.backup)
    return path


def live_backups_of(project: Path) -> list[Path]:
    """The project's live backups, oldest first. Any that is not in use was left by a session that ended badly."""
    return sorted(_folder(project).glob(f"{_LIVE}*{SUFFIX}"))


def note_kept_version(project: Path, kept: Path) -> None:
    """Remembers that this computer's version of the project went on in another file."""
    with contextlib.suppress(OSError):
        _folder(project).mkdir(parents=True, exist_ok=True)
        (_folder(project) / f"{datetime.now():{_STAMP}}{_KEPT}").write_bytes(os.fsencode(kept))


def kept_versions(project: Path) -> dict[Path, Path]:
    """Those files, newest first, each by the note that is to be removed once it is merged."""
    notes = sorted(_folder(project).glob(f"*{_KEPT}"), reverse=True)
    return {note: Path(os.fsdecode(note.read_bytes())) for note in notes}


def backups_of(project: Path) -> list[Backup]:
    """The project's dated backups, newest first."""
    return _listed(_folder(project))


def all_backups() -> list[Backup]:
    """Every project's backups, newest first, those of projects since moved or deleted included."""
    found = []
    for folder in folders.backups().glob("*"):
        found += _listed(folder) + _listed(folder, _OLD_FORMAT)
    for path in folders.backups().glob(f"*/{_LIVE}*{SUFFIX}"):
        with contextlib.suppress(OSError):
            if not database.is_in_use(path):
                found.append(Backup(datetime.fromtimestamp(path.stat().st_mtime), _project_name(path.parent), path))
    return sorted(found, reverse=True)


def _folder(project: Path) -> Path:
    place = hashlib.sha256(os.fsencode(project.resolve())).hexdigest()[:8]
    return folders.backups() / f"{project.stem[:80]} {place}"


def _project_name(folder: Path) -> str:
    return folder.name.rpartition(" ")[0]


def _listed(folder: Path, prefix: str = "") -> list[Backup]:
    found = []
    for path in folder.glob(f"*{SUFFIX}"):
        with contextlib.suppress(ValueError):
            found.append(Backup(datetime.strptime(path.stem, prefix + _STAMP), _project_name(folder), path))
    return sorted(found, reverse=True)
