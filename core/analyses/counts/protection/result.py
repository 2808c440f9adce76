"""The settings of the protection analysis, and what it finds. Projects keep these as JSON."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, model_validator

from core.assessment.history.measures import LargeAbove
from core.assessment.history.trends import Ratio
from core.assessment.result import Result
from core.assessment.settings import Selection, UnusedSeed, in_cm, refuse
from core.assessment.sites import SiteStatus
from core.base.messages import Message, msg
from core.base.model import Model
from core.base.names import folded
from core.base.settings import POSSIBLE_YEARS, About

Design: TypeAlias = Literal["before-after", "after-only"]
Verdict: TypeAlias = Literal["higher", "lower", "uncertain", "not-estimable"]
SPECIES_MEASURES = ("density", "biomass", "adults", "mean_length")
FALSE_DISCOVERY_RATE = 0.05


class ProtectionSettings(Selection):
    since: Annotated[
        int | None,
        Field(ge=POSSIBLE_YEARS[0], le=POSSIBLE_YEARS[1]),
        About(
            msg("Protected since"),
            msg("The first year of protection, for every protected site. Otherwise, each site's own."),
            placeholder="YEAR",
        ),
    ] = None
    protected: Annotated[
        tuple[str, ...],
        About(msg("Protected"), msg("A site, or a status as it is written, to take as protected."), placeholder="NAME"),
    ] = ()
    fished: Annotated[
        tuple[str, ...],
        About(msg("Fished"), msg("A site, or a status as it is written, to take as fished."), placeholder="NAME"),
    ] = ()
    leave_out: Annotated[
        tuple[str, ...],
        About(msg("Left out"), msg("A site, or a status as it is written, to leave out."), placeholder="NAME"),
    ] = ()
    split_mixed: Annotated[
        bool,
        About(
            msg("Split mixed sites"), msg("Take a site with both protected and fished transects as a pair of sites.")
        ),
    ] = False
    after_only: Annotated[
        bool,
        About(
            msg("Compare inside with outside only"),
            msg("Ignore the surveys from before protection, so that sites which have none count too."),
        ),
    ] = False
    adult_above_cm: Annotated[
        float | None,
        Field(gt=0, le=2000),
        in_cm(
            msg("Adults are longer than"),
            msg("The length at maturity, or the legal size. Otherwise, each species' own length at maturity."),
            "--adult-above",
        ),
    ] = None
    large_above_cm: LargeAbove = 20
    seed: UnusedSeed = 1

    @model_validator(mode="after")
    def _one_answer_each(self) -> Self:
        answers = [{folded(name): name for name in each} for each in (self.protected, self.fished, self.leave_out)]
        for names, setting, earlier in zip(
            answers[1:], ("fished", "leave_out"), (answers[0], answers[0] | answers[1]), strict=True
        ):
            for key in names.keys() & earlier.keys():
                raise refuse(setting, msg("“{name}” is given two statuses. Give it one.", name=names[key]))
        return self


class Side(Model):
    """The protected sites, or the fished, in the measure's own unit."""

    sites: int = 0
    before: float | None = None
    after: float | None = None
    yearly: list[float | None] = []  # noqa: RUF012 - by the comparison's years; kept only for what is plotted


class Effect(Model):
    """One measure, of one species or of the community, at protected sites against fished ones."""

    species: str | None = None
    measure: str
    ratio: Ratio = Ratio()  # with no interval, it only describes the places
    q_value: float | None = None  # among the species
    widening: Ratio = Ratio()  # the ratio's yearly change since protection began
    drift: Ratio = Ratio()  # the same before it
    inside: Side = Side()
    outside: Side = Side()
    detectable: float | None = None  # the ratio that would be found four times in five
    more_sites: int | None = None  # to find a doubling as often
    more_years: int | None = None
    why_not: Message | None = None

    @property
    def verdict(self) -> Verdict:
        if self.ratio.value is None:
            return "not-estimable"
        return "higher" if self.ratio.direction > 0 else "lower" if self.ratio.direction else "uncertain"

    @property
    def stands_out(self) -> bool:
        """Whether it is clear even among so many species."""
        return bool(self.ratio.direction) and (self.q_value or 0) <= FALSE_DISCOVERY_RATE

    @property
    def was_drifting(self) -> bool:
        """Whether the sites were already parting this way before protection."""
        return self.drift.direction == self.ratio.direction != 0


class Comparison(Model):
    """The whole survey, or one population. A species that was not seen in it has no effects."""

    population: str | None
    design: Design | None = None
    why_not: Message | None = None
    years: list[int] = []  # noqa: RUF012 - pydantic copies defaults
    closures: list[int] = []  # noqa: RUF012
    strata: int = 0
    between_populations: bool = False  # its controls lie in other populations, for want of any nearer
    places: list[str] = []  # noqa: RUF012 - the populations of its protected sites
    community: list[Effect] = []  # noqa: RUF012 - the one that was chosen to lead comes first
    species: list[Effect] = []  # noqa: RUF012 - commonest first

    def by_species(self) -> dict[str, dict[str, Effect]]:
        found: dict[str, dict[str, Effect]] = {}
        for effect in self.species:
            found.setdefault(effect.species or "", {})[effect.measure] = effect
        return found


class SiteUse(Model):
    status: SiteStatus
    design: Design | None  # None: it is left out
    why_not: Message | None = None


class ProtectionResult(Result):
    settings: ProtectionSettings
    whole: Comparison
    populations: list[Comparison]  # empty where the survey is of one population
    sites: list[SiteUse]
    species: list[str]
    targets: list[str]
