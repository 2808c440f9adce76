"""What a card is about, what it holds, and how it gets the result of an analysis."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from weakref import WeakKeyDictionary

from core import runner
from core.analyses.analysis import load
from core.assessment.history.trends import History, SpeciesHistory, census_of, species_history, well_surveyed
from core.assessment.inputs import Inputs
from core.assessment.settings import Selection
from core.base.document import NextStep, Status, View
from core.base.messages import InputError, Text
from core.base.progress import Progress
from core.project import analyses
from core.project.contents import Contents
from core.surveys.census import Census
from core.surveys.survey import Survey

MOST_KEPT = 32  # results, for each survey
_KEPT: WeakKeyDictionary[Survey, dict[tuple[str, str], Any]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Card:
    text: Text  # the answer, or what it lacks
    status: Status | None = None
    sentence: Text = ""  # what it adds to the conclusion above the cards
    views: Sequence[View] = ()  # its pictures, one at a time
    steps: Sequence[NextStep] = ()  # the full analyses, or the screens where an input is given
    asks: Sequence[str] = ()  # fields of `SpeciesFacts`, to be typed on the card


@dataclass(frozen=True)
class Subject:
    """A species in one population, or over the whole survey."""

    contents: Contents = field(repr=False)
    species: str
    population: str | None = None

    @cached_property
    def inputs(self) -> Inputs:
        return analyses.inputs_of(self.contents)

    @cached_property
    def scope(self) -> Selection:
        """The counts that the state of the reef is set to use, so that the two agree."""
        return analyses.settings_of(analyses.standing(self.contents, "screen"))

    @cached_property
    def census(self) -> Census:
        return census_of(self.inputs, self.scope.years, self.scope.populations)

    @cached_property
    def histories(self) -> SpeciesHistory:
        return species_history(self.census, self.species)

    @property
    def history(self) -> History:
        whole = self.histories.overall
        return whole if self.population is None else self.histories.populations.get(self.population, whole)

    @cached_property
    def leading_populations(self) -> list[str]:
        """The chosen population, or else those whose surveys are neither few nor old."""
        if self.population is not None:
            return [self.population]
        return well_surveyed({name: each.years for name, each in self.histories.populations.items()})

    @property
    def selection(self) -> dict[str, Any]:
        """The settings that point an analysis at it."""
        return {"species": self.species} | ({} if self.population is None else {"populations": (self.population,)})

    def answer(self, kind: str, progress: Progress, given: Mapping[str, Any] | None = None) -> Any:
        """The result of the project's latest analysis of this kind and species, or else of a new one."""
        settings = self.saved_settings(kind) if given is None else None
        if settings is None:
            values = runner.with_defaults(kind, self.inputs, {**self.selection, **(given or {})}).values
            settings = load(kind).settings(**values)
        key = kind, load(kind).input_hash(settings.model_dump_json(), self.inputs)
        for saved in self.contents.analyses.values():
            if (saved.kind, saved.input_hash) == key and (result := analyses.result_of(saved)):
                return result
        kept = _KEPT.setdefault(self.contents.survey, {})
        if key not in kept:
            if len(kept) >= MOST_KEPT:
                kept.clear()
            kept[key] = runner.run(kind, settings, self.inputs, progress)
        return kept[key]

    def saved_settings(self, kind: str) -> Any:
        for saved in reversed(self.contents.analyses.values()):
            try:
                settings = analyses.settings_of(saved) if saved.kind == kind else None
            except InputError:
                continue
            if settings and (settings.species or next(iter(self.census.sightings), None)) == self.species:
                among = getattr(settings, "populations", ())
                if not among or self.population in among:
                    return settings
        return None
