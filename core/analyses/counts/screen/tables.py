"""The rows of the state of the reef: for each series, its small plot, its class, and its three changes."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from core.analyses.counts.screen.result import Fishing
from core.assessment.history.charts import ADJUSTED
from core.assessment.history.conclusion import (
    CLASS_WORDS,
    STATUS_WORDS,
    change_words,
    class_mark,
    early_and_late_means,
    status_of,
)
from core.assessment.history.trends import History, Ratio
from core.assessment.stock.words import STATUSES, share_text, spr_text, verdict_words
from core.base.document import Cell, Column, Mark, NextStep, RowFilter, Sparkline, Star, Table
from core.base.messages import Message, Text, msg, sentences

RARE_SHARE, NEVER_RARE = 0.05, 50  # of the transects; and so many
_CHANGES = (msg("Change a year"), msg("Lately, a year"), msg("Now against the start"))
_EDGES = (msg("{name}, %"), msg("{name}, % from"), msg("{name}, % to"))
NOTE = msg(
    "In brackets, 95% intervals. Lately: the last six surveys. Now against the start: the last three against the "
    "first five."
)


class SpeciesRow(NamedTuple):
    species: str
    history: History
    groups: Mapping[str, str]
    fishing: Fishing | None = None


def is_rare(history: History) -> bool:
    return history.sightings < min(max(RARE_SHARE * history.transects, 2), NEVER_RARE)


def importance(history: History) -> float:
    """The least change that the counts allow over all the years, times the share of transects that had the species."""
    trend = history.trend
    if not (trend.direction and trend.interval):
        return 0
    least = min(trend.interval[1], 1 / trend.interval[0]) ** (history.years[-1] - history.years[0])
    return (1 - least) * history.sightings


def species_table(title: Text, rows: Sequence[SpeciesRow], population: str | None) -> Table:
    """Falls first, the ones that matter most at the top."""
    order = list(STATUS_WORDS)
    rows = sorted(
        rows,
        key=lambda row: (
            is_rare(row.history),
            order.index(status_of(row.history.trend)),
            -importance(row.history),
            -row.history.sightings,
        ),
    )
    table = history_table(
        title, [Column(msg("Species"))], [([row.species], row.history) for row in rows], msg("Now, per ha")
    )
    if any(row.fishing for row in rows):
        table = _with_spawning(table, [row.fishing for row in rows])
    return Table(
        title,
        [Column("★"), *table.columns],
        [[Star(row.species), *cells] for row, cells in zip(rows, table.rows, strict=True)],
        table.note,
        [NextStep("", "species", {"species": row.species, "population": population}) for row in rows],
        _filters(rows),
        table.numbers,
    )


def history_table(
    title: Text, names: Sequence[Column], rows: Sequence[tuple[Sequence[Cell], History]], now: Text
) -> Table:
    shown = [
        Column(msg("Counts")),
        Column(now, ",.9g", figures=True),
        Column(msg("What has happened")),
        *map(Column, _CHANGES),
    ]
    figures = [Column(Message(edge.template, {"name": name}), ".1f") for name in _CHANGES for edge in _EDGES]
    plain = [Column(now, ",.1f"), Column(msg("What has happened")), *figures, Column(msg("Caution"))]
    note = sentences(NOTE, ADJUSTED) if any(history.is_adjusted for _, history in rows) else NOTE
    numbers = Table(title, [*names, *plain], [[*named, *_numbers(history)] for named, history in rows])
    return Table(
        title, [*names, *shown], [[*named, *_cells(history)] for named, history in rows], note, numbers=numbers
    )


def _with_spawning(table: Table, fished: Sequence[Fishing | None]) -> Table:
    """The table with a last column for the share of natural spawning that is left."""

    def mark(fishing: Fishing | None) -> Mark | None:
        if fishing is None:
            return None
        status, text = fishing.status, share_text(fishing.status.spr[1]) if fishing.status.spr else "–"
        detail = (
            msg("{name}: {text}", name=verdict_words(status), text=spr_text(status.spr))
            if status.spr
            else status.problem
        )
        text = msg("≈ {share}", share=text) if fishing.rough and status.spr else text
        return Mark(text, STATUSES[status.verdict], status.spr and status.spr[1], detail or "")

    def figures(fishing: Fishing | None) -> list[Cell]:
        spr = fishing.status.spr if fishing else None
        return [100 * spr[at] if spr else None for at in (1, 0, 2)]

    name, numbers = msg("Spawning"), table.numbers or table
    columns = [*numbers.columns, *(Column(Message(edge.template, {"name": name}), ".1f") for edge in _EDGES)]
    note = msg(
        "Spawning: the share of natural spawning that fishing leaves, by the lengths; ≈ is rough. Large fish out of "
        "the divers' sight would make it look too low."
    )
    return Table(
        table.title,
        [*table.columns, Column(name)],
        [[*cells, mark(each)] for cells, each in zip(table.rows, fished, strict=True)],
        sentences(table.note, note),
        numbers=Table(table.title, columns, [[*row, *figures(f)] for row, f in zip(numbers.rows, fished, strict=True)]),
    )


def _cells(history: History) -> list[Cell]:
    return [
        Sparkline(history.years, history.observed, history.median),
        _now(history),
        class_mark(history),
        _change(history.trend, marked=False),
        _change(history.recent, marked=True) if history.has_own_recent else None,
        _change(history.level, marked=False),
    ]


def _now(history: History) -> float | None:
    return float(f"{early_and_late_means(history)[1]:.3g}") if history.years else None


def _change(ratio: Ratio, marked: bool) -> Mark | None:
    if (text := change_words(ratio)) is None:
        return None
    if marked and ratio.caution:
        text = msg("{text} ⚠", text=text)
    return Mark(text, status_of(ratio) if marked and ratio.direction else None, ratio.value, ratio.caution or "")


def _numbers(history: History) -> list[Cell]:
    cells: list[Cell] = [_now(history), CLASS_WORDS[history.trend.trend_class]]
    for ratio in (history.trend, history.recent, history.level):
        cells += (
            [100 * (each - 1) for each in (ratio.value, *ratio.interval)]
            if ratio.value and ratio.interval
            else [None] * 3
        )
    return [*cells, sentences(history.trend.caution or "", history.recent.caution or "")]


def _filters(rows: Sequence[SpeciesRow]) -> list[RowFilter]:
    every = range(len(rows))
    common = {at for at in every if not is_rare(rows[at].history)} or set(every)
    sets = [
        (msg("Common species"), common),
        (msg("Rare species"), set(every) - common),
        (msg("All species"), set(every)),
    ]
    for status, words in STATUS_WORDS.items():
        sets.append((words, {at for at in every if status_of(rows[at].history.trend) == status}))
    for direction, label in ((-1, msg("Has lately fallen")), (1, msg("Has lately risen"))):
        sets.append((label, {at for at in every if rows[at].history.recent.direction == direction}))
    filters = [RowFilter(msg("Listed"), [(msg("{name} ({n:,})", name=name, n=len(kept)), kept) for name, kept in sets])]
    groups: dict[tuple[str, str], set[int]] = {}
    for at, row in enumerate(rows):
        for group in row.groups.items():
            groups.setdefault(group, set()).add(at)
    if groups:
        filters.append(
            RowFilter(msg("Group"), [(msg("All groups"), every), *((key[1], groups[key]) for key in sorted(groups))])
        )
    return filters
