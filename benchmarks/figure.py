"""What a benchmark reports, and how it takes a time."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    name: str
    measured: str  # ours, with the baseline where there is one
    target: str
    met: bool | None  # None where there is no target


def median_seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The median wall time of `repeats` calls, after one that warms caches and compiles kernels."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)
