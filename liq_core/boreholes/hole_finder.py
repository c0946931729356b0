"""Finding a corrected borehole again after a new import.

Ids cannot be trusted. When another "B-1" arrives, the ids "B-1" and "B-1#2" may go to other boreholes.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..geometry.geodesy import metres_per_degree
from .xml_collection import SAME_HOLE_DISTANCE_M

_SAME_PLACE_M = 1.0
_MIN_SHARE_OF_EQUAL_TESTS = 0.8
"""Two logs are the same log if this share of their tests agree in depth and N. A few may have been mended."""


class HoleIdentity(NamedTuple):
    """What a borehole was like when it was imported."""

    bh_id: str
    name: str
    place: Sequence[float]
    """Its longitude and latitude."""
    tests: str
    """As `describe_tests` gives them. It is empty if there are none, or if release 1.1 stored the borehole."""
    duplicate_count: int = 0
    """How many other boreholes matched it too, as when one log was delivered under two names."""


class Match(NamedTuple):
    hole_id: str | None = None
    """The present id. It is None unless the match is sure."""
    similar_id: str | None = None
    """Without a sure match, a borehole that might be the one."""


class _Likeness(NamedTuple):
    """How like the wanted borehole another is. Tuples compare in the order of their fields."""

    is_same_place: bool
    share_of_equal_tests: float
    is_same_name: bool


def hole_display_name(row: pd.Series) -> str:
    """Return a borehole's name, or its id if it has no name."""
    return str(row["bh_name"] if isinstance(row.get("bh_name"), str) else row["bh_id"])


def describe_tests(rows: pd.DataFrame) -> str:
    """Return the depth and N of each test in a borehole's rows, such as "1.30:5 2.30:7"."""
    tested = rows[rows["n"].notna()]
    depths_m = tested["depth_m"].fillna(tested["bottom_m"])
    return " ".join(f"{depth_m:.2f}:{n:.3g}" for depth_m, n in zip(depths_m, tested["n"]))


class HoleFinder:
    """Searches a table of imported intervals."""

    def __init__(self, intervals: pd.DataFrame) -> None:
        self._intervals = intervals
        self._row_indices = intervals.groupby("bh_id", sort=False).indices
        holes = intervals.drop_duplicates("bh_id")
        self._hole_ids = holes["bh_id"].to_numpy()
        self._hole_lonlat = holes[["lon", "lat"]].to_numpy(float)

    def rows_of(self, hole_id: str) -> pd.DataFrame:
        return self._intervals.iloc[self._row_indices[hole_id]]

    def find(self, wanted: HoleIdentity) -> Match:
        """A sure match lies within 50 m, has the same log, and has the same position or the same name.

        If the wanted log is not known, it needs both the same position and the same name, and must be the only one.
        """
        likenesses = self._compare_with_near_holes(wanted)
        sure = {hole_id: likeness for hole_id, likeness in likenesses.items() if _is_sure(likeness, wanted)}
        if len(sure) <= wanted.duplicate_count:
            # One of the duplicates has gone. If it was the wanted one, its correction must not pass to another.
            sure = {hole_id: each for hole_id, each in sure.items() if hole_id == wanted.bh_id and each.is_same_name}
        best_ids = [hole_id for hole_id, likeness in sure.items() if likeness == max(sure.values())]
        if len(best_ids) == 1:
            return Match(best_ids[0])
        if wanted.tests and wanted.bh_id in best_ids:
            # These boreholes have the same place, name and tests, so only the id tells them apart.
            return Match(wanted.bh_id)
        similar = {key: each for key, each in likenesses.items() if each.is_same_place or each.is_same_name}
        return Match(similar_id=max(similar, key=lambda key: (similar[key], key == wanted.bh_id), default=None))

    def count_duplicates(self, present: HoleIdentity) -> int:
        """Return how many other boreholes would be taken for this one."""
        likenesses = self._compare_with_near_holes(present)
        return sum(_is_sure(likeness, present) for hole_id, likeness in likenesses.items() if hole_id != present.bh_id)

    def _compare_with_near_holes(self, wanted: HoleIdentity) -> dict[str, _Likeness]:
        offsets_m = (self._hole_lonlat - wanted.place) * metres_per_degree(wanted.place[1])
        distances_m = np.hypot(offsets_m[:, 0], offsets_m[:, 1])
        wanted_tests = set(wanted.tests.split())
        likenesses = {}
        for index in np.flatnonzero(distances_m <= SAME_HOLE_DISTANCE_M):
            hole_id = self._hole_ids[index]
            rows = self.rows_of(hole_id)
            tests = set(describe_tests(rows).split())
            likenesses[hole_id] = _Likeness(
                is_same_place=bool(distances_m[index] <= _SAME_PLACE_M),
                share_of_equal_tests=len(tests & wanted_tests) / max(len(tests), len(wanted_tests), 1),
                is_same_name=_without_copy_number(hole_display_name(rows.iloc[0])) == _without_copy_number(wanted.name),
            )
        return likenesses


def _is_sure(likeness: _Likeness, wanted: HoleIdentity) -> bool:
    if not wanted.tests:
        return likeness.is_same_place and likeness.is_same_name
    is_same_log = likeness.share_of_equal_tests >= _MIN_SHARE_OF_EQUAL_TESTS
    return is_same_log and (likeness.is_same_place or likeness.is_same_name)


def _without_copy_number(name: str) -> str:
    """The import adds "#2", "#3" and so on to ids that are already taken."""
    base, separator, number = name.rpartition("#")
    return base if separator and number.isdigit() else name
