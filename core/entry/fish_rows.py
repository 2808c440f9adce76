"""The counts as a list: a row for each species and length."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from core.base.messages import Message, msg, msg_n
from core.entry import cells
from core.entry.cells import TypingConventions
from core.entry.sheet import MEASURED_ROWS, Edit, Field, Sheet, Spot, distinct, records, rows_of
from core.entry.species_names import typed_species
from core.entry.status import fish_of, with_status
from core.entry.transects import dates_of
from core.project.contents import Change, Contents
from core.surveys.survey import OBSERVATION_COLUMNS
from core.tables.cells import tidy
from core.tables.lengths import Length

LENGTHS = list(Length._fields)
COUNT_HELP = msg("+ and − add or take one fish. Type n/s where the species was not counted, which is no zero.")
FIELDS = (
    Field("date", msg("Date"), 11, editable=False),
    Field("site", msg("Site"), 10, editable=False),
    Field("transect", msg("No."), 4, editable=False),
    Field("species", msg("Species"), 20),
    Field(
        "length",
        msg("Length (cm)"),
        9,
        numeric=True,
        help=msg("A length such as 35, or a class such as 11-20 or >40."),
    ),
    Field("count", msg("Count"), 8, numeric=True, tally=True, help=COUNT_HELP),
    Field(
        "area_m2",
        msg("Own belt (m²)"),
        13,
        numeric=True,
        help=msg("Only where fish of this size were counted over another area than the transect's."),
    ),
)
_LENGTH = 4


def known_species(contents: Contents) -> list[str]:
    return distinct(contents.survey.observations["species"], pd.Series(list(contents.properties.species)))


class FishSheet(Sheet):
    """The observations of one transect, to which new rows go, or of `everything`."""

    fields = FIELDS
    name_key = "species"

    def __init__(self, contents: Contents, transect: int | None, everything: bool = False) -> None:
        self.contents, self._transect = contents, transect
        on = [] if transect is None else [transect]
        self._table = contents.survey.observations if everything else fish_of(contents, on)
        self.keys = self._table.index
        self.can_add = transect is not None and not everything
        self._own = {key: self._table[key].to_numpy() for key in self._table}
        transects = contents.survey.transects
        self._theirs = {"date": dates_of(transects)} | {key: transects[key].to_numpy() for key in ("site", "transect")}

    def values(self, column: int) -> np.ndarray:
        return self._values(column, slice(None))

    def written(self, column: int, value: Any) -> str:
        writer = {"date": cells.write_date, "count": cells.write_count}.get(FIELDS[column].key)
        return writer(value) if writer else super().written(column, value)

    def text(self, row: int, column: int) -> str:
        if column == _LENGTH:
            return cells.write_length(Length(*(self._own[key][row] for key in LENGTHS)))
        return self.written(column, self._values(column, row))

    def matching(self, column: int, test: Any) -> np.ndarray:
        if column != _LENGTH:
            return super().matching(column, test)
        kinds = self._table.groupby(LENGTHS, dropna=False, sort=False).ngroup().to_numpy()
        return np.array([test(self.text(row, column)) for row in np.unique(kinds, return_index=True)[1]], bool)[kinds]

    def edit(self, edits: Sequence[Edit], conventions: TypingConventions, label: Message) -> Change:
        count = len(self.keys)
        rows = records(self._table, (edit.row for edit in edits if edit.row < count))
        last = {"species": self._own["species"][-1] if count else ""}
        first_new = self.contents.next_id("observations")
        for text in {text for _, column, text in edits if FIELDS[column].key == "species"}:
            typed_species(text, self._known_species)
        counted = set()
        for row, column, text in sorted(edits):
            key = int(self.keys[row]) if row < count else first_new + row - count
            if key not in rows:
                last = rows[key] = OBSERVATION_COLUMNS | {
                    "transect_id": self._transect,
                    "species": last["species"],
                    "count": 1,
                }
            rows[key].update(_read(FIELDS[column].key, text, conventions))
            if FIELDS[column].key == "count" and tidy(text) and rows[key]["count"] == 0:
                counted.add(rows[key]["transect_id"])
        counted |= {each["transect_id"] for each in rows.values() if abs(each["count"]) > 0}
        change = Change(label, {"observations": rows_of(self.contents, "observations", rows)})
        return with_status(self.contents, change, counted)

    def remove(self, rows: Sequence[int]) -> Change:
        label = msg_n("Delete {n:,} row", "Delete {n:,} rows", len(rows))
        return with_status(self.contents, Change(label, drop={"observations": self.keys[list(rows)]}))

    def names(self, column: int) -> Sequence[str]:
        return known_species(self.contents) if FIELDS[column].key == "species" else ()

    def spots(self, row: int, column: int) -> Iterable[Spot]:
        return [("observations", int(self.keys[row]), FIELDS[column].key)]

    @cached_property
    def _known_species(self) -> list[str]:
        return known_species(self.contents)

    def _latest(self, column: int) -> Iterable[str]:
        return self._values(column, slice(-MEASURED_ROWS, None))

    def _values(self, column: int, rows: Any) -> Any:
        key = FIELDS[column].key
        if key in self._theirs:
            ids = self.contents.survey.transects.index.to_numpy()
            return self._theirs[key][np.searchsorted(ids, self._own["transect_id"][rows])]
        return self._own["length_cm" if key == "length" else key][rows]


def _read(key: str, text: str, conventions: TypingConventions) -> dict[str, Any]:
    if key == "length":
        return cells.read_length(text, conventions)._asdict()
    if key == "count":
        return {key: cells.read_count(text, conventions) or 0.0}
    return {key: tidy(text) if key == "species" else cells.read_metres(text, conventions, squared=True)}
