"""What has happened to a series of counts: its trend, its recent trend and its level, each with an interval."""

import contextlib
import weakref
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Literal, TypeAlias, TypeVar

import numpy as np

from core.assessment.counting import census_of
from core.assessment.inputs import Inputs
from core.assessment.settings import Selection
from core.base import workers
from core.base.messages import Message, msg
from core.base.model import Model
from core.methods.series import SeriesCounts, is_thin
from core.methods.state_space.counts import NotEstimable
from core.methods.trend.batch import SeriesTrend, fit_series
from core.methods.trend.common_steps import common_steps
from core.methods.trend.random_walk import RECENT_SURVEYS, Rate
from core.surveys.census import Census, FishGroup, Measure

TrendClass: TypeAlias = Literal["steep-fall", "fall", "holding", "uncertain", "rise", "steep-rise", "not-estimable"]
Key = TypeVar("Key", bound=Hashable)
DIRECTIONS = {"steep-fall": -1, "fall": -1, "rise": 1, "steep-rise": 1}
STEEP = 0.05  # a year; TRIM's limit
LEAST_SIGHTINGS = 3
COMMON_SHARE = 0.1  # of the transects, for a species to count towards a step that all take together
SUSPECT_SHARE = 0.2  # of a change, explained by such steps
ENOUGH_SURVEYS, OLDEST_YEARS = 5, 3
MOST_SERIES, MOST_CELLS = 24, 400_000  # in one job
BRIEF_REASONS = {
    NotEstimable.TOO_FEW_YEARS: msg("too few years"),
    NotEstimable.TOO_FEW_FISH: msg("too few fish"),
    NotEstimable.STAGE_NEVER_SEEN: msg("a stage was never seen"),
}


class Ratio(Model):
    """A yearly multiplier, or one density over another, with its 95% interval."""

    value: float | None = None
    interval: tuple[float, float] | None = None
    decline_probability: float | None = None
    caution: Message | None = None  # why a clear change may not be one in the fish

    @property
    def trend_class(self) -> TrendClass:
        """The class of a yearly rate, by the rule of TRIM (Pannekoek and van Strien)."""
        if self.interval is None:
            return "not-estimable"
        low, high = self.interval
        if high < 1:
            return "steep-fall" if high < 1 - STEEP else "fall"
        if low > 1:
            return "steep-rise" if low > 1 + STEEP else "rise"
        return "holding" if low >= 1 - STEEP and high <= 1 + STEEP else "uncertain"

    @property
    def direction(self) -> int:
        """-1 for a clear fall, 1 for a clear rise, and otherwise 0."""
        return DIRECTIONS.get(self.trend_class, 0)


class History(Model):
    """Lists are by surveyed year. Without a fit there is no band."""

    years: list[int]
    observed: list[float]  # see `is_adjusted`
    transects: int
    sightings: int
    thin_years: list[int] = []  # noqa: RUF012 - those with few transects, such as one still being entered
    low: list[float] = []  # noqa: RUF012 - pydantic copies defaults
    median: list[float] = []  # noqa: RUF012
    high: list[float] = []  # noqa: RUF012
    long_run: Ratio = Ratio()
    trend: Ratio = Ratio()
    recent: Ratio = Ratio()
    level: Ratio = Ratio()
    why_not: Message | None = None
    late_first_record: int | None = None

    @property
    def is_adjusted(self) -> bool:
        """Whether `observed` allows for which sites were swum each year. Without a fit it is the plain mean."""
        return self.long_run.value is not None

    @property
    def has_own_recent(self) -> bool:
        """Whether the recent surveys are fewer than all of them."""
        return len(self.years) > RECENT_SURVEYS

    @property
    def quotable(self) -> list[int]:
        """The positions of the surveys that had enough transects for their counts to be quoted."""
        return [at for at, year in enumerate(self.years) if year not in self.thin_years]


class SpeciesHistory(Model):
    overall: History
    populations: dict[str, History]


def well_surveyed(years: Mapping[str, Sequence[int]]) -> list[str]:
    """The populations whose surveys are neither few nor old, beside the others'. A conclusion leads with these."""
    latest = max((each[-1] for each in years.values() if each), default=0)
    current = {name: len(each) for name, each in years.items() if each and each[-1] >= latest - OLDEST_YEARS}
    enough = min(ENOUGH_SURVEYS, max(current.values(), default=0))
    return [name for name, surveys in current.items() if surveys >= enough]


def steps_in(inputs: Inputs, census: Census) -> dict[int, float]:
    """The years in which most of the common species moved together, with the median factor."""

    def find() -> dict[int, float]:
        least = COMMON_SHARE * len(census.transects)
        common = [FishGroup([name]) for name, sightings in census.sightings.items() if sightings >= least]
        return common_steps(census.series("density", common)) if common else {}

    return inputs.cache.get("common steps", census, find, most=2)


def species_history(inputs: Inputs, species: str, scope: Selection) -> SpeciesHistory:
    """One species' density, over the whole survey and in each population."""
    census = census_of(inputs, scope.years, scope.populations)

    def fit() -> SpeciesHistory:
        parts = {"": census, **census.by_population()}
        jobs = [job for name, part in parts.items() for job in jobs_for(part, "density", {name: FishGroup([species])})]
        fitted = fit_histories(jobs, steps_in(inputs, census), lambda share: None)
        found = {name: each for name, each in fitted if each.years}
        overall = found.pop("", History(years=[], observed=[], transects=0, sightings=0))
        return SpeciesHistory(overall=overall, populations={name: found[name] for name in parts if name in found})

    return inputs.cache.get("history", (weakref.ref(census), species), fit, most=16)


