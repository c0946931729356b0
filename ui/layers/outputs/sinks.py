"""Write features to a sink or a file, and check that all of them were written."""

from __future__ import annotations

import codecs
import shutil
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import ogr
from qgis.core import QgsFeatureSink, QgsFields, QgsProcessingContext, QgsVectorFileWriter, QgsWkbTypes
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
from .databases import Database, is_database_path

_WriterError = QgsVectorFileWriter.WriterError
_FORMAT_ERRORS = (_WriterError.ErrAttributeTypeUnsupported, _WriterError.ErrAttributeCreationFailed)


@without_cycle_collection()
def fill_and_close(sink: QgsFeatureSink | None, features: Features, feedback: Feedback, is_csv: bool = False) -> None:
    """Add all the features to a sink and delete the sink. Raises OSError if that fails."""
    if sink is None:
        raise OSError(tr("the file is incomplete"))
    try:
        written_count = 0
        for batch in features.batches(for_spreadsheet=is_csv):
            feedback.step(written_count / len(features))
            if not sink.addFeatures(batch, QgsFeatureSink.Flag.FastInsert):
                raise OSError(sink.lastError())
            written_count += len(batch)
        feedback.step(1)
    finally:
        sip.delete(sink)  # A sink saves its features only when it is deleted.
    feedback.step(1)


def write_file(
    path: Path, features: Features, context: QgsProcessingContext, feedback: Feedback, table: str, geometry_column: str
) -> None:
    """Write a new vector file in the format of the path's suffix. An empty `geometry_column` means "geom"."""
    suffix = path.suffix.lower()
    create_writer = partial(_create_writer, path, features, features.fields(suffix), context, table, geometry_column)
    with gdal_errors():
        is_written = suffix == ".gpkg" and _try_write_with_sqlite(path, create_writer, features, feedback)
        if not is_written:
            fill_and_close(create_writer(), features, feedback, is_csv=suffix == ".csv")
    if not path.exists():
        # QGIS took the suffix for that of another format, and wrote a file with another name.
        raise _unsuitable_format_error(path, path.suffix)
    # On a full disk, closing the file can fail without any message.
    with Database(path) as written_file:
        if len(features) and not written_file.has_all_features(len(features)):
            raise OSError(tr("the file is incomplete"))
    if suffix == ".csv":
        # Without the byte order mark, Excel reads the file as cp932.
        path.write_bytes(codecs.BOM_UTF8 + path.read_bytes())


def _create_writer(
    path: Path, features: Features, fields: QgsFields, context: QgsProcessingContext, table: str, geometry_column: str
) -> QgsVectorFileWriter:
    """Create the file with an empty table, and return its open writer."""
    # A .dbf file is written as a Shapefile without geometry.
    writer_path = path.with_suffix(".shp") if path.suffix.lower() == ".dbf" else path
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = QgsVectorFileWriter.driverForExtension(writer_path.suffix.lower())
    options.fileEncoding = "UTF-8"
    options.layerName = table
    options.datasourceOptions = QgsVectorFileWriter.defaultDatasetOptions(options.driverName)
    layer_options = dict(option.split("=", 1) for option in QgsVectorFileWriter.defaultLayerOptions(options.driverName))
    if is_database_path(path):
        layer_options["GEOMETRY_NAME"] = unused_name(geometry_column or "geom", fields.names())
    options.layerOptions = [f"{key}={value}" for key, value in layer_options.items()]

    writer = QgsVectorFileWriter.create(
        str(writer_path), fields, features.wkb_type, features.crs, context.transformContext(), options
    )
    error = writer.hasError()
    if error == _WriterError.NoError:
        return writer
    message = writer.errorMessage()
    sip.delete(writer)
    if error in _FORMAT_ERRORS:
        raise _unsuitable_format_error(path, message)
    raise OSError(message)


@without_cycle_collection()
def _try_write_with_sqlite(
    path: Path, create_writer: Callable[[], object], features: Features, feedback: Feedback
) -> bool:
    """Write a GeoPackage the fast way: QGIS creates the empty table, and SQLite fills it.

    Return False, leaving no file, if the features have dates, curves or anything else that needs QGIS.
    """
    bounds = plain_bounds(features.shapes, features.wkb_type)
    if bounds is None and features.wkb_type != QgsWkbTypes.Type.NoGeometry:
        return False
    for definition, values in features.input_fields:
        # Only a field of real numbers is read into an array, so the values of an array need no check.
        values_to_check = () if isinstance(values, np.ndarray) else values
        if not is_plain_column(definition, values_to_check):
            return False

    def batches_with_progress() -> Iterator[Any]:
        for number, batch in enumerate(features.column_batches()):
            feedback.step(number * BATCH / len(features))
            yield batch

    field_names = features.fields(".gpkg").names()
    sip.delete(create_writer())
    try:
        fill_table(path, field_names, batches_with_progress(), bounds)
    except NeedsQgisError:
        path.unlink(missing_ok=True)
        return False
    feedback.step(1)
    return True


def _unsuitable_format_error(path: Path, reason: str) -> OutputError:
    return OutputError(
        tr(
            "The format of {name} cannot hold this result ({reason}). Save it as a GeoPackage.",
            name=path.name,
            reason=reason,
        )
    )


def try_copy_geopackage(source: Path, target: Path, table: str) -> bool:
    """Copy a GeoPackage that has one table, and name the table `table` in the copy.

    Return False, doing nothing, if either file is of another format or this GDAL cannot rename a table.
    """
    are_geopackages = source.suffix.lower() == ".gpkg" and target.suffix.lower() == ".gpkg"
    if not are_geopackages or not hasattr(ogr.Layer, "Rename"):
        return False
    shutil.copyfile(source, target)
    with Database(target, update=True) as database:
        if database.layer_names()[0].casefold() != table.casefold():
            database.rename_only_table(table)
    return True
