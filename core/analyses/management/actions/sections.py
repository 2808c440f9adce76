"""The tabs of the comparison of actions. Each has a view for every population."""

from collections.abc import Callable, Sequence

from core.analyses.management.actions.result import ActionsResult, Comparison, Outcome
from core.analyses.management.actions.settings import Action
from core.analyses.viability.present import chance_text
from core.document import Axis, Block, Cell, Chart, Column, Guide, Section, Series, Table, View
from core.messages import Text, msg
from core.surveys.selection import population_label

YEAR = Axis(msg("Year"), whole=True)
MEASURES = ("catch_cut", "effort_cut", "min_size_cm", "reserve_share")


def goal(result: ActionsResult) -> Text:
    target = result.settings.target_lambda
    return msg("no decline") if target == 1 else msg("λs {rate:g} or more", rate=target)


def ranking(result: ActionsResult) -> Section:
    explanation = msg(
        "The actions are ranked by how much they raise λs. Each is tried on the same possible rates and the same "
        "future years. Less fishing cannot lower λs in this model, so beating no action is easy: look at the chance "
        "of the target, and at the cost in catch."
    )
    return _section(result, "ranking", msg("Ranking"), explanation, lambda each: [ranking_table(result, each)])


def ranking_table(result: ActionsResult, population: Comparison) -> Table:
    settings = result.settings
    columns = [
        Column(msg("Action")),
        Column("λs", ".3f"),
        Column(msg("On target")),
        Column(msg("Beats nothing")),
        Column(msg("Risk")),
        Column(msg("Adults"), "+,.0%"),
        Column(msg("First catch"), "+,.0%"),
        Column(msg("All catch"), "+,.0%"),
    ]

    def row(outcome: Outcome) -> list[Cell]:
        ratios = (outcome.adults_ratio[1], outcome.first_catch_ratio, outcome.total_catch_ratio)
        acts = outcome is not population.nothing
        return [
            outcome.action.label,
            outcome.lambda_s[1],
            chance_text(outcome.chance_of_target),
            chance_text(outcome.chance_better) if acts else None,
            chance_text(outcome.decline_risk),
            *(ratio - 1 if acts and ratio is not None else None for ratio in ratios),
        ]

    note = msg(
        "On target: the chance of {goal}. Risk: of losing {percent:g}% of the adults by {year}. Adults in that year, "
        "the action's first catch and all catch until then are against doing nothing.",
        goal=goal(result),
        percent=settings.decline_percent,
        year=population.nothing.adults.years[-1],
    )
    return Table(population_label(population.name), columns, [row(each) for each in _all(population)], note)


def growth(result: ActionsResult) -> Section:
    def chart(population: Comparison) -> list[Block]:
        outcomes = _all(population)
        spans = [Series("line", "", [each.lambda_s[0], each.lambda_s[2]], [at, at]) for at, each in enumerate(outcomes)]
        medians = Series(
            "points", msg("Median and 95% interval"), [each.lambda_s[1] for each in outcomes], range(len(outcomes))
        )
        names = Axis("", [each.action.label for each in outcomes])
        target = Guide("upright", result.settings.target_lambda, result.settings.about("target_lambda").label)
        return [Chart(population_label(population.name), Axis("λs"), names, [*spans, medians], [target])]

    explanation = msg("The intervals hold the doubt about the population's rates and about fishing's share of deaths.")
    return _section(result, "growth", msg("Growth rate"), explanation, chart)


def over_time(result: ActionsResult) -> Section:
    order = result.settings.actions

    def lines(population: Comparison, values: Callable[[Outcome], Sequence[float | None]]) -> list[Series]:
        # An action keeps its colour whatever its rank.
        outcomes = sorted(_all(population), key=lambda each: order.index(each.action))
        return [
            Series("line", each.action.label, each.adults.years, values(each), style=at)
            for at, each in enumerate(outcomes)
        ]

    views = []
    for population in result.populations:
        name = population_label(population.name)
        adults = lines(population, lambda each: each.adults.median)
        catch = lines(population, lambda each: [share and 100 * share for share in each.catch])
        charts = [
            Chart(msg("Adults"), YEAR, Axis(msg("Adults per ha"), from_zero=True), adults),
            Chart(msg("Catch"), YEAR, Axis(msg("Percent of today's"), from_zero=True), catch),
        ]
        views.append(View(name, [charts]))
    explanation = msg(
        "Medians of the fitted stage model, which sets no limit to growth. They compare the actions; the forecast says "
        "how widely the future may range. Catch is in numbers of fish."
    )
    return Section("over-time", msg("Over time"), explanation, views)


def least(result: ActionsResult) -> Section:
    explanation = msg(
        "The least of each measure that reaches the target by itself. Where the counts are few, no action may be sure "
        "enough even if the population is doing well: more surveys would narrow the doubt."
    )
    return Section(
        "least", msg("Least action"), explanation, [View("", [[least_table(result)]])] if result.populations else []
    )


def least_table(result: ActionsResult) -> Table:
    def cell(population: Comparison, measure: str) -> Cell:
        amount = getattr(population.least, measure)
        if result.is_safe(population):
            return msg("not needed")
        if amount is None:
            return msg("not enough")
        return msg("{length:g} cm", length=amount) if measure == "min_size_cm" else msg("{chance:.0%}", chance=amount)

    title = msg(
        "The least that gives a chance of {wanted:.0%} of {goal}",
        wanted=result.settings.target_chance,
        goal=goal(result),
    )
    columns = [Column(msg("Population")), *(Column(Action.about(measure).label) for measure in MEASURES)]
    rows = [
        [population_label(each.name), *(cell(each, measure) for measure in MEASURES)] for each in result.populations
    ]
    return Table(title, columns, rows)


def _all(population: Comparison) -> list[Outcome]:
    """A reserve that pushes fishing onto the rest can rank below doing nothing."""
    return sorted([*population.ranked, population.nothing], key=lambda each: round(each.lambda_s_gain[1], 6) < 0)


def _section(
    result: ActionsResult, key: str, title: Text, explanation: Text, blocks: Callable[[Comparison], list[Block]]
) -> Section:
    return Section(
        key, title, explanation, [View(population_label(each.name), [blocks(each)]) for each in result.populations]
    )
