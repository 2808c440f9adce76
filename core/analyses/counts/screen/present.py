"""The state of the reef as a document and as JSON."""

import math
from collections.abc import Iterator
from statistics import fmean
from typing import Any

from core.analyses.counts.screen.headline import headline
from core.analyses.counts.screen.result import GROUPINGS, Fishing, ScreenResult, SpeciesTrend
from core.analyses.counts.screen.tables import SpeciesRow, history_table, species_table
from core.assessment.history.charts import history_chart
from core.assessment.history.conclusion import STATUS_WORDS, status_of
from core.assessment.history.measures import MEASURES
from core.assessment.history.trends import History, Ratio
from core.assessment.presenting import section, titled
from core.assessment.stock.words import status_json
from core.base.document import (
    Axis,
    Cell,
    Chart,
    Column,
    Document,
    Mark,
    NextStep,
    ReportRole,
    Section,
    Series,
    Table,
    View,
)
from core.base.messages import Text, msg, msg_n
from core.surveys.selection import population_label

WHOLE_SURVEY = msg("Whole survey")
ALL_SPECIES = msg_n("Species", "Species", 2)  # one word in English, two in Spanish
KM_PER_DEGREE = 111.2


def as_json(result: ScreenResult) -> dict[str, Any]:
    groups = [
        {"by": g.by, "group": g.group, "measure": g.measure, **_changes(g.history)} for g in result.groups if g.by
    ]
    return {
        "overall": [
            {"species": each.species, **_changes(each.history), **_spawning(each.fishing)} for each in result.overall
        ],
        "community": [{"measure": measure, **_changes(history)} for measure, history in result.community.items()],
        "groups": groups,
        "rows": [
            row.model_dump(exclude={"why_not", "history", "fishing"}) | _changes(row.history) | _spawning(row.fishing)
            for row in result.rows
        ],
    }


def present(result: ScreenResult) -> Document:
    sections = [_species(result)] if result.overall else []
    if result.community:
        sections += [_community(result), *_groups(result), *_map(result)]
    summary = [block for each in sections[:2] for block in each.views[0].blocks if isinstance(block, Table)]
    if result.rows:
        sections.append(_long_run(result))
    return Document(
        title=titled(msg("State of the reef"), result.settings.species),
        headline=headline(result),
        notices=result.notices,
        sections=sections,
        summary=summary,
        report=ReportRole(lead=1, gravest=("species-step-together",), kept_notes=("rough-biomass",)),
    )


def _changes(history: History | None) -> dict[str, Any]:
    trend, recent, level = (history.trend, history.recent, history.level) if history else [Ratio()] * 3
    rates = {"trend": trend, "recent": recent}
    return {name: {"rate": r.value, "interval": r.interval, "class": r.trend_class} for name, r in rates.items()} | {
        "level": {"ratio": level.value, "interval": level.interval}
    }


def _spawning(fishing: Fishing | None) -> dict[str, Any]:
    return {"spawning": fishing and status_json(fishing.status)["spawning"] | {"rough": fishing.rough}}


def _species(result: ScreenResult) -> Section:
    groups = {each.species: each.groups for each in result.overall}
    whole = [SpeciesRow(each.species, each.history, each.groups, each.fishing) for each in result.overall]
    views = [View(WHOLE_SURVEY, [[species_table("", whole, None)]])]
    for place in result.populations if len(result.populations) > 1 and result.finished else ():
        own = [
            SpeciesRow(r.species, r.history, groups[r.species], r.fishing)
            for r in result.rows
            if r.population == place and r.history
        ]
        views.append(View(population_label(place), [[species_table("", own, place)]], detail=True))
    explanation = msg(
        "Each row says what has happened over the years surveyed, allowing for counting error and for which sites were "
        "swum. A fall or a rise is called only where the whole interval is on one side of no change, and is steep "
        "beyond 5% a year. “No clear change” is within 5% a year, which over twenty years can still be a large loss. "
        "Rare species were seen on under one transect in twenty."
    )
    return Section("species", ALL_SPECIES, explanation, views)


