"""The .qml and .qmd files that hold the style and record of a layer that is not in a database.

QGIS names them after the layer's file without its suffix, so a.shp and a.tif would share them.
"""

from __future__ import annotations

from pathlib import Path

from ...styles.style_xml import StyleXml
from .locations import dataset_file_names, existing_files, fold_name

_LAYER_SUFFIXES = (".shp", ".dbf", ".csv", ".geojson", ".tif", ".tiff", ".xlsx", ".kml", ".gml", ".tab", ".fgb")


def may_write_style_files(layer_path: Path) -> bool:
    """Whether the style files do not exist yet, or cannot belong to any other layer."""
    style_paths = [layer_path.with_suffix(".qml"), layer_path.with_suffix(".qmd")]
    signature = _signature(layer_path).encode()
    if all(path.read_bytes().endswith(signature) for path in style_paths if path.is_file()):
        return True
    names_with_same_stem = {fold_name(layer_path.stem + suffix) for suffix in _LAYER_SUFFIXES}
    return not existing_files(layer_path.parent, names_with_same_stem - dataset_file_names(layer_path))


def write_style_files(layer_path: Path, style_xml: StyleXml) -> None:
    signature = _signature(layer_path)
    layer_path.with_suffix(".qml").write_bytes((style_xml.style + signature).encode())
    layer_path.with_suffix(".qmd").write_bytes((style_xml.metadata + signature).encode())


def _signature(layer_path: Path) -> str:
    """The last line of a style file, which says what format of layer it was written for."""
    return f"<!-- Written by LiqMap for the {layer_path.suffix.lower()} file -->\n"
