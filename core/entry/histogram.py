"""The length histogram that follows the typing."""

import numpy as np

from core.assessment.previews import LENGTH, length_series
from core.base.document import Axis, Chart, Series
from core.base.messages import msg
from core.project.contents import Contents
from core.tables.lengths import LONGEST_CM


def typing_histogram(contents: Contents, species: str | None, transect: int | None) -> Chart:
    """This transect's lengths over the project's, so that an odd one stands out. None is all species."""
    fish = contents.survey.observations
    if species is not None:
        fish = fish[fish["species"].to_numpy() == species]
    usual = length_series(fish)
    measured = (fish["count"] > 0) & fish["length_cm"].between(0, LONGEST_CM)
    here = fish[(fish["transect_id"].to_numpy() == transect) & measured]
    series = []
    if usual.x:
        bars = np.abs(here["length_cm"].to_numpy()[:, None] - 1e-9 - np.array(usual.x)).argmin(axis=1)
        counts = np.bincount(bars, here["count"], len(usual.x))
        shape = np.array(usual.y, float)
        series = [
            Series("bars", msg("This transect"), usual.x, counts.tolist(), width=usual.width),
            Series(
                "line", msg("All, to scale"), usual.x, (shape * max(counts.sum(), 1) / shape.sum()).tolist(), style=1
            ),
        ]
    return Chart(
        msg("All species") if species is None else species,
        LENGTH,
        Axis(msg("Fish"), whole=True, from_zero=True),
        series,
    )
