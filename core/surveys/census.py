"""The one way to count: every species on every transect, from which any measure of any group can be taken.

Which transects are zeros for a species is decided in `Census._counted`, and each fish's belt in `Census.of`.
"""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple, Self, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.base.messages import InputError, Notice, first_few, msg, msg_n
from core.methods.arrays import Floats, Integers
from core.methods.series import SeriesCounts
from core.species.values import UNKNOWN, SpeciesValues
from core.species.weights import fish_weights
from core.surveys.selection import looked_for, usable_transects
from core.surveys.stages import Stages
from core.surveys.survey import Survey

Measure: TypeAlias = Literal["density", "biomass", "richness", "mean_length"]
Mask: TypeAlias = NDArray[np.bool_]
M2_PER_HA = 10_000
LEAST_SIZED_SHARE = 0.8  # of a year's fish, for its lengths to be used
STANDARD_AREA_QUANTILE = 0.1
# Richness and length vary less than counts do. So scaled up, their spread is found from the transects alone.
NOT_A_COUNT = 50


class FishGroup(NamedTuple):
    """The fish of these species, and with `above_cm` only those that are longer."""

    species: Sequence[str]
    above_cm: float | None = None


def usual_belt(counted: Floats, on_whole: Floats) -> float:
    """The share of a transect's area on which some fish were counted, where the belt depends on their size.

    `on_whole` is what their counts would have been on the whole transect.
    """
    return round(float(counted.sum() / on_whole.sum()), 9) if counted.any() else 1.0


