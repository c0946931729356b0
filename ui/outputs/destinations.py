"""Where an output goes, and whether it is safe to write there."""

from __future__ import annotations

import hashlib
import os
import re
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    QgsMapLayer,
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsProperty,
    QgsProviderRegistry,
    QgsVectorFileWriter,
)
from qgis.PyQt.QtCore import QLockFile

from ...liq_core.errors import OutputError
from ...liq_core.text import tr
from ..jobs.parameters import TABLE

_GEOPACKAGE_TABLE = re.compile(r"""ogr:dbname='((?:[^'\\]|\\.)+)'\s+table="([^"]+)\"""")
_PROVIDER_PREFIX = re.compile(r"[A-Za-z]{2,}:")


class Place(NamedTuple):
    """A file, or one table in it."""

    path: str
    table: str | None = None

    @classmethod
    def of(cls, path: str | Path, table: str | None = None) -> Place:
        return cls(os.path.normcase(os.path.realpath(path)), table.casefold() if table else None)

    def clashes(self, other: Place) -> bool:
        return self.path == other.path and (self.table is None or other.table is None or self.table == other.table)


def layer_place(layer: QgsMapLayer | None) -> Place | None:
    if layer is None or layer.providerType() not in ("ogr", "gdal", "delimitedtext", "spatialite"):
        return None
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    table = parts.get("layerName")
    return Place.of(parts["path"], table if isinstance(table, str) else None) if parts.get("path") else None


def open_sources(project: QgsProject | None) -> set[Place]:
    places = map(layer_place, project.mapLayers().values()) if project is not None else ()
    return {place for place in places if place is not None}


def destination_text(value: Any, context: QgsProcessingContext) -> str:
    value = value.sink if isinstance(value, QgsProcessingOutputLayerDefinition) else value
    return str(value.valueAsString(context.expressionContext())[0] if isinstance(value, QgsProperty) else value)


def is_plain_file(value: Any, context: QgsProcessingContext) -> bool:
    """Not memory, a database, a table in a GeoPackage, or a layer to append to."""
    text = destination_text(value, context)
    appends = isinstance(value, QgsProcessingOutputLayerDefinition) and value.useRemapping()
    return not (appends or text == QgsProcessing.TEMPORARY_OUTPUT or _PROVIDER_PREFIX.match(text))


def file_to_be_written(path: Path, definition: Any) -> Path:
    suffix, is_layer = path.suffix.lower(), definition.type() == "sink"
    if is_layer and suffix in (".shp", ".dbf"):
        return path.with_suffix(".dbf" if definition.dataType() == TABLE else ".shp")
    known = QgsVectorFileWriter.driverForExtension(suffix) if is_layer else suffix
    return path if known else path.with_name(f"{path.name}.{definition.defaultFileExtension()}")


def geopackage_table(text: str) -> tuple[str, str] | None:
    match = _GEOPACKAGE_TABLE.match(text)
    return (re.sub(r"\\([\\'])", r"\1", match[1]), match[2]) if match else None


def lock(path: str) -> QLockFile:
    """Held for the whole run, against another run in this QGIS or any other."""
    held = QLockFile(
        os.path.join(tempfile.gettempdir(), f"liqmap-{hashlib.sha256(os.fsencode(path)).hexdigest()[:20]}.lock")
    )
    held.setStaleLockTime(0)
    if not held.tryLock(0) and held.error() == QLockFile.LockError.LockFailedError:
        raise OutputError(tr("Another run is writing {path}. Wait for it, or choose another name.", path=path))
    return held


def cannot_write(path: object, reason: object) -> OutputError:
    return OutputError(
        tr(
            "{path} cannot be written ({reason}). Check that the disk has room, that the folder is not read-only, "
            "and that no other program has the file open.",
            path=path,
            reason=getattr(reason, "strerror", None) or reason,
        )
    )
