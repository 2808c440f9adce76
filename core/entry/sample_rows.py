"""The grid of sampled fish, and the values in it that cannot be right."""

import math
from collections.abc import Iterable, Sequence
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from core.base.messages import InputError, Message, first_few, msg, msg_n
from core.entry import cells
from core.entry.cells import TypingConventions, date_number
from core.entry.sheet import Edit, Field, Sheet, distinct, records, rows_of
from core.entry.species_names import typed_species
from core.entry.transects import dates_of
from core.importing.length_limits import longest_cm
from core.importing.samples.reader import NAMED, read_amount
from core.importing.samples.vocabulary import maturity_of
from core.project.contents import Change, Contents
from core.species.resolving import resolve, row_of
from core.surveys.samples import FEMALE, FISHED, FLAGS, LABELS, MALE, NUMBERS, PROTECTED, SAMPLE_COLUMNS, SAMPLE_FIELDS
from core.tables.cells import tidy
from core.tables.export import write_table

_WIDTHS = {
    "year": 5,
    "month": 4,
    "day": 4,
    "species": 18,
    "site": 14,
    "gear": 14,
    "sex": 8,
    "protection": 10,
    "notes": 24,
}
_HELP = {
    "age": msg("In years. Leave it blank if the fish was not aged."),
    "mature": msg("Yes or no, by the most reliable method used."),
    "mark_to_edge_mm": msg("On a marked otolith, from the mark to the edge."),
    "last_ring_mm": msg("On a marked otolith, the distance between the last two rings."),
}
_CARRIED = ("species", "year", "month", "day", "site", "gear")  # a new fish starts with those of the last


def _field(key: str) -> Field:
    name, unit = SAMPLE_FIELDS[key]
    title = msg("{name}\n({unit})", name=name, unit=unit) if unit else name
    return Field(key, title, _WIDTHS.get(key, 7), numeric=key in NUMBERS and key not in FLAGS, help=_HELP.get(key, ""))


class SampleSheet(Sheet):
    fields = tuple(map(_field, SAMPLE_FIELDS))
    name_key = "species"

    def __init__(self, contents: Contents) -> None:
        self.contents = contents
        self.keys = contents.samples.index
        self._columns = [contents.samples[key].to_numpy() for key in SAMPLE_FIELDS]

    def written(self, column: int, value: Any) -> str:
        key = self.fields[column].key
        if key in FLAGS:
            return "" if math.isnan(value) else cells.write_flag(bool(value))
        return str(LABELS.get(value, value)) if key in NAMED else super().written(column, value)

    def edit(self, edits: Sequence[Edit], conventions: TypingConventions, label: Message) -> Change:
        samples, size = self.contents.samples, len(self.keys)
        rows = records(samples, (edit.row for edit in edits if edit.row < size))
        for text in {text for _, column, text in edits if self.fields[column].key == "species"}:
            typed_species(text, self._known_species)
        # Only when typing one fish: a pasted block says all that is known of its fish.
        blank = SAMPLE_COLUMNS | ({key: samples[key].iloc[-1] for key in _CARRIED} if size and len(edits) == 1 else {})
        for row, column, text in edits:
            key = int(self.keys[row]) if row < size else self.contents.next_id("samples") + row - size
            field = self.fields[column].key
            rows.setdefault(key, dict(blank))[field] = _read(field, tidy(text), conventions)
        return Change(label, {"samples": rows_of(self.contents, "samples", rows)})

    @cached_property
    def _known_species(self) -> Sequence[str]:
        return self.names(self.column_of("species"))

    def remove(self, rows: Sequence[int]) -> Change:
        label = msg_n("Delete {n:,} sampled fish", "Delete {n:,} sampled fish", len(rows))
        return Change(label, drop={"samples": self.keys[list(rows)]})

    def names(self, column: int) -> Sequence[str]:
        key, survey = self.fields[column].key, self.contents.survey
        if key in FLAGS:
            return [cells.write_flag(True), cells.write_flag(False)]
        if key in NAMED:
            return [str(LABELS[name]) for name in ((PROTECTED, FISHED) if key == "protection" else (FEMALE, MALE))]
        counted = [table[key] for table in (survey.transects, survey.observations) if key in table]
        listed = {"species": [*self.contents.properties.species], "site": [*self.contents.properties.design.sites]}
        counted.append(pd.Series(listed.get(key, [])))
        return distinct(self.contents.samples[key], *counted) if key in ("species", "site", "gear", "batch") else ()


def doubts(contents: Contents) -> list[Message]:
    """Messages that point out, by row number, the values that cannot be right."""
    fish = contents.samples
    total, fork, standard = (fish[f"{kind}_length_cm"] for kind in ("total", "fork", "standard"))
    length = total.fillna(fork).fillna(standard)
    fulton_k = 100 * fish["weight_g"].fillna(fish["gutted_weight_g"]) / length.where(length > 0) ** 3
    longest = fish["species"].map({name: _longest_cm(contents, name) for name in fish["species"].unique()})
    today = date.today()
    tests: Iterable[tuple[Message, Any]] = (
        (msg("An impossible length or age"), (length <= 0) | (length > 500) | (fish["age"] < 0) | (fish["age"] > 150)),
        (msg("Longer than the species grows"), (length > longest.astype(float)) & (length <= 500)),
        (msg("The date is in the future"), dates_of(fish) > date_number(today.year, today.month, today.day)),
        (msg("Total length is not the longest length"), (fork > total) | (standard > total)),
        (
            msg("A part weighs more than the whole fish"),
            fish[["gutted_weight_g", "gonad_weight_g"]].max(axis=1) > fish["weight_g"],
        ),
        (msg("The weight does not suit the length; check the units"), (fulton_k < 0.03) | (fulton_k > 12)),
    )
    return [
        msg("{problem} (rows: {rows}).", problem=problem, rows=first_few((np.flatnonzero(rows) + 1).tolist(), 4))
        for problem, rows in tests
        if rows.any()
    ]


def _longest_cm(contents: Contents, species: str) -> float:
    stated = resolve(species, row_of(contents.properties.species, species)).stated("max_length_cm")
    return stated or longest_cm(species)


def write_samples(contents: Contents, path: Path) -> None:
    """Writes the sampled fish under headers that the reader knows, units included."""
    write_table(list(SAMPLE_FIELDS), contents.samples.to_numpy(object).tolist(), path)


def _read(key: str, text: str, conventions: TypingConventions) -> Any:
    if key in FLAGS:
        stage = maturity_of(text)
        return float(cells.read_flag(text)) if stage is None else stage
    if key not in NUMBERS:
        return NAMED.get(key, str)(text)
    if (value := read_amount(key, text, conventions.mark_for(text))) is None:
        raise InputError("not-a-number", msg("“{text}” is not a number that fits here.", text=text))
    return value
