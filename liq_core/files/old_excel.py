"""Read workbooks of Excel 97 to 2003, through GDAL's XLS driver."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..text import tr
from . import limits

_PLAIN_CELL_OPTIONS = {"OGR_XLS_HEADERS": "DISABLE", "OGR_XLS_FIELD_TYPES": "STRING"}


def read_xls(data: bytes) -> dict[str, list[list[Any]]]:
    """Return the rows of each worksheet, by its title. The driver does not report which cells are merged."""
    try:
        from osgeo import gdal, ogr  # QGIS has GDAL, but the engine may be installed without it.
    except ImportError:
        raise _cannot_read_error() from None
    driver = ogr.GetDriverByName("XLS")
    if driver is None:
        raise _cannot_read_error()
    # The driver opens only real files.
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "book.xls")
        path.write_bytes(data)
        gdal.PushErrorHandler("CPLQuietErrorHandler")
        for option, value in _PLAIN_CELL_OPTIONS.items():
            gdal.SetThreadLocalConfigOption(option, value)
        try:
            sheets = _read_worksheets(driver, path)
        finally:
            gdal.PopErrorHandler()
            for option in _PLAIN_CELL_OPTIONS:
                gdal.SetThreadLocalConfigOption(option, None)
    if not sheets:
        raise _cannot_read_error()
    cell_count = sum(len(row) for rows in sheets.values() for row in rows)
    limits.require_within(cell_count, limits.TABLE_CELLS, tr("The number of cells"))
    return sheets


def _read_worksheets(driver: Any, path: Path) -> dict[str, list[list[Any]]]:
    """The result is empty if the file cannot be read."""
    try:
        book = driver.Open(str(path))
        return {sheet.GetName(): [list(row.items().values()) for row in sheet] for sheet in book or ()}
    except (RuntimeError, UnicodeError):
        return {}


def _cannot_read_error() -> InputError:
    return InputError(
        tr(
            "This is an old or password-protected Excel file that cannot be read here. Save it as xlsx "
            "without a password."
        )
    )
