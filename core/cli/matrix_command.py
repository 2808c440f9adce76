"""`reefpva matrix FILE...`, whose input is a file of numbers for each matrix."""

import argparse
from pathlib import Path
from typing import Any

from core.analyses.management.matrix_file import MatrixFile, read_matrix
from core.cli.analysis_command import add_settings, analyse
from core.importing.options import ReadOptions
from core.messages import InputError, msg, tr
from core.progress import unwatched
from core.project.contents import Contents
from core.project.sources import read_source


def add_arguments(parser: argparse.ArgumentParser, kind: str) -> None:
    about = tr("A square table of numbers for each matrix: columns are “from”, rows “to”. With --saved, a project.")
    parser.add_argument("files", type=Path, nargs="*", metavar="FILE", help=about)
    add_settings(parser, kind)
    # Replaces the flag made from the setting, which would take one number at a time.
    parser.conflict_handler = "resolve"
    about = tr("How often each matrix comes. Otherwise, equally often.")
    parser.add_argument_group().add_argument("--probabilities", nargs="+", action="extend", metavar="P", help=about)
    parser.add_argument("--sheet", metavar="NAME", help=tr("The sheet of a workbook to read."))
    parser.add_argument("--decimal-mark", choices=(".", ","), metavar=".|,", help=tr("For numbers such as 1,250."))
    parser.add_argument("--encoding", metavar="NAME", help=tr("The file's encoding, such as cp1252."))
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    arguments.flags |= {"sheet": "--sheet", "decimal_mark": "--decimal-mark", "encoding": "--encoding"}
    paths: list[Path] = arguments.files
    if arguments.saved and len(paths) == 1:
        analyse(arguments, *read_source(paths[0], ReadOptions(), unwatched))
    elif paths:
        options = ReadOptions(sheet=arguments.sheet, decimal_mark=arguments.decimal_mark, encoding=arguments.encoding)
        files = [read_matrix(path, options) for path in paths]
        notices = [notice for file in files for notice in file.notices]
        analyse(arguments, Contents(), notices, **_settings(paths, files))
    elif arguments.example or arguments.matrices:
        analyse(arguments, Contents(), [])
    else:
        raise InputError("bad-command", msg("Name a file with a matrix, or try “--example grouper”."))


def _settings(paths: list[Path], files: list[MatrixFile]) -> dict[str, Any]:
    names = next((file.names for file in files if file.names), ())
    matrices = []
    for file in files:
        order = list(range(len(file.cells)))
        if len(set(names)) == len(names) > 0 and sorted(file.names) == sorted(names):
            order = [file.names.index(name) for name in names]
        matrices.append([[file.cells[row][column] for column in order] for row in order])
    return {"matrices": matrices, "stage_names": names, "matrix_names": [path.stem[:80] for path in paths]}
