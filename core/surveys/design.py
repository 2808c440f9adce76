"""How a programme surveys, as it is set down before the first dive."""

import math
from typing import Annotated, Any, Literal

from pydantic import Field

from core.base.model import Model

LONGEST_M = 10_000
_Metres = Annotated[float | None, Field(gt=0, le=LONGEST_M)]


class PlannedSite(Model):
    """A site that is listed before it has a transect. Its fields are those of a transect."""

    population: str = ""
    protection: str = ""
    protected_since: float | None = None
    pair: str = ""
    latitude: float | None = None
    longitude: float | None = None

    @property
    def as_columns(self) -> dict[str, Any]:
        return {name: math.nan if value is None else value for name, value in self}


class SurveyDesign(Model):
    """Projects keep this as JSON, so a new field needs a default."""

    method: Literal["belt", "point"] = "belt"
    length_m: _Metres = None
    width_m: _Metres = None
    radius_m: _Metres = None
    sites: dict[str, PlannedSite] = {}  # noqa: RUF012 - pydantic copies defaults
    divers: tuple[str, ...] = ()
    species_list: tuple[str, ...] = ()  # in the order of the printed slate
    own_columns: tuple[str, ...] = ()  # the titles of the user's own columns
    shown: dict[str, bool] = {}  # noqa: RUF012 - the columns of the transects that the user has shown or hidden

    @property
    def size(self) -> dict[str, float]:
        """A new transect's measures, as its columns. Empty unless they give its area."""
        if self.method == "point" and self.radius_m:
            return {"length_m": math.nan, "width_m": math.nan, "area_m2": round(math.pi * self.radius_m**2, 2)}
        if self.method == "belt" and self.length_m and self.width_m:
            area_m2 = round(self.length_m * self.width_m, 6)
            return {"length_m": self.length_m, "width_m": self.width_m, "area_m2": area_m2}
        return {}
