"""The conclusion about a species, as the window, the reports and the command line all give it."""

import math
from collections.abc import Iterator
from statistics import fmean

from core.assessment.figures import percentage, rounded, signed_change, with_interval
from core.assessment.history.trends import History, Ratio, SpeciesHistory, TrendClass, well_surveyed
from core.base.document import Mark, Status
from core.base.messages import Message, Text, first_few, msg, sentences
from core.methods.trend.random_walk import RECENT_SURVEYS, early_and_late
from core.surveys.selection import population_label

LEAST_CHANGE = 0.1
CLASS_WORDS: dict[TrendClass, Message] = {
    "steep-fall": msg("Has fallen steeply"),
    "fall": msg("Has fallen"),
    "holding": msg("No clear change"),
    "uncertain": msg("Cannot tell"),
    "rise": msg("Has risen"),
    "steep-rise": msg("Has risen steeply"),
    "not-estimable": msg("Too little to go on"),
}
STATUS_WORDS: dict[Status, Message] = {
    "declining": CLASS_WORDS["fall"],
    "growing": CLASS_WORDS["rise"],
    "steady": CLASS_WORDS["holding"],
    "uncertain": CLASS_WORDS["uncertain"],
    "not-estimable": CLASS_WORDS["not-estimable"],
}


def status_of(rate: Ratio) -> Status:
    if rate.direction:
        return "declining" if rate.direction < 0 else "growing"
    return "not-estimable" if rate.interval is None else "steady" if rate.trend_class == "holding" else "uncertain"


def conclusion(history: SpeciesHistory, *later: Text, population: str | None = None) -> Message:
    """What has happened, over the whole survey or in one population, followed by the `later` answers.

    What is known comes before what is not, and no population with few or old surveys is named.
    """
    own = history.overall if population is None else history.populations.get(population)
    if own is None or not own.years:
        return sentences(msg("It was not counted here."), *later)
    known, unknown = _changes(own)
    if population is None and len(history.populations) > 1:
        known += _exceptions(history)
    first, *others = (*known, *unknown)
    return sentences(first, *others, *later)


def class_mark(history: History, *, with_turn: bool = False) -> Mark:
    """The trend's class as a table's cell. `with_turn` adds a recent change that went another way."""
    trend, words = history.trend, CLASS_WORDS[history.trend.trend_class]
    turned = with_turn and _has_turned(history)
    if turned:
        turn = msg("lately up") if history.recent.direction > 0 else msg("lately down")
        words = msg("{words}; {turn}", words=words, turn=turn)
    if trend.caution or (turned and history.recent.caution):
        words = msg("{text} ⚠", text=words)
    detail: Text = trend.caution or history.why_not or ""
    if trend.trend_class == "holding" and trend.interval:
        low, high = (signed_change(edge ** (history.years[-1] - history.years[0])) for edge in trend.interval)
        detail = msg("In all, from {low} to {high}.", low=low, high=high)
    return Mark(words, status_of(trend), trend.value, detail)


def change_words(ratio: Ratio) -> Message | None:
    """A ratio as a percentage change, with its interval."""
    if ratio.value is None or ratio.interval is None:
        return None
    return with_interval(*map(signed_change, (ratio.value, *ratio.interval)))


def early_and_late_means(history: History) -> tuple[float, float]:
    """The mean counts of the surveys that the level compares."""
    counts = [history.observed[at] for at in history.quotable]
    early, late = early_and_late(len(counts))
    return fmean(counts[:early]), fmean(counts[-late:])


def then_and_now(history: History) -> tuple[float, float] | None:
    """The mean counts of the first and the last surveys, unless they hardly went the way of the trend."""
    then, now = early_and_late_means(history)
    return (then, now) if (now - then) * history.trend.direction > LEAST_CHANGE * max(then, now) else None


