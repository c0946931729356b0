"""How much of each log its standard penetration tests (SPT) cover.

An interval with no test borrows an N from a nearby one. Ground that was not logged, or that lies far from any test, is
listed so that results can be flagged. These rules are the project's. Depths are in m below the collar.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Array, blank_where, run_ends, run_starts, sum_by
from ..boreholes.log_values import REFUSAL_N
from ..boreholes.soil_names import FINE_KINDS, SoilKind
from ..boreholes.strata import Strata
from .base import PL_DEPTH_M

NEGLIGIBLE_SPAN_M = 0.1
"""Unknown ground of this thickness or less is ignored."""

_MAX_BORROWING_DISTANCE_M = 5.0
_MAX_UNTESTED_RUN_M = 2.0
"""In a thicker run of untested intervals, a borrowed N is only a guess."""
_MAX_DISTANCE_FROM_TEST_M = 3.0
"""If an interval extends further than this from its test, the test covers only `_TEST_COVER_M` on that side."""
_TEST_COVER_M = 1.0
_MIN_FIRM_TESTS = 3
_MAX_UNTESTED_IN_FIRM_RUN_M = 1.0
_KEY_SPACING_M = 4096.0
"""This is longer than any borehole."""

_SANDY_KINDS = (SoilKind.SAND, SoilKind.FILL, SoilKind.UNKNOWN)
_SIMILAR_SOILS = {
    _SANDY_KINDS: _SANDY_KINDS,
    (SoilKind.GRAVEL,): (SoilKind.GRAVEL, *_SANDY_KINDS),
    FINE_KINDS: FINE_KINDS,
}
"""For untested soil of these kinds, the kinds that it borrows N from first.

