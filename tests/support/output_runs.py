"""Runs that may fail or be interrupted, for the tests of how outputs are written."""

from .qgis_runs import Log, algorithm, new_context, run, town

# The sample town is 3 km by 3 km. It has 12 × 12 cells of 250 m, and 60 × 60 cells of 50 m.
CELLS_250_M = 144
CELLS_50_M = 3600
TOP_RISK_LABEL = "極めて高い（PL > 15）"
TOP_SETTLEMENT_LABEL = "甚大（S > 40 cm）"
CELL_WKT = "Polygon((140.71 35.255, 140.712 35.255, 140.712 35.257, 140.71 35.257, 140.71 35.255))"
"""A small rectangle inside the sample town."""


def try_run(name, parameters, log=None, context=None):
    """Run an algorithm without raising its errors. Return whether it succeeded, and its log."""
    log = log or Log()
    _, succeeded = algorithm(name).run(parameters, context or new_context(), log)
    return succeeded, log


def at_percent(percent, action):
    """A log that calls `action` with itself whenever progress of `percent` or more is reported."""
    log = Log()

    def on_progress(progress):
        if progress >= percent:
            action(log)

    log.progressChanged.connect(on_progress)
    return log


def recover(folder):
    """Make an unrelated run write to the folder, since any run first clears up after a killed one."""
    run("createmesh", AREA=town("lowland"), SIZE=0, OUTPUT=str(folder / "next.gpkg"))
    (folder / "next.gpkg").unlink()
