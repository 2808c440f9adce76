"""The stochastic growth rate λs: the factor by which a population changes each year, in the long run."""

import math
from collections.abc import Iterator

import numpy as np

from core.methods.arrays import Floats, Integers, States
from core.methods.matrix.environment import Environment
from core.methods.matrix.sensitivity import FEW_STAGES

# Both are sized to stay in the processor's cache.
MOST_TABLE_CELLS, BATCH_SPANS = 16_384, 32_768
SETTLING_YEARS = 40  # not counted: they forget the starting stages


def lambda_s(matrices: Floats, environment: Environment, years: int, rng: np.random.Generator) -> Floats:
    """λs of each population, from matrices [population, state, row, column]. Each meets random years of its own.

    ln λs = lim (1/t) ln ‖A(t) … A(1) n‖ (Caswell 2001, chapter 14), here over so many `years`.
    Every possible span of a few years is multiplied out once, and then only looked up. Growth within the spans is
    averaged over their true chances, so only the growth at their joins is left to the simulation.
    """
    count, kinds, stages, _ = matrices.shape
    span = span_for(matrices, environment, years)
    by_cell = np.moveaxis(matrices, (0, 1), (2, 3))
    table, logs = _rescaled(by_cell)
    for _ in range(span - 1):
        table, gained = _rescaled(np.einsum("ijpk,jlpn->ilpkn", by_cell, table).reshape(stages, stages, count, -1))
        logs = np.tile(logs, kinds) + gained
    chances = _span_chances(environment, span)
    fatal = (~table.any(axis=(0, 1)) & (chances > 1e-12)).any(axis=1)

    spans, settling = math.ceil(years / span), math.ceil(SETTLING_YEARS / span)
    table, offsets = table.reshape(stages, stages, -1), len(chances) * np.arange(count)[:, None]
    fish, at_joins = np.full((stages, count), 1 / stages), np.zeros(count)
    for number, codes in enumerate(random_spans(environment, span, (count, settling + spans), rng)):
        codes = codes + offsets
        if not number:
            fish, codes = _carried(fish, table, codes[:, :settling])[0], codes[:, settling:]
        fish, gained = _carried(fish, table, codes)
        at_joins += gained
    log_growth_in_a_span = logs @ chances + at_joins / spans
    dies_out = fatal | ~fish.any(axis=0)
    return np.where(dies_out, 0, np.exp(log_growth_in_a_span / span))


