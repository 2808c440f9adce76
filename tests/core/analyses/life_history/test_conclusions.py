"""What the life-history analyses conclude about fish whose growth, maturity and mortality are known."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from core.base.messages import Notice, msg
from core.runner import inputs_of
from tests.core.analyses.wording import assert_says, assert_verdicts, concluded, figures
from tests.life_history import fish, grown

CONTRADICTION = "These values contradict each other, so no status…"
MAY_BE_HEAVIER = "Fishing may be heavier than it looks…"
NOT_ESTIMABLE = "Cannot be estimated"
FLATTERED = (Notice("max-age-from-sample", msg("Fishing may be heavier than it looks here: see the warnings.")),)


def sampled(kind, columns, **settings):
    return concluded(kind, inputs_of(fish(**columns)), **settings)


# Growth

LEVELS_OFF = "These fish level off at about # {0}, … three quarters … age #."
DIFFER = "The groups grow differently."
ALIKE = "The groups show no clear difference."


def growth_by_site(second_linf):
    age, length = np.hstack([grown(200, 1), grown(200, 2, second_linf)])
    columns = {"age": age, "total_length_cm": length, "site": np.repeat(["North", "South"], 200)}
    return sampled("growth", columns, by="site", bootstraps=200)


@pytest.mark.parametrize(("unit", "per_cm"), [("cm", 1), ("mm", 10)])
def test_growth_gives_the_final_length_and_the_age_at_three_quarters_of_it(unit, per_cm):
    age, length = grown(linf=50, k=0.3, t0=-0.5, sd=0.3)
    found = sampled("growth", {"age": age, "total_length_cm": length}, shown_in=unit, bootstraps=200)
    linf, years = figures(found.headline, LEVELS_OFF.format(unit))
    assert linf == approx(50 * per_cm, rel=0.005) == found.json["all_fish"]["linf"]
    assert 1 - np.exp(-0.3 * (years + 0.5)) == approx(0.75, abs=0.005)


def test_fish_that_are_nearly_grown_at_age_0_are_not_given_a_negative_age():
    age, length = grown(t0=-6, sd=0.1)
    assert figures(sampled("growth", {"age": age, "total_length_cm": length}).headline, LEVELS_OFF.format("cm"))[1] == 0


def test_groups_are_said_to_grow_differently_only_when_they_do():
    same, other = growth_by_site(50), growth_by_site(56)
    assert_says(same.headline, LEVELS_OFF.format("cm"), ALIKE)
    assert_says(other.headline, LEVELS_OFF.format("cm"), DIFFER)
    assert {each["name"]: each["linf"] for each in other.json["groups"]} == approx({"North": 50, "South": 56}, abs=1)
    for p, said in ((0.049, DIFFER), (0.051, ALIKE)):
        tests = same.result.model_dump()["tests"]
        tests["all"]["f"]["p"] = p
        assert_says(same.changed(tests=tests).headline, LEVELS_OFF.format("cm"), said)


def test_growth_in_a_straight_line_gets_no_final_length():
    age = np.repeat([1.0, 2, 3, 4], 10)
    found = sampled("growth", {"age": age, "total_length_cm": 10 * age + np.tile([-1, 1], 20)})
    assert_says(found.headline, "Growth does not level off… …")
    assert found.json["all_fish"]["linf"] is None


# Age structure

MEAN_AGES = "… # years at protected sites and # at fished ones."
NOT_SHOWN = "These sites are too few or too varied…"


def ages_at(protected=(), fished=()):
    """Each site has ten fish, of which this many are 6 years old and the rest 2."""
    sites = [("protected", old) for old in protected] + [("fished", old) for old in fished]
    age = np.concatenate([[6.0] * old + [2.0] * (10 - old) for _, old in sites])
    columns = {
        "age": age,
        "total_length_cm": 5 * age,
        "site": np.repeat([f"Site {at}" for at in range(len(sites))], 10),
        "protection": np.repeat([status for status, _ in sites], 10),
    }
    return sampled("ages", columns, lengths_of="samples")


@pytest.mark.parametrize(
    ("protected", "fished", "means", "doubt"),
    [
        ((7, 8, 9), (1, 2, 3), [5.2, 2.8], ()),
        ((1, 2, 3), (7, 8, 9), [2.8, 5.2], ()),
        ((8,), (2,), [5.2, 2.8], (NOT_SHOWN,)),
        # On either side of the tables' t of 2.776, with 4 degrees of freedom: 3.10 and 2.45.
        ((4, 6, 8), (1, 2, 3), [4.4, 2.8], ()),
        ((3, 4, 5), (1, 2, 3), [3.6, 2.8], (NOT_SHOWN,)),
    ],
)
def test_mean_ages_go_with_their_sites_and_protection_needs_replicates(protected, fished, means, doubt):
    found = ages_at(protected, fished)
    assert figures(found.headline, MEAN_AGES, *doubt) == means
    listed = {each["name"]: each["mean_age"] for each in found.json["by_protection"]}
    assert [listed["protected"], listed["fished"]] == approx(means)


@pytest.mark.parametrize("status", ["protected", "fished"])
def test_with_one_kind_of_site_there_is_one_mean_age(status):
    headline = ages_at(**{status: (1, 4, 10)}).headline
    assert_says(headline, "The 30 fish … average 4.0 years.")


# Reproduction

HALF_BY_LENGTH = "Half are mature at # cm (# to #)."
HALF_BY_AGE = "Half are mature by age # (# to #)."


def maturing(half_cm=30.0, per_year=6):
    rng = np.random.default_rng(1)
    length = rng.uniform(1 / 3, 5 / 3, 600) * half_cm
    mature = 1.0 * (rng.random(600) < 1 / (1 + np.exp(-10 * (length / half_cm - 1))))
    return {"total_length_cm": length, "age": length / per_year, "mature": mature, "sex": "female"}


@pytest.mark.parametrize("half_cm", [30, 120])
def test_maturity_is_given_by_length_then_by_age(half_cm):
    found = sampled("reproduction", maturing(half_cm))
    said = np.reshape(figures(found.headline, HALF_BY_LENGTH, HALF_BY_AGE), (2, 3))
    for (half, low, high), truth, key in zip(said, (half_cm, half_cm / 6), ("length", "age"), strict=True):
        assert 0.9 * truth < low < truth < high < 1.1 * truth and low < half < high
        assert found.json[f"maturity_by_{key}"][0]["at_50"] == approx(half, abs=0.05)


def test_the_headline_is_of_all_the_fish_when_groups_are_compared():
    columns = maturing() | {"site": ["North", "South"] * 300}
    assert str(sampled("reproduction", columns, by="site").headline) == str(sampled("reproduction", columns).headline)


def test_maturity_that_the_fish_do_not_fix_is_not_given():
    apart = {"total_length_cm": [10.0, 20, 30, 40], "age": [1.0, 2, 3, 4], "mature": [0.0, 0, 1, 1], "sex": "female"}
    assert_says(sampled("reproduction", apart).headline, "… between 20 and 30 cm. …")
    no_lengths = apart | {"total_length_cm": np.nan}
    assert_says(sampled("reproduction", no_lengths).headline, "… between ages 2 and 3. …")
    assert_says(
        sampled("reproduction", apart, sex="male").headline,
        "These fish have no maturity recorded…",
    )


# Mortality

SHARE_OF_DEATHS = (
    "Fishing causes about #% of deaths (#% to #%).",
    "Natural mortality is taken as 0.20 a year.",
)
KILLS_MORE = "Fishing kills more than nature"
KILLS_LESS = "Fishing kills less than nature"
MAY_KILL_MORE = "Fishing may kill more than nature"
NOT_KNOWN = "Fishing is not known"


def dying_at(z, **settings):
    numbers = [(age, round(5000 * np.exp(-z * age))) for age in range(7)]
    return concluded("mortality", numbers_at_age=numbers, **settings)


@pytest.mark.parametrize(
    ("z", "status", "words"),
    [(1, "declining", KILLS_MORE), (0.4, "uncertain", MAY_KILL_MORE), (0.25, "growing", KILLS_LESS)],
)
def test_fishing_s_share_of_deaths(z, status, words):
    found = dying_at(z, natural_mortality=0.2, natural_mortality_sd=0.1)
    share, low, high = figures(found.headline, *SHARE_OF_DEATHS)
    assert share == approx(100 * (z - 0.2) / z, abs=1) and low < share < high
    assert_verdicts(found, ("All fish", status, words))
    assert figures(found.document.verdicts[0].figure, "Z #, F #") == [z, approx(z - 0.2)]
    assert [found.json["groups"][0][key] for key in "zfe"] == approx([z, z - 0.2, 1 - 0.2 / z], abs=0.005)


@pytest.mark.parametrize(
    ("interval", "notices", "status", "words"),
    [
        ((0.51, 0.9), (), "declining", KILLS_MORE),
        ((0.51, 0.9), FLATTERED, "declining", KILLS_MORE),
        ((0.49, 0.9), (), "uncertain", MAY_KILL_MORE),
        ((0.1, 0.51), (), "uncertain", MAY_KILL_MORE),
        ((0.1, 0.49), (), "growing", KILLS_LESS),
        ((0.1, 0.49), FLATTERED, "uncertain", MAY_KILL_MORE),
    ],
)
def test_light_fishing_is_firm_only_below_one_half_and_with_nothing_that_flatters(interval, notices, status, words):
    found = dying_at(0.4, natural_mortality=0.2)
    found = found.changed(groups=[found.result.groups[0].changed(exploitation_interval=interval)], notices=notices)
    assert_verdicts(found, ("All fish", status, words))
    assert_says(found.headline, *SHARE_OF_DEATHS, *(MAY_BE_HEAVIER for _ in notices))


def test_mortality_leads_with_the_most_heavily_fished_site():
    rates = {"East": 0.3, "North": 0.9, "Reserve": 0.2, "South": 0.5}
    ages = {
        name: np.repeat(np.arange(1.0, 7), np.round(600 * np.exp(-z * np.arange(6))).astype(int))
        for name, z in rates.items()
    }
    ages["West"] = np.array([1.0, 1, 2])
    site = np.repeat(list(ages), [len(each) for each in ages.values()])
    columns = {
        "age": np.concatenate(list(ages.values())),
        "site": site,
        "protection": np.where(site == "Reserve", "protected", "fished"),
    }
    natural = {"natural_mortality": 0.2, "natural_mortality_sd": 0.02}
    assert "ages-end-abruptly" in {each.code for each in sampled("mortality", columns, **natural).document.notices}
    usual = sampled("mortality", columns, by="site", **natural).json["groups"]
    assert [each["z"] for each in usual[:4]] == approx(list(rates.values()), rel=0.2)
    found = sampled("mortality", columns, by="site", method="poisson", **natural)
    assert figures(found.headline, "North:", *SHARE_OF_DEATHS)[0] == approx(78, abs=1)
    assert_verdicts(
        found,
        ("East", "growing", KILLS_LESS),
        ("North", "declining", KILLS_MORE),
        ("Reserve", "not-estimable", "Taken as unfished"),
        ("South", "declining", KILLS_MORE),
        ("West", "not-estimable", NOT_ESTIMABLE),
    )
    totals = [each.changed(exploitation_interval=None) for each in found.result.groups]
    without_m = found.changed(groups=totals, natural=None)
    assert_says(without_m.headline, "Total mortality reaches 0.90 a year. …")


def test_with_one_rate_alone_mortality_does_not_judge_the_fishing():
    natural = concluded("mortality", max_age=27)
    low, high = figures(
        natural.headline,
        "Natural mortality is about 0.20 a year (# to #): without fishing, 82% of adults live …",
    )
    assert [low, high] == approx(0.2 * np.exp([-1.96 * 0.31, 1.96 * 0.31]), rel=0.02)
    total = dying_at(0.6)
    assert_says(total.headline, "Total mortality reaches 0.60 a year. … not known …")
    assert_verdicts(total, ("All fish", "not-estimable", NOT_KNOWN))
    assert_says(total.document.verdicts[0].figure, "Z = 0.600")


def test_mortality_gives_no_status_from_a_contradiction_or_too_few_ages():
    found = dying_at(0.3, natural_mortality=0.9)
    assert_says(found.headline, CONTRADICTION)
    assert_verdicts(found, ("All fish", "not-estimable", NOT_KNOWN))
    few = concluded("mortality", numbers_at_age=[(1, 9), (2, 4)])
    assert_says(few.headline, "Mortality cannot be estimated…")


# Size limit

LIFE = {"linf_cm": 60, "k": 0.2, "natural_mortality": 0.2, "maturity_cm": 30, "maturity_95_cm": 33}
SPAWNING_LEFT = "Fishing leaves about #% of natural spawning (#% to #%); the target is 40%."
TOO_LITTLE, ENOUGH = "Too little spawning", "Enough spawning"
MAY_BE_TOO_LITTLE, MAY_BE_ENOUGH = "May be too little", "May be enough"
BOTH_SIZES = "A minimum size of # cm would meet it, and # cm with 90% …"
NO_NEW_LIMIT = "No new size limit is needed…"
AGES = np.arange(0.005, 60, 0.01)


def followed(fishing, caught, sizes=1.0):
    """The lengths and survivors of a cohort with `LIFE`'s rates, and its share of unfished spawning."""
    length = 60 * sizes * (1 - np.exp(-0.2 * AGES))
    fished, unfished = (np.exp(-0.01 * np.cumsum(0.2 + f * caught(length), axis=-1)) for f in (fishing, 0))
    eggs = length**3 / (1 + 19 ** ((30 - length / sizes) / 3))
    return length, fished, np.sum(fished * eggs) / np.sum(unfished * eggs)


