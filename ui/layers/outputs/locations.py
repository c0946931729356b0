"""Which files and tables a layer or an output occupies.

This module is imported when QGIS starts, so it must not import a numerical library.
"""

from __future__ import annotations

import os
import unicodedata
from pathlib import Path
from typing import NamedTuple

from qgis.core import QgsDataSourceUri, QgsMapLayer, QgsProject, QgsProviderRegistry

_SHAPEFILE_SUFFIXES = (".shp", ".shx", ".dbf", ".prj", ".cpg", ".qpj", ".qix", ".sbn", ".sbx")
_SUFFIXES_OF_MULTI_FILE_FORMATS = {
    ".shp": _SHAPEFILE_SUFFIXES,
    ".dbf": _SHAPEFILE_SUFFIXES,
    ".tab": (".tab", ".dat", ".id", ".map", ".ind"),
    ".mif": (".mif", ".mid"),
    ".gml": (".gml", ".xsd", ".gfs"),
    ".csv": (".csv", ".csvt"),
}
_JOURNAL_AND_CACHE_ENDINGS = ("-wal", "-shm", "-journal", ".aux.xml", ".ovr")
_FILE_PROVIDERS = ("ogr", "gdal", "delimitedtext", "spatialite")


def fold_name(name: str) -> str:
    """The form in which names are compared. Windows and macOS ignore case, and macOS ignores how kana are composed."""
    return unicodedata.normalize("NFC", name).casefold()


def dataset_file_names(path: Path) -> set[str]:
    """The folded names of all the files that can make up the data set at `path`, whether or not they exist."""
    names = [path.name]
    names += [path.stem + suffix for suffix in _SUFFIXES_OF_MULTI_FILE_FORMATS.get(path.suffix.lower(), ())]
    names += [path.name + ending for ending in _JOURNAL_AND_CACHE_ENDINGS]
    return {fold_name(name) for name in names}


def existing_files(folder: Path, names: set[str]) -> list[Path]:
    """The files in a folder whose folded names are among `names`, in sorted order."""
    if not folder.is_dir():
        return []
    return [folder / name for name in sorted(os.listdir(folder)) if fold_name(name) in names]


class Location(NamedTuple):
    """A data set, or one table in it. For a server, `path` is made of the provider, host, database and schema."""

    path: Path
    table: str | None = None

    @classmethod
    def of(cls, path: str | Path, table: str | None = None) -> Location:
        """The location of a file, with links and relative parts of its path resolved."""
        return cls(Path(os.path.realpath(path)), table or None)

    @classmethod
    def of_source(cls, provider: str, source: str) -> Location | None:
        """The location of a QGIS data source, or None if it is neither a file nor a table on a server."""
        if provider in _FILE_PROVIDERS:
            source_parts = QgsProviderRegistry.instance().decodeUri(provider, source)
            if not source_parts.get("path"):
                return None
            table = source_parts.get("layerName")
            return cls.of(source_parts["path"], table if isinstance(table, str) else None)
        uri = QgsDataSourceUri(source)
        if provider == "memory" or not uri.table():
            return None
        return cls(Path(provider, uri.service() or uri.host(), uri.database(), uri.schema()), uri.table())

    def overlaps(self, other: Location) -> bool:
        """Whether writing to one of the two locations would change the other."""
        if fold_name(str(self.path.parent)) != fold_name(str(other.path.parent)):
            return False
        if self.table and other.table and fold_name(self.path.name) == fold_name(other.path.name):
            return fold_name(self.table) == fold_name(other.table)
        return not dataset_file_names(self.path).isdisjoint(dataset_file_names(other.path))


def layer_location(layer: QgsMapLayer | None) -> Location | None:
    return None if layer is None else Location.of_source(layer.providerType(), layer.source())


def project_locations(project: QgsProject | None) -> list[Location]:
    """The locations of the layers that are open in a project."""
    if project is None:
        return []
    locations = [layer_location(layer) for layer in project.mapLayers().values()]
    return [location for location in locations if location is not None]
