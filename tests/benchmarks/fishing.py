"""Times `spawning` and `actions` on Loreto, and each actions slider: python -m tests.benchmarks.fishing

Figures are processor time. A slider's is the median and the worst of five new positions, each run, made ready to save
and presented, as the window does.
"""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import gc
import statistics
import subprocess
import sys
import time

from core import runner
from core.analyses.analysis import load
from core.project import analyses
from tests.benchmarks.__main__ import LORETO

MOST_SECONDS, MOST_MEGABYTES, MOST_SLIDER_MS = 5, 1000, 50
SPECIES = "Mycteroperca rosacea"
FLAGS = ["--species", SPECIES, "--linf", "100", "--k", "0.1", "--natural-mortality", "0.175"]
SHARES = (0.15, 0.35, 0.45, 0.65, 0.85)
BOTH = dict.fromkeys(("catch_cut", "effort_cut", "reserve_share", "leakage"), SHARES)
BOTH |= {"min_size_cm": (40, 43, 47, 52, 58), "target_chance": (0.75, 0.7, 0.6, 0.85, 0.9)}
MODELS = {
    "lengths": ({"linf_cm": 100, "k": 0.1}, {"max_size_cm": (55, 60, 65, 70, 75), "closed_months": (1, 2, 4, 6, 9)}),
    "stages": ({"adult_above_cm": 35, "fishing_share": 0.5}, {"fishing_share": SHARES}),
}


def command(kind):
    """Seconds and peak megabytes of a whole run, from a cold start."""
    words = [sys.executable, "-m", "reefpva_gui", kind, LORETO, *FLAGS]
    child = subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"failed: {words}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def answer_ms(settings, inputs):
    began, actions = time.process_time(), load("actions")
    result = actions.run(settings, inputs)
    analyses.finished(analyses.set_up("actions", "", settings), result, inputs)
    actions.present(result)
    return 1000 * (time.process_time() - began)


def main():
    met = True
    for kind in ("spawning", "actions"):
        seconds, megabytes = command(kind)
        print(f"Loreto's {kind:<9}{seconds:5.1f} s {megabytes:4.0f} MB", flush=True)
        met &= seconds < MOST_SECONDS and megabytes < MOST_MEGABYTES
    inputs = runner.inputs_of(runner.read("actions", [LORETO], {}).contents)
    gc.disable()  # as in the window, which collects garbage between jobs
    for model, (given, own) in MODELS.items():
        settings = load("actions").settings(species=SPECIES, **given)
        answer_ms(settings, inputs)
        for slider, positions in (BOTH | own).items():
            answer_ms(settings, inputs)
            taken = [answer_ms(settings.changed(**{slider: each}), inputs) for each in positions]
            print(
                f"By {model:<8}{slider:<14}{statistics.median(taken):4.0f} ms, at worst {max(taken):3.0f}", flush=True
            )
            met &= max(taken) <= MOST_SLIDER_MS
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