def true_spawning(fishing, smallest_cm):
    return followed(fishing, lambda length: length >= smallest_cm)[2]


@cache
def size_limit(**settings):
    return concluded("per-recruit", **LIFE, capture_cm=20, **settings)


def test_heavy_fishing_leaves_too_little_and_the_size_advised_mends_it():
    found = size_limit(fishing_mortality=0.6)
    share, low, high, size, safe = figures(found.headline, SPAWNING_LEFT, BOTH_SIZES)
    assert share == approx(100 * true_spawning(0.6, 20), abs=1) and low < share < high
    assert true_spawning(0.6, size - 1) - 0.01 < 0.4 < true_spawning(0.6, size) + 0.01 and size < safe
    assert (found.json["size_for_target_cm"], found.json["safe_size_cm"]) == (size, safe)
    assert figures(found.document.verdicts[0].figure, "#% (#% to #%)") == [share, low, high]
    planned = size_limit(fishing_mortality=0.6, min_size_cm=safe + 4)
    assert_verdicts(planned, ("Today", "declining", TOO_LITTLE), ("The plan", "growing", ENOUGH))


def test_light_fishing_leaves_enough_and_needs_no_limit():
    found = size_limit(fishing_mortality=0.03)
    assert figures(found.headline, SPAWNING_LEFT, NO_NEW_LIMIT)[0] == approx(100 * true_spawning(0.03, 20), abs=1)
    assert_verdicts(found, ("Today", "growing", ENOUGH))


