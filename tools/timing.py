"""How the benchmark measures."""

import time
import tracemalloc
from collections.abc import Callable
from typing import Any

import numpy as np

Row = tuple[str, str, str]  # the work, the target, what was measured
Job = Callable[[], Any]


def seconds(*jobs: Job, rounds: int = 9) -> list[float]:
    """The best time of each job. They take turns, so that a busy moment hits all alike."""
    best = [np.inf] * len(jobs)
    for _ in range(rounds):
        for k, job in enumerate(jobs):
            started = time.perf_counter()
            job()
            best[k] = min(best[k], time.perf_counter() - started)
    return best


def ratio(ours: Job, yardstick: Job, rounds: int = 9) -> str:
    mine, theirs = seconds(ours, yardstick, rounds=rounds)
    return f"{mine / theirs:.2f} ({1000 * mine:,.1f} / {1000 * theirs:,.1f} ms)"


def peak_bytes(job: Job) -> int:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak
