"""A species' page: a card for each answer, with its pictures and the buttons that lead on from it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from core.analyses.counts.forecast.result import ForecastResult, PopulationForecast
from core.analyses.counts.protection import words as protection_words
from core.analyses.counts.protection.charts import through_time
from core.analyses.counts.protection.layout import MARKING_NEEDED
from core.analyses.counts.protection.result import ProtectionResult
from core.analyses.counts.spawning.run import SpawningResult
from core.analyses.management.actions.lengths.sections import Sections
from core.analyses.management.actions.result import ActionsResult
from core.answers import wording
from core.answers.species import SpeciesAssessment
from core.assessment.history.charts import PER_HECTARE, YEARS, band_series, history_chart
from core.assessment.previews import LENGTH
from core.assessment.stock.words import lengths_chart
from core.base.document import Axis, Chart, NextStep, Series, Status, View
from core.base.messages import InputError, Message, Notice, Text, msg
from core.surveys.selection import population_label


@dataclass(frozen=True)
class Card:
    text: Text = ""
    status: Status | None = None
    views: Sequence[View] = ()  # its pictures, one at a time
    steps: Sequence[NextStep] = ()  # the full analyses, or the screens where an input is given
    asks: Sequence[str] = ()  # fields of `SpeciesFacts`, to be typed on the card


@dataclass(frozen=True)
class SpeciesCards:
    conclusion: Message
    cards: Mapping[str, Card]  # by the keys of `wording.TOPICS`; one that is still being worked out is absent
    populations: list[str]  # those in which the species was counted
    notices: list[Notice]


def cards_of(found: SpeciesAssessment) -> SpeciesCards:
    cards = {
        key: replace(_CARDS[key](found), text=answer.text, status=answer.status)
        for key, answer in wording.answers(found).items()
    }
    return SpeciesCards(wording.conclusion_of(found), cards, list(found.histories.populations), found.notices)


def _happened(found: SpeciesAssessment) -> Card:
    history, views = found.history, []
    if history.years:
        views.append(_view(msg("Counts"), history_chart(history, "")))
    if found.lengths_by_year:
        views.append(_view(msg("Lengths by year"), _lengths_by_year(found.lengths_by_year)))
    return Card(
        views=views,
        steps=[NextStep(msg("Density"), "density", found.selection, at_once=True)],
        asks=["first_year"] if history.late_first_record or found.values.row.first_year else [],
    )


def _fishing(found: SpeciesAssessment) -> Card:
    if found.longest_seen_cm is None:
        return Card()
    card = Card(
        steps=[NextStep(msg("Life history…"), "life-history", {"species": found.species})],
        asks=[] if found.values.stated("linf_cm") else ["max_length_cm"],
    )
    result = found.spawning
    if not isinstance(result, SpawningResult):
        return card
    status = result.overall.now
    details = NextStep(msg("Details"), "spawning", dict(result.settings), at_once=True)
    views = [_view("", lengths_chart(status))] if any(status.seen) else []
    return replace(card, views=views, steps=[*card.steps, details])


def _protection(found: SpeciesAssessment) -> Card:
    result = found.protection
    if isinstance(result, InputError) and result.code in MARKING_NEEDED:
        return Card(steps=[NextStep(msg("Mark them"), "protection", {})])
    if not isinstance(result, ProtectionResult):
        return Card()
    comparison, lead = protection_words.lead_of(result, found.population)
    if lead is None:
        return Card()
    plotted = sorted((each for each in comparison.species if each.ratio.value), key=lambda each: each is not lead)
    return Card(
        views=[_view(protection_words.compared(each).title, through_time(each, comparison, "")) for each in plotted],
        steps=[NextStep(msg("Protection"), "protection", dict(result.settings), at_once=True)],
    )


def _outlook(found: SpeciesAssessment) -> Card:
    views, steps = [], []
    forecast, actions = found.forecast, found.actions
    if isinstance(forecast, ForecastResult) and (leading := wording.leading_forecasts(found)):
        views = [_view(population_label(each.name), _forecast_chart(forecast, each)) for each in leading]
        steps = [
            NextStep(msg("Viability"), "viability", forecast.settings.viability_values(), at_once=True),
            NextStep(msg("Forecast and risk"), "forecast", dict(forecast.settings), at_once=True),
        ]
    if isinstance(actions, ActionsResult) and actions.by_lengths and wording.advice(found):
        if chart := Sections(actions.by_lengths, actions.settings).least_courses():
            views.insert(0, _view(msg("What would help"), chart))
        # A card has room for two buttons.
        steps = [*steps[-1:], NextStep(msg("Compare actions"), "actions", dict(actions.settings), at_once=True)]
    return Card(views=views, steps=steps)


_CARDS: dict[str, Callable[[SpeciesAssessment], Card]] = {
    "happened": _happened,
    "spawning": _fishing,
    "protection": _protection,
    "outlook": _outlook,
}


def _view(label: Text, chart: Chart) -> View:
    """A view of one chart, without the word under an axis of years: a card is small, and years explain themselves."""
    if chart.x.title == YEARS.title:
        chart = replace(chart, x=replace(chart.x, title=""))
    return View(label, [[chart]])


def _lengths_by_year(quantiles: Mapping[int, list[float]]) -> Chart:
    years = list(quantiles)
    low, middle, high, longest = zip(*quantiles.values(), strict=True)
    series = [
        Series("points", msg("Middle fish, and the range of 8 in 10"), years, middle, low, high),
        Series("points", msg("Longest"), years, longest, style=2),
    ]
    return Chart("", YEARS, Axis(LENGTH.title, from_zero=True), series)


def _forecast_chart(result: ForecastResult, forecast: PopulationForecast) -> Chart:
    past = next(each.years for each in result.viability.populations if each.name == forecast.name)
    counts = Series("points", msg("Counts"), [row.year for row in past], [row.total or None for row in past], style=6)
    fan = band_series(forecast.likely, msg("Forecast"), band_label=msg("Half of the futures"))
    return Chart("", YEARS, replace(PER_HECTARE, from_zero=False, log=True), [*fan, counts])
