"""An example's values never pass for findings."""

import pytest
from pytest import approx

from core.analyses.analysis import load
from core.analyses.management.harvest.settings import NEW_SPECIES
from core.analyses.management.reserve.settings import EXAMPLES
from core.analyses.registry import KINDS
from core.base.messages import InputError
from core.base.progress import unwatched
from core.report.compose import compose
from core.report.outline import PageBreak, Words
from core.report.settings import ReportSettings
from tests.core.analyses.wording import assert_says
from tests.life_history import analysed

GOLIATH = EXAMPLES["goliath-grouper"]
OWN_FISH = {"maturity_age": 3, "first_year_survival": 1e-4, "juvenile_survival": 0.6, "adult_survival": 0.7}
OWN_RESERVE = {"into_reserve": 0.2, "out_of_reserve": 0.3, "reserve_mortality_cut": 0.5}
QUICK = {"network": {"runs": 2, "years": 20}, "matrix": {"runs": 10}}
EVERY = [(kind, values) for kind in KINDS for values in load(kind).examples.values()] + [("harvest", NEW_SPECIES)]


def front_page(contents):
    parts = compose(contents, "Reef", ReportSettings(), unwatched)[0].parts
    first = parts[: next(at for at, part in enumerate(parts) if isinstance(part, PageBreak))]
    return " ".join(str(part.text) for part in first if isinstance(part, Words))


@pytest.mark.parametrize(("kind", "values"), EVERY)
def test_every_example_says_that_it_is_one_until_the_user_vouches_for_it(kind, values):
    found, vouched = (analysed(kind, **values, **QUICK.get(kind, {}), own_values=own) for own in (False, True))
    assert str(found.document.headline) == f"An example, not a finding about your reef. {vouched.document.headline}"
    assert_says(found.document.title, "… (example)")
    assert (found.json["example_values"], vouched.json["example_values"]) == (True, False)
    assert "no findings" in front_page(found.contents) and "no findings" not in front_page(vouched.contents)


@pytest.mark.parametrize(
    ("values", "code", "named"),
    [
        (GOLIATH | OWN_RESERVE | {"species_name": "Mine", "adult_survival": 0.8}, "example-values", "Goliath"),
        (OWN_FISH, "example-values", "Moving into the reserve"),
        (OWN_FISH | {"into_by_stage": [0.1] * 4, "out_by_stage": [0.2] * 4}, "some-example-values", "Deaths prevented"),
        (OWN_FISH | OWN_RESERVE | {"maturity_age": 5, "adult_survival": 0.85}, "some-example-values", "Adult survival"),
    ],
)
def test_a_half_changed_example_names_what_is_left(values, code, named):
    found = analysed("reserve", **values).document
    assert named in next(each.text for each in found.notices if each.code == code)
    assert found.report.example == (code == "example-values")


def test_one_cell_does_not_make_a_matrix_the_user_s_own():
    (matrix,) = load("matrix").examples["grouper"]["matrices"]
    assert analysed("matrix", matrices=[[(0.31, 0, 2.1), *matrix[1:]]]).json["example_values"]
    assert not analysed("matrix", matrices=[[(0.3, 2), (0.4, 0.5)]]).json["example_values"]


def test_the_first_page_takes_advice_from_own_values_alone():
    life = {"linf_cm": 60, "k": 0.2, "natural_mortality": 0.2, "maturity_cm": 30, "capture_cm": 20}
    contents = analysed("per-recruit", **life, fishing_mortality=0.5).contents
    assert "The reserve" not in front_page(analysed("reserve", contents, **GOLIATH).contents)
    own = analysed("reserve", contents, **OWN_FISH, **OWN_RESERVE)
    assert str(own.document.headline) in front_page(own.contents) and "example" not in own.text


def test_a_reserve_s_own_fertility_and_movement_by_stage():
    closed = OWN_FISH | {"into_reserve": 0, "out_of_reserve": 0, "reserve_mortality_cut": 0}
    rate = 1 + analysed("reserve", **closed, reserve_fertility_ratio=2).json["own_delta_lambda"]
    assert rate**2 * (rate - 0.7) == approx(2 * 0.3)  # Euler-Lotka, for twice the fertility that gives λ = 1
    worse = analysed("reserve", **OWN_FISH, **OWN_RESERVE | {"reserve_mortality_cut": 0}, reserve_fertility_ratio=0.5)
    assert_says(worse.document.headline, "The reserve lowers λ by #, …", "…")
    staged = analysed("reserve", **OWN_FISH, into_by_stage=[0.1, 0, 0, 0], out_by_stage=[0.9, 0, 0, 0], movers="all")
    assert staged.json["own_delta_lambda"] == approx(staged.json["delta_lambda_by_movers"]["recruits"]["small"])
    assert staged.json["own_delta_lambda"] != approx(staged.json["delta_lambda"]["small"])
    with pytest.raises(InputError, match="0 instead of 4"):
        analysed("reserve", **OWN_FISH, into_by_stage=[0.1] * 4)
