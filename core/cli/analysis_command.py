"""The subcommand that every analysis gets."""

import argparse
from pathlib import Path
from typing import Any

from core.analyses.analysis import load
from core.cli import flags, output, sources
from core.importing.options import ReadOptions
from core.messages import InputError, Notice, msg, tr
from core.project import analyses
from core.project.contents import Contents
from core.project.sources import read_source
from core.surveys.selection import folded, species_to_analyse


def add_arguments(parser: argparse.ArgumentParser, kind: str) -> None:
    analysis = load(kind)
    if analysis.needs_data:
        parser.add_argument("input", type=Path, metavar="INPUT", help=tr("A project or a survey file."))
    else:
        parser.add_argument("input", type=Path, nargs="?", metavar="PROJECT", help=tr("Only for --saved."))
    add_settings(parser, kind)
    if analysis.uses_climate:
        sources.add_climate_flags(parser)
    if analysis.needs_data:
        sources.add_reading_flags(parser)
    parser.set_defaults(run=run)


def add_settings(parser: argparse.ArgumentParser, kind: str) -> None:
    """What every analysis's subcommand has, however it gets its data."""
    analysis = load(kind)
    parser.add_argument("--all", action="store_true", help=tr("Print every table, not only the main ones."))
    parser.add_argument("--saved", metavar="NAME", help=tr("Start from the setup of this analysis in the project."))
    if analysis.examples:
        parser.add_argument("--example", metavar="|".join(analysis.examples), help=tr("Start from a published setup."))
    flags.add_flags(parser.add_argument_group(tr("Settings")), analysis.settings)
    parser.set_defaults(kind=kind, example=None, flags={})


def run(arguments: argparse.Namespace) -> None:
    contents, notices = Contents(), list[Notice]()
    if arguments.input:
        arguments.flags |= sources.FLAGS
        options = sources.read_options(arguments) if load(arguments.kind).needs_data else ReadOptions()
        with output.ProgressLine() as progress:
            contents, notices = read_source(arguments.input, options, progress)
    analyse(arguments, contents, notices)


def analyse(arguments: argparse.Namespace, contents: Contents, notices: list[Notice], **values: Any) -> None:
    """Runs and prints. Flags come before `values`, and those before a saved or an example's setup."""
    analysis = load(arguments.kind)
    # Set only now: "species" is a reading option too, and an error names the flag of the step that it came from.
    arguments.flags |= sources.FLAGS | {
        name: flags.flag_of(analysis.settings, name) for name in analysis.settings.model_fields
    }
    values |= flags.given_values(arguments, analysis.settings)
    if arguments.saved:
        values = _saved_values(contents, arguments.kind, arguments.saved) | values
    elif arguments.example:
        if arguments.example not in analysis.examples:
            message = msg(
                "There is no example “{name}”. The examples are {names}.",
                name=arguments.example,
                names=analysis.examples,
            )
            raise InputError("unknown-example", message)
        values = {**analysis.examples[arguments.example], **values}
    elif analysis.needs_stages and "adult_above_cm" not in values:
        notices = notices + _take_maturity(contents, values)
    inputs = analyses.inputs_of(contents)
    if analysis.uses_climate:
        inputs = inputs.with_climate(sources.climate_of(arguments, inputs.climate))
    with output.ProgressLine() as progress:
        result = analysis.run(analysis.settings(**values), inputs, progress)
    lines = () if arguments.json else output.document_lines(analysis.present(result), arguments.all)
    output.finish(analysis.as_json(result), lines, [*notices, *result.notices], arguments.json)


def _saved_values(contents: Contents, kind: str, name: str) -> dict[str, Any]:
    of_kind = [saved for saved in contents.analyses.values() if saved.kind == kind]
    for saved in of_kind:
        if folded(saved.name) == folded(name):
            return dict(analyses.settings_of(saved))
    names = [saved.name for saved in of_kind] or msg("none")
    raise InputError(
        "unknown-analysis",
        msg("There is no such analysis “{name}”. There is: {names}.", name=name, names=names),
        "saved",
    )


def _take_maturity(contents: Contents, values: dict[str, Any]) -> list[Notice]:
    if not contents.properties.species:
        return []
    facts = contents.properties.species.get(species_to_analyse(contents.survey, values.get("species")))
    if not (facts and facts.maturity_cm):
        return []
    values["adult_above_cm"] = facts.maturity_cm
    message = msg("Adults are fish over {length:g} cm, the project's length at maturity.", length=facts.maturity_cm)
    return [Notice("boundary-from-project", message, "info")]
