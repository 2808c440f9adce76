"""The settings of a comparison of actions, and the actions that they give."""

from collections.abc import Sequence
from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, model_validator

from core.analyses.management.shared import Name, Record
from core.assessment.population.settings import ViabilitySettings
from core.assessment.settings import LINK_HELP, DeclinePercent, Share, YearsAhead, in_cm, refuse
from core.assessment.stock.settings import SpawningSettings
from core.base.messages import Message, Text, msg, msg_n
from core.base.settings import About

MEASURES = ("catch_cut", "effort_cut", "min_size_cm", "reserve_share")
MOST_EFFORT_IN_SEASON = 2  # times today's, however much fishing shifts into the open months
MOST_OWN_ACTIONS, HIGHEST_SHARE = 8, 0.99
CatchCut: TypeAlias = Annotated[
    Share,
    About(
        msg("Cut in catch"), msg("The share by which the catch from the same number of fish falls."), placeholder="P"
    ),
]
EffortCut: TypeAlias = Annotated[
    Share,
    About(
        msg("Cut in effort"),
        msg("The share by which time spent fishing falls. The catch falls by less."),
        placeholder="P",
    ),
]
ReserveShare: TypeAlias = Annotated[
    Share, About(msg("Habitat protected"), msg("The share of the habitat that is closed to fishing."), placeholder="P")
]
MinSize: TypeAlias = Annotated[
    float | None,
    Field(gt=0, le=2000),
    in_cm(msg("Minimum size"), msg("Shorter fish must be left or released."), "--min-size"),
]
MaxSize: TypeAlias = Annotated[
    float | None,
    Field(gt=0, le=2000),
    in_cm(
        msg("Maximum size"), msg("Longer fish must be left or released: with a minimum, a slot limit."), "--max-size"
    ),
]
ClosedMonths: TypeAlias = Annotated[
    int, Field(ge=0, le=12), About(msg("Months closed"), msg("The length of a closed season, each year."))
]
StartYear: TypeAlias = Annotated[
    int | None,
    Field(ge=1800, le=2300),
    About(
        msg("Starting in"),
        msg("The year in which the action begins. Otherwise, right after the last survey."),
        placeholder="YEAR",
    ),
]


class Action(Record):
    """Any mix of measures. Closing the fishery is a cut in effort of 1."""

    setting = "own_actions"

    name: Annotated[Name, About(msg("Name"), msg("What to call the action."))] = ""
    catch_cut: CatchCut = 0
    effort_cut: EffortCut = 0
    min_size_cm: MinSize = None
    max_size_cm: MaxSize = None
    closed_months: ClosedMonths = 0
    reserve_share: ReserveShare = 0
    start_year: StartYear = None

    @model_validator(mode="after")
    def _slot_is_open(self) -> Self:
        _check_slot(self.min_size_cm, self.max_size_cm, self.setting)
        return self

    def effort(self, displaced: float) -> float:
        """The year's fishing as a share of today's, when this share of a closed season's shifts to the open months."""
        closed = self.closed_months / 12
        return (1 - self.effort_cut) * min(1 - (1 - displaced) * closed, MOST_EFFORT_IN_SEASON * (1 - closed))

    @property
    def label(self) -> Text:
        measures: list[Message] = []
        if self.catch_cut:
            measures.append(msg("Cut the catch by {share:.0%}", share=self.catch_cut))
        if self.effort_cut:
            measures.append(msg("Cut the effort by {share:.0%}", share=self.effort_cut))
        if self.min_size_cm and self.max_size_cm:
            measures.append(
                msg("Keep only fish of {low:g} to {high:g} cm", low=self.min_size_cm, high=self.max_size_cm)
            )
        elif self.max_size_cm:
            measures.append(msg("Set a maximum size of {length:g} cm", length=self.max_size_cm))
        elif self.min_size_cm:
            measures.append(msg("Set a minimum size of {length:g} cm", length=self.min_size_cm))
        if self.closed_months:
            measures.append(msg_n("Close {n} month a year", "Close {n} months a year", self.closed_months))
        if self.reserve_share:
            measures.append(msg("Protect {share:.0%} of the habitat", share=self.reserve_share))
        if 1 in (self.catch_cut, self.effort_cut, self.reserve_share, self.closed_months / 12):
            measures = [msg("Close the fishery")]
        label: Text = measures[0] if measures else msg("Do nothing")
        for measure in measures[1:]:
            label = msg("{first} + {second}", first=label, second=measure)
        return self.name or (
            msg("{action}, from {year}", action=label, year=self.start_year) if self.start_year else label
        )


def _check_slot(least_cm: float | None, most_cm: float | None, setting: str) -> None:
    if least_cm and most_cm and most_cm <= least_cm:
        raise refuse(setting, msg("The maximum size must be above the minimum, {length:g} cm.", length=least_cm))


