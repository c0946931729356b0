"""Features into a sink or a file, checked for completeness."""

from __future__ import annotations

import codecs
import re
import shutil
from contextlib import suppress
from pathlib import Path

from osgeo import ogr
from qgis.core import QgsFeatureSink, QgsProcessingContext, QgsProcessingException, QgsProcessingUtils
from qgis.PyQt import sip

from ...liq_core.feedback import Feedback
from ...liq_core.text import tr
from ..layers.bulk import without_cycle_collection
from ..layers.writing import Features


@without_cycle_collection()
def fill_and_close(sink: QgsFeatureSink | None, features: Features, feedback: Feedback, is_csv: bool = False) -> None:
    if sink is None:
        raise QgsProcessingException(tr("the file is incomplete"))
    try:
        done = 0
        for batch in features.batches(is_csv):
            feedback.step(done / len(features))
            if not sink.addFeatures(batch, QgsFeatureSink.Flag.FastInsert):
                raise QgsProcessingException(sink.lastError())
            done += len(batch)
        feedback.step(1)
    finally:
        sip.delete(sink)  # closing is what commits it
    feedback.step(1)


def write_file(path: Path, features: Features, context: QgsProcessingContext, feedback: Feedback) -> None:
    is_csv = path.suffix.lower() == ".csv"
    asked = re.sub(r"\.dbf$", ".shp", str(path))  # QGIS makes a .dbf only as a Shapefile without shapes
    sink, _ = QgsProcessingUtils.createFeatureSink(
        asked, context, features.fields(), features.wkb_type, features.crs, {"fileEncoding": "UTF-8"}
    )
    fill_and_close(sink, features, feedback, is_csv)
    check_complete(str(path), features)
    if is_csv:  # without the mark, Excel reads it as cp932
        path.write_bytes(codecs.BOM_UTF8 + path.read_bytes())


def check_complete(source: str, features: Features) -> None:
    """A full disk can fail the commit without a word."""
    if _feature_count(source) < len(features):
        raise QgsProcessingException(tr("the file is incomplete"))


def copy_geopackage(source: Path, target: Path) -> bool:
    """Copy a GeoPackage of one table, and name the table after the new file. False if this GDAL cannot."""
    shutil.copyfile(source, target)
    if source.stem == target.stem:
        return True
    package = ogr.Open(str(target), 1)
    renamed = package is not None and hasattr(ogr.Layer, "Rename") and not package.GetLayer(0).Rename(target.stem)
    del package
    if not renamed:
        target.unlink()
    return renamed


def drop_table(geopackage: str, table: str) -> None:
    with suppress(RuntimeError, AttributeError, ValueError):  # it was never created
        ogr.Open(geopackage, 1).DeleteLayer(table)


def _feature_count(source: str) -> int:
    # Through OGR, which lets go of the file at once. QGIS keeps it open in a pool, and then it cannot be moved.
    path, _, table = source.partition("|layername=")
    with suppress(RuntimeError, AttributeError):  # it does not open
        dataset = ogr.Open(path)
        return int(dataset.GetLayer(table or 0).GetFeatureCount())
    return 0
