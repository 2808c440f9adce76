"""The subcommand that every analysis gets."""

import argparse
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from core import runner
from core.analyses.analysis import load
from core.analyses.registry import KINDS
from core.base.messages import InputError, msg, tr
from core.base.names import folded
from core.cli import flags, output, sources
from core.project import analyses
from core.project.contents import Contents
from core.tables.options import NO_OPTIONS


def add_arguments(parser: argparse.ArgumentParser, kind: str) -> None:
    analysis, takes = load(kind), KINDS[kind].takes
    if takes == "matrices":
        about = tr("A square table of numbers for each matrix: columns are “from”, rows “to”. With --saved, a project.")
        parser.add_argument("input", type=Path, nargs="*", metavar="FILE", help=about)
    elif takes == "samples":
        about = tr("A project, or a table with a row for each sampled fish.")
        parser.add_argument("input", type=Path, nargs=None if analysis.needs_data else "?", metavar="FILE", help=about)
    elif analysis.needs_data:
        parser.add_argument("input", type=Path, metavar="INPUT", help=tr("A project or a survey file."))
    else:
        parser.add_argument("input", type=Path, nargs="?", metavar="PROJECT", help=tr("Only for --saved."))
    parser.add_argument("--all", action="store_true", help=tr("Print every table, not only the main ones."))
    parser.add_argument("--saved", metavar="NAME", help=tr("Start from the setup of this analysis in the project."))
    if analysis.examples:
        parser.add_argument("--example", metavar="|".join(analysis.examples), help=tr("Start from a published setup."))
    flags.add_flags(parser.add_argument_group(tr("Settings")), analysis.settings)
    if analysis.uses_climate:
        sources.add_climate_flags(parser)
    if takes == "matrices":
        # Replaces the flag made from the setting, which would take one number at a time.
        parser.conflict_handler = "resolve"
        about = tr("How often each matrix comes. Otherwise, equally often.")
        parser.add_argument_group().add_argument("--probabilities", nargs="+", action="extend", metavar="P", help=about)
    if reads_files := takes != "counts" or analysis.needs_data:
        only = {"counts": sources.COUNT_READING, "samples": sources.SAMPLE_READING, "matrices": sources.MATRIX_READING}
        sources.add_reading_flags(parser, only[takes])
    parser.set_defaults(run=run, kind=kind, example=None, reads_files=reads_files, flags={})


def run(arguments: argparse.Namespace) -> None:
    kind, analysis = arguments.kind, load(arguments.kind)
    own_flags = {name: flags.flag_of(analysis.settings, name) for name in analysis.settings.model_fields}
    arguments.flags |= own_flags
    given = flags.given_values(arguments, analysis.settings)
    paths = arguments.input if isinstance(arguments.input, list) else [*filter(None, [arguments.input])]
    if KINDS[kind].takes == "matrices" and not (paths or arguments.example or arguments.matrices):
        raise InputError("bad-command", msg("Name a file with a matrix, or try “--example grouper”."))
    with output.ProgressLine() as progress:
        # "species" is both a reading option and a setting, and an error names the flag of the step that it came from.
        arguments.flags |= sources.FLAGS
        options = sources.read_options(arguments) if arguments.reads_files else NO_OPTIONS
        source = runner.read(kind, paths, given, options, progress)
        arguments.flags |= own_flags
        inputs = runner.inputs_of(source.contents)
        if analysis.uses_climate:
            inputs = replace(inputs, climate=sources.climate_of(arguments, inputs.climate))
        result, notices = runner.run_new(kind, source, inputs, given, _start(arguments, source.contents), progress)
    lines = () if arguments.json else output.document_lines(analysis.present(result), arguments.all)
    output.finish(analysis.as_json(result), lines, notices, arguments.json)


def _start(arguments: argparse.Namespace, contents: Contents) -> Mapping[str, Any] | None:
    """The setup that --saved or --example names."""
    if name := arguments.saved:
        of_kind = [saved for saved in contents.analyses.values() if saved.kind == arguments.kind]
        for saved in of_kind:
            if folded(saved.name) == folded(name):
                return dict(analyses.settings_of(saved))
        names = [saved.name for saved in of_kind] or msg("none")
        message = msg("There is no such analysis “{name}”. There is: {names}.", name=name, names=names)
        raise InputError("unknown-analysis", message, "saved")
    examples = load(arguments.kind).examples
    if (name := arguments.example) and name not in examples:
        message = msg("There is no example “{name}”. The examples are {names}.", name=name, names=examples)
        raise InputError("unknown-example", message)
    return examples.get(name)
