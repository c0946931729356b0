"""A GeoPackage's spatial index, packed at once. Adding boxes one by one takes longer than writing the table."""

from __future__ import annotations

import math
import sqlite3
import struct

import numpy as np

from ...liq_core.arrays import Array

# A node, as SQLite's file format has it: the tree's depth, the number of entries, and the entries.
_HEAD = struct.Struct(">HH")
_ENTRY = np.dtype([("id", ">i8"), ("box", ">f4", 4)])
_ROOT = 1


def pack_index(database: sqlite3.Connection, nodes: str, leaves: str, parents: str, ids: Array, bounds: Array) -> None:
    """Fill the three tables behind an empty R-tree, whose names come quoted."""
    ((size,),) = database.execute(f"SELECT length(data) FROM {nodes}")  # nosec B608: quoted
    room, boxes = (size - _HEAD.size) // _ENTRY.itemsize, bounds[:, [0, 2, 1, 3]].astype(np.float32)
    # Outward, so that rounding never hides a feature.
    boxes = np.nextafter(boxes, np.array([-np.inf, np.inf] * 2, np.float32))
    depth, free = 0, _ROOT + 1
    while len(ids):
        order, starts = _in_tiles(boxes, room), np.arange(0, len(ids), room)
        entries, is_root = np.empty(len(ids), _ENTRY), len(starts) == 1
        entries["id"], entries["box"], boxes = ids[order], boxes[order], boxes[order]
        numbers = np.arange(len(starts)) + (_ROOT if is_root else free)
        parts = (entries[start : start + room] for start in starts.tolist())
        blobs = ((_HEAD.pack(depth * is_root, len(own)) + own.tobytes()).ljust(size, b"\0") for own in parts)
        database.executemany(f"INSERT OR REPLACE INTO {nodes} VALUES (?, ?)", zip(numbers.tolist(), blobs))  # nosec B608: quoted
        holders = numbers[np.argsort(order) // room]
        statement = f"INSERT INTO {parents if depth else leaves} VALUES (?, ?)"  # nosec B608: quoted
        database.executemany(statement, zip(ids.tolist(), holders.tolist()))
        boxes = np.where([True, False] * 2, np.minimum.reduceat(boxes, starts), np.maximum.reduceat(boxes, starts))
        ids, depth, free = numbers[: 0 if is_root else None], depth + 1, free + len(starts)


def _in_tiles(boxes: Array, room: int) -> Array:
    """An order in which each run of `room` boxes lies close together: strips from the west, each from the south."""
    in_a_strip = room * math.ceil(math.sqrt(len(boxes) / room))
    strip = np.argsort(np.argsort(boxes[:, 0], kind="stable")) // in_a_strip
    return np.lexsort((boxes[:, 2], strip))
