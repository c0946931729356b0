"""Read landform (微地形) codes and names. Each landform has a broad group, and a tendency to liquefy."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Array, object_array
from ..classes import HIGHEST_TENDENCY, LAND_GROUPS, LOWLAND, UPLAND, VALLEY_FILL, WATER
from ..errors import InputError
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..files.lookup_tables import BUILT_IN_FOLDER, read_lookup_table
from ..files.values import comparable_text, is_blank, number_or_nan, to_label, to_labels
from ..text import short_list, tr

_CODE_HEADERS = ("jcode", "微地形コード", "微地形区分コード", "微地形分類コード")
_JAPANESE_GROUP_NAMES = {"水域": WATER, "台地": UPLAND, "山地": UPLAND, "低地": LOWLAND}
_UNASSESSED_GROUPS = (WATER, UPLAND)
_LEADING_NUMBER = re.compile(r"^\d+[.:_\-]?(?=\D)")
"""The number before a name, as in "20.埋立地"."""
_NAME_SEPARATOR = re.compile(r"[・、,/()]")


class _LandformType(NamedTuple):
    """One row of a table of landforms."""

    name: str
    group: str
    tendency: float


@dataclass(frozen=True)
class Landform:
    """The landform of a mesh. Each array has an entry per cell."""

    group: Array
    """`water`, `upland`, `lowland`, `reclaimed` or `valley_fill`. It is None where the landform is not known."""
    tendency: Array
    """How readily the landform liquefies, from 0 to 3. It is NaN where that is not known."""

    @classmethod
    def read(cls, values: Any, table: str | Path | None = None, feedback: Feedback = DEFAULT_FEEDBACK) -> Landform:
        """Read a J-SHIS JCODE or a name for each cell. The rows of your `table` replace the built-in ones."""
        types_by_key = dict(_built_in_types())
        if table:
            types_by_key.update(_read_types(table))
        index, distinct_values = pd.factorize(to_labels(values))
        types = [_look_up(value, types_by_key) for value in distinct_values]

        unknown_values = [
            value for value, land_type in zip(distinct_values, types) if land_type is None and not is_blank(value)
        ]
        if all(land_type is None for land_type in types):
            raise InputError(
                tr(
                    "The landform field holds no JCODE or known name: {values}. Choose another field, or give your "
                    "own table of landforms.",
                    values=short_list(unknown_values) or tr("(blank)"),
                )
            )
        if unknown_values:
            feedback.warn(
                tr(
                    "These landforms are not known, and are assessed from the lowland's boreholes within the maximum "
                    "distance. Your own table of landforms can say what they are: {values}",
                    values=short_list(unknown_values, 30),
                )
            )

        # A blank has index -1, which reads this last entry.
        types.append(None)
        groups = object_array([None if land_type is None else land_type.group for land_type in types])
        tendencies = np.array([np.nan if land_type is None else land_type.tendency for land_type in types])
        return cls(groups[index], tendencies[index])

    def with_valley_fill(self, filled: Array) -> Landform:
        """Return a copy in which the upland cells where `filled` is True are valley fill, with the highest tendency.

        Fill in a valley liquefies as readily as any other artificial ground.
        """
        is_valley_fill = filled & (self.group == UPLAND)
        return Landform(
            group=np.where(is_valley_fill, VALLEY_FILL, self.group),
            tendency=np.where(is_valley_fill, HIGHEST_TENDENCY, self.tendency),
        )


def is_landform_code_header(header: str) -> bool:
    return comparable_text(header) in _CODE_HEADERS


def landform_name_of_code(code: object) -> str | None:
    """Return the Japanese name of a J-SHIS JCODE, or None if the code is not known."""
    land_type = _built_in_types().get(_lookup_key(code))
    return None if land_type is None else land_type.name


def _lookup_key(code_or_name: object) -> str:
    """Return one spelling for all the ways to write a code or a name."""
    number = number_or_nan(code_or_name)
    if np.isnan(number):
        return comparable_text(code_or_name).replace("洲", "州").replace("埋め立て", "埋立")
    return str(to_label(number))


def _look_up(value: str, types_by_key: dict[str, _LandformType]) -> _LandformType | None:
    """Find a code or a name. If it lists several names, such as 砂丘・旧河道, take the likeliest to liquefy."""
    key = _lookup_key(value)
    for whole_key in (key, _LEADING_NUMBER.sub("", key)):
        if whole_key in types_by_key:
            return types_by_key[whole_key]

    part_types = [_look_up_ending(part, types_by_key) for part in _NAME_SEPARATOR.split(key) if part]
    known_types = [land_type for land_type in part_types if land_type is not None]
    if not known_types:
        return None
    worst = max(known_types, key=_liquefaction_order)
    # In 台地（浅い谷）, the part that is not known may be the one that liquefies. So the cell must still be assessed.
    if worst.group in _UNASSESSED_GROUPS and len(known_types) < len(part_types):
        return None
    return worst


def _look_up_ending(name: str, types_by_key: dict[str, _LandformType]) -> _LandformType | None:
    """Find the longest known ending of two or more characters, so that ローム台地 is read as 台地."""
    for start in range(len(name) - 1):
        ending = name[start:]
        # The last digits of a number are not a code.
        if ending in types_by_key and not ending[0].isdigit():
            return types_by_key[ending]
    return None


def _liquefaction_order(land_type: _LandformType) -> tuple[bool, float]:
    """A sort key that puts the assessed groups last, and then goes by tendency."""
    return land_type.group not in _UNASSESSED_GROUPS, float(np.nan_to_num(land_type.tendency))


@cache
def _built_in_types() -> dict[str, _LandformType]:
    return _read_types(BUILT_IN_FOLDER / "landforms.csv")


def _read_types(path: str | Path) -> dict[str, _LandformType]:
    """Read a table of landforms. Return each row under the keys of its name and of its code."""
    table = read_lookup_table(path, ("name", "group", "tendency"))
    names = table.texts("name")
    tendencies = table.numbers("tendency", 0, 3, blanks=True)
    group_names = [comparable_text(group) for group in table.texts("group")]
    groups = [_JAPANESE_GROUP_NAMES.get(name, name) for name in group_names]
    codes = table.columns.get("code", [None] * len(names))

    has_fraction = tendencies % 1 > 0
    table.require(~has_fraction, tr("{column} must be 0, 1, 2 or 3.", column="tendency"))
    table.require(
        np.isin(groups, list(LAND_GROUPS)), tr("group must be one of: {groups}", groups=short_list(LAND_GROUPS))
    )
    for column in (names, codes):
        is_repeated = pd.Index([_lookup_key(value) for value in column]).duplicated()
        is_empty = np.array([is_blank(value) for value in column])
        table.require(~is_repeated | is_empty, tr("This landform is listed twice. Keep one row."))

    types_by_key = {}
    for name, code, group, tendency in zip(names, codes, groups, tendencies):
        for code_or_name in (name, code):
            if not is_blank(code_or_name):
                types_by_key[_lookup_key(code_or_name)] = _LandformType(name, group, tendency)
    return types_by_key
