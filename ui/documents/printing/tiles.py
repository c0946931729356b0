"""Downloads a tile map before printing. QGIS would wait minutes for a silent server, and then print a blank."""

from __future__ import annotations

import math
import time
from itertools import product
from typing import NamedTuple

from qgis.core import QgsNetworkAccessManager, QgsRectangle
from qgis.PyQt.QtCore import QCoreApplication, QEventLoop, Qt, QUrl
from qgis.PyQt.QtGui import QImage, QPainter
from qgis.PyQt.QtNetwork import QNetworkReply, QNetworkRequest

from ....liq_core.feedback import Feedback
from ...layers.base_maps import HTTP_NOT_FOUND, BaseMap, ServerCheck

_WORLD_WIDTH_M = 2 * math.pi * 6378137
_TILE_PX = 256
_PX_PER_MM = 5
"""At this resolution, the lettering on a tile is about 7 points high."""
_MAX_TILES = 700
_TIMEOUTS_PER_DOWNLOAD = 8
"""A whole download may take this many times as long as the longest wait for one tile."""
_POLL_INTERVAL_S = 0.003


class TileMosaic(NamedTuple):
    image: QImage
    extent: QgsRectangle
    """What the image covers, in EPSG:3857."""


def fetch_tiles(base_map: BaseMap, area: QgsRectangle, width_mm: float, feedback: Feedback) -> TileMosaic | None:
    """Download the tiles that cover `area` (EPSG:3857), at a zoom that suits its printed width.

    Return None if they are too many, if none exists, or if any that exists does not come.
    """
    best_zoom = round(math.log2(_WORLD_WIDTH_M * width_mm * _PX_PER_MM / (_TILE_PX * area.width())))
    zoom = min(max(best_zoom, base_map.min_zoom), base_map.max_zoom)
    tile_side_m = _WORLD_WIDTH_M / 2**zoom
    columns = _tile_numbers(area.xMinimum(), area.xMaximum(), tile_side_m)
    rows = _tile_numbers(-area.yMaximum(), -area.yMinimum(), tile_side_m)  # Rows count from the north.
    if len(columns) * len(rows) > _MAX_TILES:
        return None
    tiles = _download([base_map.address(zoom, column, row) for column, row in product(columns, rows)], feedback)
    if tiles is None or all(tile.isNull() for tile in tiles):
        return None
    west = columns[0] * tile_side_m - _WORLD_WIDTH_M / 2
    north = _WORLD_WIDTH_M / 2 - rows[0] * tile_side_m
    extent = QgsRectangle(west, north - len(rows) * tile_side_m, west + len(columns) * tile_side_m, north)
    return TileMosaic(_join_tiles(tiles, len(columns), len(rows)), extent)


def _tile_numbers(start_m: float, end_m: float, tile_side_m: float) -> range:
    first = int((_WORLD_WIDTH_M / 2 + start_m) // tile_side_m)
    last = int((_WORLD_WIDTH_M / 2 + end_m) // tile_side_m)
    return range(first, last + 1)


def _join_tiles(tiles: list[QImage], column_count: int, row_count: int) -> QImage:
    """The tiles are listed column by column. A missing tile is left white."""
    image = QImage(column_count * _TILE_PX, row_count * _TILE_PX, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    painter = QPainter(image)
    for (column, row), tile in zip(product(range(column_count), range(row_count)), tiles):
        if not tile.isNull():
            painter.drawImage(column * _TILE_PX, row * _TILE_PX, tile.scaled(_TILE_PX, _TILE_PX))
    painter.end()
    return image


def _download(urls: list[str], feedback: Feedback) -> list[QImage] | None:
    """Return None at the first failure or timeout. A tile that does not exist, as at sea, is a null image."""
    replies = [_send_request(url) for url in urls]
    pending = list(replies)
    tile_by_reply: dict[QNetworkReply, QImage] = {}
    timeout_s = ServerCheck.timeout_ms / 1000
    last_reply_time = time.monotonic()
    deadline = last_reply_time + _TIMEOUTS_PER_DOWNLOAD * timeout_s
    try:
        while pending:
            feedback.step(len(tile_by_reply) / len(replies))
            QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
            finished = [reply for reply in pending if reply.isFinished()]
            for reply in finished:
                pending.remove(reply)
                tile_by_reply[reply] = QImage.fromData(reply.readAll())
                last_reply_time = time.monotonic()
                if _has_failed(reply, tile_by_reply[reply]):
                    return None
            if time.monotonic() > min(last_reply_time + timeout_s, deadline):
                return None
            time.sleep(_POLL_INTERVAL_S)
        return [tile_by_reply[reply] for reply in replies]
    finally:
        for reply in reversed(replies):
            reply.abort()
            reply.deleteLater()


def _has_failed(reply: QNetworkReply, tile: QImage) -> bool:
    if reply.attribute(QNetworkRequest.Attribute.HttpStatusCodeAttribute) == HTTP_NOT_FOUND:
        return False
    return bool(tile.isNull() or reply.error() != QNetworkReply.NetworkError.NoError)


def _send_request(url: str) -> QNetworkReply:
    Attribute = QNetworkRequest.Attribute
    request = QNetworkRequest(QUrl(url))
    request.setAttribute(Attribute.RedirectPolicyAttribute, QNetworkRequest.RedirectPolicy.NoLessSafeRedirectPolicy)
    request.setAttribute(Attribute.CacheLoadControlAttribute, QNetworkRequest.CacheLoadControl.PreferCache)
    return QgsNetworkAccessManager.instance().get(request)
