"""Settles the network, adds noise, weighs each reef, and sweeps noise and retention."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from core.analyses.management.network.settings import NetworkSettings, Sharing
from core.analyses.management.shared import Matrix
from core.assessment.inputs import Inputs
from core.assessment.result import Result
from core.base.messages import Notice, msg
from core.base.model import Model
from core.base.progress import Progress, Step, unwatched
from core.methods.arrays import Floats
from core.methods.management.network import (
    Indices,
    Network,
    Reference,
    closures_and_losses,
    log_sd_for,
    settle,
    simulate,
)

SHOWN_YEARS = 100
SETTLED = 0.005
GONE = 1e-9  # of the room for recruits


class ReefResult(Model):
    abundance: float
    fishing_mortality: float
    closure_gain: float  # fish added to the whole network by closing this reef
    loss: float  # fish taken from the whole network by losing it


class SweepPoint(Model):
    noise: float
    sharing: Sharing
    retention: float | None  # None with a dispersal matrix
    indices: Indices | None


class ReefPaths(Model):
    """The first years, in fish."""

    low: list[float]
    median: list[float]
    high: list[float]
    one_run: list[float]


class NetworkResult(Result):
    settings: NetworkSettings
    reference_abundance: float  # zero where the fish die out
    unfished_abundance: float
    indices: Indices | None
    paths: ReefPaths | None
    reefs: list[ReefResult]
    dispersal: Matrix
    sweep: list[SweepPoint] = []  # noqa: RUF012 - pydantic copies defaults


def run(settings: NetworkSettings, inputs: Inputs | None = None, progress: Progress = unwatched) -> NetworkResult:
    network = build(settings)
    reference = _lasting(network)
    unfished = reference
    if network.fishing_mortality.any():
        unfished = _lasting(replace(network, fishing_mortality=0 * network.fishing_mortality))
    indices = paths = None
    if reference:
        label = msg("Simulating")
        fish = _simulate(settings, network, reference, lambda year: progress(Step(label, year, settings.years)))
        low, median, high = np.quantile(fish[:SHOWN_YEARS], (0.025, 0.5, 0.975), axis=1).tolist()
        indices = Indices.of(fish, reference.abundance)
        paths = ReefPaths(low=low, median=median, high=high, one_run=fish[:SHOWN_YEARS, 0].tolist())
    result = NetworkResult(
        settings=settings,
        reference_abundance=reference.abundance if reference else 0,
        unfished_abundance=unfished.abundance if unfished else 0,
        indices=indices,
        paths=paths,
        reefs=_weigh_reefs(network, reference),
        dispersal=network.dispersal_matrix.tolist(),
        notices=tuple(_cautions(settings, reference)),
    )
    return _swept(result, network, progress) if settings.sweep else result


def build(settings: NetworkSettings) -> Network:
    reefs = settings.every_reef

    def each(name: str) -> Floats:
        return np.array(
            [getattr(settings, name) if getattr(reef, name) is None else getattr(reef, name) for reef in reefs], float
        )

    ages = np.arange(settings.recruit_age, settings.max_age + 1)
    mature = np.append(settings.maturity, np.ones(len(ages)))[: len(ages)]

    def spawning_weight(linf_cm: Floats | float, k: Floats | float) -> Floats:
        return mature * (linf_cm * -np.expm1(-k * ages)) ** 3

    full_reef = spawning_weight(settings.linf_cm, settings.k) @ np.exp(-settings.natural_mortality * (ages - ages[0]))
    room = settings.max_recruits * np.array([reef.size or 1 for reef in reefs])
    good_years = np.arange(settings.cycle_years) < settings.cycle_years / 2
    return Network(
        spawning_weight=spawning_weight(each("linf_cm")[:, None], each("k")[:, None]),
        natural_mortality=each("natural_mortality"),
        fishing_mortality=each("fishing_mortality"),
        max_recruits=room,
        half_saturation=settings.half_saturation_share * room * max(full_reef, 1e-100),
        dispersal=np.array(settings.dispersal) if settings.dispersal else settings.retention,
        recruit_age=settings.recruit_age,
        cycle=np.where(good_years, 1, settings.poor_year_share) if settings.recruitment == "cyclical" else np.ones(1),
    )


def _lasting(network: Network) -> Reference | None:
    """The state that the network settles to.

    None where the fish die out: a remnant that is still falling would be no yardstick for stability.
    """
    if network.replacement() <= 1:
        return None
    reference = settle(network)
    return reference if reference.abundance > GONE * network.max_recruits.sum() else None


def _simulate(settings: NetworkSettings, network: Network, reference: Reference, tick: Callable[[int], None]) -> Floats:
    return simulate(
        network,
        reference,
        log_sd_for(settings.noise) if settings.noise_scale == "cv" else settings.noise,
        shared=settings.noise_sharing == "shared",
        runs=settings.runs,
        years=settings.years,
        seed=settings.seed,
        tick=tick,
    )


def _weigh_reefs(network: Network, reference: Reference | None) -> list[ReefResult]:
    closed, lost = closures_and_losses(network)
    if reference:
        fish, gains, losses = reference.by_reef, closed - reference.abundance, reference.abundance - lost
    else:
        # Only a closure that lets the fish last counts as a gain.
        fishing = network.fishing_mortality * (1 - np.eye(len(closed)))
        lasts = [replace(network, fishing_mortality=each).replacement() > 1 for each in fishing]
        fish, gains, losses = 0 * closed, closed * lasts, 0 * closed
    gains = np.maximum(gains, 0) * (network.fishing_mortality > 0)
    return [
        ReefResult(abundance=own, fishing_mortality=rate, closure_gain=gain, loss=loss)
        for own, rate, gain, loss in zip(fish, network.fishing_mortality, gains, losses, strict=True)
    ]


def _swept(result: NetworkResult, network: Network, progress: Progress) -> NetworkResult:
    settings = result.settings
    own = None if settings.dispersal else settings.retention
    retentions: list[float | None] = [] if own is None else [*sorted(set(settings.sweep_retentions))]
    lines: list[tuple[Sharing, float | None]] = [("local", retention) for retention in retentions or [own]]
    noises, points = sorted(set(settings.sweep_noises)), list[SweepPoint]()
    for sharing, retention in [*lines, ("shared", own)]:
        varied = network if retention is None else replace(network, dispersal=retention)
        reference = _lasting(varied)
        for noise in noises:
            step = Step(
                msg("Sweeping"), len(points), (len(lines) + 1) * len(noises), partial(result.changed, sweep=[*points])
            )
            indices = None
            if reference:
                case = settings.changed(noise=noise, noise_sharing=sharing)
                fish = _simulate(case, varied, reference, partial(_report_again, progress, step))
                indices = Indices.of(fish, reference.abundance)
            points.append(SweepPoint(noise=noise, sharing=sharing, retention=retention, indices=indices))
    return result.changed(sweep=points)


def _report_again(progress: Progress, step: Step, year: int) -> None:
    """Reports the same step at every tick, so that a long scenario can still be stopped."""
    progress(step)


def _cautions(settings: NetworkSettings, reference: Reference | None) -> list[Notice]:
    notices = []
    if (
        reference
        and abs(reference.drift) > SETTLED * (settings.cycle_years if settings.recruitment == "cyclical" else 1) / 10
    ):
        message = msg("The network had not settled when its reference size was taken. It is close to dying out.")
        notices.append(Notice("not-settled", message))
    if settings.reef_count == 1 and not settings.dispersal and settings.retention < 1:
        notices.append(Notice("one-reef", msg("With one reef, the larvae that it does not retain are lost.")))
    message = msg(
        "Results depend strongly on β and on dispersal, which are rarely known. Try other values before choosing a "
        "reef."
    )
    return [*notices, Notice("rates-taken-as-exact", message, "info")]
