"""Reads whatever a user may hand over as counts, a project or a survey file, and writes counts out again."""

from pathlib import Path

from core.base.messages import InputError, Notice, msg
from core.base.progress import Progress, unwatched
from core.importing.counts.reader import read_survey
from core.importing.darwin_core.writing import write_archive
from core.importing.export import write_survey
from core.importing.reading import Reading
from core.project.contents import Contents, Properties
from core.project.file import read_project
from core.project.schema import SUFFIX
from core.tables.options import ReadOptions


def is_project(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def contents_of(reading: Reading) -> Contents:
    return Contents(reading.survey, Properties(species=reading.species))


def read_source(path: Path, options: ReadOptions, progress: Progress = unwatched) -> tuple[Contents, list[Notice]]:
    if not is_project(path):
        reading = read_survey(path, options, progress)
        return contents_of(reading), reading.notices
    if options != ReadOptions():
        message = msg("{name} is a project, and reading options are only for survey files.", name=path.name)
        raise InputError("options-for-project", message)
    return read_project(path, progress), []


def export_counts(contents: Contents, path: Path, progress: Progress = unwatched) -> list[Notice]:
    """Writes the counts as one table or, to a .zip, as a Darwin Core archive."""
    if path.suffix.lower() == ".zip":
        return write_archive(
            contents.survey, contents.properties.species, path, contents.properties.simulated, progress
        )
    write_survey(contents.survey, path, progress, contents.properties.species)
    return []
