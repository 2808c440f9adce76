"""Juveniles, adults and the four rates that join them."""

from typing import Annotated

import numpy as np
from pydantic import Field

from core.assessment.presenting import NUMBER_OF_FISH, section
from core.assessment.settings import Share
from core.base.document import Axis, Chart, Document, LifeCycle, Series
from core.base.messages import Text, msg
from core.base.progress import Progress
from core.base.settings import About, Settings
from core.lessons.models import LessonModel
from core.methods.matrix.eigen import dominant_eigenvalue

YEARS = 20
STAGES: list[Text] = [msg("Juveniles"), msg("Adults")]
Fish = Annotated[int, Field(ge=0, le=100_000)]


class StagesSettings(Settings):
    juvenile_survival: Annotated[
        Share, About(msg("Juvenile survival"), msg("The share of juveniles that live a year."))
    ] = 0.5
    maturing: Annotated[
        Share, About(msg("Share maturing"), msg("Of the juveniles that live, the share that become adults."))
    ] = 0.2
    adult_survival: Annotated[Share, About(msg("Adult survival"), msg("The share of adults that live a year."))] = 0.7
    fertility: Annotated[
        float, Field(ge=0, le=20), About(msg("Fertility"), msg("The juveniles that one adult adds in a year."))
    ] = 1.5
    juveniles: Annotated[Fish, About(msg("Juveniles at the start"), msg("They change the first years, but not λ."))] = (
        275
    )
    adults: Annotated[Fish, About(msg("Adults at the start"), msg("They change the first years, but not λ."))] = 100


def show(settings: StagesSettings, progress: Progress) -> Document:
    maturing = settings.juvenile_survival * settings.maturing
    matrix = np.array(
        [[settings.juvenile_survival - maturing, settings.fertility], [maturing, settings.adult_survival]]
    )
    years = range(YEARS + 1)
    fish = np.array([np.linalg.matrix_power(matrix, year) @ (settings.juveniles, settings.adults) for year in years])
    lines = [
        Series("linked-points", name, years, fish[:, stage].tolist(), style=stage) for stage, name in enumerate(STAGES)
    ]
    chart = Chart(msg("The population, year by year"), Axis(msg("Year"), whole=True), NUMBER_OF_FISH, lines)
    rate = dominant_eigenvalue(matrix)
    headline = msg(
        "λ = {rate:.3f}: in the long run the population changes by {change:+.1%} a year.",
        rate=rate,
        change=round(rate - 1, 3) + 0.0,
    )
    cycle = LifeCycle(msg("Life cycle"), STAGES, matrix.tolist(), [(0, 1)])
    return Document("", headline, sections=[section("stages", "", "", [cycle], [chart])])


MODEL = LessonModel(StagesSettings, show, "matrix")
