"""Are the count-based trend, the screen and the power chart right? Fits simulated random walks.

python -m tests.verification.trend [--seed 1] [--populations 500]
"""

import argparse
import time

import numpy as np
import pandas as pd

from core.methods.trend.multiplicity import q_values
from core.methods.trend.power import detection_power
from core.methods.trend.random_walk import TrendFit, fit_trend
from tests.core.methods.state_space.simulated import random_walk
from tests.core.methods.trend.slow_power import by_fitting_every_survey

SCENARIOS = {
    "5-years": {"years": 5},
    "15-years": {},
    "22-years": {"years": 22},
    "declining": {"drift": -0.15},
    "dying-out": {"drift": -0.3, "fish": 1, "years": 22},
    "rare": {"fish": 0.03},
    "schooling": {"clumping": 0.02},
    "counting-error-only": {"process_sd": 0, "observation_sd": 0.5},
    "real-change-only": {"process_sd": 0.4, "observation_sd": 0},
    "both-large": {"process_sd": 0.4, "observation_sd": 0.6},
}
# Fish on a transect, the yearly decline, years and transects.
DESIGNS = ((3, 0.15, 14, 40), (3, 0.3, 9, 8), (30, 0.1, 30, 12), (0.4, 0.25, 16, 20), (0.1, 0.2, 25, 40))


def fit_all(rng, cases):
    for case in cases:
        (counts, density), truth = random_walk(rng, **case), np.exp(case.get("drift", 0))
        slope = np.exp(np.polyfit(np.arange(len(density)), np.log(density), 1)[0])
        started = time.process_time()
        if isinstance(fit := fit_trend(counts), TrendFit):
            low, high = fit.interval
            yield {
                "coverage": low <= truth <= high,
                "declining": high < 1,
                "growing": low > 1,
                "bias": fit.estimate - truth,
                "width": high - low,
                "realised_coverage": fit.realised.interval[0] <= slope <= fit.realised.interval[1],
                "realised_width": np.ptp(fit.realised.interval),
                "milliseconds": 1000 * (time.process_time() - started),
                "truth": truth,
                "decline": fit.decline_probability,
                "slope": slope,
                "realised_decline": fit.realised.decline_probability,
            }


def mixed_species(rng):
    """One in five is declining by 10% to 30% a year, and the rest have no trend."""
    return {
        "years": 22,
        "drift": np.log1p(-rng.uniform(0.1, 0.3)) * (rng.random() < 0.2),
        "process_sd": rng.uniform(0, 0.4),
        "observation_sd": rng.uniform(0, 0.5),
        "fish": 10 ** rng.uniform(-1, 1.5),
        "clumping": 10 ** rng.uniform(-1.3, 0.5),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--populations", type=int, default=500, help="for each scenario")
    options = parser.parse_args()
    rng, count = np.random.default_rng(options.seed), options.populations
    table = {name: pd.DataFrame(fit_all(rng, [case] * count)).mean() for name, case in SCENARIOS.items()}
    print(
        pd.DataFrame(table).T.drop(columns=["truth", "decline", "slope", "realised_decline"]).round(3).to_string(),
        end="\n\n",
    )

    screen = pd.DataFrame(fit_all(rng, (mixed_species(rng) for _ in range(4 * count))))
    real = (screen.truth < 1) & (screen.decline > 0.5)
    for rule, flagged in (("interval", screen.declining | screen.growing), ("q", q_values(screen.decline) <= 0.05)):
        found = (flagged & real).sum() / (screen.truth < 1).sum()
        print(f"flagged by {rule}: {flagged.sum()}, {1 - real[flagged].mean():.1%} falsely; {found:.0%} of declines")
    flagged = q_values(screen.realised_decline) <= 0.05
    wrong_way = (screen.slope < 1) != (screen.realised_decline > 0.5)
    print(f"realised changes flagged by q: {flagged.sum()}, {wrong_way[flagged].mean():.1%} the wrong way")

    for fish, decline, years, transects in DESIGNS:
        fit = fit_trend(random_walk(rng, years=20, fish=fish)[0])
        quick = detection_power(fit, decline, [years], [transects], runs=2000)[0, 0]
        slow = by_fitting_every_survey(fit, decline, years, transects, count)
        print(
            f"power for {fish} fish, {decline:.0%}, {years} years, {transects} transects: {quick:.2f}, twin {slow:.2f}"
        )


if __name__ == "__main__":
    main()
