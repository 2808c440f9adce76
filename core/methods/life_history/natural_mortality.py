"""Natural mortality from longevity or growth. Lengths are in centimetres, ages in years, temperatures in °C."""

from collections.abc import Callable, Mapping
from math import exp
from typing import Any, NamedTuple

import numpy as np

from core.methods.arrays import Floats

# The SD of ln M between species that the rule treats alike. The first is Hamel and Cope's (2022). Growth predicts M
# about half as well (Then et al. 2015), so the second is set at twice that.
LONGEVITY_SPREAD, GROWTH_SPREAD = 0.31, 0.62


class Estimator(NamedTuple):
    """A published formula for yearly M, and the values that it takes, in order."""

    source: str
    needs: tuple[str, ...]
    formula: Callable[..., float]

    @property
    def spread(self) -> float:
        return LONGEVITY_SPREAD if "max_age" in self.needs else GROWTH_SPREAD


_AGE, _K, _GROWTH = ("max_age",), ("k",), ("linf_cm", "k")
ESTIMATORS = {
    "hamel_cope_tmax": Estimator("Hamel & Cope 2022", _AGE, lambda age: 5.4 / age),
    "then_2015_tmax_nls": Estimator("Then 2015, nls", _AGE, lambda age: 4.899 * age**-0.916),
    "then_2015_tmax_lm": Estimator("Then 2015, lm", _AGE, lambda age: exp(1.717) * age**-1.01),
    "then_2015_tmax_one_parameter": Estimator("Then 2015, 5.109/tmax", _AGE, lambda age: 5.109 / age),
    "hoenig_1983_fish": Estimator("Hoenig 1983", _AGE, lambda age: exp(1.46) * age**-1.01),
    "hoenig_1983_all": Estimator("Hoenig 1983", _AGE, lambda age: exp(1.44) * age**-0.982),
    "hewitt_hoenig": Estimator("Hewitt & Hoenig 2005", _AGE, lambda age: 4.22 / age),
    "then_2015_growth": Estimator("Then 2015, K + L∞", _GROWTH, lambda linf, k: 4.118 * k**0.73 * linf**-0.33),
    "pauly_1980": Estimator(
        "Pauly 1980",
        (*_GROWTH, "temperature_c"),
        lambda linf, k, temperature: 10**-0.0066 * linf**-0.279 * k**0.6543 * temperature**0.4634,
    ),
    "hamel_K": Estimator("Hamel & Cope 2022, K", _K, lambda k: 1.55 * k),
    "jensen_K": Estimator("Jensen 1996", _K, lambda k: 1.5 * k),
    "gislason": Estimator(
        "Gislason 2010", (*_GROWTH, "at_length_cm"), lambda linf, k, length: exp(0.55) * length**-1.61 * linf**1.44 * k
    ),
    "charnov": Estimator(
        "Charnov 2013", (*_GROWTH, "at_length_cm"), lambda linf, k, length: k * (linf / length) ** 1.5
    ),
}


def estimates(known: Mapping[str, Any]) -> dict[str, float | None]:
    """M per year by every estimator, most trusted first; None where something that it needs is not known."""
    return {
        name: each.formula(*(known[key] for key in each.needs)) if all(known.get(key) for key in each.needs) else None
        for name, each in ESTIMATORS.items()
    }


def scattered(median: float, spread: float, draws: int, rng: np.random.Generator) -> Floats:
    """Lognormal values at evenly spaced quantiles, shuffled: a few hundred then give steady intervals."""
    from statistics import NormalDist

    quantiles = np.array([NormalDist().inv_cdf((i + 0.5) / draws) for i in range(draws)])
    return median * np.exp(spread * rng.permutation(quantiles))
