"""Read and write the tables of a GeoPackage or SpatiaLite file.

This goes through OGR, which closes a file at once. QGIS would keep the file open in its pool of connections.
"""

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
from ..sql import sql_name, sql_text
from .table_copy import copy_rows

DATABASE_SUFFIXES = (".gpkg", ".sqlite")
_STYLE_TABLE = "layer_styles"
_FIRST_STYLE_COLUMNS = (
    "f_table_catalog",
    "f_table_schema",
    "f_table_name",
    "f_geometry_column",
    "styleName",
    "styleQML",
    "styleSLD",
)
_INTERNAL_TABLE_PREFIXES = ("gpkg_", "rtree_", "sqlite_")
_QGIS_METADATA_STANDARD = "http://mrcc.com/qgis.dtd"
_PROJECT_TABLE = "qgis_projects"
_RASTER_TABLE_PREFIXES = ("gpkg_tile_matrix", "gpkg_2d_gridded")
_EXTENT_DECIMALS = 9
_PLAIN_GEOMETRY_TYPES = (ogr.wkbNone, ogr.wkbPoint, ogr.wkbLineString, ogr.wkbPolygon, ogr.wkbMultiPolygon)
"""Other types may need an extension of the GeoPackage format, which GDAL registers as it writes the features."""
_DIGEST_LENGTH = 16
_FIELD_READERS = {ogr.OFTReal: ogr.Feature.GetFieldAsDouble, ogr.OFTBinary: ogr.Feature.GetFieldAsBinary}
"""As text, these types would lose their last digits or bytes."""


def is_database_path(path: Path) -> bool:
    return path.suffix.lower() in DATABASE_SUFFIXES


