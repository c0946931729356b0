"""Base maps, old and new: the editable list, their layers, and whether their server answers."""

from __future__ import annotations

import csv
import json
import math
import re
from collections.abc import Callable
from typing import NamedTuple
from urllib.parse import quote, unquote

from qgis.core import (
    QgsHueSaturationFilter,
    QgsMapLayer,
    QgsNetworkAccessManager,
    QgsProject,
    QgsRasterLayer,
    QgsSettings,
)
from qgis.PyQt.QtCore import QObject, QTimer, QUrl
from qgis.PyQt.QtNetwork import QNetworkReply, QNetworkRequest

from ...liq_core.errors import InputError
from ...liq_core.text import tr
from ..paths import RESOURCES

ERA_PROPERTY = "liqmap/era"
_SETTING = "LiqMap/base_maps"
_ERA_IN_NAME = re.compile(r"(明治|大正|昭和)(\d+年代?|[初中後末]?期)?|(?<!\d)(18|19)\d\d(?!\d)(年代?)?")
_ADDRESS = re.compile(r"(https?|file)://(?=.*\{z\})(?=.*\{x\})(?=.*\{-?y\})")
HTTP_NOT_FOUND = 404


class BaseMap(NamedTuple):
    name: str
    era: str
    url: str
    min_zoom: int
    max_zoom: int
    credit: str

    @classmethod
    def from_row(cls, cells: list[str]) -> BaseMap:
        name, era, url, low, high, credit = (str(cell).strip() for cell in cells)
        if not (name and _ADDRESS.match(url) and low.isdecimal() and high.isdecimal() and int(low) <= int(high) <= 24):
            raise InputError(
                tr(
                    "“{name}” needs a name, an address with {fields}, and zoom levels from 0 to 24.",
                    name=name,
                    fields="{z}/{x}/{y}",
                )
            )
        return cls(name, era, url, int(low), int(high), credit)

    def tile_address(self, lon: float, lat: float) -> str:
        count = 2**self.max_zoom
        x, y = int((lon + 180) / 360 * count), int((1 - math.asinh(math.tan(math.radians(lat))) / math.pi) / 2 * count)
        return self.address(self.max_zoom, x, y)

    def address(self, zoom: int, x: int, y: int) -> str:
        values = {"z": zoom, "x": x, "y": y, "-y": 2**zoom - 1 - y}
        return re.sub(r"\{(z|x|-?y)\}", lambda match: str(values[match[1]]), self.url)

    @property
    def source(self) -> str:
        return f"type=xyz&url={quote(self.url, safe=':/')}&zmin={self.min_zoom}&zmax={self.max_zoom}"

    def layer(self) -> QgsRasterLayer:
        layer = QgsRasterLayer(self.source, self.name, "wms")
        layer.setCustomProperty(ERA_PROPERTY, self.era)
        metadata = layer.metadata()
        metadata.setRights([self.credit])
        layer.setMetadata(metadata)
        return layer

    @classmethod
    def from_layer(cls, layer: QgsMapLayer) -> BaseMap | None:
        """None unless it is a tile map that needs no login."""
        given = {name: unquote(value) for name, _, value in (part.partition("=") for part in layer.source().split("&"))}
        if given.get("type") != "xyz" or any(map(given.get, ("authcfg", "username", "referer", "http-header:referer"))):
            return None
        try:
            return cls.from_row(
                [layer.name() or "-", "", given.get("url", ""), given.get("zmin", "0"), given.get("zmax", "18"), ""]
            )
        except InputError:
            return None


def built_in_maps() -> list[BaseMap]:
    with (RESOURCES / "base_maps.csv").open(encoding="utf-8", newline="") as file:
        return [BaseMap.from_row(row) for row in list(csv.reader(file))[1:]]


def saved_maps() -> list[BaseMap]:
    try:
        return [BaseMap.from_row(row) for row in json.loads(QgsSettings().value(_SETTING))]
    except (TypeError, ValueError, InputError):  # never saved
        return built_in_maps()


def pale_map() -> BaseMap:
    """GSI's map of today, at the address that the user's list gives it."""
    built_in = next(own for own in built_in_maps() if "/pale/" in own.url)
    return next((own for own in saved_maps() if own.name == built_in.name), built_in)


def with_pale_map(rasters: list[QgsMapLayer], project: QgsProject) -> list[QgsMapLayer]:
    base = pale_map()
    known = (own for own in (*rasters, *project.mapLayers().values()) if own.source() == base.source)
    return list(dict.fromkeys([*rasters, next(known, None) or base.layer()]))


def make_grey(layer: QgsRasterLayer) -> None:
    """Its colours would tint the hazard over it."""
    layer.hueSaturationFilter().setGrayscaleMode(QgsHueSaturationFilter.GrayscaleMode.GrayscaleLuminosity)


def save_maps(maps: list[BaseMap]) -> None:
    QgsSettings().setValue(_SETTING, json.dumps(maps))


def era_of(layer: QgsMapLayer) -> str:
    in_name = _ERA_IN_NAME.search(layer.name())
    return str(layer.customProperty(ERA_PROPERTY) or (in_name[0] if in_name else ""))


def add_base_map(base: BaseMap, project: QgsProject) -> QgsRasterLayer:
    """Above the other rasters and below the vectors. A map that is already there is reused."""
    for layer in project.mapLayers().values():
        if layer.source() == base.source:
            return layer
    layer = base.layer()
    if base == pale_map():
        make_grey(layer)
    root = project.layerTreeRoot()
    rasters = [
        index
        for index, node in enumerate(root.children())
        if hasattr(node, "layer") and isinstance(node.layer(), QgsRasterLayer)
    ]
    root.insertLayer(rasters[0] if rasters else -1, project.addMapLayer(layer, False))
    return layer


class ServerCheck(QObject):
    """Asks for one tile without waiting, because QGIS draws nothing and says nothing when a server is down."""

    timeout_ms = 8000

    def __init__(self, base: BaseMap, lon: float, lat: float, complain: Callable[[str], None], parent: QObject) -> None:
        super().__init__(parent)
        self._base, self._complain = base, complain
        self._reply = QgsNetworkAccessManager.instance().get(QNetworkRequest(QUrl(base.tile_address(lon, lat))))
        self._reply.setParent(self)
        self._reply.finished.connect(self._finished)
        timer = QTimer(self)
        timer.setSingleShot(True)
        timer.timeout.connect(self._reply.abort)
        timer.start(self.timeout_ms)

    def _finished(self) -> None:
        if self._reply.attribute(QNetworkRequest.Attribute.HttpStatusCodeAttribute) == HTTP_NOT_FOUND:
            self._complain(
                tr("{name} has no tile at the centre of the view. It may not cover this area.", name=self._base.name)
            )
        elif self._reply.error() != QNetworkReply.NetworkError.NoError:
            self._complain(
                tr(
                    "The server of {name} cannot be reached. Check the network, the proxy settings and the address in "
                    "the list.",
                    name=self._base.name,
                )
            )
        self.deleteLater()
