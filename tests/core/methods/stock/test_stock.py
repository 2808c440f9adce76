import numpy as np
import pytest

from core.methods.stock.from_length import FAMILIES, completed
from core.methods.stock.lengths import LengthModel, effective_fish, in_season
from core.methods.stock.life_history import LifeHistory
from core.methods.stock.projection import Stock, steady_recruits, steepness_for
from core.methods.stock.steady import CELLS, Rules
from tests.stocks import Fish

FISHES = [Fish(), Fish(35, 0.5, 0.7, 20, 16), Fish(30, 0.6, 0.15, 20, 18)]


def life_of(fish, draws=1, **more):
    values = fish.linf, fish.k, fish.m, fish.maturity, fish.capture, 0.09
    return LifeHistory(*(np.full(draws, float(each)) for each in values), **more)


def stock_of(fish, f_over_m, steepness_share=1.0):
    return Stock(life_of(fish), np.array([float(f_over_m)]), np.array([steepness_share]))


@pytest.mark.parametrize("fish", FISHES)
def test_spawning_and_lengths_agree_with_a_cohort_followed_by_months(fish):
    edges = fish.linf * np.array([0.3, 0.5, 0.7])
    model = LengthModel.of(life_of(fish), edges, np.random.default_rng(1))
    for at in (0, 5, 10, 14):
        fishing = fish.fishing(model.f_over_m[0, at])
        assert model.spr[0, at] == pytest.approx(fish.spr(fishing), abs=0.012)
        judged = fish.lengths[..., None] * np.exp(np.random.default_rng(1).normal(0, 0.1, 300))
        longer = np.array([(fish.survivors(fishing) * (judged > edge).mean(axis=2)).sum() for edge in edges])
        assert model.longer[0, at] / model.longer[0, at, 0] == pytest.approx(longer / longer[0], abs=0.025)


@pytest.mark.parametrize(("k", "peak", "sd"), [(0.6, 0.2, 0.1), (0.9, 0.95, 0.2), (0.15, 0.5, 0.12)])
def test_a_season_gathers_the_fish_at_the_lengths_of_their_year_classes(k, peak, sd):
    rng = np.random.default_rng(1)
    years = rng.integers(0, 40, 1_000_000)
    ages = years + rng.normal(peak, sd, len(years)) % 1, years + rng.random(len(years))
    seasonal, all_year = (np.histogram(1 - np.exp(-k * each), CELLS, (0, 1))[0] for each in ages)
    found = in_season(*np.array([[k], [peak], [sd]]))[0]
    assert found == pytest.approx(seasonal / all_year, rel=0.1, abs=0.06)
    assert found.max() > 1.5


def test_a_census_just_after_the_young_arrive_is_not_read_as_fishing():
    fish, edges = Fish(30, 0.7, 0.9, 18, 16), np.arange(11.0, 38, 2)
    fishing, rng = fish.fishing(0.3), np.random.default_rng(1)
    born = np.arange(len(fishing))[:, None] % 12 < 3
    judged = fish.lengths[..., None] * np.exp(rng.normal(0, 0.1, 300))
    alive = np.broadcast_to((fish.survivors(fishing) * born)[..., None], judged.shape)
    counts = np.histogram(judged, [*edges, np.inf], weights=alive)[0]
    errors = []
    for seasonal in (False, True):
        fit = LengthModel.of(life_of(fish, 500), edges, rng, seasonal).fit(counts, 1, 200)
        errors.append(abs(fit.spread(fit.spr)[1] - fish.spr(fishing)))
    assert errors[1] < errors[0] / 2


