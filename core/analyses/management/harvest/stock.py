"""Builds the age model from growth, weight, mortality and fecundity."""

from dataclasses import replace

import numpy as np

from core.analyses.management.harvest.settings import HarvestSettings
from core.assessment.settings import refuse
from core.base.messages import msg
from core.methods.arrays import Floats
from core.methods.management.harvest import HarvestedStock, half_saturation_for, lorenzen_mortality

MOST_EGGS = 1e12


def lengths_cm(settings: HarvestSettings) -> Floats:
    """The mean length at each age from 1."""
    return settings.linf_cm * -np.expm1(-settings.k * (np.arange(1, settings.max_age + 1) - settings.t0))


def age_model(settings: HarvestSettings) -> HarvestedStock:
    weight_g = settings.weight_a * lengths_cm(settings) ** settings.weight_b
    stock = HarvestedStock(
        survival=np.append(_survival(settings, weight_g[1:]), 0),
        moving_up=np.ones(settings.max_age),
        eggs=_eggs(settings, weight_g),
        weight_kg=weight_g / 1000,
        classes=np.searchsorted(_first_ages(settings), np.arange(1, settings.max_age + 1), "right"),
        max_recruits=settings.max_recruits,
        half_saturation_eggs=settings.half_saturation_eggs or 0,
    )
    eggs_per_recruit = float(stock.per_recruit(stock.no_harvest) @ stock.eggs)
    if settings.steepness:
        half = half_saturation_for(settings.steepness, settings.max_recruits, eggs_per_recruit)
        stock = replace(stock, half_saturation_eggs=half)
    if eggs_per_recruit < 1e-9 or settings.max_recruits * eggs_per_recruit <= stock.half_saturation_eggs * 1.0001:
        message = msg("This stock dies out even with no fishing. Check its mortality, eggs and recruitment.")
        raise refuse("half_saturation_eggs" if settings.half_saturation_eggs else "natural_mortality", message)
    return stock


def _survival(settings: HarvestSettings, weight_g: Floats) -> Floats:
    """Survival into each of these ages, at that age's weight."""
    mortality = lorenzen_mortality(weight_g)
    if settings.natural_mortality is not None:
        mortality = np.full(len(weight_g), settings.natural_mortality)
    if settings.survival_rule == "exponential":
        return np.exp(-mortality)
    if mortality[0] >= 1:
        message = msg("Mortality is {value:,.2f} at age 2, so 1 − M leaves no fish. Use exp(−M).", value=mortality[0])
        raise refuse("survival_rule", message)
    return 1 - mortality


def _eggs(settings: HarvestSettings, weight_g: Floats) -> Floats:
    ages = np.arange(1, settings.max_age + 1)
    grams = weight_g[np.minimum(ages, settings.egg_plateau_age or settings.max_age) - 1]
    if settings.egg_intercept is None:
        eggs = grams * (settings.eggs_per_gram or 0)
    else:
        eggs = np.exp(np.minimum(settings.egg_intercept + settings.egg_slope * grams, 100))
    if eggs[-1] > MOST_EGGS:
        message = msg(
            "The oldest females would lay over {most:.0e} eggs. Let the eggs level off at an earlier age.",
            most=MOST_EGGS,
        )
        raise refuse("egg_plateau_age", message)
    return settings.female_share * eggs * (ages >= settings.maturity_age)


def _first_ages(settings: HarvestSettings) -> list[int]:
    lengths = lengths_cm(settings)
    ages = (
        list(settings.class_first_ages)
        or (np.searchsorted(lengths, settings.class_boundaries_cm, "right") + 1).tolist()
    )
    if len({1, *ages, settings.max_age + 1}) < len(ages) + 2 or max(ages, default=0) > settings.max_age:
        message = msg(
            "One class would hold no age. Fish are {first:.1f} cm at age 1, {second:.1f} cm at age 2 and {last:.1f} cm "
            "at age {age}, the oldest.",
            first=lengths[0],
            second=lengths[1],
            last=lengths[-1],
            age=settings.max_age,
        )
        raise refuse("class_first_ages" if settings.class_first_ages else "class_boundaries_cm", message)
    return ages
