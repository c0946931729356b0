"""A result's legend and record as QGIS's own XML, made without opening its file."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from qgis.core import QgsMapLayer
from qgis.PyQt.QtXml import QDomDocument

STYLE_NAME = "LiqMap"
Styler = Callable[[QgsMapLayer], None]


class StyleXml(NamedTuple):
    style: str
    metadata: str

    @classmethod
    def of(cls, stand_in: QgsMapLayer, dress: Styler) -> StyleXml:
        dress(stand_in)
        style, metadata = QDomDocument(), QDomDocument()
        stand_in.exportNamedStyle(style)
        stand_in.exportNamedMetadata(metadata, "")
        return cls(style.toString(), metadata.toString())
