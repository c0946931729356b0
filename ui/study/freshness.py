"""Which steps of a study are up to date: what each was last made from, against what it would be made from now."""

from __future__ import annotations

from contextlib import suppress
from enum import Enum
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProcessingAlgorithm

from ...liq_core import __version__
from ...liq_core.errors import InputError, LiqMapError, reporting_write_errors
from ...liq_core.files.json_files import read_document, write_document
from ...liq_core.text import mark, tr
from ..layers.outputs.databases import Database
from .fingerprints import digest, fingerprint
from .plan import Step, Table, plan
from .study_file import FORMAT, Study, Values

PATH_TYPES = ("file", "source", "vector", "raster")
_DELIVERY = "/delivery"


class State(Enum):
    DONE = mark("Done")
    STALE = mark("Out of date")
    MISSING = mark("Not yet")


def algorithm_of(name: str) -> QgsProcessingAlgorithm:
    return QgsApplication.processingRegistry().algorithmById(f"liqmap:{name}")


class Freshness:
    def __init__(self, study: Study) -> None:
        self.study, self.steps = study, plan(study)
        self._path = study.results / "made.json"
        self._made: dict[str, Values] = {}
        # Without it, everything is merely out of date.
        with suppress(LiqMapError, KeyError, AttributeError):
            made = read_document(self._path, FORMAT)["steps"]
            self._made = {key: entry for key, entry in made.items() if isinstance(entry, dict)}
        self._fingerprints: dict[str, str | None] = {}
        self.ponds_unsaved = False
        self._begun: dict[str, str | None] = {}

    def state(self, key: str) -> State:
        step = self.steps[key]
        if not step.table.path.exists():
            return State.MISSING
        is_current = all(self.state(own) is State.DONE for own in step.needs) and self._is_current(step)
        is_current &= not (self.ponds_unsaved and "PONDS" in step.values)
        return State.DONE if is_current else State.STALE

    def state_of_file(self, path: Path) -> State:
        """A result that the study no longer makes is out of date for good."""
        return next((self.state(key) for key, step in self.steps.items() if step.table.path == path), State.STALE)

    def next_step(self) -> Step | None:
        return next((step for key, step in self.steps.items() if self.state(key) is not State.DONE), None)

    def missing_inputs(self, step: Step) -> list[str]:
        return [source for source in self._files(step).values() if self._fingerprint(source) is None]

    def warnings(self, key: str) -> list[str]:
        return list(self._made.get(key, {}).get("warnings", ()))

    def results_digest(self) -> str:
        """Of all the results as they stand."""
        return digest([self._made.get(key, {}).get("content") for key in sorted(self.steps)])

    def delivery(self) -> tuple[State, str]:
        """Whether the last delivery still shows the study, and its folder's name."""
        last = self._made.get(_DELIVERY)
        if last is None:
            return State.MISSING, ""
        is_current = self.next_step() is None and last.get("of") == self._delivered()
        return State.DONE if is_current else State.STALE, str(last.get("folder"))

    def note_delivery(self, folder: Path) -> None:
        self._made[_DELIVERY] = {"of": self._delivered(), "folder": folder.name}
        self._save()

    def _delivered(self) -> str:
        return digest([self.results_digest(), *(self.study.values[name] for name in ("name", "delivery", "backdrop"))])

    def begin(self, step: Step) -> Values:
        """The step's parameters. It is struck off first, so that no kill can leave a new table under the old entry."""
        for source in self.missing_inputs(step):
            raise InputError(
                tr(
                    "{path} is missing or empty. Put it back, or choose it again under “{stage}”.",
                    path=source.partition("|")[0],
                    stage=tr(step.stage.value),
                )
            )
        self._begun = self._inputs(step)
        if step.key in self._made:
            self._made[step.key].pop("inputs", None)
            self._save()
        return {**self.parameters(step), **{name: table.source for name, table in step.outputs.items()}}

    def parameters(self, step: Step) -> Values:
        """Without its outputs."""
        return {**{name: _given(value) for name, value in step.values.items()}, **self._files(step)}

    def forget(self) -> None:
        self._made = {}

    def finish(self, step: Step, warnings: list[str]) -> None:
        # A mesh that comes out the same leaves all that is built on it up to date.
        content = fingerprint(step.table.source) if step.algorithm == "createmesh" else digest(self._begun)
        with reporting_write_errors(step.table.path), Database(step.table.path) as database:
            extent = database.extent(step.table.name)
        self._made[step.key] = {"inputs": self._begun, "content": content, "extent": extent, "warnings": warnings}
        self._save()

    def _save(self) -> None:
        write_document(self._path, {"format": FORMAT, "steps": self._made})

    def _is_current(self, step: Step) -> bool:
        """An input that has gone, as when a study is handed on without its logs, outdates nothing."""
        then, now = self._made.get(step.key, {}).get("inputs", {}), self._inputs(step)
        return then.keys() == now.keys() and all(value in (None, then[name]) for name, value in now.items())

    def _inputs(self, step: Step) -> dict[str, str | None]:
        def made_from(value: Any) -> Any:
            if isinstance(value, list):
                return list(map(made_from, value))
            if not isinstance(value, Table):
                return value
            return [self._made.get(value.step, {}).get("extent" if value.only_extent else "content"), value.name]

        files = self._files(step)
        settings = {name: made_from(value) for name, value in step.values.items() if name not in files}
        return {
            "": digest([__version__, step.algorithm, settings]),
            **{name: self._fingerprint(own) for name, own in files.items()},
            **{f"{name}|": own.partition("|subset=")[2] for name, own in files.items() if "|subset=" in own},
        }

    def _files(self, step: Step) -> dict[str, str]:
        algorithm, files = algorithm_of(step.algorithm), {}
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
            if definition.type() in PATH_TYPES and isinstance(value, str):
                files[name] = self.study.resolved(value)
        return files

    def _fingerprint(self, source: str) -> str | None:
        if source not in self._fingerprints:
            self._fingerprints[source] = fingerprint(source)
        return self._fingerprints[source]


def _given(value: Any) -> Any:
    return list(map(_given, value)) if isinstance(value, list) else value.source if isinstance(value, Table) else value


def is_stale(source: str) -> bool:
    """Whether a layer is a study's result that no longer follows from its inputs. If that cannot be told, it is."""
    path = Path(source.partition("|")[0]).resolve()
    try:
        study = Study.holding(path)
        return study is not None and Freshness(study).state_of_file(path) is not State.DONE
    except LiqMapError:
        return True
