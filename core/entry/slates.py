"""The counts as on a diver's slate: length classes across, and species or transects down."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from core.base.messages import InputError, Message, msg, msg_n, tr
from core.entry import cells
from core.entry.cells import TypingConventions
from core.entry.fish_rows import COUNT_HELP, LENGTHS, known_species
from core.entry.length_classes import LengthClasses
from core.entry.sheet import Edit, Field, Sheet, Spot, records, rows_of
from core.entry.species_names import typed_species
from core.entry.status import fish_of, with_status
from core.entry.transects import describe
from core.project.contents import Change, Contents
from core.surveys.selection import looked_for
from core.surveys.survey import OBSERVATION_COLUMNS, not_entered
from core.tables.cells import tidy
from core.tables.lengths import NO_LENGTH, Length

# The total comes first, so that it stays in sight and a pasted row of a name and counts lands in place.
TOTAL, NAME, FIRST_CLASS = 0, 1, 2
_BLANK, _NOT_COUNTED = -math.inf, math.nan


class _Slate(Sheet):
    reads_across = False

    def __init__(self, contents: Contents, fish: pd.DataFrame, keys: pd.Index, by: str, first: Field) -> None:
        self.contents, self.keys, self._fish = contents, keys, fish
        self._classes = classes = LengthClasses.of(contents)
        self._lengths = (*classes.classes, NO_LENGTH)
        titles = [title.replace("–", "–\n") for title in classes.titles]
        self.fields = (
            Field("total", msg("Total"), 5, editable=False, numeric=True),
            first,
            *(Field(title, title, max(3, *map(len, title.split())), True, True, True, COUNT_HELP) for title in titles),
            Field("unsized", msg("No\nlength"), 6, True, True, True, COUNT_HELP),
        )
        self._row, self._class = keys.get_indexer(fish[by]), classes.column_of(fish)
        counts = fish["count"].to_numpy()
        # A zero with no length only keeps a species' row on the slate.
        shown = (counts != 0) | (self._class < len(classes.classes))
        self._grid = np.full((len(keys), len(self._lengths)), _BLANK)
        self._grid[self._row[shown], self._class[shown]] = 0
        np.add.at(self._grid, (self._row[shown], self._class[shown]), counts[shown])

    def values(self, column: int) -> Any:
        return (
            self._names() if column == NAME else self._sums if column == TOTAL else self._grid[:, column - FIRST_CLASS]
        )

    def written(self, column: int, value: Any) -> str:
        return value if column == NAME else "" if value == _BLANK else cells.write_count(value)

    def totals(self) -> Sequence[str]:
        sums = np.where(np.isfinite(self._grid), self._grid, 0).sum(axis=0)
        return [cells.write_number(sums.sum()), tr("Total"), *(cells.write_number(n) if n else "" for n in sums)]

    def spots(self, row: int, column: int) -> Iterable[Spot]:
        inside = self._in_row(row)
        if column >= FIRST_CLASS:
            inside = inside[self._class[inside] == column - FIRST_CLASS]
        parts = ("species",) if column == NAME else () if column == TOTAL else ("length", "count")
        return [("observations", key, part) for key in self._fish.index[inside].tolist() for part in parts]

    def cell_of(self, observation: int) -> tuple[int, int] | None:
        if observation not in self._fish.index:
            return None
        at = self._fish.index.get_loc(observation)
        return int(self._row[at]), int(self._class[at]) + FIRST_CLASS

    def remove(self, rows: Sequence[int]) -> Change:
        label = msg_n("Delete the counts of {n:,} row", "Delete the counts of {n:,} rows", len(rows))
        change = Change(label, drop={"observations": self._fish.index[np.isin(self._row, rows)]})
        return with_status(self.contents, change)

    @cached_property
    def _known_species(self) -> list[str]:
        return known_species(self.contents)

    @cached_property
    def _sums(self) -> np.ndarray:
        return np.where(self._grid == _BLANK, 0, self._grid).sum(axis=1)

    @cached_property
    def _by_row(self) -> dict[int, np.ndarray]:
        return pd.Series(self._row).groupby(self._row).indices

    def _in_row(self, row: int) -> np.ndarray:
        return self._by_row.get(row, np.empty(0, int))

    def _names(self) -> Any:
        raise NotImplementedError

    def _counts(self, rows: Iterable[int]) -> "_Counts":
        positions = [int(at) for row in set(rows) for at in self._in_row(row)]
        columns = dict(zip(self._fish.index[positions].tolist(), self._class[positions].tolist(), strict=True))
        return _Counts(self.contents, records(self._fish, positions), columns, self._lengths)


class SpeciesSlate(_Slate):
    """One transect's counts, with a row for each species."""

    name_key = "species"

    def __init__(self, contents: Contents, transect: int | None) -> None:
        fish = fish_of(contents, [] if transect is None else [transect])
        self._transect = transect or 0
        self.can_add = transect is not None
        super().__init__(
            contents,
            fish,
            pd.Index(fish["species"].unique(), dtype=object),
            "species",
            Field("species", msg("Species"), 22),
        )

    def edit(self, edits: Sequence[Edit], conventions: TypingConventions, label: Message) -> Change:
        counts, species = self._counts(range(len(self.keys))), dict(enumerate(self.keys))
        for row, column, text in sorted(edits, key=lambda edit: edit.column != NAME):
            if column == NAME and tidy(text):
                species[row] = typed_species(text, self._known_species)
                counts.name(self._fish.index[self._in_row(row)].tolist(), self._transect, species[row])
            elif column == NAME and row < len(self.keys):
                raise InputError("no-species", msg("A row needs its species. To take the row away, use Delete rows."))
            elif column != NAME:
                count = cells.read_count(text, conventions)
                if row not in species and count is not None:
                    raise InputError("no-species", msg("Type the species first, at the start of the row."))
                if row in species:
                    # A second row of a species holds more of its fish.
                    counts.count(self._transect, species[row], column - FIRST_CLASS, count, more=row >= len(self.keys))
        return counts.change(label, keep_rows=True)

    def add(self, species: str, fish: Sequence[tuple[Length, float]], label: Message) -> Change:
        """The change that adds fish of these lengths to those that the species already has here."""
        counts = self._counts(range(len(self.keys)))
        columns = self._classes.column_of(pd.DataFrame([length for length, _ in fish], columns=LENGTHS, dtype=float))
        counts.name([], self._transect, species)
        for (length, count), column in zip(fish, columns.tolist(), strict=True):
            counts.more(self._transect, species, column, length, count)
        return counts.change(label, keep_rows=True)

    def names(self, column: int) -> Sequence[str]:
        return self._known_species if column == NAME else ()

    def _names(self) -> Any:
        return self.keys.to_numpy()


