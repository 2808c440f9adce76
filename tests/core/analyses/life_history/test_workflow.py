"""The analyses together: each builds on earlier ones, and the example's known truth comes back out."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from core import runner
from core.analyses.analysis import load
from core.assessment.life_history.known import LifeHistoryValues
from core.base.messages import InputError, msg
from core.project import analyses
from core.project.contents import Change, Properties
from core.runner import with_defaults
from core.species.facts import SpeciesFacts
from tests.life_history import analysed, emperor, fish, grown

FISHERY = {"maturity_cm": 25, "natural_mortality": 0.3, "fishing_mortality": 0.5, "capture_cm": 20}


def figures(key):
    saved = emperor().analyses[key]
    return load(saved.kind).as_json(analyses.result_of(saved))


def is_current(contents, key):
    return analyses.input_hash(contents.analyses[key], runner.inputs_of(contents)) == contents.analyses[key].input_hash


def test_the_example_gives_back_what_it_was_simulated_from():
    growth, mortality = figures(1), figures(4)
    assert growth["all_fish"]["linf"] == approx(28.13 / 0.93, rel=0.08)
    assert growth["length_weight"]["groups"][0]["slope"] == approx(3.123, abs=0.03)
    assert growth["otolith_weight"]["groups"][0]["slope"] == approx(73.3, rel=0.12)
    assert growth["rings"]["mean"] == approx(1.05, abs=0.04)
    assert growth["crowding"]["line"]["slope"] < 0
    assert figures(2)["protection_p"] < 0.05
    assert figures(3)["maturity_by_length"][0]["at_50"] == approx(20.8 / 0.93, abs=0.4)
    assert [figures(3)["agreement"][key]["share"] for key in ("sex", "mature")] == approx([0.92, 0.76], abs=0.04)
    assert figures(3)["ovary_by_length"]["slope"] == approx(5, abs=0.6)
    fished, protected = mortality["groups"]
    assert fished["f_interval"][0] < 0.636 < 0.831 < fished["f_interval"][1]
    assert protected["z_interval"][0] < 0.294 < protected["z_interval"][1]
    assert mortality["same_z"][0]["p"] < 0.01
    gears = {each["name"]: each["l50_cm"] for each in mortality["selectivity"]}
    assert [gears["Hook and line"], gears["Spear"]] == approx([15.9 / 0.93, 18.9 / 0.93], abs=1.5)


def test_crowding_uses_the_mean_biomass_of_all_transects():
    transects, seen = emperor().survey.transects, emperor().survey.observations
    line, here = (
        figures(1)["length_weight"]["groups"][0],
        seen[seen["transect_id"].map(transects["site"]) == "East Bay"],
    )
    kilograms = np.sum(here["count"] * np.exp(line["intercept"]) * here["length_cm"] ** line["slope"]) / 1000
    assert figures(1)["crowding"]["sites"]["East Bay"][0]["mean"] == approx(kilograms / 2)  # 80 transects make 2 ha


def test_natural_mortality_from_the_reserves():
    found = analysed("mortality", emperor(), ages_from="2", by="protection", first_age=2, natural_method="reserve").json
    fished, protected = found["groups"]
    assert (found["m"]["value"], fished["f"]) == approx((protected["z"], fished["z"] - protected["z"]))
    assert {"mixed-protection", "unfished-ages"} <= analysed("mortality", emperor(), ages_from="2").notices.keys()


def test_weight_from_age_gives_nearly_the_same_status():
    settings = dict(analyses.settings_of(emperor().analyses[5])) | {"weight_from": "1:age"}
    by_age = analysed("per-recruit", emperor(), **settings).json["today"]
    assert by_age["yield_g"] != figures(5)["today"]["yield_g"]
    assert by_age["spr"] == approx(figures(5)["today"]["spr"], rel=0.05)


def test_each_number_names_its_source_and_growths_uncertainty_is_carried():
    age, length = grown(40, sd=4)
    growth = analysed("growth", fish(age=age, total_length_cm=length))
    linked = analysed("per-recruit", growth.contents, growth_from="1", natural_mortality_sd=0, **FISHERY).json
    sources = {each["setting"]: each["source"] for each in linked["sources"]}
    assert [sources[name] for name in ("k", "maturity_cm", "weight_b")] == ["growth (All fish)", "Typed in", "Assumed"]
    curve = growth.json["groups"][0]
    typed = analysed(
        "per-recruit", linf_cm=curve["linf"], k=curve["k"], t0=curve["t0"], natural_mortality_sd=0, **FISHERY
    ).json
    low, high = linked["today"]["spr_interval"]
    assert typed["today"]["spr_interval"] == approx([linked["today"]["spr"]] * 2)
    assert low + 0.005 < linked["today"]["spr"] < high - 0.005


def test_a_changed_fish_puts_everything_built_on_it_out_of_date():
    contents = emperor()
    assert all(is_current(contents, key) for key in contents.analyses)
    noted = contents.after(Change(msg("Type"), {"samples": contents.samples.iloc[:1].assign(notes="seen")}))[0]
    assert all(is_current(noted, key) for key in contents.analyses)
    aged = contents.after(Change(msg("Type"), {"samples": contents.samples.iloc[:1].assign(age=9)}))[0]
    assert [key for key in contents.analyses if is_current(aged, key)] == [7]
    assert "source-out-of-date" in analysed("per-recruit", aged, growth_from="1", **FISHERY).notices


def test_results_that_are_gone_or_do_not_belong_together_are_refused():
    with pytest.raises(InputError, match="is gone"):
        analysed("per-recruit", emperor(), growth_from="99", **FISHERY)
    with pytest.raises(InputError, match="for this species"):
        analysed("per-recruit", emperor(), growth_from="1", species="Lutjanus gibbus", **FISHERY)
    in_fork = analysed("growth", emperor(), length_kind="fork").contents
    with pytest.raises(InputError, match="another kind of length"):
        analysed("lbspr", in_fork, growth_from="8", maturity_from="3")


def test_a_next_step_builds_on_its_own_result_and_not_the_newest():
    first = analysed("growth", emperor(), leave_out_age_0=True)
    later = analysed("growth", first.contents, length_at_age_0_cm=2).contents
    step = next(each for each in first.document.next_steps if each.kind == "mortality")
    inputs = runner.inputs_of(later)
    settings = load("mortality").settings(**with_defaults("mortality", inputs, step.values).values)
    assert LifeHistoryValues(settings, inputs).links["growth"].name == "8:all"
    assert first.json["groups"][0]["n"] == (emperor().samples["age"] >= 1).sum()


def test_status_from_lengths_hands_on_its_doubt():
    saved = emperor().analyses[6]
    (step,) = load("lbspr").present(analyses.result_of(saved)).next_steps
    today = analysed("per-recruit", emperor(), **step.values).json["today"]
    assert today["spr_interval"][1] > 0.7 * figures(6)["groups"][0]["intervals"]["spr"][1]


def test_fork_lengths_become_total_lengths_only_with_a_known_ratio():
    age, length = grown()
    forks = fish(age=age, fork_length_cm=0.9 * length, species="Grouper")
    as_fork = analysed("growth", forks).json
    facts = Properties(species={"Grouper": SpeciesFacts(weight_length="fork", length_ratio=0.9)})
    for found in (
        analysed("growth", forks, length_ratio=0.9).json,
        analysed("growth", replace(forks, properties=facts)).json,
    ):
        assert (as_fork["length_kind"], found["length_kind"]) == ("fork", "total")
        assert found["groups"][0]["linf"] == approx(as_fork["groups"][0]["linf"] / 0.9)
    with pytest.raises(InputError, match="Divers estimate total length"):
        analysed("ages", replace(emperor(), samples=forks.samples.assign(species="Lethrinus harak")))


def test_m_from_the_oldest_sampled_fish_never_gives_an_all_clear():
    ages = np.repeat(np.arange(1, 11), np.round(1000 * np.exp(-0.56 * np.arange(10))).astype(int))
    stock = {"linf_cm": 50, "k": 0.5, "maturity_cm": 20, "capture_cm": 35}
    statuses = []
    for known in ({"max_age": 10}, {}):
        mortality = analysed("mortality", fish(age=ages), **known).contents
        found = analysed("per-recruit", mortality, natural_mortality_from="1", total_mortality_from="1", **stock)
        statuses.append(found.document.verdicts[0].status)
    assert statuses == ["growing", "uncertain"]
    assert "may be heavier" in str(found.document.headline)
