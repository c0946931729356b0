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
from .study_file import Values, path_of_source


class AlgorithmRun(NamedTuple):
    results: Values
    warnings: list[str]


class StepLog(QgsProcessingFeedback):
    """Passes on an algorithm's log lines, and keeps its warnings and its first error."""

    def __init__(self, feedback: Feedback) -> None:
        super().__init__()
        self._feedback = feedback
        self.warnings: list[str] = []
        self.error = ""

    def pushInfo(self, text: str) -> None:
        self._feedback.info(text)

    def pushWarning(self, text: str) -> None:
        self.warnings.append(text)
        self._feedback.warn(text)

    def reportError(self, text: str, fatalError: bool = False) -> None:
        if not self.error:
            self.error = text.strip()


def run_algorithm(name: str, parameters: Values, feedback: Feedback, project: Any = None) -> AlgorithmRun:
    """Run an algorithm in this thread. Without a `project`, it may replace tables that are open in one."""
    context = QgsProcessingContext()
    log = StepLog(feedback)
    algorithm = algorithm_of(name).create()

    def report_progress(percent: float) -> None:
        try:
            feedback.step(percent / 100)
        except CancelledError:
            log.cancel()

    context.setProject(project)
    require_valid_settings(algorithm, parameters, context)
    log.progressChanged.connect(report_progress)
    results, succeeded = algorithm.run(parameters, context, log)
    context.temporaryLayerStore().removeAllMapLayers()
    if log.isCanceled():
        raise CancelledError
    if not succeeded:
        raise InputError(log.error)
    return AlgorithmRun(dict(results), log.warnings)


def require_valid_settings(algorithm: Any, parameters: Values, context: QgsProcessingContext) -> None:
    """Raise InputError for a choice or a number that is out of range.

    A study's file can be edited by hand, and Processing would read such a choice as the default.
    """
    for name, value in parameters.items():
        definition = algorithm.parameterDefinition(name)
        if definition.type() in ("enum", "number") and not definition.checkValueIsAcceptable(value, context):
            raise InputError(
                tr("“{label}” cannot be {value}. Correct the setting.", label=definition.description(), value=value)
            )


def missing_input_warnings(freshness: Freshness) -> list[str]:
    """A warning for each input file that is missing."""
    sources = [source for step in freshness.steps.values() for source in freshness.missing_inputs(step)]
    return [
        tr("{path} is missing. What was made from it earlier is still used.", path=path_of_source(source))
        for source in dict.fromkeys(sources)
    ]


def _require_boreholes(freshness: Freshness) -> None:
    if not freshness.steps:
        raise InputError(tr("The study has no boreholes yet. Choose them under “Boreholes”."))


def recalculate(
    freshness: Freshness, feedback: Feedback, on_step_done: Callable[[Step], object] | None = None
) -> list[Step]:
    """Run the steps that are not up to date, in this thread, and return them."""
    _require_boreholes(freshness)
    steps_run: list[Step] = []
    while (step := freshness.next_step()) is not None:
        done_count = len(steps_run)
        total_count = done_count + freshness.count_steps_left()
        step_feedback = feedback.part(done_count / total_count, (done_count + 1) / total_count)
        feedback.info(f"■ {step.describe()}")
        try:
            parameters = freshness.begin_step(step)
            run = run_algorithm(step.kind.algorithm, parameters, step_feedback)
            freshness.finish_step(step, run.warnings)
        except InputError as error:
            raise InputError(f"{step.describe()}: {error}") from error
        steps_run.append(step)
        if on_step_done is not None:
            on_step_done(step)
    for warning in missing_input_warnings(freshness):
        feedback.warn(warning)
    return steps_run


class Recalculation(QObject):
    """Does the same as `recalculate`, with a background task for each step.

    Between the steps, the main thread can update the layers.
    """

    progressed = pyqtSignal(int, str)
    """It gives the percentage of the whole, and a description of the running step."""
    step_done = pyqtSignal(object)
    ended = pyqtSignal(str)
    """It gives the reason for stopping early, or an empty text if the study is up to date."""

    def __init__(self, freshness: Freshness, feedback: Feedback, parent: QObject) -> None:
        super().__init__(parent)
        self._freshness = freshness
        self._feedback = feedback
        self._done_count = 0
        self._total_count = 1
        self._is_cancelled = False
        self._log = StepLog(feedback)
        self._context: QgsProcessingContext | None = None

    def cancel(self) -> None:
        self._is_cancelled = True
        self._log.cancel()

    def start_next_step(self) -> None:
        """Start the next step, or end if there is none. The steps after it start by themselves."""
        try:
            _require_boreholes(self._freshness)
            step = self._freshness.next_step()
            if step is None:
                self.ended.emit("")
                return
            if self._is_cancelled:
                self.ended.emit(tr("Cancelled. The earlier results are kept."))
                return
            self._step = step
            self._total_count = self._done_count + self._freshness.count_steps_left()
            self._context = QgsProcessingContext()
            parameters = self._freshness.begin_step(step)
            algorithm = algorithm_of(step.kind.algorithm)
            require_valid_settings(algorithm, parameters, self._context)
        except LiqMapError as error:
            self.ended.emit(str(error))
            return
        self._feedback.info(f"■ {step.describe()}")
        self._log = StepLog(self._feedback)
        self._log.progressChanged.connect(self._report_progress)
        self._report_progress(0)
        # The task is kept in an attribute, or Python would drop the connection together with its wrapper.
        self._task = QgsProcessingAlgRunnerTask(algorithm, parameters, self._context, self._log)
        self._task.executed.connect(self._on_task_ended)
        QgsApplication.taskManager().addTask(self._task)

    def _report_progress(self, step_percent: float) -> None:
        percent = int((100 * self._done_count + step_percent) / self._total_count)
        self.progressed.emit(percent, self._step.describe())

    def _on_task_ended(self, succeeded: bool, _results: object) -> None:
        if self._context is not None:
            self._context.temporaryLayerStore().removeAllMapLayers()
        if self._log.isCanceled():
            self._is_cancelled = True
        try:
            if succeeded:
                self._freshness.finish_step(self._step, self._log.warnings)
                self._done_count += 1
            elif not self._is_cancelled:
                raise InputError(f"{self._step.describe()}: {self._log.error}")
        except LiqMapError as error:
            self.ended.emit(str(error))
            return
        # This is sent for a cancelled step too, because it may already have replaced its tables.
        self.step_done.emit(self._step)
        QTimer.singleShot(0, self.start_next_step)
