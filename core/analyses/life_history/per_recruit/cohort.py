"""The cohort that the known values describe: once as estimated, and once for each draw of their uncertainty."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.analyses.life_history.per_recruit.result import PerRecruitSettings
from core.assessment.inputs import Inputs
from core.assessment.life_history import gear
from core.assessment.life_history.fish import chosen_fish
from core.assessment.life_history.known import LifeHistoryValues, assume_maturity_spread, put_rough_maturity
from core.assessment.life_history.settings import FishSettings
from core.assessment.settings import refuse
from core.base.messages import InputError, Notice, msg
from core.methods.arrays import Floats
from core.methods.cohort import spawning_potential
from core.methods.life_history.growth import LENGTH_CV, length_at
from core.methods.life_history.maturity import LOG_19, logistic, retained
from core.methods.life_history.per_recruit import Cohort

MOST_STEPS, OLDEST = 480, 120
LATEST_SEX_CHANGE = 1.2  # of L∞, which some fish pass
SMALLER_FISH, FEWEST_FISH = 0.1, 20  # the share of a sample that is taken to be under the size at capture


@dataclass(frozen=True, eq=False)
class CohortWithLengths:
    ages: Floats
    lengths: Floats  # [draw, age]
    cohort: Cohort
    male: Floats | None = None  # the share of the fish, where they change sex

    def entries(self, sizes: Any) -> Any:
        """The first step at which fish have reached each size in cm, as [draw, size]."""
        return np.array([row.searchsorted(sizes) for row in self.lengths])

    def outcomes(self, fishing: Any, sizes: Any) -> tuple[Floats, Floats]:
        """Yield, and the share of unfished spawning: [draw or F, size]."""
        caught, spawned = self.cohort.by_entry(fishing)
        entries = np.broadcast_to(self.entries(sizes), (len(caught), len(sizes)))
        share = spawning_potential(np.take_along_axis(spawned, entries, 1), self.cohort.unfished[:, None])
        return np.take_along_axis(caught, entries, 1), share

    def by_sex(self) -> list["CohortWithLengths"]:
        """The cohort with only females counted as spawners, and with only males. Empty unless fish change sex."""
        shares = () if self.male is None else (1 - self.male, self.male)
        return [replace(self, cohort=replace(self.cohort, maturity=self.cohort.maturity * each)) for each in shares]


def known_for(settings: PerRecruitSettings, inputs: Inputs) -> LifeHistoryValues:
    """All the values that the model needs, or else an error that names what is missing."""
    known = LifeHistoryValues(settings, inputs)
    put_rough_values(settings, known, inputs)
    maturity = "maturity_age" if "maturity_age" in known.values else "maturity_cm"
    for name in ("linf_cm", "k", maturity, "natural_mortality", "capture_cm"):
        known.need(name)
    known.assume("t0", 0)
    known.assume("weight_b", 3)
    if "winf_g" not in known.values:
        known.assume("weight_a", 0.015)
    assume_maturity_spread(known)
    if "sex_change_cm" in known.values:
        known.assume("sex_change_95_cm", 1.2 * known.values["sex_change_cm"])
        if known.values["sex_change_cm"] > LATEST_SEX_CHANGE * known.values["linf_cm"] and settings.sex_change_cm:
            raise refuse(
                "sex_change_cm", msg("Fish never grow to the length at which they change sex. Check it, and L∞.")
            )
    if (dome := gear.put_dome(settings, known)) and dome[0] <= known.values["capture_cm"]:
        raise refuse("missed_cm", msg("Large fish must be missed at a greater length than small ones are caught."))
    known.put_typed("natural_mortality", settings.natural_mortality_sd, np.random.default_rng(settings.seed))
    if known.values["capture_cm"] >= known.values["linf_cm"]:
        message = msg("Fish never grow to the length at which they are caught. Check it, and L∞.")
        raise InputError("capture-beyond-linf", message, "capture_cm")
    if settings.last_age and settings.last_age <= max(known.values["t0"] + 0.25, known.values.get("maturity_age", 0)):
        raise refuse("last_age", msg("Fish must grow and mature before the last age."))
    return known


def put_rough_values(settings: PerRecruitSettings, known: LifeHistoryValues, inputs: Inputs) -> None:
    """Fills what is missing with the rough values that the settings allow."""
    if settings.rough_maturity:
        put_rough_maturity(known, settings.seed)
    if settings.rough_capture and "capture_cm" not in known.values:
        _put_rough_capture(known, inputs)


def _put_rough_capture(known: LifeHistoryValues, inputs: Inputs) -> None:
    fish = chosen_fish(FishSettings(), inputs, known.species, known.length_kind)
    if len(lengths := fish.table["length"].dropna()) < FEWEST_FISH:
        return
    length = float(lengths.quantile(SMALLER_FISH))
    known.put("capture_cm", length, msg("The smaller sampled fish"))
    message = msg(
        "Fishers are taken to catch fish from {length:.0f} cm, as nine in ten of the sampled fish are longer. If "
        "they land other sizes, type theirs.",
        length=length,
    )
    known.notices.append(Notice("rough-capture", message))


def is_gradual(settings: PerRecruitSettings, known: LifeHistoryValues) -> bool:
    return settings.selection == "logistic" and "capture_95_cm" in known.values


def is_male_first(settings: PerRecruitSettings, known: LifeHistoryValues) -> bool:
    return "male_first" in known.values if "sex_change" in known.links else settings.male_first


def _changed_sex(lengths: Floats, half: Floats, nearly_all: Floats) -> Floats:
    """The share of an age that has changed sex. The change often comes near L∞, where only the larger fish reach it.

    A logistic curve blurred by a normal spread of lengths is nearly a logistic curve whose variance is the sum.
    """
    blur = LENGTH_CV * lengths * LOG_19 * np.sqrt(3) / np.pi
    return logistic(lengths, half, half + np.hypot(nearly_all - half, blur))


def cohorts(settings: PerRecruitSettings, known: LifeHistoryValues) -> tuple[CohortWithLengths, CohortWithLengths]:
    """The cohort as estimated and as drawn, in monthly steps, or longer ones for fish that live beyond 40 years."""
    start = max(known.values["t0"], 0)
    span = (
        settings.last_age - start
        if settings.last_age
        else np.clip(np.log(1000) / known.values["natural_mortality"], 2, OLDEST)
    )
    step = max(1 / 12, span / MOST_STEPS)
    ages = start + step * np.arange(round(span / step) + 1)

    def cohort(of: Callable[[str], Floats]) -> CohortWithLengths:
        lengths = length_at(ages, of("linf_cm"), of("k"), of("t0"))
        if "winf_g" in known.values:
            weight = of("winf_g") * length_at(ages, 1, of("weight_k"), of("weight_t0")) ** of("weight_b")
        else:
            weight = of("weight_a") * lengths ** of("weight_b")
        if "maturity_age" in known.values:
            mature = logistic(ages, of("maturity_age"), of("maturity_95_age"))
        else:
            mature = logistic(lengths, of("maturity_cm"), of("maturity_95_cm"))
        caught = (
            logistic(lengths, of("capture_cm"), of("capture_95_cm"))
            if is_gradual(settings, known)
            else np.ones(len(ages))
        )
        if "missed_cm" in known.values:
            caught = caught * retained(lengths, of("missed_cm"), of("missed_95_cm"))
        # A knife edge is an entry and no part of `caught`, but smaller fish are never hooked.
        hooked = caught if is_gradual(settings, known) else caught * (lengths >= of("capture_cm"))
        released_die = settings.release_mortality * hooked if settings.release_mortality else None
        male = None
        if "sex_change_cm" in known.values:
            changed = _changed_sex(lengths, of("sex_change_cm"), of("sex_change_95_cm"))
            male = 1 - changed if is_male_first(settings, known) else changed
        schedules = Cohort(weight, mature, caught, of("natural_mortality")[:, 0], step, released_die=released_die)
        return CohortWithLengths(ages, lengths, schedules, male)

    def estimated(name: str) -> Floats:
        return np.full((1, 1), known.values[name])

    return cohort(estimated), cohort(
        lambda name: known.draws(name)[:, None] if known.is_drawn(name) else estimated(name)
    )
