"""The life-history subcommands, which read a project or a table of sampled fish; and `import-samples`."""

import argparse
import contextlib
from pathlib import Path
from typing import Any

from core.analyses.analysis import load
from core.analyses.life_history.links import newest_links
from core.cli import flags, output, sources
from core.cli.analysis_command import add_settings, analyse
from core.importing.options import ReadOptions
from core.importing.samples.reader import read_samples
from core.messages import InputError, Notice, msg, tr
from core.project.analyses import inputs_of
from core.project.contents import Change, Contents
from core.project.project import Project, write_project
from core.project.sample_merging import samples_arrive
from core.project.sources import is_project, read_source

_READING = ("columns", "where", "length_unit", "sheet", "decimal_mark", "encoding", "separator", "species")


def add_arguments(parser: argparse.ArgumentParser, kind: str) -> None:
    about = tr("A project, or a table with a row for each sampled fish.")
    parser.add_argument("input", type=Path, nargs=None if load(kind).needs_data else "?", metavar="FILE", help=about)
    add_settings(parser, kind)
    sources.add_reading_flags(parser, _READING)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    arguments.flags |= sources.FLAGS
    given = flags.given_values(arguments, load(arguments.kind).settings)
    contents, notices, values = Contents(), list[Notice](), dict[str, Any]()
    if arguments.input:
        linked = not (arguments.saved or arguments.example)
        contents, notices, values = read_input(
            arguments.kind, arguments.input, sources.read_options(arguments), given, linked=linked
        )
    analyse(arguments, contents, notices, **values)


def read_input(
    kind: str, path: Path, options: ReadOptions, given: dict[str, Any], *, linked: bool = True
) -> tuple[Contents, list[Notice], dict[str, Any]]:
    """Also gives the settings that the input implies: a project's newest results, or a table's unit."""
    settings = load(kind).settings
    if is_project(path):
        contents, notices = read_source(path, options)
        return contents, notices, newest_links(settings, inputs_of(contents), given) if linked else {}
    as_written = "shown_in" in settings.model_fields
    reading = read_samples(path, options, as_written=as_written)
    if as_written and not reading.length_unit and given.get("shown_in"):
        raise InputError("length-unit", msg("Are the lengths in centimetres or millimetres?"), "length_unit")
    implied = {"shown_in": reading.length_unit or "unstated"} if as_written else {}
    return Contents(samples=reading.samples), reading.notices, implied


def add_import(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help=tr("A table with a row for each sampled fish."))
    parser.add_argument("--into", required=True, type=Path, metavar="PROJECT", help=tr("Made if it is not there."))
    about = tr("For fish that the project already has: keep its values, take the file's, or add them as other fish.")
    parser.add_argument("--existing", choices=("skip", "replace", "add"), help=about)
    sources.add_reading_flags(parser, _READING)
    parser.set_defaults(run=import_samples, flags=sources.FLAGS | {"existing": "--existing skip|replace|add"})


def import_samples(arguments: argparse.Namespace) -> None:
    from core.cli.project_commands import project_path
    from core.entry.sample_rows import doubts

    path, options = project_path(arguments.into), sources.read_options(arguments)
    reading = read_samples(arguments.file, options)
    with Project(path) if path.exists() else contextlib.nullcontext() as project:
        before = project.contents if project else Contents()
        arrival = samples_arrive(before, reading.samples)
        if arrival.notices() and not arguments.existing:
            raise InputError("samples-exist", arrival.notices()[0].message, "existing")
        change = Change(msg("Import"), {"samples": arrival.rows(arguments.existing)})
        after = before.after(change)[0]
        notices = [*reading.notices, *arrival.notices(), *(Notice("doubtful-samples", each) for each in doubts(after))]
        if project:
            notices += [Notice("no-backup", failure)] if (failure := project.back_up()) else []
            project.apply(change)
        else:
            write_project(path, after)
    held, added = len(after.samples), len(after.samples) - len(before.samples)
    line = tr("{name} holds {held:,} sampled fish ({added:,} new).", name=path.name, held=held, added=added)
    output.finish({"project": str(path), "samples": held, "samples_added": added}, [line], notices, arguments.json)
