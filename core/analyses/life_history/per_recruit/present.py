"""The per-recruit document: today's status, and the size limit that would mend it."""

from typing import Any

from core.analyses.life_history.per_recruit import charts
from core.analyses.life_history.per_recruit.result import Outcome, PerRecruitResult, SexSpawning
from core.assessment.life_history import blocks
from core.assessment.life_history.blocks import INTERVAL, shares_between, spawning_left, spawning_verdict
from core.assessment.presenting import section, titled
from core.base.document import Cell, Column, Document, ReportRole, Table
from core.base.messages import Text, msg, sentences
from core.surveys.samples import FEMALE, LABELS, MALE

KINDS = {
    "total": msg("Sizes are total lengths."),
    "fork": msg("Sizes are fork lengths."),
    "standard": msg("Sizes are standard lengths."),
}
POINTS: dict[str, Text] = {
    "f01": "F0.1",
    "fmax": "Fmax",
    "f30": "F30%",
    "f40": "F40%",
    "f_target": msg("F for the target"),
}


def as_json(result: PerRecruitResult) -> dict[str, Any]:
    def described(outcome: Outcome | None) -> Any:
        return outcome and outcome.model_dump(exclude=None if result.settings.as_published else {"published_spr"})

    return result.shared_json() | {
        "today": described(result.today),
        "plan": described(result.plan),
        "compared": [described(each) for each in result.compared],
        "size_for_target_cm": result.size_for_target,
        "safe_size_cm": result.safe_size,
        "reference_points": [{"size_cm": rule.size_cm} | rule.points for rule in result.rules],
        "grid": result.maps and result.maps.model_dump(exclude={"today_size"}),
    }


def present(result: PerRecruitResult) -> Document:
    sections, tables = [], [*_outcomes(result), _points(result)]
    if result.maps:
        explanation = msg(
            "One young fish is followed through life. Its spawning under fishing, as a share of that without, is the "
            "spawning potential ratio (SPR): below 40% reef fish are at risk, and below 20% recruitment often fails. "
            "The figures hold in the long run, with steady recruitment. Where fish change sex, both sexes together "
            "are judged against the target, and the size of the change is taken as fixed."
        )
        about_points = msg(
            "Fmax gives the most yield, and is no safe target. At F0.1 more fishing adds a tenth of what it adds at "
            "first. F30% and F40% leave those shares of spawning. A dash means that no F up to 5 reaches the point."
        )
        if result.by_size:
            sections.append(section("size", msg("By size limit"), explanation, charts.by_size(result)))
        sections += [
            section("fishing", msg("By fishing"), explanation, charts.by_fishing(result)),
            section("maps", msg("Maps"), explanation, charts.maps(result, result.maps)),
            section("figures", msg("Reference points"), about_points, *([table] for table in tables if table.rows)),
        ]
    found = {each.setting: each.value for each in result.origins}
    named = ((charts.TODAY, result.today), (charts.PLAN, result.plan))
    target = result.settings.target_spr
    return Document(
        titled(msg("Size limit"), result.species),
        _headline(result),
        [spawning_verdict(name, each.spr, each.spr_interval, target, result) for name, each in named if each],
        result.notices,
        [*sections, blocks.origins_section(result)],
        tables,
        blocks.viability_step(
            result, result.counted and not result.contradicted, found["natural_mortality"], found.get("maturity_cm")
        ),
        report=ReportRole(lead=1, advice=3, gravest=blocks.GRAVEST),
    )


