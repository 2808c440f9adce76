"""The flags that say how to read a survey file, and where the climate phases come from."""

import argparse
from collections.abc import Collection
from pathlib import Path
from typing import Any, Literal

from core.base.messages import InputError, Message, msg, tr
from core.cli.flags import help_text, pair, parse
from core.climate.index_file import climate_from_index, climate_from_own_index
from core.climate.phases import Climate
from core.climate.phases_file import climate_from_phases, not_a_phase, parse_phase
from core.tables.options import DateOrder, DecimalMark, LengthUnit, ReadOptions


def _either(flag: str, one: str, other: str, about: Message) -> tuple[str, str, Any, Message]:
    return flag, f"{one}|{other}", Literal[one, other], about


# ReadOptions field: its flag, what stands for the value, the value's type, and help.
READING: dict[str, tuple[str, str, Any, Message]] = {
    "columns": ("--map", "ROLE=COLUMN[+COLUMN]", list, msg("The column that fills a role. Can be repeated.")),
    "where": ("--where", "COLUMN=VALUE", list, msg("Read only the rows with this value. Can be repeated.")),
    "area_m2": (
        "--area",
        "M2",
        float,
        msg("The transects' area in square metres, for those that have none, or else for all."),
    ),
    "length_unit": ("--length-unit", "cm|mm|in|m", LengthUnit, msg("The unit of the fish's lengths.")),
    "sheet": ("--sheet", "NAME", str, msg("The one sheet of a workbook to read.")),
    "date_order": ("--date-order", "dmy|mdy|ymd", DateOrder, msg("The order in dates such as 03/04/2021.")),
    "decimal_mark": ("--decimal-mark", ".|,", DecimalMark, msg("The decimal mark in numbers such as 1,250.")),
    "encoding": ("--encoding", "NAME", str, msg("A text file's encoding, such as cp1252.")),
    "separator": ("--separator", "CHARACTER", str, msg("What parts a text file's cells.")),
    "year": ("--survey-year", "YEAR", int, msg("The year, where the file gives none.")),
    "species": ("--survey-species", "NAME", str, msg("The species, where the file names none.")),
    "transect_length_m": ("--transect-length", "M", float, msg("In metres, where the file gives none.")),
    "belt_width_m": ("--belt-width", "M", float, msg("In metres, where the file gives none.")),
    "missing_counts": (
        "--missing-counts",
        "zero|not-counted",
        Literal["zero", "not-counted"],
        msg("What a code such as NA means as a count."),
    ),
    "join": ("--join", "FILE", list, msg("A table of transects, sites or species to join. Can be repeated.")),
    "codes": ("--code", "COLUMN:CODE=MEANING", list, msg("What a code in a column stands for. Can be repeated.")),
    "density_per_m2": ("--density-per", "M2", float, msg("The counts are densities: fish to so many square metres.")),
    "area_from": _either(
        "--area-from", "area", "density", msg("Which to believe where a density implies another area.")
    ),
    "nested_belts": _either(
        "--nested-belts", "one", "each", msg("Whether belts for big and small fish are one transect.")
    ),
    "part_areas": _either(
        "--part-areas", "own", "shared", msg("Whether each part of a transect has the area on its rows to itself.")
    ),
    "date_system": _either("--date-system", "1900", "1904", msg("The year from which a spreadsheet numbers its days.")),
    "hidden_rows": _either("--hidden-rows", "read", "skip", msg("What to do with a workbook's hidden rows.")),
    "weight_unit": ("--weight-unit", "g|kg|lb", Literal["g", "kg", "lb"], msg("The unit of the fish's weights.")),
    "repeated_fish": _either(
        "--repeated-fish", "one", "each", msg("Whether rows with one id and length are one fish.")
    ),
}
_OF_SAMPLES = ("weight_unit", "repeated_fish")
COUNT_READING = tuple(name for name in READING if name not in _OF_SAMPLES)
_OF_TEXT = ("decimal_mark", "encoding", "separator")
SAMPLE_READING = (
    "columns",
    "date_order",
    "where",
    "length_unit",
    "sheet",
    *_OF_TEXT,
    "species",
    "join",
    "codes",
    "hidden_rows",
    *_OF_SAMPLES,
)
MATRIX_READING = ("sheet", "decimal_mark", "encoding")
FLAGS = {name: f"{flag} {value}" for name, (flag, value, *_) in READING.items()} | {
    "header": "--no-header",
    "join_sheets": "--no-join",
    "missing_codes": "--missing-code CODE",
    "skip_unreadable": "--skip-unreadable",
    "phase": "--phase YEAR=PHASE",
    "existing": "--existing skip|replace|combine|add",
    "status": "--protected NAME | --fished NAME | --leave-out NAME | --split-mixed",
    "saved": "--saved NAME",
}


