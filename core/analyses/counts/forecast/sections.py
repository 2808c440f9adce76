"""The forecast's fans, risk curves and tables."""

from itertools import pairwise

from core.analyses.counts.forecast.result import ForecastResult, PopulationForecast, RiskCurve
from core.assessment.figures import chance_text
from core.assessment.history.charts import LOG_PER_HECTARE, PER_HECTARE, YEARS, band_series, surveys_series
from core.assessment.population.result import PopulationResult
from core.assessment.presenting import CHANCE
from core.base.document import Axis, Cell, Chart, Column, Guide, Section, Series, Table, View
from core.base.messages import Text, msg
from core.surveys.selection import population_label

MEMBERS = {
    "no-change": msg("No change"),
    "regulated": msg("Regulated"),
    "random-walk": msg("Random walk"),
    "trend": msg("Fading trend"),
    "stages": msg("Stage matrices"),
}
CATEGORIES = (msg("Vulnerable"), msg("Endangered"), msg("Critically Endangered"))
# A fan's lowest edge can fall without end, and would squeeze all else to the top of the plot.
DEEPEST_SHOWN = 1e-3


def fans(result: ForecastResult) -> Section:
    forecasts = {each.name: each for each in result.prospects}
    views = [
        View(population_label(each.name), [_fans(result, each, forecasts.get(each.name))])
        for each in result.viability.populations
        if each.name in forecasts or not each.finished
    ]
    explanation = msg(
        "Left: where the population itself may go. Half of the simulated futures lie in the dark band, and 95% in the "
        "light one. Right: what a survey like the past ones would find, which adds counting error; check next year's "
        "count against it. The forecast averages several models by how well each predicted these counts, and allows "
        "for doubt about their rates. It assumes that fishing goes on as it has."
    )
    return Section("forecast", msg("Forecast"), explanation, views)


def risks(result: ForecastResult) -> Section:
    views = [View(msg("All populations"), [[_all_risks(result)], [risk_table(result)]])] if result.prospects else []
    for each in result.prospects:
        name, year = population_label(each.name), each.by_year
        limit = Guide("upright", each.threshold_per_ha, msg("Threshold"))
        first = [100 * (after - before) for before, after in pairwise(year.any_time)]
        timing = Series("bars", "", year.at[1:], first)
        density_axis = Axis(msg("Adults per hectare") if each.of_adults else PER_HECTARE.title)
        curves = [
            Chart(
                msg("{name}: falling below the threshold", name=name),
                YEARS,
                CHANCE,
                _risk_lines(year, msg("By that year"), msg("In that year")),
            ),
            Chart(msg("When it first does"), YEARS, Axis(CHANCE.title, from_zero=True), [timing]),
        ]
        ends = (msg("At any time"), msg("At the end"))
        spans = [
            Chart(
                msg("{name}: falling below any density", name=name),
                density_axis,
                CHANCE,
                _risk_lines(each.by_threshold, *ends),
                [limit],
            ),
            Chart(
                msg("Losing at least a given share"),
                Axis(msg("Decline (%)")),
                CHANCE,
                _risk_lines(each.by_decline, *ends),
            ),
        ]
        views += [
            View(msg("{name}, by year", name=name), [curves]),
            View(msg("{name}, by size of fall", name=name), [spans]),
        ]
    explanation = msg(
        "A risk is the share of simulated futures in which the thing happens. “At any time” counts a future that dips "
        "and recovers; “at the end” does not. Falling below the threshold is called quasi-extinction. The expected "
        "minimum is the mean of each future's lowest point. Futures in which the fish die out stay in every figure."
    )
    return Section("risk", msg("Risk"), explanation, views)


def risk_table(result: ForecastResult) -> Table:
    percent = result.settings.decline_percent
    columns = [
        Column(msg("Population")),
        *(Column(title, ",.1f") for title in (msg("Now\nper ha"), msg("Threshold\nper ha"), msg("Expected\nminimum"))),
        Column(msg("Below it,\nany time"), figures=True),
        Column(msg("Below it,\nat the end"), figures=True),
        Column(msg("Median years\nto it"), figures=True),
        Column(msg("−{percent:g}%,\nany time", percent=percent), figures=True),
        Column(msg("−{percent:g}%,\nat the end", percent=percent), figures=True),
    ]
    rows: list[list[Cell]] = [
        [
            population_label(each.name),
            each.present_per_ha,
            each.threshold_per_ha,
            each.expected_minimum_per_ha,
            *map(chance_text, (each.by_year.any_time[-1], each.by_year.at_end[-1])),
            each.median_years_to_threshold or msg("over {years}", years=result.settings.horizon),
            *map(chance_text, (each.decline_any_time, each.decline_at_end)),
        ]
        for each in result.prospects
    ]
    return Table(msg("Risk within {years} years", years=result.settings.horizon), columns, rows)


def survey_table(result: ForecastResult) -> Table:
    rows: list[list[Cell]] = [
        [population_label(each.name), *line]
        for each in result.prospects
        for line in list(zip(each.survey.years, each.survey.median, each.survey.low, each.survey.high, strict=True))[1:]
    ]
    figures = (Column(title, ",.1f") for title in (msg("Median"), msg("95% from"), msg("95% to")))
    return Table(
        msg("Fish per hectare that a survey would find"),
        [Column(msg("Population")), YEARS.column, *figures],
        rows,
    )


