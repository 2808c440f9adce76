"""The subcommands that make and fill projects."""

import argparse
import contextlib
import dataclasses
from pathlib import Path

from core import runner
from core.assessment.settings import Selection
from core.base.messages import InputError, Message, Notice, msg, tr
from core.base.progress import Progress, unwatched
from core.cli import flags, output, sources
from core.climate.phases import commonest_month
from core.importing.samples.reader import read_samples
from core.importing.species_table import read_species
from core.merging import words
from core.merging.merge import Choice, plan_merge
from core.project.adding_counts import Existing, match_survey, species_change
from core.project.adding_samples import match_samples
from core.project.contents import Change, Contents
from core.project.file import read_project, write_project
from core.project.history import recorded
from core.project.project import Project
from core.project.schema import SUFFIX
from core.project.sources import export_counts, is_project, read_source
from core.tables.options import ReadOptions

PREFERENCES: dict[str, Choice] = {"project": "own", "file": "other", "both": "both"}


def add_import(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help=tr("Survey files, or other projects."))
    parser.add_argument("--into", required=True, type=Path, metavar="PROJECT", help=tr("Made if it is not there."))
    add_existing_flag(parser)
    about = tr("Where two copies of a project disagree: keep the project's version, the file's, or both as two.")
    parser.add_argument("--prefer", choices=list(PREFERENCES), help=about)
    sources.add_reading_flags(parser)
    parser.set_defaults(run=import_files, flags=sources.FLAGS | {"prefer": "--prefer project|file|both"})


def add_existing_flag(parser: argparse.ArgumentParser) -> None:
    text = tr(
        "For transects that the project already has: skip them, replace them, combine their species, or add them as "
        "other transects."
    )
    parser.add_argument("--existing", metavar="skip|replace|combine|add", help=text)


def add_example(parser: argparse.ArgumentParser) -> None:
    from core.examples import EXAMPLES

    parser.add_argument("name", metavar="NAME", help=", ".join(EXAMPLES))
    parser.add_argument("--into", required=True, type=Path, metavar="PROJECT", help=tr("The project to make."))
    parser.set_defaults(run=write_example)


def import_files(arguments: argparse.Namespace) -> None:
    path = project_path(arguments.into)
    with output.ProgressLine() as progress:
        contents, notices, added = add_files(path, arguments.files, arguments, progress)
        notices += runner.open_checks(contents, Selection())
    _report(path, contents, notices, arguments.json, added)


def add_files(
    path: Path, files: list[Path], arguments: argparse.Namespace, progress: Progress
) -> tuple[Contents, list[Notice], int]:
    """Imports all the files or none. Returns the new contents, the notices and how many transects are new."""
    options = sources.read_options(arguments)
    existing = arguments.existing and flags.parse(Existing, arguments.existing, "existing")
    label, notices = msg("Import"), list[Notice]()
    with contextlib.ExitStack() as stack:
        read = [read_source(file, ReadOptions() if is_project(file) else options, progress) for file in files]
        project = stack.enter_context(Project(path, progress)) if path.exists() else None
        contents, whole = project.contents if project else Contents(), Change(label)
        added = 0
        for file, (incoming, said) in zip(files, read, strict=True):
            try:
                if is_project(file) and not existing:
                    change, done = _merging(contents, incoming, file, getattr(arguments, "prefer", None), progress)
                else:
                    change, done = _adding(contents, incoming, is_project(file), existing)
            except InputError as error:
                raise InputError(error.code, _about(file, error.message), error.setting) from None
            notices += [dataclasses.replace(each, message=_about(file, each.message)) for each in said + done]
            made = recorded(contents, change)
            added += len(made.undo.drop.get("transects", ()))
            contents, whole = made.after, whole.then(made.change)
        notices += _save(project, path, whole, contents, progress)
    return contents, notices, added


def _merging(
    contents: Contents, other: Contents, file: Path, prefer: str | None, progress: Progress
) -> tuple[Change, list[Notice]]:
    """Merges another copy of the project."""
    merge = plan_merge(contents, other, progress)
    notices = words.cautions(merge)
    if doubt := words.unrelated(merge, file.name):
        if not words.may_be_one_programme(merge):
            raise doubt
        notices.append(Notice("other-sites", msg("It is not a copy of this project, and all its sites are new here.")))
    if merge.conflicts and not prefer:
        raise words.conflicts_error(merge)
    choices = dict.fromkeys(merge.conflicts, PREFERENCES[prefer or "project"])
    done = [each.notice for each in words.what_is_done(merge, choices)]
    nothing = Notice("merge-nothing", words.NOTHING_NEW, "info")
    return merge.change(msg("Merge"), choices), (done or [nothing]) + notices


def _adding(
    contents: Contents, incoming: Contents, is_a_project: bool, existing: Existing | None
) -> tuple[Change, list[Notice]]:
    """Adds a file's transects. `existing` says what becomes of those that the project has."""
    known = plan_merge(contents, incoming).same_transects() if is_a_project else None
    found = match_survey(contents, incoming.survey, incoming.properties, incoming.samples, known)
    notices = [Notice("transects-exist", found.question, "info")] if found.question else []
    return found.change(msg("Import"), existing), notices + found.notices


def _save(project: Project | None, path: Path, change: Change, after: Contents, progress: Progress) -> list[Notice]:
    """Applies a change to the open project, once that is backed up, or else writes a new one."""
    if project is None:
        write_project(path, after, progress)
        return []
    notices = [*project.notices()]
    if failure := project.back_up():
        notices.append(Notice("no-backup", failure))
    project.apply(change, progress)
    return notices