Stones raise the N of gravel, so gravel does not count as similar to sand.
"""


class SptIntervals(NamedTuple):
    """Each array has an entry per interval, in order of borehole and depth."""

    hole: Array
    top: Array
    bottom: Array
    test_depth: Array
    n: Array
    """As measured. It is NaN where there was no test."""


def depth_keys(holes: Array, depth: Array | float) -> Array:
    """Return numbers that sort by borehole and then by depth, so that one search serves all boreholes at once."""
    return holes * _KEY_SPACING_M + depth


class Spans(NamedTuple):
    """Ranges of depth. Each array has an entry per span, in order of borehole and depth."""

    hole: Array
    top: Array
    bottom: Array

    @classmethod
    def merge(cls, *parts: Spans) -> Spans:
        """Put several sets of spans in one order, and drop the spans of negligible thickness."""
        hole, top, bottom = (np.concatenate(arrays) for arrays in zip(*parts))
        kept = np.flatnonzero(bottom - top > NEGLIGIBLE_SPAN_M)
        order = kept[np.lexsort((bottom[kept], hole[kept]))]
        return cls(hole[order], top[order], bottom[order])

    def first_below(self, holes: Array, depth: Array) -> Array:
        """For each of `holes`, return the first depth at or below `depth` that is in a span, or infinity."""
        search_keys = depth_keys(holes, depth) + NEGLIGIBLE_SPAN_M
        next_span = np.searchsorted(depth_keys(self.hole, self.bottom), search_keys, side="right")
        # A search past the last span reads the appended entry, which is in no borehole.
        is_in_same_hole = np.append(self.hole, -1)[next_span] == holes
        next_top = np.append(self.top, 0)[next_span]
        return np.where(is_in_same_hole, np.maximum(next_top, depth), np.inf)


def n_with_borrowed_values(spt: SptIntervals, strata: Strata) -> Array:
    """Return the N of each interval, as measured or else borrowed.

    An untested interval takes the lower N of the nearest tests above and below it in similar soil. If there is none
    within 5 m, it does the same with tests in any soil. With nothing to borrow, N stays NaN.
    """
    is_untested = np.isnan(spt.n)
    if not is_untested.any():
        return spt.n

    # A borehole for piles may have no tests until far below 20 m. Such tests show nothing of the ground above them.
    next_test_top = _nearest_below(spt, spt.top, is_untested)
    is_next_test_too_deep = (next_test_top >= PL_DEPTH_M) & (next_test_top - spt.bottom > _MAX_BORROWING_DISTANCE_M)
    n_above = _nearest_above(spt, spt.n, is_untested)
    n_below = blank_where(_nearest_below(spt, spt.n, is_untested), is_next_test_too_deep)
    n = np.fmin(n_above, n_below)

    for untested_kinds, similar_kinds in _SIMILAR_SOILS.items():
        similar_n = _lower_n_nearby(spt, skip=is_untested | ~strata.is_kind(*similar_kinds))
        takes_similar_n = is_untested & strata.is_kind(*untested_kinds) & ~np.isnan(similar_n)
        n = np.where(takes_similar_n, similar_n, n)
    return n


def _lower_n_nearby(spt: SptIntervals, skip: Array) -> Array:
    """The lower N of the nearest tests above and below each interval, within the borrowing distance, or NaN."""
    distance_above = spt.top - _nearest_above(spt, spt.bottom, skip)
    distance_below = _nearest_below(spt, spt.top, skip) - spt.bottom
    n_above = blank_where(_nearest_above(spt, spt.n, skip), distance_above > _MAX_BORROWING_DISTANCE_M)
    n_below = blank_where(_nearest_below(spt, spt.n, skip), distance_below > _MAX_BORROWING_DISTANCE_M)
    return np.fmin(n_above, n_below)


def _nearest_above(spt: SptIntervals, values: Array, skip: Array) -> Array:
    """For each interval, the value of the nearest one at or above it in its borehole that is not skipped, or NaN."""
    return pd.Series(blank_where(values, skip)).groupby(spt.hole).ffill().to_numpy()


def _nearest_below(spt: SptIntervals, values: Array, skip: Array) -> Array:
    """For each interval, the value of the nearest one at or below it in its borehole that is not skipped, or NaN."""
    return pd.Series(blank_where(values, skip)).groupby(spt.hole).bfill().to_numpy()


def is_in_thick_untested_run(spt: SptIntervals) -> Array:
    """Return whether each interval is in a run of untested intervals so thick that a borrowed N is only a guess."""
    is_untested = np.isnan(spt.n)
    # Untested intervals that follow one another get the same run number.
    run = np.cumsum(~is_untested | run_starts(spt.hole))
    run_thickness = sum_by(run, np.where(is_untested, spt.bottom - spt.top, 0.0), run.max() + 1)
    return is_untested & (run_thickness[run] > _MAX_UNTESTED_RUN_M)


def unlogged_spans(spt: SptIntervals, strata: Strata) -> Spans:
    """Return the gaps between intervals, any gap above the first one, and the cavities."""
    previous_bottom = np.where(run_starts(spt.hole), 0.0, np.roll(spt.bottom, 1))
    gaps = Spans(spt.hole, top=previous_bottom, bottom=spt.top)
    is_cavity = strata.is_kind(SoilKind.VOID)
    cavities = Spans(spt.hole[is_cavity], spt.top[is_cavity], spt.bottom[is_cavity])
    return Spans.merge(gaps, cavities)


def spans_far_from_their_test(spt: SptIntervals, strata: Strata) -> Spans:
    """Return the parts of thick intervals that their one test does not cover.

    If the log came from a table of tests alone, even the soil of those parts was not logged.
    """
    is_tested_soil = ~np.isnan(spt.test_depth + spt.n) & ~strata.is_bedrock
    far_above = is_tested_soil & (spt.test_depth - spt.top > _MAX_DISTANCE_FROM_TEST_M)
    far_below = is_tested_soil & (spt.bottom - spt.test_depth > _MAX_DISTANCE_FROM_TEST_M)
    return Spans.merge(
        Spans(spt.hole[far_above], spt.top[far_above], spt.test_depth[far_above] - _TEST_COVER_M),
        Spans(spt.hole[far_below], spt.test_depth[far_below] + _TEST_COVER_M, spt.bottom[far_below]),
    )


def ends_in_firm_ground(spt: SptIntervals, strata: Strata) -> Array:
    """Return whether each borehole ends in bedrock, or in a run of three tests with N ≥ 50 in natural ground."""
    is_last = run_ends(spt.hole)
    thickness = spt.bottom - spt.top
    is_firm = (spt.n >= REFUSAL_N) & ~strata.is_fill
    is_thin_and_untested = np.isnan(spt.n) & (thickness <= _MAX_UNTESTED_IN_FIRM_RUN_M)
    breaks_run = ~is_firm & ~is_thin_and_untested
    # The breaks are counted upward from the end of each borehole.
    breaks_below = pd.Series(breaks_run[::-1]).groupby(spt.hole[::-1]).cumsum().to_numpy()[::-1]
    is_in_final_run = is_firm & (breaks_below == 0)

    # An interval of a ground model has no test depth, and counts as one test for each metre.
    test_count = np.where(np.isnan(spt.test_depth), thickness, 1)
    final_run_tests = sum_by(spt.hole, np.where(is_in_final_run, test_count, 0.0), int(is_last.sum()))
    return strata.is_bedrock[is_last] | (final_run_tests >= _MIN_FIRM_TESTS - 1e-6)
