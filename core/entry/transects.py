"""The grid of transects."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd

from core.base.messages import Message, msg, msg_n, tr
from core.entry import cells
from core.entry.cells import TypingConventions
from core.entry.design import hidden_columns, own_titles
from core.entry.places import Places, place_of
from core.entry.sheet import Edit, Field, Sheet, Spot, distinct, records, rows_of
from core.entry.status import counted_on, fish_of
from core.importing.samples.vocabulary import protection_of
from core.project.contents import Change, Contents
from core.surveys.design import SurveyDesign
from core.surveys.own_columns import own_column, packed, unpacked
from core.surveys.samples import FISHED, PROTECTED
from core.surveys.survey import SITE_FACTS, SPECIES_SEPARATOR, TRANSECT_COLUMNS, not_entered
from core.tables.cells import tidy

FIELDS = (
    Field("date", msg("Date"), 11, help=msg("Such as 2021-09-14. A year, or a year and month, will do.")),
    Field("population", msg("Population"), 10, help=msg("The island or region whose sites are analysed together.")),
    Field("site", msg("Site"), 12),
    Field("habitat", msg("Habitat"), 8),
    Field("depth_m", msg("Depth\n(m)"), 6, numeric=True),
    Field("transect", msg("No."), 4, help=msg("The transect's number at that site, depth and date.")),
    Field("length_m", msg("Length\n(m)"), 6, numeric=True),
    Field("width_m", msg("Width\n(m)"), 6, numeric=True),
    Field("area_m2", msg("Area\n(m²)"), 6, numeric=True, help=msg("Follows the length and width, or can be typed.")),
    Field("observer", msg("Observer"), 9),
    Field("protection", msg("Protected\nor fished"), 9),
    Field("surveyed", msg("Surveyed"), 8, help=msg("“No” for a transect planned but not swum. It is then no zero.")),
    Field(
        "only_species",
        msg("Only these\nspecies"),
        10,
        help=msg("Where only some species were counted, their names, parted by semicolons."),
    ),
    Field("notes", msg("Notes"), 7),
    Field("fish", msg("Fish"), 12, editable=False, numeric=True),
)
OWN = "own:"  # starts the key of a column of the user's own
_SCREENFUL = 500
_DIVE = ["year", "month", "day", "site", "habitat", "depth_m"]  # the transects of one are numbered together
_BY_DIVE = ("habitat", "depth_m", "observer")
_NOT_INHERITED = {"notes": "", "own_values": "", "surveyed": False, "awaits_counts": True} | {
    name: TRANSECT_COLUMNS[name] for name in SITE_FACTS
}
_NOT_ENTERED, _NOT_SURVEYED, _NOT_COUNTED = -math.inf, -1e301, -1e300
_NO_TOTAL = {
    0: msg("No fish seen"),
    _NOT_ENTERED: msg("Not entered"),
    _NOT_SURVEYED: msg("Not surveyed"),
    _NOT_COUNTED: msg("Not counted"),
}


class TransectSheet(Sheet):
    name_key = "site"

    def __init__(self, contents: Contents) -> None:
        self.contents = contents
        self._design = contents.properties.design
        hidden = hidden_columns(contents)
        *details, total = (field for field in FIELDS if field.key not in hidden)
        own = [Field(OWN + title, title, 8) for title in own_titles(contents)]
        self.fields = (*details, *own, total)
        self._table = contents.survey.transects
        self.keys = self._table.index
        self.not_entered = not_entered(self._table)
        self._computed: dict[int, np.ndarray] = {}
        self._screenfuls: dict[int, np.ndarray] = {}

    def values(self, column: int) -> np.ndarray:
        key = self.fields[column].key
        if column not in self._computed:
            if key == "fish":
                self._computed[column] = self._fish(slice(None))
            elif key.startswith(OWN):
                self._computed[column] = own_column(self._table, key.removeprefix(OWN))
            elif key == "surveyed":
                self._computed[column] = self._table[key].to_numpy() | self.not_entered
            else:
                self._computed[column] = dates_of(self._table) if key == "date" else self._table[key].to_numpy()
        return self._computed[column]

    def text(self, row: int, column: int) -> str:
        if self.fields[column].key != "fish" or column in self._computed:
            return super().text(row, column)
        # A screenful at a time, so that typing does not add up every transect of a large project.
        start = row - row % _SCREENFUL
        if start not in self._screenfuls:
            self._screenfuls[start] = self._fish(slice(start, start + _SCREENFUL))
        return self.written(column, self._screenfuls[start][row - start])

    def written(self, column: int, value: Any) -> str:
        key = self.fields[column].key
        if key == "fish" and value in _NO_TOTAL:
            return str(_NO_TOTAL[value])
        if key == "date":
            return cells.write_date(value)
        return cells.write_flag(value) if key == "surveyed" else super().written(column, value)

    def edit(self, edits: Sequence[Edit], conventions: TypingConventions, label: Message) -> Change:
        count = len(self.keys)
        rows = records(self._table, (edit.row for edit in edits if edit.row < count))
        last, first_new = self._last(), self.contents.next_id("transects")
        places, populations = Places(self._table, rows, self._design.sites), self._table["population"].to_numpy()
        asked = [
            int(self.keys[row]) for row, column, _ in edits if row < count and self.fields[column].key == "surveyed"
        ]
        counted = set(counted_on(fish_of(self.contents, asked).dropna(subset="count")))
        for row, group in groupby(sorted(edits), lambda edit: edit.row):
            key, is_new = int(self.keys[row]) if row < count else first_new + row - count, row >= count
            if is_new:
                last = rows[key] = _following(last, self._design)
            transect, typed = rows[key], {self.fields[column].key: text for _, column, text in group}
            left, waiting, dive = place_of(transect), _is_waiting(transect), _dive_of(transect)
            for field, text in typed.items():
                if field == "surveyed":
                    _store_surveyed(transect, cells.read_flag(text), key in counted)
                else:
                    _store(transect, field, text, conventions)
            if transect["site"] != left[1] or (waiting and place_of(transect) != left):
                # A population that was only carried forward gives way to the site's own.
                is_carried = is_new or (row and left[0] == populations[row - 1])
                is_planned = transect["site"] in self._design.sites
                if "population" not in typed and (is_planned or (waiting and is_carried)):
                    own = places.population_of(transect["site"])
                    transect["population"] = left[0] if own is None else own
                places.move(transect, left, is_new)
                if tidy(typed.get("protection", "")):
                    _store(transect, "protection", typed["protection"], conventions)
            if waiting and len(edits) == 1 and "transect" not in typed and _dive_of(transect) != dive:
                self._renumber(transect, min(row, count))
        return Change(label, {"transects": rows_of(self.contents, "transects", rows)})

    def add_after(self, row: int | None) -> Change:
        """A transect like that one, or like the last, with the next number that is free at its site."""
        like = self._last() if row is None else next(iter(records(self._table, [row]).values()))
        new = _following(like, self._design)
        if like:
            new["transect"] = _free_number(self._table, new, new["transect"])
        rows = rows_of(self.contents, "transects", {self.contents.next_id("transects"): new})
        return Change(msg("New transect"), {"transects": rows})

    def remove(self, rows: Sequence[int]) -> Change:
        ids, fish = self.keys[list(rows)], self.contents.survey.observations
        label = msg_n("Delete {n:,} transect", "Delete {n:,} transects", len(ids))
        return Change(label, drop={"transects": ids, "observations": fish.index[fish["transect_id"].isin(ids)]})

    def names(self, column: int) -> Sequence[str]:
        key = self.fields[column].key
        if key == "surveyed":
            return [cells.write_flag(True), cells.write_flag(False)]
        if key == "only_species":
            return distinct(self._table[key], self.contents.survey.observations["species"])
        if key == "protection":
            return protection_names(self._table)
        if key.startswith(OWN):
            return distinct(pd.Series([text for text in self._latest(column) if not text[:1].isdigit()]))
        listed = {"site": list(self._design.sites), "observer": self._design.divers, "population": (), "habitat": ()}
        return distinct(self._table[key], pd.Series(listed[key])) if key in listed else ()

    def spots(self, row: int, column: int) -> Iterable[Spot]:
        # The last column may be out of sight, so the number bears its mark too.
        keys = ("transect", "fish") if self.fields[column].key == "transect" else (self.fields[column].key,)
        return [("transects", int(self.keys[row]), key) for key in keys]

    def stops(self, row: int) -> Sequence[int] | None:
        """On a transect that is not entered: what changes from dive to dive, and what it cannot do without."""
        if row >= len(self.keys) or not self.not_entered[row]:
            return None
        transect = self._table.iloc[row]
        keys = {"date", "site", *(("length_m", "width_m") if math.isnan(transect["area_m2"]) else ())}
        if not row:
            keys |= {"population", "protection", *_BY_DIVE}
        keys |= {key for key in _BY_DIVE if pd.notna(transect[key]) and transect[key] != ""}
        return [at for at, field in enumerate(self.fields) if field.key in keys or field.key.startswith(OWN)]

    def _renumber(self, transect: dict[str, Any], row: int) -> None:
        """Starts a new dive's numbers again, unless the number was typed or the project counts on across dives."""
        earlier = self._table.iloc[max(row - _SCREENFUL, 0) : row]
        if len(earlier) and transect["transect"] == _next_number(earlier["transect"].iloc[-1]):
            firsts = earlier.drop_duplicates(_DIVE)["transect"].tolist()
            if len(firsts) == 1 or firsts[-1] in firsts[:-1]:
                others = self._table.drop(self.keys[row : row + 1])
                transect["transect"] = _free_number(others, transect, firsts[-1] or "1")

    def _fish(self, rows: slice) -> np.ndarray:
        fish, ids = self.contents.survey.observations, self.keys.to_numpy()[rows]
        if not len(ids):
            return np.zeros(0)
        on = fish["transect_id"].to_numpy()
        wanted = np.flatnonzero((on >= ids[0]) & (on <= ids[-1]))
        at, count = np.searchsorted(ids, on[wanted]), fish["count"].to_numpy()[wanted]
        totals = np.bincount(at, np.nan_to_num(count), len(ids)).astype(float)
        totals[(totals == 0) & (np.bincount(at, np.isnan(count), len(ids)) > 0)] = _NOT_COUNTED
        left_out = np.where(self.not_entered[rows], _NOT_ENTERED, _NOT_SURVEYED)
        return np.where(self._table["surveyed"].to_numpy()[rows], totals, left_out)

    def _last(self) -> dict[str, Any] | None:
        return next(iter(records(self._table, [-1]).values())) if len(self.keys) else None


