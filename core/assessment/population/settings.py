"""The settings of the population models, which viability, forecasts, their tests and actions share."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from core.assessment.settings import AdultAbove, Seed, Selection, in_cm, refuse, refuse_both
from core.base.messages import Message, msg
from core.base.settings import PER_YEAR, About
from core.climate.outlook import PhaseOrder
from core.methods.matrix.bounds import Bounds, fertility_from_eggs, survival_from_mortality
from core.surveys.stages import Stages


class ViabilitySettings(Selection):
    adult_above_cm: AdultAbove = None
    stage_boundaries_cm: Annotated[
        tuple[Annotated[float, Field(gt=0, le=2000)], ...],
        Field(max_length=4),
        in_cm(
            msg("Further stage boundaries"),
            msg("Each splits the juveniles or the adults again. More stages need more years of counts."),
            "--stage-boundary",
        ),
    ] = ()

    estimator: Annotated[
        Literal["state-space", "inverse", "trend"],
        About(
            msg("Estimator"),
            msg("State-space allows for counting error; inverse is the published method; trend needs no lengths."),
        ),
    ] = "state-space"
    climate_model: Annotated[
        Literal["enso", "naive"],
        About(msg("Climate model"), msg("One matrix for each climate phase (enso), or one for all years (naive).")),
    ] = "enso"
    habitats: Annotated[
        int,
        Field(ge=1, le=2),
        About(msg("Habitats"), msg("Pool all transects as one habitat, or follow two with fish moving between them.")),
    ] = 1
    first_habitat: Annotated[
        tuple[str, ...],
        About(
            msg("First habitat"),
            msg(
                "Where there are more than two habitats or depths, those that make the first. The rest make the second."
            ),
            placeholder="NAME",
        ),
    ] = ()

    max_juvenile_survival: Annotated[
        float | None,
        Field(ge=0.001, le=1),
        About(msg("Highest juvenile survival"), msg("The share of juveniles that would live a year with no fishing.")),
    ] = None
    max_adult_survival: Annotated[
        float | None,
        Field(ge=0.001, le=1),
        About(msg("Highest adult survival"), msg("The share of adults that would live a year with no fishing.")),
    ] = None
    max_fertility: Annotated[
        float | None,
        Field(ge=0.001, le=10_000),
        About(msg("Highest fertility"), msg("The most juveniles that one adult can add to the reef in a year.")),
    ] = None
    juvenile_mortality: Annotated[
        float | None,
        Field(ge=0, le=6),
        About(
            msg("Juvenile natural mortality"), msg("M of juveniles. Their highest survival is then exp(−M)."), PER_YEAR
        ),
    ] = None
    adult_mortality: Annotated[
        float | None,
        Field(ge=0, le=6),
        About(msg("Adult natural mortality"), msg("M of adults. Their highest survival is then exp(−M)."), PER_YEAR),
    ] = None
    eggs_per_female: Annotated[
        float | None,
        Field(gt=0, le=1e10),
        About(msg("Eggs per female"), msg("Highest fertility is eggs × larval survival × share of females."), PER_YEAR),
    ] = None
    larval_survival: Annotated[
        float,
        Field(gt=0, le=1),
        About(msg("Larval survival"), msg("The share of eggs that live to settle on a reef: often one in a million.")),
    ] = 1e-6
    female_share: Annotated[
        float, Field(gt=0, le=1), About(msg("Share of females"), msg("The share of adults that are female."))
    ] = 0.5

    el_nino_probability: Annotated[
        float | None,
        Field(ge=0, le=1),
        About(
            msg("Chance of El Niño"),
            msg(
                "The share of future years that are El Niño, or that are warm or high by your own index. Otherwise, "
                "their share of the climate record."
            ),
            placeholder="P",
        ),
    ] = None
    phase_order: Annotated[
        PhaseOrder,
        About(
            msg("Order of phases"),
            msg("Whether each year's phase is independent or depends on the last (Markov). The runs test can decide."),
        ),
    ] = "runs-test"

    bootstraps: Annotated[
        int,
        Field(ge=0, le=100_000),
        About(msg("Bootstrap replicates"), msg("How often the transects are resampled to measure the uncertainty.")),
    ] = 1000
    simulated_years: Annotated[
        int,
        Field(ge=1000, le=10_000_000),
        About(msg("Simulated years"), msg("The length of the run of random years over which growth is averaged.")),
    ] = 100_000
    seed: Seed = 1

    @property
    def stages(self) -> Stages | None:
        return None if self.adult_above_cm is None else Stages(self.adult_above_cm, self.stage_boundaries_cm)

    @property
    def bounds(self) -> Bounds:
        return Bounds(**self._own_bounds())

    def viability_values(self) -> dict[str, Any]:
        """The values of this class's settings alone, without a subclass's."""
        return {name: getattr(self, name) for name in ViabilitySettings.model_fields}

    def borrowed_bounds(self) -> list[Message]:
        """The bounds for which the user gave nothing, so that the published ones stand."""
        published = Bounds()
        described = {
            "juvenile_survival": msg("juvenile survival {value:.0%}", value=published.juvenile_survival),
            "adult_survival": msg("adult survival {value:.0%}", value=published.adult_survival),
            "fertility": msg("fertility {value:g}", value=published.fertility),
        }
        return [text for name, text in described.items() if name not in self._own_bounds()]

    def _own_bounds(self) -> dict[str, float]:
        own = {
            "juvenile_survival": self.max_juvenile_survival,
            "adult_survival": self.max_adult_survival,
            "fertility": self.max_fertility,
        }
        if self.juvenile_mortality is not None:
            own["juvenile_survival"] = survival_from_mortality(self.juvenile_mortality)
        if self.adult_mortality is not None:
            own["adult_survival"] = survival_from_mortality(self.adult_mortality)
        if self.eggs_per_female is not None:
            own["fertility"] = fertility_from_eggs(self.eggs_per_female, self.larval_survival, self.female_share)
        return {name: value for name, value in own.items() if value is not None}

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        refuse_both(self, "max_juvenile_survival", "juvenile_mortality")
        refuse_both(self, "max_adult_survival", "adult_mortality")
        refuse_both(self, "max_fertility", "eggs_per_female")
        limits = self.limits("max_fertility")
        if not limits["ge"] <= self.bounds.fertility <= limits["le"]:
            message = msg(
                "These eggs and larvae give {value:,.3g} juveniles per adult. Check them: it must be {low:g} to "
                "{high:,}.",
                value=self.bounds.fertility,
                low=limits["ge"],
                high=limits["le"],
            )
            raise refuse("eggs_per_female", message)
        return self