def _changes(history: History) -> tuple[list[Message], list[Message]]:
    """The sentences on what is known, and those on what is not."""
    trend, span = history.trend, {"first": history.years[0], "last": history.years[-1]}
    if trend.value is None or trend.interval is None:
        return [_without_trend(history)], []
    if reversal := _reversal(history):
        return [reversal], []
    known, unknown = [], []
    low, high = trend.interval
    if trend.direction:
        least, most = sorted(abs(edge - 1) for edge in trend.interval)
        template = (
            msg("Numbers have fallen by about {rate} a year ({least} to {most}) between {first} and {last}")
            if trend.direction < 0
            else msg("Numbers have risen by about {rate} a year ({least} to {most}) between {first} and {last}")
        )
        sizes = {"rate": percentage(abs(trend.value - 1)), "least": percentage(least), "most": percentage(most)}
        change = Message(template.template, {**sizes, **span})
        if counts := then_and_now(history):
            change = msg(
                "{change}, from {then} a hectare in the first surveys to {now} in the last, adjusted for sites",
                change=change,
                then=rounded(counts[0]),
                now=rounded(counts[1]),
            )
        known.append(sentences(msg("{statement}.", statement=change), trend.caution or ""))
    elif trend.trend_class == "holding":
        years = span["last"] - span["first"]
        totals = {"low": signed_change(low**years), "high": signed_change(high**years)}
        known.append(
            msg(
                "Numbers show no clear change between {first} and {last}: the counts allow {low} to {high} in all.",
                **span,
                **totals,
            )
        )
    else:
        rates = {"low": signed_change(low), "high": signed_change(high)}
        unknown.append(
            msg("From {first} to {last}, the counts allow any trend from {low} to {high} a year.", **span, **rates)
        )
        if history.level.direction and history.level.value:
            change = signed_change(history.level.value)
            known.append(msg("The last surveys clearly differ from the first, by about {change}.", change=change))
    if _has_turned(history):
        known.append(_turn(history))
    return known, unknown


def _without_trend(history: History) -> Message:
    if not history.sightings:
        return msg("None was seen.")
    why = history.why_not or ""
    counted = {"year": history.years[-1], "density": rounded(history.observed[-1])}
    return msg("In {year} there were {density} a hectare. No change can be told: {why}.", why=why, **counted)


def _has_turned(history: History) -> bool:
    return history.has_own_recent and history.recent.direction not in (0, history.trend.direction)


def _reversal(history: History) -> Message | None:
    """A fall followed by a recovery, or the reverse, told by the counts at the fitted line's turning points."""
    way = history.trend.direction
    if not (way and _has_turned(history)):
        return None
    surveys = history.quotable
    turn = max(surveys[-RECENT_SURVEYS - 2 : -1], key=lambda at: way * history.median[at])
    start = min(surveys[: surveys.index(turn) + 1], key=lambda at: way * history.median[at])
    first, middle, last = (history.observed[at] for at in (start, turn, surveys[-1]))
    if way * (middle - first) <= 0 or way * (middle - last) <= 0:
        return None
    template = (
        msg("Numbers fell from {a} a hectare in {first} to {b} in {turn}, and have lately risen, to {c} in {last}.")
        if way < 0
        else msg(
            "Numbers rose from {a} a hectare in {first} to {b} in {turn}, and have lately fallen, to {c} in {last}."
        )
    )
    counts = {"a": rounded(first), "b": rounded(middle), "c": rounded(last)}
    years = {"first": history.years[start], "turn": history.years[turn], "last": history.years[surveys[-1]]}
    return sentences(
        Message(template.template, {**counts, **years}), history.recent.caution or history.trend.caution or ""
    )


def _turn(history: History, place: Text = "") -> Message:
    recent = [at for at in history.quotable if at >= len(history.years) - RECENT_SURVEYS] or history.quotable
    first, last, risen = recent[0], recent[-1], history.recent.direction > 0
    if place:
        said = (
            msg("At {place} they have lately risen", place=place)
            if risen
            else msg("At {place} they have lately fallen", place=place)
        )
    else:
        said = msg("Lately numbers have risen") if risen else msg("Lately numbers have fallen")
    then, now = history.observed[first], history.observed[last]
    if (now > then) == risen:
        years = {"first": history.years[first], "last": history.years[last]}
        said = msg(
            "{change}, from {then} a hectare in {first} to {now} in {last}",
            change=said,
            then=rounded(then),
            now=rounded(now),
            **years,
        )
    return sentences(msg("{statement}.", statement=said), history.recent.caution or "")


def _exceptions(history: SpeciesHistory) -> Iterator[Message]:
    """The well surveyed populations that have gone another way than the whole, and the sharpest recent turn."""
    names = well_surveyed({name: each.years for name, each in history.populations.items()})
    places = {name: history.populations[name] for name in names}
    for direction in sorted({-1, 1} - {history.overall.trend.direction}):
        if apart := first_few(
            (population_label(n) for n, each in places.items() if each.trend.direction == direction), 4
        ):
            yield (
                msg("At {names}, numbers have fallen over the years.", names=apart)
                if direction < 0
                else msg("At {names}, numbers have risen over the years.", names=apart)
            )
    told = history.overall.recent.direction if _has_turned(history.overall) else 0
    turned = [name for name, each in places.items() if _has_turned(each) and each.recent.direction != told]
    if turned:
        name = max(turned, key=lambda name: abs(math.log(places[name].recent.value or 1)))
        yield _turn(places[name], population_label(name))
