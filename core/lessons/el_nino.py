"""Good years and bad, with the same average however far apart they are."""

from typing import Annotated

import numpy as np
from pydantic import Field

from core.assessment.presenting import section
from core.assessment.settings import Seed
from core.base.document import Axis, Chart, Document, Guide, Series
from core.base.messages import msg
from core.base.progress import Progress
from core.base.settings import About, Settings
from core.lessons.models import LessonModel
from core.methods.matrix.environment import Environment

YEARS, RUNS, DRAWN, START, LOW = 50, 2000, 6, 1000, 100


class ElNinoSettings(Settings):
    usual_rate: Annotated[
        float, Field(ge=0.5, le=2), About(msg("Middle growth rate"), msg("Halfway between a good year and a bad one."))
    ] = 1
    swing: Annotated[
        float,
        Field(ge=0, le=0.45),
        About(msg("Swing"), msg("How much better La Niña years are, and how much worse El Niño years.")),
    ] = 0
    el_nino_share: Annotated[
        float, Field(ge=0.01, le=0.99), About(msg("Chance of El Niño"), msg("The share of years that are El Niño."))
    ] = 0.5
    persistence: Annotated[
        float,
        Field(ge=0, le=0.95),
        About(
            msg("Persistence"),
            msg("The correlation between one year and the next. At 0, years are independent."),
            share=False,
        ),
    ] = 0
    seed: Seed = 1


def show(settings: ElNinoSettings, progress: Progress) -> Document:
    environment = Environment.two_phases(settings.el_nino_share, settings.persistence)
    rates = settings.usual_rate + np.array([settings.swing, -settings.swing])
    yearly = rates[environment.draw(np.random.default_rng(settings.seed), RUNS, YEARS)]
    fish = START * np.cumprod(np.column_stack([np.ones(RUNS), yearly]), axis=1)
    years, average = np.arange(YEARS + 1), float(environment.shares @ rates)
    low, median, high = np.quantile(fish, [0.025, 0.5, 0.975], axis=0).tolist()
    series = [Series("band", msg("95% band"), years.tolist(), median, low, high)]
    series += [
        Series("line", msg("Some single futures"), years.tolist(), run.tolist(), style=4) for run in fish[:DRAWN]
    ]
    series += [
        Series("line", msg("The typical future"), years.tolist(), median),
        Series("line", msg("If every year were average"), years.tolist(), (START * average**years).tolist(), style=1),
    ]
    chart = Chart(
        msg("La Niña multiplies the fish by {good:.2f}, and El Niño by {bad:.2f}", good=rates[0], bad=rates[1]),
        Axis(msg("Year"), whole=True),
        Axis(msg("Fish (log scale)"), log=True, limits=(1, 1e5)),
        series,
        [Guide("level", LOW, msg("A tenth of the start"))],
    )
    headline = msg(
        "The average year multiplies the fish by {average:.3f}. The long-run rate λs is {rate:.3f}. Within 20 years, "
        "{risk:.0%} of futures fall below a tenth.",
        average=average,
        rate=np.exp(environment.shares @ np.log(rates)),
        risk=(fish[:, :21] < LOW).any(axis=1).mean(),
    )
    return Document("", headline, sections=[section("futures", "", "", [chart])])


MODEL = LessonModel(ElNinoSettings, show, "viability")
