from dataclasses import replace

import numpy as np
import pytest

from core import runner
from core.analyses.analysis import load
from core.base.messages import InputError
from core.species.facts import SpeciesFacts
from tests.core.analyses.counts.fished_lengths import DEEP, FISH, HEAVY, reef
from tests.core.analyses.wording import assert_says, assert_verdicts, concluded, figures
from tests.shared import shared_file
from tests.stocks import Fish, census, inputs_with


def judged(*censuses, **settings):
    return concluded("spawning", inputs_with(*censuses), **FISH.settings | settings)


def codes(conclusion):
    return [notice.code for notice in conclusion.result.notices]


def test_a_ruined_stock_is_found_with_the_caution_about_deep_fish():
    found = judged(reef(3))
    _, low, high = figures(found.headline, HEAVY, DEEP)
    assert low < 100 * FISH.spr(FISH.fishing(3)) < high
    (place,) = found.json["populations"]
    assert place["spawning"]["verdict"] == "too-little"
    assert place["f_over_m"]["interval"][0] < 3 < place["f_over_m"]["interval"][1]
    assert load("spawning").result.model_validate_json(found.result.model_dump_json()) == found.result
    bars, *_, fitted, unfished = found.document.sections[0].views[0].blocks[0].series
    assert sum(fitted.y) == pytest.approx(sum(bars.y), rel=0.02) and sum(unfished.y) > 1.4 * sum(bars.y)


def test_an_unfished_stock_has_enough_and_no_caution():
    found = judged(reef(0))
    assert_says(found.headline, "It looks lightly fished: …")
    assert_verdicts(found, ("All sites", "growing", "Enough spawning"))
    assert "large-fish-unseen" not in codes(found)
    assert judged(reef(0), target_spr=0.9).result.overall.now.verdict == "uncertain"


def test_the_verdict_is_of_the_fished_sites_with_the_reserve_beside_it():
    found = judged(reef(3, protection="fished"), reef(0, protection="reserve", site="Inside"))
    assert found.json["overall"]["spawning"] == judged(reef(3)).json["overall"]["spawning"]
    assert found.json["overall"]["protected"]["spawning"]["verdict"] == "enough"
    assert "reserve-looks-fished" in codes(judged(reef(3), reef(3, protection="reserve", site="Inside")))


def test_periods_show_that_fishing_began():
    periods = judged(reef(3, 15, before=0, changed=9)).json["overall"]["periods"]
    assert [each["years"][0] for each in periods] == [2010, 2015, 2020]
    assert (periods[0]["spawning"]["verdict"], periods[2]["spawning"]["verdict"]) == ("enough", "too-little")


def test_older_years_are_pooled_only_if_the_lengths_have_not_changed():
    steady, changed = (
        judged(each).json["overall"]["years"] for each in (reef(1, 15), reef(0, 15, before=8, changed=11))
    )
    assert (len(steady), len(changed)) == (15, 10)


def test_a_population_with_few_surveys_is_not_named():
    found = judged(reef(0, population="Old faithful"), reef(4, 2, population="A glimpse", per_transect=4))
    assert [each["name"] for each in found.json["populations"]] == ["Old faithful", "A glimpse"]
    assert found.json["populations"][1]["spawning"]["verdict"] == "too-little"
    assert "glimpse" not in str(found.headline)


def test_fishing_that_has_only_lately_begun_is_not_called_light():
    began, eased = judged(reef(4, before=0)), judged(reef(0, before=4, changed=5))
    assert began.result.overall.now.chance_below < 0.1 and began.result.overall.now.verdict == "uncertain"
    assert_says(began.headline, "…, but it may now be less: large fish have lately halved.")
    assert "lately doubled" in eased.document.cautions[0].text


def test_a_strong_year_class_is_flagged():
    assert "strong-year-class" in codes(judged(reef(0.3, pulse=12)))
    assert "strong-year-class" not in codes(judged(reef(0.3)))


@pytest.mark.parametrize(
    ("f_over_m", "settings", "said"),
    [
        (1, {"adult_above_cm": 85}, "“Matures at”, 85 cm, is not below “L∞”, 80 cm."),
        (0, {"linf_cm": 45, "adult_above_cm": 25, "caught_above_cm": 25}, "than an L∞ of 45 cm allows"),
        (1, {"linf_cm": 1}, "is not below “L∞”, 1 cm."),
        (1, {"linf_cm": 800}, "Too few lengths: 0 fish over"),
    ],
)
@pytest.mark.parametrize("kind", ["spawning", "actions"])
def test_impossible_values_give_no_status_and_are_named(kind, f_over_m, settings, said):
    found = concluded(kind, inputs_with(reef(f_over_m)), **FISH.settings | settings)
    spawning = found.json["populations"][0]["spawning"]
    assert (spawning["verdict"], spawning["interval"]) == ("not-estimable", None)
    assert said in str(found.headline)


