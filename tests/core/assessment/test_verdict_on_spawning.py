import numpy as np
import pytest

from core.assessment.stock.settings import SpawningSettings
from core.assessment.stock.spawning import Part, assess
from tests.core.analyses.counts.fished_lengths import FISH, reef
from tests.stocks import inputs_with


@pytest.mark.parametrize(
    ("chance", "verdict"), [(0.08, "enough"), (0.12, "uncertain"), (0.88, "uncertain"), (0.92, "too-little")]
)
def test_a_verdict_takes_nine_chances_in_ten(chance, verdict):
    stock = assess(SpawningSettings(**FISH.settings), inputs_with(reef(0.8)))[1]
    posterior = stock.fit(Part())[1]
    target = posterior.spr[np.searchsorted(posterior.weights.cumsum(), chance)]
    status = stock.status(Part(), target)
    assert (status.verdict, status.chance_below) == (verdict, pytest.approx(chance, abs=0.005))
