"""Simulated counts at protected and fished sites, with a known effect of protection."""

import numpy as np


def reef(population="North", sites=(4, 4), ratio=3, since=2005, fish=20, years=range(2000, 2010), **columns):
    """Transects of groupers, which `ratio` multiplies at protected sites from `since`. It may be a function of year."""
    rng, transects = np.random.default_rng(sum(population.encode())), []
    for kind, status in enumerate(("protected", "fished")):
        for number in range(sites[kind]):
            level = fish * rng.lognormal(0, 0.1)
            for year in years:
                times = 1 if kind else ratio(year) if callable(ratio) else ratio if year >= (since or 0) else 1
                place = {"population": population, "site": f"{population} {status} {number}", "protection": status}
                dated = {"protected_since": since if since and not kind else np.nan}
                transects.append(place | dated | {"year": year, "fish": [(30, rng.poisson(level * times))]} | columns)
    return transects


def marked(transects, word, which="protected 0", **columns):
    return [each | {"protection": word} | columns if which in each["site"] else each for each in transects]
