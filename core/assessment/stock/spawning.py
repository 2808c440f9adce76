"""Fits the lengths of any set of transects, and gives the verdict on their spawning."""

import contextlib
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from core.assessment.inputs import Inputs
from core.assessment.settings import Selection
from core.assessment.species import species_values
from core.assessment.stock.lengths import CensusLengths, census_lengths
from core.assessment.stock.settings import SpawningSettings
from core.base.messages import InputError, Message, msg
from core.base.model import Model
from core.methods.arrays import Floats
from core.methods.stock.lengths import LengthModel, Posterior, effective_fish
from core.species.values import SpeciesValues
from core.surveys.selection import WHOLE_SURVEY, species_to_analyse

SpawningVerdict: TypeAlias = Literal["too-little", "enough", "uncertain", "not-estimable"]
Spread: TypeAlias = tuple[float, float, float]  # the 2.5%, 50% and 97.5% points
DRAWS = 1500
SURE = 0.9
LEAST_FISH, LEAST_CLASSES = 30, 3
POOLED_YEARS, MOST_POOLED_YEARS = 10, 15
SEEN_ABOVE = 0.3  # of L∞: divers miss many fish that are shorter
WIDE_BANDS, FAST_GROWTH = (SEEN_ABOVE, 0.45, 0.6), 0.2  # the second is K
DISTINCT_YEAR_CLASSES = 0.5  # from this K, the season of the census shapes the lengths
NEARLY_COMMONEST = 0.7
LATE_SURVEYS = 2
STRONG_YEAR = 2.5  # times the usual density of small fish


class SpawningStatus(Model):
    """What the lengths of some transects show. Without `spr`, `problem` says why."""

    name: str
    years: list[int]
    fish: float  # those long enough to be fitted
    verdict: SpawningVerdict = "not-estimable"
    problem: Message | None = None
    spr: Spread | None = None
    male_spr: Spread | None = None
    f_over_m: Spread | None = None
    chance_below: float | None = None  # of being under the target
    effective_fish: float | None = None
    strong_years: tuple[int, ...] = ()  # with unusually many small fish
    large_fish_lately: int = 0  # -1 if their density has lately halved, 1 if it has doubled
    edges_cm: tuple[float, ...] = ()  # each class's lower edge
    seen: tuple[float, ...] = ()
    fitted: tuple[float, ...] = ()  # in the last classes only: the shortest fish are not fitted
    unfished: tuple[float, ...] = ()  # the same young fish, had none been caught


class Part(NamedTuple):
    """Some of the transects."""

    population: str | None = None  # None: all of them
    protected: bool | None = None  # None: the fished sites, unless all are protected
    years: tuple[int, int] | None = None  # None: those that are pooled for today's status


