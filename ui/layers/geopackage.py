"""Whole GeoPackage tables through SQLite, several times faster than a feature at a time through QGIS."""

from __future__ import annotations

import errno
import os
import re
import sqlite3
import struct
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsVectorLayer

from ...liq_core.arrays import Array
from .bulk import BATCH
from .rtree import pack_index

Batch = tuple[Sequence[int], list[bytes], list[Sequence[Any]]]
"""Feature ids, shapes as WKB, and a column for each field."""

_PLAIN_SOURCE = re.compile(r"(?i)([^|]+\.gpkg)(?:\|layername=([^|]+))?")
_KINDS = {"INT": "INTEGER", "REAL": "REAL", "DOUBLE": "REAL", "TEXT": "TEXT"}
_HEADER_BYTES = [8 + (0, 32, 48, 48, 64, 0, 0, 0)[flags >> 1 & 7] for flags in range(256)]
_IS_EMPTY = 16


class UnsuitedError(Exception):
    """This table or layer needs QGIS's own reading or writing."""


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def read_batches(layer: Any, names: Sequence[str]) -> Iterator[Batch]:
    """Only for a layer that shows its table just as it is stored."""
    is_plain = isinstance(layer, QgsVectorLayer) and layer.providerType() == "ogr" and not layer.isEditable()
    source = _PLAIN_SOURCE.fullmatch(layer.source()) if is_plain and not layer.subsetString() else None
    # On macOS, Python has an SQLite of its own, and closing a file there would drop the locks of QGIS's.
    if source is None or sys.platform == "darwin":
        raise UnsuitedError
    try:
        with closing(sqlite3.connect(_read_only(Path(source[1])), uri=True)) as database:
            rows = database.execute(_selection(database, source[2], names))
            while batch := rows.fetchmany(BATCH):
                ids, blobs, *columns = zip(*batch)
                shapes = [b"" if not own or own[3] & _IS_EMPTY else own[_HEADER_BYTES[own[3]] :] for own in blobs]
                if b"\0" in {own[:1] for own in shapes}:  # big-endian
                    raise UnsuitedError
                yield ids, shapes, list(columns)
    except (sqlite3.Error, OSError, IndexError, TypeError) as error:
        raise UnsuitedError from error


def _read_only(path: Path) -> str:
    """A share's path needs an empty authority before it."""
    return re.sub("^file://(?!/)", "file:////", path.absolute().as_uri()) + "?mode=ro"


def _selection(database: sqlite3.Connection, table: str | None, names: Sequence[str]) -> str:
    shaped = dict(database.execute("SELECT table_name, column_name FROM gpkg_geometry_columns"))
    tables = [name for (name,) in database.execute("SELECT table_name FROM gpkg_contents") if name != "layer_styles"]
    table = table or (tables[0] if len(tables) == 1 else "")
    facts = {
        name: (kind.upper(), is_key)
        for _, name, kind, _, _, is_key in database.execute(f"PRAGMA table_info({_quoted(table)})")
    }
    keys = [name for name, (kind, is_key) in facts.items() if is_key and kind == "INTEGER"]
    kinds = [next((own for word, own in _KINDS.items() if word in facts.get(name, ("",))[0]), None) for name in names]
    if table not in tables or len(keys) != 1 or None in kinds:
        raise UnsuitedError
    columns = [
        _quoted(keys[0]),
        _quoted(shaped[table]) if table in shaped else "NULL",
        *(f"CAST({_quoted(name)} AS {kind})" for name, kind in zip(names, kinds)),
    ]
    return f"SELECT {', '.join(columns)} FROM {_quoted(table)} ORDER BY 1"  # nosec B608: quoted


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
    except sqlite3.Error as error:
        is_of_this_sqlite = re.search("no such module|may not be modified", str(error))
        raise (UnsuitedError if is_of_this_sqlite else OSError)(str(error)) from error


def _fill(
    database: sqlite3.Connection,
    names: Sequence[str],
    batches: Iterator[tuple[list[bytes], list[Sequence[Any]]]],
    bounds: Array | None,
) -> None:
    (table,) = database.execute("SELECT table_name FROM gpkg_contents").fetchone() or [None]
    if table is None:  # GDAL says nothing when the disk fills while it lays the table out
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    shaped = database.execute("SELECT column_name, srs_id FROM gpkg_geometry_columns").fetchall()
    column, crs = shaped[0] if shaped else ("", 0)
    # They call functions that only GDAL's connection has.
    triggers = database.execute(
        "SELECT name, sql FROM sqlite_master WHERE type = 'trigger' AND tbl_name = ?", [table]
    ).fetchall()
    for name, _ in triggers:
        database.execute(f"DROP TRIGGER {_quoted(name)}")
    key = next((at for at, name in enumerate(names) if name.lower() == "fid"), None)
    into = ", ".join(map(_quoted, [*names, *filter(None, [column])]))
    insert = f"INSERT INTO {_quoted(table)} ({into}) VALUES ({', '.join('?' * (len(names) + bool(column)))})"  # nosec B608: quoted
    header, ids = b"GP\0\1" + struct.pack("<i", crs), list[int]()
    for shapes, columns in batches:
        count = len(columns[0] if columns else shapes)
        database.executemany(
            insert, zip(*columns, *([[header + own if own else None for own in shapes]] if column else []))
        )
        ids += range(len(ids) + 1, len(ids) + count + 1) if key is None else columns[key]
    for _, statement in triggers:
        database.execute(statement)
    database.execute("UPDATE gpkg_ogr_contents SET feature_count = ?", [len(ids)])
    if bounds is not None and not np.isnan(bounds).all():
        known = ~np.isnan(bounds[:, 0])
        nodes, leaves, parents = (_quoted(f"rtree_{table}_{column}_{own}") for own in ("node", "rowid", "parent"))
        pack_index(database, nodes, leaves, parents, np.array(ids, np.int64)[known], bounds[known])
        extent = [*np.nanmin(bounds[:, :2], axis=0).tolist(), *np.nanmax(bounds[:, 2:], axis=0).tolist()]
        database.execute("UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ?", extent)
