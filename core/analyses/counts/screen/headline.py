"""The few sentences on top of the state of the reef."""

from collections import Counter

from core.analyses.counts.screen.result import ScreenResult, SpeciesState
from core.analyses.counts.screen.tables import importance, is_rare
from core.assessment.figures import rounded, signed_change
from core.assessment.history.conclusion import conclusion, status_of, then_and_now
from core.assessment.history.trends import History, SpeciesHistory
from core.assessment.presenting import STILL_WORKING
from core.base.messages import Message, Text, msg, msg_n, sentences

NAMED = 3
CHANCE_SHARE = 0.05  # of the species with no real change, those that a 95% interval calls


def headline(result: ScreenResult) -> Text:
    if not result.finished:
        return STILL_WORKING
    if not result.overall:
        return msg("Run this again to see what has happened.") if result.rows else msg("No fish have been counted yet.")
    if len(result.overall) == 1:
        places = {row.population: row.history for row in result.rows if row.history}
        return conclusion(SpeciesHistory(overall=result.overall[0].history, populations=places))
    if not result.has_trends:
        return snapshot(result)
    return sentences(tally(result), *(_most_changed(result, way) for way in (-1, 1)), chance_calls(result))


def tally(result: ScreenResult) -> Message:
    counts = Counter(status_of(each.history.trend) for each in result.overall)
    untold = counts["uncertain"] + counts["not-estimable"]
    years = [year for each in result.overall for year in each.history.years]
    parts = [
        msg_n("{n:,} has fallen", "{n:,} have fallen", counts["declining"]),
        msg_n("{n:,} has risen", "{n:,} have risen", counts["growing"]),
        msg_n("{n:,} shows no clear change", "{n:,} show no clear change", counts["steady"]),
        msg_n("{n:,} cannot be told", "{n:,} cannot be told", untold),
    ]
    return msg(
        "Of {n:,} species counted from {first} to {last}, {parts}.",
        n=len(result.overall),
        first=min(years),
        last=max(years),
        parts=[part for part in parts if part.values["n"]],
    )


def most_changed(result: ScreenResult, direction: int) -> list[SpeciesState]:
    """The species that have clearly gone this way, the weightiest first. Rare or suspect ones are left out."""
    moved = (each for each in result.overall if each.history.trend.direction == direction)
    return sorted(
        (each for each in moved if not (each.history.trend.caution or is_rare(each.history))),
        key=lambda each: -importance(each.history),
    )


def _most_changed(result: ScreenResult, direction: int) -> Text:
    names = [
        _sized(each.species, each.history) for each in most_changed(result, direction)[: NAMED if direction < 0 else 2]
    ]
    if not names:
        return ""
    if direction < 0:
        return msg_n(
            "The fall that matters most is {names}.", "The falls that matter most are {names}.", len(names), names=names
        )
    return msg_n("The main rise is {names}.", "The main rises are {names}.", len(names), names=names)


def _sized(name: str, history: History) -> Message:
    if counts := then_and_now(history):
        return msg("{name} ({then} to {now} a hectare)", name=name, then=rounded(counts[0]), now=rounded(counts[1]))
    return msg("{name} ({change} a year)", name=name, change=signed_change(history.trend.value or 1))


def chance_calls(result: ScreenResult) -> Text:
    expected = CHANCE_SHARE * sum(each.history.trend.value is not None for each in result.overall)
    if not any(each.history.trend.direction for each in result.overall):
        return ""
    if expected < 0.5:
        return msg("Chance alone would seldom give any such fall or rise.")
    return msg_n(
        "Chance alone would give about {n:,} such fall or rise.",
        "Chance alone would give about {n:,} such falls or rises.",
        round(expected),
    )


def snapshot(result: ScreenResult) -> Message:
    """What the latest survey found, where no change can be told."""
    last = max(year for each in result.overall for year in each.history.years)
    now = {each.species: each.history.observed[-1] for each in result.overall if each.history.years[-1:] == [last]}
    commonest = [
        msg("{name} ({density} a hectare)", name=name, density=rounded(now[name]))
        for name in sorted(now, key=lambda name: -now[name])[:NAMED]
    ]
    seen = msg(
        "In {year} divers saw {n:,} species. The most numerous were {names}.",
        year=last,
        n=sum(density > 0 for density in now.values()),
        names=commonest,
    )
    if any(each.history.trend.value for each in result.overall):
        surveys = len({year for each in result.overall for year in each.history.years})
        why = msg(
            "No change can be told yet from these {n} years of surveys. Counting the same sites every year helps most.",
            n=surveys,
        )
    else:
        why = msg("To tell a change takes three years of surveys, and at least five of a species' fish.")
    return sentences(seen, why)
