"""How near the whole workflow comes to a known truth: python -m tests.verification.life_history [STUDIES]"""

import sys

import numpy as np

from core.examples import thumbprint_emperor as truth
from tests.life_history import analysed

FISHING = 0.7
SITES = {
    name: (protection, FISHING * (protection == "fished"), seen, 1.0)
    for name, (protection, _, seen, _) in truth.SITES.items()
}
LINKS = {"growth_from": "1", "weight_from": "1", "maturity_from": "3"} | dict.fromkeys(
    ("natural_mortality_from", "total_mortality_from", "selectivity_from"), "4"
)


def study(seed):
    """Estimates with their intervals. M is from the true greatest age, so its own error is not tried."""
    contents = analysed("growth", truth.simulated_study(seed, SITES), bootstraps=200).contents
    contents = analysed("ages", contents, key_by="protection", class_width_cm=3, class_start_cm=1).contents
    contents = analysed("reproduction", contents).contents
    mortality = analysed(
        "mortality",
        contents,
        growth_from="1",
        ages_from="2",
        by="protection",
        max_age=15,
        natural_method="hoenig_1983_all",
    )
    status = analysed("per-recruit", mortality.contents, **LINKS).json
    return [
        *([group["z"], *group["z_interval"]] for group in mortality.json["groups"]),
        [status["today"]["spr"], *status["today"]["spr_interval"]],
        [status["size_for_target_cm"], np.nan, np.nan],
    ]


def main(studies=100):
    lengths = {
        "linf_cm": truth.LINF_CM,
        "maturity_cm": 20.8,
        "maturity_95_cm": 24,
        "capture_cm": 16,
        "capture_95_cm": 19,
    }
    known = analysed(
        "per-recruit",
        **{name: fork / truth.FORK_PER_TOTAL for name, fork in lengths.items()},
        k=truth.K,
        t0=truth.T0,
        weight_b=3.123,
        natural_mortality=truth.NATURAL_MORTALITY,
        fishing_mortality=FISHING,
    ).json
    true = {
        "Z, fished": truth.NATURAL_MORTALITY + FISHING,
        "Z, protected": truth.NATURAL_MORTALITY,
        "SPR": known["today"]["spr"],
        "Size limit (cm)": known["size_for_target_cm"],
    }
    found = np.array([study(seed) for seed in range(studies)], float).transpose(1, 2, 0)
    for (name, value), (estimates, low, high) in zip(true.items(), found, strict=True):
        covered = "" if np.isnan(low).all() else f", in the interval {np.mean((low < value) & (value < high)):.0%}"
        print(f"{name}: true {value:.3f}, mean {estimates.mean():.3f}, SD {estimates.std():.3f}{covered}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
