"""Sets total mortality against natural mortality."""

from itertools import combinations

import numpy as np

from core.analyses.life_history.mortality.curves import Sampling, fit_curve
from core.analyses.life_history.mortality.numbers import Numbers, basis_of, gather, of_aged_fish
from core.analyses.life_history.mortality.result import (
    NATURAL_METHODS,
    RESERVE,
    Basis,
    CatchCurve,
    Fishing,
    MortalityResult,
    MortalitySettings,
)
from core.analyses.life_history.mortality.selectivity import first_fished, gear_curves, selections
from core.assessment.findings import DRAWS, Finding, finding
from core.assessment.inputs import Inputs
from core.assessment.life_history import gear
from core.assessment.life_history.blocks import about_group, group_label
from core.assessment.life_history.fish import SampledFish, chosen_fish, digest, some_fish
from core.assessment.life_history.known import LifeHistoryValues, is_clearly_below, z_below_m
from core.assessment.life_history.lengths import counted_as, pooled_protection, source_of
from core.assessment.settings import refuse
from core.base.messages import InputError, Notice, Text, msg
from core.base.progress import Progress, unwatched
from core.methods.arrays import Floats
from core.methods.life_history.catch_curve import Decline, slopes_p
from core.methods.life_history.inference import central, special
from core.methods.life_history.natural_mortality import ESTIMATORS, estimates, scattered
from core.species.values import TYPED
from core.surveys.samples import ALL


def method_label(name: str) -> Text:
    return TYPED if name == "typed" else NATURAL_METHODS[name]


def prepare(
    settings: MortalitySettings, inputs: Inputs
) -> tuple[LifeHistoryValues, SampledFish, Basis, list[Numbers], list[Notice]]:
    if settings.natural_method not in (None, *NATURAL_METHODS):
        message = msg(
            "“{value}” is not {wanted}.",
            value=settings.natural_method,
            wanted=msg("one of {choices}", choices=[RESERVE, *ESTIMATORS]),
        )
        raise refuse("natural_method", message)
    # A catch curve of another kind has no use for a key, and any catch curve has none for a typed Z.
    known = LifeHistoryValues(
        settings if settings.catch_curve in (None, "key") else settings.changed(ages_from=None), inputs
    )
    own_ages = settings.catch_curve == "aged" or (settings.catch_curve == "key" and "ages" not in known.links)
    fish = (some_fish if own_ages else chosen_fish)(settings, inputs, known.species, known.length_kind)
    known.species = fish.species
    notices = inputs.notices() + known.notices + known.late_maturity() + fish.notices
    for name in ("max_age", "temperature_c", "at_length_cm"):
        if value := getattr(settings, name):
            known.put(name, value, TYPED)
    if "max_age" not in known.values and fish.table["age"].max() >= 1:
        known.put("max_age", float(fish.table["age"].max()), msg("The oldest sampled fish"))
    if "at_length_cm" not in known.values and "maturity_cm" in known.values:
        known.put("at_length_cm", known.values["maturity_cm"], msg("The length at maturity"))
    basis = basis_of(settings, known, fish)
    groups = gather(basis, settings, inputs, known, fish, notices)
    if groups and gear.put_dome(settings, known):
        known.assume("t0", 0)
        known.need("linf_cm")
        known.need("k")
    if groups:
        known.values.pop("total_mortality", None)
    elif not settings.natural_mortality and not any(estimates(known.values).values()):
        message = msg("Give the greatest age, or L∞ and K, or some fish to draw a catch curve from.")
        raise InputError("value-needed", message, "max_age")
    return known, fish, basis, groups, notices


def reads(settings: MortalitySettings, inputs: Inputs) -> str:
    known, fish, _, groups, _ = prepare(settings, inputs)
    numbers = [(each.name, sorted(each.statuses), each.at.tolist(), each.numbers.round(6).tolist()) for each in groups]
    # Only this fit reads the classes beyond L∞, and the fish behind a key.
    more = [(each.in_classes.round(6).tolist(), each.aged.tolist()) for each in groups]
    return (
        known.digest() + digest(fish.table) + repr(numbers) + (repr(more) if settings.method == "year_classes" else "")
    )


