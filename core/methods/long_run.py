"""Growth over millions of years, and the risk over many thousands of runs, in constant memory."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from core.methods.bounds import Floats
from core.methods.environment import Environment
from core.methods.growth_rate import States

# Both are sized to stay in the processor's cache.
MOST_TABLE_CELLS, BATCH = 16_384, 8192
MOST_ABUNDANCE = 1e150


def long_run_rate(matrices: Floats, environment: Environment, years: int, seed: int, start: Floats) -> float:
    """λs over the years of `random_spans`. `start` must hold some fish of every stage.

    Every possible span of a few years is multiplied out once, and then only looked up.
    """
    span = span_for(matrices, years)
    by_cell = np.moveaxis(matrices, 0, -1)
    table, logs = _rescaled(by_cell)
    for _ in range(span - 1):
        later = np.einsum("ijk,jln->ilkn", by_cell, table)
        table, gained = _rescaled(later.reshape(*later.shape[:2], -1))
        logs = np.tile(logs, len(matrices)) + gained
    fish, log_total, done = start / start.sum(), 0.0, 0
    for codes in random_spans(environment, span, math.ceil(years / span), seed):
        product = np.take(table, codes, axis=-1)
        log_total += logs[codes].sum()
        level = 0
        while (count := product.shape[-1]) > 1:
            paired = np.einsum("ijn,jkn->ikn", product[..., 1::2], product[..., : count - 1 : 2])
            product = np.concatenate([paired, product[..., -1:]], axis=-1) if count % 2 else paired
            # Two levels multiply only four spans, which cannot underflow.
            if level := 1 - level:
                continue
            product, gained = _rescaled(product)
            log_total += gained.sum()
        fish = product[..., 0] @ fish
        if not fish.sum():
            return 0.0
        log_total, fish, done = log_total + math.log(fish.sum()), fish / fish.sum(), done + span * len(codes)
    return math.exp(log_total / done)


def span_for(matrices: Floats, years: int) -> int:
    most_spans = max(min(MOST_TABLE_CELLS // matrices[0].size, years // 50), 1)
    return min(max(int(math.log(most_spans) / math.log(max(len(matrices), 2)) + 1e-9), 1), 12)


def random_spans(environment: Environment, span: int, count: int, seed: int) -> Iterator[States]:
    """Batches of spans, each written as a number whose digits are its years' states, the first year last."""
    rng, kinds = np.random.default_rng(seed), len(environment.transition)
    digits = kinds ** np.arange(span)
    if not environment.is_independent:
        last = None
        for done in range(0, count, 4 * BATCH):
            states = environment.draw(rng, 1, span * min(4 * BATCH, count - done), after=last)[0]
            last = int(states[-1])
            yield states.reshape(-1, span) @ digits
        return
    chances = environment.shares[np.arange(kinds**span)[:, None] // digits % kinds].prod(axis=1)
    keep, other = _alias_table(chances)
    for done in range(0, count, 4 * BATCH):
        spot = rng.random(min(4 * BATCH, count - done)) * len(chances)
        slot = spot.astype(np.intp)
        yield slot + (spot >= keep[slot]) * other[slot]


def streamed_risk(
    matrices: Floats,
    environment: Environment,
    start: Floats,
    horizon: int,
    threshold: float,
    runs: int,
    seed: int,
    tick: Callable[[int, int], None] | None = None,
) -> Floats:
    """The share of runs that have been below the threshold, or empty, by each year from 0. No path is kept."""
    rng, (kinds, stages, _) = np.random.default_rng(seed), matrices.shape
    # Side by side, so that one product steps every run whatever its state. The extra row gives the total.
    joined = np.concatenate(matrices, axis=1)
    joined = np.vstack([joined, joined.sum(axis=0)])
    # Chances out of 2³², since the generator's raw bits cost half as much as its fractions.
    limits = 2.0**32 * np.cumsum(environment.transition, axis=1)[:, :-1].T
    first = np.minimum(2.0**32 * np.cumsum(environment.shares)[:-1, None], 2**32 - 1).astype(np.uint32)
    can_overflow = horizon * math.log(max(joined[-1].max(), 1)) + math.log(start.sum()) > math.log(MOST_ABUNDANCE)
    floor, standing = max(threshold, np.finfo(float).tiny), np.zeros(horizon + 1)
    for done in range(0, runs, BATCH):
        if tick:
            tick(done, runs)
        count = min(BATCH, runs - done)
        fish, sorted_fish = np.tile(np.append(start, 0)[:, None], count), np.empty((kinds, stages, count))
        above, met = np.ones(count, bool), np.empty((kinds, count))
        edges: np.ndarray = first
        standing[0] += count
        for year in range(1, horizon + 1):
            past = rng.bit_generator.random_raw((count + 1) // 2).view(np.uint32)[:count] >= edges
            met[0], met[1:] = 1, past
            met[:-1] -= past
            np.multiply(met[:, None], fish[:-1], out=sorted_fish)
            np.matmul(joined, sorted_fish.reshape(-1, count), out=fish)
            above &= fish[-1] >= floor
            standing[year] += np.count_nonzero(above)
            if can_overflow:
                np.minimum(fish, MOST_ABUNDANCE, out=fish)
            if not environment.is_independent:
                edges = limits @ met
    return 1 - standing / runs


def _rescaled(products: Floats) -> tuple[Floats, Floats]:
    """Each divided by its sum, and the logs of those sums."""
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
