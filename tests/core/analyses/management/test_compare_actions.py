from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from core import runner
from core.analyses.analysis import load
from core.analyses.management.actions.settings import Action
from core.assessment.inputs import Inputs
from core.assessment.population.settings import ViabilitySettings
from core.base.messages import InputError
from core.base.progress import unwatched
from core.climate.phases import Climate
from core.methods.matrix.eigen import dominant_eigenvalue
from core.project import analyses
from core.project.contents import Contents
from core.surveys.simulate import Design, TruePopulation, simulate_survey
from core.surveys.survey import Survey
from tests.surveys import survey_of

ACTIONS = load("actions")
TRUTH = np.array([[0.4, 1.0], [0.2, 0.5]])
SURVEY = simulate_survey(
    [TruePopulation("North", ("A", "B", "C"), dict.fromkeys(("la_nina", "el_nino"), TRUTH.tolist()), (3000, 1400))],
    Design("Grouper", 2000, ["la_nina"] * 14),
    seed=2,
)
INPUTS = Inputs(SURVEY, Climate())
FIT = {"adult_above_cm": 35, "climate_model": "naive"}


def compared(**settings):
    result = ACTIONS.run(ACTIONS.settings(**FIT | {"fishing_share": 0.7} | settings), INPUTS)
    return result, result.populations[0]


def outcome_of(population, **measures):
    return next(each for each in population.ranked if each.action == Action(**measures))


def test_doing_nothing_is_the_verdict_and_closing_covers_the_truth():
    result, north = compared()
    viability = load("viability").run(ViabilitySettings(**FIT, bootstraps=0), INPUTS).populations[0].state_space
    assert north.nothing.lambda_s == pytest.approx((viability.interval[0], viability.lambda_s, viability.interval[1]))
    closed = dominant_eigenvalue(np.array([[0.4, 1.0], [0.2, 0.5**0.3]]))
    assert north.closure.lambda_s[0] < closed < north.closure.lambda_s[2]
    assert north.ranked[0] == north.closure
    assert outcome_of(north, catch_cut=0.5).first_catch_ratio == pytest.approx(0.5)
    assert outcome_of(north, effort_cut=0.5).first_catch_ratio > 0.52
    assert ACTIONS.result.model_validate_json(result.model_dump_json()) == result


def test_the_least_action_is_enough_and_one_step_less_is_not():
    settings = {"target_chance": 0.4, "release_mortality": 0}
    result, north = compared(**settings)
    assert f"cutting the catch by {north.least.catch_cut:.0%}" in str(ACTIONS.present(result).headline)
    for measure, amount in north.least.model_dump(exclude_none=True).items():
        less = amount - (1 if measure == "min_size_cm" else 0.01)
        tried = compared(**settings, own_actions=[{measure: amount}, {measure: less}])[1]
        chances = [outcome_of(tried, **{measure: each}).chance_of_target for each in (amount, less)]
        assert chances[0] >= 0.4 > chances[1], measure


def test_where_fishing_kills_few_no_action_is_promised():
    result, north = compared(fishing_share=0.05)
    assert not north.least.model_dump(exclude_none=True)
    assert "may not be enough" in str(ACTIONS.present(result).headline)
    result, north = compared(fishing_share=0)
    assert (north.closure.chance_better, north.closure.first_catch_ratio) == (0, None)
    assert "would change nothing" in str(ACTIONS.present(result).headline)


def test_a_population_that_meets_the_target_needs_nothing():
    assert "No new action is needed" in str(ACTIONS.present(compared(target_lambda=0.6)[0]).headline)


def test_a_size_limit_spares_the_fish_that_divers_saw_below_it():
    seen = SURVEY.observations[SURVEY.observations["length_cm"] > 35]
    # Half of the fish written down as 45 cm are shorter than that.
    legal = seen["count"] @ np.heaviside(seen["length_cm"] - 45, 0.5) / seen["count"].sum()
    north = compared(min_size_cm=45, release_mortality=0, effort_cut=1 - legal)[1]
    assert outcome_of(north, min_size_cm=45).lambda_s == pytest.approx(outcome_of(north, effort_cut=1 - legal).lambda_s)
    assert outcome_of(compared(min_size_cm=45, release_mortality=1)[1], min_size_cm=45).chance_better == 0


def test_a_limit_at_the_first_adult_class_has_a_cost_and_a_slot_has_more():
    north = compared(min_size_cm=40, own_actions=[{"min_size_cm": 40, "max_size_cm": 50}])[1]
    limit, slot = outcome_of(north, min_size_cm=40), outcome_of(north, min_size_cm=40, max_size_cm=50)
    assert slot.first_catch_ratio < limit.first_catch_ratio < 0.9