class Database:
    """An open vector file, for use in a `with` block. Leaving the block undoes whatever was not committed.

    The methods that only read layers also work on formats that are not databases. Failures raise OSError.
    """

    def __init__(self, path: Path, update: bool = False, with_rasters: bool = False) -> None:
        self.path = path
        self._in_transaction = False
        open_flags = gdal.OF_VECTOR
        if update:
            open_flags |= gdal.OF_UPDATE
        if with_rasters:
            open_flags |= gdal.OF_RASTER
        with gdal_errors():
            self._dataset: Any = gdal.OpenEx(str(path), open_flags)
        if self._dataset is None:
            raise OSError(tr("it does not open as a database"))

    def __enter__(self) -> Database:
        return self

    def __exit__(self, *_: object) -> None:
        dataset = self._dataset
        self._dataset = None
        if self._in_transaction:
            # After a full disk this fails, because SQLite has already rolled back.
            with suppress(RuntimeError):
                dataset.RollbackTransaction()
        # From GDAL 3.8, a layer keeps its file open for as long as a traceback refers to it, unless it is closed.
        if hasattr(dataset, "Close"):
            with suppress(RuntimeError):
                dataset.Close()

    def sql(self, statement: str) -> list[Any]:
        """Run a statement, and return the first value of each row of its result."""
        with gdal_errors():
            result = self._dataset.ExecuteSQL(statement)
        if result is None:
            return []
        try:
            with gdal_errors():
                return [row.GetField(0) for row in result]
        finally:
            self._dataset.ReleaseResultSet(result)

    def table_names(self) -> list[str]:
        """The names of all tables and views, including those that are not layers."""
        return self.sql("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')")

    def data_table_names(self) -> list[str]:
        """The names of the tables that hold features or tiles, and not styles, indexes or metadata."""
        names = self.table_names()
        if "gpkg_contents" in names:
            tile_tables = [name for name in names if name.startswith(_RASTER_TABLE_PREFIXES)]
            names = self.sql("SELECT table_name FROM gpkg_contents") + tile_tables
        elif "geometry_columns" in names:
            names = self.layer_names()
        return sorted(name for name in names if name not in (_STYLE_TABLE, _PROJECT_TABLE))

    def layer_names(self) -> list[str]:
        return [self._dataset.GetLayer(index).GetName() for index in range(self._dataset.GetLayerCount())]

    def has_all_features(self, expected_count: int) -> bool:
        """Whether the first layer has that many features, and can be read to the last of them."""
        layer = self._dataset.GetLayer(0)
        with gdal_errors():
            if layer.GetFeatureCount() < expected_count:
                return False
            if is_database_path(self.path):
                return True  # A transaction never leaves part of a row.
            # A Shapefile's count comes from its index alone, so the last feature must be read.
            if layer.SetNextByIndex(expected_count - 1) != ogr.OGRERR_NONE:
                return False
            return bool(layer.GetNextFeature())

    def feature_count(self, table: str) -> int:
        """The number of rows in a table, or 0 if there is no such table."""
        if table not in self.layer_names():
            return 0
        return int(self._dataset.GetLayerByName(table).GetFeatureCount())

    def extent(self, table: str) -> list[float] | None:
        """West, east, south and north of a GeoPackage's table, or None if it has no geometry."""
        # GDAL would take the extent of a table that was filled with SQL from its index, which is less exact.
        of_table = f"FROM gpkg_contents WHERE table_name = {sql_text(table)}"
        edges = [self.sql(f"SELECT {edge} {of_table}")[0] for edge in ("min_x", "max_x", "min_y", "max_y")]
        return None if None in edges else [round(edge, _EXTENT_DECIMALS) for edge in edges]

    def digest(self, table: str) -> str:
        """A hash of a table's CRS, field names and rows."""
        with gdal_errors():
            if table.casefold() in map(str.casefold, self.layer_names()):
                return _digest_of_layer(self._dataset.GetLayerByName(table))
            # Tiles are not a layer.
            rows = self._dataset.ExecuteSQL(f"SELECT * FROM {sql_name(table)}")  # nosec B608: quoted
            if rows is None:
                raise OSError(table)
            try:
                return _digest_of_layer(rows)
            finally:
                self._dataset.ReleaseResultSet(rows)

    def rename_only_table(self, name: str) -> None:
        with gdal_errors():
            self._dataset.GetLayer(0).Rename(name)

    def require_writable(self) -> None:
        """Raise OSError if the database cannot be written, as when another program is writing to it."""
        self.sql("BEGIN IMMEDIATE")
        self.sql("ROLLBACK")

    def begin(self) -> None:
        # Changed pages stay in memory until the commit, so the file is unchanged if the process is killed before it.
        self.sql("PRAGMA cache_spill = OFF")
        with gdal_errors():
            self._dataset.StartTransaction()
        self._in_transaction = True

    def commit(self) -> None:
        with gdal_errors():
            if self._dataset.CommitTransaction() != ogr.OGRERR_NONE:
                raise OSError(gdal.GetLastErrorMsg())
        self._in_transaction = False

    def copy_table(self, source: Database, table: str, feedback: Feedback) -> None:
        """Copy the first layer of `source` into this database as `table`, replacing any table of that name."""
        source_layer = source._dataset.GetLayer(0)
        options = [f"FID={source_layer.GetFIDColumn()}", f"GEOMETRY_NAME={source_layer.GetGeometryColumn() or 'geom'}"]
        with gdal_errors():
            self._delete_table(table)
            layer = self._dataset.CreateLayer(table, source_layer.GetSpatialRef(), source_layer.GetGeomType(), options)
        with gdal_errors():
            for definition in source_layer.schema:
                layer.CreateField(definition)
        if self._can_copy_with_sql(source, source_layer, layer):
            copy_rows(self.sql, source.path, source_layer.GetName(), table, feedback)
            return
        with gdal_errors():
            # Features are copied one by one, because GDAL's function for copying a layer commits as it goes.
            feature = ogr.Feature(layer.GetLayerDefn())
            feature_count = max(source_layer.GetFeatureCount(), 1)
            for number, source_feature in enumerate(source_layer):
                if number % BATCH == 0:
                    feedback.step(number / feature_count)
                feature.SetFrom(source_feature)
                feature.SetFID(source_feature.GetFID())
                if layer.CreateFeature(feature) != ogr.OGRERR_NONE:
                    raise OSError(gdal.GetLastErrorMsg())
            layer.SyncToDisk()

    def _can_copy_with_sql(self, source: Database, source_layer: Any, layer: Any) -> bool:
        """Whether the rows can stay just as they are stored. Each geometry holds the number of its CRS."""
        if self.path.suffix.lower() != ".gpkg" or source.path.suffix.lower() != ".gpkg":
            return False
        if ogr.GT_Flatten(source_layer.GetGeomType()) not in _PLAIN_GEOMETRY_TYPES:
            return False
        with gdal_errors():
            # GDAL creates the table and its index only now.
            layer.SyncToDisk()
        return self._geometry_column(layer.GetName()) == source._geometry_column(source_layer.GetName())

    def _geometry_column(self, table: str) -> list[str]:
        """The name and CRS number of a table's geometry column, if it has one."""
        of_table = f"WHERE table_name = {sql_text(table)}"
        return self.sql(f"SELECT column_name || srs_id FROM gpkg_geometry_columns {of_table}")  # nosec B608: quoted

    def _delete_table(self, table: str) -> None:
        for index, name in enumerate(self.layer_names()):
            if name.casefold() == table.casefold():
                self._dataset.DeleteLayer(index)
                return

    def store_style(self, table: str | None, style_xml: StyleXml, token: str) -> None:
        """Store a table's style and record where QGIS looks for them. If `table` is None, the first layer is meant.

        Other styles of the table are kept, but are no longer the default. `token` identifies the run, so that
        `has_committed` can tell later whether its transaction was committed.
        """
        layer = self._dataset.GetLayerByName(table) if table else self._dataset.GetLayer(0)
        self._insert_default_style(layer.GetName(), layer.GetGeometryColumn(), style_xml.style, token)
        if self.path.suffix.lower() == ".gpkg":
            self._insert_metadata(layer, style_xml.metadata)

    def _insert_default_style(self, table: str, geometry_column: str, qml: str, token: str) -> None:
        style_table = self._open_or_create_style_table()
        for_table = f"f_table_name = {sql_text(table)}"
        self.sql(f"DELETE FROM {_STYLE_TABLE} WHERE {for_table} AND styleName = '{STYLE_NAME}'")  # nosec B608: quoted
        self.sql(f"UPDATE {_STYLE_TABLE} SET useAsDefault = 0 WHERE {for_table}")  # nosec B608: quoted
        values = {
            "f_table_catalog": "",
            "f_table_schema": "",
            "f_table_name": table,
            "f_geometry_column": geometry_column,
            "styleName": STYLE_NAME,
            "styleQML": qml,
            "styleSLD": "",
            "useAsDefault": 1,
            "description": _style_description(token),
        }
        row = ogr.Feature(style_table.GetLayerDefn())
        for column, value in values.items():
            row.SetField(column, value)
        with gdal_errors():
            style_table.CreateFeature(row)

    def _insert_metadata(self, layer: Any, metadata_xml: str) -> None:
        table = layer.GetName()
        with gdal_errors():
            # Setting any item makes GDAL create the metadata tables.
            layer.SetMetadataItem("CREATOR", STYLE_NAME)
            self._dataset.FlushCache()
        self.sql(
            "INSERT INTO gpkg_metadata (md_scope, md_standard_uri, mime_type, metadata) "  # nosec B608: quoted
            f"VALUES ('dataset', '{_QGIS_METADATA_STANDARD}', 'text/xml', {sql_text(metadata_xml)})"
        )
        self.sql(
            "INSERT INTO gpkg_metadata_reference (reference_scope, table_name, md_file_id) "  # nosec B608: quoted
            f"VALUES ('table', {sql_text(table)}, last_insert_rowid())"
        )

    def _open_or_create_style_table(self) -> Any:
        """QGIS's table of styles, as an OGR layer."""
        if _STYLE_TABLE in self.table_names():
            return self._dataset.GetLayerByName(_STYLE_TABLE)
        with gdal_errors():
            style_table = self._dataset.CreateLayer(_STYLE_TABLE, None, ogr.wkbNone, ["FID=id"])
            use_as_default = ogr.FieldDefn("useAsDefault", ogr.OFTInteger)
            use_as_default.SetSubType(ogr.OFSTBoolean)
            update_time = ogr.FieldDefn("update_time", ogr.OFTDateTime)
            update_time.SetDefault("CURRENT_TIMESTAMP")
            for definition in (
                *map(ogr.FieldDefn, _FIRST_STYLE_COLUMNS),
                use_as_default,
                *map(ogr.FieldDefn, ("description", "owner", "ui")),
                update_time,
            ):
                style_table.CreateField(definition)
            style_table.SyncToDisk()
        return style_table


