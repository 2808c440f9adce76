"""What a viability setup would do, shown before it is run."""

import numpy as np

from core.assessment.population.method import describe_outlook, describe_stages
from core.assessment.population.settings import ViabilitySettings
from core.assessment.population.study import Study, ask_for_phases
from core.base.document import Axis, Block, Cell, Chart, Column, Paragraph, Series, Table
from core.base.messages import first_few, msg
from core.climate.outlook import outlook
from core.climate.phases import PHASES, USUAL_MONTH, Climate
from core.methods.matrix.eigen import dominant_eigenvalue
from core.surveys.selection import population_label

YEARS_SHOWN = 15


def bounds_preview(settings: ViabilitySettings) -> list[list[Block]]:
    bounds, years = settings.bounds, range(YEARS_SHOWN + 1)
    survivals = ((msg("Juveniles"), bounds.juvenile_survival), (msg("Adults"), bounds.adult_survival))
    chart = Chart(
        msg("Survivors of 100 fish, at the highest survival"),
        Axis(msg("Years later"), whole=True),
        Axis(msg("Fish alive"), from_zero=True),
        [
            Series("line", name, years, [100 * rate**year for year in years], style=i)
            for i, (name, rate) in enumerate(survivals)
        ],
    )
    # λ is greatest where juveniles all mature at once, or none does.
    best = np.array([[0, bounds.fertility], [bounds.juvenile_survival, bounds.adult_survival]])
    fastest = max(dominant_eigenvalue(best), bounds.juvenile_survival)
    text = msg(
        "The fit may use juvenile survival up to {juvenile:.0%}, adult survival up to {adult:.0%} and fertility up to "
        "{fertility:,.3g}. With two stages, that allows a growth rate of at most {fastest:.2f}.",
        juvenile=bounds.juvenile_survival,
        adult=bounds.adult_survival,
        fertility=bounds.fertility,
        fastest=fastest,
    )
    rows: list[list[Block]] = [[Paragraph(text)], [chart]]
    if fastest <= 1:
        rows.insert(1, [Paragraph(msg("⚠ Under these bounds no population can grow, whatever the counts say."))])
    return rows


def climate_preview(study: Study) -> list[list[Block]]:
    if study.outlook.kind == "none":
        return []
    rows: list[list[Cell]] = []
    for population in study.populations:
        phases = [population.phases.get(year) for year in population.interval_years]
        rows.append([population_label(population.name), *(phases.count(phase) for phase in (*PHASES, None))])
    titles = (msg("Population"), *study.outlook.wording.titles.values(), msg("Unknown"))
    table = Table(msg("Pairs of surveys a year apart"), [Column(title) for title in titles], rows)
    return [[Paragraph(describe_outlook(study.outlook))], [table]]


def summary(study: Study) -> list[list[Block]]:
    settings = study.settings
    years = [row.year for population in study.populations for row in population.years]
    transects = sum(row.transects for population in study.populations for row in population.years)
    lines = [
        msg(
            "{species}, {first} to {last}, on {n:,} transects.",
            species=study.species,
            first=min(years),
            last=max(years),
            n=transects,
        ),
        msg("Populations: {names}.", names=first_few(population_label(each.name) for each in study.populations)),
        msg("Habitats: {names}.", names=study.habitat_names)
        if settings.habitats == 2
        else msg("All habitats are pooled."),
        *describe_stages(settings),
        describe_outlook(study.outlook) if study.climate_model == "enso" else msg("One matrix serves all years."),
    ]
    if study.climate_model == "enso" and study.years_without_phase:
        lines.append(msg("⚠ {question}", question=ask_for_phases(study)))
    return [[Paragraph(line)] for line in lines]


def usual_el_nino_share(climate: Climate) -> float:
    return outlook(climate.record(USUAL_MONTH, base_period=True), None, "independent").el_nino_probability
