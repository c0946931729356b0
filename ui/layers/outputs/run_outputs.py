"""The outputs of one run: claimed before the work, finished aside, and delivered together or not at all."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import QgsMapLayer

from ....liq_core.errors import OutputError
from ....liq_core.feedback import SILENT, Feedback
from ....liq_core.files.staging import Staging
from ....liq_core.text import short_list, tr, using_translator
from ...styles.legend import Style
from ...styles.style_xml import Styler
from ...styles.vector import apply_style
from ...translation import japanese
from ..parameter_values import ParameterValues
from ..record import Record
from ..writing import Features
from . import databases, sinks
from .commit import commit
from .destinations import Way
from .locations import Location
from .reservation import Output, claim


class Outputs:
    def __init__(self, settings: ParameterValues, record: Record, feedback: Feedback) -> None:
        self._settings, self._record, self._feedback = settings, record, feedback
        self.results: dict[str, Any] = {}
        self._outputs: dict[str, Output] = {}
        self._staging, self._held = Staging(databases.has_committed), ExitStack()
        self._delivered = False

    def wants(self, name: str) -> bool:
        return name in self._outputs

    @property
    def stylers(self) -> dict[str, Styler]:
        """By the id or source of each layer that was made."""
        return {self.results[name]: output.dress for name, output in self._outputs.items() if output.dress is not None}

    def reserve(self, in_project: Sequence[Location]) -> None:
        try:
            claim(self._settings, in_project, self._staging, self._held, self._outputs, self._feedback)
        except BaseException:
            self.release()
            raise

    def write_layer(self, name: str, features: Features, style: Style | None = None) -> None:
        if not self.wants(name):
            return
        output = self._outputs[name]
        if features.replaced and not any(other.dress for other in self._outputs.values()):
            self._feedback.info(
                tr("These earlier fields are replaced: {fields}", fields=short_list(features.replaced, 40))
            )
        written = features.fields(output.final.suffix.lower()).names()
        if renamed := [f"{old} → {new}" for old, new in zip(features.names(), written) if old != new]:
            self._feedback.warn(
                tr("These fields are renamed to fit the output: {fields}", fields=short_list(renamed, 40))
            )
        with output.writing():
            if output.destination.way is Way.MEMORY:
                self._fill_sink(name, features, self._progress(name))
            elif output.is_staged:
                self._stage(output, features, self._progress(name))
                self.results[name] = output.destination.source
        output.features, output.dress = features, partial(_dress, partial(apply_style, style=style), self._record)

    def write_file(self, name: str, write: Callable[[Path, Feedback], object], style: Styler | None = None) -> None:
        """`style` is for a raster."""
        if not self.wants(name):
            return
        output = self._outputs[name]
        with output.writing():
            write(output.staged, self._progress(name))
        self.results[name] = output.destination.source
        output.dress = None if style is None else partial(_dress, style, self._record)

    def set_layer_name(self, name: str, title: str) -> None:
        """The name that a layer arrives under, where its parameter's would mislead."""
        context = self._settings.context
        for key in {self._outputs[name].destination.asked, self.results.get(name)} & {
            *context.layersToLoadOnCompletion()
        }:
            context.layerToLoadOnCompletionDetails(key).name = title

    def require_suffix(self, name: str, *allowed: str) -> str:
        output = self._outputs[name]
        suffix = output.final.suffix.lower().lstrip(".")
        if suffix not in allowed:
            raise OutputError(
                tr(
                    "The name of “{label}” must end in one of: {suffixes}",
                    label=output.label,
                    suffixes=short_list(allowed),
                )
            )
        return suffix

    def commit(self) -> None:
        if self._delivered:
            return
        staged = {name: output for name, output in self._outputs.items() if output.is_staged and name in self.results}
        commit(list(staged.values()), self._staging, self._write_directly, self._feedback.part(0.9, 1))
        self._delivered = True
        self._load_as({output.destination.asked: self.results[name] for name, output in staged.items()})

    def release(self) -> None:
        """Unless they were delivered, take back what went to memory, and load nothing."""
        self._staging.discard()
        self._held.close()
        for name, output in self._outputs.items():
            output.features = None
            if not self._delivered:
                self._load_as(dict.fromkeys((output.destination.asked, self.results.get(name, ""))))
                if output.destination.way is Way.MEMORY:
                    self._settings.context.temporaryLayerStore().removeMapLayer(self.results.get(name, ""))

    def _stage(self, output: Output, features: Features, feedback: Feedback) -> None:
        table, geometry = output.destination.table or output.final.stem, output.destination.geometry_column
        # Risk and settlement hold the same features, and a GeoPackage is copied far faster than it is written.
        for twin in self._outputs.values():
            alike = twin.features is features and twin.destination.geometry_column == geometry
            if alike and sinks.copy_geopackage(twin.staged, output.staged, table):
                return
        sinks.write_file(output.staged, features, self._settings.context, feedback, table, geometry)

    def _write_directly(self) -> None:
        for name, output in self._outputs.items():
            if output.destination.way is Way.DIRECT and output.features is not None:
                with output.writing():
                    self._fill_sink(name, output.features, SILENT)

    def _fill_sink(self, name: str, features: Features, feedback: Feedback) -> None:
        settings = self._settings
        sink, self.results[name] = settings.algorithm.parameterAsSink(
            settings.parameters, name, settings.context, features.fields(), features.wkb_type, features.crs
        )
        sinks.fill_and_close(sink, features, feedback)

    def _progress(self, name: str) -> Feedback:
        position, count = list(self._outputs).index(name), len(self._outputs)
        return self._feedback.part(0.9 * position / count, 0.9 * (position + 1) / count)

    def _load_as(self, sources: dict[str, Any]) -> None:
        """Change what QGIS loads at the end. None loads nothing."""
        context = self._settings.context
        loads = {sources.get(key, key): details for key, details in context.layersToLoadOnCompletion().items()}
        context.setLayersToLoadOnCompletion({key: details for key, details in loads.items() if key is not None})


def _dress(style: Styler, record: Record, layer: QgsMapLayer) -> None:
    style(layer)
    with using_translator(japanese):
        record.save(layer)
