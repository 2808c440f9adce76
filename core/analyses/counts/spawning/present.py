"""Spawning potential as a document and as JSON."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from core.analyses.counts.spawning.run import Place, SpawningResult
from core.assessment.figures import with_interval
from core.assessment.history.charts import YEARS
from core.assessment.presenting import section, titled
from core.assessment.stock import words
from core.assessment.stock.spawning import SpawningStatus
from core.base.document import (
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Document,
    Guide,
    Mark,
    NextStep,
    ReportRole,
    Section,
    Series,
    Table,
    View,
)
from core.base.messages import Text, first_few, msg, sentences
from core.surveys.selection import population_label

PERCENT = Axis(msg("Spawning, % of natural"), limits=(0, 100))


def present(result: SpawningResult) -> Document:
    places = _places(result)
    table = _table(msg("Spawning today"), msg("Population"), [(_name(each), each.now) for each in places])
    reserves = [_protection(result)] if any(each.protected for each in places) else []
    onward = {**dict(result.settings), "species": result.species, "model": "lengths"}
    return Document(
        title=titled(msg("Fishing and spawning"), result.species),
        headline=headline(result),
        verdicts=[words.verdict_of(each.now) for each in result.populations],
        notices=result.notices,
        sections=[
            _lengths(result),
            section("figures", msg("Figures"), _FIGURES, [table]),
            _periods(result),
            *reserves,
            words.life_history_section(result.origins),
        ],
        summary=[table, words.life_history_table(result.origins)],
        next_steps=[NextStep(msg("Compare actions"), "actions", onward, at_once=True)]
        if result.overall.now.spr
        else [],
        report=ReportRole(lead=1, gravest=words.GRAVEST, kept_notes=("record-length", "capture-assumed")),
    )


def headline(result: SpawningResult) -> Text:
    """The whole survey's answer, and then the well surveyed populations whose verdict is another."""
    overall = result.overall.now
    said = [words.spawning_sentence(overall, result.settings.target_spr, result.rough)]
    others = [each.now for each in result.populations if each.now.name in result.leading]
    for verdict in sorted({"too-little", "enough"} - {overall.verdict}):
        if names := first_few((population_label(each.name) for each in others if each.verdict == verdict), 3):
            said.append(
                msg("At {names} there is enough spawning.", names=names)
                if verdict == "enough"
                else msg("At {names} there is too little spawning.", names=names)
            )
    is_unsaid = (overall.chance_below or 0) < words.LEANING and any(each.verdict == "too-little" for each in others)
    return sentences(*said, words.DEEP_FISH if is_unsaid else "")


def as_json(result: SpawningResult) -> dict[str, Any]:
    def described(place: Place) -> dict[str, Any]:
        return words.status_json(place.now) | {
            "periods": [words.status_json(each) for each in place.periods],
            "protected": place.protected and words.status_json(place.protected),
        }

    return {
        "species": result.species,
        **result.settings.model_dump(include={"target_spr", "seed"}),
        "rough": result.rough,
        "life_history": words.origins_json(result.origins),
        "overall": described(result.overall),
        "populations": [{"name": each.now.name} | described(each) for each in result.populations],
    }


_FIGURES = msg(
    "Spawning (SPR) is what a young fish will spawn in its life, as a share of what it would with no fishing. F/M is "
    "deaths by fishing for each natural death. A verdict needs a 90% chance."
)


def _places(result: SpawningResult) -> list[Place]:
    return [result.overall, *result.populations] if len(result.populations) > 1 else result.populations


def _name(place: Place) -> Text:
    return population_label(place.now.name)


def _table(title: Text, first: Text, statuses: Sequence[tuple[Text, SpawningStatus]]) -> Table:
    columns = [
        Column(first),
        Column(msg("Years"), figures=True),
        Column(msg("Fish"), ",.0f"),
        Column(msg("Spawning"), figures=True),
        Column("F/M", figures=True),
        Column(msg("Verdict")),
    ]
    rows: list[list[Cell]] = [
        [
            name,
            words.span_text(each.years),
            each.fish,
            each.spr and words.spr_text(each.spr),
            each.f_over_m and with_interval(*(msg("{value:.1f}", value=each.f_over_m[at]) for at in (1, 0, 2))),
            Mark(words.verdict_words(each), words.STATUSES[each.verdict], each.chance_below, each.problem or ""),
        ]
        for name, each in statuses
    ]
    return Table(title, columns, rows, msg("In brackets, 95% intervals."))


def _lengths(result: SpawningResult) -> Section:
    explanation = msg(
        "Fishing removes the large fish. The gap between the bars and the line for no fishing is the fish that are "
        "missing."
    )
    views = [
        View(
            _name(each), [[words.lengths_chart(each.now, titled(_name(each), words.span_text(each.now.years)))]], at > 0
        )
        for at, each in enumerate(_places(result))
        if any(each.now.seen)
    ]
    return Section("lengths", msg("Lengths"), explanation, views)


def _periods(result: SpawningResult) -> Section:
    def blocks(place: Place) -> list[list[Block]]:
        known = [(each.years, each.spr) for each in place.periods if each.spr]
        low, median, high = ([100 * spr[at] for _, spr in known] for at in range(3))
        middles = [(years[0] + years[-1]) / 2 for years, _ in known]
        points = Series("points", msg("Median and 95% interval"), middles, median, low, high)
        target = Guide("level", 100 * result.settings.target_spr, msg("Target"))
        whole = _table("", "", [("", each) for each in place.periods])
        table = replace(whole, columns=whole.columns[1:-2], rows=[row[1:-2] for row in whole.rows])
        return [[Chart(_name(place), YEARS, PERCENT, [points], [target]), table] if known else [table]]

    explanation = msg(
        "Five years at a time. Lengths take years to follow a change in fishing. Doubt about the life history moves "
        "all periods together, so their order is surer than their level."
    )
    views = [View(_name(each), blocks(each), at > 0) for at, each in enumerate(_places(result))]
    return Section("periods", msg("By period"), explanation, views)


def _protection(result: SpawningResult) -> Section:
    explanation = msg(
        "Sites closed for most of a fish's life should look nearly unfished. If they do, the life history is borne "
        "out. The verdicts elsewhere are of the fished sites."
    )
    views: list[View] = []
    for place in _places(result):
        if place.protected:
            sides = [(msg("Fished"), place.now), (msg("Protected"), place.protected)]
            charts: list[Block] = [words.lengths_chart(each, name) for name, each in sides if any(each.seen)]
            views.append(View(_name(place), [*filter(None, [charts]), [_table("", msg("Sites"), sides)]], bool(views)))
    return Section("protection", msg("By protection"), explanation, views)
