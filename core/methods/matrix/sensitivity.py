"""Year-by-year growth through a given run of years, and the sensitivities and elasticities of λs.

A loop over 100,000 years is slow in Python, so years are multiplied in blocks. The answers are those of the plain
loop, to rounding. `start` must hold some fish of every stage.
"""

import math

import numpy as np

from core.methods.arrays import Floats, States
from core.methods.matrix.eigen import dominant_eigenvalue

FEW_STAGES = 8  # with more, multiplying matrices costs more time and memory than the plain loop


def small_noise_rates(matrices: Floats, probabilities: Floats) -> tuple[float, float]:
    """λ of the mean matrix, and Tuljapurkar's approximation to λs, which holds for mild independent years.

    ln λs ≈ ln λ − Var(vᵀ A w / (λ v·w)) / 2 (Caswell 2001, chapter 14). `matrices` is [state, to, from].
    """
    mean = np.tensordot(probabilities, matrices, 1).astype(float)
    rate = dominant_eigenvalue(mean)
    stable, values = (np.abs(vectors[:, roots.real.argmax()]) for roots, vectors in map(np.linalg.eig, (mean, mean.T)))
    scale = rate * (values @ stable)
    if scale < 1e-12:
        return rate, rate
    deviations = values @ (matrices - mean) @ stable / scale
    return rate, rate * math.exp(-(probabilities @ deviations**2) / 2)


def project(matrices: Floats, states: States, start: Floats) -> tuple[Floats, Floats]:
    """The stage shares at the start of each year and after the last, and each year's growth of the total.

    w(t + 1) = A w(t) / g(t), where the growth g(t) is the sum of A w(t). `matrices` is [state, row, column], and
    `states` is [year]. Returns [year + 1, stage] and [year].
    """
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


def log_growth_sd(matrices: Floats, states: States, start: Floats) -> float | None:
    """The SD of the yearly log growth, or None where these years leave no fish."""
    growth = project(matrices, states, start)[1]
    return float(np.log(growth).std()) if growth.all() else None


def sensitivities(matrices: Floats, states: States) -> tuple[Floats, Floats]:
    """Tuljapurkar's sensitivities of log λs to each cell, and its elasticities, as [to, from]. λs must be above zero.

    A sensitivity is the mean over the years of v(t + 1) w(t)ᵀ / (growth(t) × v(t + 1)·w(t + 1)), for the stage shares w
    projected forwards and the reproductive values v projected backwards (Caswell 2001, chapter 14).
    """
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
