import numpy as np
import pytest
from scipy import stats

from core.methods.trend.dennis import fit_dennis
from tests.shared import reference_case


def test_the_grizzly_census_gives_popbios_figures():
    given, expected, folder = reference_case("dennis_grizzly")
    fit = fit_dennis(*np.loadtxt(folder / given["data"], delimiter=",", skiprows=1).T)
    assert fit.transitions == expected["q"]
    assert (fit.drift, fit.variance) == pytest.approx((expected["mu"], expected["sigma2"]), rel=1e-8)
    assert fit.drift_interval == pytest.approx(expected["mu_ci95"], rel=1e-8)
    assert fit.variance_interval == pytest.approx(expected["sigma2_ci95"], rel=1e-8)


def test_unequal_intervals_give_the_regression_through_the_origin():
    years, fish = np.array([2000, 2001, 2004, 2005, 2011, 2013]), np.array([50, 61, 38, 44, 19, 25])
    root = np.sqrt(np.diff(years))
    (slope,), (squares,), *_ = np.linalg.lstsq(root[:, None], np.diff(np.log(fish)) / root)
    fit = fit_dennis(years, fish)
    assert (fit.drift, fit.variance) == pytest.approx((slope, squares / 4))
    posterior = stats.t(4, slope, np.sqrt(squares / 4 / 13))
    assert fit.interval == pytest.approx(np.exp(posterior.interval(0.95)))
    assert fit.decline_probability == pytest.approx(posterior.cdf(0))
    # The 97.5% and 2.5% points of χ² with 4 degrees of freedom, from tables.
    assert fit.variance_interval == pytest.approx((squares / 11.143, squares / 0.4844), rel=1e-4)


def test_a_series_that_never_moves_is_as_likely_to_fall_as_to_rise():
    assert fit_dennis([1, 2, 3], [7, 7, 7]).decline_probability == 0.5


@pytest.mark.parametrize(("years", "fish"), [([1, 2], [5, 6]), ([1, 2, 3], [5, 0, 6]), ([1, 3, 2], [5, 4, 6])])
def test_censuses_that_the_model_cannot_take_are_refused(years, fish):
    with pytest.raises(ValueError, match="census"):
        fit_dennis(years, fish)
