"""A tile map fetched ahead of printing. QGIS would wait minutes for a silent server, then print a blank."""

from __future__ import annotations

import math
import time
from itertools import product
from typing import Any

from qgis.core import QgsNetworkAccessManager, QgsRectangle
from qgis.PyQt.QtCore import QCoreApplication, QEventLoop, Qt, QUrl
from qgis.PyQt.QtGui import QImage, QPainter
from qgis.PyQt.QtNetwork import QNetworkReply, QNetworkRequest

from ....liq_core.feedback import Feedback
from ...layers.base_maps import HTTP_NOT_FOUND, BaseMap, ServerCheck

_WORLD_M = 2 * math.pi * 6378137
_TILE_PX = 256
_DOTS_PER_MM = 5
"""At which a tile's lettering is about 7 points high."""
_MOST_TILES = 700
_MOST_WAITS = 8


def fetch(base: BaseMap, area: QgsRectangle, width_mm: float, feedback: Feedback) -> tuple[QImage, QgsRectangle] | None:
    """A picture of `area`, and what it covers, both in EPSG:3857. None unless every tile that exists has come."""
    wanted = round(math.log2(_WORLD_M * width_mm * _DOTS_PER_MM / (_TILE_PX * area.width())))
    zoom = min(max(wanted, base.min_zoom), base.max_zoom)
    side = _WORLD_M / 2**zoom
    columns, rows = (
        range(int((_WORLD_M / 2 + low) // side), int((_WORLD_M / 2 + high) // side) + 1)
        for low, high in ((area.xMinimum(), area.xMaximum()), (-area.yMaximum(), -area.yMinimum()))
    )
    if len(columns) * len(rows) > _MOST_TILES:
        return None
    tiles = _download([base.address(zoom, x, y) for x, y in product(columns, rows)], feedback)
    if all(tile.isNull() for tile in tiles):
        return None
    picture = QImage(len(columns) * _TILE_PX, len(rows) * _TILE_PX, QImage.Format.Format_RGB32)
    picture.fill(Qt.GlobalColor.white)
    painter = QPainter(picture)
    for (x, y), tile in zip(product(range(len(columns)), range(len(rows))), tiles):
        if not tile.isNull():
            painter.drawImage(x * _TILE_PX, y * _TILE_PX, tile.scaled(_TILE_PX, _TILE_PX))
    painter.end()
    west, north = columns[0] * side - _WORLD_M / 2, _WORLD_M / 2 - rows[0] * side
    return picture, QgsRectangle(west, north - len(rows) * side, west + len(columns) * side, north)


def _download(addresses: list[str], feedback: Feedback) -> list[QImage]:
    """Empty at the first failure or long silence. A tile that does not exist, as at sea, is a null image."""
    waiting, tiles = list(map(_ask, addresses)), dict[Any, QImage]()
    replies, patience, start = list(waiting), ServerCheck.timeout_ms / 1000, time.monotonic()
    last = start
    try:
        while waiting:
            feedback.step(len(tiles) / len(replies))
            QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
            for reply in [own for own in waiting if own.isFinished()]:
                waiting.remove(reply)
                tiles[reply], last = QImage.fromData(reply.readAll()), time.monotonic()
                is_absent = reply.attribute(QNetworkRequest.Attribute.HttpStatusCodeAttribute) == HTTP_NOT_FOUND
                if not is_absent and (tiles[reply].isNull() or reply.error() != QNetworkReply.NetworkError.NoError):
                    return []
            if time.monotonic() > min(last + patience, start + _MOST_WAITS * patience):
                return []
            time.sleep(0.003)
        return [tiles[reply] for reply in replies]
    finally:
        for reply in reversed(replies):
            reply.abort()
            reply.deleteLater()


def _ask(address: str) -> QNetworkReply:
    request, names = QNetworkRequest(QUrl(address)), QNetworkRequest.Attribute
    request.setAttribute(names.RedirectPolicyAttribute, QNetworkRequest.RedirectPolicy.NoLessSafeRedirectPolicy)
    request.setAttribute(names.CacheLoadControlAttribute, QNetworkRequest.CacheLoadControl.PreferCache)
    return QgsNetworkAccessManager.instance().get(request)
