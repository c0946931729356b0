"""Tables that a study has read, kept so that its next steps need not read and check them again."""

from __future__ import annotations

from collections import OrderedDict
from dataclasses import dataclass
from threading import Lock

from ...liq_core.boreholes.checks import Boreholes
from .reading import LayerContent

_MAX_CACHED_ROWS = 100_000
"""The limit for all tables together. A large study would otherwise keep its memory after the run."""


@dataclass
class CachedTable:
    """It holds no QGIS object, because steps run in different threads. Nothing may change its arrays."""

    row_count: int = 0
    content: LayerContent | None = None
    boreholes: Boreholes | None = None
    """For a table of logs, the result of checking it."""


_tables: OrderedDict[str, CachedTable] = OrderedDict()
_lock = Lock()


def cached_table(version: str | None, row_count: int) -> CachedTable:
    """The entry for the table with this version. The caller fills what it lacks.

    Without a version, the entry is always a new one that is not kept.
    """
    if version is None or row_count >= _MAX_CACHED_ROWS:
        return CachedTable()
    with _lock:
        entry = _tables.setdefault(version, CachedTable(row_count))
        _tables.move_to_end(version)
        while sum(table.row_count + 1 for table in _tables.values()) > _MAX_CACHED_ROWS:
            _tables.popitem(last=False)
        return entry


def clear_cached_tables() -> None:
    with _lock:
        _tables.clear()
