"""What a projection matrix does in the long run (Caswell 2001), for any matrix with no negative cell.

An eigenvalue routine alone can return a cycle's complex root, or noise where a vector is zero or not unique. So the
stages are first sorted into classes that all reach one another, and each class is solved by itself.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.methods.arrays import Floats

Mask = NDArray[np.bool_]
SAME_RATE = 1e-9


@dataclass(frozen=True, eq=False)
class Eigen:
    """A matrix's long-run behaviour. A figure is None where the matrix does not settle it."""

    rate: float
    stable_stage: Floats | None  # adds up to 1
    reproductive_value: Floats | None  # 1 for the first stage that has any
    sensitivities: Floats | None
    elasticities: Floats | None
    damping_ratio: float | None
    irreducible: bool
    period: int  # above 1, the stages' shares cycle for ever


@dataclass(frozen=True)
class Generations:
    """How a matrix renews itself. Times are in its own steps."""

    net_reproductive_rate: float | None  # None where some fish never die
    generation_time: float | None  # ln R0 / ln λ
    parent_age: float | None  # the mean age of parents along a family line
    breeding_rate: float | None  # λ of the stages that breed or will; None without births


def reaches(matrix: Floats) -> Mask:
    """Whether fish of one stage ever add to another, as [to, from]. Every stage reaches itself."""
    reach = (matrix > 0) | np.eye(len(matrix), dtype=bool)
    for _ in range(len(matrix).bit_length()):
        reach = (1.0 * reach) @ reach > 0
    return reach


def dominant_eigenvalue(matrix: Floats) -> float:
    """λ: the largest modulus among the eigenvalues of a matrix [to, from]."""
    return max(float(np.abs(roots).max()) for _, roots in _classes(matrix, reaches(matrix)))


def analyse(matrix: Floats) -> Eigen:
    """The long-run behaviour of a matrix A, given as [to, from] (Caswell 2001, chapters 4 and 9).

    The stable stages solve A w = λ w, and the reproductive values vᵀ A = λ vᵀ. A cell's sensitivity is v(i) w(j) / v·w,
    and its elasticity that times A(i, j) / λ. The damping ratio is λ over the next largest modulus.
    """
    reach = reaches(matrix)
    classes = _classes(matrix, reach)
    moduli = np.sort(np.abs(np.concatenate([roots for _, roots in classes])))[::-1]
    rate = float(moduli[0])
    if rate == 0:
        return Eigen(0.0, None, None, None, None, None, len(classes) == 1, 1)
    leading = [members for members, roots in classes if np.abs(roots).max() >= rate * (1 - SAME_RATE)]
    stable = _vector(matrix, rate, reach, leading)
    values = _vector(matrix.T, rate, reach.T, leading)
    sensitivities = elasticities = None
    with np.errstate(all="ignore"):
        if values is not None:
            values = _finite(values / values[values > 0][0])
        if stable is not None and values is not None and len(leading) == 1:
            sensitivities = _finite(np.outer(values, stable) / (values @ stable))
        if sensitivities is not None:
            elasticities = _finite(sensitivities * matrix / rate)
    damping = rate / float(moduli[1]) if len(moduli) > 1 and moduli[1] > 1e-7 * rate else None
    period = math.lcm(*(_period(matrix[np.ix_(members, members)]) for members in leading))
    return Eigen(rate, stable, values, sensitivities, elasticities, damping, len(classes) == 1, period)


