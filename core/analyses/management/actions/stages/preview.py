"""What the setup shows of today's fishing, before anything is fitted."""

import math

from core.analyses.management.actions.settings import ActionsSettings
from core.analyses.management.actions.stages.run import prepare, sizes_of
from core.assessment.inputs import Inputs
from core.base.document import Axis, Block, Cell, Chart, Column, Series, Table
from core.base.messages import msg
from core.surveys.selection import population_label


def fishing(settings: ActionsSettings, inputs: Inputs) -> list[list[Block]]:
    study, share = prepare(settings, inputs)
    highest = settings.bounds.adult_survival
    today = [highest * step / 40 for step in range(41)]
    closed = [min(math.pow(each, 1 - share.value), highest) for each in today]
    series = [
        Series("line", msg("Do nothing"), today, today),
        Series("line", msg("Close the fishery"), today, closed, style=1),
    ]
    chart = Chart(
        msg("What closing would do to adult survival"),
        Axis(msg("Adult survival today")),
        Axis(msg("Adult survival"), limits=(0, 1)),
        series,
        note=msg("Survival never rises above its bound, {value:.2f}.", value=highest),
    )
    sizes = {each.name: sizes_of(study, inputs, each) for each in study.populations}
    rows: list[list[Cell]] = [
        [population_label(name), *each.exposed(settings.caught_above_cm).tolist()] for name, each in sizes.items()
    ]
    stages = next(iter(sizes.values())).stages.names()
    columns = [Column(msg("Population")), *(Column(name, ".0%") for name in stages)]
    return [[chart], [Table(msg("Fish long enough to be caught"), columns, rows)]]
