"""The assessment of a species, as data: the results that answer each question about it."""

import contextlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias, get_args

from core import runner
from core.analyses.analysis import load
from core.analyses.counts.forecast.result import ForecastResult
from core.analyses.counts.protection.result import ProtectionResult
from core.analyses.counts.spawning.run import SpawningResult
from core.analyses.management.actions.result import ActionsResult
from core.analyses.registry import KINDS
from core.assessment.counting import census_of
from core.assessment.history.trends import History, SpeciesHistory, species_history, well_surveyed
from core.assessment.settings import Selection
from core.assessment.species import longest_seen
from core.assessment.stock.spawning import standing_settings, values_for
from core.base.messages import InputError, Notice
from core.base.progress import Progress, Step, unwatched
from core.project import analyses
from core.project.contents import Contents
from core.species.values import SpeciesValues

Needed: TypeAlias = Literal["spawning", "protection", "forecast", "actions"]  # kinds of analysis
EVERYTHING: tuple[Needed, ...] = get_args(Needed)
LENGTH_SHARES = (0.1, 0.5, 0.9, 1)


@dataclass(frozen=True)
class SpeciesAssessment:
    """A species in one population, or over the whole survey.

    Each of the four results is None until it is worked out, and an `InputError` that says why if it cannot be.
    """

    species: str
    population: str | None
    values: SpeciesValues  # as its lengths are judged
    histories: SpeciesHistory
    lengths_by_year: Mapping[int, list[float]]  # those that LENGTH_SHARES of the year's fish do not exceed
    longest_seen_cm: float | None
    notices: list[Notice]
    spawning: SpawningResult | InputError | None = None
    protection: ProtectionResult | InputError | None = None
    forecast: ForecastResult | InputError | None = None
    actions: ActionsResult | InputError | None = None

    @property
    def history(self) -> History:
        whole = self.histories.overall
        return whole if self.population is None else self.histories.populations.get(self.population, whole)

    @property
    def leading_populations(self) -> list[str]:
        """The chosen population, or else those whose surveys are neither few nor old."""
        if self.population is not None:
            return [self.population]
        return well_surveyed({name: each.years for name, each in self.histories.populations.items()})

    @property
    def selection(self) -> dict[str, Any]:
        """The settings that point an analysis at it."""
        return _selection(self.species, self.population)


def assess_species(
    contents: Contents,
    species: str,
    population: str | None = None,
    progress: Progress = unwatched,
    needed: Iterable[Needed] = EVERYTHING,
) -> SpeciesAssessment:
    """Gathers the assessment. Each step of progress carries as much of it as is done."""
    setups = _Setups(contents, species, population)
    inputs, scope = setups.inputs, setups.scope
    census = census_of(inputs, scope.years, scope.populations)
    found = SpeciesAssessment(
        species=species,
        population=population,
        values=values_for(setups.spawning, inputs)[1],
        histories=species_history(inputs, species, scope),
        lengths_by_year=census.length_quantiles(species, population, LENGTH_SHARES),
        longest_seen_cm=longest_seen(inputs, species),
        notices=[*inputs.notices(), *runner.open_checks(contents, scope.changed(**_selection(species, population)))],
    )

    def watched(step: Step) -> None:
        so_far = found
        progress(replace(step, partial=lambda: so_far))

    for done, kind in enumerate(needed):
        watched(Step(KINDS[kind].title, done, len(EVERYTHING)))
        try:
            result = runner.result_for(contents, kind, setups.settings_for(kind), watched)
        except InputError as error:
            result = error
        found = replace(found, **{kind: result})
    return found


class _Setups:
    """The settings behind each answer: the project's own where it has them, so that its pages agree."""

    def __init__(self, contents: Contents, species: str, population: str | None) -> None:
        self._contents, self._species, self._population = contents, species, population
        self.inputs = runner.inputs_of(contents)
        self.scope: Selection = self._standing("screen")
        self._selection = _selection(species, population)
        self.spawning = standing_settings(self.inputs, species, self.scope).changed(**self._selection)

    def settings_for(self, kind: Needed) -> Any:
        makers: dict[Needed, Callable[[], Any]] = {
            "spawning": lambda: self.spawning,
            "protection": lambda: self._standing("protection").changed(species=self._species),
            "forecast": lambda: self._saved("forecast") or self._new("forecast", self._selection),
            "actions": self._actions,
        }
        return makers[kind]()

    def _actions(self) -> Any:
        """By the model of lengths, on the same fit as the spawning."""
        given = dict(self._saved("actions") or {}) | dict(self.spawning)
        return self._new("actions", given | {"model": "lengths", "start_year": None, "own_actions": ()})

    def _standing(self, kind: str) -> Any:
        return analyses.settings_of(analyses.standing(self._contents, kind))

    def _new(self, kind: str, given: Mapping[str, Any]) -> Any:
        return load(kind).settings(**runner.with_defaults(kind, self.inputs, given).values)

    def _saved(self, kind: str) -> Any:
        """The project's latest setup of this kind for the species and population, or None."""
        for saved in reversed(self._contents.analyses.values()):
            if saved.kind != kind:
                continue
            with contextlib.suppress(InputError):
                settings = analyses.settings_of(saved)
                if self._is_about_it(settings):
                    return settings
        return None

    def _is_about_it(self, settings: Selection) -> bool:
        census = census_of(self.inputs, self.scope.years, self.scope.populations)
        species = settings.species or next(iter(census.sightings), None)
        return species == self._species and (not settings.populations or self._population in settings.populations)


def _selection(species: str, population: str | None) -> dict[str, Any]:
    return {"species": species} if population is None else {"species": species, "populations": (population,)}