def test_advice_for_a_planned_fishing_says_so():
    headline = size_limit(fishing_mortality=0.6, planned_fishing=0.03).headline
    share = figures(headline, SPAWNING_LEFT, "With F at 0.03:", NO_NEW_LIMIT)[0]
    assert share == approx(100 * true_spawning(0.6, 20), abs=1)


def test_a_closed_fishery_is_not_told_to_fish_less():
    found = size_limit(fishing_mortality=0)
    assert figures(found.headline, SPAWNING_LEFT, NO_NEW_LIMIT) == [100, 100, 100]
    assert found.json["size_for_target_cm"] == 0


@pytest.mark.parametrize(
    ("spr", "interval", "notices", "status", "words"),
    [
        (0.3, (0.2, 0.39), (), "declining", TOO_LITTLE),
        (0.3, (0.2, 0.39), FLATTERED, "declining", TOO_LITTLE),
        (0.39, (0.2, 0.41), (), "uncertain", MAY_BE_TOO_LITTLE),
        (0.41, (0.39, 0.6), (), "uncertain", MAY_BE_ENOUGH),
        (0.5, (0.4, 0.6), (), "growing", ENOUGH),
        (0.5, (0.4, 0.6), FLATTERED, "uncertain", MAY_BE_ENOUGH),
    ],
)
def test_spawning_is_judged_by_its_whole_interval(spr, interval, notices, status, words):
    found = size_limit(fishing_mortality=0.6)
    today = found.result.today.changed(spr=spr, spr_interval=interval)
    assert_verdicts(found.changed(today=today, notices=notices), ("Today", status, words))


