"""Timing, reporting and scratch layers."""

from __future__ import annotations

import itertools
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from headless import run_algorithm

_numbers = itertools.count()


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def run(name: str, **parameters: Any) -> float:
    return timed(lambda: run_algorithm(name, parameters))


def report(label: str, seconds: float, remark: str = "") -> None:
    print(
        f"{label}: {seconds:.1f} s, peak {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.2f} GB {remark}",
        flush=True,
    )


def fresh(folder: Path, suffix: str = "gpkg") -> str:
    return str(folder / f"{next(_numbers)}.{suffix}")


def write(path: str, fields: Any, wkb_type: Any, crs: Any, batches: Any) -> str:
    from qgis.core import QgsProcessingContext, QgsProcessingUtils

    context = QgsProcessingContext()
    sink, _ = QgsProcessingUtils.createFeatureSink(path, context, fields, wkb_type, crs)
    for batch in batches:
        sink.addFeatures(batch, sink.Flag.FastInsert)
    return path


def saved(folder: Path, features: Any) -> str:
    return write(fresh(folder), features.fields(), features.wkb_type, features.crs, features.batches())


@contextmanager
def other_core_busy() -> Iterator[None]:
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as spinner:
        try:
            yield
        finally:
            spinner.kill()


def watched(name: str, **parameters: Any) -> tuple[float, float]:
    """A run's time, and its longest wait between two looks for a cancel."""
    from qgis.core import QgsProcessingFeedback

    looks = [time.perf_counter()]

    class Watched(QgsProcessingFeedback):
        def isCanceled(self) -> bool:
            looks.append(time.perf_counter())
            return False

    run_algorithm(name, parameters, Watched())
    looks.append(time.perf_counter())
    return looks[-1] - looks[0], float(np.diff(looks).max())


def report_watched(label: str, name: str, **parameters: Any) -> None:
    seconds, wait = watched(name, **parameters)
    report(label, seconds, f"(longest wait for a cancel {wait:.1f} s)")


def apart(work: Callable[[], object]) -> None:
    """Make an input in a copy of this process, so that it does not count toward the peak."""
    if not (child := os.fork()):
        work()
        os._exit(0)
    os.waitpid(child, 0)
