"""The one way from a kind of analysis, a source and some settings to a result.

The window, the command line and `core.analyse` all come through here, so each default is applied once. The
program's one cache is here too, and reaches every analysis in its `Inputs`.
"""

import weakref
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from core.analyses.analysis import load
from core.analyses.registry import KINDS
from core.assessment.counting import species_census
from core.assessment.inputs import Defaults, Earlier, Inputs
from core.assessment.links import linked_keys
from core.assessment.result import Result
from core.assessment.settings import Selection
from core.base.cache import Cache
from core.base.document import Document
from core.base.messages import InputError, Message, Notice, msg
from core.base.progress import Progress, Step, unwatched
from core.base.settings import Settings
from core.entry.checks import check
from core.entry.open_checks import open_check_notices
from core.importing.samples.reader import read_samples
from core.project import analyses
from core.project.contents import Contents, SavedAnalysis
from core.project.sources import is_project, read_source
from core.species.facts import known_as
from core.surveys.selection import find_species
from core.tables.options import NO_OPTIONS, ReadOptions

CACHE = Cache()
MOST_RESULTS = 32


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


def inputs_of(contents: Contents) -> Inputs:
    """What analyses read of a project. The same contents give the same object, on which the cache may be keyed."""

    def make() -> Inputs:
        earlier = {key: _earlier(saved) for key, saved in contents.analyses.items() if saved.result}
        own = contents.properties
        return Inputs(contents.survey, own.climate, own.simulated, contents.samples, own.species, earlier, CACHE)

    return CACHE.get("inputs", contents, make)


def _earlier(saved: SavedAnalysis) -> Earlier:
    read_result, is_current = partial(analyses.result_of, saved), partial(analyses.is_current, saved)
    return Earlier(saved.kind, saved.name, saved.settings, read_result, is_current)


def with_defaults(kind: str, inputs: Inputs, given: Mapping[str, Any]) -> Defaults:
    """A new setup's values: those given, and for the rest whatever the project knows."""
    analysis = load(kind)
    found = analysis.defaults(analysis.settings, inputs, given) if analysis.defaults else Defaults({})
    return Defaults({**found.values, **given}, found.notices)


def run(kind: str, settings: Settings, inputs: Inputs, progress: Progress = unwatched) -> Result:
    return load(kind).run(settings, inputs, progress)


def result_for(contents: Contents, kind: str, settings: Settings, progress: Progress = unwatched) -> Any:
    """The result of these settings: one saved in the project, one worked out lately, or else a new one."""
    inputs = inputs_of(contents)
    input_hash = load(kind).input_hash(settings.model_dump_json(), inputs)
    for saved in contents.analyses.values():
        if (saved.kind, saved.input_hash) == (kind, input_hash) and (result := analyses.result_of(saved)):
            return result
    # A weak reference, so that a small result does not keep a whole old survey in memory.
    key = weakref.ref(contents.survey), kind, input_hash
    return CACHE.get("result", key, lambda: run(kind, settings, inputs, progress), MOST_RESULTS)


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
    settings = load(kind).settings(**values)
    result = run(kind, settings, inputs, progress)
    return result, [*source.notices, *notices, *result.notices, *open_checks(source.contents, settings)]


def document_of(contents: Contents, kind: str, result: Result) -> Document:
    """How a result is shown, with the project's open checks that bear on it."""
    document = load(kind).present(result)
    cautions = open_checks(contents, getattr(result, "settings", None))
    return replace(document, notices=[*cautions, *document.notices])


def open_checks(contents: Contents, settings: Settings | None) -> list[Notice]:
    """A notice of the entry checks that could change an analysis of the counts, and that nobody has accepted.

    It is no part of a saved result: accepting a check changes no figure, and so puts nothing out of date.
    """
    if not isinstance(settings, Selection):
        return []
    inputs, own = inputs_of(contents), contents.properties
    key = contents.survey, tuple(own.species.items())
    warnings = CACHE.get("entry checks", key, lambda: check(contents), most=1)
    accepted = set(own.accepted_warnings)
    if not (warnings := [each for each in warnings if each.key not in accepted]):
        return []
    try:
        species = settings.species and find_species(contents.survey, settings.species)
        census = species_census(inputs, species, settings.years, settings.populations)
    except InputError:  # the counts of an old result are gone
        return []
    return open_check_notices(warnings, census, species)


def unrun_sources(contents: Contents, saved: SavedAnalysis) -> set[int]:
    """The numbers of the analyses that this one builds on, however indirectly, and that have no result yet."""
    found: set[int] = set()
    waiting = [saved]
    while waiting:
        for key in linked_keys(analyses.settings_of(waiting.pop())):
            source = contents.analyses.get(key)
            if source and source.result is None and key not in found:
                found.add(key)
                waiting.append(source)
    return found


def out_of_date(contents: Contents, progress: Progress = unwatched) -> list[int]:
    """The numbers of the analyses whose results are no longer those of their setups and the data, in order."""
    inputs, keys = inputs_of(contents), []
    finished = sorted(key for key, saved in contents.analyses.items() if saved.result is not None)
    for done, key in enumerate(finished):
        progress(Step(msg("Checking the results"), done, len(finished)))
        if not analyses.is_current(contents.analyses[key], inputs):
            keys.append(key)
    return keys


def brought_up_to_date(
    contents: Contents, keys: Iterable[int], progress: Progress
) -> tuple[Contents, dict[int, Message]]:
    """The contents after running again, in order, those that are out of date; and why any could not be run."""

    def without_partial_results(step: Step) -> None:
        progress(replace(step, partial=None))

    refused = {}
    for key in sorted(keys):
        saved, inputs = contents.analyses[key], inputs_of(contents)
        if analyses.is_current(saved, inputs):
            continue
        try:
            result = run(saved.kind, analyses.settings_of(saved), inputs, without_partial_results)
        except InputError as error:
            refused[key] = error.message
        else:
            contents = replace(contents, analyses=contents.analyses | {key: analyses.finished(saved, result, inputs)})
    return contents, refused