def iucn(result: ForecastResult) -> Section:
    views = []
    for each in result.prospects:
        a, e = each.iucn[:3], each.iucn[3:]
        fish = msg("adults") if each.adults else msg("fish")
        change = msg(
            "Criterion A: reduction in {fish} over the next {years} years (median change {change:+.0%})",
            fish=fish,
            years=a[0].years,
            change=-each.median_reduction,
        )
        reduction = Table(
            change,
            [
                Column(msg("Threshold for")),
                Column(msg("Reduction of at least"), ".0%"),
                Column(msg("Chance of that here"), figures=True),
            ],
            [[name, figure.threshold, chance_text(figure.chance)] for name, figure in zip(CATEGORIES, a, strict=True)],
        )
        lost = (
            msg("Criterion E: fewer than two adults left")
            if each.habitat_ha
            else msg("Criterion E: falling below the threshold, which is not yet extinction")
        )
        extinction = Table(
            lost,
            [
                Column(msg("Threshold for")),
                Column(msg("Within years")),
                Column(msg("Chance of at least"), ".0%"),
                Column(msg("Chance here"), figures=True),
            ],
            [
                [name, figure.years, figure.threshold, chance_text(figure.chance)]
                for name, figure in zip(CATEGORIES, e, strict=True)
            ],
            msg(
                "For comparison only. A Red List category is given to a whole species by assessors, who weigh more "
                "than this."
            ),
        )
        views.append(View(population_label(each.name), [[reduction], [extinction]]))
    explanation = msg(
        "These are the thresholds of the IUCN Red List Categories and Criteria, version 3.1. Their periods are 10 "
        "years or three generations, and 20 years or five, whichever is longer, up to 100 years: give the generation "
        "length in the setup, or the shortest periods are used. Give the habitat's area to simulate true extinction. "
        "ReefPVA awards no category."
    )
    return Section("iucn", msg("IUCN thresholds"), explanation, views)


def models(result: ForecastResult) -> Section:
    rows: list[list[Cell]] = [
        [population_label(each.name), *map(each.weights.get, MEMBERS)] for each in result.prospects if each.weights
    ]
    table = Table(
        msg("Each model's weight in the forecast"),
        [Column(msg("Population")), *(Column(name, ".0%") for name in MEMBERS.values())],
        rows,
    )
    explanation = msg(
        "No change: the counts scatter about one level. Regulated: good and bad spells pass, and the population "
        "returns to its level. Random walk: every change lasts. Fading trend: the recent direction holds for a "
        "while. Stage matrices: the viability model itself. Each is weighted by how well it predicted every survey "
        "from the ones before. So a forecast can level off even where λs is not 1."
    )
    return Section("models", msg("Models"), explanation, [View("", [[table]])] if rows else [])


def _fans(result: ForecastResult, population: PopulationResult, forecast: PopulationForecast | None) -> list[Chart]:
    name, seen = population_label(population.name), surveys_series(population.years)
    own, found, guides, axis = [seen], [seen], [], LOG_PER_HECTARE
    if forecast:
        wide, likely = forecast.population, forecast.likely
        middle = Series("band", msg("50% band"), likely.years, likely.median, likely.low, likely.high)
        own = [*band_series(wide, msg("Median")), middle, seen]
        if forecast.published:
            own.append(Series("line", msg("Published model"), wide.years, forecast.published, style=1))
        found = [*band_series(forecast.survey, msg("Median"), 2), seen]
        guides = [] if forecast.of_adults else [Guide("level", forecast.threshold_per_ha, msg("Threshold"))]
        edges = (*wide.low, *wide.high, *forecast.survey.low, *forecast.survey.high, forecast.threshold_per_ha)
        if values := [v for v in (*edges, *(row.total for row in population.years)) if v > 0]:
            axis = Axis(axis.title, log=True, limits=(max(min(values), DEEPEST_SHOWN * wide.median[0]), max(values)))
    years = Axis(
        YEARS.title,
        whole=True,
        limits=(population.years[0].year, population.years[-1].year + result.settings.horizon),
    )
    return [
        Chart(msg("{name}: the population", name=name), years, axis, own, guides),
        Chart(msg("What a survey would find"), years, axis, found),
    ]


def _all_risks(result: ForecastResult) -> Chart:
    series = [
        Series(
            "line", population_label(each.name), each.by_year.at, [100 * p for p in each.by_year.any_time], style=style
        )
        for style, each in enumerate(result.prospects)
    ]
    return Chart(msg("Chance of having fallen below the threshold"), YEARS, CHANCE, series)


def _risk_lines(curve: RiskCurve, any_time: Text, at_end: Text) -> list[Series]:
    lines = ((any_time, curve.any_time), (at_end, curve.at_end))
    return [
        Series("line", label, curve.at, [100 * p for p in chances], style=i) for i, (label, chances) in enumerate(lines)
    ]
