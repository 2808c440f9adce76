"""Builds the keys, and gives the measured fish their ages."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from core.analyses.life_history.ages.result import AgeLengthKey, AgesResult, AgesSettings, AgeStructure
from core.assessment.findings import finding
from core.assessment.inputs import Inputs
from core.assessment.life_history.fish import digest, groups_of, measured, some_fish
from core.assessment.life_history.keys import aged_fish, key_notices, keys_of, not_aged, with_keys
from core.assessment.life_history.lengths import Lengths, in_classes, lengths_for
from core.assessment.settings import refuse
from core.base.messages import InputError, Notice, msg
from core.base.progress import Progress, unwatched
from core.importing.samples.vocabulary import protection_of, sex_of
from core.methods.life_history.age_key import AgeKey
from core.methods.life_history.inference import Significance, anova, t_test
from core.surveys.samples import ALL, FISHED, PROTECTED


def prepare(
    settings: AgesSettings, inputs: Inputs
) -> tuple[dict[str, AgeKey], dict[str, pd.DataFrame], Lengths, list[Notice]]:
    """The keys, the aged fish behind each, and the lengths to convert."""
    notices = inputs.notices()
    if settings.typed_key:
        lengths = lengths_for(settings, inputs, settings.species or "", settings.length_kind, "census")
        return _typed_keys(settings), {}, lengths, notices + lengths.notices
    fish = some_fish(settings, inputs)
    aged = aged_fish(fish.table)
    lengths = lengths_for(settings, inputs, fish.species, fish.kind, "census")
    try:
        groups = groups_of(aged, settings.key_by, notices)
    except InputError as error:
        raise InputError(error.code, error.message, "key_by") from None
    keys = keys_of(aged, groups, settings.class_width_cm, settings.class_start_cm)
    notices += fish.notices + [each for each in lengths.notices if each not in fish.notices]
    return keys, groups, lengths, notices


def reads(settings: AgesSettings, inputs: Inputs) -> str:
    _, groups, lengths, _ = prepare(settings, inputs)
    return "".join(map(digest, [lengths.table, *groups.values()]))


def run(settings: AgesSettings, inputs: Inputs, progress: Progress = unwatched) -> AgesResult:
    keys, aged, lengths, notices = prepare(settings, inputs)
    table = with_keys(lengths.table, keys, settings.key_by).assign(site=lengths.table["site"].replace("", ALL))
    oldest = int(max(key.ages[-1] for key in keys.values()))
    lost = not_aged(table, keys)
    notices += key_notices(table, keys, aged, lost)
    sites = [_structure(site, part, keys, aged, oldest) for site, part in table.groupby("site")]
    statuses = [_structure(name, part, keys, aged, oldest) for name, part in table.groupby("protection") if name]
    ages = np.arange(oldest + 1, dtype=float)
    numbers = {f"{site.name}/{site.protection}/{age}": n for site in sites for age, n in enumerate(site.numbers)}
    everyone = pd.concat(aged.values()) if aged else None
    return AgesResult(
        settings=settings,
        species=lengths.species,
        length_kind=lengths.kind,
        keys=tuple(_shown(name, key, oldest) for name, key in keys.items()),
        sites=tuple(sites),
        by_protection=tuple(statuses),
        not_aged=lost,
        sites_test=anova([ages] * len(sites), [np.array(site.numbers) for site in sites]),
        protection_p=_protection_p(sites),
        sampled={
            by: _sampled(everyone, by, oldest) for by in ("site", "sex") if everyone is not None and everyone[by].any()
        },
        findings=(finding("ages", ALL, msg("Numbers at age"), numbers),),
        notices=tuple(notices),
    )


def _typed_keys(settings: AgesSettings) -> dict[str, AgeKey]:
    named = {"protection": protection_of, "sex": sex_of}.get(settings.key_by, str)
    rows = sorted((named(group) or ALL, low, high, aged) for group, low, high, aged in settings.typed_key)
    groups, width = {row[0] for row in rows}, max(len(row[3]) for row in settings.typed_key)
    if groups != {ALL} and (ALL in groups or settings.key_by == "none"):
        raise refuse("key_by", msg("Name a group on every row of the key and say what the groups are, or name none."))
    keys = {}
    for name in sorted(groups):
        _, lower, upper, aged = zip(*(row for row in rows if row[0] == name), strict=True)
        table = np.array([np.pad(row, (0, width - len(row))) for row in aged], float)
        keys[name] = AgeKey(np.array(lower, float), np.array(upper, float), np.arange(width, dtype=float), table)
    return keys


def _structure(
    name: str, table: pd.DataFrame, keys: dict[str, AgeKey], aged: dict[str, pd.DataFrame], oldest: int
) -> AgeStructure:
    numbers, variance, mean_variance, sizes = np.zeros(oldest + 1), np.zeros(oldest + 1), 0.0, np.zeros(oldest + 1)
    for group, part in table.groupby("key"):
        key = keys.get(group)
        if key is None or not key.numbers_at_age(counts := in_classes(part, key.lower, key.upper)).any():
            continue
        at, own = key.ages.astype(int), key.numbers_at_age(counts)
        numbers[at] += own
        variance[at] += (own.sum() * key.share_errors(counts)) ** 2
        mean_variance += (own.sum() * key.mean_age_error(counts)) ** 2
        if aged:
            sizes[at] += own * np.nan_to_num(key.mean_lengths(counts, *measured(aged[group], "length", "age")))
    total, statuses = numbers.sum(), table["protection"].unique()
    # A key typed as shares does not say how many fish were aged, so its error is not known.
    sure = total > 0 and all(np.allclose(key.aged, key.aged.round()) for key in keys.values())
    return AgeStructure(
        name=name,
        protection=statuses[0] if len(statuses) == 1 else "",
        measured=table["count"].sum(),
        numbers=numbers.tolist(),
        errors=(np.sqrt(variance) / total).tolist() if sure else (),
        mean_lengths=tuple(size / n if size else None for size, n in zip(sizes, numbers, strict=True)),
        mean_age=numbers @ np.arange(oldest + 1) / total if total else None,
        mean_age_se=np.sqrt(mean_variance) / total if sure else None,
    )


def _protection_p(sites: Sequence[AgeStructure]) -> float | None:
    """The p-value that protected and fished sites have the same mean age.

    Sites are the replicates: fish of one site share its history, and would make any difference look certain.
    """
    means = [
        np.array([s.mean_age for s in sites if s.protection == name and s.mean_age is not None])
        for name in (PROTECTED, FISHED)
    ]
    df = sum(map(len, means)) - 2
    if min(map(len, means)) < 1 or df < 1:
        return None
    variance = sum(each.var() * len(each) for each in means) / df * sum(1 / len(each) for each in means)
    return t_test(means[0].mean() - means[1].mean(), np.sqrt(variance), df)


def _sampled(fish: pd.DataFrame, by: str, oldest: int) -> tuple[tuple[AgeStructure, ...], Significance | None]:
    ages = {name: part.to_numpy() // 1 for name, part in fish["age"].groupby(fish[by]) if name}
    structures = tuple(
        AgeStructure(
            name=name,
            protection="",
            measured=len(each),
            numbers=np.bincount(each.astype(int), minlength=oldest + 1).tolist(),
            mean_age=each.mean(),
            mean_age_se=each.std(ddof=1) / np.sqrt(len(each)) if len(each) > 1 else None,
        )
        for name, each in ages.items()
    )
    return structures, anova(list(ages.values()))


def _shown(name: str, key: AgeKey, oldest: int) -> AgeLengthKey:
    aged = np.pad(key.aged, ((0, 0), (int(key.ages[0]), oldest - int(key.ages[-1]))))
    return AgeLengthKey(
        name=name, classes=tuple(zip(key.lower.tolist(), key.upper.tolist(), strict=True)), aged=aged.tolist()
    )
