"""The forecast: several models of a population, averaged by how well they predict. See docs/methods/forecast.md."""

from core.methods.forecast.fit import fit_forecast
from core.methods.forecast.forecast import Forecast, Paths
from core.methods.forecast.future import Catastrophe
from core.methods.forecast.members import Member

__all__ = ["Catastrophe", "Forecast", "Member", "Paths", "fit_forecast"]