def _community(result: ScreenResult) -> Section:
    named = {measure: _measure_name(result, measure) for measure in result.community}
    rows: list[tuple[list[Cell], History]] = [
        ([named[m], MEASURES[m].unit], each) for m, each in result.community.items()
    ]
    table = history_table("", [Column(msg("Measure")), Column(msg("Unit"))], rows, msg("Now"))
    charts = [history_chart(each, named[m], MEASURES[m].axis) for m, each in result.community.items()]
    explanation = msg(
        "All the species together. Richness is the species expected on {area:,g} m² of a transect, so that longer "
        "transects do not seem richer. Mean length is that of a typical transect's fish.",
        area=result.standard_area_m2 or 0,
    )
    views = [View(msg("Biomass and density"), [[table], charts[:3]] if len(charts) > 3 else [[table], charts])]
    if len(charts) > 3:
        views.append(View(msg("Richness and length"), [[table], charts[3:]], detail=True))
    return Section("community", msg("Community"), explanation, views)


def _groups(result: ScreenResult) -> Iterator[Section]:
    views: list[View] = []
    for measure in result.community:
        rows: list[tuple[list[Cell], History]] = [
            ([title, population_label(each.group) if by == "population" else each.group], each.history)
            for by, title in GROUPINGS.items()
            for each in result.groups
            if (each.by, each.measure) == (by, measure)
        ]
        if rows:
            table = history_table(
                MEASURES[measure].unit, [Column(msg("Grouped by")), Column(msg("Group"))], rows, msg("Now")
            )
            views.append(View(_measure_name(result, measure), [[table]], detail=bool(views)))
    explanation = msg(
        "The community's measures for each population, and for the families, trophic groups and own groups given on "
        "the Species screen. Where no family is given there, it is known only for some fished genera, so a family "
        "may lack its other species."
    )
    if views:
        yield Section("groups", msg("Groups"), explanation, views)


def _map(result: ScreenResult) -> Iterator[Section]:
    if not result.sites:
        return
    north, east = fmean(each.latitude for each in result.sites), result.sites[0].longitude
    series = []
    for status, words in STATUS_WORDS.items():
        if sites := [each for each in result.sites if status_of(each.history.trend) == status]:
            x = [
                ((each.longitude - east + 180) % 360 - 180) * KM_PER_DEGREE * math.cos(math.radians(north))
                for each in sites
            ]
            y = [(each.latitude - north) * KM_PER_DEGREE for each in sites]
            series.append(Series("points", words, x, y, status=status, names=[each.site for each in sites]))
    title = MEASURES[result.sites[0].measure].title
    chart = Chart(title, Axis(msg("Kilometres east")), Axis(msg("Kilometres north")), series, to_scale=True)
    explanation = msg("Each site by its coordinates, marked by what has happened to all its fish together.")
    yield section("map", msg("Map"), explanation, [chart])


def _long_run(result: ScreenResult) -> Section:
    fitted = sorted(
        (row for row in result.rows if row.interval), key=lambda row: (row.verdict != "declining", row.q_value)
    )
    figures = (Column(name, ".3f") for name in (msg("λs"), msg("95% from"), msg("95% to"), msg("q-value")))
    table = Table(
        "",
        [Column(msg("Species")), Column(msg("Population")), Column(msg("In the long run")), *figures],
        [
            [
                row.species,
                population_label(row.population),
                _verdict(row),
                row.lambda_s,
                *(row.interval or ()),
                row.q_value,
            ]
            for row in fitted
        ],
        opens=[
            NextStep(
                "",
                "viability",
                {"species": row.species, "populations": (row.population,), "years": result.settings.years},
                at_once=True,
            )
            for row in fitted
        ],
    )
    explanation = msg(
        "Another question, which counts can seldom settle: would the change go on for ever, or was it a run of good or "
        "bad years? A verdict is given only where it stands out among all these rows, by its q-value (Benjamini and "
        "Hochberg's false discovery rate)."
    )
    return Section("long-run", msg("Long run"), explanation, [View("", [[table]], detail=True)])


def _verdict(row: SpeciesTrend) -> Mark:
    words = {"declining": msg("Declining"), "growing": msg("Growing")}.get(row.verdict, msg("Cannot tell yet"))
    return Mark(words, row.verdict, row.lambda_s)


def _measure_name(result: ScreenResult, measure: str) -> Text:
    if measure == "large_biomass":
        return msg("Biomass of fish over {length:g} cm", length=result.settings.large_above_cm)
    return MEASURES[measure].title
