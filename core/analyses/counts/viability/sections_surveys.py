"""The parts of the document about the data: densities, how closely the models follow them, and the climate."""

from core.assessment.history.charts import (
    DENSITY_EXPLANATION,
    PER_HECTARE,
    YEARS,
    band_series,
    stage_chart,
    surveys_series,
    totals_chart,
)
from core.assessment.population.method import describe_outlook
from core.assessment.population.result import ModelComparison, ModelFit, ViabilityResult
from core.assessment.presenting import section
from core.base.document import Axis, Chart, Column, Guide, Paragraph, Section, Series, Shade, Table, View
from core.base.messages import Message, Text, first_few, msg
from core.climate.phases import Phase
from core.surveys.selection import population_label


def phase_shade(result: ViabilityResult, *phases: dict[int, Phase]) -> Shade | None:
    """The intervals that are El Niño, or warm or high, for every population that has them."""
    years = sorted({year for each in phases for year in each})
    spans = [(year, year + 1.0) for year in years if all(each.get(year) != "la_nina" for each in phases)]
    return Shade(result.outlook.wording.shaded_years, spans) if spans else None


def densities(result: ViabilityResult) -> Section:
    stages = result.settings.stages
    everyone = {population.name: population.years for population in result.populations}
    shade = phase_shade(result, *(population.phases for population in result.populations))
    views = [View(msg("All populations"), [[totals_chart(everyone, result.species, shade)]])]
    for each in result.populations:
        shade, charts = phase_shade(result, each.phases), []
        if fitted := each.state_space or each.trend:
            series = [*band_series(fitted.density, msg("Likely true density")), surveys_series(each.years)]
            title = msg("{name}: all fish", name=population_label(each.name))
            charts.append(Chart(title, YEARS, PER_HECTARE, series, shade=shade))
        if stages:
            charts.append(stage_chart(each.name, each.years, stages.names(), shade))
        if charts:
            views.append(View(population_label(each.name), [charts]))
    return Section("densities", msg("Densities"), DENSITY_EXPLANATION, views)


def fit(result: ViabilityResult) -> Section:
    chosen = (result.settings.habitats, result.climate_model)
    rows = sorted(result.comparison, key=lambda row: (row.habitats, row.climate_model) != chosen)
    views = [View(model_name(result, row), [[_observed_against_predicted(result, row)]]) for row in rows]
    if views:
        views.append(View(msg("Models compared"), [[comparison_table(result)]]))
    explanation = msg(
        "Each point is one population in one year: the adults counted, against those that the inverse fit predicts "
        "from the year before. A perfect model would put every point on the diagonal, with slope 1 and intercept 0. "
        "The models were fitted to these same points, so one with more rates always lies closer without predicting "
        "better. Two habitats need at least four intervals in each phase before their rates mean anything."
    )
    return Section("fit", msg("Published models"), explanation, views)


def comparison_table(result: ViabilityResult) -> Table:
    def rates(row: ModelComparison) -> Text:
        if not row.undetermined:
            return msg("determined")
        return msg("unknown for {names}", names=first_few(map(population_label, row.undetermined), 3))

    return Table(
        msg("Predicted (y) regressed on observed (x) adults per hectare"),
        [
            Column(msg("Model")),
            Column(msg("Points"), ","),
            Column(msg("Slope"), ".3f"),
            Column(msg("Intercept"), ",.1f"),
            Column(msg("Typical error"), ",.1f"),
            Column(msg("Rates")),
        ],
        [
            [model_name(result, row), row.points, row.slope, row.intercept_per_ha, row.error_per_ha, rates(row)]
            for row in result.comparison
        ],
        msg("Ideally the slope is 1 and the intercept 0. More rates always fit the same points more closely."),
    )


def climate(result: ViabilityResult) -> Section:
    wording = result.outlook.wording
    if result.outlook.kind == "none":
        return section(
            "climate", msg("Climate"), msg("The project's Climate screen can bring it back."), [Paragraph(wording.rule)]
        )
    years = sorted({year for population in result.populations for year in population.phases})
    shown = [population for population in result.populations if population.why_not is None]
    table = Table(
        msg("Phase of the twelve months after each survey"),
        [YEARS.column, *(Column(population_label(population.name)) for population in shown)],
        [[year, *(wording.titles[p.phases[year]] if year in p.phases else None for p in shown)] for year in years],
    )
    source = Paragraph(msg("{source}. {future}", source=result.climate_source, future=describe_outlook(result.outlook)))
    explanation = msg(
        "{rule} The runs test counts the unbroken runs of each phase in the record. Too few or too many (p below 0.05) "
        "means that a year's phase depends on the last, and future years are then drawn from a Markov chain. Where "
        "El Niño matters little, the project's Climate screen can leave it out, or take an index of your own.",
        rule=wording.rule,
    )
    return section("climate", msg("Climate"), explanation, [source], [table])


def model_name(result: ViabilityResult, model: ModelComparison | ModelFit) -> Message:
    habitats = msg("One habitat") if model.habitats == 1 else msg("Two habitats")
    by_phase = msg("ENSO") if result.outlook.kind == "enso" else msg("by phase")
    climate = by_phase if model.climate_model == "enso" else msg("naive")
    return msg("{habitats}, {climate}", habitats=habitats, climate=climate)


def _observed_against_predicted(result: ViabilityResult, row: ModelComparison) -> Chart:
    title: Text = model_name(result, row)
    fits = [(each.name, fit) for each in result.populations for fit in each.fits if model_name(result, fit) == title]
    series = [
        Series("points", population_label(name), fit.observed, fit.predicted, style=style)
        for style, (name, fit) in enumerate(fits)
    ]
    if row.slope is not None and row.intercept_per_ha is not None:
        ends = [0, max(max(fit.observed) for _, fit in fits)]
        line = [row.intercept_per_ha + row.slope * x for x in ends]
        series.append(Series("line", msg("Regression"), ends, line, style=len(fits)))
        title = msg(
            "{model}: slope {slope:.3f}, intercept {at:,.1f}", model=title, slope=row.slope, at=row.intercept_per_ha
        )
    return Chart(
        title,
        Axis(msg("Observed adults per hectare"), from_zero=True),
        Axis(msg("Predicted adults per hectare"), from_zero=True),
        series,
        [Guide("diagonal", 0, msg("Perfect fit"))],
        note=msg("The counts determine these predictions, but not this model's rates.") if row.undetermined else "",
    )
