"""How much more surveying would settle it? The chance of detecting a decline, from the noise in the counts so far."""

from typing import Annotated, Any

from pydantic import Field

from core.analyses.analysis import Analysis
from core.assessment.counting import count_fish
from core.assessment.inputs import Inputs
from core.assessment.population.estimates import refusal
from core.assessment.population.fitting import model_counts
from core.assessment.presenting import CHANCE, section
from core.assessment.result import Result
from core.assessment.settings import Seed, Selection
from core.base.document import Axis, Cell, Chart, Column, Document, Guide, ReportRole, Section, Series, Table, View
from core.base.messages import Notice, Text, first_few, msg
from core.base.model import Model
from core.base.progress import Progress, Step, unwatched
from core.base.settings import About
from core.methods.trend.power import detection_power
from core.methods.trend.random_walk import TrendFit, fit_trend
from core.surveys.counts import Counts
from core.surveys.selection import population_label, species_to_analyse

EFFORTS = (0.5, 1, 2, 4)  # times today's transects
WANTED_POWER = 0.8
FIRST_YEARS = 3


class PowerSettings(Selection):
    yearly_decline_percent: Annotated[
        float,
        Field(ge=0, le=90),
        About(
            msg("Decline to detect"),
            msg("The yearly loss that the surveys should not miss."),
            msg("% a year"),
            "--decline",
        ),
    ] = 10
    most_years: Annotated[
        int,
        Field(ge=5, le=100),
        About(msg("Longest programme"), msg("The most years of yearly surveys to consider."), msg("years")),
    ] = 30
    transects: Annotated[
        tuple[Annotated[int, Field(ge=1, le=100_000)], ...],
        Field(max_length=6),
        About(
            msg("Transects a year"), msg("The efforts to compare. Otherwise, half, once, twice and four times today's.")
        ),
    ] = ()
    seed: Seed = 1


class SurveyPower(Model):
    transects: int
    power: list[float]  # for each of the result's years


class PopulationPower(Model):
    name: str
    surveyed_years: int
    transects_now: int
    process_sd: float
    counting_sd: float
    designs: list[SurveyPower]


class PowerResult(Result):
    settings: PowerSettings
    species: str
    years: list[int]
    populations: list[PopulationPower]

    def years_needed(self, design: SurveyPower) -> int | None:
        return next(
            (years for years, power in zip(self.years, design.power, strict=True) if power >= WANTED_POWER), None
        )


def run(settings: PowerSettings, inputs: Inputs, progress: Progress = unwatched) -> PowerResult:
    species, counts, notices = _counted(settings, inputs)
    years, parts = list(range(FIRST_YEARS, settings.most_years + 1)), list(counts.by_population())
    found: list[PopulationPower] = []

    def result() -> PowerResult:
        return PowerResult(settings=settings, species=species, years=years, populations=found, notices=tuple(notices))

    def tick(done: int, total: int) -> None:
        progress(Step(msg("Simulating surveys"), position * total + done, len(parts) * total, result))

    for position, (name, part) in enumerate(parts):  # noqa: B007 - `tick` reads it
        fit = fit_trend(model_counts(part, {}, staged=False))
        if not isinstance(fit, TrendFit):
            notices.append(refusal(name, fit))
            continue
        now = max(round(fit.effort.transects), 1)
        efforts = sorted({now, *(settings.transects or (max(round(now * times), 1) for times in EFFORTS))})
        power = detection_power(
            fit, settings.yearly_decline_percent / 100, years, efforts, seed=settings.seed, tick=tick
        )
        designs = [SurveyPower(transects=n, power=row) for n, row in zip(efforts, power.tolist(), strict=True)]
        found.append(
            PopulationPower(
                name=name,
                surveyed_years=len(fit.surveyed_years),
                transects_now=now,
                process_sd=fit.process_sd,
                counting_sd=fit.counting_sd,
                designs=designs,
            )
        )
    return result()


def _counted(settings: PowerSettings, inputs: Inputs) -> tuple[str, Counts, list[Notice]]:
    species = species_to_analyse(inputs.survey, settings.species)
    counts, notices = count_fish(inputs, species, settings)
    return species, counts, inputs.notices() + notices


def as_json(result: PowerResult) -> dict[str, Any]:
    populations = [
        {
            "name": each.name,
            "designs": [design.model_dump() | {"years_needed": result.years_needed(design)} for design in each.designs],
        }
        for each in result.populations
    ]
    return {"species": result.species, "years": result.years, "populations": populations}


def present(result: PowerResult) -> Document:
    views, rows = list[View](), list[list[Cell]]()
    for each in result.populations:
        name, series = population_label(each.name), []
        for style, design in enumerate(each.designs):
            label = (
                msg("{n:,} transects (as now)", n=design.transects)
                if design.transects == each.transects_now
                else msg("{n:,} transects", n=design.transects)
            )
            series.append(Series("line", label, result.years, [100 * power for power in design.power], style=style))
            rows.append([name, label, _years_text(result, design), each.surveyed_years])
        chart = Chart(
            msg(
                "{name}: chance of detecting a loss of {percent:g}% a year",
                name=name,
                percent=result.settings.yearly_decline_percent,
            ),
            Axis(msg("Years of yearly surveys, in all"), whole=True),
            CHANCE,
            series,
            [
                Guide("level", 100 * WANTED_POWER, msg("Four in five")),
                Guide("upright", each.surveyed_years, msg("Surveyed so far")),
            ],
            note=msg(
                "Here real change is {real:.2f} a year and counting error {error:.2f}, as standard deviations of log "
                "density.",
                real=each.process_sd,
                error=each.counting_sd,
            ),
        )
        views.append(View(name, [[chart]], detail=bool(views)))
    columns = [
        Column(msg("Population")),
        Column(msg("Each year")),
        Column(msg("Years needed"), figures=True),
        Column(msg("Surveyed so far")),
    ]
    table = Table(msg("Years for a four in five chance"), columns, rows)
    explanation = msg(
        "Surveys are simulated with the noise found in these counts, and judged by the count-based trend. A decline is "
        "detected when the whole 95% interval lies below 1. Where the curves lie close together, real ups and downs "
        "outweigh counting error: more years then help far more than more transects. The years already surveyed "
        "count only if the decline was under way in them."
    )
    return Document(
        title=msg("Survey effort · {species}", species=result.species),
        headline=_headline(result),
        notices=result.notices,
        sections=[
            Section("power", msg("Chance of detection"), explanation, views),
            section("table", msg("Table"), explanation, [table]),
        ],
        summary=[table],
        report=ReportRole(settles_doubt=True),
    )


def _years_text(result: PowerResult, design: SurveyPower) -> int | Text:
    return result.years_needed(design) or msg("over {years}", years=result.years[-1])


def _headline(result: PowerResult) -> Text:
    if not result.populations:
        return msg("There is too little to go on to judge the noise in these counts.")
    needs = []
    for each in result.populations:
        today = next(design for design in each.designs if design.transects == each.transects_now)
        needs.append(msg("{years} at {name}", years=_years_text(result, today), name=population_label(each.name)))
    return msg(
        "At today's effort, the years of surveys for a four in five chance of detecting a loss of {percent:g}% a year "
        "are {needs}.",
        percent=result.settings.yearly_decline_percent,
        needs=first_few(needs, 4),
    )


ANALYSIS = Analysis(
    PowerSettings, PowerResult, run, present, as_json, lambda settings, inputs: _counted(settings, inputs)[1].digest()
)
