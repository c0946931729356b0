"""Base maps from tile servers: the list that the user can edit, their layers, and a check of their server."""

from __future__ import annotations

import csv
import json
import math
import re
from collections.abc import Callable, Iterable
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
HTTP_NOT_FOUND = 404
_SETTINGS_KEY = "LiqMap/base_maps"
_ERA_IN_NAME = re.compile(r"(明治|大正|昭和)(\d+年代?|[初中後末]?期)?|(?<!\d)(18|19)\d\d(?!\d)(年代?)?")
_TILE_URL = re.compile(r"(https?|file)://(?=.*\{z\})(?=.*\{x\})(?=.*\{-?y\})")
_HIGHEST_ZOOM = 24
_LOGIN_OPTIONS = ("authcfg", "username", "referer", "http-header:referer")


class BaseMap(NamedTuple):
    """A map that is served as XYZ tiles."""

    name: str
    era: str
    """When the map was surveyed, such as "明治"."""
    url: str
    """The address of a tile, with {z}, {x}, and {y} or {-y} in place of its numbers."""
    min_zoom: int
    max_zoom: int
    credit: str

    @classmethod
    def from_row(cls, row: list[str]) -> BaseMap:
        """Make a base map from a row of text in the order of the fields. Raises InputError if the row is not valid."""
        name, era, url, min_zoom, max_zoom, credit = (str(text).strip() for text in row)
        are_numbers = min_zoom.isdecimal() and max_zoom.isdecimal()
        if not (name and _TILE_URL.match(url) and are_numbers and int(min_zoom) <= int(max_zoom) <= _HIGHEST_ZOOM):
            raise InputError(
                tr(
                    "“{name}” needs a name, an address with {fields}, and zoom levels from 0 to 24.",
                    name=name,
                    fields="{z}/{x}/{y}",
                )
            )
        return cls(name, era, url, int(min_zoom), int(max_zoom), credit)

    @classmethod
    def from_layer(cls, layer: QgsMapLayer) -> BaseMap | None:
        """The base map that a layer shows, or None unless it is a tile map that needs no login."""
        options = {}
        for option in layer.source().split("&"):
            key, _, value = option.partition("=")
            options[key] = unquote(value)
        if options.get("type") != "xyz" or any(options.get(key) for key in _LOGIN_OPTIONS):
            return None
        row = [layer.name() or "-", "", options.get("url", ""), options.get("zmin", "0"), options.get("zmax", "18"), ""]
        try:
            return cls.from_row(row)
        except InputError:
            return None

    def address(self, zoom: int, x: int, y: int) -> str:
        """The address of a tile. `x` counts from the west, and `y` from the north."""
        numbers = {"z": zoom, "x": x, "y": y, "-y": 2**zoom - 1 - y}
        return re.sub(r"\{(z|x|-?y)\}", lambda match: str(numbers[match[1]]), self.url)

    def address_at(self, lon: float, lat: float) -> str:
        """The address of the tile that covers a position, at the highest zoom level."""
        tiles_per_side = 2**self.max_zoom
        mercator_y = math.asinh(math.tan(math.radians(lat)))
        x = int((lon + 180) / 360 * tiles_per_side)
        y = int((1 - mercator_y / math.pi) / 2 * tiles_per_side)
        return self.address(self.max_zoom, x, y)

    @property
    def source(self) -> str:
        """The data source of the map's QGIS layer."""
        return f"type=xyz&url={quote(self.url, safe=':/')}&zmin={self.min_zoom}&zmax={self.max_zoom}"

    def layer(self) -> QgsRasterLayer:
        """Make a new layer of the map, with its era and credit."""
        layer = QgsRasterLayer(self.source, self.name, "wms")
        layer.setCustomProperty(ERA_PROPERTY, self.era)
        metadata = layer.metadata()
        metadata.setRights([self.credit])
        layer.setMetadata(metadata)
        return layer


def built_in_maps() -> list[BaseMap]:
    with (RESOURCES / "base_maps.csv").open(encoding="utf-8", newline="") as file:
        _header, *rows = csv.reader(file)
    return [BaseMap.from_row(row) for row in rows]


