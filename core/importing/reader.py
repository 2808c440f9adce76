"""From a file to a survey."""

from dataclasses import dataclass
from pathlib import Path

from core.importing.assembly import assemble, decimal_mark
from core.importing.header import SheetTable
from core.importing.ledger import Ledger
from core.importing.options import NO_OPTIONS, Reading, ReadOptions
from core.importing.own_format import own_roles, read_own
from core.importing.proposal import chosen_roles, propose_roles
from core.importing.questions import Choice, Question
from core.importing.roles import Roles
from core.importing.sheets import check_alike, count_sheets, stack
from core.importing.source import Source, load_file
from core.importing.table import Table
from core.messages import InputError, Notice, first_few, msg
from core.progress import Progress, unwatched


def read_survey(source: Path, options: ReadOptions = NO_OPTIONS, progress: Progress = unwatched) -> Reading:
    """Raises InputError, which is a `Question` where the user can answer it."""
    return read_source(load_file(source, options, progress), options, progress)


def read_source(source: Source, options: ReadOptions = NO_OPTIONS, progress: Progress = unwatched) -> Reading:
    """The same for cells that are already loaded."""
    return read_table(open_table(source, options), options, progress)


@dataclass(frozen=True, eq=False)
class Opened:
    """The table found in a source, before its columns have roles."""

    name: str
    sheets: list[SheetTable]
    table: Table
    notices: list[Notice]


def open_table(source: Source, options: ReadOptions) -> Opened:
    ledger = Ledger(options, list(source.notices))
    sheets = count_sheets(source, options, ledger)
    if titles := sheets[0].titles:
        message = msg("What is above the header, down to row {row}, was taken as a title.", row=titles[-1])
        ledger.tell("titles-skipped", message, "info" if len(titles) <= 8 else "warning")
    return Opened(source.name, sheets, stack(sheets, source), ledger.notices)


def roles_for(table: Table, options: ReadOptions) -> Roles:
    own = own_roles(table)
    if own and all(own.get(role, ()) == columns for role, columns in chosen_roles(table, options).items()):
        return own
    return propose_roles(table, options)


def read_table(opened: Opened, options: ReadOptions, progress: Progress) -> Reading:
    table, ledger = opened.table, Ledger(options, list(opened.notices))
    if opened.sheets[0].header_is_data:
        message = msg(
            "{file} seems to have no header: its first row holds {cells}. Read it without one, and say which column "
            "is which.",
            file=opened.name,
            cells=first_few(filter(None, opened.sheets[0].header_row), 4),
        )
        raise Question("no-header", message, "header", [Choice(msg("The first row is data"), False)])
    if not len(table):
        raise InputError("no-rows", msg("{file} has a header, but no rows below it.", file=opened.name))
    roles = roles_for(table, options)
    check_alike(opened.sheets, options)
    survey = None
    if roles == own_roles(table) and not (options.where or options.area_m2 or options.length_unit == "mm"):
        survey = read_own(table, decimal_mark(table, roles, options))
    survey = survey or assemble(table, roles, ledger, progress)
    rows_read = len(table) - sum(gone.rows for gone in ledger.left_out)
    return Reading(survey, ledger.notices, rows_read, tuple(ledger.left_out))
