"""Bringing a study up to date, one step after another: in the calling thread, or as background tasks."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from qgis.core import QgsApplication, QgsProcessingAlgRunnerTask, QgsProcessingContext, QgsProcessingFeedback
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ...liq_core.errors import CancelledError, InputError, LiqMapError
from ...liq_core.feedback import Feedback
from ...liq_core.text import tr
from .freshness import Freshness
from .steps import Step, algorithm_of
from .study_file import Values
from .study_run import StudyRun


class AlgorithmRun(NamedTuple):
    results: Values
    warnings: list[str]


class StepLog(QgsProcessingFeedback):
    """Passes on an algorithm's log lines, and keeps its warnings and its first error."""

    def __init__(self, feedback: Feedback) -> None:
        super().__init__()
        self.feedback = feedback
        self.warnings: list[str] = []
        self.error = ""

    def pushInfo(self, text: str) -> None:
        self.feedback.info(text)

    def pushWarning(self, text: str) -> None:
        self.warnings.append(text)
        self.feedback.warn(text)

    def reportError(self, text: str, fatalError: bool = False) -> None:
        if not self.error:
            self.error = text.strip()


def run_algorithm(name: str, parameters: Values, feedback: Feedback, project: Any = None) -> AlgorithmRun:
    """Run an algorithm in this thread. Without a `project`, it may replace tables that are open in one."""
    log = StepLog(feedback)
    return AlgorithmRun(_run_with_log(name, parameters, log, project), log.warnings)


def _run_with_log(name: str, parameters: Values, log: StepLog, project: Any = None) -> Values:
    context = QgsProcessingContext()
    feedback = log.feedback
    algorithm = algorithm_of(name).create()

    def report_progress(percent: float) -> None:
        try:
            feedback.step(percent / 100)
        except CancelledError:
            log.cancel()

    context.setProject(project)
    log.progressChanged.connect(report_progress)
    results, succeeded = algorithm.run(parameters, context, log)
    context.temporaryLayerStore().removeAllMapLayers()
    if log.isCanceled():
        raise CancelledError
    if not succeeded:
        raise InputError(log.error)
    return dict(results)


def study_warnings(freshness: Freshness) -> list[str]:
    """A warning for each input file that is missing, and for each key of the study's file that is not used."""
    paths = [path for step in freshness.steps.values() for path in freshness.missing_inputs(step)]
    missing = [
        tr("{path} is missing. What was made from it earlier is still used.", path=path)
        for path in dict.fromkeys(paths)
    ]
    return [*missing, *freshness.unused_keys]


def recalculate(
    freshness: Freshness, feedback: Feedback, on_step_done: Callable[[Step], object] | None = None
) -> list[Step]:
    """Run the steps that are not up to date, in this thread, and return them."""
    with StudyRun(freshness) as run:
        run_steps(run, feedback, on_step_done)
    return run.steps_done


def run_steps(run: StudyRun, feedback: Feedback, on_step_done: Callable[[Step], object] | None = None) -> None:
    """Do the same as `recalculate`, for a caller that holds the study's lock."""
    for step in run.steps_to_run():
        feedback.info(f"■ {step.describe()}")
        log = StepLog(feedback.part(*run.progress_range(step)))
        try:
            _run_with_log(step.kind.algorithm, run.begin(step, log.warnings), log)
        except CancelledError:
            run.fail(step, "")
            raise
        except LiqMapError as error:
            run.fail(step, str(error))
            continue
        run.finish(step)
        if on_step_done is not None:
            on_step_done(step)
    run.require_success()
    for warning in study_warnings(run.freshness):
        feedback.warn(warning)


class Recalculation(QObject):
    """Does the same as `recalculate`, with a background task for each step.

    Between the steps, the main thread can update the layers. Creating it locks the study until `ended` is sent.
    """

    progressed = pyqtSignal(int, str)
    """It gives the percentage of the whole, and a description of the running step."""
    step_done = pyqtSignal(object)
    ended = pyqtSignal(str)
    """It gives the reason for stopping early, or an empty text if the study is up to date."""

    def __init__(self, freshness: Freshness, feedback: Feedback, parent: QObject) -> None:
        self._run = StudyRun(freshness)
        super().__init__(parent)
        self._steps = self._run.steps_to_run()
        self._feedback = feedback
        self._is_cancelled = False
        self._log = StepLog(feedback)
        self._context: QgsProcessingContext | None = None

    def cancel(self) -> None:
        self._is_cancelled = True
        self._log.cancel()

    def start_next_step(self) -> None:
        """Start the next step, or end if there is none. The steps after it start by themselves."""
        step = next(self._steps, None)
        if step is None or self._is_cancelled:
            self._end()
            return
        self._step = step
        self._log = StepLog(self._feedback)
        try:
            parameters = self._run.begin(step, self._log.warnings)
        except LiqMapError as error:
            self._run.fail(step, str(error))
            QTimer.singleShot(0, self.start_next_step)
            return
        self._feedback.info(f"■ {step.describe()}")
        self._progress_range = self._run.progress_range(step)
        self._log.progressChanged.connect(self._report_progress)
        self._report_progress(0)
        self._context = QgsProcessingContext()
        # The task is kept in an attribute, or Python would drop the connection together with its wrapper.
        self._task = QgsProcessingAlgRunnerTask(algorithm_of(step.kind.algorithm), parameters, self._context, self._log)
        self._task.executed.connect(self._on_task_ended)
        QgsApplication.taskManager().addTask(self._task)

    def _report_progress(self, step_percent: float) -> None:
        start, end = self._progress_range
        self.progressed.emit(int(100 * start + (end - start) * step_percent), self._step.describe())

    def _on_task_ended(self, succeeded: bool, _results: object) -> None:
        if self._context is not None:
            self._context.temporaryLayerStore().removeAllMapLayers()
        if self._log.isCanceled():
            self._is_cancelled = True
        if succeeded:
            self._run.finish(self._step)
        else:
            self._run.fail(self._step, self._log.error)
        # This is sent for a cancelled step too, because it may already have replaced its tables.
        self.step_done.emit(self._step)
        QTimer.singleShot(0, self.start_next_step)

    def _end(self) -> None:
        message = ""
        try:
            self._run.require_success()
        except LiqMapError as error:
            message = tr("Cancelled. The earlier results are kept.") if self._is_cancelled else str(error)
        finally:
            self._run.release()
        self.ended.emit(message)