def dates_of(transects: Any) -> np.ndarray:
    return cells.date_number(*(transects[part].to_numpy() for part in ("year", "month", "day")))


def protection_words(transects: Any) -> dict[str, str]:
    """The words for protected and for fished: the project's commonest, or else the usual ones."""
    own = {protection_of(word): word for word in transects["protection"].value_counts().index[::-1]}
    return {PROTECTED: own.get(PROTECTED, tr("Protected")), FISHED: own.get(FISHED, tr("Fished"))}


def protection_names(transects: Any) -> list[str]:
    return list(dict.fromkeys([*protection_words(transects).values(), *distinct(transects["protection"])]))


def describe(transect: Any) -> str:
    """A transect in a few words, from its row."""
    date = cells.write_date(cells.date_number(transect["year"], transect["month"], transect["day"]))
    depth = "" if math.isnan(transect["depth_m"]) else f"{cells.write_number(transect['depth_m'])} m"
    named = tr("no. {number}", number=transect["transect"]) if transect["transect"] else ""
    return " · ".join(filter(None, (date, transect["site"], transect["habitat"] or depth, named)))


def _following(last: dict[str, Any] | None, design: SurveyDesign) -> dict[str, Any]:
    """A new transect: like the last, but of the size that the design gives."""
    if last is not None:
        return last | _NOT_INHERITED | design.size | {"transect": _next_number(last["transect"])}
    only_diver = design.divers[0] if len(design.divers) == 1 else ""
    first = TRANSECT_COLUMNS | _NOT_INHERITED | design.size | {"transect": "1", "observer": only_diver}
    if len(design.sites) == 1:
        ((site, planned),) = design.sites.items()
        first |= planned.as_columns | {"site": site}
    return first


