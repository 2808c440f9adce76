"""Measured fish, typed by the tally line: a row for each fish, with the date and place of its batch."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from core.assessment.previews import LENGTH, length_series
from core.base.document import Axis, Chart, Series
from core.base.messages import InputError, msg
from core.entry import cells
from core.entry.cells import TypingConventions
from core.entry.tally import Tally, TallyReader
from core.project.contents import Change, Contents
from core.species.lengths import LENGTH_NAMES, LengthKind
from core.surveys.samples import samples_of
from core.tables.cells import tidy

MOST_IN_A_LINE = 5000


class Batch(NamedTuple):
    """What the fish that are measured together share, as it is typed."""

    date: str = ""
    site: str = ""
    gear: str = ""
    length_kind: LengthKind = "total"

    @classmethod
    def of_last_fish(cls, samples: pd.DataFrame) -> "Batch":
        """The last fish's place and kind of length. Its date is probably not today's."""
        if samples.empty:
            return cls()
        fish = samples.iloc[-1]
        return cls("", fish["site"], fish["gear"], _kind_of(fish))

    def as_columns(self) -> Mapping[str, Any]:
        """Raises `InputError` for a date that cannot be read, or that could be two."""
        date = cells.read_date(self.date, TypingConventions())
        return date | {"year": date["year"] or math.nan, "site": tidy(self.site), "gear": tidy(self.gear)}


class SampleTallyReader(TallyReader):
    hint = msg("25x3 is three fish of 25 cm; 21-25x4 is four of that class, kept as 23 cm. Then Enter.")

    def change(self, tally: Tally, species: str, batch: Batch, /) -> Change:
        """Adds the line's fish to the sampled ones."""
        lengths = [length for length, _ in tally.fish]
        counts = np.array([count for _, count in tally.fish], float)
        is_open = any(math.isnan(each.length_max_cm) and not math.isnan(each.length_min_cm) for each in lengths)
        if not lengths or is_open or any(math.isnan(each.length_cm) for each in lengths):
            message = msg("A measured fish needs its length, such as 25, or a class with two ends, such as 21-25.")
            raise InputError("not-a-tally", message)
        if counts.sum() > MOST_IN_A_LINE:
            raise InputError("not-a-tally", msg("A line can add at most {most:,} fish.", most=MOST_IN_A_LINE))
        each_fish = np.repeat([each.length_cm for each in lengths], counts.astype(int))
        ids = self.contents.next_id("samples") + np.arange(len(each_fish))
        fish = pd.DataFrame(
            {"species": species, f"{batch.length_kind}_length_cm": each_fish, **batch.as_columns()}, ids
        )
        return self._remembering(Change(msg("Tally"), {"samples": samples_of(fish)}), tally, species)

    @cached_property
    def _by_class(self) -> bool:
        """A measured length is kept as it is, whatever classes the divers use."""
        return False

    def _species_known(self) -> list[str]:
        sampled = self.contents.samples["species"].value_counts().index
        return [name for name in dict.fromkeys([*sampled, *super()._species_known()]) if name]


def sample_histogram(contents: Contents, row: int | None) -> Chart:
    """The lengths of one fish's species: all of them, and those of its own batch. None is the last fish."""
    samples, number = contents.samples, Axis(msg("Fish"), whole=True, from_zero=True)
    if samples.empty:
        return Chart("", LENGTH, number, [])
    fish = samples.loc[row] if row in samples.index else samples.iloc[-1]
    column = f"{_kind_of(fish)}_length_cm"
    own = samples[(samples["species"] == fish["species"]) & samples[column].between(0, 2000)]
    bars = length_series(pd.DataFrame({"length_cm": own[column], "count": 1}))
    series = []
    if bars.x:
        shared = ["year", "month", "day", "site"]
        in_batch = (own[shared].fillna(0) == fish[shared].mask(fish[shared].isna(), 0)).all(axis=1)
        nearest = np.abs(own.loc[in_batch, column].to_numpy()[:, None] - 1e-9 - np.array(bars.x)).argmin(axis=1)
        here = np.bincount(nearest, minlength=len(bars.x)).tolist()
        series = [
            Series("bars", msg("All"), bars.x, bars.y, style=6, width=bars.width),
            Series("bars", msg("This day and site"), bars.x, here, width=bars.width),
        ]
    kind = LENGTH_NAMES[_kind_of(fish)]
    title = msg("{name} ({n:,})", name=fish["species"] or msg("Sampled fish"), n=len(own))
    return Chart(title, Axis(msg("{name} ({unit})", name=kind, unit="cm")), number, series)


def _kind_of(fish: pd.Series) -> LengthKind:
    """The first kind of length that the fish has."""
    kinds = [kind for kind in LENGTH_NAMES if pd.notna(fish[f"{kind}_length_cm"])]
    return kinds[0] if kinds else "total"
