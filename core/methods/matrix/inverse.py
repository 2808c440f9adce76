"""Wood's inverse method: the projection matrix that best predicts each census from the one before."""

import numpy as np
import quadprog

from core.methods.arrays import Floats
from core.methods.matrix.bounds import Cap, Cell, Constraints

# Stages whose densities move together to within one part in a million cannot be told apart.
_SINGULAR = 1e-12
_ON_BOUND = 1e-7


class UndeterminedRates(Exception):
    """The censuses fit many matrices equally well."""

    def __init__(self, cells: list[Cell], fixed: int, free: int) -> None:
        super().__init__(f"these counts fix only {fixed} of {free} rates")
        self.cells = cells
        self.fixed = fixed
        self.free = free


class InverseProblem:
    """Minimises Σ ‖after − A before‖² over the free cells of A, within their caps, by quadratic programming.

    This is Wood's method as Wielgus et al. (2007) use it. `before` and `after` are [interval, stage], in any one unit
    of density, and A is [to, from].
    """

    def __init__(self, constraints: Constraints) -> None:
        self.size = constraints.size
        self.cells = constraints.free_cells
        self._rows, self._columns = np.array(self.cells).T
        under_cap = np.array([[cell in cap.cells for cell in self.cells] for cap in constraints.caps], float)
        self._limits = np.vstack([np.eye(len(self.cells)), -under_cap]).T
        self._floors = np.concatenate([np.zeros(len(self.cells)), [-cap.maximum for cap in constraints.caps]])

    def solve(self, before: Floats, after: Floats) -> Floats:
        """The best matrix. Where many fit equally well, `UndeterminedRates` names their cells.

        It minimises the squares of after − A × before within the bounds on the rates, by quadratic programming.
        `before` and `after` are densities as [interval, stage], and A is [row, column].
        """
        curvature, slope = self._objective(before, after)
        sizes, directions = np.linalg.eigh(_unit_diagonal(curvature))
        flat = sizes <= _SINGULAR
        if flat.any():
            loose = np.abs(directions[:, flat]).max(axis=1) > 1e-6
            cells = [cell for cell, is_loose in zip(self.cells, loose, strict=True) if is_loose]
            raise UndeterminedRates(cells, int((~flat).sum()), len(self.cells))
        return self._matrix(self._minimise(curvature, slope))

    def solve_each(self, before: Floats, after: Floats) -> Floats:
        """One matrix for each replicate along the first axis; all NaN where it is not determined."""
        curvature, slope = self._objective(before, after)
        determined = np.linalg.eigvalsh(_unit_diagonal(curvature))[:, 0] > _SINGULAR
        rates = np.zeros(slope.shape)
        for replicate in np.flatnonzero(determined):
            rates[replicate] = self._minimise(curvature[replicate], slope[replicate])
        return np.where(determined[:, None, None], self._matrix(rates), np.nan)

    def predict(self, before: Floats, after: Floats) -> tuple[Floats, bool]:
        """The fitted densities, which are unique even where the rates are not, and whether the rates are.

        They are A × before for the matrix of `solve`, as [interval, stage].
        """
        try:
            return before @ self.solve(before, after).T, True
        except UndeterminedRates:
            pass
        # Proximal steps: each is held near the last, so the pull fades to nothing, which a ridge's does not.
        curvature, slope = self._objective(before, after)
        pull = 1e-7
        held = curvature + pull * np.eye(len(slope))
        rates = np.zeros(len(slope))
        for _ in range(200):
            rates, last = self._minimise(held, slope + pull * rates), rates
            if (rates - last) @ curvature @ (rates - last) < 1e-20:
                break
        return before @ self._matrix(rates).T, False

    def _objective(self, before: Floats, after: Floats) -> tuple[Floats, Floats]:
        if not (np.isfinite(before).all() and np.isfinite(after).all()):
            raise ValueError("a census is missing: leave out the intervals on both sides of it")
        gram = np.swapaxes(before, -1, -2) @ before
        cross = np.swapaxes(after, -1, -2) @ before
        # Dividing through leaves the minimum where it is, and suits the solver's fixed tolerances.
        scale = np.trace(gram, axis1=-2, axis2=-1)[..., None]
        scale = np.where(scale > 0, scale, 1)
        curvature = gram[..., self._columns[:, None], self._columns] * (self._rows[:, None] == self._rows)
        return curvature / scale[..., None], cross[..., self._rows, self._columns] / scale

    def _minimise(self, curvature: Floats, slope: Floats) -> Floats:
        return quadprog.solve_qp(curvature, slope, self._limits, self._floors)[0]

    def _matrix(self, rates: Floats) -> Floats:
        matrix = np.zeros((*rates.shape[:-1], self.size, self.size))
        matrix[..., self._rows, self._columns] = np.where(rates < 1e-10, 0, rates)
        return matrix


def at_zero(matrix: Floats, constraints: Constraints) -> list[Cell]:
    """The free cells that the fit has pushed to zero."""
    return [cell for cell in constraints.free_cells if matrix[cell] < _ON_BOUND]


def at_maximum(matrix: Floats, constraints: Constraints) -> list[Cap]:
    """The caps that the fit has reached."""
    return [cap for cap in constraints.caps if sum(matrix[cell] for cell in cap.cells) > cap.maximum - _ON_BOUND]


def _unit_diagonal(curvature: Floats) -> Floats:
    """The curvature scaled to a diagonal of ones, so that a rare stage is not mistaken for an absent one."""
    lengths = np.sqrt(np.diagonal(curvature, axis1=-2, axis2=-1))
    lengths = np.where(lengths > 0, lengths, 1)
    return curvature / lengths[..., :, None] / lengths[..., None, :]
