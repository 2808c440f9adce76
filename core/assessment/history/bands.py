"""Density by year, as results keep it."""

import numpy as np

from core.base.model import Model
from core.methods.arrays import Floats
from core.methods.state_space import Band


class DensityBand(Model):
    """Fish per hectare by year, with 95% limits."""

    years: list[int]
    low: list[float]
    median: list[float]
    high: list[float]


def density_band(years: np.ndarray, band: Band) -> DensityBand:
    return DensityBand(
        years=years.tolist(), low=band.low.tolist(), median=band.median.tolist(), high=band.high.tolist()
    )


def band_of_paths(years: np.ndarray, paths: Floats, share: float = 0.95) -> DensityBand:
    low, median, high = np.quantile(paths[:, : len(years)], [(1 - share) / 2, 0.5, (1 + share) / 2], axis=0).tolist()
    return DensityBand(years=years.tolist(), low=low, median=median, high=high)
