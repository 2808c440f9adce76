"""Simulated counts of a falling and a rising population."""

import numpy as np

from core.surveys.simulate import Design, TruePopulation, simulate_survey
from tests.surveys import PHASES

FALLING = np.array([[0.4, 0.45], [0.18, 0.5]])
RISING = np.array([[0.5, 1.9], [0.25, 0.75]])
SURVEY = simulate_survey(
    [
        TruePopulation("Falling", ["A", "B"], dict.fromkeys(PHASES, FALLING), (1500, 1000)),
        TruePopulation("Rising", ["C", "D"], dict.fromkeys(PHASES, RISING), (80, 35)),
    ],
    Design("Grouper", 2000, PHASES),
    seed=2,
)
