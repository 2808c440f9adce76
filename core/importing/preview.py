"""A table as the import dialog shows it: its questions, and what the answers make of it."""

import contextlib
import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Generic

import numpy as np

from core.base.messages import InputError
from core.base.progress import Progress, unwatched
from core.importing.answers import Asked, settle
from core.importing.pipeline import Read, TableKind, open_table, read_table
from core.importing.roles import JOINED_ROLES, WIDE_ROLES, Layout, layout_of
from core.importing.wide import class_name, when_in_name
from core.tables.options import NO_OPTIONS, ReadOptions
from core.tables.source import Source
from core.tables.table import CellTable
from core.tables.words import phrase

SHOWN_ROWS = 100
_ADDED_UP = (*WIDE_ROLES, "transect", "replicate", "part", "own")


@dataclass(frozen=True)
class Preview(Generic[Read]):
    """A table as far as it could be read. `reading` is there only once every question has an answer."""

    sheet_names: list[str]  # all of a workbook's; none for text
    headers: list[str] = field(default_factory=list)  # distinct, and as ReadOptions.columns names them
    rows: list[list[str]] = field(default_factory=list)  # the first rows below the header
    row_numbers: list[int] = field(default_factory=list)  # theirs in the file
    roles: list[str] = field(default_factory=list)  # for each header; "ignore" if it has none
    layout: Layout | None = None  # of counts
    asked: list[Asked] = field(default_factory=list)
    options: ReadOptions = NO_OPTIONS  # with the answers
    reading: Read | None = None
    problem: InputError | None = None  # what no answer gets past


def preview(
    source: Source,
    kind: TableKind[Read],
    options: ReadOptions = NO_OPTIONS,
    answers: Mapping[str, Any] | None = None,
    progress: Progress = unwatched,
) -> Preview[Read]:
    """Reads the whole table, with these answers and the proposed ones for the other questions."""
    shown: Preview[Read] = Preview(source.sheet_names)

    def attempt(tried: ReadOptions) -> Read:
        nonlocal shown
        opened = open_table(source, tried, kind)
        table = opened.table
        top = table.take(np.arange(min(len(table), SHOWN_ROWS)))
        shown = replace(
            shown,
            headers=table.names,
            rows=[list(row) for row in zip(*(column.map(str, object) for column in top.columns), strict=True)],
            row_numbers=top.lines.tolist(),
            roles=["ignore"] * len(table.columns),
        )
        roles = kind.propose(table, tried)
        role_of = {index: role for role, indices in reversed(roles.items()) for index in indices}
        shown = replace(
            shown, roles=[role_of.get(i, "ignore") for i in range(len(table.columns))], layout=layout_of(roles)
        )
        return read_table(opened, tried, kind, progress)

    settled = settle(attempt, options, answers or {})
    answered = all(each.value is not None for each in settled.asked)
    return replace(
        shown,
        asked=settled.asked,
        options=settled.options,
        reading=settled.read if answered else None,
        problem=settled.problem if answered else None,
    )


def with_role(options: ReadOptions, shown: Preview[Any], column: int, role: str) -> ReadOptions:
    """The options after the user gives a column a role.

    Columns of counts in a wide table, and of the transect's label, add up; any other role moves to this column.
    """
    name, before = shown.headers[column], shown.roles[column]
    columns = {other: tuple(n for n in names if n != name) for other, names in options.columns.items()}

    def others(role: str) -> tuple[str, ...]:
        return tuple(n for n, has in zip(shown.headers, shown.roles, strict=True) if has == role and n != name)

    if before in (*WIDE_ROLES, *JOINED_ROLES, "own") and others(before):
        columns[before] = others(before)
    if role == "ignore":
        columns[role] = (*columns.get(role, ()), name)
    else:
        columns[role] = (*others(role), name) if role in _ADDED_UP else (name,)
    # A role that has only lost its column is open to proposals again.
    return replace(options, columns={r: names for r, names in columns.items() if names or options.columns.get(r) == ()})


def for_next_file(options: ReadOptions) -> ReadOptions:
    """The options without the answers that hold only for this file, and would be silently wrong for the next."""
    own = ("sheet", "year", "species", "where", "encoding", "skip_unreadable", "join", "hidden_rows", "area_from")
    return replace(options, **{name: getattr(NO_OPTIONS, name) for name in own})


def fingerprint(source: Source, kind: TableKind[Any]) -> str:
    """The same for next year's file with the same columns; "" where there is no table."""
    with contextlib.suppress(InputError):
        opened = open_table(source, ReadOptions(join_sheets=False), kind)
        # Without a header, nothing says that two files are alike.
        return "" if opened.sheets[0].header_is_data else _hashed(opened.table)
    return ""


def _hashed(table: CellTable) -> str:
    """A hash of the column names in any order, without the length classes and years, which change."""
    names = [name for index, name in enumerate(table.names) if index != table.sheet_column]
    kept = sorted(phrase(name) for name in names if not (class_name(name) or when_in_name(name)))
    return hashlib.sha256("\n".join(kept).encode()).hexdigest()[:16]