def test_males_of_a_species_that_changes_sex_are_hit_harder():
    life = life_of(Fish(), sex_change_cm=np.array([60.0]))
    model, fish = LengthModel.of(life, np.array([20.0]), np.random.default_rng(1)), Fish()
    males = fish.lengths**3 * fish.above(60) * fish.above(fish.maturity)
    left = [(fish.survivors(fish.fishing(each)) * males).sum() for each in (model.f_over_m[0, 8], 0)]
    assert model.male_spr[0, 8] == pytest.approx(left[0] / left[1], abs=0.015)
    assert model.male_spr[0, 8] < 0.8 * model.spr[0, 8]


@pytest.mark.parametrize("fish", FISHES)
@pytest.mark.parametrize(("least", "most"), [(0.62, np.inf), (0.55, 0.75)])
def test_a_size_limit_cuts_through_the_ages_as_a_monthly_cohort_does(fish, least, most):
    stock, today = stock_of(fish, 1.5), fish.fishing(1.5)
    rules = Rules(min_size_cm=least * fish.linf, max_size_cm=most * fish.linf, release_mortality=0.2)
    legal = (fish.lengths >= rules.min_size_cm) & (fish.lengths <= rules.max_size_cm)
    fishing = today * np.where(legal, 1, 0.2)
    spr, steady = stock.spr(rules), stock.long_run(rules)
    assert spr[0] == pytest.approx(fish.spr(fishing), abs=0.025)
    landed = [(fish.survivors(f) * today * kept * fish.lengths**3).sum() for f, kept in ((fishing, legal), (today, 1))]
    assert steady.catch_weight / stock.long_run(Rules()).catch_weight == pytest.approx(landed[0] / landed[1], abs=0.04)


@pytest.mark.parametrize("seed", range(6))
def test_a_projection_starts_steady_and_levels_off_at_the_long_run(seed):
    rng = np.random.default_rng(seed)
    stock = stock_of(FISHES[seed % 3], rng.uniform(0.2, 3), rng.uniform(0.3, 1))
    rules = Rules(rng.uniform(0, 1), 0, rng.uniform(0, 30), np.inf, *rng.uniform(0, 0.6, 4))
    unchanged, course = np.array(stock.project(Rules(), 20)), np.array(stock.project(rules, 150))
    assert unchanged[:, -1] == pytest.approx(unchanged[:, 0], rel=1e-3)
    assert course[:, -1] == pytest.approx(np.array(stock.long_run(rules)), rel=0.01)
    assert course[0].max() <= 1.001


def test_a_catch_cut_cuts_the_first_catch_and_a_sealed_reserve_saves_its_share():
    stock = stock_of(Fish(), 2)
    first = [stock.project(rules, 0).catch_fish[0, 0] for rules in (Rules(catch_cut=0.3), Rules())]
    assert first[0] / first[1] == pytest.approx(0.7, abs=0.005)
    assert stock.spr(Rules(reserve_share=0.4)) == pytest.approx(0.4 + 0.6 * stock.spr(Rules()), abs=1e-5)
    assert stock.spr(Rules(reserve_share=0.4, leakage=0.9)) < stock.spr(Rules(reserve_share=0.4)) - 0.15


@pytest.mark.parametrize("fish", FISHES)
def test_doing_nothing_has_the_spawning_that_the_lengths_were_fitted_with(fish):
    model = LengthModel.of(life_of(fish), np.array([20.0]), np.random.default_rng(1))
    for at in (3, 9, 15):
        assert stock_of(fish, model.f_over_m[0, at]).spr(Rules()) == pytest.approx(model.spr[0, at], rel=1e-4)


@pytest.mark.parametrize("fish", FISHES)
@pytest.mark.parametrize("leakage", [0.1, 0.6])
def test_a_leaking_reserve_agrees_with_two_patches_followed_by_months(fish, leakage):
    closed, moving = 0.3, 1 - (1 - leakage) ** (1 / 12)
    fishing, unfished = fish.fishing(2), fish.survivors(fish.fishing(0))
    outside, inside, uncaught = 1 - closed, closed, []
    for month in fishing:
        uncaught.append(outside * np.exp(-month / 24) + inside)
        outside = outside * np.exp(-month / 12)
        net = moving * (closed * outside - (1 - closed) * inside)
        outside, inside = outside - net, inside + net
    eggs = unfished * fish.lengths**3 * fish.above(fish.maturity)
    expected = (eggs * np.array(uncaught)).sum() / eggs.sum()
    assert stock_of(fish, 2).spr(Rules(reserve_share=closed, leakage=leakage)) == pytest.approx(expected, abs=0.012)


