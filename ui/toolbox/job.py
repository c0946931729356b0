"""One run of an algorithm: its parameter values, its input layers, its progress and its outputs."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingFeedback

from ...liq_core.boreholes.checks import Boreholes
from ...liq_core.errors import InputError
from ...liq_core.feedback import Feedback
from ...liq_core.text import tr, using_translator
from ..layers.engine_inputs import boreholes_of, log_problems
from ..layers.errors import no_features_error
from ..layers.outputs.locations import Location
from ..layers.outputs.run_outputs import Outputs
from ..layers.parameter_values import ParameterValues
from ..layers.rasters import Raster
from ..layers.reading import Layer
from ..layers.record import Record
from ..layers.table_cache import cached_table
from ..translation import LANGUAGES
from .active_runs import active_runs

# These formats keep their attributes in a dBASE file, whose encoding QGIS may guess wrongly.
_DBASE_SOURCE = re.compile(r"(?i)\.(shp|dbf|zip|shz)($|\|)")

# The progress bar, from 0 to 1, has three stages: reading, calculating and writing.
_END_OF_READING = 0.25
_END_OF_CALCULATING = 0.6
_PROGRESS_PER_LAYER = 0.1


class Job(ParameterValues):
    """Everything that the `run` function of an algorithm needs. Each `name` is that of a parameter, such as "MESH".

    Plain values are read with the inherited methods, such as `number`, `choice` and `is_given`.

    A job is a context manager. Inside the `with` block, outputs are only staged. They are committed together if the
    block ends without an error, so a run that fails or is cancelled leaves no partial result.

    Attributes:
        feedback: The log, and the progress of the calculating stage. Pass this to the engine.
        overall_feedback: The same log, with the whole progress bar.
        record: The settings that are stored in each result's metadata. `record.parameters` starts as the plain values
            of the parameters. A preset or an earlier map may change them, so read the scenario's settings from there.
        outputs: Writes the result layers and files.
    """

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
        open_locations: list[Location],
    ) -> None:
        """`open_locations` are those of the project's layers, which an output must not overwrite."""
        super().__init__(algorithm, parameters, context)
        self._qgis_feedback = feedback
        self._open_locations = open_locations
        self._layers: dict[str, Layer] = {}
        self._layers_read_count = 0

        # No attribute may refer back to the job. A reference cycle would keep its context and files open after the
        # run. That is why `_report_progress` is not a method, and why `Outputs` gets separate `ParameterValues`.
        self.overall_feedback = Feedback(partial(_report_progress, feedback), feedback.pushInfo, feedback.pushWarning)
        self.feedback = self.overall_feedback.part(_END_OF_READING, _END_OF_CALCULATING)
        self.record = Record(algorithm.name(), self.plain_values())
        writing_feedback = self.overall_feedback.part(_END_OF_CALCULATING, 1)
        self.outputs = Outputs(ParameterValues(algorithm, parameters, context), self.record, writing_feedback)

    def __enter__(self) -> Job:
        self._qgis_feedback.setProgress(0)
        self.overall_feedback.step(0)  # This stops a run that was cancelled before it began.
        self.outputs.reserve(self._open_locations)
        active_runs.add(self._qgis_feedback)
        return self

    def __exit__(self, error_type: object, *_: object) -> None:
        try:
            if error_type is None:
                self.outputs.commit()
        finally:
            self.outputs.release()
            self._layers.clear()
            active_runs.discard(self._qgis_feedback)

    @property
    def feedback_without_progress(self) -> Feedback:
        """Feedback for a preparatory step. It logs and can be cancelled, but takes no share of the progress."""
        return self.feedback.part(0, 0)

    # Reading inputs

    def layer(self, name: str, may_be_empty: bool = False, only_fields: Collection[str] | None = None) -> Layer:
        """The features of a vector input. They are read at the first call, and kept for later calls.

        With `only_fields`, just those fields and the centre of each feature are read, which saves memory.
        """
        if name not in self._layers:
            layer = self._read_layer(name, only_fields)
            if len(layer) == 0 and not may_be_empty:
                raise no_features_error(layer.name)
            self._layers[name] = layer
            self.record.parameters[name] = layer.name
        return self._layers[name]

    def optional_layer(self, name: str, may_be_empty: bool = False) -> Layer | None:
        """As `layer`, but None if the user chose no layer."""
        return self.layer(name, may_be_empty) if self.is_given(name) else None

    def release_layer(self, name: str) -> None:
        """Free the memory of a layer that has been read and is not needed again."""
        del self._layers[name]

    def required_map_layer(self, name: str) -> Any:
        """The QGIS layer itself, without reading its features."""
        map_layer = self.map_layer(name)
        if map_layer is None:
            raise self._cannot_open_error(name)
        self.record.parameters[name] = map_layer.name()
        return map_layer

    def raster(self, name: str) -> Raster:
        return Raster(self.required_map_layer(name), self.context.transformContext())

    def boreholes(self) -> Boreholes:
        """The checked logs of the input "BOREHOLES"."""
        # Checking the logs takes no share of the progress bar, which stays at the end of the first layer.
        feedback = self.overall_feedback.part(_PROGRESS_PER_LAYER, _PROGRESS_PER_LAYER)
        layer = self.layer("BOREHOLES")
        cached = cached_table(self.hooks.table_versions.get("BOREHOLES"), len(layer))
        if cached.boreholes is None:
            cached.boreholes = boreholes_of(layer, feedback)
        else:
            log_problems(cached.boreholes, feedback)
        return cached.boreholes

    def input_record(self, name: str) -> Record | None:
        """The record of the run that made an input layer, or None if the layer is not a LiqMap result."""
        return Record.of(self.map_layer(name))

    def inherit_scenario(self, name: str) -> Record | None:
        """Copy the scenario of an input layer into this run's record, and return the input's record if it has one."""
        input_record = self.input_record(name)
        if input_record is not None:
            self.record.scenario = input_record.scenario
            self.record.earlier = input_record.assessment_parameters
        return input_record

    # Writing documents

    def output_is_english(self) -> bool:
        """Whether the user chose English for the output, in place of Japanese."""
        return bool(self.choice("LANGUAGE"))

    def output_language(self) -> Any:
        """A context manager, also usable as a decorator, in which `tr` gives the language chosen for the output."""
        return using_translator(LANGUAGES[self.choice("LANGUAGE")])

    def write_document(self, name: str, write: Callable[[Path, Feedback], object]) -> None:
        """If the user wants this output, call `write` with its staged path, in the output's language."""
        in_output_language = self.output_language()
        self.outputs.write_file(name, in_output_language(write))

    def write_html(self, name: str, build_html: Callable[[], str]) -> None:
        """If the user wants this output, build its HTML in the output's language and write it."""
        self.write_document(name, lambda path, _: path.write_text(build_html(), encoding="utf-8"))

    # Private helpers

    def _read_layer(self, name: str, only_fields: Collection[str] | None) -> Layer:
        source = self.algorithm.parameterAsSource(self.parameters, name, self.context)
        if source is None:
            raise self._cannot_open_error(name)
        feedback = self._feedback_for_next_layer()
        map_layer = self.map_layer(name)
        is_dbase = map_layer is not None and _DBASE_SOURCE.search(map_layer.source()) is not None
        # If all features are wanted, `Layer` can read them straight from the file, which is faster.
        whole_layer = None if self.is_subset(name) else map_layer
        version = self.hooks.table_versions.get(name) if only_fields is None else None
        cached = cached_table(version, source.featureCount())
        layer = Layer(source, self.context.transformContext(), feedback, only_fields, whole_layer, cached.content)
        cached.content = layer.content
        if is_dbase:
            layer.repair_encoding(map_layer)
        return layer

    def _feedback_for_next_layer(self) -> Feedback:
        """Give each layer the next share of the reading stage, until that stage is full."""
        start = min(_PROGRESS_PER_LAYER * self._layers_read_count, _END_OF_READING)
        end = min(start + _PROGRESS_PER_LAYER, _END_OF_READING)
        self._layers_read_count += 1
        return self.overall_feedback.part(start, end)

    def _cannot_open_error(self, name: str) -> InputError:
        return InputError(tr("The layer for “{label}” cannot be opened. Choose it again.", label=self.label(name)))


def _report_progress(feedback: QgsProcessingFeedback, fraction: float) -> bool:
    """Move the progress bar forward, never back. Return False if the user has cancelled."""
    percent = int(100 * fraction)
    if percent > feedback.progress():
        feedback.setProgress(percent)
    return not feedback.isCanceled()
