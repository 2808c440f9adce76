"""Shares independent jobs between this thread and a few helper processes. Results never depend on who did which.

Not `multiprocessing`: its children import the caller's main module again, which would rerun a user's script.
"""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from pathlib import Path
from typing import IO, Any, TypeVar

FROZEN_FLAG = "--serve-jobs"
MOST_HELPERS = 3

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")
Tick = Callable[[float], None]  # the share of the job in hand that is done; raises to cancel


def each_done(
    work: Callable[[Job, Tick], Outcome], jobs: Sequence[Job], tick: Tick, helpers: int | None = None
) -> Generator[tuple[int, Outcome], None, None]:
    """Yields each job's number and outcome as it finishes. `work` must be a module's own function.

    Close the iterator, as `contextlib.closing` does, and the helpers are gone.
    """
    waiting, finished = deque(enumerate(jobs)), queue.SimpleQueue[tuple[int, Outcome]]()
    wanted = min(spare_cores() if helpers is None else helpers, len(jobs) - 1)
    with contextlib.ExitStack() as stack:
        for _ in range(wanted):
            with contextlib.suppress(OSError):
                stack.enter_context(_helper(work, waiting, finished))
        for _ in jobs:
            yield _next_done(work, waiting, finished, tick)


def spare_cores() -> int:
    """REEFPVA_CORES sets how many cores may be used."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    chosen = os.environ.get("REEFPVA_CORES", "")
    return max(min(int(chosen) if chosen.isdecimal() else cores, MOST_HELPERS + 1) - 1, 0)


def serve() -> int:
    """A helper's whole life. It ends when its input does, so it cannot outlive a parent that was killed."""
    with (
        open(0, "rb", closefd=False) as source,
        open(1, "wb", closefd=False) as sink,
        contextlib.suppress(EOFError, OSError, KeyboardInterrupt),
    ):
        work = pickle.load(source)
        _send(sink, None)
        while True:
            _send(sink, work(pickle.load(source), lambda share: None))
    return 0


def _next_done(
    work: Callable[[Job, Tick], Outcome], waiting: deque[tuple[int, Job]], finished: Any, tick: Tick
) -> tuple[int, Outcome]:
    while True:
        tick(0)
        with contextlib.suppress(queue.Empty):
            return finished.get(block=not waiting, timeout=0.03)
        try:
            number, job = waiting.popleft()
        except IndexError:
            continue
        return number, work(job, tick)


@contextlib.contextmanager
def _helper(work: Callable[..., Any], waiting: deque[Any], finished: Any) -> Iterator[None]:
    root = str(Path(__file__).parents[1])
    start = (
        [FROZEN_FLAG]
        if getattr(sys, "frozen", False)
        else ["-P", "-c", f"import sys; sys.path.append({root!a}); import core.workers as w; w.serve()"]
    )
    process = subprocess.Popen(
        [sys.executable, *start],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    feeder = threading.Thread(target=_feed, args=(process, work, waiting, finished), daemon=True)
    feeder.start()
    try:
        yield
    finally:
        process.kill()
        feeder.join()
        with contextlib.suppress(OSError):
            process.communicate()


def _feed(process: Any, work: Callable[..., Any], waiting: deque[Any], finished: Any) -> None:
    job = None
    try:
        _send(process.stdin, work)
        pickle.load(process.stdout)
        while True:
            job = None
            job = waiting.popleft()
            _send(process.stdin, job[1])
            finished.put((job[0], pickle.load(process.stdout)))
    except Exception:
        # Whatever stopped the helper, the caller does its job, and meets any real error there.
        if job is not None:
            waiting.append(job)


def _send(stream: IO[bytes], value: object) -> None:
    stream.write(pickle.dumps(value))
    stream.flush()