def _dive_of(transect: dict[str, Any]) -> list[Any]:
    return [None if pd.isna(transect[key]) else transect[key] for key in _DIVE]


def _free_number(transects: pd.DataFrame, transect: dict[str, Any], number: str) -> str:
    """That number, or the first after it that no other transect of the dive has."""
    same = np.ones(len(transects), bool)
    for key, value in zip(_DIVE, _dive_of(transect), strict=True):
        values = transects[key].to_numpy()
        same &= np.isnan(values) if value is None else values == value
    taken = set(transects["transect"].to_numpy()[same])
    while number in taken:
        number = _next_number(number)
    return number


def _next_number(name: str) -> str:
    """The label after this one: T09 is followed by T10, and A by A2."""
    if match := re.fullmatch(r"(.*?)([0-9]{1,9})", name):
        return f"{match[1]}{int(match[2]) + 1:0{len(match[2])}}"
    return f"{name}2"


def _is_waiting(row: dict[str, Any]) -> bool:
    return not row["surveyed"] and row["awaits_counts"]


def _store_surveyed(row: dict[str, Any], surveyed: bool, has_counts: bool) -> None:
    """Saying that a transect was surveyed does not say that it had no fish."""
    if not surveyed or has_counts:
        row.update(surveyed=surveyed, awaits_counts=False)
    elif not row["surveyed"]:
        row["awaits_counts"] = True


def _store(row: dict[str, Any], key: str, text: str, conventions: TypingConventions) -> None:
    if key == "date":
        row.update(cells.read_date(text, conventions))
    elif key.startswith(OWN):
        row["own_values"] = packed({**unpacked(row["own_values"]), key.removeprefix(OWN): tidy(text)})
    elif key == "only_species":
        row[key] = SPECIES_SEPARATOR.join(filter(None, map(tidy, text.split(";"))))
    elif isinstance(TRANSECT_COLUMNS[key], str):
        row[key] = tidy(text)
    else:
        row[key] = cells.read_metres(text, conventions, squared=key == "area_m2")
        belt = row["length_m"] * row["width_m"]
        if not math.isnan(belt) and (key in ("length_m", "width_m") or math.isnan(row["area_m2"])):
            row["area_m2"] = round(belt, 6)
