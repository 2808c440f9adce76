"""What is said of a stock's spawning, wherever it is shown."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from core.assessment.figures import chance_text, with_interval
from core.assessment.findings import Origin
from core.assessment.life_history.blocks import INTERVAL, between
from core.assessment.presenting import NUMBER_OF_FISH, section
from core.assessment.previews import LENGTH
from core.assessment.stock.spawning import SURE, SpawningStatus, SpawningVerdict, Spread
from core.base.document import Chart, Column, Section, Series, Status, Table, Verdict
from core.base.messages import Message, Notice, Text, first_few, msg, sentences
from core.methods.stock.projection import LEAST_STEEPNESS
from core.species.values import SpeciesValues
from core.surveys.selection import population_label

STATUSES: dict[SpawningVerdict, Status] = {
    "too-little": "declining",
    "enough": "growing",
    "uncertain": "uncertain",
    "not-estimable": "not-estimable",
}
_VERDICT_WORDS: dict[SpawningVerdict, Message] = {
    "too-little": msg("Too little spawning"),
    "enough": msg("Enough spawning"),
    "uncertain": msg("Cannot tell"),
    "not-estimable": msg("No estimate"),
}
DEEP_FISH = msg("Large fish that live deeper than the divers go, or avoid them, would look the same as fish caught.")
GRAVEST = ("contradiction", "reserve-looks-fished", "large-fish-changed", "rough-life-history", "poor-fit")
LEANING = 0.8  # short of a verdict, this chance of too little is still worth saying
FEW_YEARS, POOR_FIT = 3, 0.2


def share_text(share: float) -> Message:
    return msg("under 1%") if share < 0.005 else msg("{chance:.0%}", chance=share)


def spr_text(spr: Spread) -> Message:
    if spr[0] > 0.995:
        return share_text(1)
    if spr[2] < 0.005:
        return share_text(0)
    return with_interval(*(share_text(spr[at]) for at in (1, 0, 2)))


def span_text(years: Sequence[int]) -> Text:
    return msg("{first} to {last}", first=years[0], last=years[-1]) if len(years) > 1 else "".join(map(str, years))


def verdict_of(status: SpawningStatus, name: Text | None = None) -> Verdict:
    name = population_label(status.name) if name is None else name
    figure = spr_text(status.spr) if status.spr else ""
    return Verdict(name, STATUSES[status.verdict], verdict_words(status), figure)


def verdict_words(status: SpawningStatus) -> Message:
    if status.verdict == "uncertain" and (status.chance_below or 0) >= LEANING:
        return msg("Probably too little")
    return _VERDICT_WORDS[status.verdict]


def spawning_sentence(status: SpawningStatus, target_spr: float, rough: bool) -> Text:
    """The answer to “how hard is it fished?”, with the caution that it must not be quoted without."""
    if status.spr is None:
        return status.problem or ""
    values = {"share": spr_text(status.spr), "target": target_spr}
    said = {
        "too-little": msg(
            "It looks heavily fished: the lengths show about {share} of natural spawning, where the target is "
            "{target:.0%}.",
            **values,
        ),
        "enough": msg(
            "It looks lightly fished: the lengths show about {share} of natural spawning, very likely above the "
            "target of "
            "{target:.0%}.",
            **values,
        ),
        "uncertain": msg(
            "The lengths show about {share} of natural spawning, which may be above or below the target of "
            "{target:.0%}.",
            **values,
        ),
    }[status.verdict]
    below = status.chance_below or 0
    if status.verdict == "uncertain" and below >= LEANING:
        said = msg(
            "It is probably fished too hard (chance: {chance}): the lengths show about {share} of natural spawning, "
            "where the target is {target:.0%}.",
            chance=chance_text(min(below, SURE - 0.01)),
            **values,
        )
    elif status.verdict == "uncertain" and status.large_fish_lately < 0:
        said = msg(
            "The lengths show about {share} of natural spawning, but it may now be less: large fish have lately "
            "halved.",
            share=values["share"],
        )
    elif status.verdict == "uncertain" and below <= 1 - SURE:
        said = msg(
            "The lengths show about {share} of natural spawning, but it may be less: the species may grow longer than "
            "any fish counted here.",
            share=values["share"],
        )
    return sentences(
        said,
        msg("This is rough, since its growth or its death rate is taken from other species.") if rough else "",
        DEEP_FISH if below >= LEANING else "",
    )


def short_sentence(status: SpawningStatus, rough: bool) -> Text:
    """What the lengths add to the conclusion about a species: nothing, if they cannot tell."""
    if status.spr is None:
        return ""
    share = share_text(status.spr[1])
    share = msg("very roughly {share}", share=share) if rough else msg("about {share}", share=share)
    if status.verdict == "enough":
        return msg("It looks lightly fished, at {share} of natural spawning.", share=share)
    if status.verdict == "too-little":
        return msg(
            "It looks heavily fished, at {share} of natural spawning, unless its large fish live out of sight.",
            share=share,
        )
    probably = msg(
        "It is probably fished too hard, at {share} of natural spawning, unless its large fish live out of sight.",
        share=share,
    )
    return probably if (status.chance_below or 0) >= LEANING else ""


def lengths_chart(status: SpawningStatus, title: Text = "") -> Chart:
    """The lengths seen, over those of the fitted stock and of an unfished one with as many young."""
    edges = [*status.edges_cm, 2 * status.edges_cm[-1] - status.edges_cm[max(len(status.edges_cm) - 2, 0)]]
    middles = [(low + high) / 2 for low, high in pairwise(edges)]
    skipped = len(middles) - len(status.fitted) if status.fitted else 0
    least = max(status.seen) / 100
    shown = (
        n
        for counts, at in ((status.seen, 0), (status.unfished, skipped))
        for n, x in enumerate(counts, at)
        if x > least
    )
    end = max(shown, default=0) + 2
    width = 0.85 * min(high - low for low, high in pairwise(edges))
    x = middles[skipped:end]
    series = [Series("bars", msg("Fish seen"), x, status.seen[skipped:end], width=width)]
    if skipped and any(status.seen[:skipped]):
        series.append(Series("bars", msg("Not fitted"), middles[:skipped], status.seen[:skipped], style=6, width=width))
    if status.fitted:
        series.append(Series("line", msg("Fitted"), x, status.fitted[: len(x)], style=2))
        series.append(Series("line", msg("With no fishing"), x, status.unfished[: len(x)], style=1))
    return Chart(title, LENGTH, NUMBER_OF_FISH, series)


def life_history_table(origins: Sequence[Origin]) -> Table:
    columns = [Column(msg("Quantity")), Column(msg("Value"), ",.4g"), INTERVAL, Column(msg("Source"))]
    rows = [[each.label, each.value, between(each.interval), each.source] for each in origins]
    return Table(msg("Life history"), columns, rows)


def life_history_section(origins: Sequence[Origin]) -> Section:
    explanation = msg(
        "Each value is from this setup, or else from the project's sampled fish, the table of species, a published "
        "study, or relations with the maximum length. Every interval allows for their uncertainty."
    )
    return section("life-history", msg("Life history"), explanation, [life_history_table(origins)])


def status_json(status: SpawningStatus) -> dict[str, Any]:
    return {
        "spawning": spread_json(status.spr) | {"verdict": status.verdict, "chance_below_target": status.chance_below},
        "f_over_m": spread_json(status.f_over_m),
        "male_spawning": spread_json(status.male_spr),
        "years": status.years,
        "fish": status.fish,
        "effective_fish": status.effective_fish,
        "problem": status.problem and str(status.problem),
    }


def spread_json(spread: Spread | None) -> dict[str, Any]:
    return {"median": spread and spread[1], "interval": spread and [spread[0], spread[2]]}


def origins_json(origins: Sequence[Origin]) -> list[dict[str, Any]]:
    return [
        {"name": each.setting, "value": each.value, "interval": each.interval, "source": str(each.source)}
        for each in origins
    ]


def cautions(life: SpeciesValues, overall: SpawningStatus, populations: Sequence[SpawningStatus]) -> Iterator[Notice]:
    if contradiction := life.contradiction():
        yield Notice("contradiction", contradiction)
        return
    if any((each.chance_below or 0) >= LEANING for each in (overall, *populations)):
        message = msg(
            "Before acting, look for large fish out of the divers' sight: by deep dives, cameras, the landings or an "
            "old reserve."
        )
        yield Notice("large-fish-unseen", message)
    yield from _of_the_life_history(life)
    for each in populations:
        if each.problem:
            message = msg("{name}: {text}", name=population_label(each.name), text=each.problem)
            yield Notice("not-estimable", message, "info" if overall.spr else "warning", each.name)
    if overall.spr:
        yield from _of_the_lengths(overall, overall.spr)


def _of_the_life_history(life: SpeciesValues) -> Iterator[Notice]:
    values = life.in_use
    if life.is_rough:
        message = msg("Rough life history. Growth and natural mortality from a local study would narrow the answer.")
        yield Notice("rough-life-history", message)
    if life.rests_on_longest_seen:
        message = msg(
            "The maximum length is that of the longest fish counted. Fishing takes the longest, so this can never "
            "show that spawning is enough."
        )
        yield Notice("longest-seen", message)
    elif values["linf_cm"].basis == "rough":
        message = msg(
            "The maximum length was taken as a record, of which the fish here may reach only 70%. If they are smaller "
            "still, the stock looks worse than it is."
        )
        yield Notice("record-length", message, "info")
    if values["capture_cm"].basis == "assumed":
        message = msg(
            "Fish are taken to be caught from about {length:g} cm, as they mature. If smaller ones are, say so: it "
            "would leave less spawning.",
            length=values["capture_cm"].value,
        )
        yield Notice("capture-assumed", message, "info")


def _of_the_lengths(status: SpawningStatus, spr: Spread) -> Iterator[Notice]:
    if status.strong_years:
        message = msg(
            "Small fish were unusually common in {years}. A strong year class makes fishing look heavier for a few "
            "years.",
            years=first_few(map(str, status.strong_years)),
        )
        yield Notice("strong-year-class", message)
    if status.large_fish_lately:
        message = (
            msg("Large fish have lately halved. If fishing has risen, the lengths do not yet show all of it.")
            if status.large_fish_lately < 0
            else msg("Large fish have lately doubled. If fishing has eased, the lengths do not yet show all of it.")
        )
        yield Notice("large-fish-changed", message)
    if len(status.years) < FEW_YEARS:
        message = msg("With lengths from under three years, one good or bad year class can sway the answer.")
        yield Notice("few-years", message)
    seen = status.seen[-len(status.fitted) :]
    if sum(abs(one - other) for one, other in zip(seen, status.fitted, strict=True)) / 2 > POOR_FIT * status.fish:
        message = msg("The fitted lengths are far from those seen. Check the life history, and which fish divers miss.")
        yield Notice("poor-fit", message)
    if 1 / (1 + 4 * spr[1]) > LEAST_STEEPNESS:
        message = msg(
            "With so little spawning, the stock lasts only if its young survive unusually well, or come from "
            "elsewhere. The projections assume that they do."
        )
        yield Notice("steepness-limit", message, "info")
    if status.male_spr:
        message = msg(
            "The species changes sex, so spawning counts both sexes. The males alone are at {share} of their natural "
            "weight.",
            share=spr_text(status.male_spr),
        )
        yield Notice("males", message, "warning" if status.male_spr[1] < 0.1 else "info")