class StockAssessment:
    """One species' lengths under one life history. Every part is fitted on the same draws."""

    def __init__(
        self, lengths: CensusLengths, life: SpeciesValues, seen_above_cm: float | None, pool_all: bool, seed: int
    ) -> None:
        self.lengths, self.life, self.seed = lengths, life, seed
        self._seen_above_cm, self._pool_all = seen_above_cm, pool_all
        self._fits: dict[Part, tuple[SpawningStatus, Posterior | None]] = {}
        self._edges = lengths.edges_for(life.in_use["linf_cm"].value)
        self._counts = lengths.in_classes(self._edges)
        self._years = lengths.transects["year"].to_numpy()

    @cached_property
    def model(self) -> LengthModel:
        rng = np.random.default_rng(self.seed)
        seasonal = not self.life.is_rough and self.life.in_use["k"].value >= DISTINCT_YEAR_CLASSES
        # Few draws have the right season, so there are more of them.
        return LengthModel.of(self.life.draw(rng, DRAWS * (2 if seasonal else 1)), self._edges, rng, seasonal)

    @cached_property
    def surveys(self) -> dict[str, list[int]]:
        """The years in which each population was surveyed."""
        years = self.lengths.transects.groupby("population")["year"].unique()
        return {name: sorted(each.tolist()) for name, each in years.items()}

    def has_both_kinds_of_site(self, population: str | None) -> bool:
        return self.lengths.transects["protected"][self._chosen(Part(population), any_site=True)].nunique() > 1

    def status(self, part: Part, target_spr: float) -> SpawningStatus:
        status, posterior = self.fit(part)
        if posterior is None:
            return status
        below = posterior.chance_below(target_spr)
        # The longest fish of a fished reef understates the maximum, which flatters the stock.
        # So do the years before its large fish fell.
        enough = below <= 1 - SURE and not self.life.rests_on_longest_seen and status.large_fish_lately >= 0
        verdict = "too-little" if below >= SURE else "enough" if enough else "uncertain"
        return status.model_copy(update={"verdict": verdict, "chance_below": below})

    def fit(self, part: Part) -> tuple[SpawningStatus, Posterior | None]:
        if part not in self._fits:
            self._fits[part] = self._fit(part)
        return self._fits[part]

    def _fit(self, part: Part) -> tuple[SpawningStatus, Posterior | None]:
        chosen, first = self._chosen(part), self._first_class(part.population)
        counts, years = self._counts[chosen, first:], self._years[chosen]
        seen, fish = self._counts[chosen].sum(axis=0), float(counts.sum())
        status = SpawningStatus(
            name=part.population or WHOLE_SURVEY,
            years=np.unique(years[counts.any(axis=1)] if fish else years).tolist(),
            fish=round(fish, 1),
            edges_cm=self._edges.round(4).tolist(),
            seen=seen.round(2).tolist(),
        )
        if problem := self.life.contradiction() or self._too_few(fish, first):
            return status.changed(problem=problem), None
        sites = pd.factorize(self.lengths.transects["site"].to_numpy()[chosen])[0]
        effective = effective_fish(counts, self._edges[first:], years, sites)
        if self.model.has_too_many_large(seen, first, effective):
            return status.changed(problem=self._too_large()), None
        if np.count_nonzero(seen) < LEAST_CLASSES:
            return status.changed(problem=msg("The fish fall in too few length classes to judge by.")), None
        posterior = self.model.fit(seen, first, effective)
        strong_years, lately = _unsteady(counts, years, self.lengths.transects["area_m2"].to_numpy()[chosen])
        return status.changed(
            spr=posterior.spread(posterior.spr),
            male_spr=None if posterior.male_spr is None else posterior.spread(posterior.male_spr),
            f_over_m=posterior.spread(posterior.f_over_m),
            effective_fish=round(effective, 1),
            strong_years=strong_years,
            large_fish_lately=lately,
            fitted=(fish * posterior.fitted).round(2).tolist(),
            unfished=(fish * posterior.unfished).round(2).tolist(),
        ), posterior

    def _chosen(self, part: Part, any_site: bool = False) -> np.ndarray:
        transects = self.lengths.transects
        chosen = np.ones(len(transects), bool)
        if part.population is not None:
            chosen &= transects["population"].to_numpy() == part.population
        if part.years:
            chosen &= (self._years >= part.years[0]) & (self._years <= part.years[1])
        elif not self._pool_all:
            measured = chosen & self._counts.any(axis=1)
            chosen &= self._years >= self._first_pooled(measured if measured.any() else chosen)
        protected = transects["protected"].to_numpy()
        if part.protected is not None:
            return chosen & (protected == part.protected)
        return chosen if any_site or protected[chosen].all() else chosen & ~protected

    def _first_pooled(self, chosen: np.ndarray) -> int:
        """The first of the last ten years, or of the last fifteen if the mean length has not clearly changed."""
        years, at = np.unique(self._years[chosen], return_inverse=True)
        counts, start = self._counts[chosen], int(years[-1]) + 1
        means = np.bincount(at, counts @ self._edges) / np.maximum(np.bincount(at, counts.sum(axis=1)), 1e-9)
        recent = means[years >= start - POOLED_YEARS]
        earlier = means[(years < start - POOLED_YEARS) & (years >= start - MOST_POOLED_YEARS)]
        if len(recent) < 3 or not len(earlier):
            return start - POOLED_YEARS
        # Years in a row share their fish, so two are counted as one.
        error = recent.std(ddof=1) * np.sqrt(2 / len(recent) + 2 / len(earlier))
        return start - (MOST_POOLED_YEARS if abs(recent.mean() - earlier.mean()) < 2 * error else POOLED_YEARS)

    def _first_class(self, population: str | None) -> int:
        """The first class that divers see in full: nearly the commonest, unless that is beyond the first adults."""
        edges, values = self._edges, self.life.in_use
        if self._seen_above_cm is not None:
            return min(int(np.searchsorted(edges, self._seen_above_cm - 1e-6)), len(edges) - 1)
        linf, counts = values["linf_cm"].value, self._counts[self._chosen(Part(population))].sum(axis=0)
        lowest = int(np.abs(edges - SEEN_ABOVE * linf).argmin())
        # A fast grower's commonest class is only the middle of a year class, so wider bands are compared.
        small, middling = np.diff(np.interp(linf * np.array(WIDE_BANDS), edges, counts.cumsum() - counts))
        if (self.life.value("k") or 0) >= FAST_GROWTH and small >= middling:
            return lowest
        per_cm = counts[:-1] / np.diff(edges)
        # Where fish live long after they stop growing, the commonest length is a large one.
        most = min(max(values["capture_cm"].value, values["maturity_cm"].value), WIDE_BANDS[-1] * linf)
        common = int((per_cm >= NEARLY_COMMONEST * per_cm.max()).argmax())
        return max(min(common, int(np.searchsorted(edges, most, "right")) - 1), lowest)

    def _too_few(self, fish: float, first: int) -> Message | None:
        if not len(self.lengths.count):
            return msg("None of these fish has a length.")
        if fish >= LEAST_FISH:
            return None
        return msg(
            "Too few lengths: {n:,.0f} fish over {length:.3g} cm, where {least} are needed. Shorter fish tell little "
            "when L∞ is {linf:g} cm.",
            n=np.floor(fish),
            length=self._edges[first],
            least=LEAST_FISH,
            linf=self.life.in_use["linf_cm"].value,
        )

    def _too_large(self) -> Message:
        values = self.life.in_use
        if values["linf_cm"].basis == "rough":
            return msg(
                "There are far more large fish than a maximum length of {length:g} cm allows, even with no fishing. "
                "Check that length.",
                length=values["max_length_cm"].value,
            )
        return msg(
            "There are far more large fish than an L∞ of {length:g} cm allows, even with no fishing. Check L∞, and "
            "whether M is too high for K.",
            length=values["linf_cm"].value,
        )


