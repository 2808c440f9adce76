"""The settings with which census lengths are judged."""

from typing import Annotated

from pydantic import Field

from core.assessment.life_history.settings import K, NaturalMortality, TargetSpr
from core.assessment.settings import YEARS, AdultAbove, Seed, Selection, in_cm
from core.base.messages import msg
from core.base.settings import About
from core.species.facts import Evidence, SpeciesFacts

# Each of a species' values, and the setting that takes its place.
VALUE_SETTINGS = {
    "max_length_cm": "max_length_cm",
    "max_age": "max_age",
    "linf_cm": "linf_cm",
    "k": "k",
    "natural_mortality": "natural_mortality",
    "maturity_cm": "adult_above_cm",
    "sex_change_cm": "sex_change_cm",
    "capture_cm": "caught_above_cm",
}
_Length = Annotated[float | None, Field(ge=1, le=2000)]
_Cv = Annotated[float | None, Field(ge=0, le=1)]
_CV_HELP = msg("The standard error as a share of the value. Otherwise, a usual one.")


class SpawningSettings(Selection):
    """A blank life-history value is taken from the species' life history whenever the analysis runs."""

    max_length_cm: Annotated[
        _Length,
        in_cm(msg("Maximum length"), msg("The longest known. By itself it gives a rough answer."), "--max-length"),
    ] = None
    max_age: Annotated[
        float | None,
        Field(ge=1, le=300),
        About(msg("Greatest age"), msg("The oldest fish known. It stands in for natural mortality."), YEARS),
    ] = None
    linf_cm: Annotated[_Length, in_cm(msg("L∞"), msg("The mean length of very old fish."), "--linf")] = None
    k: K = None
    natural_mortality: NaturalMortality = None
    adult_above_cm: AdultAbove = None
    sex_change_cm: Annotated[
        _Length,
        in_cm(
            msg("Turns male at"), msg("The length at which half have changed sex. Blank if none do."), "--sex-change"
        ),
    ] = None
    caught_above_cm: Annotated[
        float | None,
        Field(ge=0, le=2000),
        in_cm(
            msg("Caught today above"),
            msg("The length above which fish are caught. Otherwise, only adults are."),
            "--caught-above",
        ),
    ] = None
    linf_cv: Annotated[_Cv, About(msg("Uncertainty of L∞"), _CV_HELP, placeholder="P")] = None
    k_cv: Annotated[_Cv, About(msg("Uncertainty of K"), _CV_HELP, placeholder="P")] = None
    natural_mortality_cv: Annotated[_Cv, About(msg("Uncertainty of M"), _CV_HELP, placeholder="P")] = None
    seen_above_cm: Annotated[
        _Length,
        in_cm(
            msg("Divers see all above"),
            msg("Shorter fish are left out of the fit. Otherwise, it is judged from the lengths."),
            "--seen-above",
        ),
    ] = None
    target_spr: TargetSpr = 0.4
    seed: Seed = 1

    @property
    def typed_facts(self) -> SpeciesFacts:
        values = {name: getattr(self, setting) for name, setting in VALUE_SETTINGS.items()}
        if self.caught_above_cm is not None:
            values["capture_cm"] = max(self.caught_above_cm, 0.1)
        cvs = {"linf_cm": self.linf_cv, "k": self.k_cv, "natural_mortality": self.natural_mortality_cv}
        return SpeciesFacts(**values, evidence=[Evidence(of=name, cv=cv) for name, cv in cvs.items()])

    def spawning_values(self) -> dict[str, object]:
        """The values of this class's settings alone, without a subclass's."""
        return {name: getattr(self, name) for name in SpawningSettings.model_fields}
