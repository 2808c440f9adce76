"""Fits the trend of every species and of the community, over the whole survey and by population."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from core.analyses.counts.screen import fishing
from core.analyses.counts.screen.result import (
    Fishing,
    GroupState,
    ScreenResult,
    ScreenSettings,
    SiteState,
    SpeciesState,
    SpeciesTrend,
)
from core.assessment.counting import census_of
from core.assessment.history.measures import MEASURES, group_for, measures_in
from core.assessment.history.trends import History, fit_histories, jobs_for, steps_in
from core.assessment.inputs import Inputs
from core.assessment.population.result import GrowthEstimate
from core.base.messages import Notice, first_few, msg, msg_n
from core.base.progress import Progress, Step, unwatched
from core.methods.series import SeriesCounts, is_thin
from core.methods.trend.multiplicity import q_values
from core.surveys.census import Census, FishGroup
from core.surveys.selection import find_species

Job = tuple[list[Any], SeriesCounts]
WORTH_HELPERS = 100  # series


@dataclass(frozen=True, order=True)
class OfSpecies:
    """Names a series: a species' density in one population, or over the whole survey."""

    species: str
    population: str | None = None


@dataclass(frozen=True, order=True)
class OfGroup:
    """Names a series: a measure of a family or the like, or with a blank `by` of the whole community."""

    by: str
    group: str
    measure: str


@dataclass(frozen=True, order=True)
class OfSite:
    """Names a series: a measure of the community at one site."""

    population: str
    site: str
    measure: str


def run(settings: ScreenSettings, inputs: Inputs, progress: Progress = unwatched) -> ScreenResult:
    census, names = _chosen(settings, inputs)
    parts, steps = census.by_population(), steps_in(inputs, census)
    found: dict[OfSpecies | OfGroup | OfSite, History] = {}
    fished: dict[OfSpecies, Fishing] = {}

    def so_far() -> ScreenResult:
        overall = [
            SpeciesState(
                species=name,
                history=found[OfSpecies(name)],
                groups=_groups_of(census, name),
                fishing=fished.get(OfSpecies(name)),
            )
            for name in sorted(names)
            if OfSpecies(name) in found
        ]
        return ScreenResult(settings=settings, populations=list(parts), rows=[], overall=overall, finished=False)

    waiting = _jobs(census, parts, names, settings)
    # The commonest species come before the rest are even counted, so that there is something to read.
    found.update(fit_histories(islice(waiting, 1), steps, lambda share: None))
    total = len(found)

    def counted() -> Iterator[Job]:
        nonlocal total
        for job in waiting:
            progress(Step(msg("Counting"), 0, 1, so_far))
            total += len(job[0])
            yield job

    def fitting(share: float) -> None:
        progress(Step(msg("Fitting"), len(found), total, so_far))

    for key, history in fit_histories(counted(), steps, fitting, many=len(names) * len(parts) > WORTH_HELPERS):
        found[key] = history

    setups = fishing.setups(inputs, names, settings)
    for done, (name, setup) in enumerate(setups.items()):
        progress(Step(msg("Fitting the lengths"), done, len(setups), so_far))
        fished |= {OfSpecies(name, place): each for place, each in fishing.fishing_of(setup, inputs).items()}

    result = so_far()
    rows = [
        _row(
            name,
            place,
            found.get(OfSpecies(name, place if len(parts) > 1 else None)),
            fished.get(OfSpecies(name, place)),
        )
        for name in sorted(names)
        for place in parts
    ]
    order = {measure: at for at, measure in enumerate(MEASURES)}
    groups = [
        GroupState(by=key.by, group=key.group, measure=key.measure, history=each)
        for key, each in found.items()
        if isinstance(key, OfGroup)
    ]
    located = _located(census)
    sites = [
        SiteState(site=key.site, measure=key.measure, history=found[key], **located[key.population, key.site])
        for key in sorted(key for key in found if isinstance(key, OfSite))
    ]
    notices = [*inputs.notices(), *census.notices, *_cautions(result.overall, steps), *_thin_last_year(census)]
    if groups and census.sized.any():
        notices += census.weight_notices()
    return result.model_copy(
        update={
            "rows": _judged(rows, settings.false_discovery_rate),
            "groups": sorted(groups, key=lambda each: (each.by, each.group, order[each.measure])),
            "sites": sites,
            "standard_area_m2": census.standard_area_m2,
            "notices": tuple(notices),
            "finished": True,
        }
    )


def reads(settings: ScreenSettings, inputs: Inputs) -> str:
    census, names = _chosen(settings, inputs)
    groups = repr([_groups_of(census, name) for name in sorted(names)])
    return census.digest("latitude", "longitude") + groups + fishing.digest(inputs, names, settings)


def _chosen(settings: ScreenSettings, inputs: Inputs) -> tuple[Census, list[str]]:
    """The census, and the species to fit, commonest first."""
    census = census_of(inputs, settings.years, settings.populations)
    if settings.species is not None:
        return census, [find_species(inputs.survey, settings.species)]
    return census, [name for name in census.sightings if name]


