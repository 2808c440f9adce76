"""The life-history analyses on simulated fish whose mortality, growth and sex change are known."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from core.assessment.species import species_values
from core.base.messages import InputError
from core.runner import inputs_of
from core.species.facts import SpeciesFacts
from tests.core.analyses.wording import figures
from tests.life_history import analysed, fish, grown, set_up
from tests.simulated_fish import SPECIES, Gear, Reef, study

GROWTH = {"linf_cm": 60, "k": 0.2, "t0": -0.5}
LIFE = GROWTH | {"natural_mortality": 0.3, "maturity_cm": 30}
FISHERY = LIFE | {"capture_cm": 22, "capture_95_cm": 27}
TWO_REEFS = {"Bay": Reef(), "Reserve": Reef(0)}


def z_of(found):
    return {group["name"]: group["z"] for group in found.json["groups"]}


# Catch curves


def test_a_key_is_made_for_each_protection_and_a_pooled_one_warns():
    contents = study(1, TWO_REEFS, 600, 2000)
    apart = set_up("ages", contents)
    assert [key["name"] for key in apart.json["keys"]] == ["fished", "protected"]
    assert z_of(set_up("mortality", apart.contents, **LIFE)) == approx({"fished": 0.6, "protected": 0.3}, abs=0.06)
    pooled = set_up("mortality", analysed("ages", contents).contents, **LIFE)
    assert "too low outside it" in pooled.notices["key-from-other-fish"] and "key-from-other-fish" not in apart.notices
    assert "heavier or lighter than it looks" in str(pooled.document.headline)


def test_a_key_pooled_over_unlike_sites_warns_though_their_protection_is_not_known():
    contents = study(1, {"A": Reef(0.4, k=0.5), "B": Reef(0.01, k=0.5)}, 500)
    assert "a key for each site" in analysed("ages", contents).notices["key-from-other-fish"]
    assert "key-from-other-fish" not in analysed("ages", study(1, {"A": Reef(), "B": Reef()}, 500)).notices


def test_a_catch_curve_from_a_key_needs_only_a_file(reefpva, tmp_path):
    table = study(2, {"A": Reef()}, 3000).samples[["age", "total_length_cm"]]
    # Twelve fish are aged in each class, which flattens their own catch curve.
    table["age"] = table["age"].where(table.groupby(table["total_length_cm"] // 2).cumcount() < 12)
    table.to_csv(tmp_path / "fish.csv", index=False)
    for flags in ([], ["--catch-curve", "key"]):
        found = reefpva("mortality", tmp_path / "fish.csv", "--max-age", "18", "--json", *flags).json
        assert found["groups"][0]["z"] == approx(0.6, abs=0.1)
    (raw,) = found["key_against_raw_ages"]
    assert raw["z"] < 0.4 and raw["p"] < 0.05


def test_intervals_hold_where_year_classes_are_uneven():
    samples = [study(seed, {"A": Reef(year_class_sd=0.6)}) for seed in range(30)]
    groups = [analysed("mortality", each, natural_mortality=0.3).json["groups"][0] for each in samples]
    assert np.mean([each["z"] for each in groups]) == approx(0.6, abs=0.05)
    assert sum(low < 0.6 < high for low, high in (each["z_interval"] for each in groups)) >= 26


def test_lengths_of_fish_that_stop_growing_early_do_not_triple_z():
    contents = study(0, {"A": Reef(0.1, 0.1, linf=40, k=0.5)}, 1000)
    found = analysed("mortality", contents, catch_curve="lengths", linf_cm=40, k=0.5, t0=-0.5)
    assert z_of(found)["all"] == approx(0.2, abs=0.08) and "lengths-say-little" in found.notices


def test_z_a_little_under_m_is_light_fishing_and_no_contradiction():
    mortality = analysed("mortality", study(0, {"A": Reef(0.001)}), **GROWTH, natural_mortality=0.35)
    (group,) = mortality.json["groups"]
    assert group["z"] < 0.35 and group["f"] == 0 < group["f_interval"][1]
    today = set_up("per-recruit", mortality.contents, **GROWTH, maturity_cm=30, capture_cm=22).json["today"]
    assert today["spr"] == approx(1) and today["spr_interval"][0] < 0.9


def test_m_is_not_taken_from_the_oldest_fish_of_a_heavily_fished_sample():
    contents = study(0, {"A": Reef(0.6)})
    found = analysed("mortality", contents, **GROWTH)
    assert found.json["natural_mortality"]["hamel_cope_tmax"] > 0.55
    assert found.json["m"]["value"] == approx(0.3, abs=0.05) and "m-from-growth" in found.notices
    card = contents.properties.changed(species={SPECIES: SpeciesFacts(max_age=9)})
    assert set_up("mortality", replace(contents, properties=card), **GROWTH).json["m"]["value"] == approx(0.6)


# Gear that misses large fish


def test_a_gillnet_s_catch_is_cautioned_shown_up_by_divers_and_corrected():
    reef = Reef(0.08, fishery=Gear(half_missed=36))
    life = {name: value for name, value in LIFE.items() if name != "t0"}
    alone = analysed("lbspr", study(1, {"A": reef}, 1500), **life)
    assert alone.json["groups"][0]["spr"] < 0.1 < 0.8 < reef.spawning()
    assert str(alone.document.headline).endswith("only if the largest fish are not missed.")
    counted = analysed("lbspr", study(1, {"A": reef}, 1500, 600), **life)
    assert "gear-misses-large-fish" in counted.notices and counted.document.verdicts[0].status == "uncertain"
    corrected = analysed("lbspr", study(1, {"A": reef}, 1500), **life, missed_cm=36, missed_95_cm=44)
    assert corrected.json["groups"][0]["spr"] == approx(reef.spawning(), abs=0.17)


def test_a_catch_curve_allows_for_missed_fish():
    contents = study(1, {"A": Reef(0.001)}, 1000, gear=Gear(half_missed=42))
    usual, allowed = (analysed("mortality", contents, **LIFE, **dome) for dome in ({}, {"missed_cm": 42}))
    assert z_of(usual)["all"] > 0.6 and "large-fish-unseen" in usual.notices
    assert z_of(allowed)["all"] == approx(0.3, abs=0.1)


# Per recruit


@pytest.mark.parametrize(
    ("reef", "settings"),
    [
        (Reef(), {}),
        (Reef(min_size=36), {"min_size_cm": 36}),
        (Reef(min_size=36, released_die=0.4), {"min_size_cm": 36, "release_mortality": 0.4}),
        (Reef(fishery=Gear(half_missed=40)), {"missed_cm": 40, "missed_95_cm": 48}),
    ],
)
def test_each_sex_s_spawning_is_that_of_the_simulated_reef(reef, settings):
    found = analysed("per-recruit", **FISHERY, fishing_mortality=0.3, sex_change_cm=42, **settings).json
    outcome = found["plan"] or found["today"]
    shares = [outcome["spr"], outcome["females"]["spr"], outcome["males"]["spr"]]
    assert shares == approx([reef.spawning(sex) for sex in (None, "female", "male")], abs=0.05)


@pytest.mark.parametrize("capture", [{"capture_95_cm": 27}, {}])
def test_a_size_limit_does_nothing_if_every_released_fish_dies(capture):
    given = LIFE | capture | {"capture_cm": 22, "fishing_mortality": 0.4, "min_size_cm": 40}
    lost, spared = (analysed("per-recruit", **given, release_mortality=share).json for share in (1, 0))
    assert lost["plan"]["spr"] == approx(lost["today"]["spr"]) == spared["today"]["spr"]
    assert lost["size_for_target_cm"] is None and lost["plan"]["yield_g"] < 0.5 * spared["plan"]["yield_g"]


def test_the_advice_says_what_becomes_of_males_and_of_released_fish():
    given = FISHERY | {"fishing_mortality": 0.5, "sex_change_cm": 48}
    found = analysed("per-recruit", **given)
    females, males = (found.json["today"][sex]["spr"] for sex in ("females", "males"))
    said = figures(
        found.document.headline,
        "…",
        "Females keep #%, and males #%.",
        "…",
    )
    assert said == approx([100 * females, 100 * males], abs=0.5) and males < females / 3
    assert found.notices["one-sex-scarce"].startswith("Male:")
    size = found.json["size_for_target_cm"]
    dying = analysed("per-recruit", **given, min_size_cm=size, release_mortality=0.2).json["plan"]["spr"]
    assert f"would leave {dying:.0%} of" in found.notices["released-fish-survive"]
    reversed_ = analysed("per-recruit", **given, male_first=True).json["today"]
    assert (reversed_["males"]["spr"], reversed_["females"]["spr"]) == approx((females, males))


@pytest.mark.parametrize(("setting", "value"), [("sex_change_cm", 420), ("missed_cm", 15)])
def test_impossible_lengths_are_refused_by_name(setting, value):
    with pytest.raises(InputError) as refusal:
        analysed("per-recruit", **FISHERY, **{setting: value})
    assert refusal.value.setting == setting


def test_rough_values_give_way_to_known_ones_and_never_give_an_all_clear():
    contents, given = study(1, {"A": Reef()}), GROWTH | {"natural_mortality": 0.3, "fishing_mortality": 0.02}
    rough = analysed("per-recruit", contents, **given, rough_maturity=True, rough_capture=True)
    used = {each["setting"]: each["value"] for each in rough.json["sources"]}
    assert used["maturity_cm"] == approx(33, abs=0.1)  # 10^(0.8979 log 60 − 0.0782)
    assert np.mean(contents.samples["total_length_cm"] < used["capture_cm"]) == approx(0.1, abs=0.01)
    known = analysed("per-recruit", contents, **given, rough_maturity=True, maturity_cm=25, capture_cm=20)
    assert [each.document.verdicts[0].status for each in (rough, known)] == ["uncertain", "growing"]


# Sex


def test_the_length_at_sex_change_and_the_sexes_ages():
    contents = study(3, {"A": Reef(0.1)}, 800)
    found = analysed("reproduction", contents)
    low, high = found.json["sex_change"]["at_50_interval"]
    assert 40 < low < 42 < high < 44 and "Half have changed sex at 4" in str(found.document.headline)
    ages = [contents.samples.query("sex == @sex")["age"] for sex in ("female", "male")]
    by_sex = found.json["mean_age_by_sex"]
    assert [each["mean_age"] for each in by_sex["groups"]] == approx([each.mean() for each in ages])
    assert by_sex["anova"]["statistic"] == approx(stats.f_oneway(*ages).statistic)
    assert analysed("reproduction", contents, changes_sex="no").json["sex_change"] is None


def test_separate_sexes_are_not_taken_to_change_though_males_are_larger():
    rng = np.random.default_rng(1)
    male = rng.random(400) < 0.5
    contents = fish(sex=np.where(male, "male", "female"), total_length_cm=rng.normal(35 + 4 * male, 6))
    assert analysed("reproduction", contents).json["sex_change"] is None


def test_males_become_females_only_if_the_user_says_so_and_that_is_handed_on():
    contents = study(3, {"A": Reef(0.1)}, 400)
    swapped = contents.samples["sex"].map({"male": "female", "female": "male"})
    contents = replace(contents, samples=contents.samples.assign(sex=swapped))
    assert analysed("reproduction", contents).json["sex_change"] is None
    contents = analysed("reproduction", contents, changes_sex="male_first").contents
    today = set_up("per-recruit", contents, **FISHERY, fishing_mortality=0.3).json["today"]
    assert today["females"]["spr"] < today["spr"] < today["males"]["spr"]
    assert "sex_change_cm" not in species_values(inputs_of(contents), SPECIES).given


# Growth


def test_growth_that_barely_levels_off_has_an_open_ended_interval():
    age, length = grown(60, 0, linf=80, k=0.12, sd=4, oldest=5)
    found = analysed("growth", fish(age=age, total_length_cm=length), bootstraps=200)
    best = optimize.curve_fit(lambda t, linf, k, t0: linf * (1 - np.exp(-k * (t - t0))), age, length, (80, 0.1, 0))[0]
    shortest, longest = found.json["all_fish"]["intervals"]["linf"]
    assert found.json["all_fish"]["linf"] == approx(best[0], rel=1e-3) and longest is None

    def rss_at(linf):
        misfit = optimize.least_squares(lambda x: linf * (1 - np.exp(-x[0] * (age - x[1]))) - length, (0.1, 0))
        return 2 * misfit.cost

    assert (rss_at(shortest) / rss_at(best[0]) - 1) * 57 == approx(stats.f.ppf(0.95, 1, 57), rel=0.01)
    begun = "These fish have barely begun to level off."
    assert figures(found.document.headline, begun, "… at # cm, … from # cm up …")[1] == approx(shortest, abs=0.06)
    assert "no upper limit" in found.notices["linf-uncertain"]
