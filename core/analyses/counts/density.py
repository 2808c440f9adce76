"""Mean density by population and year, transects without the species included."""

from collections.abc import Sequence
from typing import Any

from core.analyses.analysis import Analysis
from core.assessment.counting import census_of, count_fish
from core.assessment.history.charts import DENSITY_EXPLANATION, YEARS, stage_chart, totals_chart
from core.assessment.history.measures import BIOMASS_EXPLANATION, biomass_chart, yearly_biomass
from core.assessment.inputs import Inputs
from core.assessment.population.defaults import species_defaults
from core.assessment.presenting import section
from core.assessment.result import Result
from core.assessment.settings import AdultAbove, Selection
from core.base.document import Column, Document, Section, Table, View
from core.base.messages import Notice, Text, first_few, msg
from core.base.progress import Progress, unwatched
from core.surveys.counts import Counts, YearDensity
from core.surveys.selection import find_species, population_label, species_names
from core.surveys.stages import Stages


class DensitySettings(Selection):
    adult_above_cm: AdultAbove = None

    @property
    def stages(self) -> Stages | None:
        return None if self.adult_above_cm is None else Stages(self.adult_above_cm)


class DensityResult(Result):
    settings: DensitySettings
    species: str | None  # None: all species added up
    populations: dict[str, list[YearDensity]]
    biomass: dict[str, dict[int, tuple[float, float | None]]] = {}  # noqa: RUF012 - kg a hectare, and its error


def run(settings: DensitySettings, inputs: Inputs, progress: Progress = unwatched) -> DensityResult:
    species, counts, notices = _counted(settings, inputs)
    populations = {name: part.yearly() for name, part in counts.by_population()}
    census = census_of(inputs, settings.years, settings.populations)
    if biomass := yearly_biomass(census, species):
        notices += census.weight_notices(species)
    return DensityResult(
        settings=settings, species=species, populations=populations, biomass=biomass, notices=tuple(notices)
    )


def as_json(result: DensityResult) -> dict[str, Any]:
    rows = []
    for name, years in result.populations.items():
        for row in years:
            means, errors = row.stages or (None, None), row.stage_se or (None, None)
            rows.append(
                {"population": name, "year": row.year, "transects": row.transects}
                | {"juveniles_per_ha": means[0], "adults_per_ha": means[1], "total_per_ha": row.total}
                | {"juveniles_se": errors[0], "adults_se": errors[1], "total_se": row.total_se}
                | {"biomass_kg_per_ha": _biomass(result, name, row.year)}
            )
    return {"species": result.species, "rows": rows}


def present(result: DensityResult) -> Document:
    stages = result.settings.stages
    species = msg("All species") if result.species is None else result.species
    table = density_table(result, stages.names() if stages else [])
    views = [View(msg("All populations"), [[totals_chart(result.populations, result.species)]])]
    if stages:
        views += [
            View(population_label(name), [[stage_chart(name, years, stages.names())]], detail=True)
            for name, years in result.populations.items()
        ]
    return Document(
        title=msg("Density · {species}", species=species),
        headline=_headline(result),
        notices=result.notices,
        sections=[
            Section("densities", msg("Densities"), DENSITY_EXPLANATION, views),
            *(
                [section("biomass", msg("Biomass"), BIOMASS_EXPLANATION, [biomass_chart(result.biomass)])]
                if result.biomass
                else []
            ),
            section("table", msg("Table"), DENSITY_EXPLANATION, [table]),
        ],
        summary=[table],
    )


def _biomass(result: DensityResult, name: str, year: int) -> float | None:
    return result.biomass.get(name, {}).get(year, (None,))[0]


def density_table(result: DensityResult, stage_names: Sequence[Text]) -> Table:
    figures = [*stage_names, msg("Total"), msg("SE of total"), msg("Biomass (kg)")]
    return Table(
        msg("Fish per hectare"),
        [Column(msg("Population")), YEARS.column, Column(msg("Transects"), ","), *(Column(t, ",.1f") for t in figures)],
        [
            [
                population_label(name),
                row.year,
                row.transects,
                *row.stages,
                row.total,
                row.total_se,
                _biomass(result, name, row.year),
            ]
            for name, years in result.populations.items()
            for row in years
        ],
    )


def _headline(result: DensityResult) -> Text:
    year = max(years[-1].year for years in result.populations.values())
    latest = {name: years[-1].total for name, years in result.populations.items() if years[-1].year == year}
    low, high = min(latest, key=latest.__getitem__), max(latest, key=latest.__getitem__)
    if low == high and len(latest) < len(result.populations):
        return msg(
            "In {year} there were {density:,.1f} fish per hectare at {names}.",
            year=year,
            density=latest[low],
            names=first_few(map(population_label, latest), 4),
        )
    if low == high:
        return msg("In {year} there were {density:,.1f} fish per hectare.", year=year, density=latest[low])
    return msg(
        "In {year} there were from {low:,.1f} fish per hectare at {emptiest} to {high:,.1f} at {fullest}.",
        year=year,
        low=latest[low],
        emptiest=population_label(low),
        high=latest[high],
        fullest=population_label(high),
    )


def _counted(settings: DensitySettings, inputs: Inputs) -> tuple[str | None, Counts, list[Notice]]:
    known, summed = species_names(inputs.survey), []
    if settings.species is not None:
        species: str | None = find_species(inputs.survey, settings.species)
    else:
        species = known[0] if len(known) == 1 else None
        if len(known) > 1:
            message = msg("No species was chosen, so all {n:,} are added up.", n=len(known))
            summed.append(Notice("all-species", message, "info"))
    counts, notices = count_fish(inputs, species, settings, settings.stages)
    return species, counts, inputs.notices() + summed + notices


def reads(settings: DensitySettings, inputs: Inputs) -> str:
    species, counts, _ = _counted(settings, inputs)
    biomass = yearly_biomass(census_of(inputs, settings.years, settings.populations), species)
    return counts.digest() + repr([f"{mean:.6g}" for years in biomass.values() for mean, _ in years.values()])


ANALYSIS = Analysis(
    DensitySettings,
    DensityResult,
    run,
    present,
    as_json,
    reads,
    defaults=species_defaults,
)
