"""What the analyses of divers' counts conclude about populations whose truth is known."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from core.assessment.inputs import Inputs
from tests.core.analyses.wording import (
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
from tests.surveys import survey_of


def counted(transects=4, **populations):
    """Each population's fish on every transect of 250 m², year by year from 2000."""
    return Inputs(
        survey_of(
            *(
                {"population": name, "year": year, "fish": [(30, fish)]}
                for name, series in populations.items()
                for year, fish in enumerate(series, 2000)
                for _ in range(transects)
            )
        )
    )


# Density


def test_density_names_the_emptiest_and_the_fullest_of_the_latest_year():
    found = concluded("density", counted(East=[1, 9, 3], North=[2, 1, 5], South=[30, 8, 1], West=[90, 90]))
    assert_says(
        found.headline,
        "In 2002 … from 40.0 fish per hectare at South to 200.0 at North.",
    )
    latest = {row["population"]: row["total_per_ha"] for row in found.json["rows"] if row["year"] == 2002}
    assert latest == approx({"East": 120, "North": 200, "South": 40})


def test_density_names_the_only_population_surveyed_in_the_latest_year():
    headline = concluded("density", counted(East=[9], North=[7, 3])).headline
    at = "In # there were # fish per hectare at North."
    alone = "In # there were # fish per hectare."
    assert figures(headline, at) == figures(concluded("density", counted(North=[7, 3])).headline, alone)
    tied = concluded("density", counted(East=[9], North=[7, 0], South=[2, 0])).headline
    assert_says(tied, "… 0.0 fish per hectare at North and South.")


def test_density_of_one_population():
    headline = concluded("density", counted(North=[7, 3])).headline
    assert_says(headline, "In 2001 … 120.0 fish per hectare.")


# Viability

DECLINING, GROWING = "Declining", "Growing"
CANNOT_TELL = "Cannot tell yet"
LEANS_DOWN = "Cannot tell yet; leans to decline"
LEANS_UP = "Cannot tell yet; leans to growth"
NO_ESTIMATE = "No estimate"
THREE_VERDICTS = (
    ("East", "uncertain", "Cannot tell yet…"),
    ("North", "declining", DECLINING),
    ("South", "growing", GROWING),
)


@cache
def viability(estimator):
    return concluded("viability", three_reefs(), estimator=estimator, **STAGED)


def with_rate(interval, chance, name="East", **values):
    """A population whose trend has this interval and this chance of decline."""
    population = viability("trend").result.populations[0]
    trend = population.trend.changed(lambda_s=np.mean(interval), interval=interval, decline_probability=chance)
    return population.changed(name=name, trend=trend, **values)


@pytest.mark.parametrize("estimator", ["state-space", "trend"])
def test_viability_gives_each_population_its_own_verdict(estimator):
    found = viability(estimator)
    assert_says(
        found.headline,
        "Numbers have fallen by about 2% a year …",
        "At South, numbers have risen over the years.",
        "In the long run, the population at North is declining.",
        "In the long run, the population at South is growing.",
        "For East, the counts cannot yet tell what the long run holds.",
    )
    assert_verdicts(found, *THREE_VERDICTS)
    for verdict, listed in zip(found.document.verdicts, found.json["populations"], strict=True):
        rate, low, high = figures(verdict.figure, "λs # (#–#), …")
        assert low < TRUE_RATES[verdict.name] < high and rate == approx(TRUE_RATES[verdict.name], abs=0.03)
        assert (listed["name"], listed["verdict"], listed["verdict_from"]) == (verdict.name, verdict.status, estimator)
        assert [listed["lambda_s"], *listed["interval"]] == approx([rate, low, high], abs=0.005)
        assert listed[estimator.replace("-", "_")]["lambda_s"] == listed["lambda_s"]
    _, north, south = (each["decline_probability"] for each in found.json["populations"])
    assert north > 0.975 and south < 0.025


def test_the_published_fit_gives_the_verdicts_when_chosen_and_claims_no_chance():
    found = viability("inverse")
    assert [each.status for each in found.document.verdicts[1:]] == ["declining", "growing"]
    for verdict, listed in zip(found.document.verdicts, found.json["populations"], strict=True):
        assert figures(verdict.figure, "λs # (#–#)")[0] == approx(listed["inverse"]["lambda_s"], abs=0.005)
        assert (listed["verdict"], listed["verdict_from"]) == (verdict.status, "inverse")
    north = found.result.populations[1]
    bare = found.changed(populations=[north.changed(inverse=north.inverse.changed(lambda_s=0.7, interval=None))])
    assert bare.document.verdicts[0].status == bare.json["populations"][0]["verdict"] == "uncertain"
    assert_says(bare.document.verdicts[0].figure, "λs 0.70")


