"""Which files and tables a layer or an output occupies."""

from __future__ import annotations

import os
import unicodedata
from pathlib import Path
from typing import NamedTuple

from qgis.core import QgsDataSourceUri, QgsMapLayer, QgsProject, QgsProviderRegistry

_SHAPEFILE = (".shp", ".shx", ".dbf", ".prj", ".cpg", ".qpj", ".qix", ".sbn", ".sbx")
_FORMATS_IN_PARTS = {
    ".shp": _SHAPEFILE,
    ".dbf": _SHAPEFILE,
    ".tab": (".tab", ".dat", ".id", ".map", ".ind"),
    ".mif": (".mif", ".mid"),
    ".gml": (".gml", ".xsd", ".gfs"),
    ".csv": (".csv", ".csvt"),
}
_JOURNALS_AND_CACHES = ("-wal", "-shm", "-journal", ".aux.xml", ".ovr")
_FILE_PROVIDERS = ("ogr", "gdal", "delimitedtext", "spatialite")


def fold_name(name: str) -> str:
    """Windows and macOS ignore case, and macOS how kana are composed."""
    return unicodedata.normalize("NFC", name).casefold()


def dataset_file_names(path: Path) -> set[str]:
    """The folded names of all the files that make up the data set."""
    suffixes = _FORMATS_IN_PARTS.get(path.suffix.lower(), ())
    names = [
        path.name,
        *(path.stem + suffix for suffix in suffixes),
        *(path.name + end for end in _JOURNALS_AND_CACHES),
    ]
    return set(map(fold_name, names))


def existing_files(folder: Path, names: set[str]) -> list[Path]:
    return [folder / name for name in sorted(os.listdir(folder)) if fold_name(name) in names] if folder.is_dir() else []


class Location(NamedTuple):
    """A data set, or one table in it. For a server, `path` stands for the database."""

    path: Path
    table: str | None = None

    @classmethod
    def of(cls, path: str | Path, table: str | None = None) -> Location:
        return cls(Path(os.path.realpath(path)), table or None)

    @classmethod
    def of_source(cls, provider: str, source: str) -> Location | None:
        if provider in _FILE_PROVIDERS:
            parts = QgsProviderRegistry.instance().decodeUri(provider, source)
            table = parts.get("layerName")
            return cls.of(parts["path"], table if isinstance(table, str) else None) if parts.get("path") else None
        uri = QgsDataSourceUri(source)
        database = Path(provider, uri.service() or uri.host(), uri.database(), uri.schema())
        return cls(database, uri.table()) if provider != "memory" and uri.table() else None

    def overlaps(self, other: Location) -> bool:
        if fold_name(str(self.path.parent)) != fold_name(str(other.path.parent)):
            return False
        if self.table and other.table and fold_name(self.path.name) == fold_name(other.path.name):
            return fold_name(self.table) == fold_name(other.table)
        return not dataset_file_names(self.path).isdisjoint(dataset_file_names(other.path))


def layer_location(layer: QgsMapLayer | None) -> Location | None:
    return None if layer is None else Location.of_source(layer.providerType(), layer.source())


def project_locations(project: QgsProject | None) -> list[Location]:
    return list(filter(None, map(layer_location, project.mapLayers().values()))) if project is not None else []
