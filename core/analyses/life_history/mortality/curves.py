"""The lines through numbers at age."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from core.analyses.life_history.mortality.numbers import Numbers
from core.analyses.life_history.mortality.result import Basis, CatchCurve, MortalitySettings
from core.assessment.life_history.blocks import about_group
from core.assessment.life_history.known import LifeHistoryValues
from core.base.messages import InputError, Notice, first_few, msg
from core.methods.arrays import Floats
from core.methods.life_history import Undetermined, catch_curve, year_classes
from core.methods.life_history.catch_curve import Decline
from core.methods.life_history.growth import LENGTH_CV, length_at
from core.methods.life_history.maturity import retained
from core.surveys.samples import PROTECTED

# The relative error of a length, as measured and as divers estimate it; and that of a typed L∞.
MEASURING_ERROR, DIVERS_ERROR, TYPED_LINF_ERROR = 0.02, 0.1, 0.05
LEAST_CHANCE = 1e-3
MANY_AT_THE_END = 8
ENDS_ABRUPTLY = msg(
    "Many fish have the oldest age, and none is older. Older fish may be missed, move away or be lumped into that "
    "age, so the line ends there. If they are lumped, leave that age out."
)


@dataclass(frozen=True)
class Sampling:
    """How the numbers were come by."""

    basis: Basis
    known: LifeHistoryValues
    counted: bool = False  # by divers
    youngest: float = 0  # the first age that is fished
    dome: tuple[float, float] | None = None  # the lengths at which half and 95% of large fish are missed

    def chance_at_length(self, length: Floats) -> Floats:
        return retained(length, *self.dome).clip(LEAST_CHANCE) if self.dome else np.ones(length.shape)

    def chance_at_age(self, age: Floats) -> Floats:
        """The share of the fish in each year of age that are not missed for being too large."""
        if not self.dome:
            return np.ones(len(age))
        scores = year_classes.GROWTH_SCORES
        mean = length_at(age + 0.5, *(self.known.values[name] for name in ("linf_cm", "k", "t0")))
        chances = self.chance_at_length(mean[:, None] * (1 + LENGTH_CV * scores))
        return np.average(chances, axis=1, weights=np.exp(-(scores**2) / 2))


def fit_curve(group: Numbers, sampling: Sampling, settings: MortalitySettings, notices: list[Notice]) -> CatchCurve:
    given, basis = ~np.isnan(group.numbers), sampling.basis
    at, ages, numbers, years = (each[given] for each in (group.at, group.ages, group.numbers, group.years))
    years = years * (sampling.chance_at_length(at) if basis == "lengths" else sampling.chance_at_age(at))
    blank, group = group.at[~given], replace(group, at=at, ages=ages, numbers=numbers, years=years)
    used = _used(group, settings, max(ages[numbers.argmax()], sampling.youngest) if len(ages) else 0)
    points = (ages[used], numbers[used], years[used])
    whole = bool(np.allclose(numbers, numbers.round()))
    fitters: dict[str, Callable[[], Decline]] = {
        "poisson": partial(catch_curve.poisson, *points, counted=whole or basis != "typed"),
        "regression": partial(catch_curve.regression, *points),
        "weighted": partial(catch_curve.regression, *points, weighted=True),
        "chapman_robson": partial(_chapman_robson, *points[:2], sampling),
    }
    said: list[InputError | Notice] = []
    # It takes far longer than the others, so it is not fitted only to be compared.
    if settings.method == "year_classes":
        used = _used(group, settings, _past_the_peak(group, sampling))
        # That no older fish was found is evidence too, unless the user has ended the line.
        open_ended = bool(used[-1:].any()) and settings.last_age is None and basis != "typed"
        if open_ended and basis != "lengths" and _ends_abruptly(group, used, basis):
            open_ended = False
            said.append(Notice("ages-end-abruptly", ENDS_ABRUPTLY))
        fitters = {"year_classes": partial(_with_year_classes, group, used, sampling, open_ended)} | fitters
    fits: dict[str, Decline | None] = {}
    for method, fitter in fitters.items():
        try:
            fits[method] = fitter()
        except Undetermined as problem:
            fits[method] = None
            if method == settings.method:
                said.append(problem)
    line = fits[settings.method]
    if line and line.z < 0.01:
        line = None
        message = msg("Numbers do not fall with age, so Z cannot be estimated. Sample more fish, of all ages.")
        said.append(Notice("no-decline", message))
    elif line and ((numbers[used].sum() < 50 and whole) or line.interval[0] <= 0):
        message = msg("The line rests on too few fish or ages to be trusted. Sample more.")
        said.append(Notice("weak-catch-curve", message))
    if line and basis == "lengths" and line.z < sampling.known.values["k"]:
        message = msg(
            "These fish stop growing long before they die, so lengths say little of their ages, and Z may be much too "
            "high. Use aged fish if you can."
        )
        said.append(Notice("lengths-say-little", message))
    notices += [about_group(group.name, each) for each in said]
    if len(blank):
        message = msg("These ages have no number, and are left out: {ages}.", ages=first_few(blank))
        notices.append(Notice("blank-ages", message, "info"))
    if len(empty := at[used & (numbers == 0)]) and (settings.method in ("regression", "weighted") or basis == "typed"):
        message = msg("A log regression leaves out the classes with no fish: {classes}.", classes=first_few(empty))
        notices.append(about_group(group.name, Notice("empty-classes", message), "info"))
    return CatchCurve(
        name=group.name,
        protected=group.statuses == {PROTECTED},
        at=at.tolist(),
        ages=ages.tolist(),
        numbers=numbers.tolist(),
        years=years.tolist(),
        used=used.tolist(),
        fits=fits,
        line=line and Decline(line.z, line.se, line.df, line.intercept),
    )


def _used(group: Numbers, settings: MortalitySettings, usual_first: float) -> np.ndarray:
    first = usual_first if settings.first_age is None else settings.first_age
    used = (group.ages >= first) & (group.ages <= (np.inf if settings.last_age is None else settings.last_age))
    for name, place, wanted in settings.points:
        used[(np.abs(group.at - place) < 1e-6) & (name == group.name)] = wanted
    return used


def _past_the_peak(group: Numbers, sampling: Sampling) -> float:
    """The first age for uneven year classes. The commonest is seldom fully caught, and often a strong year class."""
    if not len(group.ages):
        return 0
    peak = int((group.numbers / group.years if sampling.basis == "lengths" else group.numbers).argmax())
    # Whoever typed numbers that start at their peak has already left out the young.
    trimmed = sampling.basis == "typed" and peak == 0
    enough = np.count_nonzero(group.numbers[peak + 1 :]) >= 3
    return max(float(group.ages[peak + 1 if enough and not trimmed else peak]), sampling.youngest)


def _ends_abruptly(group: Numbers, used: np.ndarray, basis: Basis) -> bool:
    """Whether the oldest age holds so many fish that older ones should have been found."""
    fish = _independent_fish(group, used, basis)
    return bool(fish[-1] >= MANY_AT_THE_END and fish[-2:].sum() >= 2 * MANY_AT_THE_END)


def _with_year_classes(group: Numbers, used: np.ndarray, sampling: Sampling, open_ended: bool) -> Decline:
    ages, numbers = group.ages[used], group.numbers[used]
    catch_curve.need_three(numbers)
    if sampling.basis == "lengths":
        line = _by_length(group, used, sampling, open_ended)
    else:
        more = np.arange(1.0, len(ages) + 5) if open_ended else np.empty(0)
        every = np.append(ages, ages[-1] + more)
        fish = np.append(_independent_fish(group, used, sampling.basis), 0 * more)
        line = year_classes.fit(fish, [year_classes.by_age(every, sampling.chance_at_age(every))])
    since = ages - ages[0]
    level = np.log(numbers.sum() / (group.years[used] @ np.exp(-line.z * since)))
    return replace(line, intercept=float(level + line.z * ages[0]))


def _independent_fish(group: Numbers, used: np.ndarray, basis: Basis) -> Floats:
    """The numbers, scaled to as many fish aged one by one as would say as much."""
    numbers = group.numbers[used]
    if basis == "typed" and not np.allclose(numbers, numbers.round()):
        return numbers / numbers[numbers > 0].min()  # densities: the rarest age held at least one fish
    aged = group.aged[int(group.ages[used][0]) :]
    # A key typed as shares does not say how many fish were aged.
    if aged.any() and np.allclose(aged, aged.round()):
        return numbers * aged.sum() / (aged.sum() + numbers.sum())
    return numbers


def _by_length(group: Numbers, used: np.ndarray, sampling: Sampling, open_ended: bool) -> Decline:
    """Z from the length classes, with the doubt about growth added to its error."""
    known, width = sampling.known, group.edges[-1] - group.edges[-2]
    linf, k = known.values["linf_cm"], known.values["k"]
    more = np.arange(1, np.clip((1.5 * linf - group.edges[-1]) // width, 0, 100) + 1)
    edges, numbers = np.append(group.edges, group.edges[-1] + width * more), np.append(group.in_classes, 0 * more)
    kept = np.append(used, np.full(len(numbers) - len(used), open_ended))
    lower, upper = edges[:-1][kept], edges[1:][kept]
    chance, error = (
        sampling.chance_at_length((lower + upper) / 2),
        DIVERS_ERROR if sampling.counted else MEASURING_ERROR,
    )

    def fitted(linf: float) -> Decline:
        exposures = [year_classes.by_length(lower, upper, chance, linf, k, cv, error) for cv in year_classes.GROWTH_CVS]
        return year_classes.fit(numbers[kept], exposures)

    line = fitted(linf)
    by_linf = (fitted(1.05 * linf).z - line.z) / np.log(1.05)
    if known.is_drawn("linf_cm"):
        shifts = by_linf * np.log(known.draws("linf_cm")) + line.z * np.log(known.draws("k"))
        from_growth = np.ptp(np.quantile(shifts, [0.16, 0.84])) / 2
    else:
        from_growth = by_linf * TYPED_LINF_ERROR
    return replace(line, se=float(np.hypot(line.se, from_growth)))


def _chapman_robson(ages: Floats, numbers: Floats, sampling: Sampling) -> Decline:
    if sampling.basis == "lengths" or np.any(np.abs(np.diff(ages) - 1) > 1e-9):
        message = msg("Chapman-Robson needs a count for every year of age, with none left out between.")
        raise Undetermined("not-yearly", message)
    if sampling.dome:
        raise Undetermined("not-counts", msg("Chapman-Robson cannot allow for large fish that are missed."))
    return catch_curve.chapman_robson(ages, numbers)
