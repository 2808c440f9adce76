"""Times the state of the reef on real surveys: python -m tests.benchmarks.state_of_the_reef [OTHER_CHECKOUT]

With another checkout, such as an earlier release, it times that too. It needs ../shared/data.
"""

import contextlib
import gzip
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd

from core.analyses.analysis import load
from core.assessment.inputs import Inputs
from core.base.progress import Cancelled
from core.importing.counts.reader import read_survey
from tests.benchmarks.__main__ import LORETO, TRIES, process
from tests.shared import DATA


def timed(name, path):
    seconds, megabytes = min(process("reefpva_gui", "screen", path, "--json")[:2] for _ in range(TRIES))
    print(f"{name:<40}{seconds:7.2f} s {megabytes:5.0f} MB", flush=True)


def first_rows(path):
    analysis, inputs = load("screen"), Inputs(read_survey(path).survey)

    def watch(step):
        if step.partial and analysis.present(step.partial()).sections:
            raise Cancelled

    began = time.perf_counter()
    with contextlib.suppress(Cancelled):
        analysis.run(analysis.settings(), inputs, watch)
    return time.perf_counter() - began


def main(other=None):
    with tempfile.TemporaryDirectory() as folder:
        files = {"Loreto": LORETO, "atrc": Path(folder, "atrc.csv")}
        files["atrc"].write_bytes(gzip.decompress((DATA / "series" / "atrc.csv.gz").read_bytes()))
        for name, path in files.items():
            timed(name, path)
            print(f"{name + ', first rows':<40}{first_rows(path):7.2f} s")
            if other:
                with contextlib.chdir(other):
                    timed(f"{name}, by the other checkout", path)
        counts = pd.read_csv(DATA / "series" / "loreto.csv.gz")
        for times in (1, 10):
            copies = pd.concat(counts.assign(species=counts["species"] + f" {n}") for n in range(times))
            copies.to_csv(path := Path(folder, "copies.csv"), index=False)
            timed(f"Loreto's series, {copies['species'].nunique():,} species", path)


if __name__ == "__main__":
    main(*sys.argv[1:])
