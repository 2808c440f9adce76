"""Do the intervals of the state of the reef hold? Shuffles the years of real surveys, and plants known changes.

python -m tests.verification.history [--seed 1] [--shuffles 4] [--community-shuffles 60]
"""

import argparse
import gzip
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from core.analyses.counts.screen.tables import is_rare
from core.assessment.history.measures import MEASURES, group_for, measures_in
from core.assessment.history.trends import fit_histories, jobs_for
from core.importing.counts.reader import read_survey
from core.methods.trend.random_walk import RECENT_SURVEYS, early_and_late
from core.surveys.census import Census, FishGroup
from core.tables.options import ReadOptions
from tests.shared import DATA

# The log of the share of fish kept, by the years since the start and the years to the end.
PLANTED = {
    "no change": lambda since, left: 0 * since,
    "steady fall": lambda since, left: -0.06 * since,
    "steady rise": lambda since, left: -0.06 * left,
    "late fall": lambda since, left: -0.2 * np.maximum(5 - left, 0),
}


def real_censuses():
    with tempfile.TemporaryDirectory() as folder:
        for packed in sorted((DATA / "series").glob("*.csv.gz")):
            path = Path(folder, packed.stem)
            path.write_bytes(gzip.decompress(packed.read_bytes()))
            yield path.stem, Census.of(read_survey(path, ReadOptions()).survey, {})


def shuffled(census, plant, rng):
    """The census with its years in a random order, so that nothing lasts, and then thinned. Also the true log curve."""
    years = np.unique(census.transects["year"])
    year = census.transects["year"].map(dict(zip(years, rng.permutation(years), strict=True)))
    curve = pd.Series(plant(years - years[0], years[-1] - years), years)
    counts = census.fish["count"].fillna(0).round().astype(int).to_numpy()
    kept = rng.binomial(counts, np.exp(curve[year].to_numpy()[census.fish["row"]]))
    fish = census.fish.assign(count=kept.astype(float), per_ha=census.fish["per_ha"] * kept / np.maximum(counts, 1))
    return replace(census, transects=census.transects.assign(year=year), fish=fish), curve


def scores(history, curve):
    logs = curve[history.years]
    recent, (early, late) = logs.iloc[-RECENT_SURVEYS:], early_and_late(len(logs))
    truths = {
        "trend": np.polyfit(logs.index, logs, 1)[0],
        "recent": np.polyfit(recent.index, recent, 1)[0],
        "level": logs.iloc[-late:].mean() - logs.iloc[:early].mean(),
    }
    return {
        name: float(getattr(history, name).interval[0] <= np.exp(truth) <= getattr(history, name).interval[1])
        for name, truth in truths.items()
    }


def fitted(jobs):
    return ((key, each) for key, each in fit_histories(jobs, {}, lambda share: None) if each.trend.interval)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--shuffles", type=int, default=4, help="for each programme and planted change")
    parser.add_argument("--community-shuffles", type=int, default=60, help="for each programme")
    options = parser.parse_args()
    rng, species, community = np.random.default_rng(options.seed), [], []
    for programme, real in real_censuses():
        names = [name for name, seen in real.sightings.items() if seen >= 10]
        for change, plant in PLANTED.items():
            for _ in range(options.shuffles):
                census, curve = shuffled(real, plant, rng)
                for _, each in fitted(jobs_for(census, "density", {name: FishGroup([name]) for name in names})):
                    labels = {"programme": programme, "planted": change, "rare": is_rare(each)}
                    species.append(labels | scores(each, curve))
        for turn in range(options.community_shuffles):
            change = list(PLANTED)[turn % len(PLANTED)] if turn % 2 else "no change"
            census, curve = shuffled(real, PLANTED[change], rng)
            # Thinning changes richness and length by no known amount.
            measures = [m for m in measures_in(real) if change == "no change" or m not in ("richness", "mean_length")]
            groups = {m: {m: group_for(real, m, list(real.sightings), 20)} for m in measures}
            for measure, each in fitted(
                job for m in groups for job in jobs_for(census, MEASURES[m].measure, groups[m])
            ):
                community.append({"programme": programme, "measure": measure} | scores(each, curve))
    for rows, keys in ((species, ("planted", "programme", "rare")), (community, ("measure", "programme"))):
        for key in keys:
            groups = pd.DataFrame(rows).groupby(key)
            table = (100 * groups[["trend", "recent", "level"]].mean()).round(1).assign(series=groups.size())
            print(table.to_string(), end="\n\n")


if __name__ == "__main__":
    main()
