"""`reefpva species`: a species' page, in words."""

import argparse
from pathlib import Path

from core.answers import wording
from core.answers.species import assess_species
from core.base.messages import tr
from core.cli import output, sources
from core.project.sources import read_source
from core.surveys.selection import find_populations, find_species


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=Path, metavar="INPUT", help=tr("A project or a survey file."))
    parser.add_argument("--species", metavar="NAME", help=tr("As it is named in the counts."))
    parser.add_argument("--population", metavar="NAME", help=tr("Otherwise, the whole survey."))
    sources.add_reading_flags(parser)
    parser.set_defaults(run=run, flags=dict(sources.FLAGS))


def run(arguments: argparse.Namespace) -> None:
    with output.ProgressLine() as progress:
        contents, notices = read_source(arguments.input, sources.read_options(arguments), progress)
        arguments.flags |= {"species": "--species NAME", "populations": "--population NAME"}
        species = find_species(contents.survey, arguments.species)
        population = find_populations(contents.survey, [arguments.population])[0] if arguments.population else None
        found = assess_species(contents, species, population, progress)
    conclusion = str(wording.conclusion_of(found))
    cards = {key: str(answer.text) for key, answer in wording.answers(found).items()}
    lines = [species, conclusion]
    for key, text in cards.items():
        lines += ["", str(wording.TOPICS[key].title), text]
    values = {"species": species, "population": population, "conclusion": conclusion, "cards": cards}
    output.finish(values, map(output.one_line, lines), [*notices, *found.notices], arguments.json)