def saved_maps() -> list[BaseMap]:
    """The user's list, or the built-in list if no valid list has been saved."""
    try:
        return [BaseMap.from_row(row) for row in json.loads(QgsSettings().value(_SETTINGS_KEY))]
    except (TypeError, ValueError, InputError):
        return built_in_maps()


def save_maps(maps: list[BaseMap]) -> None:
    QgsSettings().setValue(_SETTINGS_KEY, json.dumps(maps))


def pale_map() -> BaseMap:
    """GSI's present-day pale map (淡色地図), with the address that the user's list gives it."""
    built_in = next(base_map for base_map in built_in_maps() if "/pale/" in base_map.url)
    for base_map in saved_maps():
        if base_map.name == built_in.name:
            return base_map
    return built_in


def with_pale_map(rasters: list[QgsMapLayer], project: QgsProject) -> list[QgsMapLayer]:
    """The rasters without repeats, followed by a layer of the pale map unless they already include one."""
    base_map = pale_map()
    pale_layer = _find_layer(base_map, [*rasters, *project.mapLayers().values()]) or base_map.layer()
    return list(dict.fromkeys([*rasters, pale_layer]))


def make_grey(layer: QgsRasterLayer) -> None:
    """Draw a base map in grey, because its colours would tint the hazard map that is drawn over it."""
    layer.hueSaturationFilter().setGrayscaleMode(QgsHueSaturationFilter.GrayscaleMode.GrayscaleLuminosity)


def era_of(layer: QgsMapLayer) -> str:
    """The era of a base map from the list, or else an era or year in the layer's name, or else an empty string."""
    stored_era = layer.customProperty(ERA_PROPERTY)
    if stored_era:
        return str(stored_era)
    match = _ERA_IN_NAME.search(layer.name())
    return match[0] if match else ""


def add_base_map(base_map: BaseMap, project: QgsProject) -> QgsRasterLayer:
    """Add a map to the project, above its other rasters. If the project already has the map, return that layer."""
    layer = _find_layer(base_map, project.mapLayers().values())
    if layer is not None:
        return layer
    layer = base_map.layer()
    if base_map == pale_map():
        make_grey(layer)
    root = project.layerTreeRoot()
    raster_positions = [
        position
        for position, node in enumerate(root.children())
        if hasattr(node, "layer") and isinstance(node.layer(), QgsRasterLayer)
    ]
    # The position -1 is the bottom of the tree, below the vector layers.
    root.insertLayer(raster_positions[0] if raster_positions else -1, project.addMapLayer(layer, False))
    return layer


def _find_layer(base_map: BaseMap, layers: Iterable[QgsMapLayer]) -> QgsMapLayer | None:
    for layer in layers:
        if layer.source() == base_map.source:
            return layer
    return None


class ServerCheck(QObject):
    """Request one tile in the background, and call `warn` with a message if that fails.

    QGIS itself draws nothing and shows no message when a server is down. The object deletes itself when it is done.
    """

    timeout_ms = 8000

    def __init__(self, base_map: BaseMap, lon: float, lat: float, warn: Callable[[str], None], parent: QObject) -> None:
        super().__init__(parent)
        self._map_name = base_map.name
        self._warn = warn
        self._reply = QgsNetworkAccessManager.instance().get(QNetworkRequest(QUrl(base_map.address_at(lon, lat))))
        self._reply.setParent(self)
        self._reply.finished.connect(self._report_failure)
        timer = QTimer(self)
        timer.setSingleShot(True)
        timer.timeout.connect(self._reply.abort)
        timer.start(self.timeout_ms)

    def _report_failure(self) -> None:
        if self._reply.attribute(QNetworkRequest.Attribute.HttpStatusCodeAttribute) == HTTP_NOT_FOUND:
            self._warn(
                tr("{name} has no tile at the centre of the view. It may not cover this area.", name=self._map_name)
            )
        elif self._reply.error() != QNetworkReply.NetworkError.NoError:
            self._warn(
                tr(
                    "The server of {name} cannot be reached. Check the network, the proxy settings and the address in "
                    "the list.",
                    name=self._map_name,
                )
            )
        self.deleteLater()
