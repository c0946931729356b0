"""The runs that are in progress. They must end before the plugin is unloaded, or QGIS crashes."""

from __future__ import annotations

import time

from qgis.core import QgsApplication, QgsProcessingFeedback
from qgis.PyQt.QtCore import QCoreApplication, QEventLoop

active_runs: set[QgsProcessingFeedback] = set()
"""The feedback object of each run, through which it can be cancelled."""

_TIMEOUT_S = 30
_POLL_INTERVAL_S = 0.02
_EXTRA_POLLS = 10


def cancel_active_runs() -> None:
    """Cancel every run, and wait until QGIS has finished with their tasks."""
    if not active_runs:
        return
    for feedback in list(active_runs):
        feedback.cancel()
    deadline = time.monotonic() + _TIMEOUT_S
    while time.monotonic() < deadline and (active_runs or _has_cancelled_tasks()):
        _process_events()
        time.sleep(_POLL_INTERVAL_S)
    # Let QGIS handle the events that the tasks posted as they ended.
    for _ in range(_EXTRA_POLLS):
        time.sleep(_POLL_INTERVAL_S)
        _process_events()


def _has_cancelled_tasks() -> bool:
    return any(task.isCanceled() for task in QgsApplication.taskManager().activeTasks())


def _process_events() -> None:
    QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
