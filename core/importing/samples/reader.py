"""From a table's cells to sampled fish, in centimetres, grams and years."""

import math
import re
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from core.base.messages import InputError, first_few, msg, sentences
from core.base.progress import Progress, unwatched
from core.importing.answers import read_file
from core.importing.fill_down import fill_down
from core.importing.header import SheetTable
from core.importing.labels import name_or_nothing
from core.importing.length_limits import check_lengths
from core.importing.log import ImportLog
from core.importing.names import meaning
from core.importing.pipeline import OpenedTable, TableKind
from core.importing.proposal import within
from core.importing.reading import SampleReading
from core.importing.roles import MEASURE_ROLES, SAMPLE_KEYS, SAMPLE_ROLES, Roles, columns_of
from core.importing.rows import drop_other_rows, filter_rows, with_length_units
from core.importing.samples import review
from core.importing.samples.names import sample_meaning, unit_of
from core.importing.samples.proposal import LENGTH_ROLES, check_columns, propose_roles
from core.importing.samples.vocabulary import maturity_of, protection_of, sex_of
from core.methods.arrays import Floats
from core.surveys.samples import FLAGS, LENGTH_COLUMNS, NUMBERS, SAMPLE_FIELDS, samples_of
from core.tables import words
from core.tables.cells import Mask, StoredNumber
from core.tables.dates import find_date_order, parse_date, parse_year_in
from core.tables.export import unguarded
from core.tables.lengths import parse_length, unit_in
from core.tables.numbers import CENTIMETRES, find_decimal_mark, parse_number, scaled
from core.tables.options import NO_OPTIONS, DecimalMark, ReadOptions
from core.tables.questions import Choice, Question
from core.tables.table import CellColumn, CellTable, joined, share

FACTORS = {
    "cm": CENTIMETRES,
    "mm": {"mm": 1.0, "cm": 10.0},
    "g": {"g": 1.0, "kg": 1000.0, "mg": 0.001, "lb": 453.59237},
    "": {"years": 1.0, "months": 1 / 12, "days": 1 / 365.25},
}
NAMED = {"sex": sex_of, "sex_by_eye": sex_of, "protection": protection_of}
MOST_FISH, LARGEST = 500_000, 1e9
_WITH_UNIT = re.compile(r"(.*\d) ?([^\W\d]+)\.?")

_KEYS = SAMPLE_KEYS | {"count": "count"}
# Scripts know these by the codes that they have for sampled fish.
_CODES = {"totals": "totals-skipped", "overlong": "overlong-rows", "nothing-matches": "no-rows"}


def read_samples(path: Path, options: ReadOptions = NO_OPTIONS, *, as_written: bool = False) -> SampleReading:
    """Reads a file of sampled fish. `as_written`, to fit the file alone: lengths need no unit, ages keep theirs."""
    return read_file(path, options, replace(SAMPLES, read=partial(_read, as_written=as_written)), unwatched)


def _sample_sheets(found: list[SheetTable], options: ReadOptions) -> list[SheetTable]:
    """The sheets that hold measured fish, the fullest first."""
    roles = {one: propose_roles(one.table, within(options, one.table)).keys() for one in found}
    measured = {one: roles[one] & {"age", *LENGTH_ROLES} for one in found}
    best, *others = sorted(found, key=lambda one: (not measured[one], -len(roles[one]), -len(one.table)))
    return [best, *(one for one in others if roles[one] & roles[best] & {*MEASURE_ROLES})]


