"""Read and write whole GeoPackage tables through SQLite, several times faster than through QGIS.

Only plain tables are handled: integers, reals and text, with flat points, lines or polygons of the layer's declared
type. Anything else raises `NeedsQgisError`, and the caller then lets QGIS do the work.
"""

from __future__ import annotations

import re
import sqlite3
import struct
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsField, QgsVectorLayer
from qgis.PyQt.QtCore import QMetaType

from ...liq_core.arrays import Array
from .bulk import BATCH
from .rtree import pack_index
from .sql import sql_name
from .wkb import all_plain_wkb

Batch = tuple[Sequence[int], list[bytes], list[Sequence[Any]]]
"""Feature ids, geometries as WKB, and a column for each field."""

_PLAIN_SOURCE = re.compile(r"(?i)([^|]+\.gpkg)(?:\|layername=([^|]+))?")
_PLAIN_SQL_TYPE = re.compile(r"(?i)INTEGER|INT|MEDIUMINT|REAL|DOUBLE|TEXT(\(\d+\))?")
_PYTHON_TYPES = {
    QMetaType.Type.Int: int,
    QMetaType.Type.LongLong: int,
    QMetaType.Type.Double: float,
    QMetaType.Type.QString: str,
}
LARGEST_INT32 = 2**31 - 1
INDEX_TABLE_ENDINGS = ("node", "rowid", "parent")
"""SQLite keeps a spatial index in three tables, whose names end in these."""
# A geometry starts with "GP", the version 0 and a byte of flags. The flags give the byte order and the envelope's kind.
# These are the headers of geometries that are neither empty nor of an extended type.
_ENVELOPE_BYTES = (0, 32, 48, 48, 64)
_HEADER_BYTES = {
    b"GP\0" + bytes([2 * envelope_kind + byte_order]): 8 + envelope_bytes
    for envelope_kind, envelope_bytes in enumerate(_ENVELOPE_BYTES)
    for byte_order in (0, 1)
}
_HEADER_WITHOUT_ENVELOPE = b"GP\0\1"


class NeedsQgisError(Exception):
    """This table or layer needs to be read or written by QGIS."""


def is_plain_column(field: QgsField, values: Sequence[Any]) -> bool:
    """Whether a field is of integers, reals or text, and each value is NULL or of that very type."""
    python_type = _PYTHON_TYPES.get(field.type())
    if python_type is None or not set(map(type, values)) <= {python_type, type(None)}:
        return False
    if field.type() == QMetaType.Type.Int:
        return all(abs(value) <= LARGEST_INT32 for value in set(values) if value is not None)
    return True


def read_batches(layer: Any, names: Sequence[str]) -> Iterator[Batch]:
    """The named fields and the geometries of a layer that shows its table just as it is stored."""
    path, table = _stored_table(layer)
    try:
        with closing(sqlite3.connect(_read_only_uri(path), uri=True)) as database:
            rows = database.execute(_select_statement(database, table, names))
            fields = [layer.fields().field(name) for name in names]
            while batch := rows.fetchmany(BATCH):
                ids, blobs, *columns = zip(*batch)
                shapes = [_wkb_in(blob) for blob in blobs]
                if not all_plain_wkb(shapes, layer.wkbType()) or not all(map(is_plain_column, fields, columns)):
                    raise NeedsQgisError
                yield ids, shapes, list(columns)
    except (sqlite3.Error, OSError) as error:
        raise NeedsQgisError from error


def _stored_table(layer: Any) -> tuple[Path, str | None]:
    """The file behind a layer, and its table if the layer's source names one."""
    # On macOS, Python has a separate copy of SQLite, and closing a file there would drop QGIS's locks.
    if sys.platform == "darwin" or not isinstance(layer, QgsVectorLayer):
        raise NeedsQgisError
    source = _PLAIN_SOURCE.fullmatch(layer.source())
    if source is None or layer.providerType() != "ogr" or layer.isEditable() or layer.subsetString():
        raise NeedsQgisError
    return Path(source[1]), source[2]


def _read_only_uri(path: Path) -> str:
    # SQLite wants an empty authority before the path of a network share.
    return re.sub("^file://(?!/)", "file:////", path.absolute().as_uri()) + "?mode=ro"