class TransectSlate(_Slate):
    """One species' counts, with a row for each transect."""

    can_add = False
    name_key = "transect"

    def __init__(self, contents: Contents, species: str) -> None:
        fish, self._transects, self._species = contents.survey.observations, contents.survey.transects, species
        fish = fish[fish["species"].to_numpy() == species] if species else fish.iloc[:0]
        super().__init__(
            contents, fish, self._transects.index, "transect_id", Field("transect", msg("Transect"), 34, editable=False)
        )

    def text(self, row: int, column: int) -> str:
        return describe(self._transects.iloc[row]) if column == NAME else super().text(row, column)

    def edit(self, edits: Sequence[Edit], conventions: TypingConventions, label: Message) -> Change:
        if not self._species:
            raise InputError("no-species", msg("Choose or type the species first, above the slate."))
        if self._fish.empty:
            typed_species(self._species, self._known_species)
        counts = self._counts(edit.row for edit in edits)
        for row, column, text in edits:
            counts.count(int(self.keys[row]), self._species, column - FIRST_CLASS, cells.read_count(text, conventions))
        return counts.change(label)

    @cached_property
    def _sums(self) -> np.ndarray:
        counted = self._transects["surveyed"] & looked_for(self._transects, self._species)
        left_out = np.where(not_entered(self._transects), _BLANK, _NOT_COUNTED)
        return np.where(counted, np.where(self._grid == _BLANK, 0, self._grid).sum(axis=1), left_out)

    def _names(self) -> Any:
        return np.array([describe(row) for row in records(self._transects, range(len(self.keys))).values()], object)


