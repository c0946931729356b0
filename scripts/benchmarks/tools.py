"""Timing, reporting and scratch layers for the benchmarks."""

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

_file_numbers = itertools.count()


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def run(name: str, **parameters: Any) -> float:
    """Run an algorithm, and return the seconds that it took."""
    return timed(lambda: run_algorithm(name, parameters))


def report(label: str, seconds: float, remark: str = "") -> None:
    peak_gb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    print(f"{label}: {seconds:.1f} s, peak {peak_gb:.2f} GB {remark}", flush=True)


def new_path(folder: Path, suffix: str = "gpkg") -> str:
    return str(folder / f"{next(_file_numbers)}.{suffix}")


def write_with_qgis(path: str, fields: Any, wkb_type: Any, crs: Any, batches: Any) -> str:
    from qgis.core import QgsProcessingContext, QgsProcessingUtils

    context = QgsProcessingContext()
    sink, _ = QgsProcessingUtils.createFeatureSink(path, context, fields, wkb_type, crs)
    for batch in batches:
        sink.addFeatures(batch, sink.Flag.FastInsert)
    return path


def save_features(folder: Path, features: Any) -> str:
    return write_with_qgis(new_path(folder), features.fields(), features.wkb_type, features.crs, features.batches())


@contextmanager
def other_core_busy() -> Iterator[None]:
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as spinner:
        try:
            yield
        finally:
            spinner.kill()


def time_cancel_checks(name: str, **parameters: Any) -> tuple[float, float]:
    """A run's seconds, and the longest time between two of its checks for a cancel."""
    from qgis.core import QgsProcessingFeedback

    check_times = [time.perf_counter()]

    class TimingFeedback(QgsProcessingFeedback):
        def isCanceled(self) -> bool:
            check_times.append(time.perf_counter())
            return False

    run_algorithm(name, parameters, TimingFeedback())
    check_times.append(time.perf_counter())
    return check_times[-1] - check_times[0], float(np.diff(check_times).max())


def report_cancel_checks(label: str, name: str, **parameters: Any) -> None:
    seconds, wait = time_cancel_checks(name, **parameters)
    report(label, seconds, f"(longest wait for a cancel {wait:.1f} s)")


def in_child_process(work: Callable[[], object]) -> None:
    """Make an input in a copy of this process, so that it does not count toward the peak memory."""
    child = os.fork()
    if child == 0:
        work()
        os._exit(0)
    os.waitpid(child, 0)
