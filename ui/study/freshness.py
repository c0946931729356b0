"""Which steps of a study are up to date.

When a step finishes, digests of its inputs are stored (run_history.py). A step is up to date if all of these hold:

1. Its result file exists.
2. Every earlier step that it needs is up to date.
3. Its inputs have the stored digests. They cover LiqMap's version, the step's settings, the content of its input files
   (fingerprints.py), and the `content` digest that was stored for each earlier step.
4. If it uses the old ponds, they have no unsaved edits.

A result file is not read again to check it, so editing one by hand makes nothing out of date.

A recalculation runs the first step that is not up to date, and then asks again. So it may run fewer steps than were out
of date at first. For example, correcting a borehole leaves the extent of the logs as it was, and the mesh is kept.

The digests are in users' studies. Any change to how they are made puts every stored study out of date.
"""

from __future__ import annotations

from enum import Enum
from pathlib import Path
from typing import Any, NamedTuple

from ...liq_core import __version__
from ...liq_core.errors import InputError, LiqMapError, reporting_write_errors
from ...liq_core.text import mark, tr
from ..layers.outputs.databases import Database
from .fingerprints import digest, fingerprint
from .plan import make_plan
from .run_history import DeliveryRun, InputDigests, RunHistory, StepRun
from .steps import Step, Table, algorithm_of
from .study_file import Study, Values, path_of_source

_FILE_PARAMETER_TYPES = ("file", "source", "vector", "raster")
_SETTINGS_DIGEST_KEY = ""
_FILTER_KEY_SUFFIX = "|"
_FILTER_OPTION = "|subset="


class State(Enum):
    DONE = mark("Done")
    STALE = mark("Out of date")
    MISSING = mark("Not yet")


class LastDelivery(NamedTuple):
    state: State
    folder_name: str
    """It is empty if there has been no delivery."""