def jobs_for(
    census: Census, measure: Measure, groups: Mapping[Key, FishGroup]
) -> Iterator[tuple[list[Key], SeriesCounts]]:
    """The groups' series, in batches small enough to stay in the processor's cache."""
    cells = max(len(census.transects), census.transects["year"].nunique() * census.transects["site"].nunique())
    keys, size = list(groups), min(max(MOST_CELLS // cells, 1), MOST_SERIES)
    for start in range(0, len(keys), size):
        some = keys[start : start + size]
        yield some, census.series(measure, [groups[key] for key in some], where_seen=True)


def fit_histories(
    jobs: Iterable[tuple[list[Key], SeriesCounts]],
    steps: Mapping[int, float],
    tick: Callable[[float], None],
    *,
    many: bool = False,
) -> Iterator[tuple[Key, History]]:
    """Yields each series' history as it is fitted, on every core if there are `many`."""
    keys: list[list[Key]] = []

    def series() -> Iterator[SeriesCounts]:
        for some, counts in jobs:
            keys.append(some)
            yield counts

    with contextlib.closing(workers.each_done(fit_series, series(), tick, None if many else 0)) as outcomes:
        for number, fits in outcomes:
            yield from zip(keys[number], (_history(fit, steps) for fit in fits), strict=True)


def _history(fit: SeriesTrend, steps: Mapping[int, float]) -> History:
    def rounded(values: np.ndarray) -> list[float]:
        return [float(f"{value:.4g}") for value in values.tolist()]

    years = fit.years.tolist()
    found = History(
        years=years,
        observed=rounded(fit.observed),
        transects=int(fit.transects.sum()),
        sightings=fit.sightings,
        thin_years=fit.years[is_thin(fit.transects)].tolist(),
    )
    if fit.fitted is None:
        return found.model_copy(update={"why_not": fit.why_not and BRIEF_REASONS[fit.why_not]})
    long_run, trend, recent, level = fit.rates
    # One school, or one year's fish, is no series.
    if fit.sightings < LEAST_SIGHTINGS or np.count_nonzero(fit.observed) < 2:
        return found.model_copy(update={"long_run": _ratio(long_run), "why_not": msg("seen too seldom")})
    caution = _step_caution(trend, years, steps if len(years) <= RECENT_SURVEYS else _lasting(steps))
    if fit.late_first_record and trend.interval[0] > 1:
        caution = msg(
            "None was recorded before {year}: divers may not have listed it until then.", year=fit.late_first_record
        )
    ratios = {
        "long_run": _ratio(long_run),
        "trend": _ratio(trend, caution),
        "recent": _ratio(recent, _step_caution(recent, years[-RECENT_SURVEYS:], steps)),
        "level": _ratio(level),
    }
    band = {name: rounded(edge) for name, edge in vars(fit.fitted).items()}
    return found.model_copy(update=band | ratios | {"late_first_record": fit.late_first_record})


def _ratio(rate: Rate, caution: Message | None = None) -> Ratio:
    return Ratio(
        value=rate.estimate, interval=rate.interval, decline_probability=rate.decline_probability, caution=caution
    )


def _lasting(steps: Mapping[int, float]) -> dict[int, float]:
    """The steps that were not undone, or themselves an undoing, within two years."""
    return {
        year: factor
        for year, factor in steps.items()
        if not any((steps.get(year + gap, factor) > 1) != (factor > 1) for gap in (-2, -1, 1, 2))
    }


def _step_caution(rate: Rate, years: list[int], steps: Mapping[int, float]) -> Message | None:
    """Says so where steps that all species took explain much of a clear change, or are what makes it clear."""
    if years[0] in steps and years[1] not in steps:
        # A change that starts from such a year may be only the return from it.
        steps = {**steps, years[1]: 1 / steps[years[0]]}
    steps = {year: factor for year, factor in steps.items() if years[0] < year <= years[-1]}
    if not steps or rate.interval[0] <= 1 <= rate.interval[1]:
        return None
    centred, log_rate = np.array(years) - np.mean(years), np.log(rate.estimate)
    shares = {
        year: np.log(factor) * centred[np.array(years) >= year].sum() / (centred @ centred) / log_rate
        for year, factor in steps.items()
    }
    if sum(shares.values()) < min(SUSPECT_SHARE, *(np.log(rate.interval) / log_rate)):
        return None
    year = max(shares, key=shares.__getitem__)
    if years[1] >= year:
        cause = (
            msg("{year} was low for nearly every species")
            if steps[year] > 1
            else msg("{year} was high for nearly every species")
        )
        cause = Message(cause.template, {"year": years[0]})
    else:
        cause = (
            msg("nearly every species rose in {year}")
            if steps[year] > 1
            else msg("nearly every species fell in {year}")
        )
        cause = Message(cause.template, {"year": year})
    return msg("But {cause}, so part of that may be the divers, the season or the method.", cause=cause)
