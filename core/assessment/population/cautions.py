"""What in the surveys and the setup could mislead a fit."""

from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from core.assessment.population.study import Population, Study, ask_for_phases
from core.base.messages import Notice, first_few, msg, msg_n
from core.surveys.selection import population_label

# A survey that slips from late September to early October has not drifted.
MONTHS_OF_SLACK = 1


def setup_cautions(study: Study) -> Iterator[Notice]:
    settings = study.settings
    if settings.stages and settings.estimator != "trend" and (borrowed := settings.borrowed_bounds()):
        message = msg(
            "The published bounds for leopard grouper were used: {bounds}. For another species, give its own.",
            bounds=borrowed,
        )
        yield Notice("default-bounds", message, "info")
    if settings.estimator == "state-space" and settings.stages is None:
        message = msg(
            "No length at maturity was given, so the verdicts are from the count-based trend, which uses no stages."
        )
        yield Notice("trend-instead", message, "info")
    if settings.habitats == 2 and settings.estimator != "inverse":
        message = msg(
            "Only the inverse fit follows two habitats. The verdicts pool them, and allow for their difference."
        )
        yield Notice("habitats-pooled", message, "info")
    if study.climate_model == "naive":
        return
    if study.unknown_years and settings.estimator != "inverse":
        message = msg("{question} Until then, either is taken as possible.", question=ask_for_phases(study))
        # A trend's verdict uses no climate, though its forecast does.
        uses_phases = settings.stages and settings.estimator == "state-space"
        yield Notice("phase-unknown", message, "warning" if uses_phases else "info")
    runs = study.outlook.runs
    if study.outlook.markov and runs:
        message = msg(
            "Each future year's phase depends on the year before (a Markov chain). The runs test gives p = {p:.3f}.",
            p=runs.p_value,
        )
        yield Notice("markov-phases", message, "info")
    elif settings.phase_order == "markov":
        message = msg("The climate record is too short for a Markov chain, so phases are independent.")
        yield Notice("no-markov-phases", message)


def survey_cautions(population: Population) -> Iterator[Notice]:
    name, years = population_label(population.name), population.years
    usual = median(row.transects for row in years)
    if thin := [row for row in years if row.transects < max(3, usual / 2)]:
        efforts = [
            msg_n("{n} transect in {year}", "{n} transects in {year}", row.transects, year=row.year) for row in thin
        ]
        message = msg("{name} has only {efforts}.", name=name, efforts=first_few(efforts, 4))
        yield Notice("few-transects", message, population=population.name, years=tuple(row.year for row in thin))

    drifts = [
        (before.year, after.year, 12 + after.month - before.month)
        for before, after in pairwise(years)
        if after.year == before.year + 1 and before.month and after.month
        if abs(after.month - before.month) > MONTHS_OF_SLACK
    ]
    if drifts:
        spans = [
            msg_n("{n} month from {a} to {b}", "{n} months from {a} to {b}", months, a=a, b=b)
            for a, b, months in drifts
        ]
        message = msg(
            "The survey month drifts at {name}: {spans}. Each counts as one year.", name=name, spans=first_few(spans, 3)
        )
        touched = tuple(sorted({year for drift in drifts for year in drift[:2]}))
        yield Notice("month-drift", message, population=population.name, years=touched)

    if missing := sorted(set(range(years[0].year, years[-1].year)) - {row.year for row in years}):
        message = msg(
            "{name} was not surveyed in {years}. The change across a gap is never taken for one year's.",
            name=name,
            years=first_few(missing),
        )
        yield Notice("missing-years", message, "info", population.name)


def site_cautions(population: Population) -> Iterator[Notice]:
    sites = population.counts.transects.groupby("year")["site"].agg(frozenset)
    if changed := [year + 1 for year in population.interval_years if sites[year] != sites[year + 1]]:
        message = msg(
            "At {name}, sites were added or dropped in {years}. The inverse fit reads that as a change in the fish.",
            name=population_label(population.name),
            years=first_few(changed),
        )
        yield Notice("sites-changed", message, population=population.name, years=tuple(changed))
