"""Simulated lengths of a fished stock, and what is said of them."""

from functools import cache

import numpy as np

from tests.stocks import Fish, census

FISH = Fish()
DEEP = "Large fish that live deeper …"
HEAVY = "It looks heavily fished: the lengths show about #% (#% to #%) of natural spawning, where the target is 40%."


@cache
def reef(f_over_m, years=10, **more):
    return census(FISH, f_over_m, np.random.default_rng(3), years, **more)
