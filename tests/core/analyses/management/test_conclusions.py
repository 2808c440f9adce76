"""What the management analyses advise in cases whose answer is known."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from tests.core.analyses.wording import (
    MATRICES,
    STAGED,
    TRUE_RATES,
    WORKING,
    assert_says,
    assert_verdicts,
    concluded,
    figures,
    three_reefs,
    two_years,
)

# Compare actions

ASSUMES = "This assumes that fishing causes 70% of adult deaths."
NOT_NEEDED = "No new action needed"
CANNOT_TELL = "Cannot tell yet"
CUT_RAISES = "At {0}, cutting the catch by #% would raise the chance of no decline from {1} to 80%."
DOUBT = "At {0}, the counts cannot yet tell whether there is a decline."


@cache
def actions(*populations, **settings):
    return concluded("actions", three_reefs(), populations=populations, **STAGED | {"fishing_share": 0.7} | settings)


def advice(*populations):
    """Each is a name, a verdict, the chance of no decline today, and the cut in catch that would be enough."""
    found = actions("North", "South")
    north = found.result.populations[0]
    return found.changed(
        populations=[
            north.changed(
                name=name,
                verdict=verdict,
                nothing=north.nothing.changed(chance_of_target=chance),
                closure=north.closure.changed(chance_of_target=0.65),
                least=north.least.changed(catch_cut=cut),
            )
            for name, verdict, chance, cut in populations
        ]
    )


def test_the_declining_population_is_told_the_cut_that_it_truly_needs():
    found = actions("North", "South", target_chance=0.7)
    (cut,) = figures(found.headline, CUT_RAISES.format("North", "…%").replace("80%", "70%"), ASSUMES)
    assert_verdicts(
        found,
        ("North", "declining", f"Cut the catch by {cut:.0f}%"),
        ("South", "growing", NOT_NEEDED),
    )
    # North is steady once adults survive at 0.7, which spares about 65% of the catch. Being 70% sure takes more.
    assert 55 < cut < 100
    north, south = found.json["populations"]
    assert [(each["name"], each["verdict"], each["meets_target"]) for each in (north, south)] == [
        ("North", "declining", False),
        ("South", "growing", True),
    ]
    assert (north["least_action"]["catch_cut"], south["least_action"]["catch_cut"]) == (cut / 100, None)
    closed = max(np.linalg.eigvals(MATRICES["North"] ** [[1, 1], [1, 0.3]]))
    for outcome, truth in ((north["no_action"], TRUE_RATES["North"]), (north["actions"][0], closed)):
        low, high = outcome["lambda_s_interval"]
        assert low < truth < high and low < outcome["lambda_s"] < high
    assert north["actions"][0]["name"] == "Close the fishery" and found.json["fishing_share_source"] is None


def test_the_growing_population_needs_nothing_unless_the_target_is_higher():
    assert_says(
        actions("South").headline,
        "No new action is needed at South: the chance of no decline is already 80% or more.",
        "A steady population may still be depleted.",
    )
    assert_says(
        actions("South", target_lambda=1.8).headline,
        "At South, closing … may not be enough: … λs 1.8 or more …",
        ASSUMES,
    )


def test_where_fishing_kills_none_less_of_it_is_not_advised():
    assert_says(
        actions("North", fishing_share=0).headline,
        "At North, less fishing would change nothing: the chance of no decline stays …%.",
        ASSUMES.replace("70%", "0%"),
    )


def test_a_closure_that_helps_in_only_some_futures_is_not_said_to_change_nothing():
    found = advice(("A", "declining", 0.02, None))
    (only,) = found.result.populations
    seldom = only.changed(closure=only.closure.changed(lambda_s_gain=(0, 0, 0.1)))
    assert_says(found.changed(populations=[seldom]).headline, "At A, closing …", ASSUMES)


@pytest.mark.parametrize(("now", "then", "said"), [(0.001, 0.009, "under 1%"), (0.296, 0.304, "30%")])
def test_a_chance_that_a_closure_hardly_moves_is_said_to_stay(now, then, said):
    found = advice(("A", "declining", now, None))
    (only,) = found.result.populations
    hardly = only.changed(closure=only.closure.changed(chance_of_target=then))
    assert_says(
        found.changed(populations=[hardly]).headline,
        f"At A, closing the fishery would help most, but may not be enough: … no decline stays {said}.",
        ASSUMES,
    )


def test_a_chance_just_short_of_the_target_is_not_rounded_up_to_it():
    assert_says(
        advice(("A", "declining", 0.797, 0.02)).headline,
        "At A, cutting … from just under 80% to 80%.",
        ASSUMES,
    )


def test_each_population_in_need_gets_its_own_advice():
    found = advice(
        ("A", "declining", 0.02, None),
        ("B", "declining", 0.03, 0.6),
        ("C", "declining", 0.04, None),
        ("D", "declining", 0.05, 0.3),
        ("E", "uncertain", 0.79, 0.1),
        ("F", "uncertain", 0.8, None),
    )
    assert_says(
        found.headline,
        "At A, closing the fishery would help most, but may not be enough: … no decline goes from 2% to 65%.",
        "At B and D, cutting the catch by 60% should be enough.",
        "At C, even closing may not be enough.",
        DOUBT.format("E"),
        ASSUMES,
    )
    assert_verdicts(
        found,
        ("A", "declining", "Closing may not be enough"),
        ("B", "declining", "Cut the catch by 60%"),
        ("C", "declining", "Closing may not be enough"),
        ("D", "declining", "Cut the catch by 30%"),
        ("E", "uncertain", CANNOT_TELL),
        ("F", "uncertain", NOT_NEEDED),
    )
    assert [each["meets_target"] for each in found.json["populations"]] == [False] * 5 + [True]


def test_with_no_decline_shown_the_doubt_comes_first_and_a_cut_is_a_precaution():
    found = advice(("A", "uncertain", 0.4, 0.25), ("B", "uncertain", 0.5, None))
    doubt = "At A and B, the counts cannot yet tell…"
    assert figures(found.headline, doubt, CUT_RAISES.format("A", "40%"), ASSUMES) == [25]
    assert_verdicts(found, ("A", "uncertain", CANNOT_TELL), ("B", "uncertain", CANNOT_TELL))
    with_cut, without = (each.figure for each in found.document.verdicts)
    assert_says(with_cut, "precaution: 25% less catch")
    assert not without


def test_no_advice_from_too_little_or_before_it_is_done():
    found = concluded("actions", two_years(), **STAGED, fishing_share=0.7)
    assert_says(found.headline, "There is too little to go on …")
    assert_verdicts(found, ("West", "not-estimable", "No estimate"))
    assert found.json["populations"][0]["verdict"] == "not-estimable"
    assert_says(actions("South").changed(finished=False).headline, WORKING)


# Matrix explorer

GROWS = "… the population grows by {0}% a year ({1})."
SHRINKS = "… the population shrinks by {0}% a year ({1})."
STEADY = "… the population holds steady ({0})."
MATTERS_MOST = "The rate that matters most:"
OUTLIVED = [[0.2, 0.8, 0], [0.3, 0.4, 0], [0, 0.2, 0.97]]  # the two stages that breed have λ 0.8


def explored(*matrices, **settings):
    return concluded("matrix", matrices=matrices, runs=10, simulated_years=1000, **settings)


@pytest.mark.parametrize(
    ("matrices", "said"),
    [
        ([[[1.25]]], GROWS.format("25.0", "λ 1.250")),
        ([[[1.0007]]], GROWS.format("0.1", "λ 1.001")),
        ([[[1.0004]]], STEADY.format("λ 1.000")),
        ([[[0.9996]]], STEADY.format("λ 1.000")),
        ([[[0.9993]]], SHRINKS.format("0.1", "λ 0.999")),
        ([[[0.8]]], SHRINKS.format("20.0", "λ 0.800")),
        ([[[0]]], "… the population dies out (λ 0.000)."),
        # The mean matrix grows by 5%, but good and bad years multiply.
        ([[[1.6]], [[0.5]]], SHRINKS.format("10.6", "λs 0.894")),
        ([[[2]], [[0.72]]], GROWS.format("20.0", "λs 1.200")),
        ([[[2]], [[0.5003]]], STEADY.format("λs 1.000")),
        (
            [OUTLIVED],
            "… shrinks by 20.0% … (λ 0.800 for the stages that breed).",
        ),
        ([[[0.5, 1, 0], [0.25, 0.4992, 0], [0, 0.2, 1]]], STEADY.format("λ 1.000 …")),
        ([[[0.5, 1, 0], [0.25, 0.4986, 0], [0, 0.2, 1]]], SHRINKS.format("0.1", "λ 0.999 …")),
        ([[[2]], [[0.5007]]], GROWS.format("0.1", "λs 1.001")),
        ([OUTLIVED] * 2, "… so λs 0.970 may hide a faster decline."),
    ],
)
def test_a_matrix_grows_or_shrinks_by_its_rate(matrices, said):
    assert_says(explored(*matrices).headline, said)


def test_a_rate_within_its_simulation_error_of_1_is_steady():
    found = explored([[2]], [[0.5]])
    for error, said in ((0.03, STEADY.format("λs 1.020")), (0.01, GROWS.format("2.0", "λs 1.020"))):
        stochastic = found.result.stochastic.changed(rate=1.02, simulation_error=error)
        assert_says(found.changed(stochastic=stochastic).headline, said)


@pytest.mark.parametrize(
    ("matrix", "said"),
    [
        # With λ = 1 and diagonal a and d, the elasticities are as a(1 − d), (1 − a)(1 − d) twice, and d(1 − a).
        ([[0.2, 0.8], [0.1, 0.9]], "staying (Old)."),
        ([[0.8, 1.6], [0.1, 0.2]], "staying (Young)."),
        ([[0.2, 2.48], [0.16, 0.504]], "staying (Old)."),
        ([[0.2, 2.495], [0.16, 0.501]], None),
        ([[0, 3], [0.25, 0.25]], None),
    ],
)
def test_the_rate_that_matters_most_is_named_only_where_one_stands_out(matrix, said):
    headline = explored(matrix, stage_names=("Young", "Old")).headline
    assert_says(headline, STEADY.format("λ 1.000"), *((MATTERS_MOST, said) if said else ()))


@pytest.mark.parametrize(
    ("matrix", "births", "said"),
    [
        # Two loops share one step, which therefore has the elasticity of both.
        ([[0, 1, 2], [0.5, 0, 0], [0, 0.5, 0]], None, "growing (A → B)."),
        ([[0, 0, 2], [0.5, 0, 0], [0.25, 0.5, 0]], None, "fertility (C → A)."),
        ([[0, 0, 1], [0.5, 0, 0], [0.5, 1, 0]], [(2, 1)], "moving (C → A)."),
    ],
)
def test_the_rate_that_matters_most_runs_from_its_column_to_its_row(matrix, births, said):
    headline = explored(matrix, stage_names=tuple("ABC"), birth_cells=births).headline
    assert_says(headline, STEADY.format("λ 1.000"), MATTERS_MOST, said)


# Reserve or catch limit

RESERVE_WINS = "The reserve helps more than the catch cut."
CUT_WINS = "The catch cut helps more than the reserve."
EQUAL = "The reserve and the catch cut help about equally."
GAINS = "The reserve adds # to λ, and the catch cut #."
NEITHER = "Neither stops the decline."


def closed_reserve(reserve, cut, fertility=1):
    """No fish move, and they breed at a year old, so λ = adult survival + fertility / 2, and half the adults die."""
    life = {"maturity_age": 1, "first_year_survival": 0.5, "adult_survival": 0.5, "fertility": fertility}
    cuts = {"reserve_mortality_cut": reserve, "catch_mortality_cut": cut}
    return concluded("reserve", **life, **cuts, into_reserve=0, out_of_reserve=0)


@pytest.mark.parametrize(
    ("reserve", "cut", "said"),
    [
        (0.4, 0.1, RESERVE_WINS),
        (0.4, 0, RESERVE_WINS),
        (0.4, 0.376, RESERVE_WINS),
        (0.4, 0.3806, EQUAL),
        (0.3806, 0.4, EQUAL),
        (0.376, 0.4, CUT_WINS),
        (0, 0.4, CUT_WINS),
    ],
)
def test_whichever_prevents_more_deaths_helps_more(reserve, cut, said):
    found = closed_reserve(reserve, cut)
    assert figures(found.headline, said, GAINS) == approx([reserve / 2, cut / 2], abs=5e-5)
    assert [found.json["own_delta_lambda"], found.json["delta_lambda"]["catch_cut"]] == approx([reserve / 2, cut / 2])


@pytest.mark.parametrize(("cut", "warning"), [(0.38, (NEITHER,)), (0.4, ()), (0.42, ())])
def test_a_decline_of_a_fifth_is_stopped_only_by_a_gain_as_large(cut, warning):
    assert_says(closed_reserve(0.1, cut, fertility=0.6).headline, CUT_WINS, GAINS, *warning)
    assert_says(closed_reserve(cut, 0.1, fertility=0.6).headline, RESERVE_WINS, GAINS, *warning)


def test_measures_that_prevent_no_deaths_change_nothing():
    assert_says(closed_reserve(0, 0).headline, "Neither the reserve nor … changes …")


# Harvest

BEST = "The best sustainable harvest takes #% of “Large” each year, and lands # kg."
SUSTAINABLE = "This harvest is sustainable: it leaves #% of the eggs."
TOO_HEAVY = "This harvest is too heavy: it leaves #% of the eggs, under the 40% to keep."


def harvested(rate, **settings):
    """Two ages of 1 kg, of which the older is sold. It leaves 100,000 × (1 − rate) − 20,000 of 80,000 eggs."""
    life = {"linf_cm": 10, "k": 10, "t0": -9, "weight_a": 1, "max_age": 2, "maturity_age": 2}
    deaths = {"natural_mortality": 0.2, "survival_rule": "complement"}
    eggs = {"eggs_per_gram": 0.25, "max_recruits": 1000, "half_saturation_eggs": 20_000}
    market = {"class_first_ages": (2,), "prices": (0, 3), "harvest_rates": (0, rate)}
    return concluded("harvest", **life, **deaths, **eggs, **market, **settings)


@pytest.mark.parametrize(
    ("rate", "said", "left"),
    [
        (0.21, SUSTAINABLE, 74),
        (0.47, SUSTAINABLE, 41),
        (0.474, SUSTAINABLE, 40.75),
        (0.48, SUSTAINABLE, 40),
        (0.481, TOO_HEAVY, 39.88),
        (0.61, TOO_HEAVY, 24),
        (0.79, TOO_HEAVY, 1),
        (0.794, TOO_HEAVY, 0.75),
    ],
)
def test_a_harvest_is_sustainable_while_it_leaves_the_eggs_to_keep(rate, said, left):
    found = harvested(rate)
    # The best takes 48% of the 800 kg that survive, less the recruits that fewer eggs cost.
    best = [48, 0.48 * 800 * 32 / 52]
    assert figures(found.headline, said, BEST) == [approx(left, abs=0.011), *(approx(each, abs=0.5) for each in best)]
    assert found.json["harvest"]["eggs"] == approx(100_000 * (1 - rate) - 20_000)


def test_no_harvest_a_ruinous_one_and_none_to_spare():
    assert_says(harvested(0).headline, BEST)
    assert_says(harvested(0.85).headline, "This harvest wipes out the stock.", BEST)
    assert figures(harvested(0, least_eggs_share=0.999).headline, BEST)[0] == 0.1
    assert_says(
        harvested(0, least_eggs_share=0.9995).headline,
        "Almost no harvest can be taken…",
    )


# Reef network

HOLD = "The reefs hold # fish on average."
SELDOM_LOW = "They almost never fall below a quarter…"
OFTEN_LOW = "They fall below a quarter … in #% of years."
ALREADY_CUT = "Fishing has already cut that size to #% of the unfished one."
DIE_OUT = "The fish die out on these reefs…"
CLOSE = "Closing {0} would add the most: # fish."
ALL_EQUAL = "All the reefs matter equally."


def network(*reefs, **settings):
    """Reefs A, B, C… that keep all their larvae, each given as its size and its fishing mortality."""
    listed = [
        {"name": name, "size": size, "fishing_mortality": f} for name, (size, f) in zip("ABC", reefs, strict=False)
    ]
    life = {"linf_cm": 30, "k": 10, "natural_mortality": 0.3, "recruit_age": 2, "max_age": 12, "maturity": (1,)}
    usual = {"retention": 1, "noise": 0, "runs": 5, "years": 50}
    return concluded("network", **life | usual | settings, reefs=listed, reef_count=len(reefs))


def settled(size, fishing):
    """A lone reef's fish, by Beverton and Holt's equilibrium, with 10,000 recruits at most and β at 0.3."""
    fished, unfished = (np.exp(-z * np.arange(11)).sum() for z in (0.3 + fishing, 0.3))
    return size * 10_000 * (fished - 0.3 * unfished)


def test_the_reef_to_close_is_the_one_that_would_gain_most_not_the_largest():
    reefs = (3, 0.02), (1, 0.5), (1, 0)
    found = network(*reefs)
    now, unfished = sum(settled(*reef) for reef in reefs), settled(5, 0)
    fish, share, gain = figures(found.headline, HOLD, SELDOM_LOW, ALREADY_CUT, CLOSE.format("B"))
    assert [fish, gain] == approx([now, settled(1, 0) - settled(1, 0.5)], abs=2)
    assert share == round(100 * now / unfished)
    assert {each["name"]: each["closure_gain"] for each in found.json["reefs"]}["B"] == approx(gain, abs=1)


@pytest.mark.parametrize(
    ("sizes", "said"),
    [
        ((1, 3, 2), ["B matters most to protect."]),
        ((1, 0.985, 0.5), ["A matters most to protect."]),
        ((1, 0.5, 0.993), ["A and C matter most to protect."]),
        ((1, 1), [ALL_EQUAL]),
        ((1,), []),
    ],
)
def test_without_fishing_the_largest_reef_matters_most(sizes, said):
    headline = network(*((size, 0) for size in sizes)).headline
    assert figures(headline, HOLD, SELDOM_LOW, *said) == approx([settled(sum(sizes), 0)], abs=2)


def test_reefs_that_would_gain_alike_are_named_together():
    either = "Closing any one of A and C would add the most: # fish."
    assert_says(network((1, 0.2), (1, 0.1), (1, 0.2)).headline, HOLD, SELDOM_LOW, ALREADY_CUT, either)


def test_bad_years_are_counted_once_they_reach_one_in_two_hundred():
    found = network((1, 0), (1, 0))
    for share, said, shown in ((0.004, SELDOM_LOW, []), (0.006, OFTEN_LOW, [1]), (0.3, OFTEN_LOW, [30])):
        indices = replace(found.result.indices, vulnerability=share, mean_size=0.5)
        headline = found.changed(indices=indices).headline
        assert figures(headline, HOLD, said, ALL_EQUAL) == approx([settled(1, 0), *shown], rel=1e-4)


def test_a_network_that_dies_out_says_whether_one_closure_would_save_it():
    assert figures(network((1, 3), (2, 3)).headline, DIE_OUT, CLOSE.format("B")) == approx([settled(2, 0)], abs=2)
    assert_says(
        network((1, 6), (1, 6), (1, 6), retention=1 / 3, half_saturation_share=0.8).headline,
        DIE_OUT,
        "Closing any one reef is not enough.",
    )
    assert_says(network((1, 0), (1, 0), half_saturation_share=2).headline, DIE_OUT)
