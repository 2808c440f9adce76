"""The harvest result's tabs."""

from core.analyses.management.harvest.run import EFFORTS, Ages, Equilibrium, HarvestResult, Trajectory
from core.analyses.management.harvest.settings import RULES, class_names
from core.analyses.management.shared import YEARS_AHEAD
from core.assessment.presenting import section
from core.base.document import Axis, Cell, Chart, Column, Guide, LifeCycle, Section, Series, Table
from core.base.messages import Text, msg

UNFISHED, GIVEN, BEST = msg("Unfished"), msg("Your harvest"), msg("Best harvest")
FISH, BIOMASS, EGGS, YIELD = msg("Fish"), msg("Biomass (kg)"), msg("Eggs"), msg("Yield (kg)")
AGE = Axis(msg("Age (years)"), whole=True)


def harvest(result: HarvestResult) -> Section:
    path, efforts = result.by_effort, EFFORTS.tolist()
    label = _shown(result)[0]
    effort = Axis(msg("Effort, as a multiple"))
    here = Guide("upright", 1, label)
    best = Guide("level", result.best.yield_kg if result.best.revenue is None else result.best.revenue, BEST)
    worth = Chart(msg("Lasting catch"), effort, _worth(result), [Series("line", "", efforts, path.worth)], [here, best])
    eggs = _eggs_chart(result, effort, [Series("line", "", efforts, _percent(result, path), style=1)], here)
    explanation = msg(
        "What the stock settles to when the same share of each class is caught every year, before spawning. The best "
        "harvest is the one worth most among those that keep enough eggs."
    )
    return section("harvest", msg("Harvest"), explanation, [worth, eggs], [outcomes_table(result)])


def outcomes_table(result: HarvestResult) -> Table:
    names = class_names(result.settings.class_count)
    columns = [Column(""), *(Column(name, ".1%") for name in names), Column(YIELD, ",.0f")]
    if result.settings.prices:
        columns.append(Column(msg("Revenue"), ",.0f"))
    columns += [Column(msg("Eggs left"), ".0%"), Column(BIOMASS, ",.0f")]
    given = [(GIVEN, result.harvested)] if any(result.harvested.harvest_rates) else []
    rows: list[list[Cell]] = []
    for label, each in [(UNFISHED, result.unfished), *given, (BEST, result.best)]:
        worth = (each.yield_kg, each.revenue) if result.settings.prices else (each.yield_kg,)
        rows.append([label, *each.harvest_rates, *worth, each.eggs / result.unfished.eggs, each.biomass_kg])
    return Table("", columns, rows)


def trajectory(result: HarvestResult) -> Section:
    years = list(range(result.settings.horizon + 1))
    models = list(enumerate([(msg("Age model"), result.trajectory), (msg("Stage model"), result.stage_trajectory)]))
    catch = [Series("line", name, years, path.worth, style=at) for at, (name, path) in models]
    eggs = [Series("line", name, years, _percent(result, path), style=at) for at, (name, path) in models]
    charts = [Chart(_shown(result)[0], YEARS_AHEAD, _worth(result), catch), _eggs_chart(result, YEARS_AHEAD, eggs)]
    explanation = msg(
        "The harvest begins on an unfished stock. The first years' catch is larger than any that can last."
    )
    return section("trajectory", msg("Over time"), explanation, charts)


def by_age(result: HarvestResult) -> Section:
    ages = result.ages
    years = list(range(1, len(ages.classes) + 1))
    # A log axis would otherwise spend most of its height on ages with less than one fish.
    floor = ages.unfished[0] * 1e-6
    series = [
        Series("line", label, years, [n if n > floor else None for n in fish], style=style)
        for style, (label, fish) in enumerate([(UNFISHED, ages.unfished), (_shown(result)[0], ages.harvested)])
    ]
    numbers = Chart(msg("Fish at each age"), AGE, Axis(FISH, log=True), series)
    explanation = msg("Growth gives each age its length and weight, and weight gives its survival and its eggs.")
    return section("ages", msg("Ages"), explanation, [numbers, age_charts(ages)[2]], [class_table(result)])


def age_charts(ages: Ages) -> list[Chart]:
    """Length, survival and eggs, with each market class in its own colour."""

    def chart(title: Text, values: list[float]) -> Chart:
        series = []
        for at, name in enumerate(class_names(ages.classes[-1] + 1)):
            own = [age for age in range(len(values)) if ages.classes[age] == at]
            series.append(Series("points", name, [age + 1 for age in own], [values[age] for age in own], style=at))
        return Chart(title, AGE, Axis(title, from_zero=True), series)

    return [
        chart(msg("Length (cm)"), ages.length_cm),
        chart(msg("Yearly survival"), ages.survival[:-1]),
        chart(msg("Female eggs (millions)"), [eggs / 1e6 for eggs in ages.eggs]),
    ]