def test_length_classes_give_what_their_middles_give():
    transects, fish = reef(2)
    classes = fish.assign(length_min_cm=fish["length_cm"] - 2, length_max_cm=fish["length_cm"] + 2)
    over = classes["length_cm"] > 60
    classes.loc[over, ["length_cm", "length_min_cm", "length_max_cm"]] = 63, 63, np.nan
    by_class, by_middle = (judged((transects, each)).result.overall.now for each in (classes, fish))
    assert by_class.edges_cm[-2:] == (57.5, 62.5) and by_class.fish == by_middle.fish
    assert by_class.spr[1] == pytest.approx(by_middle.spr[1], abs=0.03)


def test_lengths_heaped_on_round_numbers_are_put_in_classes_around_them():
    transects, fish = census(replace(FISH, step_cm=1), 2, np.random.default_rng(3), 3)
    heaped = fish["length_cm"].where(np.arange(len(fish)) % 4 == 0, (fish["length_cm"] / 10).round() * 10)
    found, exact = (judged((transects, fish.assign(length_cm=each))) for each in (heaped, fish["length_cm"]))
    assert found.result.overall.now.edges_cm[:3] == (5, 15, 25) and "poor-fit" not in codes(found)
    assert found.result.overall.now.spr[1] == pytest.approx(exact.result.overall.now.spr[1], abs=0.05)


def test_the_maximum_length_alone_gives_a_rough_answer_which_follows_the_card():
    inputs = inputs_with(reef(3))
    with pytest.raises(InputError, match="“Maximum length” is needed"):
        concluded("spawning", inputs)
    known = [replace(inputs, species={"Grouper": SpeciesFacts(max_length_cm=cm)}) for cm in (100, 110)]
    found = concluded("spawning", known[0])
    assert found.json["rough"] and "This is rough" in str(found.headline)
    low, high = found.json["overall"]["spawning"]["interval"]
    assert low < FISH.spr(FISH.fishing(3)) < high
    assert len({load("spawning").reads(found.result.settings, each) for each in known}) == 2


def test_the_longest_fish_counted_can_never_show_enough():
    inputs = inputs_with(reef(0))
    longest = inputs.survey.observations["length_cm"].max()
    seen, record = (concluded("spawning", inputs, max_length_cm=cm, target_spr=0.05) for cm in (longest, longest + 1))
    assert (seen.result.overall.now.verdict, record.result.overall.now.verdict) == ("uncertain", "enough")
    assert "it may be less" in str(seen.headline)


def test_the_state_of_the_reef_gives_the_same_figure():
    inputs = inputs_with(reef(3))
    assert concluded("screen", inputs).json["overall"][0]["spawning"] is None
    known = replace(inputs, species={"Grouper": SpeciesFacts(linf_cm=80, k=0.16, natural_mortality=0.2)})
    screen, own = concluded("screen", known), concluded("spawning", known).json["overall"]["spawning"]
    assert screen.json["overall"][0]["spawning"] == own | {"rough": False}
    assert str(screen.document.sections[0].views[0].blocks[0].rows[0][-1]) == f"{own['median']:.0%}"
    assert len({load("screen").reads(screen.result.settings, each) for each in (inputs, known)}) == 2


def test_loreto_s_leopard_grouper_is_heavily_fished():
    source = runner.read("spawning", [shared_file("surveys/loreto_1998_2019.csv")], {})
    inputs = replace(inputs_with(reef(0)), survey=source.contents.survey)
    life = {"linf_cm": 100, "k": 0.1, "natural_mortality": 0.175}
    found = concluded("spawning", inputs, species="Mycteroperca rosacea", years=(2009, 2019), **life)
    assert figures(found.headline, HEAVY, DEEP)[0] < 12
    assert "large-fish-unseen" in codes(found)


def test_the_year_classes_of_a_fast_grower_are_not_read_as_fishing():
    fish = Fish(35, 0.9, 1.2, 20, 18, 2)
    (place,) = judged(census(fish, 2, np.random.default_rng(3)), **fish.settings).json["populations"]
    assert place["spawning"]["median"] == pytest.approx(fish.spr(fish.fishing(2)), rel=0.4)
