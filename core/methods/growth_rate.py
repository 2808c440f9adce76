"""Long-run growth of a population that meets one of several projection matrices each year.

A loop over 100,000 years is slow in Python, so years are multiplied in blocks. The answers are those of the plain
loop, to rounding. `start` must hold some fish of every stage.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.methods.bounds import Floats

States = NDArray[np.intp]
FEW_STAGES = 8  # with more, multiplying matrices costs more time and memory than the plain loop


@dataclass(frozen=True)
class GrowthRate:
    log_rate: float  # minus infinity where some run of years leaves no fish
    log_error: float  # half the 95% range due to the simulation's finite length alone: 1.96 sqrt(var(r) / T)

    @property
    def rate(self) -> float:
        return math.exp(self.log_rate)


def dominant_eigenvalue(matrix: Floats) -> float:
    return float(np.abs(np.linalg.eigvals(matrix)).max())


def small_noise_rates(matrices: Floats, probabilities: Floats) -> tuple[float, float]:
    """λ of the mean matrix, and Tuljapurkar's approximation to λs, which holds for mild independent years."""
    mean = np.tensordot(probabilities, matrices, 1)
    rate = dominant_eigenvalue(mean)
    stable, values = (np.abs(vectors[:, roots.real.argmax()]) for roots, vectors in map(np.linalg.eig, (mean, mean.T)))
    scale = rate * (values @ stable)
    if scale < 1e-12:
        return rate, rate
    return rate, rate * math.exp(-probabilities @ (values @ (matrices - mean) @ stable / scale) ** 2 / 2)


def project(matrices: Floats, states: States, start: Floats) -> tuple[Floats, Floats]:
    """The stage shares at the start of each year and after the last, and each year's growth of the total."""
    years, stages = len(states), len(start)
    if stages > FEW_STAGES:
        return _year_by_year(matrices, states, start)
    length = math.isqrt(years) + 1
    # The last block is filled up with years in which nothing happens.
    padded = np.full(length * length, len(matrices))
    padded[:years] = states
    by_cell = np.moveaxis(np.concatenate([matrices, [np.eye(stages)]]), 0, -1)
    blocks = np.take(by_cell, padded.reshape(length, length).T, axis=-1)  # [row, column, year in block, block]

    products = blocks[:, :, 0]
    for year in range(1, length):
        products = _rescale(_multiply(blocks[:, :, year], products), (0, 1))[0]

    current = np.empty((stages, length))
    current[:, 0] = start / start.sum()
    for block in range(1, length):
        after = products[:, :, block - 1] @ current[:, block - 1]
        current[:, block] = after / (after.sum() or 1)

    shares, growth = np.empty((length, stages, length)), np.empty((length, length))
    for year in range(length):
        shares[year] = current
        current, growth[year] = _rescale((blocks[:, :, year] * current).sum(axis=1), (0,))
    return shares.transpose(2, 0, 1).reshape(-1, stages)[: years + 1], growth.T.ravel()[:years]


def stochastic_growth_rate(matrices: Floats, states: States, start: Floats) -> GrowthRate:
    growth = project(matrices, states, start)[1]
    if not growth.all():
        return GrowthRate(-math.inf, 0.0)
    logs = np.log(growth)
    return GrowthRate(float(logs.mean()), 1.96 * math.sqrt(logs.var() / len(logs)))


def growth_rates(matrices: Floats, states: States, start: Floats) -> Floats:
    """λs for many populations at once: `matrices` is [population, state, row, column], `states` [population, year]."""
    count, kinds, stages, _ = matrices.shape
    years = states.shape[1]
    span = 1
    while kinds ** (2 * span) <= 16 and years % (2 * span) == 0 and span < 4:
        span *= 2

    # Every possible run of `span` years is multiplied out once, then looked up.
    table = np.moveaxis(matrices, (0, 1), (2, 3))
    for _ in range(span.bit_length() - 1):
        table = _multiply(table[..., :, None], table[..., None, :]).reshape(stages, stages, count, -1)
    codes = sum(states[:, year::span] * kinds**year for year in range(span))
    products = np.take(table.reshape(stages, stages, -1), codes + kinds**span * np.arange(count)[:, None], axis=-1)

    log_growth = np.zeros(count)
    with np.errstate(divide="ignore"):
        while (remaining := products.shape[-1]) > 1:
            paired, sizes = _rescale(_multiply(products[..., 1::2], products[..., : remaining - 1 : 2]), (0, 1))
            log_growth += np.log(sizes).sum(axis=1)
            products = np.concatenate([paired, products[..., -1:]], axis=-1) if remaining % 2 else paired
        log_growth += np.log(start @ products[..., 0].sum(axis=0) / start.sum())
    return np.exp(log_growth / years)


def sensitivities(matrices: Floats, states: States) -> tuple[Floats, Floats]:
    """Tuljapurkar's sensitivities of log λs to each cell, and its elasticities. λs must be above zero."""
    uniform = np.ones(matrices.shape[-1])
    shares, growth = project(matrices, states, uniform)
    values = project(np.swapaxes(matrices, 1, 2), states[::-1], uniform)[0][::-1]
    weighted = values[1:] / (growth * (values[1:] * shares[1:]).sum(axis=1))[:, None]
    by_state = np.array([weighted[states == state].T @ shares[:-1][states == state] for state in range(len(matrices))])
    return by_state.sum(axis=0) / len(states), (by_state * matrices).sum(axis=0) / len(states)


def _year_by_year(matrices: Floats, states: States, start: Floats) -> tuple[Floats, Floats]:
    shares, growth = np.empty((len(states) + 1, len(start))), np.empty(len(states))
    shares[0] = start / start.sum()
    for year, state in enumerate(states.tolist()):
        after = matrices[state] @ shares[year]
        growth[year] = total = after.sum()
        shares[year + 1] = after / (total or 1)
    return shares, growth


def _multiply(later: Floats, earlier: Floats) -> Floats:
    """Matrix products with the row and column axes first, which is far quicker for many small matrices."""
    product = later[:, 0, None] * earlier[0]
    for inner in range(1, len(earlier)):
        product += later[:, inner, None] * earlier[inner]
    return product


def _rescale(values: Floats, axes: tuple[int, ...]) -> tuple[Floats, Floats]:
    sizes = values.sum(axis=axes)
    return values / np.where(sizes > 0, sizes, 1), sizes
