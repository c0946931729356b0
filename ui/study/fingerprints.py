"""What an input holds, as a short text that is the same wherever and whenever it was copied."""

from __future__ import annotations

import hashlib
import json
from functools import lru_cache
from pathlib import Path
from typing import Any

from ...liq_core.files.sources import is_supported_file
from ..layers.outputs.databases import DATABASE_SUFFIXES, Database
from ..layers.outputs.locations import dataset_file_names, existing_files

_READ_UP_TO_BYTES = 30_000_000


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=str).encode()).hexdigest()[:16]


def fingerprint(source: str) -> str | None:
    """Of a file, a folder of logs, or a table of a database. None if it is not there."""
    name, _, options = source.partition("|")
    path = Path(name)
    try:
        if path.is_dir():
            files = sorted(own for own in path.rglob("*") if is_supported_file(own.name) and own.is_file())
            return (
                digest([(own.relative_to(path).as_posix(), _of_file(own, _stamp(own))) for own in files])
                if files
                else None
            )
        if not path.is_file():
            return None
        if path.suffix.lower() in DATABASE_SUFFIXES and options.startswith("layername="):
            # QGIS changes such a file by merely opening it, and keeps fresh edits in a file beside it.
            stamps = tuple(_stamp(own) for own in (path, Path(f"{path}-wal")) if own.exists())
            return _of_table(path, options.removeprefix("layername=").partition("|")[0], stamps)
        parts = existing_files(path.parent, dataset_file_names(path)) if path.suffix.lower() == ".shp" else [path]
        return digest([_of_file(own, _stamp(own)) for own in parts])
    except OSError:
        return None


def _stamp(path: Path) -> tuple[int, int]:
    facts = path.stat()
    return facts.st_size, facts.st_mtime_ns


@lru_cache(maxsize=200_000)
def _of_file(path: Path, stamp: tuple[int, int]) -> str:
    """A file too large to read each time goes by its size and date."""
    if stamp[0] > _READ_UP_TO_BYTES:
        return digest([stamp[0], stamp[1] // 2_000_000_000])
    return hashlib.sha256(path.read_bytes()).hexdigest()


@lru_cache(maxsize=256)
def _of_table(path: Path, table: str, stamps: object) -> str | None:
    with Database(path) as database:
        return database.digest(table)