def run(settings: MortalitySettings, inputs: Inputs, progress: Progress = unwatched) -> MortalityResult:
    known, fish, basis, numbers, notices = prepare(settings, inputs)
    rng = np.random.default_rng(settings.seed)
    source = _source(settings, inputs, known, basis)
    counted = source == "census" or (basis == "key" and "ages" in known.links and settings.method != "year_classes")
    dome = gear.put_dome(settings, known) if numbers else None
    # What divers see says nothing of what gear takes, so selectivity comes from the lengths of a catch.
    of_catch = basis == "lengths" and not counted
    gears = (
        [] if of_catch else selections(gear_curves(settings, known, fish, None if counted else dome), known, notices)
    )
    youngest = first_fished(gears, known, basis, notices) if counted and settings.first_age is None else 0
    sampling = Sampling(basis, known, counted, youngest, dome)
    fitted = [fit_curve(group, sampling, settings, notices) for group in numbers]
    if of_catch:
        # Selectivity is read off a straight line through the classes' ages, which uneven year classes do not give.
        straight = settings.changed(method="poisson") if settings.method == "year_classes" else settings
        gears = selections([fit_curve(group, sampling, straight, []) for group in numbers], known, notices)
    if source == "samples" and not dome:
        notices += gear.against_divers(fish.table, known.species, fish.kind, inputs)
    if settings.points:
        notices = [each for each in notices if each.code != "unfished-ages"]
    notices += pooled_protection(group.statuses for group in numbers)
    by_rule = estimates(known.values)
    method = _natural(settings, known, by_rule, fitted, rng, notices)
    findings = []
    if method:
        values = {"natural_mortality": known.values["natural_mortality"]}
        draws = known.draws("natural_mortality")
        findings.append(finding("natural_mortality", ALL, method_label(method), values, natural_mortality=draws))
    groups = [_fishing(curve.name, curve.protected, curve.line, known, rng, findings, notices) for curve in fitted]
    if settings.total_mortality and not fitted:
        groups = [_fishing(ALL, False, Decline(settings.total_mortality, 0, 1, 0), known, rng, findings, notices)]
    # The most heavily fished first, since that is the one that a later step starts from.
    findings.sort(key=lambda each: -each.values.get("total_mortality", 0))
    findings += [
        finding("selectivity", each.name, group_label(each.name), {"capture_cm": each.l50, "capture_95_cm": each.l95})
        for each in gears
    ]
    lines = [(curve.name, curve.line) for curve in fitted if curve.line]
    raw_ages = _raw_ages(dict(lines), settings, known, fish, notices) if basis == "key" else ()
    if basis == "lengths" or (method in ESTIMATORS and "k" in ESTIMATORS[method].needs):
        notices += known.open_ended_growth()
    heavy = any((group.exploitation or 0) > 0.5 for group in groups)
    if heavy and fitted and not dome and all(each.code != "gear-misses-large-fish" for each in notices):
        notices.append(gear.UNSEEN_LARGE_FISH)
    return MortalityResult(
        settings=settings,
        species=known.species,
        length_kind=known.length_kind or (fish.kind if len(fish.table) else None),
        counted=counted_as(inputs, known.species) is not None,
        offers_reproduction=fish.sexed and all(each.kind != "reproduction" for each in inputs.earlier.values()),
        basis=basis,
        estimates=by_rule,
        natural_method=method,
        natural=known.values.get("natural_mortality"),
        natural_interval=central(known.draws("natural_mortality")) if method else None,
        curves=tuple(fitted),
        groups=tuple(groups),
        differences=tuple((a, b, slopes_p(one, other)) for (a, one), (b, other) in combinations(lines, 2)),
        selectivity=tuple(gears),
        raw_ages=raw_ages,
        findings=tuple(findings),
        origins=known.origins(),
        notices=tuple(notices),
    )


def _source(settings: MortalitySettings, inputs: Inputs, known: LifeHistoryValues, basis: Basis) -> str:
    """Whose numbers the curve is of: "census", "samples" or "typed"."""
    if basis == "key":
        return source_of(known.links["ages"].result.settings if "ages" in known.links else settings, inputs, "census")
    if basis == "lengths":
        return source_of(settings, inputs, "samples")
    return "samples" if basis == "aged" else "typed"


def _raw_ages(
    by_key: dict[str, Decline],
    settings: MortalitySettings,
    known: LifeHistoryValues,
    fish: SampledFish,
    notices: list[Notice],
) -> tuple[tuple[CatchCurve, float | None], ...]:
    """The curves of the aged fish themselves, each tested against its group's curve from the key."""
    try:
        groups = [group for group in of_aged_fish(fish, settings.by, []) if group.name in by_key]
    except InputError:
        return ()
    # The ages chosen for the key's line say nothing of where the gear starts.
    usual = MortalitySettings(method=settings.method)
    found = []
    for group in groups:
        curve = fit_curve(group, Sampling("aged", known), usual, [])
        if curve.line is None:
            continue
        found.append((curve, p := slopes_p(by_key[group.name], curve.line)))
        if p is not None and p < 0.05:
            message = msg(
                "Z is {key:.2f} by the key, and {raw:.2f} from the aged fish alone. They were probably not caught in "
                "proportion to their numbers, which the key corrects.",
                key=by_key[group.name].z,
                raw=curve.line.z,
            )
            notices.append(about_group(group.name, Notice("key-differs-from-raw-ages", message), "info"))
    return tuple(found)


