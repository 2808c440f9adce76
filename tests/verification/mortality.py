"""Bias and coverage of Z on simulated fish: python -m tests.verification.mortality [STUDIES [CASE...]]"""

import sys

import numpy as np

from core import runner
from core.analyses.analysis import load
from core.runner import inputs_of
from tests.life_history import analysed
from tests.simulated_fish import Gear, Reef, study

GROWTH = {"linf_cm": 60, "k": 0.2, "t0": -0.5}
LENGTHS = GROWTH | {"catch_curve": "lengths"}
GILLNET = Gear(half_missed=42)
LONG_LIVED = {"linf": 40, "k": 0.5, "natural": 0.1, "fishing": 0.1}
# The reef, how it is sampled, and the settings.
CASES = {
    "Aged fish": (Reef(), {}, {}),
    "Aged fish, unfished": (Reef(0), {}, {}),
    "Aged fish, heavily fished": (Reef(0.9), {}, {}),
    "Aged fish, only 80": (Reef(), {"aged": 80}, {}),
    "Aged fish, uneven": (Reef(year_class_sd=0.6), {}, {}),
    "Aged fish, uneven, unfished": (Reef(0, year_class_sd=0.6), {}, {}),
    "Aged fish, very uneven": (Reef(year_class_sd=1), {}, {}),
    "Catch lengths": (Reef(), {}, LENGTHS),
    "Catch lengths, unfished": (Reef(0), {}, LENGTHS),
    "Catch lengths, uneven": (Reef(year_class_sd=0.6), {}, LENGTHS),
    "Catch lengths, long-lived": (Reef(**LONG_LIVED), {}, LENGTHS | {"linf_cm": 40, "k": 0.5}),
    "Divers' lengths": (Reef(), {"counted": 1000}, LENGTHS | {"lengths_of": "census"}),
    "Divers' lengths, unfished": (Reef(0), {"counted": 1000}, LENGTHS | {"lengths_of": "census"}),
    "Key": (Reef(), {"counted": 1000}, GROWTH | {"catch_curve": "key"}),
    "Key, unfished": (Reef(0), {"counted": 1000}, GROWTH | {"catch_curve": "key"}),
    "Key, uneven": (Reef(year_class_sd=0.6), {"counted": 1000}, GROWTH | {"catch_curve": "key"}),
    "Gillnet": (Reef(0), {"gear": GILLNET}, GROWTH),
    "Gillnet, declared": (Reef(0), {"gear": GILLNET}, GROWTH | {"missed_cm": 42, "missed_95_cm": 50}),
}


def estimates(contents, **settings):
    """Each group's Z and interval, as a new setup gives them."""
    inputs = inputs_of(contents)
    result = runner.run_new("mortality", runner.Dataset(), inputs, {"natural_mortality": 0.3} | settings)[0]
    return {group.name: [group.total, *(group.total_interval or (None, None))] for group in result.groups}


def summary(true, found):
    z, low, high = np.array(found, float).T
    given = ~np.isnan(z)
    covered = np.mean((low <= true)[given] & (true <= high)[given])
    refused = f", none in {np.mean(~given):.0%}" if not given.all() else ""
    return f"{np.nanmean(z):.2f} ± {np.nanstd(z):.2f} | {covered:.0%}{refused}"


def main(studies=200, *wanted):
    print("| Data | True Z | Default: mean ± SD | Covered | Poisson: mean ± SD | Covered |")
    for name, (reef, design, settings) in CASES.items():
        if wanted and not name.startswith(wanted):
            continue
        true, samples = reef.fishing + reef.natural, [study(seed, {"A": reef}, **design) for seed in range(studies)]
        cells = [
            summary(true, [estimates(each, method=method, **settings)["all"] for each in samples])
            for method in (load("mortality").settings().method, "poisson")
        ]
        print(f"| {name} | {true:.2f} | {' | '.join(cells)} |", flush=True)
    if wanted and "Reserve" not in wanted:
        return
    for k in (0.2, 0.5):
        reefs, growth = {"fished": Reef(k=k), "protected": Reef(0, k=k)}, GROWTH | {"k": k}
        samples = [study(seed, reefs, counted=1000) for seed in range(studies)]
        for title, key_by in (("a key each", "protection"), ("one key", "none")):
            found = [estimates(analysed("ages", each, key_by=key_by).contents, **growth) for each in samples]
            for name, reef in reefs.items():
                true = reef.fishing + reef.natural
                print(
                    f"| K {k}, {title}, {name} | {true:.2f} | {summary(true, [z[name] for z in found])} |", flush=True
                )


if __name__ == "__main__":
    main(*(int(each) if each.isdigit() else each for each in sys.argv[1:]))
