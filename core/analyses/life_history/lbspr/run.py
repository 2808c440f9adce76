"""Fits each group's lengths, and refits them under the uncertainty of the sample and the life history."""

from dataclasses import replace

import numpy as np

from core.analyses.life_history.lbspr.result import LbsprResult, LbsprSettings, LengthFit, SprEstimate
from core.assessment.findings import DRAWS, Finding, finding
from core.assessment.inputs import Inputs
from core.assessment.life_history import gear
from core.assessment.life_history.blocks import about_group, group_label
from core.assessment.life_history.fish import chosen_fish, groups_of
from core.assessment.life_history.known import LifeHistoryValues, assume_maturity_spread, put_rough_maturity
from core.assessment.life_history.lengths import (
    MOST_CLASSES,
    classes_for,
    in_classes,
    lengths_for,
    pooled_protection,
    source_of,
    unsized,
)
from core.base.messages import InputError, Notice, msg
from core.base.progress import Progress, Step, unwatched
from core.methods.arrays import Floats
from core.methods.life_history import Undetermined
from core.methods.life_history.inference import central
from core.methods.life_history.lbspr import HIGHEST, LOWEST, LengthStock
from core.methods.life_history.natural_mortality import scattered
from core.species.values import ASSUMED
from core.surveys.samples import PROTECTED

FEWEST_FISH, ENOUGH_FISH = 30, 200
DOME_ERROR = 0.05  # of a typed length at which large fish are missed
LINF_REACH = 1.35  # draws of L∞ are kept within this factor, so that one set of classes holds them all


def prepare(
    settings: LbsprSettings, inputs: Inputs
) -> tuple[LifeHistoryValues, Floats, dict[str, Floats], list[Notice]]:
    """What is known, the edges of classes from length 0, and each group's fish in them."""
    known = LifeHistoryValues(settings, inputs)
    if settings.rough_maturity:
        put_rough_maturity(known, settings.seed)
    lengths = lengths_for(settings, inputs, known.species, known.length_kind, "samples")
    known.species, known.length_kind = lengths.species, lengths.kind
    notices = inputs.notices() + known.notices + lengths.notices + unsized(lengths.table)
    if lengths.source == "census":
        message = msg(
            "This method assumes lengths like a catch's: few small fish, and all the large ones. Divers' counts often "
            "are not, and then it misleads. For them, quote “Fishing and spawning”, which may differ widely."
        )
        notices.append(Notice("census-is-no-catch", message))
    linf = known.need("linf_cm")
    notices += known.open_ended_growth()
    known.need("maturity_cm")
    assume_maturity_spread(known)
    seen = classes_for(lengths.table, settings.class_width_cm, linf / 25)
    width, top = seen[-1] - seen[-2], max(linf * LINF_REACH * (1 + 2 * settings.linf_cv), seen[-1])
    if top / width > 2 * MOST_CLASSES:
        raise InputError("too-many-classes", msg("That makes too many classes. Widen them."), "class_width_cm")
    edges = np.arange(seen[-1] % width, top + width, width).round(9)
    edges = np.append(0, edges[edges > 1e-6])
    groups = groups_of(lengths.table, settings.by, notices)
    notices += pooled_protection(part["protection"] for part in groups.values())
    return known, edges, {name: in_classes(part, edges[:-1], edges[1:]) for name, part in groups.items()}, notices


def reads(settings: LbsprSettings, inputs: Inputs) -> str:
    known, edges, groups, _ = prepare(settings, inputs)
    return known.digest() + repr([edges.tolist(), {name: each.round(6).tolist() for name, each in groups.items()}])


def run(settings: LbsprSettings, inputs: Inputs, progress: Progress = unwatched) -> LbsprResult:
    known, edges, groups, notices = prepare(settings, inputs)
    rng, values = np.random.default_rng(settings.seed), known.values
    _add_uncertainty(settings, known, rng, notices)
    source, dome = source_of(settings, inputs, "samples"), gear.put_dome(settings, known)
    stock = LengthStock(
        edges,
        values["linf_cm"],
        values["m_over_k"],
        (values["maturity_cm"], values["maturity_95_cm"]),
        settings.linf_cv,
        settings.fecundity_power,
        float(settings.as_r_package),
        dome,
        dome_spares=source != "census",
    )
    drawn = replace(
        stock,
        linf=known.draws("linf_cm").clip(stock.linf / LINF_REACH, stock.linf * LINF_REACH),
        m_over_k=known.draws("m_over_k"),
        maturity=(known.draws("maturity_cm"), known.draws("maturity_95_cm")),
    )
    if dome:
        error = scattered(1, DOME_ERROR, DRAWS, rng)
        drawn = replace(drawn, dome=(dome[0] * error, dome[1] * error))
    contradictions, fits, findings = known.late_maturity(), [], list[list[Finding]]()
    for done, (name, counts) in enumerate(groups.items()):
        progress(Step(msg("Resampling"), done, len(groups)))
        fit, said = LengthFit(name=name, counts=counts.tolist()), list[Notice]()
        try:
            if not contradictions:
                fit, draws = _fitted(fit, stock, drawn, rng, said)
                findings += [pair] if (pair := _findings(fit, draws, known, stock)) else []
        except Undetermined as problem:
            said = [Notice(problem.code, problem.message)]
        fits.append(fit)
        notices += [about_group(name, each) for each in said]
    if not dome and any(fit.estimates and fit.estimates["spr"].value < settings.target_spr for fit in fits):
        sampled = chosen_fish(settings, inputs, known.species, known.length_kind) if source == "samples" else None
        shown = gear.against_divers(sampled.table, known.species, sampled.kind, inputs) if sampled else []
        notices += shown or [gear.UNSEEN_LARGE_FISH]
    return LbsprResult(
        settings=settings,
        species=known.species,
        length_kind=known.length_kind,
        contradicted=bool(contradictions),
        middles=stock.middles.tolist(),
        groups=tuple(fits),
        findings=tuple(
            each for pair in sorted(findings, key=lambda pair: -pair[0].values["fishing_mortality"]) for each in pair
        ),
        origins=known.origins(),
        notices=(*notices, *contradictions),
    )


