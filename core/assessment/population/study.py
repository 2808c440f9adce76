"""The counts, phases and habitats that a setup picks out, ready to be fitted or previewed."""

import functools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.assessment.counting import count_fish
from core.assessment.inputs import Inputs
from core.assessment.population.settings import ViabilitySettings
from core.assessment.previews import is_guessed_boundary
from core.base.cache import Cache
from core.base.messages import InputError, Message, Notice, first_few, msg
from core.base.names import folded
from core.climate.outlook import ClimateModel, Outlook, outlook
from core.climate.phases import BASE_PERIOD_END, USUAL_MONTH, Climate, Phase, commonest_month
from core.climate.wording import phases_wanted
from core.surveys.counts import Counts, YearDensity
from core.surveys.selection import species_to_analyse

LEAST_SIZED_SHARE = 0.8


@dataclass(frozen=True, eq=False)
class Population:
    name: str
    counts: Counts
    years: list[YearDensity]
    phases: dict[int, Phase]  # known phases of the years from the first survey to the one before the last

    @property
    def interval_years(self) -> list[int]:
        """The years whose survey is followed by one in the next year."""
        surveyed = {row.year for row in self.years}
        return sorted(year for year in surveyed if year + 1 in surveyed)

    @property
    def years_without_lengths(self) -> list[int]:
        """The years in which so many fish are in no stage that the stages would seem to have shrunk."""
        return [row.year for row in self.years if row.stages and sum(row.stages) < LEAST_SIZED_SHARE * row.total]


@dataclass(frozen=True, eq=False)
class Study:
    settings: ViabilitySettings
    species: str
    counts: Counts  # of all the populations
    populations: list[Population]
    habitat_groups: list[list[str]]  # two groups of names, or none where the transects cannot be put in two
    survey_month: int
    climate_source: Message
    outlook: Outlook
    notices: list[Notice]
    cache: Cache

    @property
    def climate_model(self) -> ClimateModel:
        return self.outlook.model(self.settings.climate_model)

    @property
    def habitat_names(self) -> list[str]:
        return [" + ".join(group) for group in self.habitat_groups]

    @property
    def years_without_phase(self) -> list[int]:
        return sorted({year for each in self.populations for year in each.interval_years if year not in each.phases})

    @property
    def unknown_years(self) -> list[int]:
        """The same, with the years in a gap between surveys."""
        spans = ((each, range(each.years[0].year, each.years[-1].year)) for each in self.populations)
        return sorted({year for each, span in spans for year in span if year not in each.phases})

    def habitat_of(self, population: Population) -> NDArray[np.intp]:
        """0 or 1 for each transect, and -1 where it has no habitat."""
        numbers = {name: number for number, group in enumerate(self.habitat_groups) for name in group}
        return np.array([numbers.get(name, -1) for name in population.counts.transects["habitat"]], np.intp)


def prepare_study(settings: ViabilitySettings, inputs: Inputs) -> Study:
    species, counts, notices = _counted(settings, inputs)
    if is_guessed_boundary(inputs, species, settings.adult_above_cm):
        message = msg(
            "Adults are taken as fish over {length:g} cm, the middle length of those counted. Check that the species "
            "matures near that length.",
            length=settings.adult_above_cm,
        )
        notices.insert(0, Notice("boundary-at-median", message))
    yearly = [(name, part, part.yearly()) for name, part in counts.by_population()]
    month = commonest_month(row.month for *_, years in yearly for row in years)
    climate = inputs.climate
    future = outlook(
        climate.record(month, base_period=True), settings.el_nino_probability, settings.phase_order, climate.kind
    )
    record = functools.cache(climate.record)
    return Study(
        settings,
        species,
        counts,
        [Population(name, part, years, _phases(years, record)) for name, part, years in yearly],
        _habitat_groups(settings, sorted(set(counts.transects["habitat"]) - {""}, key=_natural_order)),
        month,
        climate.describe(month),
        future,
        inputs.notices() + notices + climate.notices(),
        inputs.cache,
    )


def reads(settings: ViabilitySettings, inputs: Inputs) -> str:
    return digest(_counted(settings, inputs)[1], inputs.climate)


def ask_for_phases(study: Study) -> Message:
    years = study.years_without_phase if study.settings.estimator == "inverse" else study.unknown_years
    return phases_wanted(years, study.climate_source, study.outlook.kind)


def _counted(settings: ViabilitySettings, inputs: Inputs) -> tuple[str, Counts, list[Notice]]:
    species = species_to_analyse(inputs.survey, settings.species)
    return species, *count_fish(inputs, species, settings, settings.stages)


def digest(counts: Counts, climate: Climate) -> str:
    """Stands for the counts and their climate. The built-in table's later years count only if surveys reach them."""
    described: list[object] = [sorted(climate.source_table(base_period=True).items()), sorted(climate.typed.items())]
    if climate.kind != "enso":
        described.append(climate.kind)
    if later := _phases_after_base_period(counts, climate):
        described.append(later)
    return counts.digest() + repr(described)


def _phases_after_base_period(counts: Counts, climate: Climate) -> list[tuple[str, int, Phase]]:
    if climate.source != "built-in" or counts.transects["year"].max() <= BASE_PERIOD_END[0]:
        return []
    whole, base = (functools.cache(functools.partial(climate.record, base_period=each)) for each in (False, True))
    later = []
    for name, part in counts.by_population():
        years = part.yearly()
        in_base = _phases(years, base)
        later += [(name, year, phase) for year, phase in _phases(years, whole).items() if year not in in_base]
    return later


def _phases(years: list[YearDensity], record: Callable[[int], dict[int, Phase]]) -> dict[int, Phase]:
    months = {row.year: row.month or USUAL_MONTH for row in years}
    phases, month = {}, USUAL_MONTH
    for year in range(years[0].year, years[-1].year):
        month = months.get(year, month)
        if year in record(month):
            phases[year] = record(month)[year]
    return phases


def _habitat_groups(settings: ViabilitySettings, names: list[str]) -> list[list[str]]:
    wanted = {folded(name).removesuffix(" m"): name for name in settings.first_habitat}
    known = {folded(name).removesuffix(" m") for name in names}
    if unknown := [name for key, name in wanted.items() if key not in known]:
        message = msg(
            "There is no habitat “{name}”. These transects have: {names}.", name=unknown[0], names=names or msg("none")
        )
        raise InputError("unknown-habitat", message, "first_habitat")
    first = [name for name in names if folded(name).removesuffix(" m") in wanted]
    if not wanted and len(names) == 2:
        first = names[:1]
    second = [name for name in names if name not in first]
    if first and second:
        return [first, second]
    if settings.habitats == 1:
        return []
    if len(names) < 2:
        message = msg("A model of two habitats needs transects in two habitats, or at two depths.")
        raise InputError("one-habitat", message, "habitats")
    message = msg(
        "Say which of {names} make the first habitat. The others, at least one, make the second.",
        names=first_few(names),
    )
    raise InputError("habitats-ungrouped", message, "first_habitat")


def _natural_order(name: str) -> tuple[float, str]:
    """A sort key that puts depths by their number, so that 5 m comes before 20 m."""
    try:
        return float(name.removesuffix(" m")), name
    except ValueError:
        return 0, name
