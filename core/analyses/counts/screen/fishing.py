"""The spawning of each species whose life history is known, for the state of the reef."""

import contextlib
from collections.abc import Iterable

import pandas as pd

from core.analyses.counts.screen.result import Fishing
from core.assessment.inputs import Inputs
from core.assessment.settings import Selection
from core.assessment.stock import spawning
from core.assessment.stock.settings import SpawningSettings
from core.base.messages import InputError


def setups(inputs: Inputs, names: Iterable[str], scope: Selection) -> dict[str, SpawningSettings]:
    """The setup behind each species' own page, for those that can be judged."""
    every = {name: spawning.standing_settings(inputs, name, scope) for name in names}
    return {name: each for name, each in every.items() if spawning.values_of_species(each, inputs, name).is_usable}


def fishing_of(settings: SpawningSettings, inputs: Inputs) -> dict[str | None, Fishing]:
    """By population, and under None for the whole survey."""
    found: dict[str | None, Fishing] = {}
    with contextlib.suppress(InputError):  # its own page says why
        judged = spawning.assess(settings, inputs)[1]
        for name in (None, *judged.surveys) if len(judged.lengths.count) else ():
            status = judged.status(spawning.Part(name), settings.target_spr)
            figures = status.model_copy(update=dict.fromkeys(("edges_cm", "seen", "fitted", "unfished"), ()))
            found[name] = Fishing(status=figures, rough=judged.life.is_rough)
    return found


def digest(inputs: Inputs, names: Iterable[str], scope: Selection) -> str:
    """Stands for the life histories and the sites' protection. It is blank where no species can be judged."""
    described = [
        (each.model_dump_json(), spawning.values_of_species(each, inputs, name).digest)
        for name, each in sorted(setups(inputs, names, scope).items())
    ]
    marks = inputs.survey.transects[["protection", "protected_since"]]
    return repr((described, int(pd.util.hash_pandas_object(marks).sum()))) if described else ""
