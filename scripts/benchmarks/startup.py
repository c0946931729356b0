"""What LiqMap adds to each start of the QGIS desktop."""

from __future__ import annotations

import json
import statistics
import zipfile
from pathlib import Path
from typing import Any

from build_zip import build
from desktop import new_profile, run_desktop

STARTS = 5
# These are the two calls with which QGIS starts each enabled plugin.
START_THE_PLUGIN = """
import json, os, sys, time
import qgis.utils

loaded_before = set(sys.modules)
start = time.perf_counter()
started = qgis.utils.loadPlugin("liqmap") and qgis.utils.startPlugin("liqmap")
seconds = time.perf_counter() - start
with open({result!r}, "w", encoding="utf-8") as file:
    json.dump(dict(seconds=seconds, modules=sorted(set(sys.modules) - loaded_before)), file)
os._exit(0 if started else 1)
"""


def install_plugin(home: Path) -> None:
    with zipfile.ZipFile(build(home)) as archive:
        archive.extractall(new_profile(home))


def start_plugin(home: Path) -> dict[str, Any]:
    """Start a new desktop. Returns the `seconds` that the plugin took to start, and the `modules` that it loaded."""
    result = home / "start.json"
    run_desktop(home, START_THE_PLUGIN.format(result=str(result))).check_returncode()
    return dict(json.loads(result.read_text(encoding="utf-8")))


def startup(folder: Path) -> None:
    install_plugin(folder)
    first = start_plugin(folder)
    print(f"The first start after installing, which compiles the files: {first['seconds']:.2f} s")
    seconds = [start_plugin(folder)["seconds"] for _ in range(STARTS)]
    print(f"Later starts: median {statistics.median(seconds):.2f} s, from {min(seconds):.2f} to {max(seconds):.2f} s")
    print(f"Modules loaded: {len(first['modules'])}")
