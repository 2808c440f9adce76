"""The mortality document."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from core.analyses.life_history.mortality.result import BASES, METHODS, CatchCurve, Fishing, MortalityResult
from core.analyses.life_history.mortality.run import method_label
from core.assessment.life_history import blocks
from core.assessment.life_history.blocks import AGE, GROUP, INTERVAL, between, group_label, plain
from core.assessment.presenting import section, titled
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
from core.methods.life_history.maturity import logistic
from core.methods.life_history.natural_mortality import ESTIMATORS


def as_json(result: MortalityResult) -> dict[str, Any]:
    curves = {curve.name: curve for curve in result.curves}

    def described(group: Fishing) -> dict[str, Any]:
        curve = curves.get(group.name)
        return {
            "name": group.name,
            "protected": group.protected,
            "z": group.total,
            "z_interval": group.total_interval,
            "f": group.fishing,
            "f_interval": group.fishing_interval,
            "e": group.exploitation,
            "e_interval": group.exploitation_interval,
            "fits": {name: plain(fit) for name, fit in curve.fits.items()} if curve else {},
            "points": curve.model_dump(include={"at", "ages", "numbers", "used"}) if curve else None,
        }

    return result.shared_json() | {
        "natural_mortality": result.estimates,
        "m": {"method": result.natural_method, "value": result.natural, "interval": result.natural_interval},
        "groups": [described(group) for group in result.groups],
        "same_z": [{"groups": [one, other], "p": p} for one, other, p in result.differences],
        "key_against_raw_ages": [
            {"name": curve.name, "z": curve.line.z, "z_interval": curve.line.interval, "p": p}
            for curve, p in result.raw_ages
            if curve.line
        ],
        "selectivity": [{"name": each.name, "l50_cm": each.l50, "l95_cm": each.l95} for each in result.selectivity],
    }


def present(result: MortalityResult) -> Document:
    natural, rates = natural_table(result), _rates_table(result)
    sections = [_curves(result)] if result.curves else []
    if result.groups:
        explanation = msg(
            "Fishing mortality is F = Z − M, and the exploitation ratio E = F ÷ Z is the share of deaths due to "
            "fishing. Above 0.5, fishing kills more than nature does, which few stocks bear. Most of the uncertainty "
            "comes from M."
        )
        pairs: list[list[Cell]] = [[group_label(a), group_label(b), blocks.p_cell(p)] for a, b, p in result.differences]
        tests = Table(
            msg("Is Z the same in two groups?"),
            [GROUP, GROUP, blocks.P],
            pairs,
            msg("A p under 0.05 says that they differ."),
        )
        sections.append(
            section(
                "fishing",
                msg("Fishing"),
                explanation,
                [rates],
                [each for each in (tests, _raw_table(result)) if each.rows],
            )
        )
    explanation = msg(
        "Each rule was fitted across many species, and can be wrong by half for any one. Those from the greatest age "
        "predict best. Pauly's tends to be too high for long-lived reef fish, which hides fishing."
    )
    if natural.rows:
        sections.append(section("natural", msg("Natural mortality"), explanation, [natural]))
    if result.selectivity:
        sections.append(_selectivity(result))
    maturity = next((each.value for each in result.origins if each.setting == "maturity_cm"), None)
    onward = result.onward("natural_mortality", "total_mortality", "selectivity")
    # Typed here, they need not be typed again.
    onward |= {
        name: value
        for name in ("linf_cm", "k", "t0", "maturity_cm", "growth_from")
        if (value := getattr(result.settings, name))
    }
    # Only where the project has nothing better are these used.
    onward |= {"rough_maturity": maturity is None, "rough_capture": not result.selectivity}
    steps = [NextStep(msg("Find a size limit…"), "per-recruit", onward)]
    if maturity is None and result.offers_reproduction:
        steps.insert(0, NextStep(msg("Reproduction…"), "reproduction", result.onward()))
    return Document(
        titled(msg("Mortality"), result.species),
        _headline(result),
        [_verdict(group, result) for group in result.groups],
        result.notices,
        [*sections, blocks.origins_section(result)],
        [rates, _raw_table(result), natural],
        steps + blocks.viability_step(result, result.counted, result.natural, maturity),
        ReportRole(gravest=blocks.GRAVEST),
    )


def curve_chart(result: MortalityResult, curves: Sequence[CatchCurve]) -> Chart:
    """The catch curves, on which a click puts a point in or out of its line."""
    series = []
    for style, curve in enumerate(curves):
        ages, used = np.array(curve.ages), np.array(curve.used, bool)
        rates = np.array(curve.numbers) / np.array(curve.years)
        for part, label, look in ((used, group_label(curve.name), style), (~used, msg("Left out"), len(curves))):
            picks = [_pick(result, curve.name, at, part is not used) for at in np.array(curve.at)[part].tolist()]
            if picks:
                series.append(
                    Series("points", label, ages[part].tolist(), rates[part].tolist(), style=look, picks=picks)
                )
        if line := curve.line:
            ends = ages[used][[0, -1]]
            fitted = np.exp(line.intercept - line.z * ends).tolist()
            series.append(Series("line", msg("Z = {z:.3f}", z=line.z), ends.tolist(), fitted, style=style))
    y = Axis(msg("Fish per year of age") if result.basis == "lengths" else blocks.FISH.title, log=True)
    note = msg("Numbers are raised for the large fish that are missed.") if result.settings.missed_cm else ""
    return Chart(msg("Catch curve"), AGE, y, series, note=note, hint=msg("Click a point to put it in or out."))


def _pick(result: MortalityResult, group: str, at: float, wanted: bool) -> dict[str, Any]:
    """The settings after a click that puts a point in or out."""
    return {"points": (*(each for each in result.settings.points if each[:2] != (group, at)), (group, at, wanted))}


def natural_table(result: MortalityResult) -> Table:
    rows: list[list[Cell]] = [
        [
            method_label(name),
            msg("Greatest age") if "max_age" in ESTIMATORS[name].needs else msg("Growth"),
            value,
            float(np.exp(-value)),
            "✓" if name == result.natural_method else "",
        ]
        for name, value in result.estimates.items()
        if value
    ]
    columns = [
        Column(msg("Estimate")),
        Column(msg("Based on")),
        Column("M", ".3f"),
        Column(msg("Survive a year"), ".0%"),
        Column(msg("Used")),
    ]
    return Table(msg("Natural mortality"), columns, rows)


def _headline(result: MortalityResult) -> Text:
    rated = [group for group in result.groups if group.exploitation_interval]
    if worst := max(rated, key=lambda group: group.exploitation or 0, default=None):
        text = msg(
            "Fishing causes about {share:.0%} of deaths ({range}). Natural mortality is taken as {m:.2f} a year.",
            share=worst.exploitation,
            range=blocks.shares_between(worst.exploitation_interval),
            m=result.natural,
        )
        text = sentences(text, blocks.doubt(result))
        return text if len(result.groups) == 1 else msg("{name}: {text}", name=group_label(worst.name), text=text)
    if any(notice.code in ("z-below-m", "maturity-beyond-linf") for notice in result.notices):
        return blocks.CONTRADICTED
    if result.natural and result.natural_interval:
        return msg(
            "Natural mortality is about {m:.2f} a year ({range}): without fishing, {alive:.0%} of adults live another "
            "year.",
            m=result.natural,
            range=between(result.natural_interval),
            alive=np.exp(-result.natural),
        )
    if totals := [group.total for group in result.groups if group.total]:
        return msg(
            "Total mortality reaches {z:.2f} a year. How much of that is fishing is not known without M.", z=max(totals)
        )
    return msg("Mortality cannot be estimated from these fish.")


def _verdict(group: Fishing, result: MortalityResult) -> Verdict:
    name = group_label(group.name)
    if group.total is None:
        return Verdict(name, "not-estimable", blocks.NOT_ESTIMABLE)
    figure = msg("Z = {z:.3f}", z=group.total)
    if not group.exploitation_interval:
        return Verdict(
            name, "not-estimable", msg("Taken as unfished") if group.protected else msg("Fishing is not known"), figure
        )
    low, high = group.exploitation_interval
    figure = msg("Z {z:.2f}, F {f:.2f}", z=group.total, f=group.fishing)
    if low > 0.5 and not result.may_alarm:
        return Verdict(name, "declining", msg("Fishing kills more than nature"), figure)
    if high < 0.5 and not result.may_flatter:
        return Verdict(name, "growing", msg("Fishing kills less than nature"), figure)
    return Verdict(name, "uncertain", msg("Fishing may kill more than nature"), figure)


def _rates_table(result: MortalityResult) -> Table:
    rows: list[list[Cell]] = [
        [
            group_label(g.name),
            g.total,
            between(g.total_interval),
            g.fishing,
            between(g.fishing_interval),
            g.exploitation,
            between(g.exploitation_interval),
        ]
        for g in result.groups
    ]
    return Table(
        msg("Rates per year"), [GROUP, *(each for name in "ZFE" for each in (Column(name, ".3f"), INTERVAL))], rows
    )


def _raw_table(result: MortalityResult) -> Table:
    by_key = {group.name: group.total for group in result.groups}
    rows: list[list[Cell]] = [
        [group_label(curve.name), by_key[curve.name], curve.line.z, between(curve.line.interval), blocks.p_cell(p)]
        for curve, p in result.raw_ages
        if curve.line
    ]
    columns = [GROUP, Column(BASES["key"], ".3f"), Column(BASES["aged"], ".3f"), INTERVAL, blocks.P]
    title = msg("Is Z the same by the key and from the aged fish?")
    return Table(title, columns, rows, msg("A p under 0.05 says that they differ."))


def _curves(result: MortalityResult) -> Section:
    views = []
    for curve in result.curves:
        rows: list[list[Cell]] = [
            [METHODS[name], fit.z if fit else None, between(fit.interval if fit else None)]
            for name, fit in curve.fits.items()
        ]
        table = Table(msg("Z by each fit"), [Column(msg("Fit")), Column("Z", ".3f"), INTERVAL], rows)
        views.append(View(group_label(curve.name), [[curve_chart(result, [curve]), table]]))
    if len(views) > 1:
        views.append(View(msg("All groups"), [[curve_chart(result, result.curves)]]))
    explanation = msg(
        "Each year a share of the fish die, so on this scale numbers fall along a straight line whose slope is Z. "
        "Young fish that are not yet fully caught or seen are left out. The line assumes steady mortality and no "
        "trend in recruitment; fish that move away as they grow look as if they died."
    )
    return Section("curves", msg("Catch curves"), explanation, views)


def _selectivity(result: MortalityResult) -> Section:
    series = []
    for style, each in enumerate(result.selectivity):
        along = np.linspace(each.lengths[0], max(each.l95, each.lengths[-1]) * 1.1, 50)
        series.append(Series("points", group_label(each.name), each.lengths, each.caught, style=style))
        series.append(Series("line", "", along.tolist(), logistic(along, each.l50, each.l95).tolist(), style=style))
    chart = Chart(
        msg("Size at capture"),
        blocks.length_axis(result.length_kind),
        Axis(msg("Chance of capture"), limits=(0, 1.05)),
        series,
    )
    rows: list[list[Cell]] = [[group_label(each.name), each.l50, each.l95] for each in result.selectivity]
    table = Table("", [GROUP, Column("L50 (cm)", ".1f"), Column("L95 (cm)", ".1f")], rows)
    explanation = msg(
        "The catch curve on lengths is extended back to the small fish, and those caught are set against those that it "
        "expects. This describes the fishery only if the fish were caught as fishers catch them."
    )
    return section("selectivity", msg("Selectivity"), explanation, [chart, table])
