"""The files that ship with ReefPVA: climate phases, examples, icons and translations."""

from pathlib import Path


def path(*parts: str) -> Path:
    return Path(__file__).parent.joinpath(*parts)