class Freshness:
    """A study's steps, and the state of each.

    It makes the plan once and reads each input file once. Make a new one after the study or its inputs change.
    """

    def __init__(self, study: Study) -> None:
        self.study = study
        self.steps = make_plan(study)
        self.has_unsaved_ponds = False
        self._history = RunHistory(study)
        self._fingerprints: dict[str, str | None] = {}
        self._inputs_of_running_step: InputDigests = {}

    # The state of the steps

    def state(self, step_key: str) -> State:
        """Apply the four rules at the top of this file."""
        step = self.steps[step_key]
        if not step.table.path.exists():
            return State.MISSING
        if not all(self.is_up_to_date(earlier_key) for earlier_key in step.needs):
            return State.STALE
        if self._inputs_have_changed(step):
            return State.STALE
        if step.uses_ponds and self.has_unsaved_ponds:
            return State.STALE
        return State.DONE

    def is_up_to_date(self, step_key: str) -> bool:
        return self.state(step_key) is State.DONE

    def state_of_file(self, path: Path) -> State:
        """The state of the step that writes a file. A file that the study no longer makes is always out of date."""
        for step in self.steps.values():
            if step.table.path == path:
                return self.state(step.key)
        return State.STALE

    def next_step(self) -> Step | None:
        """The first step that is not up to date, or None if all are."""
        for step in self.steps.values():
            if not self.is_up_to_date(step.key):
                return step
        return None

    def count_steps_left(self) -> int:
        """The largest number of steps that a recalculation may still have to run."""
        return len([key for key in self.steps if not self.is_up_to_date(key)])

    def missing_inputs(self, step: Step) -> list[str]:
        """The sources of a step's input files that are missing or empty."""
        return [source for source in self._input_files(step).values() if self._fingerprint(source) is None]

    def warnings(self, step_key: str) -> list[str]:
        """The warnings of a step's last run."""
        return list(self._history.last_run(step_key).warnings)

    def results_digest(self) -> str:
        """A digest that changes whenever any stored result does."""
        return digest([self._history.last_run(key).content for key in sorted(self.steps)])

    # Running a step

    def input_parameters(self, step: Step) -> Values:
        """A step's inputs as its algorithm takes them, with absolute sources."""
        parameters = {name: _tables_as_sources(value) for name, value in step.values.items()}
        return {**parameters, **self._input_files(step)}

    def begin_step(self, step: Step) -> Values:
        """Prepare to run a step, and return all the parameters for its algorithm."""
        missing = self.missing_inputs(step)
        if missing:
            raise InputError(
                tr(
                    "{path} is missing or empty. Put it back, or choose it again under “{stage}”.",
                    path=path_of_source(missing[0]),
                    stage=tr(step.kind.stage.value),
                )
            )
        self._inputs_of_running_step = self._input_digests(step)
        # Otherwise, if QGIS were killed during the step, a new table could be left with the old table's digests.
        self._history.erase_inputs(step.key)
        outputs = {name: table.source for name, table in step.outputs.items()}
        return {**self.input_parameters(step), **outputs}

    def finish_step(self, step: Step, warnings: list[str]) -> None:
        """Store what the step was made from, after its algorithm has succeeded."""
        inputs = self._inputs_of_running_step
        # The same inputs give the same tables, so the inputs' digest can stand for the content. The mesh is read
        # instead, because other inputs often give the same mesh, and then all that is built on it stays up to date.
        content = fingerprint(step.table.source) if step.kind.algorithm == "createmesh" else digest(inputs)
        with reporting_write_errors(step.table.path), Database(step.table.path) as database:
            extent = database.extent(step.table.name)
        self._history.store_run(step.key, StepRun(inputs, content, extent, warnings))

    def mark_all_stale(self) -> None:
        self._history.clear()

    # The delivery

    def last_delivery(self) -> LastDelivery:
        """The last delivery is up to date if every step is, and nothing that it shows has changed."""
        delivery = self._history.last_delivery()
        if delivery is None:
            return LastDelivery(State.MISSING, "")
        is_up_to_date = self.next_step() is None and delivery.digest == self._delivery_digest()
        return LastDelivery(State.DONE if is_up_to_date else State.STALE, delivery.folder_name)

    def finish_delivery(self, folder: Path) -> None:
        self._history.store_delivery(DeliveryRun(self._delivery_digest(), folder.name))

    def _delivery_digest(self) -> str:
        values = self.study.values
        return digest([self.results_digest(), values["name"], values["delivery"], values["backdrop"]])

    # The digests of a step's inputs

    def _inputs_have_changed(self, step: Step) -> bool:
        stored = self._history.last_run(step.key).inputs
        current = self._input_digests(step)
        if stored.keys() != current.keys():
            return True
        # A missing file is not a change, so that a study can be passed on without its logs.
        return any(current[name] is not None and current[name] != stored[name] for name in current)

    def _input_digests(self, step: Step) -> InputDigests:
        """One digest for all the settings and earlier tables, and a separate one for each file, which may be missing.

        A file's path is in no digest, so that a study and its inputs can be moved.
        """
        files = self._input_files(step)
        settings = {name: self._tables_as_digests(value) for name, value in step.values.items() if name not in files}
        digests: InputDigests = {_SETTINGS_DIGEST_KEY: digest([__version__, step.kind.algorithm, settings])}
        for name, source in files.items():
            digests[name] = self._fingerprint(source)
        # A filter on a layer changes the input, although the file is the same.
        for name, source in files.items():
            if _FILTER_OPTION in source:
                digests[name + _FILTER_KEY_SUFFIX] = source.partition(_FILTER_OPTION)[2]
        return digests

    def _tables_as_digests(self, value: Any) -> Any:
        """Replace each table in a parameter's value with what was stored about it when it was made."""
        if isinstance(value, list):
            return [self._tables_as_digests(member) for member in value]
        if isinstance(value, Table):
            run = self._history.last_run(value.step_key)
            return [run.extent if value.only_extent else run.content, value.name]
        return value

    def _input_files(self, step: Step) -> dict[str, str]:
        """The absolute source of each input that no step makes, by parameter name.

        It raises InputError if the step has a setting that its algorithm lacks.
        """
        algorithm = algorithm_of(step.kind.algorithm)
        files = {}
        for name, value in step.values.items():
            definition = algorithm.parameterDefinition(name)
            if definition is None or definition.isDestination():
                raise InputError(
                    tr(
                        "{path} has the setting {name}, which “{algorithm}” lacks. Correct or remove it.",
                        path=self.study.path,
                        name=name,
                        algorithm=algorithm.displayName(),
                    )
                )
            if definition.type() in _FILE_PARAMETER_TYPES and isinstance(value, str):
                files[name] = self.study.absolute_source(value)
        return files

    def _fingerprint(self, source: str) -> str | None:
        if source not in self._fingerprints:
            self._fingerprints[source] = fingerprint(source)
        return self._fingerprints[source]


def _tables_as_sources(value: Any) -> Any:
    if isinstance(value, list):
        return [_tables_as_sources(member) for member in value]
    if isinstance(value, Table):
        return value.source
    return value


def is_stale(source: str) -> bool:
    """Whether a layer is an out-of-date result of a study. If its study cannot be read, it counts as out of date."""
    path = Path(path_of_source(source)).resolve()
    try:
        study = Study.of_result(path)
        return study is not None and Freshness(study).state_of_file(path) is not State.DONE
    except LiqMapError:
        return True
