import numpy as np
import pytest

from core.assessment.inputs import Inputs
from core.assessment.stock.settings import SpawningSettings
from core.assessment.stock.spawning import Part, assess
from tests.core.analyses.counts.fished_lengths import FISH, reef
from tests.stocks import inputs_with
from tests.surveys import survey_of


@pytest.mark.parametrize(
    ("chance", "verdict"), [(0.08, "enough"), (0.12, "uncertain"), (0.88, "uncertain"), (0.92, "too-little")]
)
def test_a_verdict_takes_nine_chances_in_ten(chance, verdict):
    stock = assess(SpawningSettings(**FISH.settings), inputs_with(reef(0.8)))[1]
    posterior = stock.fit(Part())[1]
    target = posterior.spr[np.searchsorted(posterior.weights.cumsum(), chance)]
    status = stock.status(Part(), target)
    assert (status.verdict, status.chance_below) == (verdict, pytest.approx(chance, abs=0.005))


@pytest.mark.parametrize(
    ("k", "commonest_cm", "small_fish", "first_cm"),
    [(0.1, 45, 5, 40), (0.1, 20, 5, 30), (0.1, 80, 5, 55), (0.3, 45, 5, 40), (0.3, 45, 300, 30)],
)
def test_lengths_are_used_from_the_class_that_divers_see_in_full(k, commonest_cm, small_fish, first_cm):
    """Never below 0.3 L∞, nor beyond maturity; and from 0.3 L∞ where a fast grower's small fish are seen."""
    counts = dict.fromkeys(range(10, 95, 5), 5) | {35: small_fish, commonest_cm: 100}
    fish = [
        {"length_cm": cm + 2.5, "length_min_cm": cm, "length_max_cm": cm + 5, "count": n}
        for cm, n in (counts | {commonest_cm - 5: 80}).items()
    ]
    settings = SpawningSettings(linf_cm=100, k=k, natural_mortality=0.2, adult_above_cm=55)
    stock = assess(settings, Inputs(survey_of({"fish": fish})))[1]
    status = stock.fit(Part())[0]
    assert status.edges_cm[stock._first_class(None)] == first_cm
