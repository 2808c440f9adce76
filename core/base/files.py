"""Writes a file so that it appears whole or not at all."""

import contextlib
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

from core.base.messages import InputError, msg


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft file to write, which takes the path's place if all goes well."""
    try:
        # Beside the file, since only a move within one disk happens at a stroke.
        with tempfile.TemporaryDirectory(prefix=".writing-", dir=path.parent, ignore_cleanup_errors=True) as folder:
            draft = Path(folder) / f"draft{path.suffix}"
            yield draft
            with draft.open("rb+") as file:
                os.fsync(file.fileno())
            draft.replace(path)
    except OSError as error:
        message = msg(
            "{file} cannot be written: {why}. Check that the disk has room, and that no other program has it open.",
            file=path.name,
            why=error.strerror or error,
        )
        raise InputError("unwritable-file", message) from None
