"""The card for “what has happened?”: the counts with their fitted line, and the lengths by year."""

from core.assessment.history.charts import YEARS, history_chart
from core.assessment.history.conclusion import CLASS_WORDS, change_words, status_of
from core.assessment.history.trends import History
from core.assessment.previews import LENGTH
from core.base.document import Axis, Chart, NextStep, Series, View
from core.base.messages import Text, msg, sentences
from core.base.progress import Progress
from core.cards.card import Card, Subject


def card(subject: Subject, progress: Progress) -> Card:
    history = subject.history
    views = [View(msg("Counts"), [[history_chart(history, "")]])] if history.years else []
    if lengths := _lengths_chart(subject):
        views.append(View(msg("Lengths by year"), [[lengths]]))
    first_year = subject.inputs.years_of(subject.species, None)
    return Card(
        _figures(history),
        status_of(history.trend),
        views=views,
        steps=[NextStep(msg("Density"), "density", subject.selection, at_once=True)],
        asks=["first_year"] if history.late_first_record or first_year else [],
    )


def _figures(history: History) -> Text:
    words = CLASS_WORDS[history.trend.trend_class]
    if history.trend.value is None:
        return msg("{words}: {why}.", words=words, why=history.why_not) if history.why_not else words
    late = history.late_first_record
    return sentences(
        msg("{words}: {change} a year.", words=words, change=change_words(history.trend)),
        msg("Lately: {change} a year.", change=change_words(history.recent)) if history.has_own_recent else "",
        msg("Now against the start: {change}.", change=change_words(history.level)),
        msg("It was first recorded in {year}. If divers did not list it before, say so here.", year=late)
        if late
        else "",
    )


def _lengths_chart(subject: Subject) -> Chart | None:
    found = subject.census.length_quantiles(subject.species, subject.population, (0.1, 0.5, 0.9, 1))
    if not found:
        return None
    years, (low, middle, high, longest) = list(found), zip(*found.values(), strict=True)
    series = [
        Series("points", msg("Middle fish, and the range of 8 in 10"), years, middle, low, high),
        Series("points", msg("Longest"), years, longest, style=2),
    ]
    return Chart("", YEARS, Axis(LENGTH.title, from_zero=True), series)
