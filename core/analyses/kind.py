"""How an analysis is listed, without importing it."""

from typing import NamedTuple

from core.messages import Message


class Kind(NamedTuple):
    title: Message
    question: Message
    module: str  # under core.analyses it has the ANALYSIS; under reefpva_gui.setup, the SETUP
    command: str = "analysis_command"  # the module of core.cli whose add_arguments(parser, kind) makes its subcommand