def _unsteady(counts: Floats, years: np.ndarray, area_m2: Floats) -> tuple[list[int], int]:
    """The years in which only small fish were far commoner than usual; and which way large fish have lately gone."""
    totals = counts.sum(axis=0)
    small, large = totals.cumsum() - totals < totals.sum() / 3, totals.cumsum() > totals.sum() * 2 / 3
    surveyed, at = np.unique(years, return_inverse=True)
    young, older, oldest = (np.bincount(at, counts[:, each].sum(axis=1)) for each in (small, ~small, large))
    area = np.bincount(at, area_m2)
    excess = [each / area / max(float(np.median(each / area)), 1e-12) for each in (young, older)]
    strong = surveyed[(excess[0] > STRONG_YEAR * np.maximum(excess[1], 1)) & (young >= LEAST_FISH)].tolist()
    if len(surveyed) < 2 * LATE_SURVEYS:
        return strong, 0
    found = oldest[-LATE_SURVEYS:].sum()
    expected = np.median((oldest / area)[:-LATE_SURVEYS]) * area[-LATE_SURVEYS:].sum()
    if max(found, expected) < LEAST_FISH:
        return strong, 0
    return strong, -1 if found < expected / 2 else int(found > 2 * expected)


def values_for(settings: SpawningSettings, inputs: Inputs) -> tuple[str, SpeciesValues]:
    """The species, and its values."""
    species = _species(inputs, settings.species)
    return species, values_of_species(settings, inputs, species)


def values_of_species(settings: SpawningSettings, inputs: Inputs, species: str) -> SpeciesValues:
    """The species' values, with the setup's own values in their places."""
    typed = settings.typed_facts
    # A stage boundary that came from the species' values is no new knowledge of maturity.
    if typed.maturity_cm is not None:
        life = species_values(inputs, species, typed.changed(maturity_cm=None))
        if typed.maturity_cm == life.value("maturity_cm"):
            return life
    return species_values(inputs, species, typed)


def assess(settings: SpawningSettings, inputs: Inputs) -> tuple[str, StockAssessment]:
    """The species and its assessment. Raises `InputError` where too little is known of the species."""
    species, life = values_for(settings, inputs)
    if not life.is_usable:
        message = msg(
            "“{setting}” is needed to judge the lengths of {species}. L∞, K and M give a surer answer.",
            setting=SpawningSettings.about("max_length_cm").label,
            species=species,
        )
        raise InputError("value-needed", message, "max_length_cm")
    lengths = census_lengths(inputs, species, settings)
    pool_all = settings.years is not None
    made_from = lengths, life, settings.seen_above_cm, pool_all, settings.seed
    return species, inputs.cache.get("stock", made_from, lambda: StockAssessment(*made_from))


def standing_settings(inputs: Inputs, species: str, scope: Selection) -> SpawningSettings:
    """The setup of the project's newest analysis of the species' spawning, or else a blank one within this scope."""
    for _, earlier in sorted(inputs.earlier.items(), reverse=True):
        if earlier.kind == "spawning":
            with contextlib.suppress(ValueError, InputError):
                settings = SpawningSettings.model_validate_json(earlier.settings)
                if _species(inputs, settings.species) == species:
                    return settings.changed(species=species, populations=scope.populations)
    return SpawningSettings(species=species, years=scope.years, populations=scope.populations)


def reads(settings: SpawningSettings, inputs: Inputs) -> str:
    species, life = values_for(settings, inputs)
    lengths = census_lengths(inputs, species, settings)
    return lengths.digest + life.digest


def _species(inputs: Inputs, name: str | None) -> str:
    survey = inputs.survey
    return inputs.cache.get("name", (survey, name), lambda: species_to_analyse(survey, name))
