"""From a file to a survey."""

from pathlib import Path

import numpy as np

from core.base.messages import InputError, first_few, msg
from core.base.progress import Progress, unwatched
from core.importing.answers import read_file
from core.importing.counts.assembly import assemble, decimal_mark
from core.importing.counts.own_format import own_roles, read_own
from core.importing.counts.review import tell_of_unused_columns
from core.importing.header import SheetTable
from core.importing.log import ImportLog
from core.importing.names import meaning
from core.importing.pipeline import OpenedTable, TableKind
from core.importing.proposal import chosen_roles, propose_roles, within
from core.importing.reading import Reading
from core.importing.roles import FACT_ROLES, FISH_ROLES, KEY_ROLES, ROLES, WIDE_ROLES, Roles
from core.importing.sheets import which_sheet
from core.tables.options import NO_OPTIONS, ReadOptions
from core.tables.table import CellTable
from core.tables.words import phrase


def read_survey(source: Path, options: ReadOptions = NO_OPTIONS, progress: Progress = unwatched) -> Reading:
    """Reads a file of counts. Raises `InputError`, which is a `Question` where the user can answer it."""
    return read_file(source, options, COUNTS, progress)


def _roles(table: CellTable, options: ReadOptions) -> Roles:
    own = own_roles(table)
    if own and all(own.get(role, ()) == columns for role, columns in chosen_roles(table, options).items()):
        return own
    return propose_roles(table, options)


def _count_sheets(found: list[SheetTable], options: ReadOptions) -> list[SheetTable]:
    held = {one: roles for one in found if (roles := _roles_of_counts(one.table, options))}
    # A column that the user named may be in a table that is still to be joined.
    held = held or {one: roles for one in found if (roles := _roles_of_counts(one.table, within(options, one.table)))}
    # A list of transects may give each one's total, and a summary each species' density.
    for surer in ({"species", "class_counts"}, {*FISH_ROLES} - {"density"}):
        held = {one: roles for one, roles in held.items() if roles.keys() & surer} or held
    return list(held) or [max(found, key=lambda one: len(one.table) * len(one.table.columns))]


def _roles_of_counts(table: CellTable, options: ReadOptions) -> Roles | None:
    """The table's roles, if it holds counts."""
    try:
        roles = propose_roles(table, options)
    except InputError:  # it lacks a column that the user named
        return None
    has = roles.keys()
    # A list of sites has numbers and a list of species has lengths, but neither has both places and fish.
    fish = (
        has & {"count", "density", "class_counts", "transect_counts", "year_counts"} or {"species", "length_cm"} <= has
    )
    placed = has & {*KEY_ROLES, "transect_counts"} or {"species", "count"} <= has
    holds = ("transect" in has and has & {*FISH_ROLES, "species"}) or (fish and placed)
    return roles if len(table) and holds else None


def _check_alike(found: list[SheetTable], options: ReadOptions) -> None:
    """Refuses sheets whose columns differ: stacked, they would leave holes or mix millimetres with centimetres."""

    def essentials(table: CellTable) -> set[tuple[str, str | None]]:
        roles = propose_roles(table, within(options, table))
        optional = (*WIDE_ROLES, *FACT_ROLES, "ignore", "own", "notes", "observer", "protection", "surveyed", "biomass")
        checks = ("density",) if "count" in roles else ()
        names = [table.names[index] for role in roles if role not in (*optional, *checks) for index in roles[role]]
        return {(phrase(name), meaning(name).unit) for name in names}

    for other in found[1:]:
        if differing := essentials(found[0].table) ^ essentials(other.table):
            message = msg(
                "The sheets {one} and {other} do not have the same columns: see {names}. Import one sheet at a time.",
                one=found[0].name,
                other=other.name,
                names=first_few(sorted({name for name, _ in differing})),
            )
            raise which_sheet(message, [one.name for one in found])


def _read(opened: OpenedTable, roles: Roles, log: ImportLog, progress: Progress) -> Reading:
    table, options = opened.table, log.options
    _check_alike(opened.sheets, options)
    changed = options.where or options.area_m2 or options.density_per_m2 or options.length_unit not in (None, "cm")
    as_exported = roles == own_roles(table) and not (changed or table.joined or np.any(table.hidden))
    reading = read_own(table, roles, decimal_mark(table, roles, options)) if as_exported else None
    if reading is None:
        return assemble(table, roles, log, progress)
    tell_of_unused_columns(table, roles, log)
    return reading


COUNTS = TableKind(ROLES, meaning, _roles, _count_sheets, _read)
