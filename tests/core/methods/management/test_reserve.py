import numpy as np
import pytest

from core.methods.management.reserve import LifeHistory, growth_rates


def whole_matrix(life, fertility, movers, into, out, cuts):
    """Cell by cell, as Gerber et al. print it, with the cells of their Table 2b."""
    age = len(life.young_survival)
    moving_ages, moving_broods = {
        "recruits": ([0], []),
        "juveniles": (range(age), []),
        "adults": ([age], [age]),
        "breeders": ([age - 1, age], [age - 1, age]),
        "all": (range(age + 1), [age - 1, age]),
    }[movers]
    matrix = np.zeros((2, age + 1, 2, age + 1))
    for patch, leaving in enumerate((into, out)):
        for now, survival in enumerate([*life.young_survival, 1 - (1 - life.adult_survival) * (1 - cuts[patch])]):
            cells = [(min(now + 1, age), survival, now in moving_ages)]
            cells += [(0, survival * fertility, now in moving_broods)] * (now >= age - 1)
            for row, rate, moves in cells:
                matrix[patch, row, patch, now] += rate * (1 - leaving * moves)
                matrix[1 - patch, row, patch, now] += rate * leaving * moves
    return matrix.reshape(2 * age + 2, -1)


@pytest.mark.parametrize("movers", ["recruits", "juveniles", "adults", "breeders", "all"])
def test_the_short_cut_gives_the_whole_matrix_s_eigenvalue(movers):
    rng = np.random.default_rng(2)
    for age in [1, 2, 3, 4, 9] * 6:
        life = LifeHistory(tuple(rng.uniform(0.05, 1, age)), rng.uniform(0.05, 0.99))
        fertility = np.exp(life.log_fertility_for(1) + rng.normal(0, 2))
        into, out, *cuts = np.clip(rng.uniform(-0.3, 1.3, 4), 0, 1)
        expected = np.abs(np.linalg.eigvals(whole_matrix(life, fertility, movers, into, out, cuts))).max()
        assert growth_rates(life, fertility, [movers], into, out, *cuts) == pytest.approx([expected], rel=1e-7)


def test_fertility_is_solved_for_any_rate():
    life = LifeHistory((1e-5, 0.4, 0.6), 0.8)
    assert np.abs(np.linalg.eigvals(life.matrix(np.exp(life.log_fertility_for(1.1))))).max() == pytest.approx(1.1)
