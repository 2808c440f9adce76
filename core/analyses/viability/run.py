"""Runs the analysis for every population, reporting as it goes."""

import numpy as np

from core.analyses.analysis import Inputs
from core.analyses.viability import cautions
from core.analyses.viability.comparison import compare, fit_models
from core.analyses.viability.inverse_fit import InverseFit, NotEstimable
from core.analyses.viability.rates import Rates
from core.analyses.viability.result import ModelFit, PopulationResult, ViabilityResult
from core.analyses.viability.settings import ViabilitySettings
from core.analyses.viability.study import Population, Study, ask_for_phases, prepare
from core.messages import InputError, Notice, msg
from core.progress import Progress, Step, unwatched

INVERSE_CAUTION = Notice(
    "counts-taken-as-exact",
    msg(
        "The inverse fit takes each year's count as exact. Counting error pulls its growth rate down, and its "
        "interval allows for neither that nor chance good and bad years. Do not rest a decision on it alone."
    ),
)


def run(settings: ViabilitySettings, inputs: Inputs, progress: Progress = unwatched) -> ViabilityResult:
    study = prepare(settings, inputs)
    check(study)
    work = _Work(study)
    for done, population in enumerate(study.populations):
        progress(Step(msg("Fitting"), done, len(study.populations), work.result))
        work.fit(population)
    done, total = 0, sum(fit.remaining for fit in work.fits.values())
    while done < total:
        for fit in work.fits.values():
            progress(Step(msg("Resampling"), done, total, work.result))
            done += fit.resample()
    return work.result()


def check(study: Study) -> None:
    """Raises `InputError` where the setup cannot be run."""
    Rates.of(study.settings, study.habitat_names)
    if study.settings.climate_model == "enso" and study.years_without_phase:
        raise InputError("phase-needed", ask_for_phases(study), "phase")


class _Work:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.fits: dict[str, InverseFit] = {}
        self._refusals: dict[str, NotEstimable] = {}
        self._models: dict[str, list[ModelFit]] = {}
        self._cautions: dict[str, list[Notice]] = {}
        # All populations and scenarios meet the same future, so that their differences are their own.
        rng = np.random.default_rng(study.settings.seed)
        self._future = study.outlook.environment.draw(rng, 1, study.settings.simulated_years)[0]

    def fit(self, population: Population) -> None:
        study, name = self.study, population.name
        self._models[name] = fit_models(study, population, Rates.of(study.settings, study.habitat_names).stages)
        self._cautions[name] = [*cautions.survey_cautions(population), *cautions.site_cautions(population)]
        try:
            self.fits[name] = InverseFit(study, population, self._future)
        except NotEstimable as refusal:
            self._refusals[name] = refusal

    def result(self) -> ViabilityResult:
        study = self.study
        notices = [Notice("not-estimable", why.reason, population=name) for name, why in self._refusals.items()]
        notices += [INVERSE_CAUTION, *study.notices, *cautions.setup_cautions(study)]
        for name, fit in self.fits.items():
            notices += self._cautions[name] + ([] if fit.remaining else fit.notices())
        return ViabilityResult(
            settings=study.settings,
            species=study.species,
            habitat_names=study.habitat_names,
            climate_source=study.climate_source,
            outlook=study.outlook,
            populations=[self._population(population) for population in study.populations],
            comparison=compare(self._models),
            notices=tuple(notices),
        )

    def _population(self, population: Population) -> PopulationResult:
        fit, refusal = self.fits.get(population.name), self._refusals.get(population.name)
        return PopulationResult(
            name=population.name,
            years=population.years,
            phases=population.phases,
            inverse=fit.estimate() if fit else None,
            fits=self._models.get(population.name, []),
            why_not=refusal.brief if refusal else None,
            finished=not fit.remaining if fit else refusal is not None,
        )
