"""The figures in docs/performance.md: `benchmark.py [NAME ...]`.

Each runs in a process of its own, for its peak memory.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.cancelling import cancelling
from benchmarks.main_job import main_job, ponds, ten_times
from benchmarks.other_jobs import drilling, houses, mesh_table, pykrige, scan, study_area, tables, volume
from benchmarks.real_logs import delivery, fukui, study, xml_import
from benchmarks.startup import startup

from headless import leave, start_qgis

ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1"}
"""On a busy machine, threaded OpenBLAS makes PyKrige more than fifty times slower."""


def run_in_new_process(name: str) -> int:
    environment = dict(os.environ)
    if name == "pykrige":
        environment.update(ONE_THREAD)
    return subprocess.run([sys.executable, __file__, name], env=environment, check=False).returncode


BENCHMARKS = {
    work.__name__: work
    for work in (
        startup,
        main_job,
        cancelling,
        ten_times,
        study_area,
        drilling,
        tables,
        mesh_table,
        ponds,
        scan,
        houses,
        volume,
        pykrige,
        fukui,
        study,
        delivery,
        xml_import,
    )
}

if __name__ == "__main__":
    names = sys.argv[1:] or list(BENCHMARKS)
    needs_one_thread = names == ["pykrige"] and not ONE_THREAD.items() <= os.environ.items()
    if len(names) > 1 or needs_one_thread:
        sys.exit(max(map(run_in_new_process, names)))
    start_qgis("ja")
    with tempfile.TemporaryDirectory() as scratch:
        BENCHMARKS[names[0]](Path(scratch))
    leave()
