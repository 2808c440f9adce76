"""Fits each population as its verdict does, and compares the actions on it."""

from collections.abc import Iterator
from functools import cached_property, partial
from typing import Any

from core.analyses.management.actions.fishing_share import FishingShare, fishing_share
from core.analyses.management.actions.result import ActionComparison, ActionsResult
from core.analyses.management.actions.settings import ActionsSettings
from core.analyses.management.actions.stages.comparison import ActionSimulation
from core.analyses.management.actions.stages.sizes import Sizes
from core.assessment.counting import census_of
from core.assessment.history.trends import well_surveyed
from core.assessment.inputs import Inputs
from core.assessment.population import cautions, estimates
from core.assessment.population.fitting import fit_populations
from core.assessment.population.rates import Rates
from core.assessment.population.settings import ViabilitySettings
from core.assessment.population.study import Population, Study, digest, prepare_study
from core.assessment.settings import refuse
from core.base.messages import Notice, first_few, msg
from core.base.progress import Progress, Step, unwatched
from core.methods.state_space import StateSpaceFit
from core.surveys.selection import population_label

LOWERED_BY = 0.05
UNLIMITED_MULTIPLE = 20


def run(settings: ActionsSettings, inputs: Inputs, progress: Progress = unwatched) -> ActionsResult:
    study, share = prepare(settings, inputs)
    prepared = _prepared(settings, inputs)
    fitted = prepared.fitted = prepared.fitted or fit_populations(study, progress)
    compared: list[ActionComparison] = []
    left_out: list[str] = []
    notices = [*study.notices, *cautions.setup_cautions(study)]

    leading = well_surveyed({each.name: [row.year for row in each.years] for each in study.populations})

    def result(finished: bool = False) -> ActionsResult:
        return ActionsResult(
            settings=settings,
            species=study.species,
            fishing_share=share,
            populations=sorted(
                compared,
                key=lambda each: (each.name not in leading, each.nothing.chance_of_target, each.nothing.lambda_s[1]),
            ),
            poorly_surveyed=[each.name for each in compared if each.name not in leading],
            not_estimable=left_out,
            notices=(*_cautions(settings, share, compared, left_out), *notices),
            finished=finished,
        )

    for done, population in enumerate(study.populations):
        fits = fitted[population.name]
        if not isinstance(fits.stages, StateSpaceFit):
            left_out.append(population.name)
            continue
        tick = partial(progress, Step(msg("Comparing actions"), done, len(study.populations), result))
        simulation = ActionSimulation.of(
            settings, share, fits.stages, study.outlook.environment, prepared.sizes[population.name], tick, inputs.cache
        )
        compared.append(simulation.compare(population.name))
        if population.name not in prepared.weaknesses:
            estimated = estimates.with_fits(study, population, fits)
            prepared.weaknesses[population.name] = list(estimates.weaknesses(study, population, fits, estimated))
        notices += prepared.weaknesses[population.name]
    return result(finished=True)


def prepare(settings: ActionsSettings, inputs: Inputs) -> tuple[Study, FishingShare]:
    """The counts and fishing's share. Raises `InputError` where the setup cannot be run."""
    if settings.adult_above_cm is None:
        message = msg("Say above what length a fish is an adult: the model follows juveniles and adults.")
        raise refuse("adult_above_cm", message)
    study = _prepared(settings, inputs).study
    settings.check_start([population.years[-1].year for population in study.populations])
    return study, fishing_share(settings, inputs, study.species)


def reads(settings: ActionsSettings, inputs: Inputs) -> str:
    """A digest of the input, with the lengths within each stage: a size limit depends on them."""
    prepared = _prepared(settings, inputs)
    share = fishing_share(settings, inputs, prepared.study.species)
    return prepared.digest + repr((share.value, share.sd))


class _Prepared:
    """All that no slider changes."""

    def __init__(self, settings: ViabilitySettings, inputs: Inputs) -> None:
        self.study, self._climate = prepare_study(settings, inputs), inputs.climate
        self.sizes = {each.name: sizes_of(self.study, inputs, each) for each in self.study.populations}
        self.fitted: dict[str, Any] | None = None
        self.weaknesses: dict[str, list[Notice]] = {}

    @cached_property
    def digest(self) -> str:
        return digest(self.study.counts, self._climate) + "".join(each.digest for each in self.sizes.values())


def _prepared(settings: ActionsSettings, inputs: Inputs) -> _Prepared:
    own = ViabilitySettings(**settings.viability_values() | {"estimator": "state-space"})
    census = census_of(inputs, own.years, own.populations)
    key = census, own, inputs.climate.model_dump_json(), inputs.simulated
    return inputs.cache.get("stage actions", key, lambda: _Prepared(own, inputs), most=2)


def sizes_of(study: Study, inputs: Inputs, population: Population) -> Sizes:
    return Sizes.of(inputs, study.species, population, Rates.of(study.settings, []).stages)


def _cautions(
    settings: ActionsSettings, share: FishingShare, compared: list[ActionComparison], left_out: list[str]
) -> Iterator[Notice]:
    message = msg(
        "Every gain rests on fishing causing {share:.0%} of adult deaths, which the counts cannot show, and on the "
        "rules being obeyed.",
        share=share.value,
    )
    yield Notice("fishing-share-assumed", message, "info" if share.source else "warning")
    message = msg(
        "This model asks only for no decline. A steady population may still be badly depleted: “Fishing and spawning” "
        "tells that from its lengths."
    )
    yield Notice("steady-may-be-depleted", message)
    if share.source:
        yield Notice("fishing-share-source", msg("Fishing's share is from {source}.", source=share.source), "info")
    for name in left_out:
        message = msg(
            "Actions cannot be compared for {name}. That takes several years of counts, with lengths, of both "
            "juveniles and adults.",
            name=population_label(name),
        )
        yield Notice("not-estimable", message, population=name)
    if lowered := [each for each in compared if each.fishing_share < share.value - LOWERED_BY]:
        message = msg(
            "Fishing's share was lowered at {names}: adults there already survive nearly as well as they could "
            "unfished, or are too small to be caught.",
            names=first_few(
                msg("{name} ({share:.0%})", name=population_label(each.name), share=each.fishing_share)
                for each in lowered
            ),
        )
        yield Notice("fishing-share-lowered", message, "info")
    if booming := [
        each for each in compared if each.closure.adults.median[-1] > UNLIMITED_MULTIPLE * each.closure.adults.median[0]
    ]:
        message = msg(
            "At {names} the adults grow over twentyfold, since the model sets no limit. Trust the order of the actions "
            "more than the numbers.",
            names=first_few(population_label(each.name) for each in booming),
        )
        yield Notice("unlimited-growth", message)
    if settings.estimator != "state-space":
        yield Notice("state-space-used", msg("Actions are always compared on the state-space fit."), "info")
