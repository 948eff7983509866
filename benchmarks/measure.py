"""What the benchmarks share."""

import math
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from tests.installation import Installation


@contextmanager
def scratch_installation(**settings: str) -> Iterator[Installation]:
    with tempfile.TemporaryDirectory(prefix="labmpe-bench-") as folder, Installation(folder, **settings) as scratch:
        yield scratch


def milliseconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return (time.perf_counter() - start) * 1000


def percentile(samples: Sequence[float], percent: float) -> float:
    """By nearest rank, so it is always one of the samples."""
    return sorted(samples)[math.ceil(len(samples) * percent / 100) - 1]


def report(name: str, figure: float, unit: str, *, under: float | None = None) -> None:
    target = "" if under is None else f" (target: under {under:g} {unit}{'' if figure < under else ', MISSED'})"
    print(f"{name}: {figure:,.{0 if figure >= 10 else 2}f} {unit}{target}", flush=True)
