"""The one way from a kind of analysis, a source and some settings to a result.

The window, the command line and `core.analyse` all come through here, so each default is applied once.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from core.analyses.analysis import load
from core.analyses.registry import KINDS
from core.assessment.inputs import Defaults, Inputs
from core.assessment.result import Result
from core.base.messages import InputError, Notice, msg
from core.base.progress import Progress, unwatched
from core.base.settings import Settings
from core.importing.samples.reader import read_samples
from core.project.contents import Contents
from core.project.sources import is_project, read_source
from core.species.facts import known_as
from core.tables.options import NO_OPTIONS, ReadOptions


@dataclass(frozen=True)
class Dataset:
    """The data that an analysis was pointed at."""

    contents: Contents = field(default_factory=Contents)
    notices: Sequence[Notice] = ()
    implied: Mapping[str, Any] = field(default_factory=dict)  # settings that the files give, such as a matrix


def read(
    kind: str,
    paths: Sequence[Path],
    given: Mapping[str, Any],
    options: ReadOptions = NO_OPTIONS,
    progress: Progress = unwatched,
) -> Dataset:
    """Reads a project, or the files of whatever this kind of analysis takes: counts, sampled fish or matrices."""
    if not paths:
        return Dataset()
    if KINDS[kind].takes == "counts" or (len(paths) == 1 and is_project(paths[0])):
        return Dataset(*read_source(paths[0], options, progress))
    if KINDS[kind].takes == "matrices":
        from core.analyses.management.matrix.files import read_matrices

        values, notices = read_matrices(paths, options)
        return Dataset(notices=notices, implied=values)
    as_written = "shown_in" in load(kind).settings.model_fields
    reading = read_samples(paths[0], options, as_written=as_written)
    if as_written and not reading.length_unit and given.get("shown_in"):
        raise InputError("length-unit", msg("Are the lengths in centimetres or millimetres?"), "length_unit")
    implied = {"shown_in": reading.length_unit or "unstated"} if as_written else {}
    return Dataset(Contents(samples=reading.samples), reading.notices, implied)


def with_defaults(kind: str, inputs: Inputs, given: Mapping[str, Any]) -> Defaults:
    """A new setup's values: those given, and for the rest whatever the project knows."""
    analysis = load(kind)
    found = analysis.defaults(analysis.settings, inputs, given) if analysis.defaults else Defaults({})
    return Defaults({**found.values, **given}, found.notices)


def run(kind: str, settings: Settings, inputs: Inputs, progress: Progress = unwatched) -> Result:
    return load(kind).run(settings, inputs, progress)


def run_new(
    kind: str,
    source: Dataset,
    inputs: Inputs,
    given: Mapping[str, Any],
    start: Mapping[str, Any] | None = None,
    progress: Progress = unwatched,
) -> tuple[Result, list[Notice]]:
    """Sets an analysis up and runs it. Returns the result, and the notices of reading, setting up and running.

    `start` is a saved or published setup to start from, in place of the project's defaults.
    """
    values = {**source.implied, **given}
    if isinstance(name := values.get("species"), str):
        values["species"] = known_as(name, inputs.species) or name
    values, notices = with_defaults(kind, inputs, values) if start is None else Defaults({**start, **values})
    result = run(kind, load(kind).settings(**values), inputs, progress)
    return result, [*source.notices, *notices, *result.notices]
