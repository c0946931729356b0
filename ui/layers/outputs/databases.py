"""Tables in a GeoPackage or SpatiaLite file. Through OGR, which lets go of a file at once; QGIS keeps it in a pool."""

from __future__ import annotations

import hashlib
import shutil
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr

from ....liq_core.feedback import Feedback
from ....liq_core.text import tr
from ...styles.style_xml import STYLE_NAME, StyleXml
from ..bulk import BATCH
from ..gdal_errors import gdal_errors

DATABASE_SUFFIXES = (".gpkg", ".sqlite")
_STYLES = "layer_styles"
_STYLE_TEXTS = (
    "f_table_catalog",
    "f_table_schema",
    "f_table_name",
    "f_geometry_column",
    "styleName",
    "styleQML",
    "styleSLD",
)
_GEOPACKAGE_OWN = ("gpkg_", "rtree_", "sqlite_")
_QGIS_METADATA = "http://mrcc.com/qgis.dtd"


def _quoted(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


class Database:
    """Closing it undoes whatever was not committed."""

    def __init__(self, path: Path, update: bool = False) -> None:
        self.path, self._in_transaction = path, False
        with gdal_errors():
            self._data: Any = gdal.OpenEx(str(path), gdal.OF_VECTOR | (gdal.OF_UPDATE if update else 0))
        if self._data is None:
            raise OSError(tr("it does not open as a database"))

    def __enter__(self) -> Database:
        return self

    def __exit__(self, *_: object) -> None:
        data, self._data = self._data, None
        if self._in_transaction:
            with suppress(RuntimeError):  # SQLite has already rolled back after a full disk
                data.RollbackTransaction()
        if hasattr(data, "Close"):  # from GDAL 3.8, whose layers keep their file open while a traceback holds them
            with suppress(RuntimeError):
                data.Close()

    def sql(self, statement: str) -> list[Any]:
        """The first value of each row."""
        with gdal_errors():
            result = self._data.ExecuteSQL(statement)
        if result is None:
            return []
        values = [row.GetField(0) for row in result]
        self._data.ReleaseResultSet(result)
        return values

    def tables(self) -> list[str]:
        return self.sql("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')")

    def layer_names(self) -> list[str]:
        return [self._data.GetLayer(index).GetName() for index in range(self._data.GetLayerCount())]

    def holds(self, count: int) -> bool:
        """Whether the first layer can be read to its last feature. A Shapefile's count comes from its index alone."""
        layer = self._data.GetLayer(0)
        with gdal_errors():
            if self.path.suffix.lower() in DATABASE_SUFFIXES:  # their transactions leave no part of a row
                return bool(layer.GetFeatureCount() >= count)
            return (
                layer.GetFeatureCount() >= count
                and not layer.SetNextByIndex(count - 1)
                and bool(layer.GetNextFeature())
            )

    def feature_count(self, table: str) -> int:
        return int(self._data.GetLayerByName(table).GetFeatureCount()) if table in self.layer_names() else 0

    def extent(self, table: str) -> list[float] | None:
        layer = self._data.GetLayerByName(table)
        return [round(edge, 7) for edge in layer.GetExtent()] if layer.GetGeometryColumn() else None

    def digest(self, table: str) -> str | None:
        """Of a table's CRS, fields and rows; None if there is no such table."""
        if table not in self.layer_names():
            return None
        layer = self._data.GetLayerByName(table)
        crs = layer.GetSpatialRef()
        summed = hashlib.sha256(repr((crs and crs.GetAuthorityCode(None), [own.name for own in layer.schema])).encode())
        fields = range(len(layer.schema))
        for feature in layer:
            shape = feature.GetGeometryRef()
            summed.update(repr([feature.GetFieldAsString(index) for index in fields]).encode(errors="replace"))
            summed.update(b"" if shape is None else bytes(shape.ExportToIsoWkb()))
        return summed.hexdigest()[:16]

    def rename_only_table(self, name: str) -> None:
        with gdal_errors():
            self._data.GetLayer(0).Rename(name)

    def require_writable(self) -> None:
        self.sql("BEGIN IMMEDIATE")
        self.sql("ROLLBACK")

    def begin(self) -> None:
        # Pages stay in memory until the commit, so that a kill before it leaves the file as it was.
        self.sql("PRAGMA cache_spill = OFF")
        with gdal_errors():
            self._data.StartTransaction()
        self._in_transaction = True

    def commit(self) -> None:
        with gdal_errors():
            if self._data.CommitTransaction():
                raise OSError(gdal.GetLastErrorMsg())
        self._in_transaction = False

    def copy_table(self, source: Database, table: str, feedback: Feedback) -> None:
        """Feature by feature, because GDAL's own copying commits as it goes."""
        old = source._data.GetLayer(0)
        options = [f"FID={old.GetFIDColumn()}", f"GEOMETRY_NAME={old.GetGeometryColumn() or 'geom'}"]
        with gdal_errors():
            for index, name in enumerate(self.layer_names()):
                if name.casefold() == table.casefold():
                    self._data.DeleteLayer(index)
                    break
            new = self._data.CreateLayer(table, old.GetSpatialRef(), old.GetGeomType(), options)
        with gdal_errors():
            for definition in old.schema:
                new.CreateField(definition)
            copy, total = ogr.Feature(new.GetLayerDefn()), max(old.GetFeatureCount(), 1)
            for number, feature in enumerate(old):
                if not number % BATCH:
                    feedback.step(number / total)
                copy.SetFrom(feature)
                copy.SetFID(feature.GetFID())
                if new.CreateFeature(copy):
                    raise OSError(gdal.GetLastErrorMsg())
            new.SyncToDisk()

    def store_style(self, table: str | None, documents: StyleXml, token: str) -> None:
        """Keep a table's legend and record where QGIS looks for them. Other styles stay, but not as the default."""
        layer = self._data.GetLayerByName(table) if table else self._data.GetLayer(0)
        name, geometry = layer.GetName(), layer.GetGeometryColumn()
        styles, own = self._styles(), f"f_table_name = {_quoted(name)}"
        self.sql(f"DELETE FROM {_STYLES} WHERE {own} AND styleName = '{STYLE_NAME}'")  # nosec B608: quoted
        self.sql(f"UPDATE {_STYLES} SET useAsDefault = 0 WHERE {own}")  # nosec B608: quoted
        row = ogr.Feature(styles.GetLayerDefn())
        for field, value in zip(_STYLE_TEXTS, ("", "", name, geometry, STYLE_NAME, documents.style, "")):
            row.SetField(field, value)
        row.SetField("useAsDefault", 1)
        row.SetField("description", f"{STYLE_NAME} {token}")
        with gdal_errors():
            styles.CreateFeature(row)
        if self.path.suffix.lower() != ".gpkg":
            return
        with gdal_errors():
            layer.SetMetadataItem("CREATOR", STYLE_NAME)  # so that GDAL makes the metadata tables
            self._data.FlushCache()
        self.sql(
            "INSERT INTO gpkg_metadata (md_scope, md_standard_uri, mime_type, metadata) "  # nosec B608: quoted
            f"VALUES ('dataset', '{_QGIS_METADATA}', 'text/xml', {_quoted(documents.metadata)})"
        )
        self.sql(
            "INSERT INTO gpkg_metadata_reference (reference_scope, table_name, md_file_id) "  # nosec B608: quoted
            f"VALUES ('table', {_quoted(name)}, last_insert_rowid())"
        )

    def _styles(self) -> Any:
        if _STYLES in self.tables():
            return self._data.GetLayerByName(_STYLES)
        with gdal_errors():
            styles = self._data.CreateLayer(_STYLES, None, ogr.wkbNone, ["FID=id"])
            default = ogr.FieldDefn("useAsDefault", ogr.OFTInteger)
            default.SetSubType(ogr.OFSTBoolean)
            updated = ogr.FieldDefn("update_time", ogr.OFTDateTime)
            updated.SetDefault("CURRENT_TIMESTAMP")
            for definition in (
                *map(ogr.FieldDefn, _STYLE_TEXTS),
                default,
                *map(ogr.FieldDefn, ("description", "owner", "ui")),
                updated,
            ):
                styles.CreateField(definition)
            styles.SyncToDisk()
        return styles


def user_tables(path: Path) -> list[str]:
    """Layers, rasters, stored projects and any other table. Raises OSError for a database that cannot be read."""
    if not path.is_file() or not _is_sqlite(path):
        return []
    with Database(path) as database:
        names = database.tables() if path.suffix.lower() == ".gpkg" else database.layer_names()
    return [name for name in names if name != _STYLES and not name.startswith(_GEOPACKAGE_OWN)]


def _is_sqlite(path: Path) -> bool:
    with suppress(RuntimeError):
        return gdal.IdentifyDriverEx(str(path), allowed_drivers=["GPKG", "SQLite"]) is not None
    return False


def layer_count(path: Path) -> int:
    with suppress(OSError):
        if path.exists():
            with Database(path) as data:
                return len(data.layer_names())
    return 0


def has_committed(path: str, token: str) -> bool:
    """Opened for update, so that SQLite can finish undoing a commit that was cut short."""
    if not Path(path).exists():
        return False
    with Database(Path(path), update=True) as database:
        query = f"SELECT 1 FROM {_STYLES} WHERE description = {_quoted(f'{STYLE_NAME} {token}')}"  # nosec B608: quoted
        return _STYLES in database.tables() and bool(database.sql(query))


def require_room(database: Path, staged: Sequence[Path]) -> None:
    """A full disk would show only at the commit, when another database may already have made its own."""
    if shutil.disk_usage(database.parent).free < 2 * sum(path.stat().st_size for path in staged):
        raise OSError(tr("the disk is nearly full"))
