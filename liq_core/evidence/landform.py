"""What a landform's code or name says: its broad group, and its own tendency to liquefy."""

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
_GROUP_WORDS = {"水域": WATER, "台地": UPLAND, "山地": UPLAND, "低地": LOWLAND}
_NUMBERED = re.compile(r"^\d+[.:_\-]?(?=\D)")


class _Kind(NamedTuple):
    name: str
    group: str
    tendency: float


@dataclass(frozen=True)
class Landform:
    """An entry per cell: None and NaN where it is not known."""

    group: Array
    tendency: Array

    @classmethod
    def read(cls, values: Any, table: str | Path | None = None, feedback: Feedback = DEFAULT_FEEDBACK) -> Landform:
        """From J-SHIS's JCODE or from names. The rows of your own `table` replace the built-in ones."""
        kinds = {**_built_in(), **(_read_table(table) if table else {})}
        index, distinct = pd.factorize(to_labels(values))
        found = [_look_up(value, kinds) for value in distinct]
        unknown = [value for value, kind in zip(distinct, found) if kind is None and not is_blank(value)]
        if not any(found):
            raise InputError(
                tr(
                    "The landform field holds no JCODE or known name: {values}. Choose another field, or give your "
                    "own table of landforms.",
                    values=short_list(unknown) or tr("(blank)"),
                )
            )
        if unknown:
            feedback.warn(
                tr(
                    "These landforms are not known, and are assessed from the lowland's boreholes in reach. Your own "
                    "table of landforms can say what they are: {values}",
                    values=short_list(unknown, 30),
                )
            )
        return cls(
            object_array([kind and kind.group for kind in (*found, None)])[index],
            np.array([kind.tendency if kind else np.nan for kind in (*found, None)])[index],
        )

    def with_valley_fill(self, filled: Array) -> Landform:
        """Fill in a valley of the upland is as ready to liquefy as any made ground."""
        filled = filled & (self.group == UPLAND)
        return Landform(np.where(filled, VALLEY_FILL, self.group), np.where(filled, HIGHEST_TENDENCY, self.tendency))


def is_landform_code_header(header: str) -> bool:
    return comparable_text(header) in _CODE_HEADERS


def landform_name_of_code(code: object) -> str | None:
    kind = _built_in().get(_key(code))
    return kind and kind.name


def _key(value: object) -> str:
    number = number_or_nan(value)
    return (
        comparable_text(value).replace("洲", "州").replace("埋め立て", "埋立")
        if np.isnan(number)
        else str(to_label(number))
    )


def _look_up(value: str, kinds: dict[str, _Kind]) -> _Kind | None:
    """Failing the whole name, its last word: ローム台地 is 台地. Of several names, the likeliest to liquefy counts."""
    key = _key(value)
    if whole := kinds.get(key) or kinds.get(_NUMBERED.sub("", key)):
        return whole
    endings = [
        next((kinds[part[at:]] for at in range(len(part) - 1) if part[at:] in kinds and not part[at].isdigit()), None)
        for part in filter(None, re.split(r"[・、,/()]", key))
    ]
    known = list(filter(None, endings))
    worst = max(known, key=lambda kind: (kind.group not in (WATER, UPLAND), np.nan_to_num(kind.tendency)), default=None)
    # A part that is not known, such as 台地（浅い谷）, may be what matters.
    return None if worst and worst.group in (WATER, UPLAND) and len(known) < len(endings) else worst


@cache
def _built_in() -> dict[str, _Kind]:
    return _read_table(BUILT_IN_FOLDER / "landforms.csv")


def _read_table(path: str | Path) -> dict[str, _Kind]:
    table = read_lookup_table(path, ("name", "group", "tendency"))
    names, tendencies = table.texts("name"), table.numbers("tendency", 0, 3, blanks=True)
    groups = [_GROUP_WORDS.get(comparable_text(group), comparable_text(group)) for group in table.texts("group")]
    codes = table.columns.get("code", [None] * len(names))
    table.require(~(tendencies % 1 > 0), tr("{column} must be 0, 1, 2 or 3.", column="tendency"))
    table.require(
        np.isin(groups, list(LAND_GROUPS)), tr("group must be one of: {groups}", groups=short_list(LAND_GROUPS))
    )
    for keys in (names, codes):
        repeated = pd.Index(list(map(_key, keys))).duplicated() & ~np.array(list(map(is_blank, keys)))
        table.require(~repeated, tr("This landform is listed twice. Keep one row."))
    rows = zip(map(_Kind, names, groups, tendencies), names, codes)
    return {_key(key): kind for kind, *keys in rows for key in keys if not is_blank(key)}
