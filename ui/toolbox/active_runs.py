"""The runs that are under way. A run that outlived its provider would crash QGIS."""

from __future__ import annotations

import time

from qgis.core import QgsApplication, QgsProcessingFeedback
from qgis.PyQt.QtCore import QCoreApplication, QEventLoop

active_runs: set[QgsProcessingFeedback] = set()


_STOP_WAIT_S = 30


def cancel_active_runs() -> None:
    """Cancel every run, and let QGIS finish with its tasks."""
    if not active_runs:
        return
    for feedback in list(active_runs):
        feedback.cancel()
    deadline = time.monotonic() + _STOP_WAIT_S
    while time.monotonic() < deadline and (
        active_runs or any(task.isCanceled() for task in QgsApplication.taskManager().activeTasks())
    ):
        QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        time.sleep(0.02)
    for _ in range(10):
        time.sleep(0.02)
        QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