@pytest.mark.parametrize(
    ("interval", "chance", "status", "words", "rate", "said"),
    [
        ((0.8, 0.994), 0.985, "declining", DECLINING, "0.90 (0.80–0.99)", "98%"),
        ((0.8, 0.996), 0.992, "declining", DECLINING, "0.898 (0.800–0.996)", "over 99%"),
        ((0.8, 1), 0.97, "uncertain", LEANS_DOWN, "0.900 (0.800–1.000)", "97%"),
        ((0.8, 1.1), 0.67, "uncertain", LEANS_DOWN, "0.95 (0.80–1.10)", "67%"),
        ((0.8, 1.1), 0.66, "uncertain", CANNOT_TELL, "0.95 (0.80–1.10)", "66%"),
        ((0.9, 1.2), 0.34, "uncertain", CANNOT_TELL, "1.05 (0.90–1.20)", "34%"),
        ((0.9, 1.2), 0.33, "uncertain", LEANS_UP, "1.05 (0.90–1.20)", "33%"),
        ((1, 1.2), 0.012, "uncertain", LEANS_UP, "1.100 (1.000–1.200)", "1%"),
        ((1.004, 1.2), 0.008, "growing", GROWING, "1.102 (1.004–1.200)", "under 1%"),
    ],
)
def test_a_verdict_needs_the_whole_interval_on_one_side(interval, chance, status, words, rate, said):
    found = viability("trend").changed(populations=[with_rate(interval, chance)])
    assert_verdicts(found, ("East", status, words))
    assert_says(found.document.verdicts[0].figure, f"λs {rate},", "chance of decline", said)
    assert found.json["populations"][0]["verdict"] == status


def test_viability_groups_the_populations_and_puts_those_without_an_estimate_last():
    unknown = concluded("viability", two_years(), **STAGED).result.populations
    up, down = ((1.1, 1.2), 0), ((0.8, 0.9), 1)
    known = [with_rate(*rate, name) for name, rate in zip("ABCD", (up, down, up, down), strict=True)]
    found = viability("trend").changed(populations=[*unknown, *known], history=None)
    assert_says(
        found.headline,
        "In the long run, the populations at B and D are declining.",
        "In the long run, the populations at A and C are growing.",
        "For West, there is too little to go on.",
    )
    assert_verdicts(
        found,
        ("A", "growing", GROWING),
        ("B", "declining", DECLINING),
        ("C", "growing", GROWING),
        ("D", "declining", DECLINING),
        ("West", "not-estimable", NO_ESTIMATE),
    )
    assert_says(found.document.verdicts[-1].figure, "too few years")
    assert [found.json["populations"][0][key] for key in ("verdict", "verdict_from")] == ["not-estimable", None]


def test_viability_gives_no_verdict_on_a_fit_that_is_still_running():
    done, running = with_rate((0.8, 0.9), 1, "A"), with_rate((0.8, 0.9), 1, "B", finished=False)
    found = viability("trend").changed(populations=[done, running, running.changed(name="C", trend=None)])
    assert_says(found.headline, WORKING)
    assert_verdicts(
        found,
        ("A", "declining", DECLINING),
        ("B", "waiting", "Working"),
        ("C", "waiting", "Waiting"),
    )


# Forecast

FEWER_FISH = "The chance of at least 30% fewer fish after 8 years is"
FEWER_ADULTS = "The chance of at least 30% fewer adults after 8 years is"


@cache
def forecast():
    settings = {"horizon": 8, "decline_percent": 30, "trend_lasts": True, "runs": 300, "threshold_per_ha": 400}
    return concluded("forecast", three_reefs(), **settings, **STAGED)


def test_the_forecast_puts_the_risk_where_the_decline_is():
    """In eight years North truly loses 65%, and South grows fourfold."""
    found = forecast()
    assert_says(
        found.headline,
        FEWER_FISH,
        "from under 1% at South to …9…% at North.",
    )
    assert_verdicts(found, *THREE_VERDICTS)
    for listed, (name, status, _) in zip(found.json["populations"], THREE_VERDICTS, strict=True):
        assert (listed["name"], listed["verdict"], listed["years"]) == (name, status, list(range(2015, 2023)))
        low, median, high = (np.array(listed["total_per_ha"][key]) for key in ("0.025", "0.5", "0.975"))
        assert (low < median).all() and (median < high).all() and len(median) == 8
        assert median[1] / median[0] == approx(TRUE_RATES[name], abs=0.04)
    north, south = (each["risk"] for each in found.json["populations"][1:])
    assert north["decline_at_end"] > 0.9 and south["decline_at_end"] < 0.01