@pytest.mark.parametrize(
    ("size", "safe", "notices", "advice"),
    [
        (None, None, (), ["No size limit can meet the target…"]),
        (35, None, (), ["… of 35 cm would meet it, but no size …"]),
        (20, 25, (), ["… of 25 cm would meet it with 90% certainty."]),
        (20, None, (), ["No size limit makes the target 90% certain."]),
        (10, 20, (), [NO_NEW_LIMIT]),
        (35, 40, FLATTERED, ["A minimum size of at least 35 cm …", MAY_BE_HEAVIER]),
        (20, 25, FLATTERED, ["To be 90% sure … at least 25 cm …", MAY_BE_HEAVIER]),
        (10, 20, FLATTERED, [MAY_BE_HEAVIER]),
        (20, None, FLATTERED, [MAY_BE_HEAVIER]),
    ],
)
def test_the_advice_on_size_where_fish_are_caught_from_20_cm(size, safe, notices, advice):
    found = size_limit(fishing_mortality=0.6).changed(size_for_target=size, safe_size=safe, notices=notices)
    assert_says(found.headline, SPAWNING_LEFT, *advice)


@pytest.mark.parametrize("kind", ["total", "fork", "standard"])
def test_a_size_limit_says_which_length_it_is(kind):
    headline = size_limit(fishing_mortality=0.6).changed(length_kind=kind).headline
    assert_says(headline, SPAWNING_LEFT, BOTH_SIZES, f"Sizes are {kind} lengths.")


