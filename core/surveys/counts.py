"""One species' fish on every transect where it was looked for, and their yearly mean densities."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.base.messages import InputError, Notice, msg, msg_n
from core.base.model import Model
from core.base.settings import POSSIBLE_YEARS
from core.methods.arrays import Floats
from core.surveys.selection import habitats_of, looked_for, not_entered_notices, select_transects
from core.surveys.stages import Stages
from core.surveys.survey import TRANSECT_IDENTITY, Survey

M2_PER_HA = 10_000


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

    def in_belts(self, staged: bool) -> tuple[Floats, Floats]:
        """Fish and square metres as [transect, stage], whose ratio is the density, for models of the counting itself.

        Where the belt depends on fish size, a stage's is the usual one of its fish, even on a transect with none.
        """
        per_ha, fish = (
            (self.stage_per_ha, self.fish[:, 1:]) if staged else (self.total_per_ha[:, None], self.fish[:, :1])
        )
        area = self.transects["area_m2"].to_numpy()[:, None]
        on_whole = per_ha * area / M2_PER_HA
        share = np.divide(
            fish.sum(axis=0), on_whole.sum(axis=0), out=np.ones(fish.shape[1]), where=fish.any(axis=0)
        ).round(9)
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


def count_fish(
    survey: Survey,
    species: str | None,
    stages: Stages | None = None,
    years: tuple[int, int] | None = None,
    populations: Sequence[str] = (),
) -> tuple[Counts, list[Notice]]:
    """The counts of a species, spelled as in the survey, or with None of all species together."""
    transects, observations, notices = observed(survey, species, years, populations)
    rows = transects.index.get_indexer(observations["transect_id"])
    own_area = observations["area_m2"].to_numpy()
    area = np.where(own_area > 0, own_area, transects["area_m2"].to_numpy()[rows])
    per_ha = observations["count"].to_numpy() * M2_PER_HA / area

    def by_transect(weights: Floats) -> Floats:
        return np.bincount(rows, weights, len(transects)).astype(float)

    shares = np.column_stack([np.ones(len(rows)), *([stages.shares(observations)] if stages else [])]).T
    densities, fish = (
        np.column_stack([by_transect(each * share) for share in shares])
        for each in (per_ha, observations["count"].to_numpy())
    )
    if stages is not None:
        notices += stages.cut_classes(observations)
        if unsized := observations.loc[observations["length_cm"].isna(), "count"].sum():
            message = msg(
                "{n:,g} of {all:,g} fish have no length. They are in the totals but in no stage.",
                n=unsized,
                all=observations["count"].sum(),
            )
            notices.append(Notice("fish-without-length", message))
    return Counts(transects, densities[:, 0], densities[:, 1:], fish), notices


def observed(
    survey: Survey, species: str | None, years: tuple[int, int] | None, populations: Sequence[str]
) -> tuple[pd.DataFrame, pd.DataFrame, list[Notice]]:
    """The transects that tell of the species, zeros included, and its observations on them."""
    transects = select_transects(survey, years, populations)
    observations = survey.observations
    if species is not None:
        observations = observations[observations["species"].to_numpy() == species]
    notices = []
    if undated := int((survey.transects["surveyed"] & ~survey.transects["year"].between(*POSSIBLE_YEARS)).sum()):
        message = msg_n(
            "{n:,} transect is left out, because it has no possible date.",
            "{n:,} transects are left out, because they have no possible date.",
            undated,
        )
        notices.append(Notice("no-date", message))
    notices += not_entered_notices(survey, years, populations)

    uncounted = observations.loc[observations["count"].isna(), "transect_id"]
    counted = looked_for(transects, species) & ~transects.index.isin(uncounted)
    if skipped := int((~counted).sum()):
        message = msg_n(
            "{n:,} transect is left out, because these fish were not all counted on it.",
            "{n:,} transects are left out, because these fish were not all counted on them.",
            skipped,
        )
        notices.append(Notice("not-counted", message, "info"))
    measured = transects["area_m2"] > 0
    if unmeasured := int((counted & ~measured).sum()):
        message = msg_n(
            "{n:,} transect is left out, because it has no area.",
            "{n:,} transects are left out, because they have no area.",
            unmeasured,
        )
        notices.append(Notice("no-area", message))
    transects = transects[counted & measured]
    if transects.empty:
        raise InputError("no-transects", msg("No transect is left to use. {why}", why=notices[-1].message))

    transects = transects.sort_values(TRANSECT_IDENTITY)
    observations = observations[observations["transect_id"].isin(transects.index)]
    if len(negative := observations[observations["count"] < 0]):
        where = transects.loc[negative["transect_id"].iloc[0]]
        message = msg(
            "A count at {site} in {year} is below zero. Correct it first.", site=where["site"], year=where["year"]
        )
        raise InputError("impossible-count", message)
    if twins := int(transects.duplicated(TRANSECT_IDENTITY).sum()):
        message = msg_n(
            "{n:,} transect has the date, site, depth and number of another. Both are counted.",
            "{n:,} transects have the date, site, depth and number of another. All are counted.",
            twins,
        )
        notices.append(Notice("duplicate-transects", message))
    return transects.assign(habitat=habitats_of(transects)), observations, notices
