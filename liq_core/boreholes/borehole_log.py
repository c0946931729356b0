"""One borehole log with its strata and tests in separate lists, and its conversion to table rows."""

from __future__ import annotations

import math
from bisect import bisect_left
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..text import tr
from .lab_samples import LAB_FIELDS, LabSample
from .log_values import TEST_OFFSET_M

MAX_TEST_BELOW_STRATA_M = 1.0
"""A test up to this far below the last stratum still belongs to it."""


class Stratum(NamedTuple):
    bottom_m: float
    name: str


class PenetrationTest(NamedTuple):
    depth_m: float
    n: float


class AgeSpan(NamedTuple):
    top_m: float
    bottom_m: float
    age: str


_NO_TEST = PenetrationTest(math.nan, math.nan)


@dataclass
class BoreholeLog:
    """The content of one borehole XML file. Strata and tests are sorted by depth."""

    source: str
    name: str
    hole_id: str
    lon: float
    lat: float
    elevation_m: float
    water_depth_m: float
    strata: list[Stratum]
    tests: list[PenetrationTest]
    ages: list[AgeSpan]
    samples: list[LabSample]
    notes: list[str] = field(default_factory=list)

    def rows(self) -> list[dict[str, Any]]:
        """Return a row for each test, and for each stratum that has no test.

        Every row has the top and bottom of its whole stratum. `split_intervals` divides them later.
        """
        strata = self._strata_down_to_last_test()
        bottoms_m = [stratum.bottom_m for stratum in strata]
        tests_by_stratum: list[list[PenetrationTest]] = [[] for _ in strata]
        for test in self.tests:
            tests_by_stratum[bisect_left(bottoms_m, test.depth_m)].append(test)
        rows = []
        for top_m, stratum, tests in zip([0.0, *bottoms_m], strata, tests_by_stratum):
            samples = [sample for sample in self.samples if top_m < sample.depth_m <= stratum.bottom_m]
            for test in tests or [_NO_TEST]:
                rows.append(self._row(top_m, stratum, test, samples))
        return rows

    def _strata_down_to_last_test(self) -> list[Stratum]:
        """Extend the last stratum over tests just below it, and add a nameless stratum for deeper tests."""
        strata = list(self.strata)
        deepest_test_m = max((test.depth_m for test in self.tests), default=0.0)
        strata_end_m = strata[-1].bottom_m if strata else 0.0
        if deepest_test_m > strata_end_m:
            limit_m = strata_end_m + MAX_TEST_BELOW_STRATA_M
            depths_just_below = [test.depth_m for test in self.tests if strata_end_m < test.depth_m <= limit_m]
            if strata and depths_just_below:
                strata[-1] = Stratum(round(max(depths_just_below) + TEST_OFFSET_M, 3), strata[-1].name)
            if not strata or deepest_test_m > limit_m:
                strata.append(Stratum(round(deepest_test_m + TEST_OFFSET_M, 3), ""))
        return strata

    def _row(self, top_m: float, stratum: Stratum, test: PenetrationTest, samples: list[LabSample]) -> dict[str, Any]:
        is_untested = math.isnan(test.depth_m)
        depth_m = (top_m + stratum.bottom_m) / 2 if is_untested else test.depth_m
        # The farthest sample comes first, so each value ends up from the nearest sample that has it.
        lab_values = dict.fromkeys(LAB_FIELDS, math.nan)
        for sample in sorted(samples, key=lambda sample: (-abs(sample.depth_m - depth_m), sample.depth_m)):
            lab_values.update(sample.values)
        notes = list(self.notes)
        if is_untested and self.tests:
            notes.append(tr("No test in this stratum: N is borrowed"))
        return {
            "bh_id": self.hole_id,
            "bh_name": self.name,
            "lon": self.lon,
            "lat": self.lat,
            "top_m": top_m,
            "bottom_m": stratum.bottom_m,
            "depth_m": test.depth_m,
            "n": test.n,
            "soil": stratum.name or None,
            **lab_values,
            "age": self._age_at(depth_m),
            "gwl_m": self.water_depth_m,
            "elev_m": self.elevation_m,
            "notes": "; ".join(notes) or None,
            "source": self.source,
            "row": math.nan,
        }

    def _age_at(self, depth_m: float) -> str | None:
        for span in self.ages:
            if span.top_m <= depth_m <= span.bottom_m:
                return span.age
        return None
