from dataclasses import replace

import pytest

from core.analyses.analysis import load
from core.analyses.management.actions.settings import Action
from core.base.messages import InputError
from core.species.facts import SpeciesFacts
from tests.core.analyses.counts.fished_lengths import DEEP, FISH, HEAVY, reef
from tests.core.analyses.wording import assert_says, concluded, figures
from tests.stocks import inputs_with

RUINED, HEALTHY = inputs_with(reef(2.5)), inputs_with(reef(0))


def compared(inputs=RUINED, **settings):
    return concluded("actions", inputs, **FISH.settings | settings)


def named(conclusion):
    return {each["name"]: each for each in conclusion.json["populations"][0]["actions"]}


def test_the_most_is_asked_of_the_most_overfished():
    found = compared(release_mortality=0)
    *_, cut, chance, years, length, gain, cost = figures(
        found.headline,
        HEAVY,
        DEEP,
        "Cutting the catch by #% should bring spawning back to the target (chance: #%). That would take about # years.",
        "A minimum size of # cm would also be enough: adults #% in 10 years, for #% less catch at first.",
    )
    assert (
        FISH.spr(FISH.fishing(2.5) * (1 - cut / 100)) > 0.4
        and FISH.spr(FISH.fishing(2.5) * (FISH.lengths > length)) > 0.4
    )
    assert chance >= 80 and 3 < years < 30 and gain > 50 and cost > 50
    assert not found.json["populations"][0]["meets_target"]
    assert load("actions").result.model_validate_json(found.result.model_dump_json()) == found.result
    healthy = compared(HEALTHY)
    assert_says(healthy.headline, "…", "No new action is needed.")
    assert healthy.json["populations"][0]["meets_target"]


def test_the_fit_is_that_of_spawning_and_there_is_no_growth_rate():
    found = compared()
    (place,), fitted = found.json["populations"], concluded("spawning", RUINED, **FISH.settings).json["populations"]
    assert found.json["model"] == "lengths" and place["spawning"] == fitted[0]["spawning"]
    nothing = place["no_action"]
    assert nothing["spr"] == pytest.approx(place["spawning"]["median"], rel=0.02)
    assert (nothing["lambda_s"], nothing["decline_risk"]) == (None, None)
    assert nothing["adults_by_year"] == pytest.approx([1] * 11, abs=0.001)


def test_the_least_action_is_enough_and_one_step_less_is_not():
    least = compared(release_mortality=0, displaced_effort=0).json["populations"][0]["least_action"]
    assert None not in least.values()
    for measure, amount in least.items():
        own = [{measure: amount, "name": "a"}, {measure: amount - (0.01 if amount < 1 else 1), "name": "b"}]
        tried = named(compared(release_mortality=0, displaced_effort=0, own_actions=own))
        assert tried["a"]["chance_of_target"] >= 0.8 > tried["b"]["chance_of_target"], measure


def test_a_limit_within_a_length_class_has_a_cost_which_is_less_in_weight():
    limit = named(compared(min_size_cm=40))["Set a minimum size of 40 cm"]
    caught = FISH.survivors(FISH.fishing(2.5)) * FISH.fishing(2.5)
    assert limit["first_catch_ratio"] == pytest.approx(caught[FISH.lengths >= 40].sum() / caught.sum(), abs=0.08)
    assert limit["first_catch_ratio"] < limit["first_catch_weight_ratio"] < limit["early_catch_weight_ratio"]
    weights, back = limit["catch_weight_by_year"], limit["years_to_catch_recovery"]
    assert weights[back - 1] < 0.995 <= weights[back]


def test_a_closed_season_is_a_cut_in_effort_less_what_shifts():
    found = named(compared(closed_months=6, displaced_effort=0.4, effort_cut=0.3))
    assert found["Close 6 months a year"]["spr"] == pytest.approx(found["Cut the effort by 30%"]["spr"])
    assert Action(closed_months=11).effort(displaced=1) == pytest.approx(2 / 12)


def test_a_slot_spares_more_than_its_minimum_alone_and_waiting_costs_adults():
    found = named(compared(min_size_cm=40, max_size_cm=55, own_actions=[{"effort_cut": 1, "start_year": 2023}]))
    assert found["Keep only fish of 40 to 55 cm"]["spr"] > found["Set a minimum size of 40 cm"]["spr"] + 0.01
    late, now = (found[name]["adults_by_year"] for name in ("Close the fishery, from 2023", "Close the fishery"))
    assert late == pytest.approx([1] * 4 + now[:7], abs=0.001)
    with pytest.raises(InputError, match="above the minimum, 40 cm"):
        compared(min_size_cm=40, max_size_cm=40)


def test_there_is_no_timetable_until_the_pace_of_life_is_known():
    for age, timed in ((None, False), (25, True)):
        inputs = replace(RUINED, species={"Grouper": SpeciesFacts(max_length_cm=110, max_age=age)})
        closure = named(concluded("actions", inputs))["Close the fishery"]
        assert (closure["adults_ratio"] is not None) == timed and closure["long_run_adults_ratio"] > 1.5


def test_a_fishing_share_means_the_stage_model_unless_another_is_asked_for():
    few = inputs_with(reef(2.5, 2))
    models = [compared(few, fishing_share=0.5, **more).json["model"] for more in ({}, {"model": "lengths"})]
    assert models == ["stages", "lengths"]
    with pytest.raises(InputError, match=r"“Maximum length” is needed.*Or give fishing's share"):
        concluded("actions", few, adult_above_cm=35)


@pytest.mark.parametrize(
    "moved", [{"leakage": 0.9}, {"target_spr": 0.2}, {"release_mortality": 1}, {"horizon": 50}], ids=str
)
def test_a_moved_slider_gives_what_a_first_run_would(moved):
    compared()
    after_another = compared(**moved).result
    RUINED.cache.clear()
    assert after_another == compared(**moved).result != compared().result.changed(settings=after_another.settings)
