"""Bringing a study up to date, one algorithm after another: here and now, or as background tasks."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsApplication, QgsProcessingAlgRunnerTask, QgsProcessingContext, QgsProcessingFeedback
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ...liq_core.errors import CancelledError, InputError, LiqMapError
from ...liq_core.feedback import Feedback
from ...liq_core.text import tr
from .freshness import Freshness, State, algorithm_of
from .plan import Step


class StepLog(QgsProcessingFeedback):
    """Keeps what one algorithm says, and passes it on."""

    def __init__(self, feedback: Feedback) -> None:
        super().__init__()
        self._feedback, self.warnings, self.error = feedback, list[str](), ""

    def pushInfo(self, text: str) -> None:
        self._feedback.info(text)

    def pushWarning(self, text: str) -> None:
        self.warnings.append(text)
        self._feedback.warn(text)

    def reportError(self, text: str, fatalError: bool = False) -> None:
        self.error = self.error or text.strip()


def run_now(
    name: str, parameters: dict[str, Any], feedback: Feedback, project: Any = None
) -> tuple[dict[str, Any], list[str]]:
    """An algorithm's results and warnings. Without a project, it may replace tables that are open in one."""
    context, log, algorithm = QgsProcessingContext(), StepLog(feedback), algorithm_of(name).create()

    def follow(percent: float) -> None:
        try:
            feedback.step(percent / 100)
        except CancelledError:
            log.cancel()

    context.setProject(project)
    require_acceptable(algorithm, parameters, context)
    log.progressChanged.connect(follow)
    results, succeeded = algorithm.run(parameters, context, log)
    context.temporaryLayerStore().removeAllMapLayers()
    if log.isCanceled():
        raise CancelledError
    if not succeeded:
        raise InputError(log.error)
    return dict(results), log.warnings


def require_acceptable(algorithm: Any, parameters: dict[str, Any], context: QgsProcessingContext) -> None:
    """A study's file can be edited by hand, and a choice that is out of range would be read as the default."""
    for name, value in parameters.items():
        definition = algorithm.parameterDefinition(name)
        if definition.type() in ("enum", "number") and not definition.checkValueIsAcceptable(value, context):
            raise InputError(
                tr("“{label}” cannot be {value}. Correct the setting.", label=definition.description(), value=value)
            )


def describe(step: Step) -> str:
    return " - ".join(filter(None, (algorithm_of(step.algorithm).displayName(), step.title)))


def steps_left(ledger: Freshness) -> int:
    return sum(ledger.state(key) is not State.DONE for key in ledger.steps)


def require_something_to_map(ledger: Freshness) -> None:
    if not ledger.steps:
        raise InputError(tr("The study has no boreholes yet. Choose them under “Boreholes”."))


def lost_inputs(ledger: Freshness) -> list[str]:
    sources = dict.fromkeys(source for step in ledger.steps.values() for source in ledger.missing_inputs(step))
    return [
        tr("{path} is missing. What was made from it earlier is still used.", path=own.partition("|")[0])
        for own in sources
    ]


def recalculate(ledger: Freshness, feedback: Feedback, done: Callable[[Step], object] = bool) -> list[Step]:
    """Returns the steps that were run."""
    require_something_to_map(ledger)
    ran = list[Step]()
    while (step := ledger.next_step()) is not None:
        total = len(ran) + steps_left(ledger)
        feedback.info(f"■ {describe(step)}")
        try:
            part = feedback.part(len(ran) / total, (len(ran) + 1) / total)
            ledger.finish(step, run_now(step.algorithm, ledger.begin(step), part)[1])
        except InputError as error:
            raise InputError(f"{describe(step)}: {error}") from error
        ran.append(step)
        done(step)
    for warning in lost_inputs(ledger):
        feedback.warn(warning)
    return ran


class Recalculation(QObject):
    """The same, with each step in a task of its own, so that the layers can follow from the main thread."""

    progressed = pyqtSignal(int, str)
    step_done = pyqtSignal(object)
    ended = pyqtSignal(str)
    """Empty if all went well; else why not."""

    def __init__(self, ledger: Freshness, feedback: Feedback, parent: QObject) -> None:
        super().__init__(parent)
        self.ledger, self._feedback, self._done, self._total = ledger, feedback, 0, 1
        self._log, self._cancelled = StepLog(feedback), False
        self._context: QgsProcessingContext | None = None

    def cancel(self) -> None:
        self._cancelled = True
        self._log.cancel()

    def start(self) -> None:
        """Starts the next step, or ends."""
        try:
            require_something_to_map(self.ledger)
            step = self.ledger.next_step()
            if step is None or self._cancelled:
                self.ended.emit("" if step is None else tr("Cancelled. The earlier results are kept."))
                return
            self._step, self._total, self._context = step, self._done + steps_left(self.ledger), QgsProcessingContext()
            parameters, algorithm = self.ledger.begin(step), algorithm_of(step.algorithm)
            require_acceptable(algorithm, parameters, self._context)
        except LiqMapError as error:
            self.ended.emit(str(error))
            return
        self._feedback.info(f"■ {describe(step)}")
        self._log = StepLog(self._feedback)
        self._log.progressChanged.connect(self._progress)
        self._progress(0)
        # Kept, or Python would drop the connection with its wrapper.
        self._task = QgsProcessingAlgRunnerTask(algorithm, parameters, self._context, self._log)
        self._task.executed.connect(self._executed)
        QgsApplication.taskManager().addTask(self._task)

    def _progress(self, percent: float) -> None:
        self.progressed.emit(int((100 * self._done + percent) / self._total), describe(self._step))

    def _executed(self, succeeded: bool, _: object) -> None:
        if self._context is not None:
            self._context.temporaryLayerStore().removeAllMapLayers()
        self._cancelled |= self._log.isCanceled()
        try:
            if succeeded:
                self.ledger.finish(self._step, self._log.warnings)
                self._done += 1
            elif not self._cancelled:
                raise InputError(f"{describe(self._step)}: {self._log.error}")
        except LiqMapError as error:
            self.ended.emit(str(error))
            return
        # A step that was cancelled too late has replaced its tables all the same.
        self.step_done.emit(self._step)
        QTimer.singleShot(0, self.start)
