"""Pins the libraries anew, with hashes, for every system. Needs uv (`pip install uv`) and the internet."""

import subprocess

from environment import ROOT

COMPILE = "uv pip compile pyproject.toml --quiet --universal --generate-hashes --no-header --no-annotate"


def main() -> None:
    for options in (
        "--upgrade -o build/requirements.txt",
        "--upgrade --extra dev -c build/requirements.txt -o build/requirements-dev.txt",
    ):
        subprocess.run(f"{COMPILE} --python-version 3.11 {options}".split(), cwd=ROOT, check=True)


if __name__ == "__main__":
    main()
