"""Work out from a run's parameters where each output goes."""

from __future__ import annotations

import re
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

from ..parameter_values import ParameterValues
from .databases import is_database_path, user_tables
from .locations import Location, fold_name

# A provider's name has two letters or more, so that a Windows drive such as "C:" is not taken for one.
_PROVIDER_AND_URI = re.compile(r"(\w{2,}):(?://)?(.*)", re.DOTALL)


class DestinationKind(Enum):
    FILE = auto()
    """A whole file. It is staged, and then moved to its final path."""
    TABLE = auto()
    """A table of a database file. It is staged, and then copied into the database in one transaction."""
    MEMORY = auto()
    DIRECT = auto()
    """A server, or a layer to append to. Writing there cannot be undone, so it is done last."""


class Destination(NamedTuple):
    kind: DestinationKind
    location: Location | None = None
    load_key: str = ""
    """The text by which QGIS knows this output in its list of layers to load when the run ends."""
    geometry_column: str = ""
    appends: bool = False

    @property
    def path(self) -> Path:
        return Path() if self.location is None else self.location.path

    @property
    def table(self) -> str | None:
        return None if self.location is None else self.location.table

    @property
    def source(self) -> str:
        """The data source with which QGIS opens the finished output."""
        return f"{self.path}|layername={self.table}" if self.table else str(self.path)


def destination_of(values: ParameterValues, name: str) -> Destination:
    """The destination that the output parameter `name` asks for."""
    if values.algorithm.parameterDefinition(name).type() != "sink":
        return _file_destination(values, name)
    destination = _sink_destination(values, name)
    value = values.parameters.get(name)
    if isinstance(value, QgsProcessingOutputLayerDefinition) and value.useRemapping():
        return Destination(DestinationKind.DIRECT, destination.location, appends=True)
    return destination


def _file_destination(values: ParameterValues, name: str) -> Destination:
    """The destination of a raster or a document."""
    definition = values.algorithm.parameterDefinition(name)
    if definition.type() == "fileDestination":
        requested_path = values.algorithm.parameterAsFileOutput(values.parameters, name, values.context)
    else:
        requested_path = values.algorithm.parameterAsOutputLayer(values.parameters, name, values.context)
    path = Path(requested_path)
    if not path.suffix:
        path = Path(f"{requested_path}.{definition.defaultFileExtension()}")
    return Destination(DestinationKind.FILE, Location.of(path), load_key=requested_path)


def _sink_destination(values: ParameterValues, name: str) -> Destination:
    """The destination of a vector layer or a table."""
    text = _sink_text(values, name)
    provider_match = _PROVIDER_AND_URI.fullmatch(text)
    provider, uri = provider_match.groups() if provider_match else ("ogr", text)
    if text == QgsProcessing.TEMPORARY_OUTPUT or provider == "memory":
        return Destination(DestinationKind.MEMORY)
    if provider != "ogr":
        return Destination(DestinationKind.DIRECT, Location.of_source(provider.replace("postgis", "postgres"), uri))

    load_key = values.algorithm.parameterAsOutputLayer(values.parameters, name, values.context)
    uri_parts = QgsDataSourceUri(uri)
    if provider_match and uri_parts.database():
        # The text is like: ogr:dbname='town.gpkg' table="risk" (geom)
        requested_path, table = uri_parts.database(), uri_parts.table()
    else:
        # The text is a path, perhaps like: town.gpkg|layername=risk
        requested_path, table = Location.of_source("ogr", uri) or (uri, None)
    path = _with_vector_suffix(Path(requested_path), values.algorithm.parameterDefinition(name))
    geometry_column = uri_parts.geometryColumn() if provider_match else ""
    if table and is_database_path(path):
        return Destination(DestinationKind.TABLE, Location.of(path, table), load_key, geometry_column)
    return Destination(DestinationKind.FILE, Location.of(path), load_key, geometry_column)


def _sink_text(values: ParameterValues, name: str) -> str:
    """The parameter's value as text, without the objects that Processing may wrap it in."""
    value = values.parameters.get(name)
    if isinstance(value, QgsProcessingOutputLayerDefinition):
        value = value.sink
    if isinstance(value, QgsProperty):
        value, _ = value.valueAsString(values.context.expressionContext())
    return str(value)


def _with_vector_suffix(path: Path, definition: Any) -> Path:
    """The path with the suffix of the file that will really be written."""
    if path.suffix.lower() in (".shp", ".dbf"):
        has_no_geometry = definition.dataType() == QgsProcessing.SourceType.TypeVector
        return path.with_suffix(".dbf" if has_no_geometry else ".shp")
    if not QgsVectorFileWriter.driverForExtension(path.suffix.lower()):
        return path.with_name(f"{path.name}.{definition.defaultFileExtension()}")
    return path


def keeping_other_tables(destination: Destination) -> Destination:
    """The destination, changed if necessary so that it does not replace a database that holds other tables.

    The output then becomes one table of that database, named after the file.
    """
    path = destination.path
    if destination.kind is not DestinationKind.FILE or not is_database_path(path):
        return destination
    # QGIS 3.22 names a table after the part of the file's name before the first dot.
    default_names = (fold_name(path.stem), fold_name(path.name.partition(".")[0]))
    tables = user_tables(path)
    tables_named_after_file = [name for name in tables if fold_name(name) in default_names]
    if not tables or (len(tables) == 1 and tables_named_after_file):
        return destination
    table = tables_named_after_file[0] if tables_named_after_file else path.stem
    return destination._replace(kind=DestinationKind.TABLE, location=Location(path, table))