def crs_text_of(layer_or_raster: Any) -> str | None:
    """The code of the CRS, or its definition if it has no code. The code is the same in every version of GDAL."""
    crs = layer_or_raster.GetSpatialRef()
    if crs is None:
        return None
    return str(crs.GetAuthorityCode(None) or crs.ExportToWkt())


def _digest_of_layer(layer: Any) -> str:
    crs_text = crs_text_of(layer)
    checksum = hashlib.sha256(repr((crs_text, [definition.name for definition in layer.schema])).encode())
    readers = [_FIELD_READERS.get(definition.type, ogr.Feature.GetFieldAsString) for definition in layer.schema]
    for feature in layer:
        values = [
            read(feature, index) if feature.IsFieldSetAndNotNull(index) else None for index, read in enumerate(readers)
        ]
        checksum.update(ascii(values).encode())
        geometry = feature.GetGeometryRef()
        if geometry is not None:
            checksum.update(bytes(geometry.ExportToIsoWkb()))
    return checksum.hexdigest()[:_DIGEST_LENGTH]


def user_tables(path: Path) -> list[str]:
    """The names of a database's layers, rasters, stored projects and other tables that are not internal.

    The list is empty for a file that is missing or is not a database. An unreadable database raises OSError.
    """
    if not path.is_file() or not _is_sqlite_file(path):
        return []
    with Database(path) as database:
        names = database.table_names() if path.suffix.lower() == ".gpkg" else database.layer_names()
    return [name for name in names if name != _STYLE_TABLE and not name.startswith(_INTERNAL_TABLE_PREFIXES)]