def test_a_population_with_few_old_surveys_does_not_lead():
    falling = TruePopulation("Old", ("D", "E"), {"la_nina": [[0.2, 0.3], [0.1, 0.3]]}, (9000, 4000))
    old = simulate_survey([falling], Design("Grouper", 1990, ["la_nina"] * 4), seed=2)
    moved = old.observations.assign(transect_id=old.observations["transect_id"] + 10_000)
    both = Survey(
        pd.concat([SURVEY.transects, old.transects.set_axis(old.transects.index + 10_000)]),
        pd.concat([SURVEY.observations, moved], ignore_index=True),
    )
    result = ACTIONS.run(ACTIONS.settings(**FIT, fishing_share=0.7, target_lambda=0.8), Inputs(both))
    north, few = result.populations
    assert (few.name, few.nothing.lambda_s[1] < north.nothing.lambda_s[1]) == ("Old", True)
    assert "Old" not in str(ACTIONS.present(result).headline)
    assert "steady-may-be-depleted" in [notice.code for notice in result.notices]


def test_waiting_costs_adults():
    north = compared(own_actions=[{"effort_cut": 1, "start_year": 2019}])[1]
    late = outcome_of(north, effort_cut=1, start_year=2019)
    assert late.adults.median[:6] == north.nothing.adults.median[:6]
    assert north.nothing.adults.median[-1] < late.adults.median[-1] < north.closure.adults.median[-1]


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"start_year": 2010}, "before the last survey"),
        ({"start_year": 2024}, "more years ahead"),
        ({"fishing_share": None}, "is needed"),
        ({"adult_above_cm": None}, "is an adult"),
        ({"own_actions": [{"catch_cut": 50}]}, "at most 1"),
    ],
)
def test_what_cannot_be_compared_is_refused(settings, said):
    with pytest.raises(InputError, match=said):
        compared(**settings)


@pytest.mark.parametrize(
    "settings",
    [
        {"fishing_share": 0.99, "fishing_share_sd": 0.3, "caught_above_cm": 0, "horizon": 100, "decline_percent": 100},
        {"caught_above_cm": 2000, "horizon": 1, "catch_cut": 1, "effort_cut": 0, "reserve_share": 0},
        {"reserve_share": 0.999999, "displaced_effort": 1, "leakage": 1, "min_size_cm": 2000, "release_mortality": 0},
    ],
)
def test_at_the_limits_nothing_beats_closing(settings):
    result, north = compared(**settings)
    assert all(each.lambda_s[1] <= north.closure.lambda_s[1] + 1e-9 for each in north.ranked)
    assert ACTIONS.present(result).sections[0].views


def test_too_few_counts_give_no_advice():
    few = Inputs(survey_of({"fish": [(20, 3), (50, 2)]}))
    result = ACTIONS.run(ACTIONS.settings(**FIT, fishing_share=0.5), few)
    assert "too little to go on" in str(ACTIONS.present(result).headline)
    assert ACTIONS.as_json(result)["populations"][0]["verdict"] == "not-estimable"


def test_a_corrected_length_within_a_stage_puts_it_out_of_date():
    settings, seen = ACTIONS.settings(**FIT, fishing_share=0.5), SURVEY.observations.copy()
    seen.loc[seen["length_cm"].idxmax(), "length_cm"] += 5
    assert ACTIONS.reads(settings, Inputs(replace(SURVEY, observations=seen))) != ACTIONS.reads(settings, INPUTS)


def with_mortality(species, total):
    mortality = load("mortality")
    settings = mortality.settings(species=species, total_mortality=total, natural_mortality=0.2)
    result = mortality.run(settings, INPUTS, unwatched)
    saved = analyses.finished(analyses.set_up("mortality", "Catch curve", settings), result, INPUTS)
    return runner.inputs_of(Contents(SURVEY, analyses={1: saved}))


def test_fishing_s_share_comes_from_a_mortality_result_of_the_same_species():
    settings, inputs = ACTIONS.settings(**FIT), with_mortality("Grouper", 0.8)
    result = ACTIONS.run(settings, inputs)
    assert result.fishing_share.value == pytest.approx(0.75)
    assert "Fishing's share is from “Catch curve”." in [notice.text for notice in result.notices]
    assert ACTIONS.reads(settings, with_mortality("Grouper", 0.5)) != ACTIONS.reads(settings, inputs)
    assert ACTIONS.run(settings.changed(fishing_share=0.3), inputs).fishing_share.source is None
    with pytest.raises(InputError, match="is needed"):
        ACTIONS.run(settings, with_mortality("Snapper", 0.8))


@pytest.mark.parametrize(
    "moved",
    [
        {"catch_cut": 0.2},
        {"target_chance": 0.6},
        {"leakage": 0.9},
        {"fishing_share": 0.3},
        {"el_nino_probability": 0.9, "horizon": 5},
        {"start_year": 2017},
    ],
    ids=str,
)
def test_a_moved_slider_gives_what_a_first_run_would(moved):
    compared()
    after_another = compared(**moved)[0]
    INPUTS.cache.keep("futures", None, None, most=0)
    INPUTS.cache.keep("stage simulation", None, None, most=0)
    assert after_another == compared(**moved)[0]