def test_the_forecast_quotes_the_chance_at_the_end_not_at_any_time():
    ends, dips = (0.4, 0.1, 0.6), (0.99, 0.8, 0.7)
    prospects = [
        each.changed(decline_at_end=end, decline_any_time=dip)
        for each, end, dip in zip(forecast().result.prospects, ends, dips, strict=True)
    ]
    span = "from 10% at North to 60% at South."
    adults = [each.changed(of_adults=True) for each in prospects]
    assert_says(forecast().changed(prospects=adults).headline, FEWER_ADULTS, span)
    assert_says(forecast().changed(prospects=[adults[0], *prospects[1:]]).headline, FEWER_FISH, span)
    assert_says(forecast().changed(prospects=prospects[:1]).headline, FEWER_FISH, "40% at East.")


def test_the_forecast_s_json_tells_by_a_year_from_in_a_year():
    east = forecast().result.prospects[0]
    curve = east.by_year.changed(any_time=[0] + [0.5] * 8, at_end=[0] + [0.2] * 8)
    risk = forecast().changed(prospects=[east.changed(by_year=curve)]).json["populations"][0]["risk"]
    assert (risk["below_by_year"], risk["below_in_year"]) == ([0.5] * 8, [0.2] * 8)


def test_no_forecast_from_too_little_or_before_it_is_done():
    found = concluded("forecast", two_years())
    assert_says(found.headline, "There is too little to go on …")
    assert_verdicts(found, ("West", "not-estimable", NO_ESTIMATE))
    assert found.json["populations"][0]["risk"] is None
    assert_says(forecast().changed(finished=False).headline, WORKING)


# Forecast test

TESTED = (
    "Fitted up to 2009, … held # of # later surveys.",
    "It typically missed by a factor of #, against # for “no change”.",
)
FALL = np.round(400 * 0.8 ** np.arange(14))


def hindcast(**populations):
    return concluded("hindcast", counted(**populations), last_fitted_year=2009)


@pytest.mark.parametrize(("later", "held", "is_better"), [(FALL[10:], 4, True), ([43, 900, 900, 900], 1, False)])
def test_the_forecast_beats_no_change_only_where_the_fall_went_on(later, held, is_better):
    found = hindcast(North=[*FALL[:10], *later])
    *surveys, miss, rival = figures(found.headline, *TESTED)
    assert surveys == [held, 4] and (miss < rival) == is_better
    assert rival == approx(np.exp(np.abs(np.log(later) - np.log(FALL[:10]).mean()).mean()), rel=0.01)
    assert miss == approx(np.exp(found.json["scores"]["forecast"]["log_error"]), abs=0.005)


def test_the_forecast_test_weighs_populations_by_their_later_surveys():
    found = hindcast(North=FALL, South=[*FALL[:10], 5000])
    *surveys, miss, _ = figures(found.headline, *TESTED)
    north, south = (each["scores"]["forecast"]["log_error"] for each in found.json["populations"])
    assert surveys == [4, 5] and miss == approx(np.exp((4 * north + south) / 5), abs=0.005)
    assert_says(found.changed(finished=False).headline, WORKING)


def test_no_forecast_test_without_fish_to_fit():
    assert_says(
        hindcast(North=[0] * 10 + [5]).headline,
        "No population has enough surveys … 2009 …",
    )


# Survey effort

YEARS_NEEDED = "At today's effort, … a loss of 15% a year are"


@cache
def power():
    inputs = counted(North=[50] * 12, South=[42, 60, 44, 56, 40, 62, 41, 57, 52, 40, 59, 47])
    return concluded("power", inputs, yearly_decline_percent=15, most_years=20, transects=(2,))


def test_noisier_counts_need_more_years():
    found = power()
    steady, noisy = figures(found.headline, YEARS_NEEDED, "# at North and # at South.")
    assert steady + 3 < noisy
    assert [each["designs"][1]["years_needed"] for each in found.json["populations"]] == [steady, noisy]


def test_the_years_needed_are_the_first_with_four_chances_in_five_at_today_s_effort():
    def rising(population, *powers):
        designs = [each.changed(power=row) for each, row in zip(population.designs, powers, strict=True)]
        return population.changed(designs=designs)

    north, south = power().result.populations
    populations = [rising(north, [0.1, 0.2, 0.8], [0.79, 0.8, 0.95]), rising(south, [0.9] * 3, [0.5, 0.7, 0.79])]
    found = power().changed(years=[3, 4, 5], populations=populations)
    assert_says(found.headline, YEARS_NEEDED, "4 at North and over 5 at South.")
    needed = [[design["years_needed"] for design in each["designs"]] for each in found.json["populations"]]
    assert needed == [[5, 4], [3, None]]


def test_no_advice_on_effort_from_too_little():
    assert_says(concluded("power", two_years()).headline, "There is too little to go on …")


def test_the_inverse_fit_s_caution_stands_beside_the_conclusion_only_where_it_gave_it():
    beside = {name: [each.code for each in viability(name).document.cautions] for name in ("inverse", "state-space")}
    assert "counts-taken-as-exact" in beside["inverse"] and "counts-taken-as-exact" not in beside["state-space"]