def _read(
    opened: OpenedTable, roles: Roles, log: ImportLog, progress: Progress, as_written: bool = False
) -> SampleReading:
    options, table = log.options, opened.table
    table = drop_other_rows(table, roles, log) if roles.keys() & MEASURE_ROLES else table
    table = _with_midpoints(table, roles, log)
    roles = check_columns(table, roles, opened.name, log)
    table, _ = filter_rows(fill_down(table, roles, log), roles, log, keep_zeros=False)
    if not len(table):
        raise InputError("no-rows", msg("{file} has no rows of fish to read.", file=opened.name))
    table = with_length_units(table, roles, LENGTH_ROLES)
    columns = {_KEYS[role]: table.columns[indices[0]] for role, indices in roles.items() if role in _KEYS}
    if "species" in columns:
        columns["species"] = _with_genus(table, columns["species"])
    units = _units(columns, options, as_written)
    fish = _fish(table, columns, units, log)
    if "date" in roles:
        dates = _dates(table.columns[roles["date"][0]], log)
        fish = fish.assign(**{part: values for part, values in dates.items() if part not in fish})
    if options.species and "species" not in fish:
        named = (fish.notna() & (fish != "")).any(axis=1)
        fish["species"] = np.where(named, options.species, "")
    if "sex" in fish:
        review.check_sexes(columns["sex"], fish["sex"], log)
    length = next((key for key in LENGTH_COLUMNS if key in columns), "")
    if units.get(length):
        species = CellColumn.of_texts("", np.asarray(fish.get("species", [""] * len(fish)), object))
        check_lengths(table, np.arange(len(fish)), species, fish[length].to_numpy(), log)
        if "weight_g" in columns and not units["weight_g"]:
            review.check_weights(columns["weight_g"], fish["weight_g"], fish[length], log)
    if "age" in columns and not sample_meaning(columns["age"].name).unit:
        review.check_ages(table, columns["age"], fish["age"], log)
    fish = review.one_row_a_fish(table, roles, fish, log)
    if "count" in columns:
        message = msg("“{column}” was read as the number of fish on each row.", column=columns["count"].name)
        log.notify("fish-a-row", message, "info")
    used = {table.sheet_column, *columns_of(roles, roles)}
    if unused := [name for at, name in enumerate(table.names) if at not in used and not name.strip("()").isdecimal()]:
        log.notify("columns-unused", msg("These columns were not read: {names}.", names=first_few(unused)), "info")
    fish = fish[(fish.notna() & (fish != "")).any(axis=1)]
    return SampleReading(samples_of(_one_row_each(fish)), units.get(length))


def _dates(column: CellColumn, log: ImportLog) -> dict[str, Floats]:
    """Each row's year, month and day. No figure rests on the day, so a doubt about its order stops nothing."""
    order = log.options.date_order
    try:
        order = order or find_date_order(column.texts)
    except Question as question:
        read_as = msg("They were read as: {order}.", order=question.choices[0].label)
        log.doubt(Question(question.code, sentences(question.message, read_as), "date_order", question.choices))
        order = question.choices[0].value

    def part(at: int, text: str) -> float | None:
        date = parse_date(text, order) or parse_date(text, "dmy") or parse_date(text, "mdy")
        return date[at] if date else None

    years = column.map(lambda text: parse_year_in(text) or part(0, text))
    return {"year": years, "month": column.map(partial(part, 1)), "day": column.map(partial(part, 2))}


def _with_midpoints(table: CellTable, roles: Roles, log: ImportLog) -> CellTable:
    """The table with the middle of each length class, such as 20-25, in its place."""
    for index in columns_of(roles, LENGTH_ROLES):
        column = table.columns[index]
        middles = {
            text: f"{length.length_cm:g} cm" if unit_in(text) else StoredNumber(length.length_cm)
            for text in column.texts
            if "<" not in text[:1] and (length := parse_length(text)) and length.length_max_cm > length.length_min_cm
        }
        if middles and share(column, middles.__contains__) > 0.5:
            texts = [middles.get(text, raw) for text, raw in zip(column.texts, column.raw, strict=True)]
            table = table.with_column(index, replace(column, raw=texts))
            message = msg(
                "“{column}” holds length classes. Each fish was given the middle of its own.", column=column.name
            )
            log.notify("class-midpoints", message, "info")
    return table


def _with_genus(table: CellTable, species: CellColumn) -> CellColumn:
    """The species' whole names, where the genus has a column of its own."""
    genera = [column for column in table.columns if "genus" in meaning(column.name).ranks and column is not species]
    is_epithet = share(species, lambda text: text.islower() and " " not in text) > 0.5
    return joined([genera[0], species]) if genera and is_epithet else species


def _fish(
    table: CellTable, columns: dict[str, CellColumn], units: dict[str, str | None], log: ImportLog
) -> pd.DataFrame:
    """A fish for each row. What cannot be read is kept in its notes."""
    numeric = [key for key in columns if key in NUMBERS or key == "count"]
    texts = (text for key in numeric for text in columns[key].texts)
    mark = log.options.decimal_mark or find_decimal_mark(texts, table.separator == ",")
    fish = pd.DataFrame({"notes": ""}, range(len(table)))
    for key in columns.keys() - numeric:
        fish[key] = columns[key].map(partial(_read_text, key, log), object)
    if "fish" in fish and fish["fish"].str.fullmatch(r"(?:\d+\.0)?").all():  # as a program writes whole numbers
        fish["fish"] = fish["fish"].str.removesuffix(".0")
    for key in numeric:
        column = columns[key]
        fish[key], bad = _read_numbers(table, key, column, mark, units.get(key), log)
        if bad.any():
            kept = fish["notes"][bad] + f"; {column.name}: " + column.map(str, object)[bad]
            fish.loc[bad, "notes"] = kept.str.removeprefix("; ")
    return fish


