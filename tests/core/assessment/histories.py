"""Histories whose every figure is set by hand."""

from core.assessment.history.trends import History, Ratio

FALL, RISE = Ratio(value=0.9, interval=(0.85, 0.96)), Ratio(value=1.2, interval=(1.1, 1.3))
FLAT, UNSURE = Ratio(value=1, interval=(0.98, 1.02)), Ratio(value=1, interval=(0.8, 1.3))


def history(counts=(100,) * 10, trend=FLAT, recent=UNSURE, level=UNSURE, **more):
    years = list(range(2000, 2000 + len(counts)))
    band = dict.fromkeys(("observed", "low", "median", "high"), tuple(counts))
    rates = {"long_run": trend, "trend": trend, "recent": recent, "level": level}
    return History(years=years, **{"transects": 40, "sightings": 40} | band | rates | more)