def write_example(arguments: argparse.Namespace) -> None:
    from core.examples import example

    path = project_path(arguments.into)
    with output.ProgressLine() as progress:
        contents = example(arguments.name, progress)
        write_project(path, contents, progress)
    _report(path, contents, runner.inputs_of(contents).notices(), arguments.json, len(contents.survey.transects))


def add_climate(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", type=Path, metavar="PROJECT", help=tr("With no other flag, it is only shown."))
    sources.add_climate_flags(parser)
    parser.set_defaults(run=set_climate, flags=sources.FLAGS)


def set_climate(arguments: argparse.Namespace) -> None:
    path, notices = project_path(arguments.project), list[Notice]()
    contents = read_project(path)
    climate = sources.climate_of(arguments, contents.properties.climate)
    if climate != contents.properties.climate:
        with Project(path) as project:
            change = Change(msg("Change the climate"), properties={"climate": climate})
            notices += _save(project, path, change, contents, unwatched)
    transects = contents.survey.transects
    years, month = set(transects["year"].tolist()), commonest_month(transects["month"])
    notices += climate.notices() + climate.gap_notices(years, month)
    phases = {
        year: phase for year, phase in climate.record(month).items() if not years or min(years) <= year < max(years)
    }
    lines = [str(climate.describe(month)), *(f"{year}  {climate.wording.titles[phases[year]]}" for year in phases)]
    values = {"project": str(path), "climate": climate.kind, "month": month, "phases": phases}
    output.finish(values, lines, notices, arguments.json)


def _report(path: Path, contents: Contents, notices: list[Notice], as_json: bool, added: int) -> None:
    sizes = {"transects": len(contents.survey.transects), "observations": len(contents.survey.observations)}
    line = tr(
        "{name} holds {transects:,} transects ({added:,} new) and {observations:,} observations.",
        name=path.name,
        added=added,
        **sizes,
    )
    output.finish({"project": str(path), **sizes, "transects_added": added}, [line], notices, as_json)


def project_path(path: Path) -> Path:
    """The path, if it ends as a project's does: a slip in the order of arguments must not name a survey file."""
    if not is_project(path):
        message = msg("A project's name ends in {suffix}; {name} does not.", suffix=SUFFIX, name=path.name)
        raise InputError("bad-project-name", message)
    return path


def _about(file: Path, message: Message) -> Message:
    return msg("{name}: {text}", name=file.name, text=message)


def add_import_samples(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help=tr("A table with a row for each sampled fish."))
    parser.add_argument("--into", required=True, type=Path, metavar="PROJECT", help=tr("Made if it is not there."))
    about = tr("For fish that the project already has: keep its values, take the file's, or add them as other fish.")
    parser.add_argument("--existing", choices=("skip", "replace", "add"), help=about)
    sources.add_reading_flags(parser, sources.SAMPLE_READING)
    parser.set_defaults(run=import_samples, flags=sources.FLAGS | {"existing": "--existing skip|replace|add"})


def import_samples(arguments: argparse.Namespace) -> None:
    from core.entry.sample_rows import doubts

    path, options = project_path(arguments.into), sources.read_options(arguments)
    reading = read_samples(arguments.file, options)
    with Project(path) if path.exists() else contextlib.nullcontext() as project:
        before = project.contents if project else Contents()
        merge = match_samples(before, reading.samples)
        if merge.notices() and not arguments.existing:
            raise InputError("samples-exist", merge.notices()[0].message, "existing")
        after, change, _ = recorded(before, merge.change(msg("Import"), arguments.existing))
        notices = [*reading.notices, *merge.notices(), *(Notice("doubtful-samples", each) for each in doubts(after))]
        notices += _save(project, path, change, after, unwatched)
    held, added = len(after.samples), len(after.samples) - len(before.samples)
    line = tr("{name} holds {held:,} sampled fish ({added:,} new).", name=path.name, held=held, added=added)
    output.finish({"project": str(path), "samples": held, "samples_added": added}, [line], notices, arguments.json)


def add_import_species(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help=tr("A table with a row for each species."))
    parser.add_argument("--into", required=True, type=Path, metavar="PROJECT", help=tr("Made if it is not there."))
    sources.add_reading_flags(parser, sources.MATRIX_READING)
    parser.set_defaults(run=import_species, flags=sources.FLAGS)


def import_species(arguments: argparse.Namespace) -> None:
    path = project_path(arguments.into)
    facts, notices = read_species(arguments.file, sources.read_options(arguments))
    with Project(path) if path.exists() else contextlib.nullcontext() as project:
        before = project.contents if project else Contents()
        change, absent = species_change(before, facts)
        notices += absent + _save(project, path, change, before.after(change)[0], unwatched)
    line = tr("Species read from {name}: {n:,}.", name=arguments.file.name, n=len(facts))
    output.finish({"project": str(path), "species": len(facts)}, [line], notices, arguments.json)


def add_export(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=Path, metavar="INPUT", help=tr("A project, or a survey file."))
    about = tr("Ends in .csv or .xlsx for one table, or in .zip for a Darwin Core archive.")
    parser.add_argument("--output", required=True, type=Path, metavar="FILE", help=about)
    sources.add_reading_flags(parser)
    parser.set_defaults(run=export, flags=sources.FLAGS)


def export(arguments: argparse.Namespace) -> None:
    path = arguments.output
    if path.resolve() == arguments.input.resolve():
        raise InputError("same-file", msg("{name} is the file being read. Choose another name.", name=path.name))
    with output.ProgressLine() as progress:
        contents, notices = read_source(arguments.input, sources.read_options(arguments), progress)
        notices += export_counts(contents, path, progress)
    output.finish({"file": str(path)}, [tr("Exported to {path}", path=str(path))], notices, arguments.json)