def _read_text(key: str, log: ImportLog, text: str) -> str:
    text = str(text) if key == "notes" else name_or_nothing(str(text), log)
    return NAMED.get(key, unguarded)(text)


def read_amount(key: str, text: str, mark: DecimalMark, unit: str | None = None) -> float | None:
    """A number in the stored unit; NaN for a blank, None for no number. The cell's own unit comes before `unit`."""
    if not text or words.is_missing(text):
        return math.nan
    factors = FACTORS[SAMPLE_FIELDS[key][1]] if key in SAMPLE_FIELDS else {}
    # Otolith readers write 3+ for a fish in its fourth year.
    value = parse_number(text[:-1] if key == "age" and text.endswith("+") else text, mark)
    if value is None and (match := _WITH_UNIT.fullmatch(text)) and (unit := unit_of(match[2])) in factors:
        value = parse_number(match[1], mark)
    return None if value is None or abs(value) > LARGEST else scaled(value, factors.get(unit or "", 1))


def _read_numbers(
    table: CellTable, key: str, column: CellColumn, mark: DecimalMark, unit: str | None, log: ImportLog
) -> tuple[Floats, Mask]:
    """Each row's number, and the rows that hold something else."""
    parse = maturity_of if key in FLAGS else partial(read_amount, key, mark=mark, unit=unit)
    values, bad = log.numbers(column, parse)
    if key in FLAGS and any(review.stage_of(text) is not None for text in column.take(bad).texts):
        # A scale of stages, on which 1 is immature: only the user knows where maturity starts.
        review.ask_for_stages(column, log)
        return np.full(len(table), np.nan), column.filled
    if bad.any():
        message = msg(
            "In the column “{name}”, {n:,} of {all:,} cells cannot be read, such as “{text}” in row {row}.",
            name=column.name,
            n=int(bad.sum()),
            all=len(table),
            text=column.texts[column.codes[bad.argmax()]][:40],
            row=int(table.lines[bad.argmax()]),
        )
        is_needed = key in ("age", "count", *LENGTH_COLUMNS)
        if is_needed and bad.sum() > max(len(table) / 5, 2) and not log.options.skip_unreadable:
            choices = [Choice(msg("Leave them blank"), True)]
            raise Question("unreadable-cells", message, "skip_unreadable", choices).proposing(0)
        log.notify("unreadable-cells", message)
    return (values if key == "count" else review.without_codes(table, column, values, log)), bad


def _units(columns: dict[str, CellColumn], options: ReadOptions, as_written: bool) -> dict[str, str | None]:
    units = {key: sample_meaning(column.name).unit for key, column in columns.items()}
    lengths = [key for key in LENGTH_COLUMNS if key in columns]
    for key in lengths:
        behind = (unit_of(match[2]) for text in columns[key].texts if (match := _WITH_UNIT.fullmatch(text)))
        units[key] = next((unit for unit in (options.length_unit, units[key], *behind) if unit in CENTIMETRES), None)
    stated = {units[key] for key in lengths}
    if None in stated and not (as_written and stated == {None}):
        choices = [Choice(msg("Centimetres"), "cm"), Choice(msg("Millimetres"), "mm")]
        question = Question(
            "length-unit", msg("Are the lengths in centimetres or millimetres?"), "length_unit", choices
        )
        written = columns[next(key for key in lengths if not units[key])].map(parse_number)
        raise question.proposing(bool((written > 150).sum() > 0.05 * len(written)))
    if options.weight_unit:
        units |= dict.fromkeys(("weight_g", "gutted_weight_g"), options.weight_unit)
    return units | {"age": None} if as_written else units


def _one_row_each(fish: pd.DataFrame) -> pd.DataFrame:
    if "count" in fish:
        counts = fish["count"].fillna(0)
        if (counts < 0).any() or (counts % 1 != 0).any() or counts.sum() > MOST_FISH:
            message = msg("The numbers of fish must be whole, and at most {most:,} in all.", most=MOST_FISH)
            raise InputError("bad-sample-counts", message, "columns")
        fish = fish.loc[fish.index.repeat(counts.astype(int))]
    return fish.set_axis(np.arange(1, len(fish) + 1))


SAMPLES = TableKind(SAMPLE_ROLES, sample_meaning, propose_roles, _sample_sheets, _read, stacks=False, codes=_CODES)
