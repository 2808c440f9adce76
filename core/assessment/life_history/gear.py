"""Gear that misses large fish: allowing for it, and warning of it.

Lengths or ages alone cannot tell a fish that was missed from one that was killed. Divers' counts can.
"""

from typing import Any

import numpy as np
import pandas as pd

from core.assessment.inputs import Inputs
from core.assessment.life_history.known import LifeHistoryValues
from core.assessment.life_history.lengths import census, counted_as, in_classes
from core.base.messages import InputError, Notice, msg
from core.methods.life_history.inference import independence
from core.species.values import TYPED
from core.surveys.samples import PROTECTED

FEWEST_FISH = 60
# Divers' errors alone put some fish among the largest, so only a much greater share counts.
CLEARLY_MORE = 2.5
UNSEEN_LARGE_FISH = Notice(
    "large-fish-unseen",
    msg(
        "Large fish that the sample misses look like fish that were killed. Gillnets, traps and small hooks miss "
        "them, and so does sampling only in the shallows. If yours does, give the length at which they are missed."
    ),
)


def put_dome(settings: Any, known: LifeHistoryValues) -> tuple[float, float] | None:
    """The lengths at which half and 95% of the large fish are missed, if any are. Puts them among what is known."""
    if settings.missed_cm:
        known.values.pop("missed_95_cm", None)
        known.put("missed_cm", settings.missed_cm, TYPED)
    if settings.missed_95_cm:
        known.put("missed_95_cm", settings.missed_95_cm, TYPED)
    if "missed_cm" not in known.values:
        return None
    known.assume("missed_95_cm", 1.2 * known.values["missed_cm"])
    return known.values["missed_cm"], known.values["missed_95_cm"]


def against_divers(sampled: pd.DataFrame, species: str, kind: str | None, inputs: Inputs) -> list[Notice]:
    """A warning if divers see a far greater share of large fish than these sampled ones have.

    Only fish above the sample's median are compared, since gear and divers miss different small ones.
    """
    sampled = sampled.dropna(subset="length")
    name = counted_as(inputs, species) if species else None
    if not name or kind != "total" or len(sampled) < FEWEST_FISH:
        return []
    years = sampled["year"].dropna()
    try:
        seen = census(inputs, name, (int(years.min()) - 1, int(years.max()) + 1) if len(years) else None)[1]
    except InputError:
        return []
    # Like with like: a reserve has more large fish for another reason.
    if (here := seen["site"].isin(set(sampled["site"]) - {""})).any():
        seen, sampled = seen[here], sampled[sampled["site"].isin(set(seen["site"]))]
    if (seen["protection"] != PROTECTED).any() and (sampled["protection"] != PROTECTED).any():
        seen, sampled = (each[each["protection"] != PROTECTED] for each in (seen, sampled))
    elif (seen["protection"] == PROTECTED).any() != (sampled["protection"] == PROTECTED).any():
        return []
    edges = np.append(np.quantile(sampled["length"], [0.5, 0.95]), np.inf)
    table = np.array([np.histogram(sampled["length"], edges)[0], in_classes(seen, edges[:-1], edges[1:])])
    test = independence(table)
    (middling, large), (seen_middling, seen_large) = table
    if not test or test.p > 0.01 or seen_large * middling < CLEARLY_MORE * large * seen_middling:
        return []
    message = msg(
        "The sampling gear seems to miss large fish, which makes fishing look heavier than it is. Of the fish over "
        "{middle:.0f} cm, {seen:.0%} of those that divers saw are over {large:.0f} cm, and only {caught:.0%} of those "
        "sampled. Use the divers' lengths with a key, or give the length at which fish are missed.",
        middle=edges[0],
        large=edges[1],
        seen=seen_large / (seen_large + seen_middling),
        caught=large / (large + middling),
    )
    return [Notice("gear-misses-large-fish", message)]
