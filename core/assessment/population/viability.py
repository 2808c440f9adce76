"""Runs the analysis for every population, reporting as it goes."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from core.assessment.history.trends import species_history
from core.assessment.inputs import Inputs
from core.assessment.population import cautions
from core.assessment.population.comparison import compare, fit_models
from core.assessment.population.inverse_fit import InverseFit, NoInverseFit
from core.assessment.population.rates import Rates
from core.assessment.population.result import ModelFit, PopulationResult, ViabilityResult
from core.assessment.population.settings import ViabilitySettings
from core.assessment.population.study import Population, Study, ask_for_phases, prepare_study
from core.base.messages import InputError, Notice, msg
from core.base.progress import Progress, Step, unwatched

if TYPE_CHECKING:
    from core.methods.population_fit import Fits

FOLLOWED_YEARS = 30_000  # year by year, for the sensitivities and the variance behind the ±
INVERSE_CAUTION = Notice(
    "counts-taken-as-exact",
    msg(
        "The inverse fit takes each year's count as exact. Counting error pulls its growth rate down, and its "
        "interval allows for neither that nor chance good and bad years. Do not rest a decision on it alone."
    ),
)


def run(settings: ViabilitySettings, inputs: Inputs, progress: Progress = unwatched) -> ViabilityResult:
    assessment = ViabilityFits(prepare_study(settings, inputs), inputs, with_inverse=settings.stages is not None)
    assessment.fit_inverse(progress)
    if settings.estimator != "inverse":
        # Loaded only here: the published analysis alone should start quickly.
        from core.assessment.population.fitting import fit_populations

        fit_populations(assessment.study, progress, found=assessment.add_fits, partial=assessment.result)
    assessment.resample(progress)
    return assessment.result()


def check(study: Study) -> None:
    """Checks that the setup can be run, or raises `InputError`."""
    if study.settings.estimator == "inverse":
        Rates.of(study.settings, study.habitat_names)
        if study.climate_model == "enso" and study.years_without_phase:
            raise InputError("phase-needed", ask_for_phases(study), "phase")


class ViabilityFits:
    """Gathers a study's fits as they arrive, and gives the result so far."""

    def __init__(self, study: Study, inputs: Inputs, with_inverse: bool) -> None:
        check(study)
        self.study = study
        self._with_inverse, self._published = with_inverse, study.settings.estimator == "inverse"
        self._history = None
        if not self._published:
            self._history = species_history(inputs, study.species, study.settings)
        self._inverse: dict[str, InverseFit] = {}
        self._refusals: dict[str, NoInverseFit] = {}
        self._models: dict[str, list[ModelFit]] = {}
        self._fitted: dict[str, PopulationResult] = {}
        self._notices: dict[str, list[Notice]] = {}

    def fit_inverse(self, progress: Progress) -> None:
        study = self.study
        if not self._with_inverse:
            return
        years = min(study.settings.simulated_years, FOLLOWED_YEARS)
        future = study.outlook.environment.draw(np.random.default_rng(study.settings.seed), 1, years)[0]
        for done, population in enumerate(study.populations):
            progress(Step(msg("Fitting the published model"), done, len(study.populations), self.result))
            name = population.name
            self._models[name] = fit_models(study, population, Rates.of(study.settings, study.habitat_names).stages)
            try:
                self._inverse[name] = InverseFit(study, population, future)
            except NoInverseFit as refusal:
                self._refusals[name] = refusal
            else:
                if self._published:
                    self._notices[name] = [*cautions.survey_cautions(population), *cautions.site_cautions(population)]

    def add_fits(self, population: Population, fits: "Fits") -> None:
        from core.assessment.population import estimates

        found = self._fitted[population.name] = estimates.with_fits(self.study, population, fits)
        self._notices[population.name] = estimates.weaknesses(self.study, population, fits, found)
        if found.trend:
            self._notices[population.name] += cautions.survey_cautions(population)

    def resample(self, progress: Progress) -> None:
        done, total = 0, sum(fit.remaining for fit in self._inverse.values())
        while done < total:
            for fit in self._inverse.values():
                progress(Step(msg("Resampling"), done, total, self.result))
                done += fit.resample()

    def result(self) -> ViabilityResult:
        study = self.study
        inverse = [Notice("not-estimable", why.reason, population=name) for name, why in self._refusals.items()]
        if self._with_inverse:
            inverse.append(INVERSE_CAUTION)
        of_fits = [notice for fit in self._inverse.values() if not fit.remaining for notice in fit.notices()]
        own = [notice for each in study.populations for notice in self._notices.get(each.name, ())]
        setup = [*study.notices, *cautions.setup_cautions(study)]
        if self._published:
            notices = [*inverse, *setup, *own, *of_fits]
        else:
            # Beside another estimator, the published one's troubles are no warning about the verdict.
            notices = [*setup, *own]
            for n in (*inverse, *of_fits):
                notices.append(replace(n, code=n.code.replace("not-estimable", "no-inverse-fit"), level="info"))
        return ViabilityResult(
            settings=ViabilitySettings(**study.settings.viability_values()),
            species=study.species,
            habitat_names=study.habitat_names,
            climate_source=study.climate_source,
            outlook=study.outlook,
            populations=[self._population(population) for population in study.populations],
            comparison=compare(self._models),
            history=self._history,
            notices=tuple(notices),
        )

    def _population(self, population: Population) -> PopulationResult:
        name = population.name
        fit, refusal = self._inverse.get(name), self._refusals.get(name)
        found = self._fitted.get(name) or PopulationResult(
            name=name, years=population.years, phases=population.phases, finished=False
        )
        if self._published:
            found = found.changed(
                why_not=refusal.brief if refusal else None, finished=not fit.remaining if fit else refusal is not None
            )
        return found.changed(inverse=fit.estimate() if fit else None, fits=self._models.get(name, []))