class ActionsSettings(SpawningSettings, ViabilitySettings):
    model: Annotated[
        Literal["lengths", "stages"] | None,
        About(
            msg("Model"),
            msg(
                "By lengths, the target is spawning; by stages, it is no decline. Otherwise, stages "
                "if there is a fishing share."
            ),
            choices={"lengths": msg("By age and length"), "stages": msg("By stages")},
        ),
    ] = None
    fishing_share: Annotated[
        float | None,
        Field(ge=0, le=HIGHEST_SHARE),
        About(
            msg("Fishing's share of adult deaths"),
            msg("F/Z today, which counts cannot show. Otherwise, from the project's newest mortality analysis."),
            placeholder="P",
        ),
    ] = None
    fishing_share_sd: Annotated[
        float,
        Field(ge=0, le=0.3),
        About(
            msg("Doubt about that share"),
            msg("Its standard deviation: the truth lies within about twice this, either way."),
        ),
    ] = 0.1
    fishing_share_from: Annotated[str | None, About(msg("Or take it from"), LINK_HELP)] = None

    catch_cut: CatchCut = 0.5
    effort_cut: EffortCut = 0.5
    min_size_cm: MinSize = None
    max_size_cm: MaxSize = None
    closed_months: ClosedMonths = 3
    release_mortality: Annotated[
        Share,
        About(
            msg("Released fish that die"),
            msg("The share of undersized fish that die although they are released."),
            placeholder="P",
        ),
    ] = 0.2
    reserve_share: ReserveShare = 0.3
    leakage: Annotated[
        Share,
        About(
            msg("Leakage"),
            msg("The share of fish that move each year, to anywhere in or out of the reserve."),
            placeholder="P",
        ),
    ] = 0.2
    displaced_effort: Annotated[
        Share,
        About(
            msg("Fishing that shifts"),
            msg("The share of the fishing in a closed area or season that moves to the open one."),
            placeholder="P",
        ),
    ] = 0.5
    start_year: StartYear = None
    own_actions: Annotated[
        tuple[Action, ...],
        Field(max_length=MOST_OWN_ACTIONS),
        About(
            msg("Your own actions"),
            msg(
                "Any mix of catch_cut, effort_cut, min_size_cm, max_size_cm, closed_months and reserve_share, "
                "with a name and a start_year."
            ),
            flag="--action",
            placeholder="JSON",
        ),
    ] = ()

    horizon: YearsAhead = 10
    decline_percent: DeclinePercent = 50
    target_lambda: Annotated[
        float,
        Field(ge=0.5, le=2),
        About(msg("Target growth rate"), msg("The λs to reach. At 1, the population holds steady.")),
    ] = 1
    target_chance: Annotated[
        float,
        Field(ge=0.05, le=0.99),
        About(msg("Chance wanted"), msg("How sure an action must be to reach the target."), placeholder="P"),
    ] = 0.8

    @model_validator(mode="after")
    def _slot_is_open(self) -> Self:
        _check_slot(self.min_size_cm, self.max_size_cm, "max_size_cm")
        return self

    def check_start(self, last_surveys: Sequence[int]) -> None:
        """Raises `InputError` unless every action starts between the last survey and the horizon."""
        first, last = max(last_surveys), min(last_surveys) + self.horizon - 1
        starts = [("start_year", self.start_year), *(("own_actions", each.start_year) for each in self.own_actions)]
        for setting, year in starts:
            if year and year < first:
                raise refuse(setting, msg("An action cannot start before the last survey, in {year}.", year=first))
            if year and year > last:
                message = msg("An action that starts in {year} needs more years ahead to show its effect.", year=year)
                raise refuse(setting, message)

    @property
    def smallest_caught_cm(self) -> float:
        return (self.adult_above_cm or 0) if self.caught_above_cm is None else self.caught_above_cm

    @property
    def usual_min_size_cm(self) -> float:
        return usual_min_size(self.smallest_caught_cm, self.adult_above_cm or 0)

    @property
    def actions(self) -> list[Action]:
        """The stage model's actions."""
        return self.actions_with(self.usual_min_size_cm)

    def actions_with(self, usual_min_size_cm: float, *more: Action) -> list[Action]:
        """The actions to compare, doing nothing first."""
        usual = [
            Action(),
            Action(effort_cut=1),
            Action(catch_cut=self.catch_cut),
            Action(effort_cut=self.effort_cut),
            Action(min_size_cm=self.min_size_cm or usual_min_size_cm),
            *more,
            Action(reserve_share=self.reserve_share),
        ]
        distinct: dict[str, Action] = {}
        for action in usual:
            distinct.setdefault(repr(action.label), action)
        return list(dict.fromkeys([*distinct.values(), *self.own_actions]))


def usual_min_size(caught_above_cm: float, maturity_cm: float) -> float:
    """The size limit to try: maturity where juveniles are caught, otherwise a quarter above today's smallest."""
    return maturity_cm if caught_above_cm < maturity_cm else min(max(round(1.25 * caught_above_cm), 1), 2000)
