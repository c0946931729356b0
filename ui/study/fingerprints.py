"""Fingerprints: short texts that change when an input's content does, and not when it is copied or moved.

An input is seldom one file. A Shapefile has sidecars, a scan has a world file, and a VRT has tiles. GDAL is asked which
files it reads, and all of them are hashed in full.
"""

from __future__ import annotations

import hashlib
import html
import json
import os
import re
import time
from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from osgeo import gdal
from qgis.core import QgsProviderRegistry

from ...liq_core.files.sources import is_supported_file
from ..layers.gdal_errors import gdal_errors
from ..layers.outputs.databases import Database, crs_text_of
from ..layers.outputs.locations import dataset_file_names, existing_files

UNREADABLE = "unreadable"
"""The fingerprint of an input that exists but cannot be read. No result is ever made from such an input."""

_SQLITE_SUFFIXES = (".gpkg", ".sqlite", ".sqlite3", ".db", ".spatialite", ".mbtiles")
# QGIS writes indexes and statistics when it merely shows a layer. What else a .aux.xml holds is read through GDAL.
_IGNORED_ENDINGS = (".qix", ".sbn", ".sbx", ".aux.xml", "-wal", "-shm", "-journal")
_ARCHIVE_PREFIXES = ("/vsizip/", "/vsigzip/", "/vsitar/")
_VRT_SOURCE = re.compile(r"<(?:SourceFilename|SourceDataset|SrcDataSource)[^>]*>([^<]+)<")
_NAME_PART = re.compile(r'(?:[A-Za-z]:[\\/])?[^:"]+')
"""Text between colons or quotation marks. The colon of a Windows drive does not end it."""
_BLOCK_BYTES = 1 << 20
_TIME_RESOLUTION_NS = 2_000_000_000
"""Some file systems keep a file's time only to two seconds."""

_Result = TypeVar("_Result")


class FileVersion(NamedTuple):
    """It is the key under which what was read from a file is kept, so that it is read again only after it changes."""

    size_bytes: int
    modified_ns: int
    changed_ns: int
    inode: int

    @classmethod
    def of(cls, *paths: Path) -> tuple[FileVersion, ...]:
        """The version of each of these files that exists."""
        versions = []
        for path in paths:
            with suppress(FileNotFoundError):
                status = os.stat(path)
                versions.append(cls(status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino))
        return tuple(versions)

    @classmethod
    def of_database(cls, path: Path) -> tuple[FileVersion, ...]:
        """While QGIS has a database open, saved edits are in a "-wal" file beside it."""
        return cls.of(path, Path(f"{path}-wal"))


def digest(value: Any) -> str:
    """A hash of 16 characters, of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=str).encode()).hexdigest()[:16]


def file_fingerprint(path: Path) -> str | None:
    """The fingerprint of a file, or of a folder of logs, that LiqMap reads itself. It is None if that is missing."""
    try:
        if path.is_dir():
            return _folder_hash(path, is_supported_file)
        # A file's name is part of its content, because results name their source.
        return digest([path.name, _content_hash(path)]) if path.exists() else None
    except OSError:
        return UNREADABLE


def layer_fingerprint(source: str) -> str | None:
    """The fingerprint of a vector or raster layer, with its table and filter. It is None if its file is missing."""
    name, _, options = source.partition("|")
    path = _file_on_disk(name)
    try:
        if not path.exists():
            return None
        if path.suffix.lower() in _SQLITE_SUFFIXES:
            table = QgsProviderRegistry.instance().decodeUri("ogr", source).get("layerName")
            return digest([path.name, options, _database_hash(path, table or None)])
        return digest([Path(name).name, options, _dataset_hash(name, seen=set())])
    except OSError:
        return UNREADABLE


def _file_on_disk(name: str) -> Path:
    """The file behind a name that GDAL opens. For a member of an archive, it is the archive."""
    for prefix in _ARCHIVE_PREFIXES:
        if name.startswith(prefix):
            member = Path(name.removeprefix(prefix))
            return next((path for path in (member, *member.parents) if path.is_file()), member)
    return Path(name)


def _dataset_hash(name: str, seen: set[str]) -> str:
    """A hash of every file that GDAL reads for a data set. `seen` keeps VRTs from leading back to each other."""
    seen.add(name)
    path = _file_on_disk(name)
    if path.is_dir():
        return _folder_hash(path, lambda file_name: not file_name.endswith((".lock", *_IGNORED_ENDINGS)))
    if path.suffix.lower() in _SQLITE_SUFFIXES:
        return _content_hash(path)
    if path.suffix.lower() == ".vrt":
        dataset = _describe_dataset(name)
        names = dict.fromkeys([*dataset.file_names, *_files_of_subdatasets(path)])
        # Newer versions of GDAL also list the names of subdatasets, which are not files.
        members = [member for member in names if member not in seen and os.path.exists(_file_on_disk(member))]
        return digest([_content_hash(path), [_dataset_hash(member, seen) for member in members]])

    # A new sidecar changes the folder's version.
    versions = FileVersion.of(path, path.parent, Path(f"{path}.aux.xml"))
    dataset = _read_once(versions, _describe_dataset, name)
    files = {path, *map(_file_on_disk, dataset.file_names)}
    # Some drivers do not list all that they read, such as the .csvt and .prj of a CSV file.
    files.update(_read_once(versions, _sidecars, path))
    hashes = [(file.name, _content_hash(file)) for file in files if not file.name.lower().endswith(_IGNORED_ENDINGS)]
    return digest([dataset.raster_settings, sorted(hashes)])


def _files_of_subdatasets(vrt_path: Path) -> list[str]:
    """The files in a VRT's sources such as NETCDF:"a.nc":Band1. GDAL does not list them."""
    sources = _VRT_SOURCE.findall(vrt_path.read_text(encoding="utf-8", errors="replace"))
    parts = [part for source in sources if ":" in source[2:] for part in _NAME_PART.findall(html.unescape(source))]
    paths = [str(vrt_path.parent / part) for part in parts]
    return [path for path in paths if os.path.isfile(path)]