@pytest.mark.parametrize(
    ("settings", "said"),
    [({"total_mortality": 0.1}, CONTRADICTION), ({}, "Today's fishing is not known…")],
)
def test_no_status_without_a_possible_fishing(settings, said):
    found = size_limit(**settings)
    assert_says(found.headline, said)
    assert not found.document.verdicts and found.json["today"] is None


# Status from lengths


def catch(fishing):
    """The lengths of about 1,500 fish, whose L∞ has a CV of 0.1, and the true share of spawning."""

    def caught(length):
        return 1 / (1 + 19 ** ((25 - length) / 5))

    sizes = 1 + 0.1 * np.quantile(np.random.default_rng(0).normal(size=10_000), np.linspace(0.03, 0.97, 25))
    length, alive, spawning = followed(fishing, caught, sizes[:, None])
    numbers, edges = np.histogram(length, np.arange(0, 81, 2.0), weights=alive * caught(length))
    return np.repeat(edges[:-1] + 1, np.round(1500 * numbers / numbers.sum()).astype(int)), spawning


def from_lengths(sites, **settings):
    site = np.repeat(list(sites), [len(each) for each in sites.values()])
    columns = {"total_length_cm": np.concatenate(list(sites.values())), "site": site}
    return sampled("lbspr", columns, **LIFE | settings, by="site", natural_mortality_sd=0.1, linf_sd=0.01)


def test_lengths_tell_a_heavily_fished_site_from_a_lightly_fished_one():
    (light, much), (heavy, little) = catch(0.05), catch(0.5)
    found = from_lengths({"North": light, "South": heavy, "West": heavy[::100]})
    share, low, high = figures(found.headline, "South:", SPAWNING_LEFT, "… not missed.")
    assert share == approx(100 * little, abs=2) and low < share < high
    assert_verdicts(
        found,
        ("North", "growing", ENOUGH),
        ("South", "declining", TOO_LITTLE),
        ("West", "not-estimable", NOT_ESTIMABLE),
    )
    assert [each["spr"] for each in found.json["groups"]] == [approx(much, abs=0.04), approx(little, abs=0.02), None]
    alone = found.changed(groups=found.result.groups[:1], notices=FLATTERED)
    assert figures(alone.headline, SPAWNING_LEFT)[0] == approx(100 * much, abs=4)
    assert_verdicts(alone, ("North", "uncertain", MAY_BE_ENOUGH))


def test_lengths_give_no_status_from_a_contradiction_or_too_few_fish():
    lengths = catch(0.5)[0]
    assert_says(from_lengths({"North": lengths}, maturity_cm=65, maturity_95_cm=70).headline, CONTRADICTION)
    assert_says(
        from_lengths({"North": lengths[::100]}).headline,
        "Spawning cannot be estimated…",
    )
