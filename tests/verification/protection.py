"""Is "the reserve works" right? Draws make-believe reserves among real sites that share one status.

In half the draws nothing else changes, so any effect found is false. In the others half the fish are taken from the
"fished" sites, so the true ratio is 2. Needs ../shared/data/series.

python -m tests.verification.protection [--seed 1] [--draws 40]
"""

import argparse
import gzip
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from core.analyses.counts.protection.effects import Fit
from core.analyses.counts.protection.layout import layout_of
from core.analyses.counts.protection.measures import OF_COMMUNITY, OF_SPECIES, community_groups
from core.analyses.counts.protection.result import FALSE_DISCOVERY_RATE, ProtectionSettings
from core.assessment.sites import site_statuses
from core.base.messages import InputError
from core.importing.counts.reader import read_survey
from core.methods.trend.multiplicity import q_values
from core.surveys.census import Census, FishGroup
from tests.shared import DATA

SPECIES, TRUE_RATIO, SIZES = 12, 2, (6, 6, 12, 12, 30)
# Whether there is a "before", and where the protected sites lie.
TRIALS = {
    "before-after": (True, "scattered"),
    "after-only": (False, "scattered"),
    "before-after, lying together": (True, "together"),
    "after-only, lying together": (False, "together"),
}


def alike_sites(path):
    """The middle year, and the census of the sites of the commonest status that have two years on each side of it."""
    with tempfile.TemporaryDirectory() as folder:
        unpacked = Path(folder) / path.stem
        unpacked.write_bytes(gzip.decompress(path.read_bytes()))
        census = Census.of(read_survey(unpacked).survey, {})
    transects = census.transects
    since = int(np.median(transects["year"].unique()))
    years = transects.groupby(["site", transects["year"] >= since])["year"].nunique().unstack(fill_value=0)
    status = pd.Series({each.site: each.status for each in site_statuses(transects)})[years.min(axis=1) >= 2]
    kept = status.index[status == status.mode()[0]] if len(status) else []
    return since, census.part(transects["site"].isin(kept).to_numpy())


def drawn_sites(rng, transects, size, placing):
    """The protected sites and the fished. Lying together, each side is of one island or bay, and not the same one."""
    population = transects.groupby("site")["population"].first()
    if placing == "scattered":
        sites = rng.permutation(population.index)[:size]
        return sites[::2], sites[1::2]
    places = [name for name, sites in population.value_counts().sort_index().items() if sites > 1]
    return [rng.permutation(population.index[population == name])[: size // 2] for name in rng.permutation(places)[:2]]


def with_reserve(rng, census, protected, fished, since, ratio):
    census = census.part(census.transects["site"].isin([*protected, *fished]).to_numpy())
    inside = census.transects["site"].isin(protected)
    transects = census.transects.assign(
        population="All",
        protection=np.where(inside, "protected", "fished"),
        protected_since=np.where(inside, since or np.nan, np.nan),
    )
    taken = (~inside & (transects["year"] >= (since or 0))).to_numpy()[census.fish["row"]]
    before = census.fish["count"].round().astype(int)
    left = rng.binomial(before, np.where(taken, 1 / ratio, 1))
    fish = census.fish.assign(count=left * 1.0, per_ha=census.fish["per_ha"] * left / before.clip(lower=1))
    return replace(census, transects=transects, fish=fish)


def effects(census, common, rare):
    """Each effect, with the name of its row in the results."""
    sample = layout_of(census.transects, ProtectionSettings()).samples[0]
    part = census.part(sample.kept)
    batches = [
        (f"community {name}", OF_COMMUNITY[name].measure, [(None, name)], [group])
        for name, group in community_groups(part, (), 20).items()
    ]
    for label, names in (("common species", common), ("rare species", rare)):
        for measure in ("density", "biomass", "mean_length") if part.sized.any() else ("density",):
            named, groups = [(name, measure) for name in names], [FishGroup([name]) for name in names]
            batches += [(f"{label} {measure}", OF_SPECIES[measure].measure, named, groups)] if names else []
    everywhere, years = np.ones(len(sample.population), bool), np.unique(part.transects["year"])
    for label, measure, names, groups in batches:
        yield from ((label, each) for each in Fit(part, sample, measure, groups).effects(everywhere, years, names))


def outcomes(rng, path, draws):
    since, census = alike_sites(path)
    if census.transects["site"].nunique() < min(SIZES):
        return
    seen = [name for name, transects in census.sightings.items() if transects >= 5]
    common, rare = seen[:SPECIES], seen[SPECIES:][-SPECIES:]
    for trial, (has_before, placing) in TRIALS.items():
        for draw in range(draws):
            sides, ratio = (
                drawn_sites(rng, census.transects, SIZES[draw % len(SIZES)], placing),
                (1, TRUE_RATIO)[draw % 2],
            )
            if len(sides) < 2:
                break
            try:
                found = list(
                    effects(with_reserve(rng, census, *sides, since if has_before else None, ratio), common, rare)
                )
            except InputError:
                continue
            chances = [
                each.ratio.decline_probability for _, each in found if each.species and each.measure == "density"
            ]
            if ratio == 1:
                stands_out = (q_values(np.array(chances, float)) <= FALSE_DISCOVERY_RATE).any()
                yield {"trial": trial, "measure": "any species standing out", "false": stands_out}
            for label, effect in found:
                # Taking fish at random leaves their mean length alone, and lowers richness by an unknown amount.
                if ratio == 1 or effect.measure != "richness":
                    yield from scored(trial, label, effect.ratio, 1 if effect.measure == "mean_length" else ratio)
                if label == "common species density":
                    yield from scored(trial, "their drift before", effect.drift, 1)
                    yield from scored(trial, "their widening since", effect.widening, 1)


def scored(trial, label, ratio, truth):
    if ratio.interval:
        yield {
            "trial": trial,
            "measure": label,
            "covered": ratio.interval[0] <= truth <= ratio.interval[1],
            "false": ratio.direction != 0 if truth == 1 else np.nan,
            "found": ratio.direction > 0 if truth > 1 else np.nan,
        }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--draws", type=int, default=40, help="for each programme and trial")
    arguments = parser.parse_args()
    rng, paths = np.random.default_rng(arguments.seed), sorted((DATA / "series").glob("*.csv.gz"))
    if not paths:
        raise SystemExit("needs ../shared/data/series, which is other people's data and not in the project")
    rows = pd.DataFrame(row for path in paths for row in outcomes(rng, path, arguments.draws))
    groups = rows.astype(dict.fromkeys(["covered", "false", "found"], float)).groupby(["trial", "measure"])
    print(
        (100 * groups[["covered", "false", "found"]].mean())
        .round(1)
        .assign(intervals=groups.size())
        .to_string(na_rep="")
    )


if __name__ == "__main__":
    main()
