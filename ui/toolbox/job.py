"""One run of an algorithm: its settings, its input layers, its progress and its outputs."""

from __future__ import annotations

import itertools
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
from ..layers.engine_inputs import boreholes_of
from ..layers.errors import no_features_error
from ..layers.outputs.locations import Location
from ..layers.outputs.run_outputs import Outputs
from ..layers.parameter_values import ParameterValues
from ..layers.rasters import Raster
from ..layers.reading import Layer
from ..layers.record import Record
from ..translation import LANGUAGES
from .active_runs import active_runs

_DBASE = re.compile(r"(?i)\.(shp|dbf|zip|shz)($|\|)")


class Job(ParameterValues):
    """Progress runs through reading (to 25%), `feedback` for the work (to 60%), then writing."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
        open_places: list[Location],
    ) -> None:
        super().__init__(algorithm, parameters, context)
        self._qgis_feedback, self._open_places = feedback, open_places
        # Nothing that a job owns refers back to it, so its context and files are let go as soon as it ends.
        self.overall_feedback = Feedback(partial(_progress, feedback), feedback.pushInfo, feedback.pushWarning)
        self.feedback = self.overall_feedback.part(0.25, 0.6)
        self.record = Record(algorithm.name(), self.plain_values())
        self.outputs = Outputs(
            ParameterValues(algorithm, parameters, context), self.record, self.overall_feedback.part(0.6, 1)
        )
        self._layers: dict[str, Layer] = {}
        self._layers_read = itertools.count()

    def __enter__(self) -> Job:
        self._qgis_feedback.setProgress(0)
        self.overall_feedback.step(0)
        self.outputs.reserve(self._open_places)
        active_runs.add(self._qgis_feedback)
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        try:
            if kind is None:
                self.outputs.commit()
        finally:
            self.outputs.release()
            self._layers.clear()
            active_runs.discard(self._qgis_feedback)

    def layer(self, name: str, may_be_empty: bool = False, only: Collection[str] | None = None) -> Layer:
        if name not in self._layers:
            source = self.algorithm.parameterAsSource(self.parameters, name, self.context)
            if source is None:
                raise self._unopenable(name)
            start = min(0.1 * next(self._layers_read), 0.25)
            origin, feedback = self.map_layer(name), self.overall_feedback.part(start, min(start + 0.1, 0.25))
            is_dbase = origin is not None and _DBASE.search(origin.source()) is not None
            layer = Layer(
                source, self.context.transformContext(), feedback, only, None if self.is_subset(name) else origin
            )
            if is_dbase:
                layer.repair_encoding(origin)
            if not len(layer) and not may_be_empty:
                raise no_features_error(layer.name)
            self._layers[name] = layer
            self.record.parameters[name] = layer.name
        return self._layers[name]

    def optional_layer(self, name: str, may_be_empty: bool = False) -> Layer | None:
        return self.layer(name, may_be_empty) if self.is_given(name) else None

    def required_map_layer(self, name: str) -> Any:
        layer = self.map_layer(name)
        if layer is None:
            raise self._unopenable(name)
        self.record.parameters[name] = layer.name()
        return layer

    def raster(self, name: str) -> Raster:
        return Raster(self.required_map_layer(name), self.context.transformContext())

    def boreholes(self) -> Boreholes:
        return boreholes_of(self.layer("BOREHOLES"), self.overall_feedback.part(0.1, 0.1))

    def forget(self, name: str) -> None:
        """Free the memory of a layer that has been read and is not needed again."""
        del self._layers[name]

    def inherit_scenario(self, name: str) -> Record | None:
        """Pass on the scenario of the result that this run starts from."""
        earlier = Record.of(self.map_layer(name))
        if earlier is not None:
            self.record.scenario, self.record.earlier = earlier.scenario, earlier.assessment_parameters
        return earlier

    def output_language(self) -> Any:
        """A context, or a decorator, in which text is in the language chosen for the output."""
        return using_translator(LANGUAGES[self.choice("LANGUAGE")])

    def write_document(self, name: str, write: Callable[[Path, Feedback], object]) -> None:
        """Write a file in the output's language, if it is wanted."""
        self.outputs.write_file(name, self.output_language()(write))

    def page(self, name: str, build: Callable[[], str]) -> None:
        self.write_document(name, lambda path, _: path.write_text(build(), encoding="utf-8"))

    def _unopenable(self, name: str) -> InputError:
        return InputError(tr("The layer for “{label}” cannot be opened. Choose it again.", label=self.label(name)))


def _progress(feedback: QgsProcessingFeedback, fraction: float) -> bool:
    if int(100 * fraction) > feedback.progress():
        feedback.setProgress(int(100 * fraction))
    return not feedback.isCanceled()
