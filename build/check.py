"""Runs ruff, mypy, the import contracts and the tests. Arguments go to pytest. Sets up what it needs."""

import os
import subprocess
import sys
from pathlib import Path

import environment


def main(arguments: list[str]) -> int:
    environment.prepare("requirements-dev.txt")
    if not environment.provide_qt_libraries():
        return 1
    python = environment.PYTHON
    steps: dict[str, list[str | Path]] = {
        "ruff": [python, "-m", "ruff", "check"],
        "ruff format": [python, "-m", "ruff", "format", "--check"],
        "mypy": [python, "-m", "mypy"],
        "import contracts": [python.with_name("lint-imports")],
        "tests": [python, "-m", "pytest", "-q", *(arguments or ["-n", str(min(os.cpu_count() or 1, 4))])],
    }
    failed = []
    for name, command in steps.items():
        print(f"== {name}", flush=True)
        if subprocess.call(command, cwd=environment.ROOT):
            failed.append(name)
    if failed:
        print("Failed: " + ", ".join(failed))
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
