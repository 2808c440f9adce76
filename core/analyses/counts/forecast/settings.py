"""The settings of a forecast."""

from typing import Annotated, Literal

from pydantic import Field

from core.assessment.population.settings import ViabilitySettings
from core.assessment.settings import YEARS, DeclinePercent, Share, YearsAhead
from core.base.messages import msg
from core.base.settings import About


class ForecastSettings(ViabilitySettings):
    horizon: YearsAhead = 20
    trend_lasts: Annotated[
        bool,
        About(
            msg("The trend goes on"),
            msg(
                "Follows the fitted trend alone, for when its cause is known and still at work. Otherwise, models in "
                "which it ends are averaged in."
            ),
        ),
    ] = False
    risk_of: Annotated[
        Literal["all", "adults"],
        About(
            msg("Risk to"),
            msg("Whether risk is judged on all the fish or on the adults."),
            choices={"all": msg("All the fish"), "adults": msg("The adults")},
        ),
    ] = "all"
    threshold_per_ha: Annotated[
        float | None,
        Field(ge=0, le=1e9),
        About(
            msg("Threshold"),
            msg("The density below which the population is as good as lost. Otherwise, a tenth of today's."),
            msg("per ha"),
            "--threshold",
        ),
    ] = None
    decline_percent: DeclinePercent = 50
    habitat_ha: Annotated[
        float | None,
        Field(gt=0, le=1e8),
        About(
            msg("Habitat area"),
            msg("Each population's reef. With it, fish are whole and live or die by chance."),
            msg("ha"),
        ),
    ] = None
    population_ha: Annotated[
        dict[str, Annotated[float, Field(gt=0, le=1e8)]],
        About(
            msg("Habitat area by population"),
            msg("For populations whose area differs from the rest."),
            msg("ha"),
            placeholder="JSON",
        ),
    ] = {}  # noqa: RUF012 - pydantic copies defaults
    catastrophe_chance: Annotated[
        Share,
        About(
            msg("Chance of a catastrophe"),
            msg("The yearly chance of a hurricane, a red tide or the like, beyond any in the counts."),
            placeholder="P",
        ),
    ] = 0
    catastrophe_loss: Annotated[
        Share,
        About(msg("Share that it kills"), msg("The share of the fish that one catastrophe kills."), placeholder="P"),
    ] = 0.5
    generation_years: Annotated[
        float | None,
        Field(gt=0, le=100),
        About(
            msg("Generation length"),
            msg(
                "The mean age of parents. IUCN's periods are three or five generations where that is longer than 10 "
                "or 20 years."
            ),
            YEARS,
        ),
    ] = None
    runs: Annotated[
        int,
        Field(ge=100, le=50_000),
        About(msg("Simulated futures"), msg("More give smoother curves, and take longer.")),
    ] = 2000
