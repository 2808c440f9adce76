"""Times the main jobs beside plain R, at their usual size and ten times it: python -m tests.benchmarks

Each is run in a process of its own, for its peak memory. R needs Debian's r-base-core and r-cran-quadprog; the jobs on
the Loreto surveys need ../shared/data. The other modules here time the window, the importer and the sliders.
"""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

LORETO = Path(__file__).resolve().parents[3] / "shared" / "data" / "surveys" / "loreto_1998_2019.csv"
GROUPER = ["--species", "Mycteroperca rosacea", "--adult-above", "35"]
PUBLISHED = [
    "viability",
    LORETO,
    *GROUPER,
    "--years",
    "1998-2004",
    "--estimator",
    "inverse",
    "--el-nino-probability",
    "0.55",
]
TRIES = 3
# Name: R's name for it, and how many times faster it should be.
TARGETS = {
    "published analysis": ("bootstrap_8000_replicates", 9),
    "growth rate": ("growth_rate_10_million_years", 150),
    "quasi-extinction": ("extinction_50000_runs_of_100_years", 80),
    "growth fits": ("growth_1000_fits", 15),
}


def job(name, times):
    import numpy as np

    from core.methods.life_history.growth import AgedFish
    from core.methods.matrix.environment import Environment
    from core.methods.matrix.growth_rate import lambda_s
    from core.methods.matrix.projection import streamed_risk

    matrices = np.array([[[0.7368, 3], [0.0553, 0.84]], [[0.3558, 0.5609], [0.4642, 0]]])
    if name == "growth rate":
        return lambda: lambda_s(
            matrices[None], Environment.two_phases(0.55), 10_000_000 * times, np.random.default_rng(1)
        )
    if name == "quasi-extinction":
        return lambda: streamed_risk(
            matrices, Environment.two_phases(0.5), np.array([120.0, 60]), 100, 1e-9, 50_000 * times, 1
        )
    rng = np.random.default_rng(1)
    age = rng.integers(1, 11, 300).astype(float)
    length = 281 * (1 - np.exp(-0.265 * (age + 1.25))) + rng.normal(0, 18, 300)
    return lambda: AgedFish(age, length).bootstrap(1000 * times, rng)


def process(*words):
    """Seconds on the clock, peak megabytes of its largest process, and what it printed."""
    began = time.perf_counter()
    child = subprocess.Popen([sys.executable, "-m", *words], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    printed = child.stdout.read()
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"failed: {words}")
    return time.perf_counter() - began, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3), printed


def measured(name, times):
    if name == "published analysis":
        return min(process("reefpva_gui", *PUBLISHED, "--bootstraps", str(2000 * times))[:2] for _ in range(TRIES))
    _, megabytes, printed = process("tests.benchmarks", name, str(times))
    return float(printed), megabytes


def main():
    r_seconds, met = {}, True
    if shutil.which("Rscript"):
        printed = subprocess.run(
            ["Rscript", Path(__file__).with_name("baseline.R")], capture_output=True, text=True, check=True
        )
        r_seconds = {line.split()[0]: float(line.split()[1]) for line in printed.stdout.splitlines()}
    for name, (in_r, wanted) in TARGETS.items():
        if name == "published analysis" and not LORETO.exists():
            continue
        (seconds, megabytes), (longer, more) = measured(name, 1), measured(name, 10)
        line = f"{name:<20}{seconds:7.3f} s {megabytes:4.0f} MB   ×10: {longer:7.3f} s {more:4.0f} MB"
        if in_r in r_seconds:
            line += f"   R {r_seconds[in_r]:5.1f} s: {r_seconds[in_r] / seconds:.0f} times faster (target {wanted})"
            met &= r_seconds[in_r] / seconds >= wanted
        print(line, flush=True)
    for words in (["viability", *GROUPER], ["forecast", *GROUPER]) if LORETO.exists() else ():
        seconds, megabytes, _ = process("reefpva_gui", words[0], LORETO, *words[1:])
        print(f"Loreto's {words[0]:<11}{seconds:7.3f} s {megabytes:4.0f} MB", flush=True)
    if LORETO.exists():
        print(f"Loreto's first plot {float(process('tests.benchmarks', 'first plot')[2]):7.3f} s after Run")
    return 0 if met else 1


def first_plot():
    from core.analyses.analysis import load
    from core.assessment.inputs import Inputs
    from core.base.progress import Cancelled
    from core.importing.counts.reader import read_survey

    analysis, inputs = load("forecast"), Inputs(read_survey(LORETO).survey)

    def watch(step):
        if step.partial and analysis.present(step.partial()).sections[0].views:
            raise Cancelled

    began = time.perf_counter()
    try:
        analysis.run(analysis.settings(species=GROUPER[1], adult_above_cm=35), inputs, watch)
    except Cancelled:
        return time.perf_counter() - began
    raise AssertionError("no plot came before the end")


def best_of(work):
    taken = []
    for _ in range(TRIES):
        began = time.perf_counter()
        work()
        taken.append(time.perf_counter() - began)
    return min(taken)


if __name__ == "__main__":
    if not sys.argv[1:]:
        sys.exit(main())
    print(first_plot() if sys.argv[1] == "first plot" else best_of(job(sys.argv[1], int(sys.argv[2]))))
