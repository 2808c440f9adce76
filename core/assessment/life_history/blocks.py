"""Pieces that the life-history documents share."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from core.assessment.findings import ALARMING, FLATTERING, LifeResult
from core.assessment.presenting import section, with_unit
from core.base.document import Axis, Cell, Column, NextStep, Section, Table, Verdict
from core.base.messages import InputError, Notice, Text, msg
from core.methods.life_history.inference import Interval, Significance
from core.species.lengths import LENGTH_NAMES, LengthKind
from core.surveys.samples import ALL, LABELS

AGE = Axis(msg("Age (years)"), from_zero=True)
GROUP, FISH, INTERVAL = Column(msg("Group")), Column(msg("Fish"), ",.0f"), Column(msg("95% interval"), figures=True)
P = Column("p", ".3f", figures=True)
TEST_COLUMNS = (Column("F", ",.2f"), Column(msg("df"), figures=True), P)
NOT_ESTIMABLE = msg("Cannot be estimated")
CONTRADICTED = msg("These values contradict each other, so no status can be given.")
GRAVEST = (*ALARMING, *FLATTERING, "large-fish-unseen")


def group_label(name: str) -> Text:
    return LABELS.get(name, name)


def about_group(name: str, problem: InputError | Notice, level: Any = "warning") -> Notice:
    message = problem.message if name == ALL else msg("{name}: {text}", name=group_label(name), text=problem.message)
    return Notice(problem.code, message, level)


def length_axis(kind: LengthKind | None, unit: str = "cm") -> Axis:
    return Axis(with_unit(LENGTH_NAMES[kind] if kind else msg("Length"), unit))


def between(interval: tuple[float, float | None] | None) -> Cell:
    if interval is None:
        return None
    low, high = interval
    if high is None:
        return msg("{low:,.4g} or more", low=float(f"{low:.3g}"))
    if max(abs(low), abs(high)) >= 100:
        return msg("{low:,.0f} to {high:,.0f}", low=low, high=high)
    return msg("{low:.3g} to {high:.3g}", low=low, high=high)


def shares_between(interval: Interval | None) -> Cell:
    return None if interval is None else msg("{low:.0%} to {high:.0%}", low=interval[0], high=interval[1])


def p_cell(p: float | None) -> Cell:
    return msg("< {limit:g}", limit=0.001) if p is not None and p < 0.001 else p


def p_text(p: float) -> Text:
    return msg("p < {limit:g}", limit=0.001) if p < 0.001 else msg("p = {p:.3f}", p=p)


def test_cells(test: Significance | None) -> list[Cell]:
    if test is None:
        return [None, None, None]
    return [test.statistic, "; ".join(str(df) for df in (test.df, test.residual_df) if df), p_cell(test.p)]


def mean_age_table(groups: Sequence[tuple[Any, float]], test: Significance | None, note: Text = "") -> Table:
    """Groups with a `name`, a `mean_age` and its error, each beside its number of fish."""
    if test:
        note = msg("ANOVA of age, fish by fish: F = {f:,.1f}, {p}.", f=test.statistic, p=p_text(test.p))
    rows: list[list[Cell]] = [[group_label(each.name), n, each.mean_age, each.mean_age_se] for each, n in groups]
    return Table("", [GROUP, FISH, Column(msg("Mean age"), ".2f"), Column(msg("SE"), ".2f")], rows, note)


def plain(figures: Any) -> Any:
    return None if figures is None else asdict(figures)


def origins_section(result: LifeResult) -> Section:
    columns = [Column(msg("Quantity")), Column(msg("Source")), Column(msg("Value"), ".4g"), INTERVAL]
    rows = [[each.label, each.source, each.value, between(each.interval)] for each in result.origins]
    explanation = msg(
        "When an earlier analysis changes, this one shows as out of date, and takes the new values when it is run "
        "again."
    )
    return section("sources", msg("Sources"), explanation, [Table(msg("Where the numbers came from"), columns, rows)])


def viability_step(result: LifeResult, counted: bool, natural: float | None, maturity: float | None) -> list[NextStep]:
    """The step on to viability, if any. Stages are cut by total length, so no other kind is handed on."""
    values: dict[str, Any] = {"adult_mortality": round(natural, 3), "max_adult_survival": None} if natural else {}
    if maturity and result.length_kind in (None, "total"):
        values["adult_above_cm"] = round(maturity, 1)
    if not (counted and values):
        return []
    return [NextStep(msg("Use in viability…"), "viability", {"species": result.species} | values)]


def doubt(result: LifeResult) -> Text:
    """Which way the result may be wrong beyond its interval, if any."""
    if result.may_flatter and result.may_alarm:
        return msg("Fishing may be heavier or lighter than it looks here: see the warnings.")
    if result.may_alarm:
        return msg("Fishing may be lighter than it looks here: see the warnings.")
    return msg("Fishing may be heavier than it looks here: see the warnings.") if result.may_flatter else ""


def spawning_verdict(name: Text, spr: float, interval: Interval, target: float, result: LifeResult) -> Verdict:
    figure = msg("{share:.0%} ({range})", share=spr, range=shares_between(interval))
    if interval[1] < target and not result.may_alarm:
        return Verdict(name, "declining", msg("Too little spawning"), figure)
    if interval[0] >= target and not result.may_flatter:
        return Verdict(name, "growing", msg("Enough spawning"), figure)
    return Verdict(name, "uncertain", msg("May be too little") if spr < target else msg("May be enough"), figure)


def spawning_left(spr: float, interval: tuple[float, float], target: float) -> Text:
    return msg(
        "Fishing leaves about {share:.0%} of natural spawning ({range}); the target is {target:.0%}.",
        share=spr,
        range=shares_between(interval),
        target=target,
    )
