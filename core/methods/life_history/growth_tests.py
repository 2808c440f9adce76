"""Do groups grow alike? Kimura's (1980) likelihood ratios, and the F test on residual sums of squares."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.methods.arrays import Floats
from core.methods.life_history.growth import AgedFish, Curve
from core.methods.life_history.inference import Significance, chi_square, f_test


@dataclass(frozen=True)
class SharedFit:
    """The fit in which the groups share some parameters, tested against their own curves."""

    rss: float
    likelihood_ratio: Significance
    f: Significance


def compare_growth(groups: Sequence[tuple[AgedFish, Curve]]) -> dict[str, SharedFit]:
    """Tests by what the groups are made to share: "all", "linf", "k" and, unless the intercept is fixed, "t0".

    The likelihood ratio is χ² = n ln(RSS shared / RSS apart), on as many degrees of freedom as parameters are saved.
    """
    if len(groups) < 2:
        return {}
    fish, free = [each for each, _ in groups], groups[0][0].parameters
    full, n = sum(curve.rss for _, curve in groups), sum(curve.n for _, curve in groups)
    start = np.array([[curve.linf, np.log(curve.k), curve.t0][:free] for _, curve in groups])
    tests = {}
    for name, shared in {"all": [*range(free)], "linf": [0], "k": [1], "t0": [2]}.items():
        if shared[-1] < free:
            rss, df = max(_least_rss(fish, start, shared), full), len(shared) * (len(groups) - 1)
            if f := f_test(rss, full, df, n - start.size):
                tests[name] = SharedFit(rss, chi_square(n * np.log(rss / full), df), f)
    return tests


def _least_rss(groups: Sequence[AgedFish], start: Floats, shared: list[int]) -> float:
    from scipy.optimize import least_squares

    places = np.arange(start.size).reshape(start.shape)
    places[:, shared] = places[0, shared]
    used, places = np.unique(places, return_inverse=True)
    group = np.concatenate([np.full(len(each.ages), i) for i, each in enumerate(groups)])
    ages, means, counts = (np.concatenate([getattr(g, name) for g in groups]) for name in ("ages", "means", "counts"))
    within = sum(float(each.length @ each.length) for each in groups) - counts @ means**2
    intercept = groups[0].intercept

    def residuals(values: Floats) -> Floats:
        linf, log_k, *t0 = values[places.reshape(start.shape)][group].T
        k = np.exp(log_k.clip(-20, 10))
        left = linf * np.exp(np.minimum(-k * (ages - t0[0]), 50)) if t0 else (linf - intercept) * np.exp(-k * ages)
        return np.sqrt(counts) * (means - linf + left)

    # From each group's own curve, and from a middling one: a constrained fit can have more than one local minimum.
    starts = (start, np.broadcast_to(np.median(start, axis=0), start.shape))
    fits = (least_squares(residuals, each.ravel()[used], method="lm", ftol=1e-13, max_nfev=1500) for each in starts)
    return float(within + 2 * min(fit.cost for fit in fits))
