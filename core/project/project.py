"""An open project. Every change is on disk before it shows, and can be undone."""

import contextlib
import sqlite3
import threading
import time
from pathlib import Path
from typing import Self

from core.analyses import KINDS
from core.messages import InputError, Message, msg
from core.progress import Progress, unwatched
from core.project import backups, database, rows, schema
from core.project.contents import TABLES, Change, Contents, SavedAnalysis

BACKUP_SECONDS = 15 * 60


class Project:
    def __init__(self, path: Path, progress: Progress = unwatched) -> None:
        self.path = path
        self._database = database.connect(path, to_edit=True)
        self._lock = threading.Lock()
        self._undo: list[Change] = []
        self._redo: list[Change] = []
        self._backed_up_at = time.monotonic()
        try:
            # Read first: a file that turns out damaged must not push a sound backup out.
            self.contents = _read(self._database, path, progress)
            if schema.format_of(self._database) < schema.FORMAT_VERSION:
                backups.back_up(self._database, path)
                with database.explained(path, saving=True):
                    schema.migrate(self._database)
        except BaseException:
            self._database.close()
            raise

    @classmethod
    def create(cls, path: Path, contents: Contents | None = None, progress: Progress = unwatched) -> Self:
        write_project(path, contents or Contents(), progress)
        return cls(path)

    def apply(self, change: Change, progress: Progress = unwatched) -> None:
        if change:
            self._undo.append(self._commit(change, progress))
            self._redo.clear()

    def undo(self, progress: Progress = unwatched) -> None:
        self._redo.append(self._commit(self._undo[-1], progress))
        self._undo.pop()

    def redo(self, progress: Progress = unwatched) -> None:
        self._undo.append(self._commit(self._redo[-1], progress))
        self._redo.pop()

    @property
    def next_undo(self) -> Change | None:
        return self._undo[-1] if self._undo else None

    @property
    def next_redo(self) -> Change | None:
        return self._redo[-1] if self._redo else None

    def keep_result(self, key: int, finished: SavedAnalysis) -> None:
        """No step of undo: a result is not something that the user did."""
        self._commit(Change(msg("Run"), analyses={key: finished}), unwatched)

    @property
    def backup_is_due(self) -> bool:
        return time.monotonic() - self._backed_up_at > BACKUP_SECONDS

    def back_up(self) -> Message | None:
        """Returns why it failed, if it did: work goes on without a backup."""
        self._backed_up_at = time.monotonic()
        try:
            with self._lock, database.explained(self.path, saving=True):
                if any(len(self.contents.table(name)) for name in TABLES) and not backups.is_backed_up(self.path):
                    backups.back_up(self._database, self.path)
        except InputError as error:
            return msg("No backup could be made: {why}", why=str(error.__cause__))
        return None

    def close(self) -> None:
        with self._lock:
            self._database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def _commit(self, change: Change, progress: Progress) -> Change:
        with self._lock, database.explained(self.path, saving=True):
            # Linux would go on writing to a deleted file, and the work would vanish on closing.
            self.path.stat()
            contents, undo = self.contents.after(change)
            rows.write_change(self._database, change, contents, progress)
            self.contents = contents
        return undo


def read_project(path: Path, progress: Progress = unwatched) -> Contents:
    """Leaves the file as it is, so it may be read-only or of an older format."""
    with contextlib.closing(database.connect(path, to_edit=False)) as source:
        return _read(source, path, progress)


def write_project(path: Path, contents: Contents, progress: Progress = unwatched) -> None:
    """A new file, never over another."""
    everything = Change(
        msg("New project"),
        put={name: contents.table(name) for name in TABLES},
        properties=dict(contents.properties),
        analyses=dict(contents.analyses),
    )

    def fill(draft: sqlite3.Connection) -> None:
        schema.migrate(draft)
        rows.write_change(draft, everything, contents, progress)

    database.create(path, fill)


def _read(source: sqlite3.Connection, path: Path, progress: Progress) -> Contents:
    with database.explained(path), contextlib.closing(sqlite3.connect(":memory:", isolation_level=None)) as upgraded:
        if schema.format_of(source) < schema.FORMAT_VERSION:
            source.backup(upgraded)
            schema.migrate(upgraded)
            source = upgraded
        try:
            contents = rows.read_contents(source, progress)
        except (ValueError, TypeError, OverflowError, InputError) as error:
            raise database.damaged(path) from error
    known = all(saved.kind in KINDS for saved in contents.analyses.values())
    if not known or not contents.survey.observations["transect_id"].isin(contents.survey.transects.index).all():
        raise database.damaged(path)
    return contents
