"""A project's file: read, written, and watched in case it is replaced, moved or removed while open."""

import contextlib
import sqlite3
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import NamedTuple

from core.analyses.registry import KINDS
from core.base import folders
from core.base.messages import InputError, msg, tr
from core.base.progress import Progress, unwatched
from core.project import backups, database, rows, schema
from core.project.contents import STORED_TABLES, Change, Contents
from core.project.history import Recorded


class _Stat(NamedTuple):
    identity: tuple[int, int]  # device and inode
    size: int
    modified_ns: int


class ProjectFile:
    """The file being edited.

    An open handle follows the file and not its path, so writes succeed even after a sync program has put another in
    its place. The path is therefore looked at before and after each write.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._database: sqlite3.Connection | None = None
        self._seen: _Stat | None = None
        self.before_migration: Path | None = None  # the backup made as an older format was brought up to date
        # A write that was reported as failed may have reached the disk: what it would have left, and its undo.
        self._unconfirmed: tuple[Contents, Change] | None = None

    @property
    def has_changed(self) -> bool:
        return self._stat() != self._seen

    @property
    def is_connected(self) -> bool:
        return self._database is not None and not self.has_changed

    def open(self, progress: Progress, *, may_migrate: bool = True) -> Contents:
        """Locks and reads the file, and brings an older format up to date."""
        before = self._stat()
        self._database = source = database.connect(self.path, to_edit=True)
        try:
            # Read first: a file that turns out damaged must not push a sound backup out.
            contents = _read(source, self.path, progress)
            if schema.format_of(source) < schema.FORMAT_VERSION:
                if not may_migrate:
                    raise _replaced(self.path)
                self.before_migration = backups.back_up_for_good(source, self.path)
                with database.explained(self.path, saving=True):
                    schema.migrate(source)
        except BaseException:
            self.close()
            raise
        self._note_own_write(before)
        return contents

    def reconnect(self, expected: Contents, progress: Progress) -> None:
        """Opens the path again unless it is connected. Raises `InputError` unless it holds `expected`."""
        if self.is_connected:
            return
        self.close()
        self._seen = self._stat()
        if self._seen is None:
            raise _missing(self.path)
        try:
            found = self.open(progress, may_migrate=False)
        except InputError as error:
            if error.code in ("damaged-project", "newer-project", "project-replaced"):
                raise _replaced(self.path) from error
            raise InputError("not-saved", error.message) from error
        if self._unconfirmed and not found.equals(expected) and found.equals(self._unconfirmed[0]):
            self._write(self._unconfirmed[1], expected, unwatched)
        elif not found.equals(expected):
            self.close()
            raise _replaced(self.path)
        self._unconfirmed = None

    def write(self, made: Recorded, before: Contents, progress: Progress) -> None:
        """Saves a change. The file at the path then holds `made.after`."""
        self.reconnect(before, progress)
        seen = self._seen
        try:
            self._write(made.change, made.after, progress)
            self.reconnect(made.after, unwatched)
        except InputError:
            self._unconfirmed = made.after, made.undo
            if not (seen and self._seen and seen.identity == self._seen.identity):
                self.reconnect(before, unwatched)  # raises the truer cause
            raise

    def verify(self, expected: Contents, copy: backups.LiveBackup) -> None:
        """Disconnects unless the file holds `expected`: its time cannot show a copy made into it during a write."""
        with contextlib.suppress(sqlite3.Error):
            if not (self._database and self.is_connected) or database.pages(self._database) == copy.pages():
                return
        self.close()
        try:
            self.reconnect(expected, unwatched)
        except InputError:
            self._seen = None  # so that whoever watches the file finds out

    def copy(self, contents: Contents, is_saved: bool, target: sqlite3.Connection) -> None:
        """Fills an empty database: page by page, which is quick, or from `contents` if the file does not hold them."""
        if self._database and self.is_connected and is_saved:
            self._database.backup(target)
        else:
            _fill(contents, unwatched, target)

    def close(self) -> None:
        if self._database:
            source, self._database = self._database, None
            with contextlib.suppress(sqlite3.Error):
                source.close()

    def _write(self, change: Change, after: Contents, progress: Progress) -> None:
        assert self._database
        try:
            with database.explained(self.path, saving=True):
                rows.write_change(self._database, change, after, progress)
        except InputError:
            # The handle of a disk that was pulled never works again, and keeps the disk from coming back.
            self.close()
            self._seen = self._stat()
            raise
        self._note_own_write(self._seen)

    def _note_own_write(self, before: _Stat | None) -> None:
        """Takes the file's new size and time as seen, unless it is another file by now."""
        now = self._stat()
        self._seen = now if now and before and now.identity == before.identity else before

    def _stat(self) -> _Stat | None:
        try:
            found = self.path.stat()
        except OSError:
            return None
        return _Stat((found.st_dev, found.st_ino), found.st_size, found.st_mtime_ns)


def read_project(path: Path, progress: Progress = unwatched) -> Contents:
    """Reads a project without changing its file, which may be read-only or of an older format."""
    with contextlib.closing(database.connect(path, to_edit=False)) as source:
        return _read(source, path, progress)


def write_project(path: Path, contents: Contents, progress: Progress = unwatched) -> None:
    """Writes a new project file, never over another."""
    database.create(path, partial(_fill, contents, progress))


def kept_path(path: Path) -> Path:
    """A place among the user's documents for this computer's version of a project."""
    name = tr("{name} kept {time}", name=path.stem[:50], time=f"{datetime.now():%Y-%m-%d %H.%M}")
    return folders.unused_path(folders.projects(), name, schema.SUFFIX)


def _fill(contents: Contents, progress: Progress, target: sqlite3.Connection) -> None:
    everything = Change(
        msg("New project"),
        put={name: contents.table(name) for name in STORED_TABLES},
        properties=dict(contents.properties),
        analyses=dict(contents.analyses),
    )
    schema.migrate(target)
    rows.write_change(target, everything, contents, progress)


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


def _missing(path: Path) -> InputError:
    message = msg(
        "{name} is no longer in {folder}: it was moved or removed, or its disk was taken out. Put it back and try "
        "again, or save a copy somewhere else. What was saved before is also among this computer's backups.",
        name=path.name,
        folder=str(path.parent),
    )
    return InputError("not-saved", message)


def _replaced(path: Path) -> InputError:
    message = msg(
        "{name} was replaced by another version while it was open, perhaps by a sync program.", name=path.name
    )
    return InputError("project-replaced", message)
