"""Where an output goes, and whether it is safe to write there."""

from __future__ import annotations

import hashlib
import os
import re
import tempfile
from collections.abc import Sequence
from enum import Enum, auto
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    QgsDataSourceUri,
    QgsProcessing,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsVectorFileWriter,
)
from qgis.PyQt.QtCore import QLockFile

from ....liq_core.errors import OutputError
from ....liq_core.files.sources import is_supported_file
from ....liq_core.text import tr
from ..parameter_values import ParameterValues
from . import databases
from .locations import Location, existing_files, fold_name, layer_location

_PROVIDER = re.compile(r"(\w{2,}):(?://)?(.*)", re.DOTALL)
_LAYER_INPUTS = ("source", "vector", "raster", "layer")


class Way(Enum):
    FILE = auto()
    """Staged, then swapped in."""
    TABLE = auto()
    """Staged, then copied into a database file in one transaction."""
    MEMORY = auto()
    DIRECT = auto()
    """A server, or a layer to append to. It cannot be taken back, so it is written last."""


class Destination(NamedTuple):
    way: Way
    place: Location | None = None
    asked: str = ""
    """What QGIS knows it by, among the layers to load."""
    geometry_column: str = ""
    appends: bool = False

    @property
    def path(self) -> Path:
        return Path() if self.place is None else self.place.path

    @property
    def table(self) -> str | None:
        return None if self.place is None else self.place.table

    @property
    def source(self) -> str:
        return f"{self.path}|layername={self.table}" if self.table else str(self.path)


def destination_of(settings: ParameterValues, name: str) -> Destination:
    algorithm, context, value = settings.algorithm, settings.context, settings.parameters.get(name)
    definition = algorithm.parameterDefinition(name)
    if definition.type() != "sink":
        resolve = (
            algorithm.parameterAsFileOutput
            if definition.type() == "fileDestination"
            else algorithm.parameterAsOutputLayer
        )
        asked = resolve(settings.parameters, name, context)
        path = Path(asked if Path(asked).suffix else f"{asked}.{definition.defaultFileExtension()}")
        return Destination(Way.FILE, Location.of(path), asked)
    destination = _of_sink(settings, name, _text_of(value, settings))
    if isinstance(value, QgsProcessingOutputLayerDefinition) and value.useRemapping():
        return Destination(Way.DIRECT, destination.place, appends=True)
    return destination


def _of_sink(settings: ParameterValues, name: str, text: str) -> Destination:
    algorithm, context = settings.algorithm, settings.context
    provider, uri = match.groups() if (match := _PROVIDER.fullmatch(text)) else ("ogr", text)
    if text == QgsProcessing.TEMPORARY_OUTPUT or provider == "memory":
        return Destination(Way.MEMORY)
    if provider != "ogr":
        return Destination(Way.DIRECT, Location.of_source(provider.replace("postgis", "postgres"), uri))
    asked, parts = algorithm.parameterAsOutputLayer(settings.parameters, name, context), QgsDataSourceUri(uri)
    if match and parts.database():
        path, table = parts.database(), parts.table()
    else:
        path, table = Location.of_source("ogr", uri) or (uri, None)
    return _in_a_file(Path(path), table, algorithm.parameterDefinition(name))._replace(
        asked=asked, geometry_column=parts.geometryColumn() if match else ""
    )


def _text_of(value: Any, settings: ParameterValues) -> str:
    value = value.sink if isinstance(value, QgsProcessingOutputLayerDefinition) else value
    return str(
        value.valueAsString(settings.context.expressionContext())[0] if isinstance(value, QgsProperty) else value
    )


def _in_a_file(path: Path, table: str | None, definition: Any) -> Destination:
    if path.suffix.lower() in (".shp", ".dbf"):
        is_table = definition.dataType() == QgsProcessing.SourceType.TypeVector
        path = path.with_suffix(".dbf" if is_table else ".shp")
    elif not QgsVectorFileWriter.driverForExtension(path.suffix.lower()):
        path = path.with_name(f"{path.name}.{definition.defaultFileExtension()}")
    if path.suffix.lower() not in databases.DATABASE_SUFFIXES:
        return Destination(Way.FILE, Location.of(path))
    return Destination(Way.TABLE, Location.of(path, table)) if table else Destination(Way.FILE, Location.of(path))


def beside_other_tables(destination: Destination) -> Destination:
    """A plain path to a database that holds other tables means one more table in it, named after the file."""
    path = destination.path
    if destination.way is not Way.FILE or path.suffix.lower() not in databases.DATABASE_SUFFIXES:
        return destination
    tables = databases.user_tables(path)
    # QGIS 3.22 names the table up to the first dot.
    own = [
        name for name in tables if fold_name(name) in (fold_name(path.stem), fold_name(path.name.partition(".")[0]))
    ][:1]
    return (
        destination
        if own == tables
        else destination._replace(way=Way.TABLE, place=Location(path, (own or [path.stem])[0]))
    )


def input_places(settings: ParameterValues) -> list[Location]:
    places: list[Location | None] = []
    for definition in settings.algorithm.parameterDefinitions():
        name = definition.name()
        if not settings.is_given(name):
            continue
        if definition.type() in _LAYER_INPUTS:
            places.append(layer_location(settings.map_layer(name)))
        elif definition.type() == "multilayer":
            places += map(
                layer_location, settings.algorithm.parameterAsLayerList(settings.parameters, name, settings.context)
            )
        elif definition.type() == "file":
            places.append(Location.of(settings.text(name) or ""))
    return list(filter(None, places))


def refuse_clashes(
    place: Location, inputs: Sequence[Location], in_project: Sequence[Location], outputs: Sequence[Location]
) -> None:
    def is_imported_from(folder: Location) -> bool:
        return folder.path in place.path.parents and is_supported_file(place.path.name) and place.path.exists()

    if any(place.overlaps(other) or is_imported_from(other) for other in inputs):
        raise OutputError(tr("{path} is an input of this run. Choose another name for the output.", path=place.path))
    if any(map(place.overlaps, in_project)):
        raise OutputError(
            tr("{path} is open in the project. Remove that layer, or choose another name.", path=place.path)
        )
    if any(map(place.overlaps, outputs)):
        raise OutputError(tr("Two outputs are both {path}. Give each its own name.", path=place.path))


def refuse_to_destroy_more(path: Path, is_layer: bool) -> None:
    """Replacing a file must not take along what its name does not stand for."""
    if path.suffix.lower() == ".dbf" and existing_files(path.parent, {fold_name(f"{path.stem}.shp")}):
        raise OutputError(tr("{path} belongs to a Shapefile of the same name. Choose another name.", path=path))
    if path.is_dir() and path.suffix.lower() != ".gdb":
        raise OutputError(tr("{path} is a folder. Give the name of a file.", path=path))
    if is_layer and path.suffix.lower() not in databases.DATABASE_SUFFIXES and databases.layer_count(path) > 1:
        raise OutputError(
            tr("{path} holds other sheets or layers, which would be lost. Choose another name.", path=path)
        )


def lock(path: Path) -> QLockFile:
    """Held for the whole run, against another run in this QGIS or any other."""
    name = hashlib.sha256(os.fsencode(fold_name(str(path)))).hexdigest()[:20]
    held = QLockFile(os.path.join(tempfile.gettempdir(), f"liqmap-{name}.lock"))
    held.setStaleLockTime(0)
    if not held.tryLock(0) and held.error() == QLockFile.LockError.LockFailedError:
        raise OutputError(tr("Another run is writing {path}. Wait for it, or choose another name.", path=path))
    return held
