"""From a table whose columns have roles to a survey."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from core.base.messages import InputError, msg, msg_n
from core.base.progress import Progress, Step
from core.importing.counts.belts import read_areas
from core.importing.counts.densities import as_counts, per_square_metres, with_densities_as_counts
from core.importing.counts.effort import check_blocks, check_effort
from core.importing.counts.evidence import weights_show_millimetres
from core.importing.counts.facts import site_facts, species_facts
from core.importing.counts.fish import CountedFish, read_fish
from core.importing.counts.identity import identify
from core.importing.counts.label_typos import check_labels, check_splits
from core.importing.counts.nested_belts import check_unpaired_belts
from core.importing.counts.places import read_places
from core.importing.counts.required import check_columns
from core.importing.counts.review import judge_lengths, review
from core.importing.counts.tallies import check_whole
from core.importing.fill_down import fill_down
from core.importing.labels import name_or_nothing
from core.importing.log import ImportLog
from core.importing.reading import Reading
from core.importing.roles import NUMBER_ROLES, Roles, columns_of
from core.importing.rows import drop_other_rows, filter_rows, lone_cells, with_length_units
from core.importing.wide import into_rows
from core.surveys.own_columns import packed_columns
from core.surveys.survey import SPECIES_SEPARATOR, Survey
from core.tables.cells import Codes, Mask
from core.tables.numbers import find_decimal_mark
from core.tables.options import DecimalMark, ReadOptions
from core.tables.table import CellColumn, CellTable, first_rows, group, joined


def assemble(table: CellTable, roles: Roles, log: ImportLog, progress: Progress) -> Reading:
    def report(done: int) -> None:
        progress(Step(msg("Finding the transects"), done, 5))

    report(0)
    are_densities = "count" not in roles and "count" in (roles := with_densities_as_counts(roles))
    check_columns(table, roles, log.options)
    table = _require_rows(drop_other_rows(table, roles, log))
    remarks = lone_cells(table, roles)
    table = _require_rows(log.leave_out(fill_down(table, roles, log), remarks, msg("a single cell, and no count")))
    table, wanted = filter_rows(table, roles, log)
    if roles.keys() & {"transect_counts", "year_counts"}:
        table, roles, sources = into_rows(table, roles, log)
        table, wanted = _require_rows(table), wanted[sources]
    table = with_length_units(table, roles, ("length_cm", "length_min_cm", "length_max_cm"))
    mark = decimal_mark(table, roles, log.options)
    report(1)
    places, placed = read_places(table, roles, mark, log)
    table = _require_rows(table.take(placed))
    report(2)
    fish = read_fish(table, roles, wanted[placed], mark, log)
    per = per_square_metres(table, roles, fish, are_densities, log)
    judge_lengths(table, roles, fish, not per.any() and weights_show_millimetres(table, roles, fish, mark), log)
    report(3)
    places = identify(table, roles, places, fish, log)
    groups = places.groups()
    check_labels(table, places, log)
    check_splits(table, roles, places, fish, log)
    report(4)
    areas = read_areas(table, roles, groups, fish, per, mark, log)
    if per.any():
        fish = replace(fish, counts=as_counts(table, roles, fish, per, groups, areas.searched(groups[fish.rows]), log))
    else:
        check_whole(table, fish.rows, fish.counts, log)
    check_unpaired_belts(table, roles, places, fish, areas.transects["area_m2"], log)

    first = first_rows(groups)
    transects: dict[str, Any] = {name: values[first] for name, values in places.numbers.items()} | areas.transects
    transects |= {role: column.map(str, object)[first] for role, column in places.names.items()}
    for role in roles.keys() & {"observer", "protection", "notes", "only_species", "pair"}:
        transects[role] = _joined_by_transect(
            joined([table.columns[index] for index in roles[role]], ", "), groups, log
        )
    if "own" in roles:
        own = [table.columns[index] for index in roles["own"]]
        transects["own_values"] = packed_columns({each.name: _joined_by_transect(each, groups, log) for each in own})
    if not wanted.all() and "only_species" not in transects:
        transects["only_species"] = SPECIES_SEPARATOR.join(fish.listed_species)
    transects |= site_facts(table, roles, groups, log)
    transects["surveyed"] = _surveyed(table, groups, fish, log)
    observations = _observations(fish, groups, areas.own, transects["surveyed"])
    survey = Survey.of(pd.DataFrame(transects, pd.RangeIndex(1, len(first) + 1)), observations)
    review(survey, table, roles, log)
    check_blocks(table, roles, places, log)
    check_effort(survey, log)
    report(5)
    return Reading(survey, species_facts(table, roles, fish.species, fish.rows, log))


def decimal_mark(table: CellTable, roles: Roles, options: ReadOptions) -> DecimalMark:
    texts = (text for index in columns_of(roles, NUMBER_ROLES) for text in table.columns[index].texts)
    return options.decimal_mark or find_decimal_mark(texts, point_likely=table.separator == ",")


def _require_rows(table: CellTable) -> CellTable:
    if not len(table):
        raise InputError("no-rows", msg("No row of the table holds counts that can be read."))
    return table


def _joined_by_transect(column: CellColumn, groups: Codes, log: ImportLog) -> list[str]:
    """Each transect's different texts, joined, so that none is lost."""
    rows = first_rows(group(len(groups), [groups, column.values]))
    texts = [name_or_nothing(text, log) for text in column.texts]
    collected: list[list[str]] = [[] for _ in range(groups.max() + 1)]
    for transect, code in zip(groups[rows].tolist(), column.codes[rows].tolist(), strict=True):
        if texts[code]:
            collected[transect].append(texts[code])
    return [SPECIES_SEPARATOR.join(found) for found in collected]


def _surveyed(table: CellTable, groups: Codes, fish: CountedFish, log: ImportLog) -> Mask:
    surveyed = np.bincount(groups, ~fish.not_surveyed) > 0
    if skipped := int((~surveyed).sum()):
        message = msg_n(
            "{n:,} transect was not surveyed ({where}). It is kept, and is not a zero.",
            "{n:,} transects were not surveyed ({where}). They are kept, and are not zeros.",
            skipped,
            where=table.where(~surveyed[groups]),
        )
        log.notify("not-surveyed", message, "info")
    seen = np.bincount(fish.rows, fish.counts > 0, len(table)) > 0
    if (doubtful := fish.not_surveyed & (seen | surveyed[groups])).any():
        message = msg(
            "“Not surveyed” in {where} disagrees with the counts of the same transect. Check those transects.",
            where=table.where(doubtful),
        )
        log.notify("not-surveyed-with-fish", message)
    return surveyed


def _observations(fish: CountedFish, groups: Codes, own_area: Any, surveyed: Mask) -> pd.DataFrame:
    transects = groups[fish.rows]
    columns = {"transect_id": transects + 1, "species": fish.species.map(str, object), "count": fish.counts}
    columns |= dict(zip(("length_cm", "length_min_cm", "length_max_cm"), fish.lengths.T, strict=True))
    uncounted = np.isnan(fish.counts)
    observations = pd.DataFrame(columns | {"area_m2": own_area})[~uncounted | surveyed[transects]]
    # A species that was looked for and never seen keeps one zero, so that it can still be asked about.
    named = set(fish.species.take(~uncounted | surveyed[transects]).raw)
    if unseen := [name for name in fish.listed_species if name not in named]:
        zeros = pd.DataFrame({"transect_id": surveyed.argmax() + 1, "species": unseen, "count": 0.0})
        observations = pd.concat([observations, zeros])
    return observations.set_axis(pd.RangeIndex(1, len(observations) + 1))
