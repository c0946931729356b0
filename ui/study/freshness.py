"""Which steps of a study are up to date.

Each result holds its own origin (origin.py). A step is up to date if all of these hold:

1. The study's file has no mistake (mistakes.py).
2. Its result file is whole and unedited, and so has an origin.
3. Every earlier step that it needs is up to date.
4. The origin has the present inputs: LiqMap's version, the step's settings, the fingerprints of its input files
   (fingerprints.py), and the version of each earlier result that it reads.
5. If it uses the old ponds, they have no unsaved edits.

A file that is missing from the very path that it was read from counts as unchanged, so that a study can be passed on
without its logs. This does not hold for the study's own ponds.
"""

from __future__ import annotations

from enum import Enum
from pathlib import Path
from typing import Any, NamedTuple

from ...liq_core import __version__
from ...liq_core.errors import LiqMapError
from ...liq_core.text import mark
from .fingerprints import digest, file_fingerprint, layer_fingerprint
from .last_delivery import read_last_delivery, store_last_delivery
from .mistakes import check_study
from .origin import InputFile, Inputs, Origin, read_origin
from .plan import make_plan
from .steps import Step, Table, algorithm_of
from .study_file import Study, Values, path_of_source

_LAYER_PARAMETER_TYPES = ("source", "vector", "raster", "layer")


class State(Enum):
    DONE = mark("Done")
    STALE = mark("Out of date")
    MISSING = mark("Not yet")


class LastDelivery(NamedTuple):
    state: State
    folder: Path | None
    """It is None if there has been no delivery, or its folder is gone."""


class _UserFile(NamedTuple):
    """An input that no step makes."""

    source: str
    """Its absolute path, with any table and filter."""
    is_layer: bool


