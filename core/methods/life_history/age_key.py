"""Length classes, and the age-length key that turns numbers at length into numbers at age."""

from dataclasses import dataclass

import numpy as np

from core.methods.arrays import Floats

# 0.3 / 0.1 is a hair under 3, and a fish on a class's lower edge belongs in that class.
TOLERANCE = 1e-9


def class_edges(shortest: float, longest: float, width: float, start: float = 0) -> Floats:
    """The edges of the classes, a whole number of widths from `start`, that hold these two lengths."""
    first, last = (int(np.floor((length - start) / width + TOLERANCE)) for length in (shortest, longest))
    return (start + width * np.arange(first, last + 2, dtype=float)).round(9)


def tally(low: Floats, high: Floats, count: Floats, lower: Floats, upper: Floats) -> Floats:
    """Fish in each class from `lower` to `upper`. One known only to lie from `low` to `high` is spread evenly."""
    # As complex numbers, so that equal pairs are worked out once.
    spans, at = np.unique(low + 1j * high, return_inverse=True)
    low, high = spans.real[:, None], spans.imag[:, None]
    overlap = (np.minimum(high, upper) - np.maximum(low, lower)).clip(0) / np.maximum(high - low, TOLERANCE)
    exact = (low + TOLERANCE >= lower) & (low + TOLERANCE < upper)
    return np.bincount(at, count, len(spans)).astype(float) @ np.where(high > low, np.round(overlap, 9), exact)


@dataclass(frozen=True, eq=False)
class AgeKey:
    """The ages found in each length class. `measured` is always the fish in each class, aged or not."""

    lower: Floats
    upper: Floats
    ages: Floats
    aged: Floats  # [class, age]: fish, or shares of them

    @classmethod
    def from_fish(cls, length: Floats, age: Floats, width: float, start: float = 0) -> "AgeKey":
        """The key of these aged fish, with ages in whole years completed."""
        edges, years = class_edges(length.min(), length.max(), width, start), np.floor(age).astype(int)
        aged = np.zeros((len(edges) - 1, np.ptp(years) + 1))
        np.add.at(aged, (np.searchsorted(edges, length + TOLERANCE, "right") - 1, years - years.min()), 1)
        return cls(edges[:-1], edges[1:], np.arange(years.min(), years.max() + 1.0), aged)

    @property
    def shares(self) -> Floats:
        totals = self.aged.sum(axis=1, keepdims=True)
        return self.aged / np.where(totals > 0, totals, 1)

    def numbers_at_age(self, measured: Floats) -> Floats:
        """The fish at each age, from those `measured` in each class. A class with no aged fish adds none."""
        return measured @ self.shares

    def share_errors(self, measured: Floats) -> Floats:
        """The standard error of each age's share, from sampling both lengths and ages (Quinn and Deriso 1999).

        Its variance is Σ l² q (1 − q) / (a − 1) + Σ l (q − p)² / N over the classes, where l is a class's share of the
        N measured fish, a its aged fish, q the age's share of those, and p the age's share of all.
        """
        aged = self.aged.sum(axis=1)
        total = measured[aged > 0].sum()
        at_length = measured / total
        overall, shares = at_length @ self.shares, self.shares[aged > 1]
        at_length, aged = at_length[aged > 1, None], aged[aged > 1, None]
        variance = at_length**2 * shares * (1 - shares) / (aged - 1) + at_length * (shares - overall) ** 2 / total
        return np.sqrt(variance.sum(axis=0))

    def mean_age_error(self, measured: Floats) -> float:
        """The standard error of the mean age in years, from sampling both lengths and ages."""
        aged, means = self.aged.sum(axis=1), self.shares @ self.ages
        measured = measured * (aged > 0)
        at_length, within = measured / measured.sum(), self.shares @ self.ages**2 - means**2
        between = at_length @ (means - at_length @ means) ** 2 / measured.sum()
        return float(np.sqrt(max(at_length**2 @ (within / np.maximum(aged - 1, 1)) + between, 0)))

    def mean_lengths(self, measured: Floats, length: Floats, age: Floats) -> Floats:
        """Mean length at each age, freed of how the aged fish were picked (Bettoli and Miranda 2001). NaN if none."""
        aged = self.aged.sum(axis=1)
        classes, years = np.searchsorted(self.lower, length + TOLERANCE, "right") - 1, (age - self.ages[0]).astype(int)
        weight = measured[classes] / aged[classes]
        sums, totals = (np.bincount(years, each, len(self.ages)) for each in (weight * length, weight))
        return np.divide(sums, totals, out=np.full(len(sums), np.nan), where=totals > 0)
