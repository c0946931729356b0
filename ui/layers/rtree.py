"""Build a GeoPackage's spatial index in one pass. Adding boxes one by one takes longer than writing the table.

A box is (west, east, south, north), which is the order in SQLite's R-tree.
"""

from __future__ import annotations

import math
import sqlite3
import struct

import numpy as np

from ...liq_core.arrays import Array

# In SQLite's file format, a node holds the depth of the tree (in the root only), its number of entries, and the
# entries. An entry of a leaf node has a feature's id, and an entry of any other node has a child node's number.
_NODE_HEADER = struct.Struct(">HH")
_ENTRY = np.dtype([("id", ">i8"), ("box", ">f4", 4)])
_ROOT_NUMBER = 1
_IS_LOWER_EDGE = np.array([True, False, True, False])
_OUTWARDS = np.array([-np.inf, np.inf, -np.inf, np.inf], np.float32)


def pack_index(
    database: sqlite3.Connection, node_table: str, rowid_table: str, parent_table: str, ids: Array, bounds: Array
) -> None:
    """Fill the three tables of an empty R-tree, from the leaves up to the root. The tables' names must be quoted.

    `ids` has the id of each feature, and `bounds` has its west, south, east and north, with shape (features, 4).
    """
    (node_bytes,) = database.execute(f"SELECT length(data) FROM {node_table}").fetchone()  # nosec B608: quoted
    capacity = (node_bytes - _NODE_HEADER.size) // _ENTRY.itemsize
    # The edges are rounded outwards, so that a search never misses a feature.
    boxes = np.nextafter(bounds[:, [0, 2, 1, 3]].astype(np.float32), _OUTWARDS)
    depth = 0
    next_free_number = _ROOT_NUMBER + 1
    while len(ids):
        order = _spatial_order(boxes, capacity)
        boxes = boxes[order]
        node_starts = np.arange(0, len(ids), capacity)
        is_root = len(node_starts) == 1
        node_numbers = np.arange(len(node_starts)) + (_ROOT_NUMBER if is_root else next_free_number)

        blobs = _node_blobs(ids[order], boxes, capacity, node_bytes, tree_depth=depth if is_root else 0)
        insert_node = f"INSERT OR REPLACE INTO {node_table} VALUES (?, ?)"  # nosec B608: quoted
        database.executemany(insert_node, zip(node_numbers.tolist(), blobs))

        # The other two tables say which node holds each feature, and which holds each child node.
        node_of_entry = node_numbers[np.argsort(order) // capacity]
        lookup_table = rowid_table if depth == 0 else parent_table
        insert_lookup = f"INSERT INTO {lookup_table} VALUES (?, ?)"  # nosec B608: quoted
        database.executemany(insert_lookup, zip(ids.tolist(), node_of_entry.tolist()))
        if is_root:
            return

        # The nodes of this level are the entries of the next.
        ids = node_numbers
        lowest_edges = np.minimum.reduceat(boxes, node_starts)
        highest_edges = np.maximum.reduceat(boxes, node_starts)
        boxes = np.where(_IS_LOWER_EDGE, lowest_edges, highest_edges)
        depth += 1
        next_free_number += len(node_numbers)


def _node_blobs(ids: Array, boxes: Array, capacity: int, node_bytes: int, tree_depth: int) -> list[bytes]:
    """The stored form of each node, where each run of `capacity` entries makes one node."""
    entries = np.empty(len(ids), _ENTRY)
    entries["id"] = ids
    entries["box"] = boxes
    blobs = []
    for start in range(0, len(entries), capacity):
        node_entries = entries[start : start + capacity]
        blob = _NODE_HEADER.pack(tree_depth, len(node_entries)) + node_entries.tobytes()
        blobs.append(blob.ljust(node_bytes, b"\0"))
    return blobs


def _spatial_order(boxes: Array, capacity: int) -> Array:
    """An order in which each run of `capacity` boxes lies close together.

    The boxes are divided into strips from west to east, and each strip is sorted from south to north.
    """
    west = boxes[:, 0]
    south = boxes[:, 2]
    boxes_per_strip = capacity * math.ceil(math.sqrt(len(boxes) / capacity))
    rank_from_west = np.argsort(np.argsort(west, kind="stable"))
    return np.lexsort((south, rank_from_west // boxes_per_strip))
