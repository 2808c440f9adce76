import numpy as np
import pytest

from core.methods.trend.power import detection_power
from core.methods.trend.random_walk import fit_trend
from tests.core.methods.state_space.simulated import random_walk
from tests.core.methods.trend.slow_power import by_fitting_every_survey


@pytest.mark.parametrize(
    ("fish", "decline", "years", "transects"), [(3, 0.15, 14, 40), (3, 0.3, 9, 8), (0.4, 0.25, 16, 20)]
)
def test_it_agrees_with_fitting_simulated_surveys(fish, decline, years, transects):
    fit = fit_trend(random_walk(np.random.default_rng(4), years=20, fish=fish)[0])
    quick = detection_power(fit, decline, [years], [transects], runs=2000)[0, 0]
    assert quick == pytest.approx(by_fitting_every_survey(fit, decline, years, transects, 200), abs=0.1)


def test_effort_helps_and_a_steady_population_is_seldom_accused():
    fit = fit_trend(random_walk(np.random.default_rng(4), years=20)[0])
    power = detection_power(fit, 0.1, [2, 10, 25], [4, 80])
    assert (power[:, 0] == 0).all()
    assert (np.diff(power, axis=1) > 0).all()
    assert (power[1, 1:] > power[0, 1:]).all()
    assert detection_power(fit, 0, [10, 25], [40]).max() < 0.05
