"""The document for spawning potential from lengths."""

from collections.abc import Sequence
from typing import Any

from core.analyses.life_history.lbspr.result import LbsprResult, LengthFit
from core.assessment.life_history import blocks
from core.assessment.life_history.blocks import (
    FISH,
    GROUP,
    INTERVAL,
    between,
    group_label,
    spawning_left,
    spawning_verdict,
)
from core.assessment.presenting import NUMBER_OF_FISH, titled
from core.base.document import (
    Axis,
    Cell,
    Chart,
    Column,
    Document,
    NextStep,
    ReportRole,
    Section,
    Series,
    Table,
    Verdict,
    View,
)
from core.base.messages import Text, msg, sentences

FIGURES = {
    "spr": Column("SPR", ".0%"),
    "f_over_m": Column("F/M", ".2f"),
    "sl50_cm": Column("SL50 (cm)", ".1f"),
    "sl95_cm": Column("SL95 (cm)", ".1f"),
}


def as_json(result: LbsprResult) -> dict[str, Any]:
    groups = []
    for fit in result.groups:
        found = {name: (fit.estimates or {}).get(name) for name in FIGURES}
        groups.append(
            {"name": fit.name, "n": sum(fit.counts)}
            | {name: each and each.value for name, each in found.items()}
            | {"intervals": {name: each and each.interval for name, each in found.items()}}
        )
    return result.shared_json() | {"groups": groups}


def present(result: LbsprResult) -> Document:
    target, axis = result.settings.target_spr, blocks.length_axis(result.length_kind)
    verdicts, rows = [], list[list[Cell]]()
    for fit in result.groups:
        name = group_label(fit.name)
        if fit.estimates:
            spr, fishing, half, full = (fit.estimates[key] for key in FIGURES)
            verdicts.append(spawning_verdict(name, spr.value, spr.interval, target, result))
            rows.append(
                [
                    name,
                    sum(fit.counts),
                    spr.value,
                    blocks.shares_between(spr.interval),
                    fishing.value,
                    between(fishing.interval),
                    half.value,
                    full.value,
                ]
            )
        else:
            verdicts.append(Verdict(name, "not-estimable", blocks.NOT_ESTIMABLE))
    spr_column, f_column, *sizes = FIGURES.values()
    table = Table("", [GROUP, FISH, spr_column, INTERVAL, f_column, INTERVAL, *sizes], rows)
    explanation = msg(
        "Fishing removes large fish, so their shortage shows how much spawning is lost (LBSPR). It assumes steady "
        "recruitment, and that capture rises with length and stays high, unless you say at what length large fish "
        "are missed. Gear that misses them, or an L∞ that is too high, looks like heavy fishing."
    )
    views = [
        View(group_label(fit.name), [[length_chart(result.middles, fit, axis)], [table] if rows else []])
        for fit in result.groups
    ]
    return Document(
        titled(msg("Status from lengths"), result.species),
        _headline(result),
        verdicts,
        result.notices,
        [Section("lengths", msg("Lengths"), explanation, views), blocks.origins_section(result)],
        [table],
        _size_limit(result),
        ReportRole(gravest=blocks.GRAVEST),
    )


def length_chart(middles: Sequence[float], fit: LengthFit, axis: Axis) -> Chart:
    held = [
        at for at, counts in enumerate(zip(fit.counts, fit.unfished or fit.counts, strict=True)) if max(counts) > 0.2
    ]
    shown = slice(max(held[0] - 1, 0), held[-1] + 2) if held else slice(None)
    series = [Series("bars", msg("Measured"), middles[shown], fit.counts[shown])]
    if fit.estimates:
        series.append(Series("line", msg("Fitted"), middles[shown], fit.fitted[shown], style=1))
        series.append(Series("line", msg("If unfished"), middles[shown], fit.unfished[shown], style=2))
    return Chart(msg("{name}: fish by length", name=group_label(fit.name)), axis, NUMBER_OF_FISH, series)


def _worst(result: LbsprResult) -> tuple[str, dict[str, Any]] | None:
    fitted = [(fit.name, fit.estimates) for fit in result.groups if fit.estimates]
    return min(fitted, key=lambda each: each[1]["spr"].value, default=None)


def _headline(result: LbsprResult) -> Text:
    if result.contradicted:
        return blocks.CONTRADICTED
    if not (worst := _worst(result)):
        return msg("Spawning cannot be estimated from these lengths.")
    text = spawning_left(worst[1]["spr"].value, worst[1]["spr"].interval, result.settings.target_spr)
    if result.may_alarm:
        text = sentences(text, blocks.doubt(result))
    elif any(notice.code == "large-fish-unseen" for notice in result.notices):
        text = sentences(text, msg("That holds only if the largest fish are not missed."))
    return text if len(result.groups) == 1 else msg("{name}: {text}", name=group_label(worst[0]), text=text)


def _size_limit(result: LbsprResult) -> list[NextStep]:
    if not result.findings:
        return []
    settings, known = result.settings, {each.setting: each.value for each in result.origins}
    kept = ("growth_from", "linf_cm", "k", "maturity_from", "maturity_cm", "maturity_95_cm", "target_spr")
    values = {name: getattr(settings, name) for name in (*kept, "natural_mortality_from", "natural_mortality")}
    if "natural_mortality" not in known or settings.m_over_k:
        values["natural_mortality"] = round(known["m_over_k"] * known["k"], 3)
    return [
        NextStep(msg("Find a size limit…"), "per-recruit", result.onward("total_mortality", "selectivity") | values)
    ]
