"""One recalculation of a study: its lock, the steps that it runs, and the origin that it stores in each result."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from qgis.PyQt.QtCore import QLockFile

from ...liq_core.errors import InputError
from ...liq_core.text import tr
from ..layers.outputs.databases import Database
from ..layers.run_hooks import HOOKS_KEY, RunHooks
from ..layers.table_cache import clear_cached_tables
from .fingerprints import UNREADABLE
from .freshness import Freshness
from .last_delivery import forget_steps_of_release_1_1
from .origin import Inputs, Origin, delete_if_damaged, store_origin
from .setup import ensure_ponds, require_corrections
from .step_kinds import MESH_KEY
from .steps import Step, Table
from .study_file import Study, Values


class StudyRun:
    """Creating it locks the study. For each of `steps_to_run`, call `begin` and then `finish` or `fail`.

    Always call `release`, or use a `with` block.
    """

    def __init__(self, freshness: Freshness, from_scratch: bool = False) -> None:
        if freshness.mistakes:
            raise InputError("\n".join(freshness.mistakes))
        if not freshness.steps:
            raise InputError(tr("The study has no boreholes yet. Choose them under “Boreholes”."))
        self.freshness = freshness
        self.steps_done: list[Step] = []
        self._from_scratch = from_scratch
        self._failures: list[str] = []
        self._left_out_keys: set[str] = set()
        self._lock = _lock(freshness.study)
        try:
            ensure_ponds(freshness.study)
            require_corrections(freshness.study)
        except BaseException:
            self.release()
            raise
        # Another run may have ended since the results were last read.
        freshness.forget_files()
        if from_scratch:
            clear_cached_tables()

    def __enter__(self) -> StudyRun:
        return self

    def __exit__(self, *_: object) -> None:
        self.release()

    def release(self) -> None:
        self._lock.unlock()

    def steps_to_run(self) -> Iterator[Step]:
        """Yield the steps that are out of date, without those that need a failed one.

        Each is judged after the earlier ones have run. So a corrected borehole does not renew the mesh, if the extent
        of the logs stays the same.
        """
        for step in self.freshness.steps.values():
            if not self._left_out_keys.isdisjoint(step.needs):
                self._left_out_keys.add(step.key)
            elif self._from_scratch or not self.freshness.is_up_to_date(step.key):
                yield step

    def progress_range(self, step: Step) -> tuple[float, float]:
        """The shares of the whole run that are done when a step starts, and when it ends."""
        keys = list(self.freshness.steps)
        later_keys = keys[keys.index(step.key) + 1 :]
        later_count = sum(self._from_scratch or not self.freshness.is_up_to_date(key) for key in later_keys)
        done_count = len(self.steps_done) + len(self._failures)
        total_count = done_count + 1 + later_count
        return done_count / total_count, (done_count + 1) / total_count

    def begin(self, step: Step, warnings: Sequence[str]) -> Values:
        """Return the parameters for a step's algorithm. `warnings` is the list that its log will fill."""
        freshness = self.freshness
        # A pond may have been saved since the run began.
        freshness.forget_files(step)
        inputs = freshness.present_inputs(step)
        for file in inputs.files.values():
            if file.fingerprint in (None, UNREADABLE):
                raise InputError(
                    tr(
                        "{path} is missing or cannot be read. Put it back, or choose it again under “{stage}”.",
                        path=freshness.study.absolute_source(file.source),
                        stage=tr(step.kind.stage.value),
                    )
                )
        forget_steps_of_release_1_1(freshness.study)
        delete_if_damaged(step.table.path)
        hooks = RunHooks(partial(_store_origin, freshness.study, step, inputs, warnings), self._table_versions(step))
        outputs = {name: table.source for name, table in step.outputs.items()}
        return {**freshness.input_parameters(step), **outputs, HOOKS_KEY: hooks}

    def _table_versions(self, step: Step) -> dict[str, str]:
        """The version of each earlier table that a step reads, by parameter name."""
        versions = {}
        for name, value in step.values.items():
            origin = self.freshness.origin(value.step_key) if isinstance(value, Table) else None
            if origin is not None:
                versions[name] = f"{origin.result_version}/{value.name}"
        return versions

    def finish(self, step: Step) -> None:
        self.freshness.forget_files(step)
        self.steps_done.append(step)

    def fail(self, step: Step, message: str) -> None:
        """Note that a step failed or was cancelled. The steps that do not need it still run."""
        self.freshness.forget_files(step)
        # A table may have been replaced while the step was reading it.
        clear_cached_tables()
        self._left_out_keys.add(step.key)
        self._failures.append(f"{step.describe()}: {message}")

    def require_success(self) -> None:
        """Call this after the last step. It raises InputError unless the study is now up to date."""
        if self._failures:
            raise InputError("\n".join(self._failures))
        self.freshness.forget_files()
        if self.freshness.next_step() is not None:
            raise _changed_during_run_error()


def _lock(study: Study) -> QLockFile:
    """Keep other runs out of the study, in this QGIS or in any other that shares the folder."""
    lock_file = QLockFile(str(study.folder / ".lock"))
    lock_file.setStaleLockTime(0)  # The lock must not expire, however long the run takes.
    if lock_file.tryLock(0) or lock_file.error() != QLockFile.LockError.LockFailedError:
        return lock_file
    # The file may be left from a run on another computer, or have been copied with the folder. The system refuses to
    # remove it while a live run holds it.
    if lock_file.removeStaleLockFile() and lock_file.tryLock(0):
        return lock_file
    raise InputError(tr("Another run is recalculating or delivering this study. Wait for it to end."))


def _store_origin(study: Study, step: Step, inputs: Inputs, warnings: Sequence[str], database: Database) -> None:
    """This may run in a worker thread, so it does not share the run's `Freshness`."""
    if Freshness(study).present_inputs(step).digest() != inputs.digest():
        raise _changed_during_run_error()
    # The same inputs give the same tables, so the inputs can stand for the result. The mesh is read instead, because
    # other inputs often give the same mesh, and then all that is built on it stays up to date.
    result_version = database.digest(step.table.name) if step.key == MESH_KEY else inputs.digest()
    origin = Origin(inputs, result_version, database.extent(step.table.name), list(warnings))
    store_origin(database, list(step.kind.tables.values()), origin)


def _changed_during_run_error() -> InputError:
    return InputError(tr("An input or a result changed during the run. Recalculate again."))