def _jobs(census: Census, parts: dict[str, Census], names: list[str], settings: ScreenSettings) -> Iterator[Job]:
    yield from jobs_for(census, "density", {OfSpecies(name): FishGroup([name]) for name in names})
    if len(parts) > 1:
        for place, part in parts.items():
            recorded = {OfSpecies(name, place): FishGroup([name]) for name in names if name in part.sightings}
            yield from jobs_for(part, "density", recorded)
    if settings.species is not None or not (everything := list(census.sightings)):
        return
    members: dict[tuple[str, str], list[str]] = {("", ""): everything}
    for name in names:
        for group in _groups_of(census, name).items():
            members.setdefault(group, []).append(name)
    for measure in measures_in(census):
        kind, large = MEASURES[measure].measure, settings.large_above_cm
        yield from jobs_for(
            census,
            kind,
            {OfGroup(*key, measure): group_for(census, measure, own, large) for key, own in members.items()},
        )
        for place, part in parts.items() if len(parts) > 1 else ():
            yield from jobs_for(
                part, kind, {OfGroup("population", place, measure): group_for(census, measure, everything, large)}
            )
    measure = measures_in(census)[0]
    for place, site in _located(census):
        at_site = parts[place].part((parts[place].transects["site"] == site).to_numpy())
        yield from jobs_for(at_site, MEASURES[measure].measure, {OfSite(place, site, measure): FishGroup(everything)})


def _groups_of(census: Census, species: str) -> dict[str, str]:
    """The groups that a species is in, by the keys of GROUPINGS."""
    values = census.values_of(species)
    groups = {"trophic_group": values.row.trophic_group, "family": values.family, "group": values.row.group}
    return {by: name for by, name in groups.items() if name}


def _located(census: Census) -> dict[tuple[str, str], dict[str, float]]:
    return (
        census.transects.groupby(["population", "site"])[["latitude", "longitude"]].median().dropna().to_dict("index")
    )


def _row(species: str, population: str, history: History | None, fished: Fishing | None) -> SpeciesTrend:
    row = SpeciesTrend(
        species=species, population=population, history=history, why_not=history and history.why_not, fishing=fished
    )
    if history is None or history.long_run.value is None:
        return row
    rate, past = history.long_run, history.trend
    update: dict[str, Any] = {
        "lambda_s": rate.value,
        "interval": rate.interval,
        "decline_probability": rate.decline_probability,
    }
    if past.value:
        update["so_far"] = GrowthEstimate(
            lambda_s=past.value, interval=past.interval, decline_probability=past.decline_probability
        )
    return row.model_copy(update=update)


def _judged(rows: list[SpeciesTrend], rate: float) -> list[SpeciesTrend]:
    """Flags a row where its own interval excludes 1, and it also stands out among so many."""
    chances = [(row.decline_probability, row.so_far and row.so_far.decline_probability) for row in rows]
    q, past_q = (q_values(each).tolist() for each in np.array(chances, float).reshape(-1, 2).T)
    judged = []
    for row, value, past in zip(rows, q, past_q, strict=True):
        if row.lambda_s:
            own = GrowthEstimate(lambda_s=row.lambda_s, interval=row.interval).verdict
            change = {"declining": "fallen", "growing": "risen"}.get(row.so_far.verdict) if row.so_far else None
            update = {
                "q_value": value,
                "verdict": own if value <= rate else "uncertain",
                "change": change if past <= rate else None,
            }
            row = row.model_copy(update=update)
        judged.append(row)
    return judged


def _cautions(overall: list[SpeciesState], steps: dict[int, float]) -> Iterator[Notice]:
    if steps:
        moves = [msg("{year} (×{factor:.1f})", year=year, factor=factor) for year, factor in steps.items()]
        message = msg(
            "Most common species moved together in {years}. Suspect the divers, the season or the method. Changes "
            "that depend on those years are marked ⚠.",
            years=first_few(moves, 5),
        )
        yield Notice("species-step-together", message)
    late = sorted(
        (each for each in overall if each.history.late_first_record), key=lambda each: -each.history.sightings
    )
    if late:
        message = msg(
            "These were not recorded in the early years, and may not have been listed: {names}. If so, set the year "
            "on the species' page.",
            names=first_few(
                (msg("{name} ({year})", name=each.species, year=each.history.late_first_record) for each in late), 3
            ),
        )
        yield Notice("late-first-record", message)


def _thin_last_year(census: Census) -> Iterator[Notice]:
    years, transects = np.unique(census.transects["year"], return_counts=True)
    if is_thin(transects)[-1]:
        message = msg_n(
            "{year} has only {n:,} transect so far, against a usual {usual:,.0f}. It weighs little in the trends, and "
            "is left out of the figures for now.",
            "{year} has only {n:,} transects so far, against a usual {usual:,.0f}. They weigh little in the trends, "
            "and are left out of the figures for now.",
            int(transects[-1]),
            year=int(years[-1]),
            usual=float(np.median(transects)),
        )
        yield Notice("thin-last-year", message, "info")