class _Counts:
    """Some observations while a slate's cells are written into them."""

    def __init__(
        self, contents: Contents, rows: dict[int, dict[str, Any]], columns: dict[int, int], lengths: Sequence[Length]
    ) -> None:
        self._contents, self._rows, self._lengths = contents, rows, lengths
        self._before = {key: dict(row) for key, row in rows.items()}
        self._columns = columns
        self._next = contents.next_id("observations")
        self._lines: dict[tuple[int, str], list[int]] = {}
        self._emptied: set[tuple[int, str]] = set()
        self._counted: set[int] = set()  # the transects that were given a number
        for key, row in rows.items():
            self._lines.setdefault((row["transect_id"], row["species"]), []).append(key)

    def name(self, keys: list[int], transect: int, species: str) -> None:
        line = self._lines.setdefault((transect, species), [])
        for key in keys:
            self._lines[transect, self._rows[key]["species"]].remove(key)
            self._rows[key]["species"] = species
            line.append(key)
        self._emptied.add((transect, species))

    def count(self, transect: int, species: str, column: int, wanted: float | None, more: bool = False) -> None:
        line = self._lines.setdefault((transect, species), [])
        inside = [key for key in line if self._columns[key] == column]
        held = sum(self._rows[key]["count"] for key in inside)
        if more and wanted is None:
            return
        if wanted is not None and not math.isnan(wanted):
            self._counted.add(transect)
        if more and wanted is not None and not math.isnan(held):
            wanted += held
        if wanted is None or not wanted > 0 or not held > 0:
            self._drop(line, inside)
            self._emptied.add((transect, species))
            if wanted is not None:
                self._add(line, transect, species, column, wanted)
        elif wanted != held:
            self._adjust(line, inside, wanted - held, (transect, species, column))

    def more(self, transect: int, species: str, column: int, length: Length, count: float) -> None:
        """Adds fish of one length, which falls in that column."""
        line = self._lines[transect, species]
        if math.isnan(count):
            if any(self._rows[key]["count"] > 0 for key in line):
                message = msg("{species} has fish on this transect. Delete its counts first.", species=species)
                raise InputError("has-fish", message)
            self.count(transect, species, column, count)
            return
        self._counted.add(transect)
        unsized = len(self._lengths) - 1
        uncounted = [key for key in line if math.isnan(self._rows[key]["count"])]
        self._drop(line, [key for key in uncounted if self._columns[key] in (column, unsized)])
        inside = [self._rows[key] for key in line if self._columns[key] == column]
        same = [row for row in inside if np.array_equal([row[part] for part in LENGTHS], length, equal_nan=True)]
        if same:
            same[-1]["count"] += count
        elif count:
            belt = inside[0]["area_m2"] if inside else math.nan
            self._add(line, transect, species, column, count).update(length._asdict(), area_m2=belt)

    def change(self, label: Message, keep_rows: bool = False) -> Change:
        for transect, species in self._emptied if keep_rows else ():
            if not self._lines[transect, species]:
                self._add(self._lines[transect, species], transect, species, len(self._lengths) - 1, 0)
        changed = {key: row for key, row in self._rows.items() if row != self._before.get(key)}
        dropped = pd.Index([key for key in self._before if key not in self._rows], dtype="int64")
        put = rows_of(self._contents, "observations", changed)
        change = Change(label, {"observations": put}, {"observations": dropped})
        return with_status(self._contents, change, self._counted)

    def _adjust(self, line: list[int], inside: list[int], by: float, cell: tuple[int, str, int]) -> None:
        """Adds or takes fish in a cell. Those recorded more exactly than its class keep their lengths."""

        def kind(key: int) -> str:
            return repr([float(self._rows[key][part]) for part in (*LENGTHS, "area_m2")])

        own = [key for key in inside if kind(key).startswith(repr(list(map(float, self._lengths[cell[2]])))[:-1])]
        if by > 0 and not own:
            # They share their neighbours' belt, where that depends on size.
            self._add(line, *cell, by)["area_m2"] = self._rows[inside[0]]["area_m2"]
            return
        if by < 0 and sum(self._rows[key]["count"] for key in own) < -by:
            if len({kind(key) for key in inside}) > 1:
                message = msg("This cell adds up fish of several lengths. Say which to take away in the row list.")
                raise InputError("several-lengths", message)
            own = inside
        for key in reversed(own):
            step = max(by, -self._rows[key]["count"])
            self._rows[key]["count"] = round(self._rows[key]["count"] + step, 9)
            by -= step
            if not self._rows[key]["count"]:
                self._drop(line, [key])

    def _add(self, line: list[int], transect: int, species: str, column: int, count: float) -> dict[str, Any]:
        holders = [key for key in line if self._rows[key]["count"] == 0 and math.isnan(self._rows[key]["length_cm"])]
        self._drop(line, holders)
        key, self._next = (holders[0], self._next) if holders else (self._next, self._next + 1)
        row = {"transect_id": transect, "species": species, "count": count} | self._lengths[column]._asdict()
        self._rows[key], self._columns[key] = OBSERVATION_COLUMNS | row, column
        line.append(key)
        return self._rows[key]

    def _drop(self, line: list[int], keys: list[int]) -> None:
        for key in keys:
            line.remove(key)
            del self._rows[key]
