"""The settings of a reserve against a catch cut, and the published examples."""

import math
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from core.analyses.example_values import Example, OwnValues
from core.analyses.management.shared import MATURITY_AGE, Subject, wrong_length
from core.assessment.settings import Share, refuse
from core.base.messages import Message, msg
from core.base.settings import About, Settings
from core.methods.management.reserve import LifeHistory, Movers

MOST_FERTILITY = 1e12
Survival = Annotated[float, Field(ge=0.001, le=1)]

MOVERS: dict[Movers, Message] = {
    "recruits": msg("Recruits"),
    "juveniles": msg("Juveniles"),
    "adults": msg("Adults"),
    "breeders": msg("Breeders"),
    "all": msg("All ages"),
}
STAGES = (MOVERS["recruits"], MOVERS["juveniles"], msg("Maturing fish"), MOVERS["adults"])
_BY_STAGE = msg("Four yearly shares: of recruits, juveniles, maturing fish and adults. They replace the single rate.")


class ReserveSettings(Settings):
    species_name: Subject = ""
    own_values: OwnValues = False
    maturity_age: Annotated[int, Field(ge=1, le=100), MATURITY_AGE]
    first_year_survival: Annotated[
        float, Field(ge=1e-12, le=1), About(msg("First-year survival"), msg("From egg or birth to age 1."))
    ]
    juvenile_survival: Annotated[
        float | None,
        Field(ge=0.001, le=1),
        About(msg("Juvenile survival"), msg("In each year from age 1 to maturity.")),
    ] = None
    survival_by_age: Annotated[
        tuple[Survival, ...],
        About(msg("Juvenile survival by age"), msg("One value for each year from age 1 to maturity, if they differ.")),
    ] = ()
    adult_survival: Annotated[
        float, Field(ge=0.001, le=0.9999), About(msg("Adult survival"), msg("In each year, with today's fishing."))
    ]
    fertility: Annotated[
        float | None,
        Field(ge=1e-9, le=MOST_FERTILITY),
        About(msg("Fertility"), msg("Female eggs or young per female in a year. Otherwise, what gives λ = 1 today.")),
    ] = None

    movers: Annotated[
        Movers, About(msg("Who moves"), msg("The ages that cross the reserve's edge."), choices=MOVERS)
    ] = "recruits"
    into_reserve: Annotated[
        Share, About(msg("Moving into the reserve"), msg("The share of those outside that move in each year."))
    ] = 0.1
    out_of_reserve: Annotated[
        Share, About(msg("Moving out of the reserve"), msg("The share of those inside that move out each year."))
    ] = 0.9
    into_by_stage: Annotated[
        tuple[Share, ...],
        About(msg("Moving in, by stage"), _BY_STAGE, placeholder="P"),
    ] = ()
    out_by_stage: Annotated[
        tuple[Share, ...],
        About(msg("Moving out, by stage"), _BY_STAGE, placeholder="P"),
    ] = ()
    reserve_fertility_ratio: Annotated[
        float,
        Field(ge=0.01, le=100),
        About(
            msg("Fertility inside ×"),
            msg("Fertility in the reserve over that outside. It is above 1 where protected females grow larger."),
        ),
    ] = 1
    reserve_mortality_cut: Annotated[
        Share,
        About(msg("Deaths prevented by the reserve"), msg("The share of adult deaths prevented inside the reserve.")),
    ] = 0.2
    catch_mortality_cut: Annotated[
        Share, About(msg("Deaths prevented by the catch cut"), msg("The share of adult deaths prevented everywhere."))
    ] = 0.1

    @property
    def life(self) -> LifeHistory:
        juveniles = self.survival_by_age or (self.juvenile_survival or 1,) * (self.maturity_age - 1)
        return LifeHistory((self.first_year_survival, *juveniles), self.adult_survival)

    @property
    def by_stage(self) -> bool:
        return bool(self.into_by_stage or self.out_by_stage)

    @property
    def unused(self) -> tuple[str, ...]:
        """The settings that others replace."""
        return ("into_reserve", "out_of_reserve") if self.by_stage else ()

    @property
    def used_fertility(self) -> float:
        return self.fertility or math.exp(self.life.log_fertility_for(1))

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        years, given = self.maturity_age - 1, len(self.survival_by_age)
        if given not in (0, years):
            raise refuse("survival_by_age", wrong_length(self.about("survival_by_age").label, years, given))
        for name in ("into_by_stage", "out_by_stage"):
            if self.by_stage and len(rates := getattr(self, name)) != len(STAGES):
                raise refuse(name, wrong_length(self.about(name).label, len(STAGES), len(rates)))
        if years and not given and self.juvenile_survival is None:
            message = msg("“{setting}” is needed.", setting=self.about("juvenile_survival").label)
            raise refuse("juvenile_survival", message)
        if self.life.log_fertility_for(1) > math.log(MOST_FERTILITY):
            message = msg("So few fish live to maturity that no fertility could replace them. Check the survivals.")
            raise refuse("first_year_survival", message)
        return self


def _species(name: str, age: int, first: float, juvenile: float, adult: float, movers: Movers) -> dict[str, Any]:
    return {
        "species_name": name,
        "maturity_age": age,
        "first_year_survival": first,
        "juvenile_survival": juvenile,
        "adult_survival": adult,
        "movers": movers,
    }


# Table 1 of Gerber et al. (2005), with fertility solved for λ = 1.
EXAMPLES = {
    "goliath-grouper": _species("Epinephelus itajara", 5, 7e-6, 0.85, 0.85, "recruits"),
    "sea-urchin": _species("Tripneustes ventricosus", 3, 1e-6, 0.5, 0.72, "recruits"),
    "loggerhead": _species("Caretta caretta", 22, 0.5, 0.705, 0.809, "adults"),
    "gray-whale": _species("Eschrichtius robustus", 8, 0.893, 0.893, 0.944, "adults"),
}
SPECIES = {
    "goliath-grouper": msg("Goliath grouper"),
    "sea-urchin": msg("Sea urchin"),
    "loggerhead": msg("Loggerhead turtle"),
    "gray-whale": msg("Gray whale"),
}
_DESIGN = ("into_reserve", "out_of_reserve", "reserve_mortality_cut", "catch_mortality_cut")
EXAMPLE_VALUES = [
    *(Example.of(name, EXAMPLES[key], but=["movers"]) for key, name in SPECIES.items()),
    Example(msg("Small reserve"), {name: ReserveSettings.model_fields[name].default for name in _DESIGN}),
]