def test_no_drawn_steepness_would_have_killed_the_stock():
    spr = np.geomspace(0.005, 1, 30)
    least = steepness_for(spr, 0 * spr)
    assert (least > 1 / (1 + 4 * spr)).all() and least.min() == 0.7
    assert steady_recruits(spr, least).min() == pytest.approx(0.05)


def test_fish_in_schools_count_as_fewer():
    rng, middles, years = np.random.default_rng(1), np.arange(10.0, 60, 10), np.repeat(np.arange(10), 8)
    schools = np.eye(5)[rng.integers(5, size=80)]
    assert effective_fish(50 * schools, middles, years) < 80
    assert effective_fish(rng.poisson(10, (80, 5)).astype(float), middles, years) > 200


def test_rough_values_follow_the_published_relations():
    known, rng = {"max_length_cm": np.full(2001, 80.0)}, np.random.default_rng(1)
    general, grouper = (completed(known, family, rng) for family in (None, FAMILIES["Serranidae"]))
    # By hand: 10^(0.044 + 0.9841 log 80), and 0.9716 × 800 − 19.7 mm with K = e^3.694 × 758^−0.831.
    assert np.median(general["linf_cm"]) == pytest.approx(82.6, abs=0.1)
    assert np.log10(general["linf_cm"]).std() == pytest.approx(0.074, abs=0.001)
    assert np.median(general["natural_mortality"] / general["k"]) == pytest.approx(1.5)
    assert np.median(grouper["linf_cm"]) == pytest.approx(75.8, abs=0.1)
    assert np.median(grouper["k"]) == pytest.approx(0.163, abs=0.005)
    # e^0.7345 × 0.163^0.2273 × 800^−0.3611 is 0.1235 where 5% reach the greatest age: 24.3 years, and M is 5.4 / that.
    assert np.median(grouper["natural_mortality"]) == pytest.approx(5.4 / 24.3, rel=0.03)


@pytest.mark.parametrize("family", [None, *FAMILIES])
def test_rough_values_are_possible_at_any_size(family):
    drawn = completed({"max_length_cm": np.geomspace(10, 320, 999)}, FAMILIES.get(family), np.random.default_rng(1))
    assert all((each > 0).all() for each in drawn.values()) and (drawn["maturity_cm"] < drawn["linf_cm"]).all()


def test_outside_the_families_k_follows_from_m_and_maturity_stays_under_the_greatest_length():
    known = {"linf_cm": np.full(2001, 12.0), "natural_mortality": np.full(2001, 0.6)}
    drawn = completed(known, None, np.random.default_rng(1))
    assert (np.median(drawn["k"]), np.log(drawn["k"]).std()) == pytest.approx((0.6 / 1.5, 0.4), rel=0.01)
    assert drawn["maturity_cm"].max() == pytest.approx(0.92 * 12)


def test_a_family_s_maturity_follows_from_the_length_of_its_oldest_fish():
    family, known = FAMILIES["Serranidae"], {"linf_cm": 80.0, "k": 0.2, "natural_mortality": 0.27}
    drawn = completed({name: np.full(2001, value) for name, value in known.items()}, family, np.random.default_rng(1))
    oldest_mm = 800 * (1 - np.exp(-0.2 * (20 + 0.6)))  # 5.4 / 0.27 is 20 years
    assert 10 * np.median(drawn["maturity_cm"]) == pytest.approx(family.maturity.draw(np.zeros(1), oldest_mm)[0])
