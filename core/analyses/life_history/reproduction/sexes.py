"""The length at which fish change sex, and the sexes' mean ages."""

import numpy as np
import pandas as pd

from core.analyses.life_history.reproduction.result import MaturityFit, MeanAge, ReproductionSettings
from core.assessment.findings import DRAWS, Finding, finding
from core.assessment.life_history.fish import measured
from core.assessment.life_history.lengths import round_width
from core.base.messages import Notice, msg
from core.methods.arrays import Floats
from core.methods.life_history import Undetermined
from core.methods.life_history.inference import Significance, anova
from core.methods.life_history.maturity import NoOverlap, expit, fit_ogive
from core.surveys.samples import ALL, FEMALE, MALE

# Separate sexes are about even among the smallest adults. Sex change leaves fewer of the later sex than this.
FEW_WHEN_SMALL = 0.15
FEWEST_OF_EACH = 10


def share_classes(x: Floats, yes: Floats, least_width: float = 0) -> tuple[tuple[float, int, float], ...]:
    """Classes of x, each with its mean, its fish and the share that are `yes`."""
    width = round_width(max(np.ptp(x) / 20, least_width)) if len(x) else 1
    bins = pd.DataFrame({"x": x, "yes": yes}).groupby(x // width)
    return tuple((part["x"].mean(), len(part), part["yes"].mean()) for _, part in bins)


def mean_ages(sexed: pd.DataFrame) -> tuple[tuple[MeanAge, ...], Significance | None]:
    """Each sex's mean of whole years, and the ANOVA between them."""
    ages = {sex: measured(sexed[sexed["best_sex"] == sex], "age")[0] // 1 for sex in (FEMALE, MALE)}
    means = tuple(
        MeanAge(
            name=sex,
            n=len(each),
            mean_age=each.mean(),
            mean_age_se=each.std(ddof=1) / np.sqrt(len(each)) if len(each) > 1 else None,
        )
        for sex, each in ages.items()
        if len(each)
    )
    return means, anova(list(ages.values()))


def sex_change(sexed: pd.DataFrame, settings: ReproductionSettings, notices: list[Notice]) -> MaturityFit | None:
    """The share of the later sex by length, among fish not known to be immature. None if fish keep their sex."""
    if settings.changes_sex == "no":
        return None
    later = FEMALE if settings.changes_sex == "male_first" else MALE
    adults = sexed[sexed["stage"] != 0]
    length, changed = measured(adults.assign(changed=adults["best_sex"] == later), "length", "changed")
    fit = MaturityFit(name=later, n=len(length), classes=share_classes(length, changed))
    try:
        fit = fit.changed(ogive=fit_ogive(length, changed))
    except NoOverlap as gap:
        fit = fit.changed(between=gap.between)
    except Undetermined:
        message = msg("The sizes of males and females do not show where sex changes. Sample more large fish.")
        notices += [Notice("sex-change-undetermined", message)] if settings.changes_sex != "unknown" else []
        return None
    if settings.changes_sex != "unknown":
        return fit
    if not _is_clear(fit, length, changed):
        return None
    message = msg(
        "Small fish are female and large ones male, so they are taken to change sex. Males that grow or live longer "
        "can look the same: if these keep their sex, say so in the setup."
    )
    notices.append(Notice("sex-change-inferred", message, "info"))
    return fit


def sex_change_findings(fit: MaturityFit | None, rng: np.random.Generator) -> list[Finding]:
    if fit and fit.ogive:
        lengths, draws = (fit.ogive.at(0.5), fit.ogive.at(0.95)), fit.ogive.draws(DRAWS, rng)
    elif fit and fit.between:
        middle, anywhere = sum(fit.between) / 2, rng.uniform(*fit.between, DRAWS)
        lengths, draws = (middle, middle), (anywhere, anywhere)
    else:
        return []
    names = ("sex_change_cm", "sex_change_95_cm")
    values = dict(zip(names, lengths, strict=True)) | ({"male_first": 1} if fit.name == FEMALE else {})
    return [finding("sex_change", ALL, msg("Sex change"), values, **dict(zip(names, draws, strict=True)))]


def _is_clear(fit: MaturityFit, length: Floats, changed: Floats) -> bool:
    if min(changed.sum(), len(changed) - changed.sum()) < FEWEST_OF_EACH:
        return False
    if fit.ogive is None:
        return True
    level, slope = fit.ogive.coefficients
    small = length <= np.quantile(length, 0.25)
    return bool(max(changed[small].mean(), expit(level + slope * length[small]).mean()) < FEW_WHEN_SMALL)
