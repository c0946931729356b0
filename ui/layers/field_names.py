"""Field names that a format can hold, each different from the others. A name that is refused shifts every column."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count

from qgis.core import Qgis, QgsField
from qgis.PyQt.QtCore import QMetaType, QVariant

_MOST_BYTES = {".shp": 10, ".dbf": 10, ".tab": 31, ".mif": 31}
_STARTS_A_FORMULA = ("=", "+", "-", "@", "＝", "＋", "－", "＠")

_FIRST_WITH_QMETATYPE = 33800


def escape_formula(value: object) -> object:
    """Text that a spreadsheet would calculate gets the apostrophe that makes it text."""
    if isinstance(value, str) and (
        value.startswith(("\t", "\r", "\n")) or value.lstrip().startswith(_STARTS_A_FORMULA)
    ):
        return f"'{value}"
    return value


def unused_name(name: str, taken: Iterable[str], most_bytes: int | None = None) -> str:
    folded = {other.casefold() for other in taken}
    endings = (f"_{number}" if number > 1 else "" for number in count(1))
    names = (name.encode()[: most_bytes and most_bytes - len(end)].decode(errors="ignore") + end for end in endings)
    return next(candidate for candidate in names if candidate.casefold() not in folded)


def distinct_names(wanted: Sequence[str], precedence: Sequence[int], suffix: str) -> list[str]:
    """Where names collide, those that fit as they are keep them first, and then those of lower `precedence`."""
    most_bytes = _MOST_BYTES.get(suffix)
    wanted = [str(escape_formula(name)) if suffix == ".csv" else name for name in wanted]

    def turn(index: int) -> tuple[bool, int]:
        return unused_name(wanted[index], (), most_bytes) != wanted[index], precedence[index]

    names: dict[int, str] = {}
    for index in sorted(range(len(wanted)), key=turn):
        names[index] = unused_name(wanted[index], names.values(), most_bytes)
    return [names[index] for index in range(len(wanted))]


def make_field(name: str, kind: type) -> QgsField:
    if Qgis.QGIS_VERSION_INT >= _FIRST_WITH_QMETATYPE:
        types = {str: QMetaType.Type.QString, int: QMetaType.Type.Int, float: QMetaType.Type.Double}
    else:
        types = {str: QVariant.String, int: QVariant.Int, float: QVariant.Double}
    return QgsField(name, types[kind])