def layer_count(path: Path) -> int:
    """The number of layers in a vector file of any format, or 0 if it is missing or unreadable."""
    with suppress(OSError):
        if path.exists():
            with Database(path) as database:
                return len(database.layer_names())
    return 0


def count_rows(path: Path, table: str) -> int:
    """The number of rows in a table, or 0 if its file cannot be read."""
    with suppress(OSError):
        if path.exists():
            with Database(path) as database:
                return database.feature_count(table)
    return 0


def has_committed(path: str, token: str) -> bool:
    """Whether the run with this token committed its transaction in the database."""
    if not Path(path).exists():
        return False
    # It is opened for update, so that SQLite can finish undoing a commit that was interrupted.
    with Database(Path(path), update=True) as database:
        description = sql_text(_style_description(token))
        query = f"SELECT 1 FROM {_STYLE_TABLE} WHERE description = {description}"  # nosec B608: quoted
        return _STYLE_TABLE in database.table_names() and bool(database.sql(query))


def require_disk_space(database_path: Path, staged_paths: Sequence[Path]) -> None:
    """Raise OSError unless the database's disk has room for twice the size of the staged files.

    Otherwise a full disk would be noticed only at the commit, when another database may already have committed.
    """
    free_bytes = shutil.disk_usage(database_path.parent).free
    staged_bytes = sum(path.stat().st_size for path in staged_paths)
    if free_bytes < 2 * staged_bytes:
        raise OSError(tr("the disk is nearly full"))


def _is_sqlite_file(path: Path) -> bool:
    with suppress(RuntimeError):
        return gdal.IdentifyDriverEx(str(path), allowed_drivers=["GPKG", "SQLite"]) is not None
    return False


def _style_description(token: str) -> str:
    return f"{STYLE_NAME} {token}"