def generations(matrix: Floats, births: Mask, eigen: Eigen) -> Generations:
    """R0 and the generation times (Caswell 2001, chapter 5). `births` marks the matrix's cells that are births.

    With births F and survival U, R0 is the dominant eigenvalue of F (I − U)⁻¹. The parents' mean age is one over the
    sum of the births' elasticities.
    """
    born, survival = matrix * births, matrix * ~births
    if not born.any():
        return Generations(0.0, None, None, None)
    # Stages past breeding add nothing to R0, even if they never die.
    will_breed = reaches(matrix)[born.any(axis=0)].any(axis=0)
    breeding = np.ix_(will_breed, will_breed)
    breeding_rate = dominant_eigenvalue(matrix[breeding])
    if dominant_eigenvalue(survival[breeding]) >= 1 - SAME_RATE:
        return Generations(None, None, None, breeding_rate)
    with np.errstate(all="ignore"):
        offspring = _finite(born[breeding] @ _years_lived(survival[breeding]))
    if offspring is None:
        return Generations(None, None, None, breeding_rate)
    net = dominant_eigenvalue(offspring)
    # Generations belong to the stages that breed, even where stages past breeding set the whole matrix's λ.
    elasticities = eigen.elasticities if will_breed.all() else analyse(matrix[breeding]).elasticities
    through_births = 0.0 if elasticities is None else float(elasticities[births[breeding]].sum())
    parent_age = 1 / through_births if through_births > 1e-12 else None
    if net == 0 or breeding_rate == 0:
        return Generations(net, None, None, breeding_rate)
    # At λ = 1 the ratio of logarithms is 0 / 0, and the parents' age is its limit.
    steady = abs(math.log(breeding_rate)) < 1e-7
    return Generations(
        net, parent_age if steady else math.log(net) / math.log(breeding_rate), parent_age, breeding_rate
    )


def likely_births(matrices: Floats) -> Mask:
    """The cells of [matrix, row, column] that are births: what a stage adds to an earlier one.

    The first stage's own cell is births where it cannot be survival: in a matrix of ages, or if too many would live.
    """
    size = matrices.shape[-1]
    births = np.triu(np.ones((size, size), bool), 1)
    by_age = size > 2 and not matrices.diagonal(axis1=1, axis2=2)[:, 1:-1].any()
    births[0, 0] = by_age or matrices[:, :, 0].sum(axis=1).max() > 1 + SAME_RATE
    return births & matrices.any(axis=0)


def contributions(first: Floats, second: Floats) -> Floats | None:
    """How much each cell adds to the second matrix's λ over the first's: a fixed life table response experiment."""
    midway = analyse((first + second) / 2).sensitivities
    return None if midway is None else (second - first) * midway


def _classes(matrix: Floats, reach: Mask) -> list[tuple[Mask, NDArray[np.inexact]]]:
    """Each class's stages and eigenvalues."""
    together = reach & reach.T
    firsts = np.unique(together.argmax(axis=1))
    return [(members, np.linalg.eigvals(matrix[np.ix_(members, members)])) for members in together[firsts]]


def _vector(matrix: Floats, rate: float, reach: Mask, leading: list[Mask]) -> Floats | None:
    """The right eigenvector with no negative part, if there is just one."""
    # The leading classes that feed no other leading class.
    last = [each for each in leading if sum(reach[np.ix_(other, each)].any() for other in leading) == 1]
    if len(last) > 1:
        return None
    own = last[0]
    fed = reach[:, own].any(axis=1) & ~own
    roots, vectors = np.linalg.eig(matrix[np.ix_(own, own)])
    vector = np.zeros(len(matrix))
    vector[own] = np.abs(vectors[:, roots.real.argmax()])
    with np.errstate(all="ignore"):
        try:
            inflow = matrix[np.ix_(fed, own)] @ vector[own]
            vector[fed] = np.abs(np.linalg.solve(rate * np.eye(fed.sum()) - matrix[np.ix_(fed, fed)], inflow))
        except np.linalg.LinAlgError:
            return None
        return _finite(vector / vector.sum())


def _years_lived(survival: Floats) -> Floats:
    """I + U + U² + …, by doubling. With no subtraction, a survival of one in a million keeps all its digits."""
    total, power = np.eye(len(survival)), survival
    for _ in range(40):
        total, power = total + power @ total, power @ power
        if not power.any():
            break
    return total


def _period(block: Floats) -> int:
    """The greatest common divisor of the lengths of a class's loops."""
    steps = np.full(len(block), -1)
    steps[0] = 0
    for step in range(len(block)):
        newly_reached = (block[:, steps == step] > 0).any(axis=1) & (steps < 0)
        steps[newly_reached] = step + 1
    to, source = np.nonzero(block)
    return int(np.gcd.reduce(steps[source] + 1 - steps[to]))


def _finite(values: Floats) -> Floats | None:
    return values if np.isfinite(values).all() else None
