"""The smaller studies that go with a growth curve."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from core.analyses.life_history.growth.result import Crowding, GrowthSettings, LengthsAtAge, Mean, Rings, WeightGrowth
from core.assessment.inputs import Inputs
from core.assessment.life_history.fish import SampledFish, measured
from core.assessment.life_history.lengths import census, counted_as
from core.assessment.life_history.relations import Points, Relation
from core.base.messages import InputError
from core.methods.arrays import Floats
from core.methods.life_history import Undetermined
from core.methods.life_history.growth import AgedFish
from core.methods.life_history.inference import anova, fit_line, ring_periodicity, t_interval
from core.surveys.census import M2_PER_HA
from core.surveys.samples import ALL

MOST_AGES = 150


def mean_of(values: Floats) -> Mean:
    se = float(values.std(ddof=1) / np.sqrt(len(values))) if len(values) > 1 else None
    return Mean(n=len(values), mean=float(values.mean()), se=se)


def lengths_at_age(groups: Mapping[str, pd.DataFrame]) -> tuple[LengthsAtAge, ...]:
    fish = {name: measured(part, "age", "size") for name, part in groups.items()}
    rows = []
    for year in np.unique(np.concatenate([age // 1 for age, _ in fish.values()]))[:MOST_AGES]:
        sizes = {name: size[age // 1 == year] for name, (age, size) in fish.items() if year in age // 1}
        means = {name: mean_of(each) for name, each in sizes.items()}
        rows.append(LengthsAtAge(age=int(year), groups=means, test=anova(list(sizes.values()))))
    return tuple(rows)


def weight_per_cm(relation: Relation, settings: GrowthSettings) -> tuple[float, float] | None:
    """a and b for grams and centimetres, unless b is one that no fish has."""
    line = relation.lines[ALL]
    return (float(np.exp(line.intercept) * settings.per_cm**line.slope), line.slope) if 1 <= line.slope <= 5 else None


def weight_growth(table: pd.DataFrame, column: str, relation: Relation | None) -> WeightGrowth | None:
    """The curve of weight in grams at age, fitted to its b-th root, which grows like a length and scatters evenly."""
    power = relation.lines[ALL].slope if relation and 1 <= relation.lines[ALL].slope <= 5 else 3
    age, weight = measured(table[table[column] > 0], "grown_age", column)
    try:
        fish = AgedFish(age, weight ** (1 / power))
        curve = fish.fit()
    except Undetermined:
        return None
    if fish.open_intervals(curve):  # it is handed on with no interval
        return None
    return WeightGrowth(winf_g=curve.linf**power, k=curve.k, t0=curve.t0, b=power, points=Points.of(age, weight))


def rings(table: pd.DataFrame) -> Rings | None:
    columns = ["mark_to_edge_mm", "last_ring_mm", "years_since_marking"]
    marked = table[(table[columns] > 0).all(axis=1)]
    if marked.empty:
        return None
    yearly = ring_periodicity(*measured(marked, *columns))
    mean, ages = mean_of(yearly), [None if np.isnan(age) else age for age in marked["age"]]
    interval = None if mean.se is None else t_interval(mean.mean, mean.se, mean.n - 1)
    return Rings(fish=tuple(zip(marked["fish"], ages, yearly.tolist(), strict=True)), mean=mean.mean, interval=interval)


def counts_of(fish: SampledFish, inputs: Inputs) -> tuple[pd.DataFrame, pd.DataFrame] | None:
    """The transects and the fish counted on them, in the years of sampling where there are counts from then."""
    if fish.kind != "total" or not (species := counted_as(inputs, fish.species)):
        return None
    years = fish.table["year"].dropna()
    for span in (*([(int(years.min()), int(years.max()))] if len(years) else []), None):
        try:
            return census(inputs, species, span)[:2]
        except InputError:
            continue
    return None


def crowding(
    fish: SampledFish, table: pd.DataFrame, relation: Relation | None, settings: GrowthSettings, inputs: Inputs
) -> Crowding | None:
    counts, weight = counts_of(fish, inputs), weight_per_cm(relation, settings) if relation else None
    if counts is None or weight is None:
        return None
    transects, seen = counts
    kg_per_ha = weight[0] * seen["length"] ** weight[1] * seen["per_m2"] * M2_PER_HA / 1000
    biomass = kg_per_ha.groupby(seen["transect_id"]).sum().reindex(transects.index, fill_value=0)
    aged = table[table["site"].isin(set(transects["site"]) - {""})].dropna(subset=["age", "size"])
    if aged.empty:
        return None
    age = int((aged["age"] // 1).mode()[0]) if settings.crowding_age is None else settings.crowding_age
    sites = {
        site: (mean_of(biomass[transects["site"] == site].to_numpy()), mean_of(part["size"].to_numpy()))
        for site, part in aged[aged["age"] // 1 == age].groupby("site")
    }
    if len(sites) < 2:
        return None
    x, y = np.array([[each.mean for each in pair] for pair in sites.values()]).T
    return Crowding(age=age, sites=sites, line=fit_line(x, y) if len(set(x)) > 2 else None)
