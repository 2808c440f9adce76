"""A simulated fished stock and its census, by monthly steps. It shares no code with the model that it tests."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.assessment.inputs import Inputs
from core.surveys.survey import Survey

MONTHS, FIRST_YEAR, TRANSECTS = 12, 2010, 24
# Nine equally common kinds of fish, from slow to fast growing, with a CV of 0.09.
KINDS = 1 + 0.095 * np.array([-1.59, -0.97, -0.59, -0.28, 0, 0.28, 0.59, 0.97, 1.59])


@dataclass(frozen=True)
class Fish:
    linf: float = 80
    k: float = 0.16
    m: float = 0.2
    maturity: float = 42
    capture: float = 36
    step_cm: float = 5

    @property
    def settings(self):
        return {
            "linf_cm": self.linf,
            "k": self.k,
            "natural_mortality": self.m,
            "adult_above_cm": self.maturity,
            "caught_above_cm": self.capture,
        }

    @property
    def lengths(self):
        """[month of age, kind]"""
        age = (np.arange(round(8 / self.m) * MONTHS)[:, None] + 0.5) / MONTHS
        return self.linf * KINDS * (1 - np.exp(-self.k * age))

    def above(self, length_cm):
        return 1 / (1 + np.exp(np.minimum(-29.44 * (self.lengths / length_cm - 1), 50)))

    def fishing(self, f_over_m):
        return f_over_m * self.m * self.above(self.capture)

    def survivors(self, fishing):
        deaths = (self.m + fishing) / MONTHS
        return np.exp(deaths / 2 - deaths.cumsum(axis=0))

    def spr(self, fishing):
        eggs = self.lengths**3 * self.above(self.maturity)
        return (self.survivors(fishing) * eggs).sum() / (self.survivors(0 * fishing) * eggs).sum()


def census(fish, f_over_m, rng, years=10, *, before=None, changed=3, hidden=0, pulse=1, per_transect=8, **place):
    """Transects and observations of a stock whose young arrive from elsewhere, over three months of each year.

    `before` is F/M until `changed` years before the last survey. `hidden` is the share of the largest fish that live
    out of sight, and `pulse` multiplies the year class that comes into view in the last few surveys.
    """
    lengths, months = fish.lengths, len(fish.lengths)
    strengths = np.exp(rng.normal(0, 0.5, months // MONTHS + years))
    strengths[-round(-np.log(0.65) / fish.k) - 2] *= pulse
    seen = fish.above(0.22 * fish.linf) * (1 - hidden * np.clip((lengths / fish.linf - 0.45) / 0.3, 0, 1))
    now, then = fish.fishing(f_over_m), fish.fishing(f_over_m if before is None else before)
    exposure = [np.vstack([0 * KINDS, each.cumsum(axis=0)]) / MONTHS for each in (then, now)]
    age, bias, transects, rows = np.arange(months), rng.normal(1, 0.02), [], []
    scale = per_transect / (fish.survivors(now) * seen * (age % MONTHS // 3 == 2)[:, None]).sum()
    for year in range(years):
        since = np.maximum(age - MONTHS * max(year - (years - 1 - changed), 0), 0)
        fished = exposure[0][since] + exposure[1][age] - exposure[1][since]
        born = strengths[len(strengths) - years + year - age // MONTHS] * (age % MONTHS // 3 == 2)
        alive = (born[:, None] * np.exp(-fish.m * age[:, None] / MONTHS - fished) * seen).ravel()
        schools = rng.poisson(scale * alive.sum() / 2, TRANSECTS)
        true = rng.choice(lengths.ravel(), schools.sum(), p=alive / alive.sum())
        judged = true * bias * rng.normal(1, 0.03) * rng.normal(1, 0.1, len(true))
        recorded = np.maximum(np.round(judged / fish.step_cm), 1) * fish.step_cm
        on = year * TRANSECTS + np.repeat(np.arange(TRANSECTS), schools)
        rows.append(pd.DataFrame({"transect_id": on, "length_cm": recorded, "count": rng.geometric(0.5, len(on))}))
        transects += [
            {"year": FIRST_YEAR + year, "site": f"Reef {n % 4}", "transect": str(n)} for n in range(TRANSECTS)
        ]
    return pd.DataFrame(transects).assign(area_m2=250.0, **place), pd.concat(rows).assign(species="Grouper")


def inputs_with(*censuses, **more):
    """The inputs of a project that holds these censuses."""
    starts = np.cumsum([0, *(len(transects) for transects, _ in censuses)])
    fish = [each.assign(transect_id=each["transect_id"] + at) for (_, each), at in zip(censuses, starts, strict=False)]
    transects = pd.concat([each for each, _ in censuses], ignore_index=True)
    return Inputs(Survey.of(transects, pd.concat(fish, ignore_index=True)), **more)
