"""Fingerprints: short texts that change when an input's content does, and not when it is copied or moved.

A file over 30 MB is not read, unless it is a database. Its size and modification time stand for its content.
"""

from __future__ import annotations

import hashlib
import json
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from ...liq_core.files.sources import is_supported_file
from ..layers.outputs.databases import DATABASE_SUFFIXES, Database
from ..layers.outputs.locations import dataset_file_names, existing_files

_MAX_BYTES_TO_READ = 30_000_000
_TIME_RESOLUTION_NS = 2_000_000_000
"""Some file systems keep a file's time only to two seconds."""


class _FileVersion(NamedTuple):
    """It is part of the caches' keys, so that a file is read again only after it changes."""

    size_bytes: int
    modified_ns: int


def digest(value: Any) -> str:
    """A hash of 16 characters, of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=str).encode()).hexdigest()[:16]


def fingerprint(source: str) -> str | None:
    """The fingerprint of a file, a folder of logs, or a table of a database. It is None if there is nothing to read."""
    path_text, _, options = source.partition("|")
    path = Path(path_text)
    try:
        if path.is_dir():
            return _folder_fingerprint(path)
        if not path.is_file():
            return None
        if path.suffix.lower() in DATABASE_SUFFIXES and options.startswith("layername="):
            return _table_fingerprint(path, options.removeprefix("layername=").partition("|")[0])
        is_shapefile = path.suffix.lower() == ".shp"
        files = existing_files(path.parent, dataset_file_names(path)) if is_shapefile else [path]
        return digest([_file_hash(file, _version_of(file)) for file in files])
    except OSError:
        return None


def _folder_fingerprint(folder: Path) -> str | None:
    files = sorted(path for path in folder.rglob("*") if is_supported_file(path.name) and path.is_file())
    if not files:
        return None
    return digest([(file.relative_to(folder).as_posix(), _file_hash(file, _version_of(file))) for file in files])


def _table_fingerprint(path: Path, table: str) -> str | None:
    # The rows are hashed and not the file. QGIS changes a database by merely opening it, and keeps new edits in a
    # "-wal" file beside it.
    versions = tuple(_version_of(file) for file in (path, Path(f"{path}-wal")) if file.exists())
    return _table_hash(path, table, versions)


def _version_of(path: Path) -> _FileVersion:
    status = path.stat()
    return _FileVersion(status.st_size, status.st_mtime_ns)


@lru_cache(maxsize=200_000)
def _file_hash(path: Path, version: _FileVersion) -> str:
    """A file that is too large to read each time is identified by its size and date."""
    if version.size_bytes > _MAX_BYTES_TO_READ:
        return digest([version.size_bytes, version.modified_ns // _TIME_RESOLUTION_NS])
    return hashlib.sha256(path.read_bytes()).hexdigest()


@lru_cache(maxsize=256)
def _table_hash(path: Path, table: str, versions: tuple[_FileVersion, ...]) -> str | None:
    with Database(path) as database:
        return database.digest(table)
