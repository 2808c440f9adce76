"""Finds this computer's own version of a replaced project, for as long as its changes are not merged."""

import contextlib
from pathlib import Path

from core.base.messages import InputError
from core.merging.merge import plan_merge
from core.merging.words import what_is_done
from core.project import backups
from core.project.file import read_project
from core.project.project import Project


def unmerged_version(project: Project) -> Path | None:
    """The newest kept version with something that the project lacks. One that is merged or deleted is forgotten."""
    with contextlib.suppress(OSError):
        for note, kept in backups.kept_versions(project.path).items():
            if kept.exists() and _has_news(project, kept):
                return kept
            note.unlink()
    return None


def _has_news(project: Project, kept: Path) -> bool:
    try:
        merge = plan_merge(project.contents, read_project(kept))
    except InputError:  # it is open, perhaps still in this window
        return True
    return bool(merge.conflicts or what_is_done(merge, {}))
