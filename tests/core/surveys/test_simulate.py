import numpy as np
import pytest

from core.surveys.simulate import Design, TruePopulation, simulate_survey
from core.surveys.stages import Stages
from tests.surveys import COOL, assert_same_survey, count_fish

ISLAND = TruePopulation("Isla", ["A", "B"], {"la_nina": COOL}, (400, 100))


def test_many_transects_find_the_true_densities():
    design = Design("Grouper", 2000, ["la_nina"] * 2, transects=(400, 400), yearly_sd=0)
    found = count_fish(simulate_survey([ISLAND], design, 1), "Grouper", Stages(35))[0].yearly()
    for steps, row in enumerate(found):
        assert row.stages == pytest.approx(np.linalg.matrix_power(COOL, steps) @ (400, 100), rel=0.06)


def test_the_seed_alone_decides():
    design = Design("Grouper", 2000, ["la_nina"])
    first, again, other = (simulate_survey([ISLAND], design, seed) for seed in (1, 1, 2))
    assert_same_survey(first, again)
    assert not first.observations.equals(other.observations)
