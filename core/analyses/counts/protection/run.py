"""Compares protected sites with fished ones, over the whole survey and in each population."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from core.analyses.counts.protection.effects import Fit
from core.analyses.counts.protection.layout import Layout, Sample, layout_of
from core.analyses.counts.protection.measures import OF_COMMUNITY, OF_SPECIES, community_groups, species_groups
from core.analyses.counts.protection.result import Comparison, Effect, ProtectionResult, ProtectionSettings
from core.analyses.counts.protection.words import cautions
from core.assessment.counting import census_of
from core.assessment.inputs import Inputs
from core.base.messages import msg
from core.base.progress import Progress, Step, unwatched
from core.methods.protection.sites import Mask
from core.methods.trend.multiplicity import q_values
from core.surveys.census import Census, FishGroup, Measure
from core.surveys.selection import find_species

MOST_CELLS = 100_000  # in one batch, so that it stays in the processor's cache
MOST_PLOTTED = 20  # species, beside the targets and those that stand out


class Batch(NamedTuple):
    measure: Measure
    names: list[tuple[str | None, str]]  # each series' species and measure
    groups: list[FishGroup]


def run(settings: ProtectionSettings, inputs: Inputs, progress: Progress = unwatched) -> ProtectionResult:
    census, names, targets = _chosen(settings, inputs)
    layout, populations = layout_of(census.transects, settings), sorted(set(census.transects["population"]))
    parts = [census.part(sample.kept) for sample in layout.samples]
    batches = [list(_batches(part, names, targets, settings)) for part in parts]
    found: dict[str | None, Comparison] = {}
    done, total = 0, sum(map(len, batches))
    for sample, part, own in zip(layout.samples, parts, batches, strict=True):
        scopes: dict[str | None, Mask] = {} if found else {None: np.ones(len(sample.population), bool)}
        if len(populations) > 1:
            scopes |= {name: sample.of_population(name) for name in set(sample.population[sample.sites.protected])}
        outlines = {name: _outline(name, sample, part, among, layout) for name, among in scopes.items()}
        effects: dict[str | None, list[Effect]] = {name: [] for name in scopes}
        for batch in own:
            progress(Step(msg("Comparing the sites"), done, total))
            fit, done = Fit(part, sample, batch.measure, batch.groups), done + 1
            for name, among in scopes.items():
                effects[name] += fit.effects(among, outlines[name].years, batch.names)
        found |= {name: _judged(outlines[name], effects[name], names, targets) for name in scopes}
    result = ProtectionResult(
        settings=settings,
        whole=found[None],
        populations=[found.get(name) or _uncompared(name, layout) for name in populations if len(populations) > 1],
        sites=layout.sites,
        species=sorted(names),
        targets=targets,
    )
    notices = [*inputs.notices(), *cautions(result), *layout.notices, *census.notices]
    if census.sized.any():
        notices += census.weight_notices(names[0] if settings.species else None)
    return result.model_copy(update={"notices": tuple(notices)})


def reads(settings: ProtectionSettings, inputs: Inputs) -> str:
    census, names, targets = _chosen(settings, inputs)
    mature = [(name, length) for name in names if (length := census.values_of(name).stated("maturity_cm"))]
    return census.digest("protection", "protected_since", "pair") + repr((targets, sorted(mature)))


def check(settings: ProtectionSettings, inputs: Inputs) -> None:
    """Raises `InputError` if there is nothing to compare."""
    layout_of(_chosen(settings, inputs)[0].transects, settings)


def _chosen(settings: ProtectionSettings, inputs: Inputs) -> tuple[Census, list[str], list[str]]:
    """The census, the species to compare, commonest first, and the targets among them."""
    census = census_of(inputs, settings.years, settings.populations)
    if settings.species is not None:
        return census, [find_species(inputs.survey, settings.species)], []
    names = [name for name in census.sightings if name]
    return census, names, sorted(name for name in names if census.values_of(name).row.target)


def _batches(
    census: Census, names: Sequence[str], targets: Sequence[str], settings: ProtectionSettings
) -> Iterator[Batch]:
    if settings.species is None:
        for name, group in community_groups(census, targets, settings.large_above_cm).items():
            yield Batch(OF_COMMUNITY[name].measure, [(None, name)], [group])
    transects = census.transects
    size = max(MOST_CELLS // max(len(transects), transects["year"].nunique() * transects["site"].nunique()), 1)
    for measure, groups in species_groups(census, names, settings).items():
        for start in range(0, len(groups), size):
            some = list(groups)[start : start + size]
            yield Batch(
                OF_SPECIES[measure].measure, [(name, measure) for name in some], [groups[name] for name in some]
            )


def _outline(name: str | None, sample: Sample, census: Census, among: Mask, layout: Layout) -> Comparison:
    closed = among & sample.sites.protected
    return Comparison(
        population=name,
        design=sample.design,
        years=np.unique(census.transects["year"][among[sample.site]]).tolist(),
        closures=[int(year) for year in np.unique(sample.sites.since[closed]) if np.isfinite(year)],
        strata=len(set(sample.sites.stratum[closed])),
        between_populations=layout.between_populations,
        places=sorted(set(sample.population[closed])),
    )


def _judged(outline: Comparison, effects: list[Effect], names: Sequence[str], targets: Sequence[str]) -> Comparison:
    """Allows for the many species, measure by measure, and keeps the yearly figures only of what is plotted."""
    species, plotted = [], {*targets, *names[:MOST_PLOTTED]}
    seen = {each.species for each in effects if each.species is not None and each.measure == "density"}
    for measure in OF_SPECIES:
        own = [each for each in effects if each.species in seen and each.measure == measure]
        chances = np.array([each.ratio.decline_probability for each in own], float)
        for effect, q in zip(own, q_values(chances).tolist(), strict=True):
            effect = effect.model_copy(update={"q_value": q if effect.ratio.interval and len(names) > 1 else None})
            wanted = (
                measure == "density" and outline.population is None and (effect.species in plotted or effect.stands_out)
            )
            if len(names) > 1 and not wanted:
                bare = {side: getattr(effect, side).model_copy(update={"yearly": []}) for side in ("inside", "outside")}
                effect = effect.model_copy(update=bare)
            species.append(effect)
    return outline.model_copy(update={"community": [e for e in effects if e.species is None], "species": species})


def _uncompared(population: str, layout: Layout) -> Comparison:
    closed = [use for use in layout.sites if (use.status.population, use.status.status) == (population, "protected")]
    return Comparison(population=population, why_not=closed[0].why_not if closed else msg("no protected site"))
