"""ReefPVA without its window. The names in `__all__` are its Python interface; all else may change.

>>> import core
>>> core.analyse("density", "counts.csv", species="Mycteroperca rosacea", adult_above_cm=35)["rows"]  # doctest: +SKIP
"""

import os
from typing import Any

from core.messages import InputError
from core.version import __version__

__all__ = ["InputError", "__version__", "analyse"]


def analyse(kind: str, source: str | os.PathLike[str], /, **settings: Any) -> dict[str, Any]:
    """Runs an analysis on a project or a survey file, and returns what its subcommand prints with `--json`.

    Raises `InputError`, whose `code` is stable, for input that cannot be used.
    """
    from core.scripting import analyse_source

    return analyse_source(kind, os.fspath(source), settings)
