"""The reproduction document."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from core.analyses.life_history.reproduction.result import MaturityFit, ReproductionResult
from core.analyses.life_history.reproduction.run import whose
from core.assessment.life_history import blocks
from core.assessment.life_history.blocks import AGE, FISH, GROUP, INTERVAL, between, group_label, plain
from core.assessment.presenting import NUMBER_OF_FISH, section, titled
from core.base.document import Axis, Cell, Chart, Column, Document, Guide, NextStep, Section, Series, Table
from core.base.messages import Text, msg, sentences
from core.surveys.samples import ALL, FEMALE, LABELS, MALE, SAMPLE_FIELDS


def as_json(result: ReproductionResult) -> dict[str, Any]:
    def described(fit: MaturityFit) -> dict[str, Any]:
        ogive = fit.ogive
        figures = {
            f"at_{share}{suffix}": ogive and getattr(ogive, method)(share / 100)
            for share in (50, 95)
            for suffix, method in (("", "at"), ("_se", "se"), ("_interval", "interval"))
        }
        return {"name": fit.name, "n": fit.n, "between": fit.between} | figures

    return result.shared_json() | {
        "maturity_by_length": [described(fit) for fit in result.by_length],
        "maturity_by_age": [described(fit) for fit in result.by_age],
        "sex_change": result.sex_change and described(result.sex_change),
        "mean_age_by_sex": {
            "groups": [each.model_dump() for each in result.mean_ages],
            "anova": plain(result.same_mean_age),
        },
        "sex_ratio": {
            "females": result.females,
            "males": result.males,
            "even": plain(result.even_sexes),
            "same_at_all_ages": plain(result.sexes_by_age),
            "ages": [dict(zip(("age", "females", "males"), row, strict=True)) for row in result.sexes_at_age],
        },
        "ovary_by_length": result.ovary_by_length and plain(result.ovary_by_length.lines[ALL]),
        "ovary_by_age": result.ovary_by_age and plain(result.ovary_by_age.lines[ALL]),
        "agreement": {name: each.model_dump() for name, each in result.agreement.items()},
    }


def present(result: ReproductionResult) -> Document:
    length = blocks.length_axis(result.length_kind)
    fits = [(each, axis) for each, axis in ((result.by_length, length), (result.by_age, AGE)) if each]
    tables = [_maturity_table(*pair, result) for pair in fits]
    explanation = msg(
        "A logistic curve is fitted to each fish's maturity; the points show classes of fish. Outside the spawning "
        "season a resting adult is easily taken for immature, which makes maturity look later than it is."
    )
    charts = [maturity_chart(*pair) for pair in fits]
    sections = [section("maturity", msg("Maturity"), explanation, charts, tables)] if fits else []
    if result.sex_change:
        sections.append(_sex_change(result.sex_change, length))
    if result.even_sexes:
        sections.append(_sexes(result))
    ovary = Axis(msg("Ovary weight (g)"), from_zero=True)
    relations = [
        (relation.chart(msg("Mature females"), axis, ovary), relation.table(equation))
        for relation, axis, equation in (
            (result.ovary_by_length, length, msg("Ovary = a × length^b")),
            (result.ovary_by_age, AGE, msg("Ovary = a × exp(b × age)")),
        )
        if relation
    ]
    if relations:
        explanation = msg(
            "Where b for length is above 3, large females make more eggs for their weight, and spawning biomass "
            "understates their worth."
        )
        sections.append(section("ovaries", msg("Ovaries"), explanation, *zip(*relations, strict=True)))
    if result.agreement:
        rows: list[list[Cell]] = [
            [SAMPLE_FIELDS[name][0], each.n, each.share, each.kappa] for name, each in result.agreement.items()
        ]
        table = Table(
            msg("By eye against the reliable method"),
            [Column(""), FISH, Column(msg("Agree"), ".0%"), Column("κ", ".2f")],
            rows,
        )
        explanation = msg(
            "Cohen's κ is 0 where two methods agree only by chance, and 1 where they always do. Below 0.6, do not "
            "rely on the eye."
        )
        sections.append(section("staging", msg("Staging"), explanation, [table]))
    ogive = result.by_length[0].ogive if result.by_length else None
    mature = any(each.topic == "maturity" for each in result.findings)
    onward = result.onward("maturity", "sex_change") | ({} if mature else {"rough_maturity": True})
    steps = [
        NextStep(msg("Mortality…"), "mortality", result.onward("maturity")),
        NextStep(msg("Find a size limit…"), "per-recruit", onward),
    ]
    if ogive:
        steps.append(NextStep(msg("Status from lengths…"), "lbspr", result.onward("maturity")))
    steps += blocks.viability_step(result, result.counted, None, ogive.at(0.5) if ogive else None)
    title = titled(msg("Reproduction"), result.species)
    return Document(title, _headline(result), (), result.notices, sections, tables, steps)


def maturity_chart(fits: Sequence[MaturityFit], axis: Axis) -> Chart:
    return _share_chart(fits, axis, msg("Share mature, with 95% bands"), msg("Share mature"))


def _share_chart(fits: Sequence[MaturityFit], axis: Axis, title: Text, share: Text) -> Chart:
    series = []
    for style, fit in enumerate(fits[1:] or fits):
        x, shares = [each[0] for each in fit.classes], [each[2] for each in fit.classes]
        series.append(Series("points", group_label(fit.name) if fits[1:] else "", x, shares, style=style))
        if fit.ogive:
            along = np.linspace(x[0], x[-1], 60)
            fitted, low, high = (each.tolist() for each in fit.ogive.band(along))
            series += [
                Series("band", "", along.tolist(), fitted, low, high, style),
                Series("line", "", along.tolist(), fitted, style=style),
            ]
    return Chart(title, axis, Axis(share, limits=(0, 1)), series, [Guide("level", 0.5, "")])


def _sex_change(fit: MaturityFit, length: Axis) -> Section:
    share = msg("Share male") if fit.name == MALE else msg("Share female")
    explanation = msg(
        "Where fish change sex, fishing the large ones takes mostly one sex. Fish known to be immature are left out. "
        "Many species change sex sooner where they are fished, so this length holds for the reefs sampled."
    )
    return section("sex-change", msg("Sex change"), explanation, [_share_chart([fit], length, share, share)])


def _maturity_table(fits: Sequence[MaturityFit], axis: Axis, result: ReproductionResult) -> Table:
    rows: list[list[Cell]] = [
        [
            group_label(whose(fit.name, result.settings)),
            fit.n,
            *([fit.ogive.at(0.5), between(fit.ogive.interval(0.5)), fit.ogive.at(0.95)] if fit.ogive else [None] * 3),
        ]
        for fit in fits
    ]
    return Table(
        axis.title, [GROUP, FISH, Column(msg("Half mature"), ".1f"), INTERVAL, Column(msg("95% mature"), ".1f")], rows
    )


def _headline(result: ReproductionResult) -> Text:
    said: list[Text] = []
    for fit in result.by_length[:1]:
        if fit.ogive:
            span = between(fit.ogive.interval(0.5))
            said.append(msg("Half are mature at {length:.1f} cm ({range}).", length=fit.ogive.at(0.5), range=span))
        else:
            said.append(fit.problem or "")
    for fit in result.by_age[:1]:
        if fit.ogive:
            span = between(fit.ogive.interval(0.5))
            said.append(msg("Half are mature by age {age:.1f} ({range}).", age=fit.ogive.at(0.5), range=span))
        elif not said:
            said.append(fit.problem or "")
    if not said:
        said.append(msg("These fish have no maturity recorded, so a size limit will use a rough or a typed one."))
    if change := result.sex_change:
        if change.ogive:
            span = between(change.ogive.interval(0.5))
            said.append(
                msg("Half have changed sex at {length:.1f} cm ({range}).", length=change.ogive.at(0.5), range=span)
            )
        elif change.between:
            said.append(
                msg(
                    "They change sex between {low:.3g} and {high:.3g} cm.",
                    low=change.between[0],
                    high=change.between[1],
                )
            )
    return sentences(*said)


def _sexes(result: ReproductionResult) -> Section:
    ages = [row[0] for row in result.sexes_at_age]
    series = []
    for style, sex in enumerate((FEMALE, MALE)):
        fish = [row[1 + style] for row in result.sexes_at_age]
        series.append(Series("bars", LABELS[sex], ages, fish, style=style, shift=0.4 * style - 0.2, width=0.4))
    chart = Chart(msg("Sexes by age"), Axis(AGE.title, whole=True), NUMBER_OF_FISH, series)
    rows: list[list[Cell]] = [
        [msg("As many of each"), *blocks.test_cells(result.even_sexes)],
        [msg("The same ratio at all ages"), *blocks.test_cells(result.sexes_by_age)],
    ]
    title = msg("Females: {females:,}. Males: {males:,}.", females=result.females, males=result.males)
    table = Table(title, [Column(""), Column("χ²", ",.1f"), *blocks.TEST_COLUMNS[1:]], rows)
    explanation = msg("A p under 0.05 speaks against the statement. The test is only rough where ages have few fish.")
    means = blocks.mean_age_table([(each, each.n) for each in result.mean_ages], result.same_mean_age)
    return section(
        "sexes", msg("Sex ratio"), explanation, [chart] if ages else [], [table, means] if means.rows else [table]
    )
