"""Reserves, catch limits, harvest and reef networks."""

from core.analyses.kind import Kind

KINDS: dict[str, Kind] = {}
