"""A grid of text over a project's contents. Typing, pasting, filling and replacing are all `edit`."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from core.base.messages import Message, Text
from core.entry.cells import TypingConventions, write_number
from core.project.contents import Change, Contents, TableName

Spot: TypeAlias = tuple[TableName, int, str]  # a stored value: its table, its row's id and its field
NAME_FIELDS = ("population", "site", "habitat", "observer", "protection", "species", "pair", "family")
MEASURED_ROWS = 1000


class Edit(NamedTuple):
    row: int  # past the last row, a new one
    column: int
    text: str


@dataclass(frozen=True)
class Field:
    key: str
    title: Text
    width: int = 10  # in letters
    editable: bool = True
    numeric: bool = False
    tally: bool = False  # + and - count fish here
    help: Text = ""


class Sheet:
    """A snapshot of a grid. Rows are in their natural order; `keys` identify them in the next snapshot."""

    contents: Contents
    fields: Sequence[Field]
    keys: pd.Index
    can_add: bool = True
    name_key: str = ""  # the field that says which row it is, and stays in view as the grid scrolls
    reads_across: ClassVar[bool] = True  # Enter moves along the row, not down to the next
    _columns: Sequence[Any]  # each column's values, unless a sheet works them out when asked

    def values(self, column: int) -> Sequence[Any] | np.ndarray:
        """What a column sorts by: numbers or strings."""
        return self._columns[column]

    def written(self, column: int, value: Any) -> str:
        return write_number(value) if self.fields[column].numeric else str(value)

    def text(self, row: int, column: int) -> str:
        return self.written(column, self.values(column)[row])

    def edit(self, edits: Sequence[Edit], conventions: TypingConventions, label: Message) -> Change:
        """The change that stores these edits. Raises `InputError` at the first text that cannot be stored."""
        raise NotImplementedError

    def remove(self, rows: Sequence[int]) -> Change:
        raise NotImplementedError

    def names(self, column: int) -> Sequence[str]:
        """What typing in this column completes to."""
        return ()

    def longest_names(self) -> dict[int, str]:
        """The longest text among the latest rows, in each column of names."""
        named = [at for at, field in enumerate(self.fields) if field.key in NAME_FIELDS]
        return {at: max(self._latest(at), key=len, default="") for at in named}

    def stops(self, row: int) -> Sequence[int] | None:
        """The columns that Enter goes through in this row, where it need not be all."""
        return None

    def spots(self, row: int, column: int) -> Iterable[Spot]:
        return ()

    def totals(self) -> Sequence[str] | None:
        return None

    def matching(self, column: int, test: Callable[[str], bool]) -> np.ndarray:
        """Which rows' text passes. Each distinct value is written and tested once."""
        codes, distinct = pd.factorize(np.asarray(self.values(column)), use_na_sentinel=False)
        return np.array([test(self.written(column, value)) for value in distinct], bool)[codes]

    def column_of(self, key: str) -> int:
        return [field.key for field in self.fields].index(key)

    def _latest(self, column: int) -> Iterable[str]:
        return self.values(column)[-MEASURED_ROWS:]


def rows_of(contents: Contents, name: TableName, rows: dict[int, dict[str, Any]]) -> pd.DataFrame:
    """Whole rows, by id, with the table's columns and types."""
    table, index = contents.table(name), pd.Index(list(rows), dtype="int64")
    columns = {key: pd.Series([row[key] for row in rows.values()], index, kind) for key, kind in table.dtypes.items()}
    return pd.DataFrame(columns)


def records(table: pd.DataFrame, positions: Iterable[int]) -> dict[int, dict[str, Any]]:
    """The rows at these positions as dictionaries, by id."""
    part = table.iloc[sorted(set(positions))]
    names, lines = part.columns.tolist(), part.to_numpy(object).tolist()
    return {key: dict(zip(names, line, strict=True)) for key, line in zip(part.index.tolist(), lines, strict=True)}


def distinct(*columns: pd.Series) -> list[str]:
    return sorted({name for column in columns for name in column.unique() if name}, key=str.casefold)