def _headline(result: PerRecruitResult) -> Text:
    target, today = result.settings.target_spr, result.today
    if result.contradicted:
        return blocks.CONTRADICTED
    state = (
        spawning_left(today.spr, today.spr_interval, target)
        if today
        else msg("Today's fishing is not known, so no status can be given.")
    )
    if today and today.females and today.males:
        sexes = msg(
            "Females keep {females:.0%}, and males {males:.0%}.", females=today.females.spr, males=today.males.spr
        )
        state = sentences(state, sexes)
    if not result.by_size or not result.maps:
        return state
    size, safe = result.size_for_target, result.safe_size
    advice: Text
    if size is None:
        advice = msg("No size limit can meet the target without less fishing.")
    elif result.may_alarm:
        advice = blocks.doubt(result)
        if size > result.maps.today_size:
            advice = sentences(msg("On these figures, a minimum size of {size:g} cm would meet it.", size=size), advice)
    elif result.may_flatter:
        advice = blocks.doubt(result)
        if size > result.maps.today_size:
            least = msg("A minimum size of at least {size:g} cm is needed.", size=size)
            advice = sentences(least, advice)
        elif safe and safe > result.maps.today_size:
            least = msg("To be 90% sure of it, a minimum size of at least {size:g} cm is needed.", size=safe)
            advice = sentences(least, advice)
    elif size > result.maps.today_size and safe:
        advice = msg(
            "A minimum size of {size:g} cm would meet it, and {safe:g} cm with 90% certainty.", size=size, safe=safe
        )
    elif size > result.maps.today_size:
        advice = msg("A minimum size of {size:g} cm would meet it, but no size makes that 90% certain.", size=size)
    elif safe and safe > result.maps.today_size:
        advice = msg("A minimum size of {safe:g} cm would meet it with 90% certainty.", safe=safe)
    elif safe is None:
        advice = msg("No size limit makes the target 90% certain.")
    else:
        advice = msg("No new size limit is needed to meet it.")
    if (planned := result.settings.planned_fishing) is not None:
        advice = msg("With F at {f:.2f}: {advice}", f=planned, advice=advice)
    if result.length_kind:
        advice = sentences(advice, KINDS[result.length_kind])
    return sentences(state, advice)


def _outcomes(result: PerRecruitResult) -> list[Table]:
    named: list[tuple[Text, Outcome | None]] = [(charts.TODAY, result.today), (charts.PLAN, result.plan)]
    found = [(name, each) for name, each in [*named, *(("", each) for each in result.compared)] if each]
    rule, spr = [Column(""), Column(msg("Size (cm)")), Column("F", ".3f")], Column("SPR", ".1%")
    standard = Table(
        "",
        [*rule, Column(msg("Yield (g)"), ",.1f"), spr, INTERVAL, Column(msg("Meets the target"), ".0%")],
        [
            [
                name,
                each.size_cm,
                each.fishing,
                each.yield_g,
                each.spr,
                shares_between(each.spr_interval),
                each.chance_of_target,
            ]
            for name, each in found
        ],
    )
    published = Table(
        "",
        [*rule, spr, Column(msg("Equation 5"), ".1%")],
        [[name, each.size_cm, each.fishing, each.spr, each.published_spr] for name, each in found],
        msg("Equation 5 of Taylor and McIlwain (2010) charges each age's fishing to the whole life, so it gives less."),
    )
    sexes = Table(
        msg("Spawning left, by sex"),
        [*rule, *(column for sex in (FEMALE, MALE) for column in (Column(LABELS[sex], ".1%"), INTERVAL))],
        [
            [name, each.size_cm, each.fishing, *_sex_cells(each.females), *_sex_cells(each.males)]
            for name, each in found
            if each.females and each.males
        ],
    )
    return [standard, *([sexes] if sexes.rows else []), *([published] if result.settings.as_published else [])]


def _sex_cells(sex: SexSpawning) -> list[Cell]:
    return [sex.spr, shares_between(sex.spr_interval)]


def _points(result: PerRecruitResult) -> Table:
    rows: list[list[Cell]] = [[charts.rule_label(rule), *(rule.points[key] for key in POINTS)] for rule in result.rules]
    return Table(msg("Reference points"), [Column(""), *(Column(title, ".3f") for title in POINTS.values())], rows)