@dataclass(frozen=True, eq=False)
class Census:
    transects: pd.DataFrame
    fish: pd.DataFrame  # the observations, with each one's `row` among the transects, `per_ha`, `kg` and `rough`
    species: Mapping[str, SpeciesValues]
    notices: list[Notice]

    @classmethod
    def of(
        cls,
        survey: Survey,
        species: Mapping[str, SpeciesValues],
        years: tuple[int, int] | None = None,
        populations: Sequence[str] = (),
    ) -> Self:
        transects, notices = usable_transects(survey, years, populations)
        relations = {name: each.weight for name, each in species.items() if each.weight}
        kilograms, rough = fish_weights(survey.observations, relations)
        rows = transects.index.get_indexer(survey.observations["transect_id"])
        fish = survey.observations.assign(row=rows, kg=kilograms, rough=rough)[rows >= 0]
        belt_m2 = fish["area_m2"].where(fish["area_m2"] > 0, transects["area_m2"].to_numpy()[fish["row"]])
        return cls(transects, fish.assign(per_ha=fish["count"] * M2_PER_HA / belt_m2), species, notices)

    def of_species(self, name: str | None) -> Self:
        """The transects that tell of one species, zeros included, with its fish alone. None stands for all species."""
        group = FishGroup(list(self._by_species) if name is None else [name])
        own = np.arange(len(self.fish)) if name is None else self._fish_of(group)
        counted = self._counted(group, own, needs_lengths=False)
        notices = list(self.notices)
        # The user has said which years came before the species was listed, and is not told so again.
        if skipped := int((self._listed(group) & ~counted).sum()):
            message = msg_n(
                "{n:,} transect is left out, because these fish were not all counted on it.",
                "{n:,} transects are left out, because these fish were not all counted on them.",
                skipped,
            )
            notices.append(Notice("not-counted", message, "info"))
        if not counted.any():
            why = notices[-1].message if skipped else msg("All are from before the species was counted.")
            raise InputError("no-transects", msg("No transect is left to use. {why}", why=why))
        return replace(self, fish=self.fish.iloc[own], notices=notices).part(counted)

    def values_of(self, name: str) -> SpeciesValues:
        return self.species.get(name, UNKNOWN)

    def on_usual_belt(self, fish: pd.DataFrame) -> Floats:
        """The counts of some of the fish, as if all their sizes had had one belt. They add up to the fish seen."""
        area_m2 = self.transects["area_m2"].to_numpy()[fish["row"]]
        on_whole = fish["per_ha"].to_numpy() * area_m2 / M2_PER_HA
        return (on_whole * usual_belt(fish["count"].to_numpy(), on_whole)).round(9)

    def part(self, kept: Mask) -> Self:
        """The census of some of the transects."""
        fish = self.fish[kept[self.fish["row"]]]
        return replace(self, transects=self.transects[kept], fish=fish.assign(row=(np.cumsum(kept) - 1)[fish["row"]]))

    def by_population(self) -> dict[str, Self]:
        names = self.transects["population"].to_numpy()
        return {name: self.part(names == name) for name in sorted(set(names))}

    @cached_property
    def sightings(self) -> dict[str, int]:
        """The transects on which each species was seen, commonest first."""
        counts, rows = self._columns["count"], self._columns["row"]
        seen = {name: len(np.unique(rows[own[counts[own] > 0]])) for name, own in self._by_species.items()}
        return dict(sorted(seen.items(), key=lambda each: (-each[1], each[0])))

    @cached_property
    def sized(self) -> Mask:
        """Whether each transect is of a year and population whose fish were given lengths."""
        return self._sized_among(np.arange(len(self.fish)))

    @cached_property
    def standard_area_m2(self) -> float:
        """The area on which species are counted for richness: nine transects in ten are at least as large."""
        return float(np.quantile(self.transects["area_m2"], STANDARD_AREA_QUANTILE, method="lower"))

    def digest(self, *columns: str) -> str:
        """Changes with anything that a series is made from, and with these further columns of the transects."""
        read = ["year", "population", "site", "habitat", "area_m2", "only_species", *columns]
        fish = self.fish[["row", "species", "count", "length_cm", "length_min_cm", "length_max_cm", "per_ha"]]
        hashes = (pd.util.hash_pandas_object(table, index=False).to_numpy() for table in (self.transects[read], fish))
        used = {"first_year", "weight_a", "weight_b", "weight_length", "length_ratio"}
        rows = [(name, each.row.model_dump(include=used, exclude_defaults=True)) for name, each in self.species.items()]
        said = repr(sorted(each for each in rows if each[1]))
        for name, each in sorted(self.species.items()):
            if each.weight and each.in_use["weight_a"].basis != "table":
                said += repr((name, each.weight))
        said += "".join(repr(each) for each in self.notices if each.code == "not-entered")
        return hashlib.sha256(b"".join(each.tobytes() for each in hashes) + said.encode()).hexdigest()

    def weight_notices(self, species: str | None = None) -> list[Notice]:
        """Says what share of the biomass, of one species or of all, rests on the cube law."""
        fish = self.fish if species is None else self.fish.iloc[self._by_species.get(species, [])]
        kilograms = fish["kg"] * fish["per_ha"]
        rough = kilograms[fish["rough"] & (kilograms > 0)].groupby(fish["species"]).sum().sort_values(ascending=False)
        if rough.empty:
            return []
        message = msg(
            "Biomass is rough: {share:.0%} of it rests on a cube law, for want of length-weight values for {names}. "
            "Give them on the Species screen.",
            share=max(rough.sum() / kilograms.sum(), 0.01),
            names=first_few(rough.index, 3),
        )
        return [Notice("rough-biomass", message, "info")]

    def length_quantiles(self, species: str, population: str | None, shares: Sequence[float]) -> dict[int, list[float]]:
        """For each year in which the species was measured, the lengths that these shares of its fish do not exceed."""
        fish = self.fish.iloc[self._by_species.get(species, [])]
        places = self.transects.iloc[fish["row"]]
        kept = (fish["length_cm"] > 0) & (fish["per_ha"] > 0)
        if population is not None:
            kept &= places["population"].to_numpy() == population
        return {
            int(year): np.quantile(part["length_cm"], shares, weights=part["per_ha"], method="inverted_cdf").tolist()
            for year, part in fish.assign(year=places["year"].to_numpy())[kept].groupby("year")
        }

    def series(self, measure: Measure, groups: Sequence[FishGroup], *, where_seen: bool = False) -> SeriesCounts:
        """A series for each group. `where_seen` leaves out the populations in which it was never seen."""
        area_ha, size = self.transects["area_m2"].to_numpy() / M2_PER_HA, len(self.transects)
        counted, belts, units = np.empty((len(groups), size), bool), np.ones(len(groups)), np.ones(len(groups))
        cells, amounts = [], []
        for n, group in enumerate(groups):
            own = self._fish_of(group)
            counted[n] = self._counted(group, own, needs_lengths=measure in ("biomass", "mean_length"))
            own = own[counted[n, self._columns["row"][own]] & (self._columns["count"][own] > 0)]
            if measure == "richness":
                amount, units[n] = NOT_A_COUNT * self._richness(own), 1 / NOT_A_COUNT
                counted[n] &= self.transects["area_m2"].to_numpy() >= self.standard_area_m2
            elif measure == "mean_length":
                amount, units[n] = NOT_A_COUNT * self._mean_length(own), 1 / NOT_A_COUNT
                counted[n] &= amount > 0
            else:
                amount, belts[n], units[n] = self._abundance(own, group.above_cm, area_ha, measure == "biomass")
            if where_seen and amount.any():
                counted[n] &= np.isin(self._population, self._population[amount > 0])
            cells.append(n * size + np.flatnonzero(amount))
            amounts.append(amount[amount > 0])
        if measure in ("richness", "mean_length"):
            area_ha = np.ones(size)
        year = self.transects["year"].to_numpy()
        return SeriesCounts(
            year, self._place, area_ha, counted, belts, units, np.concatenate(cells), np.concatenate(amounts)
        )

    def _fish_of(self, group: FishGroup) -> Integers:
        """The positions of the group's observations."""
        none = np.empty(0, int)
        return np.concatenate([none, *(self._by_species.get(name, none) for name in group.species)])

    def _listed(self, group: FishGroup) -> Mask:
        """The transects of the years since divers began to list a species."""
        first_year = self.values_of(group.species[0]).row.first_year if len(group.species) == 1 else None
        return self.transects["year"].to_numpy() >= (first_year or 0)

    def _counted(self, group: FishGroup, own: Integers, needs_lengths: bool) -> Mask:
        """The transects that tell of these fish. Several species need those that looked for what most transects did."""
        counts, rows = self._columns["count"][own], self._columns["row"][own]
        if (counts < 0).any():
            where = self.transects.iloc[rows[counts < 0][0]]
            message = msg(
                "A count at {site} in {year} is below zero. Correct it first.", site=where["site"], year=where["year"]
            )
            raise InputError("impossible-count", message)
        counted = self._listed(group)
        if self._has_lists and len(group.species) == 1:
            counted &= looked_for(self.transects, group.species[0]).to_numpy()
        elif self._has_lists:
            lists = self.transects["only_species"]
            counted &= lists.isin(["", lists.mode()[0]]).to_numpy()
        counted[rows[np.isnan(counts)]] = False
        if needs_lengths or group.above_cm is not None:
            counted &= self._sized_among(own)
        return counted

    def _sized_among(self, own: Integers) -> Mask:
        """The transects of the years and populations in which these fish, if there were any, were given lengths."""
        counts, survey = np.nan_to_num(self._columns["count"][own]), self._survey[self._columns["row"][own]]
        has_length = np.isfinite(self._columns["length_cm"][own])
        measured, total = (np.bincount(survey, each, self._survey.max() + 1) for each in (counts * has_length, counts))
        # A year with none of them is a zero only if it could have been weighed, or such years alone would be left.
        return np.where(total > 0, measured >= LEAST_SIZED_SHARE * total, self._with_lengths)[self._survey]

    def _abundance(
        self, own: Integers, above_cm: float | None, area_ha: Floats, weighed: bool
    ) -> tuple[Floats, float, float]:
        """Each transect's fish as a count on their usual belt, that belt's share, and the unit of the count."""
        rows, counts, per_ha = (self._columns[name][own] for name in ("row", "count", "per_ha"))
        each = np.nan_to_num(self._columns["kg"][own]) if weighed else np.ones(len(own))
        share = 1 if above_cm is None else Stages(above_cm).shares(self.fish.iloc[own])[:, 1]
        if not (total := float((counts * share * each).sum())):
            return np.zeros(len(area_ha)), 1, 1
        # In units of the weight-averaged fish, a sum of weights has the variance of a count.
        unit = float((counts * share * each**2).sum()) / total
        on_whole = np.bincount(rows, per_ha * share * each, len(area_ha)) * area_ha
        belt = usual_belt(counts * share * each, on_whole)
        return (on_whole * belt / unit).round(9), belt, unit

    def _richness(self, own: Integers) -> Floats:
        """The species expected on a standard area of each transect, by rarefaction."""
        seen = self.fish.iloc[own].groupby(["row", "species"])["count"].sum().reset_index()
        missed = np.maximum(1 - self.standard_area_m2 / self.transects["area_m2"].to_numpy()[seen["row"]], 0)
        return np.bincount(seen["row"], 1 - missed ** seen["count"].to_numpy(), len(self.transects)).astype(float)

    def _mean_length(self, own: Integers) -> Floats:
        """Each transect's mean length, or zero where no fish was measured."""
        own = own[self._columns["length_cm"][own] > 0]
        rows, per_ha, length = (self._columns[name][own] for name in ("row", "per_ha", "length_cm"))
        summed, fish = (np.bincount(rows, each, len(self.transects)) for each in (per_ha * length, per_ha))
        return summed / np.where(fish > 0, fish, 1)

    def _numbered(self, *columns: str) -> Integers:
        return self.transects.groupby(list(columns)).ngroup().to_numpy()

    @cached_property
    def _place(self) -> Integers:
        """A site at each of its habitats is a place of its own, so that a change of depth is not read as change."""
        return self._numbered("population", "site", "habitat")

    @cached_property
    def _survey(self) -> Integers:
        return self._numbered("population", "year")

    @cached_property
    def _with_lengths(self) -> Mask:
        """Whether any fish was measured in each survey of a population, or in a survey with no fish, anywhere."""
        survey, size = self._survey[self._columns["row"]], self._survey.max() + 1
        seen = self._columns["count"] > 0
        measured = np.bincount(survey, seen & np.isfinite(self._columns["length_cm"]), size) > 0
        return measured | (np.bincount(survey, seen, size) == 0) & measured.any()

    @cached_property
    def _population(self) -> Integers:
        return self._numbered("population")

    @cached_property
    def _columns(self) -> dict[str, np.ndarray]:
        return {name: column.to_numpy() for name, column in self.fish.items()}

    @cached_property
    def _by_species(self) -> dict[str, Integers]:
        return self.fish.groupby("species").indices

    @cached_property
    def _has_lists(self) -> bool:
        return bool((self.transects["only_species"] != "").any())
