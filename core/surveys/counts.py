"""One species' fish on every transect where it was looked for, and their yearly mean densities."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from core.base.messages import Notice, msg
from core.base.model import Model
from core.methods.arrays import Floats
from core.surveys.census import M2_PER_HA, Census, usual_belt
from core.surveys.stages import Stages


class YearDensity(Model):
    """A year's mean densities over its transects, in fish per hectare. One transect has no standard error."""

    year: int
    month: int | None
    transects: int
    total: float
    total_se: float | None
    stages: tuple[float, ...]
    stage_se: tuple[float | None, ...]


@dataclass(frozen=True, eq=False)
class Counts:
    """One species' fish on each transect, in an order that does not depend on the order of entry."""

    transects: pd.DataFrame
    total_per_ha: Floats  # fish without a length included
    stage_per_ha: Floats  # [transect, stage]
    fish: Floats  # [transect, total and then each stage], as counted

    @classmethod
    def of(cls, census: Census, stages: Stages | None = None) -> Self:
        """The census's fish added up on each of its transects. `Census.of_species` picks them."""
        fish = census.fish
        shares = np.ones((1, len(fish)))
        if stages:
            shares = np.vstack([shares, stages.shares(fish).T])

        def by_transect(column: str) -> Floats:
            amounts = fish[column].to_numpy() * shares
            sums = [np.bincount(fish["row"], each, len(census.transects)) for each in amounts]
            return np.column_stack(sums).astype(float)

        per_ha = by_transect("per_ha")
        return cls(census.transects, per_ha[:, 0], per_ha[:, 1:], by_transect("count"))

    def in_belts(self, staged: bool) -> tuple[Floats, Floats]:
        """Fish and square metres as [transect, stage], whose ratio is the density, for models of the counting itself.

        Where the belt depends on fish size, a stage's is the usual one of its fish, even on a transect with none.
        """
        per_ha = self.stage_per_ha if staged else self.total_per_ha[:, None]
        fish = self.fish[:, 1:] if staged else self.fish[:, :1]
        area = self.transects["area_m2"].to_numpy()[:, None]
        on_whole = per_ha * area / M2_PER_HA
        share = np.array([usual_belt(*each) for each in zip(fish.T, on_whole.T, strict=True)])
        return (on_whole * share).round(9), area * share

    def by_population(self) -> Iterator[tuple[str, "Counts"]]:
        for name, rows in sorted(self.transects.groupby("population").indices.items()):
            arrays = self.total_per_ha[rows], self.stage_per_ha[rows], self.fish[rows]
            yield name, Counts(self.transects.iloc[rows], *arrays)

    def yearly(self) -> list[YearDensity]:
        years, months = self.transects["year"].to_numpy(), self.transects["month"].to_numpy()
        densities = np.column_stack([self.total_per_ha, self.stage_per_ha])
        rows = []
        for year in np.unique(years):
            seen, dated = densities[years == year], months[(years == year) & (months >= 1) & (months <= 12)]
            total, *stages = seen.mean(axis=0).tolist()
            errors = np.sqrt(seen.var(axis=0, ddof=1) / len(seen)).tolist() if len(seen) > 1 else [None] * seen.size
            rows.append(
                YearDensity(
                    year=int(year),
                    month=int(np.bincount(dated.astype(int)).argmax()) if len(dated) else None,
                    transects=len(seen),
                    total=total,
                    total_se=errors[0],
                    stages=tuple(stages),
                    stage_se=tuple(errors[1:]),
                )
            )
        return rows

    def digest(self) -> str:
        """A hash of all that an analysis reads, which a corrected note or observer does not change."""
        numbers = np.column_stack([self.transects[["year", "month", "area_m2"]], self.total_per_ha, self.stage_per_ha])
        names = self.transects[["population", "site", "habitat"]].to_numpy().ravel()
        rounded = np.nan_to_num(numbers, nan=-1).astype("<f4")
        return hashlib.sha256(rounded.tobytes() + "\0".join(names).encode()).hexdigest()


def stage_notices(census: Census, stages: Stages) -> list[Notice]:
    """Warnings of the fish that cannot be put into one stage."""
    fish = census.fish
    notices = stages.cut_classes(fish)
    if unsized := fish.loc[fish["length_cm"].isna(), "count"].sum():
        message = msg(
            "{n:,g} of {all:,g} fish have no length. They are in the totals but in no stage.",
            n=unsized,
            all=fish["count"].sum(),
        )
        notices.append(Notice("fish-without-length", message))
    return notices
