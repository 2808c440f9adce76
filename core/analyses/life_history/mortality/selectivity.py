"""The sizes at which gear starts to take fish."""

import numpy as np

from core.analyses.life_history.mortality.curves import Sampling, fit_curve
from core.analyses.life_history.mortality.numbers import by_length
from core.analyses.life_history.mortality.result import Basis, CatchCurve, MortalitySettings, Selectivity
from core.assessment.life_history.blocks import about_group
from core.assessment.life_history.fish import MOST_GROUPS, SampledFish
from core.assessment.life_history.known import LifeHistoryValues
from core.base.messages import InputError, Notice, msg
from core.methods.life_history import Undetermined, catch_curve
from core.methods.life_history.growth import age_at, length_at
from core.surveys.samples import ALL


def gear_curves(
    settings: MortalitySettings, known: LifeHistoryValues, fish: SampledFish, dome: tuple[float, float] | None
) -> list[CatchCurve]:
    """Catch curves on the lengths of all the sampled fish, and of each gear's."""
    table = fish.table.dropna(subset="length")
    if table.empty or not known.values.keys() >= {"linf_cm", "k"}:
        return []
    table = table.assign(low=table["length"], high=table["length"], count=1.0)
    gears = {name: part for name, part in table.groupby("gear") if name}
    usual = MortalitySettings(class_width_cm=settings.class_width_cm, method="poisson")
    try:
        groups = by_length(table, {ALL: table} | (gears if 1 < len(gears) <= MOST_GROUPS else {}), usual, known, [])
    except InputError:
        return []
    return [fit_curve(group, Sampling("lengths", known, dome=dome), usual, []) for group in groups]


def first_fished(gears: list[Selectivity], known: LifeHistoryValues, basis: Basis, notices: list[Notice]) -> float:
    """The age in years at which gear starts to take fish.

    Divers also see fish too young to be caught, whose lower mortality would flatten the line.
    """
    if not gears:
        message = msg(
            "Divers also see fish too young to be caught. Leave those ages out of the line, or fishing will look too "
            "light."
        )
        notices.append(Notice("unfished-ages", message))
        return 0
    age = max(float(age_at(gears[0].l50, *(known.values[name] for name in ("linf_cm", "k", "t0")))), 0)
    age = round(age) if basis == "key" else age
    message = msg("Ages under {age:.2g} are left out at first, since the gear catches few fish so young.", age=age)
    notices.append(Notice("first-fished-age", message, "info"))
    return age


def selections(fitted: list[CatchCurve], known: LifeHistoryValues, notices: list[Notice]) -> list[Selectivity]:
    found = []
    for curve in fitted:
        try:
            found.append(_selection(curve, known))
        except Undetermined as problem:
            notices.append(about_group(curve.name, problem, "info"))
    return found


def _selection(curve: CatchCurve, known: LifeHistoryValues) -> Selectivity:
    """The size at capture from a catch curve on lengths. Raises `Undetermined`."""
    line = curve.line
    first = curve.used.index(True) if line else 0
    ages, numbers, years = (np.array(each[:first]) for each in (curve.ages, curve.numbers, curve.years))
    found = catch_curve.selection_ages(ages, numbers, years, line or catch_curve.Decline(0, 0, 1, 0))
    l50, l95 = length_at(np.array(found), *(known.values[name] for name in ("linf_cm", "k", "t0")))
    caught = numbers / years * np.exp(line.z * ages - line.intercept) if line else numbers
    return Selectivity(name=curve.name, lengths=curve.at[:first], caught=caught.tolist(), l50=l50, l95=l95)
