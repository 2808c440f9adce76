"""The age-structure document."""

from collections.abc import Sequence
from typing import Any

from core.analyses.life_history.ages.result import AgeLengthKey, AgesResult, AgeStructure
from core.assessment.life_history import blocks
from core.assessment.life_history.blocks import AGE, FISH, group_label, plain
from core.assessment.presenting import section, titled
from core.base.document import Axis, Block, Cell, Chart, Column, Document, NextStep, Section, Series, Table, View
from core.base.messages import Text, msg, sentences
from core.methods.life_history.inference import Significance
from core.surveys.samples import FISHED, PROTECTED, SAMPLE_FIELDS

EXPLANATION = msg(
    "The key says how old fish of each length were found to be. Each measured fish is shared out among ages in those "
    "proportions. A key holds only for the place and time that its fish came from. The errors allow for sampling both "
    "the lengths and the aged fish."
)


def as_json(result: AgesResult) -> dict[str, Any]:
    sampled = {
        by: {"groups": [each.model_dump() for each in groups], "anova": plain(test)}
        for by, (groups, test) in result.sampled.items()
    }
    parts = {"keys", "sites", "by_protection", "not_aged", "sites_test", "protection_p"}
    return result.shared_json() | result.model_dump(include=parts) | {"sampled": sampled}


def present(result: AgesResult) -> Document:
    table = _means(result.sites, result.sites_test)
    summary = [table]
    if len(result.sites) > 1:
        views = [View(msg("All sites"), [[shares_chart(result.sites), table]])]
        views += [
            View(group_label(site.name), [[shares_chart([site]), _numbers(site, result)]]) for site in result.sites
        ]
    else:
        summary.append(_numbers(result.sites[0], result))
        views = [View("", [[shares_chart(result.sites), summary[1]]])]
    sections = [Section("sites", msg("Ages"), EXPLANATION, views)]
    if len(result.by_protection) > 1:
        note: Text = ""
        if result.protection_p is not None:
            note = msg("Taking each site as one replicate, {p}.", p=blocks.p_text(result.protection_p))
        shown: list[Block] = [shares_chart(result.by_protection), _means(result.by_protection, None, note)]
        sections.append(section("protection", SAMPLE_FIELDS["protection"][0], EXPLANATION, shown))
    keys = [View(group_label(key.name), [[key_table(key)]]) for key in result.keys]
    sections.append(Section("keys", msg("Key"), EXPLANATION, keys))
    if result.sampled:
        explanation = msg(
            "The aged fish themselves, with no key. Gear catches some sizes more than others, so they may not be "
            "typical."
        )
        views = [
            View(SAMPLE_FIELDS[by][0], [[shares_chart(groups), _means(groups, test)]])
            for by, (groups, test) in result.sampled.items()
        ]
        sections.append(Section("sampled", msg("Sampled fish"), explanation, views))
    values = result.onward("ages") | {"catch_curve": "key"}
    return Document(
        titled(msg("Age structure"), result.species),
        _headline(result),
        notices=result.notices,
        sections=sections,
        summary=summary,
        next_steps=[NextStep(msg("Mortality…"), "mortality", values)],
    )


def shares_chart(groups: Sequence[AgeStructure]) -> Chart:
    series = []
    for style, group in enumerate(groups):
        if total := sum(group.numbers):
            shares = [100 * n / total for n in group.numbers]
            errors = group.errors if len(groups) <= 2 else ()
            low, high = (
                [max(share + side * 100 * se, 0) for share, se in zip(shares, errors, strict=False)] for side in (-1, 1)
            )
            width = 0.85 / len(groups)
            shift = (style - (len(groups) - 1) / 2) * width
            series.append(
                Series("bars", group_label(group.name), range(len(shares)), shares, low, high, style, shift, width)
            )
    return Chart(
        msg("Share of the fish at each age"), Axis(AGE.title, whole=True), Axis(msg("Fish (%)"), from_zero=True), series
    )


def key_table(key: AgeLengthKey) -> Table:
    ages = [age for age in range(len(key.aged[0])) if any(row[age] for row in key.aged)]
    rows: list[list[Cell]] = [
        [msg("{low:g} to {high:g}", low=low, high=high), *(row[age] or None for age in ages), sum(row)]
        for (low, high), row in zip(key.classes, key.aged, strict=True)
    ]
    columns = [blocks.length_axis(None).column, *(Column(str(age)) for age in ages), Column(msg("Total"))]
    return Table(msg("{name}: aged fish by length and age", name=group_label(key.name)), columns, rows)


def _headline(result: AgesResult) -> Text:
    means = {each.name: each.mean_age for each in result.by_protection if each.mean_age is not None}
    if PROTECTED in means and FISHED in means:
        found = msg(
            "Fish average {protected:.1f} years at protected sites and {fished:.1f} at fished ones.",
            protected=means[PROTECTED],
            fished=means[FISHED],
        )
        if result.protection_p is not None and result.protection_p < 0.05:
            return found
        return sentences(found, msg("These sites are too few or too varied to put that down to protection."))
    total = sum(sum(site.numbers) for site in result.sites)
    mean = sum(sum(site.numbers) * (site.mean_age or 0) for site in result.sites) / total
    return msg("The {n:,.0f} fish that could be aged average {age:.1f} years.", n=total, age=mean)


def _means(groups: Sequence[AgeStructure], test: Significance | None, note: Text = "") -> Table:
    return blocks.mean_age_table([(each, sum(each.numbers)) for each in groups], test, note)


def _numbers(site: AgeStructure, result: AgesResult) -> Table:
    rows: list[list[Cell]] = [[age, n, site.mean_lengths[age]] for age, n in enumerate(site.numbers) if n]
    columns = [AGE.column, Column(FISH.title, ",.1f"), Column(blocks.length_axis(result.length_kind).title, ".1f")]
    return Table(msg("Numbers at age"), columns, rows)