def _select_statement(database: sqlite3.Connection, table: str | None, names: Sequence[str]) -> str:
    tables = [name for (name,) in database.execute("SELECT table_name FROM gpkg_contents") if name != "layer_styles"]
    if table is None and len(tables) == 1:
        table = tables[0]
    if table is None or table not in tables:
        raise NeedsQgisError
    columns = database.execute("SELECT name, type, pk FROM pragma_table_info(?)", [table]).fetchall()
    sql_types = {name: sql_type.upper() for name, sql_type, _ in columns}
    keys = [name for name, _, is_key in columns if is_key]
    if len(keys) != 1 or sql_types[keys[0]] != "INTEGER":
        raise NeedsQgisError
    # A joined or virtual field is not in the table, and so has no type here.
    if not all(_PLAIN_SQL_TYPE.fullmatch(sql_types.get(name, "")) for name in names):
        raise NeedsQgisError
    geometry_columns = dict(database.execute("SELECT lower(table_name), column_name FROM gpkg_geometry_columns"))
    (folded_table,) = database.execute("SELECT lower(?)", [table]).fetchone()
    geometry_column = geometry_columns.get(folded_table)
    if geometry_column is not None and geometry_column not in sql_types:
        raise NeedsQgisError
    geometry = "NULL" if geometry_column is None else sql_name(geometry_column)
    selected = ", ".join([sql_name(keys[0]), geometry, *map(sql_name, names)])
    return f"SELECT {selected} FROM {sql_name(table)} ORDER BY 1"  # nosec B608: quoted


def _wkb_in(blob: object) -> bytes:
    """The WKB after a geometry's header. NULL gives no bytes."""
    if blob is None:
        return b""
    if not isinstance(blob, bytes):
        raise NeedsQgisError
    header_bytes = _HEADER_BYTES.get(blob[:4])
    if header_bytes is None or len(blob) <= header_bytes:
        raise NeedsQgisError
    return blob[header_bytes:]


def fill_table(
    path: Path, names: Sequence[str], batches: Iterator[tuple[list[bytes], list[Sequence[Any]]]], bounds: Array | None
) -> None:
    """Fill the one empty table of a file that nothing else has open. `bounds` is NaN where a feature has no shape."""
    try:
        with closing(sqlite3.connect(path, isolation_level=None)) as database:
            # The file is thrown away unless this succeeds, and is flushed before it is put in place.
            database.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -65536")
            database.execute("BEGIN")
            _fill(database, names, batches, bounds)
            database.execute("COMMIT")
    except (sqlite3.Error, OverflowError, UnicodeError) as error:
        # If the disk is the cause, QGIS fails too, and that failure is the one reported.
        raise NeedsQgisError from error


def _fill(
    database: sqlite3.Connection,
    names: Sequence[str],
    batches: Iterator[tuple[list[bytes], list[Sequence[Any]]]],
    bounds: Array | None,
) -> None:
    tables = [name for (name,) in database.execute("SELECT table_name FROM gpkg_contents")]
    # GDAL says nothing when the disk fills while it makes the table.
    if len(tables) != 1:
        raise NeedsQgisError
    table = tables[0]
    geometry = database.execute("SELECT column_name, srs_id FROM gpkg_geometry_columns").fetchone()
    geometry_column, srs_id = geometry or (None, 0)
    # The triggers call functions that only GDAL's connection has, so they are dropped during the inserts.
    triggers = database.execute(
        "SELECT name, sql FROM sqlite_master WHERE type = 'trigger' AND tbl_name = ?", [table]
    ).fetchall()
    for trigger_name, _ in triggers:
        database.execute(f"DROP TRIGGER {sql_name(trigger_name)}")
    ids = _insert_rows(database, table, names, geometry_column, srs_id, batches)
    for _, create_trigger in triggers:
        database.execute(create_trigger)
    database.execute("UPDATE gpkg_ogr_contents SET feature_count = ?", [len(ids)])
    if bounds is not None and not np.isnan(bounds).all():
        has_shape = ~np.isnan(bounds[:, 0])
        rtree = f"rtree_{table}_{geometry_column}"
        nodes, leaves, parents = (sql_name(f"{rtree}_{part}") for part in INDEX_TABLE_ENDINGS)
        pack_index(database, nodes, leaves, parents, np.array(ids, np.int64)[has_shape], bounds[has_shape])
        extent = [*np.nanmin(bounds[:, :2], axis=0).tolist(), *np.nanmax(bounds[:, 2:], axis=0).tolist()]
        database.execute("UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ?", extent)


def _insert_rows(
    database: sqlite3.Connection,
    table: str,
    names: Sequence[str],
    geometry_column: str | None,
    srs_id: int,
    batches: Iterator[tuple[list[bytes], list[Sequence[Any]]]],
) -> list[int]:
    """Insert every batch, and return the feature ids."""
    key_index = next((index for index, name in enumerate(names) if name.lower() == "fid"), None)
    column_names = [*names, geometry_column] if geometry_column else names
    targets = ", ".join(map(sql_name, column_names))
    placeholders = ", ".join("?" for _ in column_names)
    insert = f"INSERT INTO {sql_name(table)} ({targets}) VALUES ({placeholders})"  # nosec B608: quoted
    header = _HEADER_WITHOUT_ENVELOPE + struct.pack("<i", srs_id)
    ids: list[int] = []
    for shapes, columns in batches:
        if geometry_column:
            columns = [*columns, [header + wkb if wkb else None for wkb in shapes]]
        database.executemany(insert, zip(*columns))
        if key_index is None:
            ids += range(len(ids) + 1, len(ids) + len(columns[0]) + 1)
        else:
            ids += columns[key_index]
    return ids
