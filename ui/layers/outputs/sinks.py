"""Features into a sink or a file, checked for completeness."""

from __future__ import annotations

import codecs
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import ogr
from qgis.core import (
    QgsFeatureSink,
    QgsProcessingContext,
    QgsVectorFileWriter,
    QgsWkbTypes,
)
from qgis.PyQt import sip

from ....liq_core.errors import OutputError
from ....liq_core.feedback import Feedback
from ....liq_core.text import tr
from ..bulk import BATCH, without_cycle_collection
from ..field_names import unused_name
from ..gdal_errors import gdal_errors
from ..geopackage import NeedsQgisError, fill_table, is_plain_column
from ..wkb import plain_bounds
from ..writing import Features
from . import databases

_FAULTS = QgsVectorFileWriter.WriterError


@without_cycle_collection()
def fill_and_close(sink: QgsFeatureSink | None, features: Features, feedback: Feedback, is_csv: bool = False) -> None:
    if sink is None:
        raise OSError(tr("the file is incomplete"))
    try:
        done = 0
        for batch in features.batches(is_csv):
            feedback.step(done / len(features))
            if not sink.addFeatures(batch, QgsFeatureSink.Flag.FastInsert):
                raise OSError(sink.lastError())
            done += len(batch)
        feedback.step(1)
    finally:
        sip.delete(sink)  # closing is what commits it
    feedback.step(1)


def write_file(
    path: Path, features: Features, context: QgsProcessingContext, feedback: Feedback, table: str, geometry_column: str
) -> None:
    suffix, options = path.suffix.lower(), QgsVectorFileWriter.SaveVectorOptions()
    # A .dbf is a Shapefile without shapes.
    asked = path.with_suffix(".shp") if suffix == ".dbf" else path
    options.driverName = QgsVectorFileWriter.driverForExtension(asked.suffix.lower())
    options.fileEncoding, options.layerName = "UTF-8", table
    options.datasourceOptions = QgsVectorFileWriter.defaultDatasetOptions(options.driverName)
    layer_options = dict(option.split("=", 1) for option in QgsVectorFileWriter.defaultLayerOptions(options.driverName))
    fields = features.fields(suffix)
    if suffix in databases.DATABASE_SUFFIXES:
        layer_options["GEOMETRY_NAME"] = unused_name(geometry_column or "geom", fields.names())
    options.layerOptions = [f"{key}={value}" for key, value in layer_options.items()]

    def new_writer() -> QgsVectorFileWriter:
        writer = QgsVectorFileWriter.create(
            str(asked), fields, features.wkb_type, features.crs, context.transformContext(), options
        )
        fault, message = writer.hasError(), writer.errorMessage()
        if fault != _FAULTS.NoError:
            sip.delete(writer)
            of_the_format = fault in (_FAULTS.ErrAttributeTypeUnsupported, _FAULTS.ErrAttributeCreationFailed)
            raise _unsuited(path, message) if of_the_format else OSError(message)
        return writer

    with gdal_errors():
        if not (suffix == ".gpkg" and _wrote_geopackage(path, new_writer, features, feedback)):
            fill_and_close(new_writer(), features, feedback, suffix == ".csv")
    if not path.exists():  # QGIS took the suffix for another format's
        raise _unsuited(path, path.suffix)
    # A full disk can also fail the closing without a word.
    with databases.Database(path) as written:
        if len(features) and not written.holds(len(features)):
            raise OSError(tr("the file is incomplete"))
    if suffix == ".csv":  # without the mark, Excel reads it as cp932
        path.write_bytes(codecs.BOM_UTF8 + path.read_bytes())


@without_cycle_collection()
def _wrote_geopackage(path: Path, new_writer: Callable[[], object], features: Features, feedback: Feedback) -> bool:
    """QGIS makes the empty table and SQLite fills it, unless it has dates, curves or the like."""
    fields, bounds = features.fields(".gpkg"), plain_bounds(features.shapes, features.wkb_type)
    # An array holds the reals of a field that was read as such, so its values need no check.
    is_plain = all(
        is_plain_column(field, () if isinstance(values, np.ndarray) else values)
        for field, values in features.input_fields
    )
    if not is_plain or (bounds is None and features.wkb_type != QgsWkbTypes.Type.NoGeometry):
        return False

    def batches() -> Iterator[Any]:
        for number, batch in enumerate(features.columns()):
            feedback.step(number * BATCH / len(features))
            yield batch

    sip.delete(new_writer())
    try:
        fill_table(path, fields.names(), batches(), bounds)
    except NeedsQgisError:
        path.unlink(missing_ok=True)
        return False
    feedback.step(1)
    return True


def _unsuited(path: Path, reason: str) -> OutputError:
    return OutputError(
        tr(
            "The format of {name} cannot hold this result ({reason}). Save it as a GeoPackage.",
            name=path.name,
            reason=reason,
        )
    )


def copy_geopackage(source: Path, target: Path, table: str) -> bool:
    """Copy a GeoPackage of one table, under a new name. False for other formats, or if GDAL cannot rename it."""
    if {source.suffix.lower(), target.suffix.lower()} != {".gpkg"} or not hasattr(ogr.Layer, "Rename"):
        return False
    shutil.copyfile(source, target)
    with databases.Database(target, update=True) as package:
        if package.layer_names()[0].casefold() != table.casefold():
            package.rename_only_table(table)
    return True
