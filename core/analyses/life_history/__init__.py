"""Growth, mortality, reproduction and fishery status, after Taylor and McIlwain (2010)."""

from core.analyses.kind import Kind

KINDS: dict[str, Kind] = {}
