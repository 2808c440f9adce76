"""Each quick method against a slow, obvious one, on data made here."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import curve_fit, minimize, minimize_scalar

from core.methods.life_history import Undetermined, catch_curve
from core.methods.life_history.growth import AgedFish
from core.methods.life_history.growth_tests import compare_growth
from core.methods.life_history.inference import agreement, ancova, anova, independence
from core.methods.life_history.lbspr import Stock
from core.methods.life_history.maturity import fit_ogive
from core.methods.life_history.per_recruit import Cohort
from tests.life_history import grown


def von_bertalanffy(age, linf, k, t0):
    return linf * (1 - np.exp(-k * (age - t0)))


def rss(design, y):
    return np.sum((y - design @ np.linalg.lstsq(design, y, rcond=None)[0]) ** 2)


@pytest.mark.parametrize(("years", "unit"), [(1, 1), (365, 10), (0.1, 0.01)])
def test_growth_needs_no_starting_values_at_any_scale(years, unit):
    age, length = grown()
    values, covariance = curve_fit(von_bertalanffy, age, length, (50, 0.3, 0), xtol=1e-12, ftol=1e-14)
    curve = AgedFish(age * years, length * unit).fit()
    scale = np.array([unit, 1 / years, years])
    assert [curve.linf, curve.k, curve.t0] == approx(values * scale, rel=1e-5)
    assert curve.se == approx(np.sqrt(np.diag(covariance)) * scale, rel=1e-3)


def test_a_fixed_intercept():
    age, length = grown()
    values, covariance = curve_fit(lambda t, linf, k: linf - (linf - 3) * np.exp(-k * t), age, length, (50, 0.3))
    curve = AgedFish(age, length, 3).fit()
    assert [curve.linf, curve.k] == approx(values, rel=1e-5)
    assert curve.se[:2] == approx(np.sqrt(np.diag(covariance)), rel=1e-3)
    assert von_bertalanffy(0, curve.linf, curve.k, curve.t0) == approx(3)


def test_each_bootstrap_replicate_is_a_full_fit():
    age, length = grown(80)
    drawn = (np.random.default_rng(5).random((20, 80)) * 80).astype(int)
    slow = [curve_fit(von_bertalanffy, age[rows], length[rows], (50, 0.3, 0))[0] for rows in drawn]
    assert AgedFish(age, length).bootstrap(20, np.random.default_rng(5)) == approx(np.array(slow), rel=1e-3, abs=2e-3)


def test_the_region_runs_along_one_residual_sum_of_squares():
    age, length = grown(100)
    fish = AgedFish(age, length)
    curve = fish.fit()
    for k, linf in np.array(fish.region(curve)).T[::9]:
        best = minimize_scalar(lambda t0, k=k, linf=linf: np.sum((length - von_bertalanffy(age, linf, k, t0)) ** 2))
        assert best.fun / curve.rss == approx(1 + 2 / 97 * 3.0902, rel=1e-5)  # F(2, 97) from tables


def test_intervals_cover_and_tests_keep_their_level():
    covered, rejected = [], []
    for seed in range(150):
        groups = [AgedFish(*grown(60, 2 * seed + each)) for each in (0, 1)]
        low, high = np.quantile(groups[0].bootstrap(200, np.random.default_rng(seed))[:, 0], [0.025, 0.975])
        covered.append(low < 50 < high)
        if seed < 60:
            rejected.append(compare_growth([(each, each.fit()) for each in groups])["all"].f.p < 0.05)
    assert np.mean(covered) > 0.88
    assert np.mean(rejected) < 0.12


@pytest.mark.parametrize(
    ("ages", "curve", "code"),
    [
        ((1, 2), lambda t: 10 * t, "too-few-ages"),
        ((1, 2, 3, 4), lambda t: 10 * t, "no-asymptote"),
        ((1, 2, 3, 4), lambda t: 50 - 5 * t, "no-growth"),
        ((1, 20, 21, 22), lambda t: np.where(t > 1, 50, 10), "no-young-fish"),
    ],
)
def test_growth_that_the_ages_do_not_fix(ages, curve, code):
    age = np.repeat(ages, 10).astype(float)
    with pytest.raises(Undetermined) as refusal:
        AgedFish(age, curve(age) + np.tile([-1, 1], len(age) // 2)).fit()
    assert refusal.value.code == code


def test_ancova_and_anova_are_comparisons_of_linear_models():
    rng = np.random.default_rng(2)
    x, group = rng.random(60), np.arange(60) % 3
    y, levels = x * (1 + 0.3 * group) + 0.1 * group + rng.normal(0, 0.2, 60), np.eye(3)[group]
    one, parallel, own = (
        rss(np.c_[design], y) for design in ((np.ones(60), x), (levels, x), (levels, levels * x[:, None]))
    )
    slopes, heights = ancova([(x[group == each], y[group == each]) for each in range(3)])
    assert slopes.statistic == approx((parallel - own) / 2 / (own / 54))
    assert heights.statistic == approx((one - parallel) / 2 / (parallel / 56))
    between = rss(np.ones((60, 1)), y) - rss(levels, y)
    assert anova([y[group == each] for each in range(3)]).statistic == approx(between / 2 / (rss(levels, y) / 57))


def test_tables_of_counts_worked_by_hand():
    test = independence(np.array([[30.0, 10], [0, 0], [20, 40]]))
    assert (test.statistic, test.df) == (approx(100 * (30 * 40 - 10 * 20) ** 2 / (40 * 60 * 50 * 50)), 1)
    first, second = np.repeat([[1, 1], [1, 0], [0, 1], [0, 0]], [20, 5, 10, 15], axis=0).T
    assert agreement(first, second) == approx((0.7, 0.4))


def test_maturity_is_the_likeliest_curve_and_its_interval_meets_the_band():
    rng = np.random.default_rng(3)
    x = rng.uniform(10, 50, 150)
    mature = (rng.random(150) < 1 / (1 + np.exp(-(x - 30) / 3))).astype(float)
    slow = minimize(
        lambda b: np.sum(np.log1p(np.exp((1 - 2 * mature) * (x - b[0]) / b[1]))), (25, 5), method="Nelder-Mead"
    )
    ogive = fit_ogive(x, mature)
    assert ogive.at(0.5) == approx(slow.x[0], rel=1e-4)
    _, low, high = ogive.band(np.array(ogive.interval(0.5)))
    assert [high[0], low[1]] == approx([0.5, 0.5])


def test_poisson_catch_curves_are_less_biased_than_log_regression():
    rng, found = np.random.default_rng(4), []
    for _ in range(200):
        numbers = np.bincount(rng.geometric(1 - np.exp(-0.4), 100) - 1).astype(float)
        points = (np.arange(len(numbers), dtype=float), numbers, np.ones(len(numbers)))
        line = catch_curve.poisson(*points)
        found.append([line.z, catch_curve.regression(*points).z, line.interval[0] < 0.4 < line.interval[1]])
    poisson, regression, covered = np.mean(found, axis=0)
    assert regression < 0.35 < poisson == approx(0.4, rel=0.06)
    assert covered > 0.9


def test_every_entry_age_at_once_matches_following_the_fish():
    weight, maturity, selectivity = np.random.default_rng(6).random((3, 30))
    caught, spawned = Cohort(weight, maturity, selectivity, 0.3, step=0.25).by_entry(0.8)
    for entry in (0, 7, 29, 30):
        alive, landed, eggs = 1, 0, 0
        for step in range(30):
            f = 0.8 * selectivity[step] * (step >= entry)
            deaths = alive * (1 - np.exp(-(f + 0.3) * 0.25))
            landed += deaths * f / (f + 0.3) * weight[step]
            eggs += alive * weight[step] * maturity[step] * 0.25
            alive -= deaths
        assert [caught[entry], spawned[entry]] == approx([landed, eggs])


def test_lbspr_recovers_a_fishery_followed_by_age_even_in_wide_classes():
    age, scores = np.arange(0.005, 60, 0.01), np.linspace(-2, 2, 41)[:, None]
    size = 1 + 0.1 * scores
    length = 100 * size * (1 - np.exp(-0.2 * age))
    caught = 1 / (1 + np.exp(-np.log(19) * (length - 50) / 14))
    fished, unfished = (np.exp(-(scores**2) / 2 - 0.01 * np.cumsum(0.3 + f * caught, axis=1)) for f in (0.3, 0))
    eggs = length**3 / (1 + np.exp(-np.log(19) * (length / size - 66) / 4))
    truth, edges = np.sum(fished * eggs) / np.sum(unfished * eggs), np.arange(0.0, 131, 5)
    counts = np.histogram(length, edges, weights=fished * caught)[0]
    ours, as_in_r = (Stock(edges, 100, 1.5, (66, 70), lag=lag) for lag in (0, 1))
    best = ours.best_fit(counts)
    assert np.ravel(ours.fishery(best)) == approx([50, 64, 1], rel=0.04)
    assert ours.spr(best)[0] == approx(truth, abs=0.01)
    assert as_in_r.spr(as_in_r.best_fit(counts))[0] > truth + 0.02
