"""Maturity, sex ratio, ovary weight, and how far staging by eye can be trusted."""

import numpy as np
import pandas as pd

from core.analyses.life_history.reproduction.result import (
    Agreement,
    MaturityFit,
    ReproductionResult,
    ReproductionSettings,
)
from core.analyses.life_history.reproduction.sexes import mean_ages, sex_change, sex_change_findings, share_classes
from core.assessment.findings import DRAWS, finding
from core.assessment.inputs import Inputs
from core.assessment.life_history.blocks import about_group, group_label
from core.assessment.life_history.fish import SampledFish, digest, groups_of, measured, some_fish
from core.assessment.life_history.lengths import counted_as
from core.assessment.life_history.relations import relate
from core.base.messages import InputError, Message, Notice, msg
from core.base.progress import Progress, unwatched
from core.methods.life_history import Undetermined
from core.methods.life_history.inference import agreement, chi_square, independence
from core.methods.life_history.maturity import NoOverlap, fit_ogive
from core.surveys.samples import ALL, FEMALE, MALE


def prepare(
    settings: ReproductionSettings, inputs: Inputs
) -> tuple[SampledFish, pd.DataFrame, dict[str, pd.DataFrame], list[Notice]]:
    """The fish, their table with the best `stage` and `best_sex` known, and the groups of those that were staged."""
    fish = some_fish(settings, inputs)
    table, notices = fish.table, inputs.notices() + fish.notices
    table = table.assign(
        stage=table["mature"].fillna(table["mature_by_eye"]),
        best_sex=table["sex"].mask(table["sex"] == "", table["sex_by_eye"]),
    )
    if not table["stage"].count() and not table["best_sex"].any():
        raise InputError("no-maturity", msg("None of these fish has a sex or a maturity."), "species")
    staged = table[
        table["stage"].notna()
        & (table["best_sex"].isin([settings.sex, ""]) | (settings.sex == "all" or settings.by == "sex"))
    ]
    if table["mature"].count() and (by_eye := int(staged["mature"].isna().sum())):
        message = msg("Maturity by eye was used for {n:,} fish that have no other.", n=by_eye)
        notices.append(Notice("staged-by-eye", message, "info"))
    return fish, table, {ALL: staged} | (groups_of(staged, settings.by, notices) if len(staged) else {}), notices


def reads(settings: ReproductionSettings, inputs: Inputs) -> str:
    return digest(prepare(settings, inputs)[1])


def run(settings: ReproductionSettings, inputs: Inputs, progress: Progress = unwatched) -> ReproductionResult:
    fish, table, groups, notices = prepare(settings, inputs)
    by_length, by_age = (
        tuple(_fit_maturity(name, part, column) for name, part in groups.items()) if groups[ALL][column].count() else ()
        for column in ("length", "age")
    )
    notices += [
        about_group(each.name, Notice("maturity-undetermined", each.problem))
        for each in by_length + by_age
        if each.problem
    ]
    findings, rng = [], np.random.default_rng(settings.seed)
    for fits, names in ((by_length, ("maturity_cm", "maturity_95_cm")), (by_age, ("maturity_age", "maturity_95_age"))):
        for each in fits:
            if ogive := each.ogive:
                label = group_label(whose(each.name, settings))
                label = msg("{name}, by age", name=label) if fits is by_age else label
                values = dict(zip(names, (ogive.at(0.5), ogive.at(0.95)), strict=True))
                draws = dict(zip(names, ogive.draws(DRAWS, rng), strict=True))
                group = f"{each.name}/age" if fits is by_age else each.name
                findings.append(finding("maturity", group, label, values, **draws))
    sexed = table[table["best_sex"].isin([FEMALE, MALE])]
    females, males = (int((sexed["best_sex"] == sex).sum()) for sex in (FEMALE, MALE))
    at_age = [
        (int(age), int((sex == FEMALE).sum()), int((sex == MALE).sum()))
        for age, sex in sexed["best_sex"].groupby(sexed["age"] // 1)
    ]
    means, same_mean_age = mean_ages(sexed)
    change = sex_change(sexed, settings, notices)
    findings += sex_change_findings(change, rng)
    by_age_test = independence(np.array(at_age, float).reshape(-1, 3)[:, 1:])
    if not change and by_age_test and by_age_test.p < 0.01 and means[1].mean_age > means[0].mean_age + 1:
        message = msg(
            "Males are older than females, as where fish change sex. Fishing the large fish may then leave too few "
            "males."
        )
        notices.append(Notice("males-older", message, "info"))
    breeding = table[(table["best_sex"] == FEMALE) & (table["stage"] == 1)]
    return ReproductionResult(
        settings=settings,
        species=fish.species,
        length_kind=fish.kind,
        counted=counted_as(inputs, fish.species) is not None,
        by_length=by_length,
        by_age=by_age,
        females=females,
        males=males,
        sexes_at_age=tuple(at_age),
        even_sexes=chi_square((females - males) ** 2 / len(sexed), 1) if len(sexed) else None,
        sexes_by_age=by_age_test,
        ovary_by_length=relate(breeding, {ALL: breeding}, "length", "gonad_weight_g", (True, True)),
        ovary_by_age=relate(breeding, {ALL: breeding}, "age", "gonad_weight_g", (False, True)),
        agreement=_agreement(table),
        sex_change=change,
        mean_ages=means,
        same_mean_age=same_mean_age,
        findings=tuple(findings),
        notices=tuple(notices),
    )


def whose(name: str, settings: ReproductionSettings) -> str:
    """What to call a group: that of all the staged fish is usually one sex."""
    return settings.sex if name == ALL and settings.by != "sex" else name


def _fit_maturity(name: str, table: pd.DataFrame, column: str) -> MaturityFit:
    x, mature = measured(table, column, "stage")
    seen = MaturityFit(name=name, n=len(x), classes=share_classes(x, mature, float(column == "age")))
    try:
        return seen.changed(ogive=fit_ogive(x, mature))
    except NoOverlap as gap:
        return seen.changed(between=gap.between, problem=_explained(column, gap))
    except Undetermined as problem:
        return seen.changed(problem=_explained(column, problem))


def _explained(column: str, problem: Undetermined) -> Message:
    if isinstance(problem, NoOverlap):
        values = {"low": problem.between[0], "high": problem.between[1], "advice": problem.message}
        if column == "length":
            return msg("These fish mature between {low:.3g} and {high:.3g} cm. {advice}", **values)
        return msg("These fish mature between ages {low:.3g} and {high:.3g}. {advice}", **values)
    if column == "length":
        return msg("The length at maturity cannot be estimated. {advice}", advice=problem.message)
    return msg("The age at maturity cannot be estimated. {advice}", advice=problem.message)


def _agreement(table: pd.DataFrame) -> dict[str, Agreement]:
    found = {}
    for name in ("sex", "mature"):
        both = table[[name, f"{name}_by_eye"]]
        both = both[(both.notna() & (both != "")).all(axis=1)]
        if len(both):
            share, kappa = agreement(*both.to_numpy().T)
            found[name] = Agreement(n=len(both), share=share, kappa=kappa)
    return found
