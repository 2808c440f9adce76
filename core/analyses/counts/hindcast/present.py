"""The test of the forecast as a document and as JSON."""

from typing import Any

import numpy as np

from core.analyses.counts.hindcast.run import METHODS, HindcastResult, PopulationHindcast, Score, overall
from core.assessment.history.charts import LOG_PER_HECTARE, YEARS, band_series, surveys_series
from core.assessment.population.method import report_role
from core.assessment.presenting import STILL_WORKING
from core.base.document import Axis, Cell, Chart, Column, Document, Guide, Section, Table, View
from core.base.messages import Text, msg
from core.surveys.selection import population_label


def as_json(result: HindcastResult) -> dict[str, Any]:
    def plain(scores: dict[str, Score]) -> dict[str, Any]:
        return {key: score.model_dump() for key, score in scores.items()}

    populations = [
        {"name": hindcast.name, "years": [row.year for row in hindcast.later], "scores": plain(hindcast.scores)}
        for hindcast in result.trials
    ]
    return {
        "species": result.species,
        "last_fitted_year": result.last_fitted_year,
        "scores": plain(overall(result)),
        "populations": populations,
    }


def present(result: HindcastResult) -> Document:
    def charts(hindcast: PopulationHindcast, methods: list[str]) -> list[Chart]:
        return [_chart(hindcast, key, result.last_fitted_year) for key in methods if key in hindcast.forecasts]

    views = [View(population_label(hindcast.name), [charts(hindcast, list(METHODS)[:3])]) for hindcast in result.trials]
    for hindcast in result.trials:
        label = msg("{name}, single models", name=population_label(hindcast.name))
        views.append(View(label, [charts(hindcast, list(METHODS)[3:])], detail=True))
    table = _scores(msg("All populations"), overall(result))
    tables = [table, *(_scores(population_label(hindcast.name), hindcast.scores) for hindcast in result.trials)]
    seen = msg(
        "Each model saw only the surveys up to the dashed line. A good forecast holds nearly all the later surveys "
        "in its band without the band being needlessly wide. “No change” predicts the average of the early surveys, "
        "and is hard to beat."
    )
    scored = msg(
        "The typical miss is the factor between a survey and the forecast's median: 1.5 means half as many again, or "
        "a third fewer. The interval score is the band's width on a log scale plus a heavy penalty for each miss: "
        "lower is better. With few later surveys, luck plays a large part in all of these."
    )
    return Document(
        title=msg("Forecast test · {species}", species=result.species),
        headline=_headline(result),
        notices=result.notices,
        sections=[
            Section("forecasts", msg("Forecasts"), seen, views),
            Section("scores", msg("Scores"), scored, [View(each.title, [[each]]) for each in tables if each.rows]),
        ],
        summary=[table],
        report=report_role(result.settings),
    )


def _headline(result: HindcastResult) -> Text:
    scores = overall(result)
    if not result.finished:
        return STILL_WORKING
    if not scores:
        return msg(
            "No population has enough surveys both before and after {year} to test a forecast.",
            year=result.last_fitted_year,
        )
    own = scores["forecast"]
    return msg(
        "Fitted up to {year}, the forecast's 95% band held {held} of {all} later surveys. It typically missed by a "
        "factor of {miss:.2f}, against {rival:.2f} for “no change”.",
        year=result.last_fitted_year,
        held=round(own.coverage * own.forecasts),
        all=own.forecasts,
        miss=np.exp(own.log_error),
        rival=np.exp(scores["no_change"].log_error),
    )


def _chart(hindcast: PopulationHindcast, key: str, cut: int) -> Chart:
    band = hindcast.forecasts["forecast"]
    values = [v for v in (*band.low, *band.high, *(row.total for row in hindcast.fitted + hindcast.later)) if v > 0]
    axis = Axis(LOG_PER_HECTARE.title, log=True, limits=(max(min(values), 1e-4 * max(values)) / 2, 2 * max(values)))
    series = [
        *band_series(hindcast.forecasts[key], msg("Median")),
        surveys_series(hindcast.fitted),
        surveys_series(hindcast.later, msg("Later surveys"), 1),
    ]
    title = msg("{name}: {method}", name=population_label(hindcast.name), method=METHODS[key])
    return Chart(title, YEARS, axis, series, [Guide("upright", cut + 0.5, "")])


def _scores(title: Text, scores: dict[str, Score]) -> Table:
    rows: list[list[Cell]] = [
        [name, score.forecasts, score.coverage, float(np.exp(min(score.log_error, 50))), score.interval_score]
        for key, name in METHODS.items()
        if (score := scores.get(key))
    ]
    columns = [
        Column(msg("Method")),
        Column(msg("Surveys")),
        Column(msg("Inside the 95% band"), ".0%"),
        Column(msg("Typical miss"), ",.2f"),
        Column(msg("Interval score"), ",.2f"),
    ]
    return Table(title, columns, rows)