class Freshness:
    """A study's steps, and the state of each.

    It makes the plan once, and keeps what it has read from files. Make a new one after the study has changed.
    """

    def __init__(self, study: Study, has_unsaved_ponds: bool = False) -> None:
        self.study = study
        self.steps = make_plan(study)
        self.mistakes, self.unused_keys = check_study(study)
        self._has_unsaved_ponds = has_unsaved_ponds
        self._states: dict[str, State] = {}
        self._origins: dict[str, Origin | None] = {}
        self._fingerprints: dict[_UserFile, str | None] = {}
        self._user_files: dict[str, dict[str, _UserFile]] = {}

    def forget_files(self, step: Step | None = None) -> None:
        """Read files again when they are next needed: one step's result and the user's files for it, or else all."""
        self._states.clear()
        if step is None:
            self._origins.clear()
            self._fingerprints.clear()
            return
        self._origins.pop(step.key, None)
        for file in self._files_of(step).values():
            self._fingerprints.pop(file, None)

    # The state of the steps

    def state(self, step_key: str) -> State:
        if step_key not in self._states:
            self._states[step_key] = self._find_state(self.steps[step_key])
        return self._states[step_key]

    def _find_state(self, step: Step) -> State:
        """Apply the rules at the top of this file."""
        if not step.table.path.exists():
            return State.MISSING
        if self.mistakes or not all(self.is_up_to_date(earlier_key) for earlier_key in step.needs):
            return State.STALE
        origin = self.origin(step.key)
        if origin is None or self._inputs_have_changed(step, origin.inputs):
            return State.STALE
        if step.uses_ponds and self._has_unsaved_ponds:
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

    def origin(self, step_key: str) -> Origin | None:
        if step_key not in self._origins:
            step = self.steps[step_key]
            self._origins[step_key] = read_origin(step.table.path, list(step.kind.tables.values()))
        return self._origins[step_key]

    def warnings(self, step_key: str) -> list[str]:
        """The warnings of a step's last run."""
        origin = self.origin(step_key)
        return [] if origin is None else list(origin.warnings)

    def results_digest(self) -> str:
        """A digest that changes whenever a result is replaced by one from other inputs."""
        origins = [self.origin(key) for key in sorted(self.steps)]
        return digest([None if origin is None else origin.result_version for origin in origins])

    # The delivery

    def last_delivery(self) -> LastDelivery:
        """The last delivery is up to date if it has all its files, and nothing that they show has changed."""
        delivery = read_last_delivery(self.study)
        if delivery is None or not delivery.folder.is_dir():
            return LastDelivery(State.MISSING, None)
        is_up_to_date = self.next_step() is None and delivery.digest == self._delivery_digest() and delivery.is_complete
        return LastDelivery(State.DONE if is_up_to_date else State.STALE, delivery.folder)

    def finish_delivery(self, folder: Path) -> None:
        store_last_delivery(self.study, self._delivery_digest(), folder)

    def _delivery_digest(self) -> str:
        values = self.study.values
        printed_sources = [entry.get("source", "") for entry in values["backdrop"] if entry.get("printed")]
        base_map = [self._fingerprint(_UserFile(self.study.absolute_source(each), True)) for each in printed_sources]
        return digest([self.results_digest(), values["name"], values["delivery"], values["backdrop"], base_map])

    # A step's inputs

    def input_parameters(self, step: Step) -> Values:
        """A step's inputs as its algorithm takes them, with absolute sources."""
        files = self._files_of(step)
        parameters = {name: _tables_as_sources(value) for name, value in step.values.items()}
        return {**parameters, **{name: file.source for name, file in files.items()}}

    def missing_inputs(self, step: Step) -> list[str]:
        """The paths of a step's input files that are missing."""
        files = self._files_of(step).values()
        return [path_of_source(file.source) for file in files if self._fingerprint(file) is None]

    def present_inputs(self, step: Step) -> Inputs:
        """What a step would be made from if it ran now."""
        user_files = self._files_of(step)
        files = {
            name: InputFile(self.study.stored_source(file.source), self._fingerprint(file))
            for name, file in user_files.items()
        }
        settings = {name: self._tables_as_versions(value) for name, value in step.values.items() if name not in files}
        return Inputs(__version__, step.kind.algorithm, settings, files)

    def _inputs_have_changed(self, step: Step, stored: Inputs) -> bool:
        present = self.present_inputs(step)
        files = dict(present.files)
        for name, file in present.files.items():
            is_same_source = name in stored.files and stored.files[name].source == file.source
            if file.fingerprint is None and is_same_source and name != "PONDS":
                files[name] = stored.files[name]
        return present._replace(files=files).digest() != stored.digest()

    def _tables_as_versions(self, value: Any) -> Any:
        """Replace each table in a parameter's value with what identifies its content."""
        if isinstance(value, list):
            return [self._tables_as_versions(member) for member in value]
        if not isinstance(value, Table):
            return value
        origin = self.origin(value.step_key)
        if origin is None:
            return None
        return [value.name, origin.extent if value.only_extent else origin.result_version]

    def _files_of(self, step: Step) -> dict[str, _UserFile]:
        """The inputs of a step that no other step makes, by parameter name."""
        if self.mistakes:
            return {}
        if step.key not in self._user_files:
            algorithm = algorithm_of(step.kind.algorithm)
            files = {}
            for name, value in step.values.items():
                parameter_type = algorithm.parameterDefinition(name).type()
                if isinstance(value, str) and value and parameter_type in ("file", *_LAYER_PARAMETER_TYPES):
                    files[name] = _UserFile(self.study.absolute_source(value), is_layer=parameter_type != "file")
            self._user_files[step.key] = files
        return self._user_files[step.key]

    def _fingerprint(self, file: _UserFile) -> str | None:
        if file not in self._fingerprints:
            fingerprint = layer_fingerprint(file.source) if file.is_layer else file_fingerprint(Path(file.source))
            self._fingerprints[file] = fingerprint
        return self._fingerprints[file]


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