def add_reading_flags(parser: argparse.ArgumentParser, only: Collection[str] = COUNT_READING) -> None:
    group = parser.add_argument_group(tr("Reading a survey file"))
    for name in only:
        flag, value, kind, text = READING[name]
        action = "append" if kind is list else "store"
        group.add_argument(flag, dest=f"read_{name}", metavar=value, action=action, help=help_text(text))
    if only is MATRIX_READING:
        parser.set_defaults(no_header=False, no_join=False, missing_code=[], skip_unreadable=False)
        return
    group.add_argument("--no-header", action="store_true", help=tr("The first row is data. Columns are then 1, 2, …"))
    group.add_argument("--no-join", action="store_true", help=tr("Do not join the workbook's other sheets."))
    about = tr("Another code for a missing value. Can be repeated.")
    group.add_argument("--missing-code", action="append", default=[], metavar="CODE", help=about)
    group.add_argument(
        "--skip-unreadable", action="store_true", help=tr("Go on, with a warning, past unreadable rows.")
    )


def read_options(arguments: argparse.Namespace) -> ReadOptions:
    values: dict[str, Any] = {
        "header": not arguments.no_header,
        "join_sheets": not arguments.no_join,
        "missing_codes": tuple(arguments.missing_code),
        "skip_unreadable": arguments.skip_unreadable,
    }
    for name, (_, shape, kind, _) in READING.items():
        if (written := getattr(arguments, f"read_{name}", None)) is not None:
            if kind is not list:
                values[name] = parse(kind, written, name)
            else:
                values[name] = tuple(each if name == "join" else pair(each, name, shape) for each in written)
    codes: dict[str, dict[str, str]] = {}
    for where, text in values.get("codes", ()):
        column, _, code = where.rpartition(":")
        codes.setdefault(column, {})[code] = text
    values["codes"] = codes
    values["columns"] = {role: tuple(filter(None, columns.split("+"))) for role, columns in values.get("columns", ())}
    return ReadOptions(**values)


def add_climate_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(tr("Climate (otherwise the project's, or the built-in table)"))
    source = group.add_mutually_exclusive_group()
    source.add_argument("--no-climate", action="store_true", help=tr("Leave El Niño, and any other index, out."))
    text = tr("Your own index, such as sea temperature, with a value for each year, month or day.")
    source.add_argument("--own-index", type=Path, metavar="FILE", help=text)
    text = tr("A monthly El Niño index, such as NOAA's ONI, RONI or MEI.")
    source.add_argument("--index", type=Path, metavar="FILE", help=text)
    source.add_argument("--phases", type=Path, metavar="FILE", help=tr("A year and its phase on each line."))
    source.add_argument("--built-in-phases", action="store_true", help=tr("El Niño and La Niña, from NOAA's ONI."))
    group.add_argument("--reverse-index", action="store_true", help=tr("The index is negative during El Niño."))
    text = tr("Call your own index's years warm and cool, or high and low. Otherwise, as its heading suggests.")
    group.add_argument("--phase-names", choices=("warm", "high"), help=text)
    text = tr("One year's phase, such as 2026=ElNino or 2026=warm. Can be repeated.")
    group.add_argument("--phase", action="append", default=[], metavar="YEAR=PHASE", help=text)


def climate_of(arguments: argparse.Namespace, otherwise: Climate) -> Climate:
    climate = _chosen_source(arguments, otherwise)
    if arguments.reverse_index and not arguments.index:
        raise InputError("bad-setting", msg("--reverse-index needs --index."))
    if arguments.phase_names:
        if climate.naming == "enso":
            raise InputError("bad-setting", msg("--phase-names needs --own-index."))
        climate = climate.changed(naming=arguments.phase_names)
    for written in arguments.phase:
        if climate.left_out:
            raise InputError("bad-setting", msg("The climate is left out, so no year has a phase."), "phase")
        year, name = pair(written, "phase", "YEAR=PHASE")
        if not (phase := parse_phase(name)) or (phase[1] == "enso") != (climate.naming == "enso"):
            raise InputError("bad-phases", not_a_phase(name), "phase")
        climate = climate.changed(typed=climate.typed | {parse(int, year, "phase"): phase[0]})
    return climate


def _chosen_source(arguments: argparse.Namespace, otherwise: Climate) -> Climate:
    if arguments.no_climate:
        return otherwise.changed(left_out=True)
    if arguments.own_index:
        return climate_from_own_index(arguments.own_index)
    if arguments.index:
        return climate_from_index(arguments.index, arguments.reverse_index)
    if arguments.phases:
        return climate_from_phases(arguments.phases)
    return Climate() if arguments.built_in_phases else otherwise
