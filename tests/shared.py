"""Other people's data, kept beside the checkout. Tests that need it skip where it is absent."""

import json
from pathlib import Path

import pytest

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


def shared_file(*parts):
    path = DATA.joinpath(*parts)
    if not path.exists():
        pytest.skip(f"needs ../shared/data/{'/'.join(parts)}, which is other people's data and not in the project")
    return path


def reference_case(name):
    """The input, the expected values and the folder of a case answered by an R package."""
    folder = shared_file("reference", name)
    given, answer = (json.loads((folder / file).read_text("utf-8")) for file in ("input.json", "expected.json"))
    return given, answer["expected"], folder
