"""Power found the slow and obvious way: simulate each survey, and fit it."""

import numpy as np

from core.methods.trend.random_walk import fit_trend
from tests.core.methods.state_space.simulated import PER_HA, random_walk


def by_fitting_every_survey(fit, decline, years, transects, runs):
    rng, found = np.random.default_rng(5), 0
    for point in rng.choice(len(fit.noise.weights), runs, p=fit.noise.weights):
        noise = fit.noise.process[point], fit.noise.year_error[point]
        start = fit.density.median[-1] / PER_HA
        counts = random_walk(rng, years, np.log1p(-decline), *noise, start, 1 / fit.effort.clumping, 4, transects // 4)[
            0
        ]
        found += getattr(fit_trend(counts), "decline_probability", 0) > 0.975
    return found / runs