def class_table(result: HarvestResult) -> Table:
    ages, (label, fished) = result.ages, _shown(result)
    rows: list[list[Cell]] = []
    for at, name in enumerate(class_names(result.settings.class_count)):
        first = ages.classes.index(at)
        last = first + ages.classes.count(at) - 1
        spans = [_span(first + 1, last + 1), _span(round(ages.length_cm[first]), round(ages.length_cm[last]))]
        rows.append(
            [name, *spans, fished.abundance_by_class[at], fished.biomass_kg_by_class[at], fished.yield_kg_by_class[at]]
        )
    columns = [Column(msg("Class")), Column(msg("Ages")), Column(msg("Length (cm)"))]
    return Table(label, columns + [Column(title, ",.0f") for title in (FISH, BIOMASS, YIELD)], rows)


def stage_model(result: HarvestResult) -> Section:
    names = class_names(result.settings.class_count)
    matrix = result.reductions[result.settings.stage_rule].matrix
    cycle = LifeCycle(
        msg("The unfished stock in market classes"), names, matrix, [(0, at) for at in range(1, len(names))]
    )
    explanation = msg(
        "The stage model averages the ages within each class. Fishing changes the mix of ages in a class, which the "
        "stage model cannot see, so its error grows with the harvest."
    )
    return section("stages", msg("Stage model"), explanation, [cycle], [error_table(result)])


def error_table(result: HarvestResult) -> Table:
    def errors(reduced: Equilibrium, exact: Equilibrium) -> list[Cell]:
        pairs = [
            (getattr(reduced, name), getattr(exact, name)) for name in ("abundance", "biomass_kg", "eggs", "yield_kg")
        ]
        return [round(found / true - 1, 9) + 0.0 if true else None for found, true in pairs]

    label, fished = _shown(result)
    rows: list[list[Cell]] = []
    for rule, reduction in result.reductions.items():
        rows.append([RULES[rule], UNFISHED, *errors(reduction.unfished, result.unfished)])
        rows.append([RULES[rule], label, *errors(reduction.harvested, fished)])
    columns = [
        Column(msg("Moving up a class")),
        Column(""),
        *(Column(title, "+,.1%") for title in (FISH, BIOMASS, EGGS, YIELD)),
    ]
    return Table(msg("The stage model's error against the age model"), columns, rows)


def elasticities(result: HarvestResult) -> Section:
    settings, names = result.settings, class_names(result.settings.class_count)
    parameters = [
        *(msg("survival ({stage})", stage=name) for name in names),
        *(msg("eggs ({stage})", stage=name) for name in names),
        settings.about("max_recruits").label,
        settings.about("half_saturation_eggs").label,
    ]
    series = [
        Series("points", title, [round(row[at], 6) for row in result.elasticities], range(len(parameters)), style=at)
        for at, title in enumerate((EGGS, FISH, BIOMASS))
    ]
    chart = Chart(
        msg("What the unfished stock depends on"),
        Axis(msg("Elasticity")),
        Axis("", parameters),
        series,
        [Guide("upright", 0, "")],
    )
    explanation = msg("The percent change in the stage model's unfished totals when one rate rises by 1%.")
    return section("elasticities", msg("Elasticities"), explanation, [chart])


def _shown(result: HarvestResult) -> tuple[Text, Equilibrium]:
    """The given harvest, or the best where none is given."""
    return (GIVEN, result.harvested) if any(result.harvested.harvest_rates) else (BEST, result.best)


def _worth(result: HarvestResult) -> Axis:
    return Axis(msg("Revenue") if result.settings.prices else YIELD, from_zero=True)


def _percent(result: HarvestResult, path: Trajectory) -> list[float]:
    return [100 * eggs / result.unfished.eggs for eggs in path.eggs]


def _eggs_chart(result: HarvestResult, x: Axis, series: list[Series], *guides: Guide) -> Chart:
    keep = Guide("level", 100 * result.settings.least_eggs_share, result.settings.about("least_eggs_share").label)
    return Chart(msg("Eggs left"), x, Axis(msg("Percent of unfished"), from_zero=True), series, [*guides, keep])


def _span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"
