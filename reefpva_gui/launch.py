"""The program's one entry point: the window, or the command line without loading Qt."""

import argparse
import os
import sys
from pathlib import Path

from core import workers
from core.cli import main as command_line
from core.messages import msg, tr


def main(words: list[str] | None = None) -> int:
    # The matrices are tiny: a thread pool in the linear algebra library only gets in the way of our own workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    words = sys.argv[1:] if words is None else words
    if words == [workers.FROZEN_FLAG]:
        return workers.serve()
    if not words or (len(words) == 1 and not words[0].startswith("-") and Path(words[0]).suffix):
        from reefpva_gui.application import run_window

        return run_window(Path(words[0]) if words else None)
    drawing = {
        "report": (msg("Write a project's report as a PDF, a web page or a workbook."), _add_report),
        "self-test": (msg("Open every screen and run every example."), _add_self_test),
    }
    return command_line.main(words, drawing)


def _add_report(parser: argparse.ArgumentParser) -> None:
    from reefpva_gui.report import command

    command.add_arguments(parser)


def _add_self_test(parser: argparse.ArgumentParser) -> None:
    from reefpva_gui import self_test

    parser.add_argument("--screenshots", type=Path, metavar="FOLDER", help=tr("Save a picture of each screen there."))
    parser.set_defaults(run=self_test.run)
