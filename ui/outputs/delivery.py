"""The outputs of one run: claimed before the work, and kept together or not at all."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingUtils,
)

from ...liq_core.errors import OutputError
from ...liq_core.feedback import Feedback
from ...liq_core.text import listed, speaking, tr
from ..jobs.settings import Settings
from ..layers.record import Record
from ..layers.writing import Features
from ..styles.saving import save_with_file
from ..styles.themes import Style
from ..styles.vector import apply_style
from ..translation import japanese
from . import destinations, sinks
from .destinations import Place, cannot_write
from .staging import StagedFile

JUST_MADE = "liqmapJustMade"
"""A Qt property, so that it is never saved with a project."""
_LAYER_INPUTS = ("source", "vector", "raster", "layer")


class Outputs:
    def __init__(self, settings: Settings, record: Record, feedback: Feedback) -> None:
        self._settings, self._record, self._feedback = settings, record, feedback
        self.results: dict[str, Any] = {}
        self._wanted = [
            definition.name()
            for definition in settings.algorithm.destinationParameterDefinitions()
            if settings.given(definition.name())
        ]
        self._files: dict[str, Path] = {}
        self._staged: dict[str, StagedFile] = {}
        self._locks: list[Any] = []
        self._finishers: dict[str, Callable[[Any], None]] = {}
        self._geopackages: dict[str, Features] = {}
        self._committed = False

    def wants(self, name: str) -> bool:
        return name in self._wanted

    def claim(self, open_places: set[Place]) -> None:
        """Find out before the work, not after it, that an output cannot be written."""
        inputs, claimed = self._input_places(), list[Place]()
        try:
            for name in self._wanted:
                place = self._place(name)
                if place is None:
                    continue
                if any(map(place.clashes, inputs)):
                    raise OutputError(
                        tr("{path} is an input of this run. Choose another name for the output.", path=place.path)
                    )
                if any(map(place.clashes, open_places)):
                    raise OutputError(
                        tr("{path} is open in the project. Remove that layer, or choose another name.", path=place.path)
                    )
                if any(map(place.clashes, claimed)):
                    raise OutputError(tr("Two outputs are both {path}. Give each its own name.", path=place.path))
                if place.path not in (other.path for other in claimed):
                    self._locks.append(destinations.lock(place.path))
                claimed.append(place)
                if name in self._files:
                    self._staged[name] = StagedFile(self._files[name])
        except BaseException:
            self.release()
            raise

    def layer(self, name: str, features: Features, style: Style | None = None) -> None:
        if not self.wants(name):
            return
        if features.replaced and not self._finishers:
            self._feedback.info(tr("These earlier fields are replaced: {fields}", fields=listed(features.replaced, 40)))
        self._finishers[name] = lambda layer: apply_style(layer, style)
        context, encoding = self._settings.context, self._settings.context.defaultEncoding()
        # cp932 cannot hold every character of a log.
        context.setDefaultEncoding("UTF-8")
        try:
            self._write_features(name, features)
        except (QgsProcessingException, OSError, RuntimeError) as error:
            raise cannot_write(self._files.get(name, self._settings.label(name)), error) from error
        finally:
            context.setDefaultEncoding(encoding)

    def file(
        self, name: str, write: Callable[[Path, Feedback], object], finish: Callable[[Any], None] | None = None
    ) -> None:
        """`finish` styles the file, if it is a layer."""
        if not self.wants(name):
            return
        try:
            write(self._staged[name].path, self._progress(name))
        except OSError as error:
            raise cannot_write(self._files[name], error) from error
        self.results[name] = str(self._files[name])
        if finish is not None:
            self._finishers[name] = finish

    def suffix(self, name: str, *allowed: str) -> str:
        suffix = self._files[name].suffix.lower().lstrip(".")
        if suffix not in allowed:
            raise OutputError(
                tr(
                    "The name of “{label}” must end in one of: {suffixes}",
                    label=self._settings.label(name),
                    suffixes=listed(allowed),
                )
            )
        return suffix

    def commit(self) -> None:
        store = self._settings.context.temporaryLayerStore()
        for staged in (self._staged[name] for name in self._staged if name in self.results):
            for layer in list(store.mapLayers().values()):
                place = destinations.layer_place(layer)
                if place is not None and place.clashes(Place.of(staged.final)):
                    store.removeMapLayer(layer)
            staged.move_into_place()
        self._committed = True

    def release(self) -> None:
        for staged in self._staged.values():
            staged.discard()
        if not self._committed:
            self._withdraw()
        for held in self._locks:
            held.unlock()
        self._locks.clear()
        self._geopackages.clear()

    def finish(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback | None) -> None:
        """Style each layer, and keep its legend and record with its file."""
        for name, dress in self._finishers.items():
            source, is_stored = self.results[name], name in self._files or self._table(name)
            if is_stored and not save_with_file(source, partial(self._dress, dress=dress)) and feedback:
                feedback.pushWarning(
                    tr("The legend could not be saved with {path}. Apply a legend can restore it.", path=source)
                )
        for name, dress in self._finishers.items():
            layer = QgsProcessingUtils.mapLayerFromString(self.results[name], context)
            if layer is not None:
                self._dress(layer, dress)
                layer.setProperty(JUST_MADE, True)

    def _dress(self, layer: QgsMapLayer, dress: Callable[[Any], None]) -> None:
        dress(layer)
        with speaking(japanese):
            self._record.save(layer)

    def _table(self, name: str) -> tuple[str, str] | None:
        """The GeoPackage and table, if an output goes into one beside other tables."""
        settings = self._settings
        return destinations.geopackage_table(
            destinations.destination_text(settings.parameters.get(name), settings.context)
        )

    def _input_places(self) -> list[Place]:
        settings, places = self._settings, list[Any]()
        for definition in settings.algorithm.parameterDefinitions():
            name = definition.name()
            if not settings.given(name):
                continue
            if definition.type() in _LAYER_INPUTS:
                places.append(destinations.layer_place(settings.map_layer(name)))
            elif definition.type() == "multilayer":
                places += map(
                    destinations.layer_place,
                    settings.algorithm.parameterAsLayerList(settings.parameters, name, settings.context),
                )
            elif definition.type() == "file":
                places.append(Place.of(settings.text(name) or ""))
        return [place for place in places if place is not None]

    def _place(self, name: str) -> Place | None:
        settings = self._settings
        algorithm, value = settings.algorithm, settings.parameters.get(name)
        kind = algorithm.parameterDefinition(name).type()
        if kind == "sink" and not destinations.is_plain_file(value, settings.context):
            table = self._table(name)
            return Place.of(*table) if table else None
        resolve = algorithm.parameterAsFileOutput if kind == "fileDestination" else algorithm.parameterAsOutputLayer
        definition, asked = algorithm.parameterDefinition(name), resolve(settings.parameters, name, settings.context)
        self._files[name] = destinations.file_to_be_written(Path(asked), definition)
        loads = settings.context.layersToLoadOnCompletion()
        if asked in loads:
            loads[str(self._files[name])] = loads.pop(asked)
            settings.context.setLayersToLoadOnCompletion(loads)
        return Place.of(self._files[name])

    def _progress(self, name: str) -> Feedback:
        position, count = self._wanted.index(name), len(self._wanted)
        return self._feedback.part(position / count, (position + 1) / count)

    def _copy_twin(self, name: str, features: Features) -> bool:
        """Risk and settlement hold the same features, and a GeoPackage is copied far faster than it is written."""
        if self._files[name].suffix.lower() != ".gpkg":
            return False
        twin = next((other for other, written in self._geopackages.items() if written is features), None)
        self._geopackages[name] = features
        return twin is not None and sinks.copy_geopackage(self._staged[twin].path, self._staged[name].path)

    def _write_features(self, name: str, features: Features) -> None:
        settings, feedback = self._settings, self._progress(name)
        if name in self._files:
            self.results[name] = str(self._files[name])
            if not self._copy_twin(name, features):
                sinks.write_file(self._staged[name].path, features, settings.context, feedback)
            return
        sink, self.results[name] = settings.algorithm.parameterAsSink(
            settings.parameters, name, settings.context, features.fields(), features.wkb_type, features.crs
        )
        sinks.fill_and_close(sink, features, feedback)
        if self._table(name):
            sinks.check_complete(self.results[name], features)

    def _withdraw(self) -> None:
        """Take back what went straight to memory or into a GeoPackage, and load nothing."""
        context = self._settings.context
        ours = {*map(str, self.results.values()), *map(str, self._files.values())}
        context.setLayersToLoadOnCompletion(
            {key: details for key, details in context.layersToLoadOnCompletion().items() if key not in ours}
        )
        for name in self._wanted:
            if name in self._files or name not in self.results:
                continue
            context.temporaryLayerStore().removeMapLayer(self.results[name])
            table = self._table(name)
            if table:
                sinks.drop_table(*table)