def span_for(matrices: Floats, environment: Environment, years: int) -> int:
    """How many years to multiply out in advance. For a Markov chain it is odd, in case the phases alternate."""
    most_spans = max(min(MOST_TABLE_CELLS // matrices[:, 0].size, years // 50), 1)
    states = max(matrices.shape[1], 2)
    longest = int(math.log(most_spans) / math.log(states) + 1e-9)  # a span has states ** years forms
    span = min(max(longest, 1), 12)
    return span if environment.is_independent or span % 2 else span - 1


def random_spans(
    environment: Environment, span: int, shape: tuple[int, int], rng: np.random.Generator
) -> Iterator[States]:
    """Batches of spans as [population, span], each a number whose digits are its years' states, the first year last."""
    count, spans = shape
    sizes = [min(BATCH_SPANS, spans - done) for done in range(0, spans, BATCH_SPANS)]
    if environment.is_independent:
        keep, other = _alias_table(_span_chances(environment, span))
        for size in sizes:
            spot = rng.random((count, size)) * len(keep)
            slot = spot.astype(np.intp)
            yield slot + (spot >= keep[slot]) * other[slot]
        return
    last = None
    for size in sizes:
        states = environment.draw(rng, count, span * size, after=last)
        last = states[:, -1]
        yield states.reshape(count, size, span) @ len(environment.transition) ** np.arange(span)


def _span_chances(environment: Environment, span: int) -> Floats:
    kinds = len(environment.transition)
    states = np.arange(kinds**span)[:, None] // kinds ** np.arange(span) % kinds
    return environment.shares[states[:, 0]] * environment.transition[states[:, :-1], states[:, 1:]].prod(axis=1)


def _carried(fish: Floats, table: Floats, codes: States) -> tuple[Floats, Floats]:
    """The stage shares [stage, population] after these spans, and the log of the growth on the way."""
    logs = np.zeros(len(codes))
    if len(fish) > FEW_STAGES:
        steps: Iterator[Floats] = (np.take(table, column, axis=-1) for column in codes.T)
    else:
        # Neighbours are multiplied in pairs, and those in pairs again, until one product is left.
        product, is_due = np.take(table, codes, axis=-1), False
        while (count := product.shape[-1]) > 1:
            paired = np.einsum("ijpn,jkpn->ikpn", product[..., 1::2], product[..., : count - 1 : 2])
            product = np.concatenate([paired, product[..., -1:]], axis=-1) if count % 2 else paired
            # Two levels multiply only four spans, which cannot underflow.
            if is_due:
                product, gained = _rescaled(product)
                logs += gained.sum(axis=1)
            is_due = not is_due
        steps = iter(np.moveaxis(product, -1, 0))
    for step in steps:
        after, gained = _rescaled(np.einsum("ijp,jp->ip", step, fish)[None])
        fish, logs = after[0], logs + gained
    return fish, logs


def _rescaled(products: Floats) -> tuple[Floats, Floats]:
    """Each matrix divided by its sum, and the logs of those sums."""
    sums = products.sum(axis=(0, 1))
    sums[sums == 0] = 1
    return products / sums, np.log(sums)


def _alias_table(chances: Floats) -> tuple[Floats, States]:
    """Walker's method: for each slot, where along the line it stops being itself, and how far it then jumps."""
    size = len(chances)
    room, other = (chances * size).tolist(), list(range(size))
    small, large = ([slot for slot in range(size) if (room[slot] >= 1) == side] for side in (False, True))
    while small and large:
        slot, giver = small.pop(), large[-1]
        other[slot] = giver
        room[giver] -= 1 - room[slot]
        if room[giver] < 1:
            small.append(large.pop())
    return np.array(room) + np.arange(size), np.array(other) - np.arange(size)


def lambda_s_with_noise(
    matrices: Floats, process_sd: Floats, environment: Environment, seed: int, years: int = 1500
) -> Floats:
    """λs for matrices [phase, row, column, draw] and noise [stage, draw].

    All draws meet the same future, chosen to be typical, so a short one does the work of a very long random one.
    """
    rng = np.random.default_rng(seed)
    phases = _typical_phases(rng, environment, years) if len(matrices) > 1 else np.zeros(years, int)
    shocks = rng.standard_normal((years, len(process_sd), 1))
    for phase in np.unique(phases):
        shocks[phases == phase] -= shocks[phases == phase].mean(axis=0)
    shocks /= shocks.std(axis=0)
    state, log_growth = np.ones(process_sd.shape), np.zeros(process_sd.shape[1])
    # The future's own last years come first, to forget the starting structure.
    for year in range(-min(SETTLING_YEARS, years), years):
        state = np.einsum("ijn,jn->in", matrices[phases[year]], state)
        state *= np.exp(process_sd * shocks[year])
        if year % 5 == 4 or year == years - 1:
            total = state.sum(axis=0) + 1e-300
            state /= total
            if year >= 0:
                log_growth += np.log(total)
    return np.exp(log_growth / years)


def _typical_phases(rng: np.random.Generator, environment: Environment, years: int) -> Integers:
    """Spells of the two phases whose number and total length are just what the environment expects."""
    second_years = round(environment.shares[1] * years)
    if second_years in (0, years):
        return np.full(years, second_years // years)
    switches = round(environment.shares[0] * environment.transition[0, 1] * years)
    spells = int(np.clip(switches, 1, min(second_years, years - second_years)))
    lengths = [
        np.diff(np.sort(rng.permutation(total - 1)[: spells - 1] + 1), prepend=0, append=total)
        for total in (years - second_years, second_years)
    ]
    return np.repeat(np.tile([0, 1], spells), np.column_stack(lengths).ravel())
