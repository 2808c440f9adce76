"""Rotating copies of each project, kept in the user's data folder so that they outlive a lost USB stick."""

import contextlib
import hashlib
import os
import sqlite3
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from core import folders
from core.project import database
from core.project.schema import SUFFIX

# The newest few, and the last of each of a few earlier days: a slip is often noticed only the next week.
NEWEST, EARLIER_DAYS = 4, 4
_STAMP = "%Y-%m-%d %H.%M.%S.%f"


class Backup(NamedTuple):
    made: datetime
    project_name: str
    path: Path


def back_up(source: sqlite3.Connection, project: Path) -> None:
    database.create(_folder(project) / f"{datetime.now():{_STAMP}}{SUFFIX}", source.backup)
    copies = backups_of(project)
    last_of_day = {backup.made.date(): backup for backup in reversed(copies[NEWEST:])}
    kept = copies[:NEWEST] + sorted(last_of_day.values())[-EARLIER_DAYS:]
    for backup in set(copies) - set(kept):
        with contextlib.suppress(OSError):
            backup.path.unlink()


def is_backed_up(project: Path) -> bool:
    copies = backups_of(project)
    return bool(copies) and copies[0].path.stat().st_mtime_ns > project.stat().st_mtime_ns


def backups_of(project: Path) -> list[Backup]:
    """Newest first."""
    return _listed(_folder(project))


def all_backups() -> list[Backup]:
    """Those of projects since moved, renamed or deleted too."""
    return sorted((backup for folder in folders.backups().glob("*") for backup in _listed(folder)), reverse=True)


def _folder(project: Path) -> Path:
    place = hashlib.sha256(os.fsencode(project.resolve())).hexdigest()[:8]
    return folders.backups() / f"{project.stem[:80]} {place}"


def _listed(folder: Path) -> list[Backup]:
    found = []
    for path in folder.glob(f"*{SUFFIX}"):
        with contextlib.suppress(ValueError):
            found.append(Backup(datetime.strptime(path.stem, _STAMP), folder.name.rpartition(" ")[0], path))
    return sorted(found, reverse=True)