def _sidecars(path: Path) -> list[Path]:
    return existing_files(path.parent, dataset_file_names(path) | dataset_file_names(path.with_suffix(".prj")))


class _DatasetDescription(NamedTuple):
    file_names: list[str]
    raster_settings: list[Any]
    """The position, CRS, no-data value and scale of a raster. It is empty for a vector file."""


def _describe_dataset(name: str) -> _DatasetDescription:
    """It is empty for a file that only QGIS can open, such as a zip, or that the algorithm will refuse."""
    description = _DatasetDescription([], [])
    # GDAL may report a failure and still open the file, as when its overviews are damaged.
    with suppress(OSError), gdal_errors():
        dataset = gdal.OpenEx(name, gdal.OF_VECTOR | gdal.OF_RASTER)
        if dataset is None:
            return description
        raster_settings = []
        if dataset.RasterCount:
            bands = [dataset.GetRasterBand(number + 1) for number in range(dataset.RasterCount)]
            raster_settings = [
                dataset.GetGeoTransform(),
                crs_text_of(dataset),
                [(band.GetNoDataValue(), band.GetScale() or 1.0, band.GetOffset() or 0.0) for band in bands],
            ]
        description = _DatasetDescription(dataset.GetFileList() or [], raster_settings)
    return description


def _folder_hash(folder: Path, is_read: Callable[[str], bool]) -> str:
    hashes = []
    for parent, _, file_names in os.walk(folder):
        parent_path = Path(parent)
        relative_parent = parent_path.relative_to(folder).as_posix()
        for name in filter(is_read, file_names):
            try:
                file_hash = _content_hash(parent_path / name)
            except OSError:
                # The import reports such a file, and goes on with the others.
                file_hash = UNREADABLE
            hashes.append((relative_parent, name, file_hash))
    return digest(sorted(hashes))


def _content_hash(path: Path) -> str:
    # Closing a plain file drops every lock that this process has on it, so a database is only read through GDAL.
    if path.suffix.lower() in _SQLITE_SUFFIXES:
        return _database_hash(path, None)
    return _read_once(FileVersion.of(path), _hash_bytes, path)


def _hash_bytes(path: Path) -> str:
    checksum = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(_BLOCK_BYTES):
            checksum.update(block)
    return checksum.hexdigest()


def _database_hash(path: Path, table: str | None) -> str:
    """A hash of the rows of one table, or of all. The file's bytes would not do, as QGIS changes them by opening it."""
    return _read_once(FileVersion.of_database(path), _hash_rows, path, table)


def _hash_rows(path: Path, table: str | None) -> str:
    with Database(path, with_rasters=True) as database:
        tables = database.data_table_names() if table is None else [table]
        return digest([(name, database.digest(name)) for name in tables])


def _read_once(versions: tuple[FileVersion, ...], read: Callable[..., _Result], *arguments: Hashable) -> _Result:
    """Call `read`, unless it was called with these arguments when the files had these versions."""
    # A file that was written a moment ago could be written again and keep its version.
    last_change_ns = max((max(version.modified_ns, version.changed_ns) for version in versions), default=0)
    if not versions or abs(time.time_ns() - last_change_ns) < _TIME_RESOLUTION_NS:
        return read(*arguments)
    result: _Result = _read_cached(versions, read, *arguments)
    return result


@lru_cache(maxsize=65536)
def _read_cached(_versions: tuple[FileVersion, ...], read: Callable[..., Any], *arguments: Hashable) -> Any:
    return read(*arguments)
