"""Fits the lengths as `spawning` does, and compares the actions on the whole survey and on each population."""

from core.analyses.management.actions.lengths.comparison import Simulation
from core.analyses.management.actions.lengths_result import MEASURES, Comparison, LengthsResult
from core.analyses.management.actions.result import ActionsResult
from core.analyses.management.actions.settings import Action, ActionsSettings, usual_min_size
from core.assessment.history.trends import well_surveyed
from core.assessment.inputs import Inputs
from core.assessment.species import origins_of
from core.assessment.stock.spawning import Part, StockAssessment, assess
from core.assessment.stock.words import cautions
from core.base.messages import Notice, msg
from core.base.progress import Progress, Step
from core.species.values import SpeciesValues

SLOT_WIDTH = 1.4  # the usual maximum size, as a multiple of the minimum
NAMED = ("catch_cut", "min_size_cm")  # the measures that the conclusion names


def run(settings: ActionsSettings, inputs: Inputs, progress: Progress) -> ActionsResult:
    species, assessment = prepare(settings, inputs)
    life, surveys = assessment.life, assessment.surveys
    smallest, largest = suggested_sizes(settings, life)
    slot = Action(min_size_cm=smallest if smallest < largest else None, max_size_cm=largest)
    actions = settings.actions_with(smallest, slot, Action(closed_months=settings.closed_months))
    last_survey = max(years[-1] for years in surveys.values())
    names: list[str | None] = [None, *surveys] if len(surveys) > 1 else [*surveys]

    def compare(name: str | None) -> Comparison:
        progress(Step(msg("Comparing actions"), names.index(name), len(names)))
        status = assessment.status(Part(name), settings.target_spr)
        if (simulation := _simulation(inputs, assessment, name)) is None:
            return Comparison(status=status)
        outcomes = [simulation.outcome(action, settings, last_survey) for action in actions]
        least = {}
        for measure in MEASURES if outcomes[0].chance_of_target < settings.target_chance else ():
            if found := simulation.least(measure, settings):
                if name == names[0] and measure in NAMED:
                    found = found.changed(
                        outcome=simulation.outcome(Action(**{measure: found.amount}), settings, last_survey)
                    )
                least[measure] = found
        return Comparison(status=status, outcomes=outcomes, least=least, trade_offs=simulation.trade_offs(settings))

    places = [compare(name) for name in names]
    leading = well_surveyed(surveys)
    populations = sorted(
        places[-len(surveys) :],
        key=lambda each: (not each.outcomes, each.status.name not in leading, -(each.status.chance_below or 0)),
    )
    found = LengthsResult(
        rough=life.is_rough,
        origins=origins_of(life),
        overall=places[0] if len(surveys) > 1 else None,
        populations=populations,
        min_size_cm=smallest,
        last_survey=last_survey,
    )
    notices = [*inputs.notices(), *cautions(life, places[0].status, [each.status for each in populations])]
    if places[0].outcomes:
        message = msg("Every gain rests on the rules being obeyed, and on fishing having been steady for some years.")
        notices.append(Notice("rules-obeyed", message, "info"))
        if not life.has_time_scale:
            message = msg(
                "There is no timetable, since the pace of this species' life is not known. Give its greatest age."
            )
            notices.append(Notice("no-timetable", message, "info"))
    return ActionsResult(
        settings=settings, species=species, by_lengths=found, notices=(*notices, *assessment.lengths.notices)
    )


def prepare(settings: ActionsSettings, inputs: Inputs) -> tuple[str, StockAssessment]:
    """The species and its assessment. Raises `InputError` where the setup cannot be run."""
    species, assessment = assess(settings, inputs)
    settings.check_start([max(years[-1] for years in assessment.surveys.values())])
    return species, assessment


def suggested_sizes(settings: ActionsSettings, life: SpeciesValues) -> tuple[float, float]:
    """The minimum and the maximum size to try."""
    capture, maturity = (life.in_use[name].value for name in ("capture_cm", "maturity_cm"))
    smallest = settings.min_size_cm or max(round(max(usual_min_size(capture, maturity), 1.15 * capture)), 1)
    return min(smallest, 2000), settings.max_size_cm or min(round(SLOT_WIDTH * smallest) or 1, 2000)


def _simulation(inputs: Inputs, assessment: StockAssessment, name: str | None) -> Simulation | None:
    """A population's simulation, kept while a slider moves."""
    posterior = assessment.fit(Part(name))[1]
    if posterior is None:
        return None
    # One slider's move goes through every population, so all of them must stay.
    most = 2 * (len(assessment.surveys) + 1)
    return inputs.cache.get("stock simulation", posterior, lambda: Simulation(assessment, posterior), most)
