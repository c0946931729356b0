"""The .qml and .qmd beside a file. QGIS names them without its suffix, so a.shp and a.tif would share them."""

from __future__ import annotations

from pathlib import Path

from ...styles.style_xml import StyleXml
from .locations import dataset_file_names, existing_files, fold_name

_SUFFIXES = (".qml", ".qmd")
_LAYER_SUFFIXES = (
    ".shp",
    ".dbf",
    ".csv",
    ".geojson",
    ".tif",
    ".tiff",
    ".xlsx",
    ".kml",
    ".gml",
    ".tab",
    ".fgb",
)


def _signature(final: Path) -> str:
    return f"<!-- Written by LiqMap for the {final.suffix.lower()} file -->\n"


def legend_files(final: Path) -> list[Path]:
    return [final.with_suffix(suffix) for suffix in _SUFFIXES]


def are_its_own(final: Path) -> bool:
    """Whether they may be written: they are not there, or can belong to no other layer."""
    others = {fold_name(final.stem + suffix) for suffix in _LAYER_SUFFIXES} - dataset_file_names(final)
    present = [path for path in legend_files(final) if path.is_file()]
    signed = all(path.read_bytes().endswith(_signature(final).encode()) for path in present)
    return signed or not existing_files(final.parent, others)


def write_legend_files(staged: Path, documents: StyleXml) -> None:
    for path, text in zip(legend_files(staged), documents):
        path.write_bytes((text + _signature(staged)).encode())
