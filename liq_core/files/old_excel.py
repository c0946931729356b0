"""Workbooks of Excel 97 to 2003, through GDAL's XLS driver."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..text import tr
from . import limits

_AS_PLAIN_CELLS = {"OGR_XLS_HEADERS": "DISABLE", "OGR_XLS_FIELD_TYPES": "STRING"}


def read_xls(data: bytes) -> dict[str, list[list[Any]]]:
    """Each sheet's rows, by its title. The driver does not tell which cells are merged."""
    try:
        from osgeo import gdal, ogr  # QGIS has it; the engine on its own may not
    except ImportError:
        raise _cannot_read() from None
    driver = ogr.GetDriverByName("XLS")
    if driver is None:
        raise _cannot_read()
    # The driver opens only real files.
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "book.xls")).write_bytes(data)
        gdal.PushErrorHandler("CPLQuietErrorHandler")
        for option, value in _AS_PLAIN_CELLS.items():
            gdal.SetThreadLocalConfigOption(option, value)
        try:
            sheets = _sheets(driver, path)
        finally:
            gdal.PopErrorHandler()
            for option in _AS_PLAIN_CELLS:
                gdal.SetThreadLocalConfigOption(option, None)
    if not sheets:
        raise _cannot_read()
    limits.require_within(
        sum(len(row) for rows in sheets.values() for row in rows), limits.TABLE_CELLS, tr("The number of cells")
    )
    return sheets


def _sheets(driver: Any, path: Path) -> dict[str, list[list[Any]]]:
    try:
        book = driver.Open(str(path))
        return {sheet.GetName(): [list(row.items().values()) for row in sheet] for sheet in book or ()}
    except (RuntimeError, UnicodeError):
        return {}


def _cannot_read() -> InputError:
    return InputError(
        tr(
            "This is an old or password-protected Excel file that cannot be read here. Save it as xlsx "
            "without a password."
        )
    )