def _z_draws(line: Decline, rng: np.random.Generator) -> Floats:
    scores = special().stdtrit(line.df, (np.arange(DRAWS) + 0.5) / DRAWS) if line.se else np.zeros(DRAWS)
    return np.maximum(line.z + line.se * rng.permutation(scores), 0.01)


def _most_trusted(by_rule: dict[str, float | None], settings: MortalitySettings, notices: list[Notice]) -> str | None:
    """The first rule that gives M, unless that rests on the oldest sampled fish and growth gives less.

    Fishing shortens lives, so M from a fished sample's oldest fish comes out near Z, however hard it is fished.
    """
    found = {name: value for name, value in by_rule.items() if value}
    first = next(iter(found), None)
    by_growth = next((name for name in found if "max_age" not in ESTIMATORS[name].needs), None)
    if not first or not by_growth or settings.max_age or found[by_growth] >= found[first]:
        return first
    message = msg(
        "M is a rough figure from growth, since fishing may have removed the oldest fish. Give the greatest age known "
        "for the species to narrow it."
    )
    notices.append(Notice("m-from-growth", message))
    return by_growth


def _natural(
    settings: MortalitySettings,
    known: LifeHistoryValues,
    by_rule: dict[str, float | None],
    fitted: list[CatchCurve],
    rng: np.random.Generator,
    notices: list[Notice],
) -> str | None:
    """Puts M among what is known, and says by which method."""
    if known.put_typed("natural_mortality", settings.natural_mortality_sd, rng):
        return "typed"
    method = settings.natural_method or _most_trusted(by_rule, settings, notices)
    if method == RESERVE:
        lines = [curve.line for curve in fitted if curve.protected and curve.line]
        if not lines:
            message = msg("No protected group has a catch curve, so M cannot be taken from one. Compare by protection.")
            notices.append(Notice("no-reserve", message))
            return None
        draws = np.mean([_z_draws(line, rng) for line in lines], axis=0)
        known.put("natural_mortality", float(np.mean([line.z for line in lines])), method_label(method), draws)
        message = msg(
            "Z in a reserve equals M only if it is older than its fish, is not poached, and fish stay inside it."
        )
        notices.append(Notice("reserve-as-natural", message, "info"))
    elif method:
        rule = ESTIMATORS[method]
        for name in rule.needs:
            known.need(name)
        value = by_rule[method] or 0
        known.put("natural_mortality", value, method_label(method), scattered(value, rule.spread, DRAWS, rng))
        if "max_age" in rule.needs and not settings.max_age:
            message = msg(
                "M rests on the oldest sampled fish. Fishing removes old fish, which makes M look higher and F lower. "
                "Give the greatest age known."
            )
            notices.append(Notice("max-age-from-sample", message))
    else:
        message = msg("Give the greatest age, or L∞ and K, to estimate natural mortality.")
        notices.append(Notice("no-natural-mortality", message, "info"))
    return method


def _fishing(
    name: str,
    protected: bool,
    line: Decline | None,
    known: LifeHistoryValues,
    rng: np.random.Generator,
    findings: list[Finding],
    notices: list[Notice],
) -> Fishing:
    if line is None:
        return Fishing(name=name, protected=protected, total=None)
    interval = (max(line.interval[0], 0), line.interval[1]) if line.se else None
    found = Fishing(name=name, protected=protected, total=line.z, total_interval=interval)
    if protected:
        return found
    total, natural = _z_draws(line, rng), known.values.get("natural_mortality")
    findings.append(
        finding("total_mortality", name, group_label(name), {"total_mortality": line.z}, total_mortality=total)
    )
    if natural is None:
        return found
    if line.z < natural and is_clearly_below(total, known.draws("natural_mortality")):
        notices.append(about_group(name, z_below_m(line.z, natural)))
        return found
    if known.late_maturity():
        return found
    fishing = np.maximum(total - known.draws("natural_mortality"), 0)
    return found.changed(
        fishing=max(line.z - natural, 0),
        fishing_interval=central(fishing),
        exploitation=max(1 - natural / line.z, 0),
        exploitation_interval=central(fishing / total),
    )
