"""The example projects. Their data are simulated from a seed, so nothing of anyone's ships with ReefPVA."""

import importlib
from typing import TYPE_CHECKING

from core.base.messages import InputError, msg
from core.base.progress import Progress, unwatched

if TYPE_CHECKING:
    from core.project.contents import Contents


# Titles by name. Each has a module here, with a function of the same name that makes the project's contents.
EXAMPLES = {
    "marine-park": msg("Marine park: a whole reef, with a reserve"),
    "leopard-grouper": msg("Leopard grouper: viability and forecast"),
    "thumbprint-emperor": msg("Thumbprint emperor: life history and a size limit"),
    "what-would-help": msg("What would help: reserves, harvest and reef networks"),
}


def set_up_example(name: str) -> "Contents":
    """An example's data and setups, without results."""
    if name not in EXAMPLES:
        message = msg("There is no example “{name}”. The examples are {names}.", name=name, names=EXAMPLES)
        raise InputError("unknown-example", message)
    module = name.replace("-", "_")
    return getattr(importlib.import_module(f"core.examples.{module}"), module)()


def example(name: str, progress: Progress = unwatched) -> "Contents":
    """An example with its results, run in order, since a later analysis may build on an earlier one."""
    from core.runner import brought_up_to_date

    contents = set_up_example(name)
    contents, refused = brought_up_to_date(contents, contents.analyses, progress)
    for why in refused.values():
        raise InputError("bad-example", why)
    return contents