def _add_uncertainty(
    settings: LbsprSettings, known: LifeHistoryValues, rng: np.random.Generator, notices: list[Notice]
) -> None:
    known.put_typed("linf_cm", settings.linf_sd, rng)
    known.put_typed("natural_mortality", settings.natural_mortality_sd, rng)
    if known.put_typed("m_over_k", settings.natural_mortality_sd, rng):
        return
    if "natural_mortality" in known.values:
        ratio = known.values["natural_mortality"] / known.need("k")
        known.put("m_over_k", ratio, msg("M ÷ K"), (known.draws("natural_mortality") / known.draws("k")).clip(0.02, 50))
    else:
        known.put("m_over_k", 1.5, ASSUMED, scattered(1.5, 0.45, DRAWS, rng))
        message = msg(
            "M ÷ K was taken as 1.5. Many reef fish have less, and for them spawning is overstated. Give M and K if "
            "you can."
        )
        notices.append(Notice("m-over-k-assumed", message))


def _fitted(
    fit: LengthFit, stock: LengthStock, drawn: LengthStock, rng: np.random.Generator, notices: list[Notice]
) -> tuple[LengthFit, dict[str, Floats]]:
    counts = np.array(fit.counts)
    n = counts.sum()
    if n < FEWEST_FISH or np.count_nonzero(counts) < 5:
        message = msg(
            "Spawning cannot be estimated from fewer than {n} fish or five length classes. Measure more fish.",
            n=FEWEST_FISH,
        )
        raise Undetermined("too-few-lengths", message)
    if counts[stock.edges[:-1] >= stock.linf * (1 + 2 * stock.linf_cv)].sum() > 0.03 * n:
        message = msg("Many fish are far longer than L∞. Check L∞, and the unit and kind of length.")
        raise Undetermined("longer-than-linf", message)
    best = stock.best_fit(counts)
    if best[0, 0] > np.log(0.95) or best[0, 2] > HIGHEST[2] - 1e-6:
        message = msg(
            "These lengths cannot tell fishing from the gear's choice of sizes. Check L∞, and measure a catch with a "
            "wider range."
        )
        raise Undetermined("selectivity-confounded", message)
    if best[0, 2] < LOWEST[2] + 1:
        message = msg("The lengths show no fishing at all. If these fish are fished, L∞ is too low or M ÷ K too high.")
        notices.append(Notice("no-fishing-seen", message))
    if n < ENOUGH_FISH:
        message = msg("This rests on {n:,.0f} fish. Measure at least {enough}.", n=n, enough=ENOUGH_FISH)
        notices.append(Notice("few-lengths", message))
    expected = n * stock.catch_shares(best)[0]
    common = expected >= 1
    # Fish come in schools and year classes, so a sample that fits badly is worth fewer independent fish.
    scatter = max(np.sum((counts - expected)[common] ** 2 / expected[common]) / max(common.sum() - 4, 1), 1)
    if scatter > 5 and np.abs(counts - expected).sum() > 0.25 * n:
        message = msg(
            "The model fits these lengths badly. A strong year class, or gear that misses large fish, can do that."
        )
        notices.append(Notice("poor-length-fit", message))
    resampled = rng.multinomial(max(round(n / scatter), 10), counts / n, DRAWS).astype(float)
    start = (best - np.log(drawn.linf / stock.linf)[:, None] * [1, 1, 0]).clip(LOWEST + np.array([0, 1, 4]), HIGHEST)
    refits = drawn.fit(resampled, start, rounds=20)[0]
    names = ("spr", "sl50_cm", "sl95_cm", "f_over_m")
    values = dict(zip(names, (stock.spr(best), *stock.fishery(best)), strict=True))
    draws = dict(zip(names, (drawn.spr(refits), *drawn.fishery(refits)), strict=True))
    estimates = {name: SprEstimate(value=values[name][0], interval=central(draws[name])) for name in names}
    unfished = n * stock.catch_shares(best - np.array([0, 0, 50]))[0]
    return fit.changed(fitted=expected.tolist(), unfished=unfished.tolist(), estimates=estimates), draws


def _findings(fit: LengthFit, draws: dict[str, Floats], known: LifeHistoryValues, stock: LengthStock) -> list[Finding]:
    """F and the size at capture, to hand on. Lengths give only F ÷ M, so that needs K."""
    if not fit.estimates or "k" not in known.values or fit.name == PROTECTED:
        return []
    found, label = {name: each.value for name, each in fit.estimates.items()}, group_label(fit.name)
    fishing = {"fishing_mortality": found["f_over_m"] * known.values["m_over_k"] * known.values["k"]}
    if stock.dome and stock.dome_spares:  # F is then that of the sizes that are not missed
        fishing |= {"missed_cm": stock.dome[0], "missed_95_cm": stock.dome[1]}
    drawn = draws["f_over_m"] * known.draws("m_over_k") * known.draws("k")
    sizes = {"capture_cm": found["sl50_cm"], "capture_95_cm": found["sl95_cm"]}
    return [
        finding("total_mortality", fit.name, label, fishing, fishing_mortality=drawn),
        finding("selectivity", fit.name, label, sizes, capture_cm=draws["sl50_cm"], capture_95_cm=draws["sl95_cm"]),
    ]
