"""One borehole as logged, strata and tests apart, and its rows for the interval table."""

from __future__ import annotations

import math
from bisect import bisect_left
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..text import tr
from .lab_samples import LAB_FIELDS, Sample
from .log_values import TEST_OFFSET_M

MAX_TEST_BELOW_STRATA_M = 1.0
"""A test this far below the last stratum still belongs to it."""


class Stratum(NamedTuple):
    bottom: float
    name: str


class Test(NamedTuple):
    depth: float
    n: float


class AgeSpan(NamedTuple):
    top: float
    bottom: float
    age: str


@dataclass
class Log:
    source: str
    name: str
    hole_id: str
    lon: float
    lat: float
    elevation: float
    water: float
    strata: list[Stratum]
    tests: list[Test]
    ages: list[AgeSpan]
    samples: list[Sample]
    notes: list[str] = field(default_factory=list)

    def rows(self) -> list[dict[str, Any]]:
        """A row for each test, or for a stratum without one, each with the whole stratum's top and bottom."""
        strata = list(self.strata)
        deepest = max((test.depth for test in self.tests), default=0.0)
        end = strata[-1].bottom if strata else 0.0
        if deepest > end:
            within = [test.depth for test in self.tests if end < test.depth <= end + MAX_TEST_BELOW_STRATA_M]
            if strata and within:
                strata[-1] = Stratum(round(max(within) + TEST_OFFSET_M, 3), strata[-1].name)
            if not strata or deepest > end + MAX_TEST_BELOW_STRATA_M:
                strata.append(Stratum(round(deepest + TEST_OFFSET_M, 3), ""))
        bottoms = [stratum.bottom for stratum in strata]
        tests: list[list[Test]] = [[] for _ in strata]
        for test in self.tests:
            tests[bisect_left(bottoms, test.depth)].append(test)
        rows = []
        for top, stratum, own_tests in zip([0.0, *bottoms], strata, tests):
            samples = [sample for sample in self.samples if top < sample.depth <= stratum.bottom]
            for test in own_tests or [Test(math.nan, math.nan)]:
                rows.append(self._row(top, stratum, test, samples))
        return rows

    def _row(self, top: float, stratum: Stratum, test: Test, samples: list[Sample]) -> dict[str, Any]:
        untested = math.isnan(test.depth)
        depth = (top + stratum.bottom) / 2 if untested else test.depth
        measured = dict.fromkeys(LAB_FIELDS, math.nan)
        for sample in sorted(samples, key=lambda sample: (-abs(sample.depth - depth), sample.depth)):
            measured.update(sample.values)
        notes = [*self.notes, *([tr("No test in this stratum: N is borrowed")] if untested and self.tests else [])]
        return {
            "bh_id": self.hole_id,
            "bh_name": self.name,
            "lon": self.lon,
            "lat": self.lat,
            "top_m": top,
            "bottom_m": stratum.bottom,
            "depth_m": test.depth,
            "n": test.n,
            "soil": stratum.name or None,
            **measured,
            "age": next((span.age for span in self.ages if span.top <= depth <= span.bottom), None),
            "gwl_m": self.water,
            "elev_m": self.elevation,
            "notes": "; ".join(notes) or None,
            "source": self.source,
            "row": math.nan,
        }
