"""Field names that a file format can hold and that all differ.

If the format refused a field's name, every later value would be written to the wrong column.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from qgis.core import Qgis, QgsField
from qgis.PyQt.QtCore import QMetaType, QVariant

_MAX_NAME_BYTES = {".shp": 10, ".dbf": 10, ".tab": 31, ".mif": 31}
_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
_FIRST_QGIS_WITH_QMETATYPE = 33800


def escape_formula(value: object) -> object:
    """Put an apostrophe before text that a spreadsheet program would run as a formula. Other values are unchanged."""
    if isinstance(value, str) and (value.startswith(("\t", "\r", "\n")) or value.lstrip().startswith(_FORMULA_STARTS)):
        return f"'{value}"
    return value


def unused_name(name: str, taken: Iterable[str], max_bytes: int | None = None) -> str:
    """The first of `name`, `name_2`, `name_3` and so on that is not taken, ignoring case.

    The name is shortened before its number, so that the whole fits in `max_bytes` bytes of UTF-8.
    """
    taken_folded = {other.casefold() for other in taken}
    candidate = _shorten(name, "", max_bytes)
    number = 1
    while candidate.casefold() in taken_folded:
        number += 1
        candidate = _shorten(name, f"_{number}", max_bytes)
    return candidate


def _shorten(name: str, ending: str, max_bytes: int | None) -> str:
    encoded = name.encode()
    if max_bytes is not None:
        encoded = encoded[: max_bytes - len(ending)]
    # A character that was cut in the middle is dropped.
    return encoded.decode(errors="ignore") + ending


def distinct_names(wanted_names: Sequence[str], precedence: Sequence[int], suffix: str) -> list[str]:
    """A different name for each field, such that a file with this suffix can hold it.

    When names collide, a field whose name needs no shortening keeps it. After that, the lower `precedence` wins.
    """
    max_bytes = _MAX_NAME_BYTES.get(suffix)
    if suffix == ".csv":
        wanted_names = [str(escape_formula(name)) for name in wanted_names]

    def sort_key(index: int) -> tuple[bool, int]:
        is_too_long = _shorten(wanted_names[index], "", max_bytes) != wanted_names[index]
        return is_too_long, precedence[index]

    indexes = range(len(wanted_names))
    names_by_index: dict[int, str] = {}
    for index in sorted(indexes, key=sort_key):
        names_by_index[index] = unused_name(wanted_names[index], names_by_index.values(), max_bytes)
    return [names_by_index[index] for index in indexes]


def make_field(name: str, python_type: type) -> QgsField:
    """A field for values of the type `str`, `int` or `float`."""
    if Qgis.QGIS_VERSION_INT >= _FIRST_QGIS_WITH_QMETATYPE:
        qt_types = {str: QMetaType.Type.QString, int: QMetaType.Type.Int, float: QMetaType.Type.Double}
    else:
        qt_types = {str: QVariant.String, int: QVariant.Int, float: QVariant.Double}
    return QgsField(name, qt_types[python_type])
