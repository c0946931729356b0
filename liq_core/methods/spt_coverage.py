"""How far a log's penetration tests speak: borrowed N, ground that was not seen, and a firm end."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Array, blank_where, run_ends, sum_by
from ..boreholes.log_values import REFUSAL_N
from ..boreholes.soil_names import FINE_KINDS, SoilKind
from ..boreholes.strata import Strata
from .base import PL_DEPTH_M

LENDING_REACH_M = 5.0
TEST_REACH_M = 3.0
GUESSED_FROM_M = 2.0
FIRM_TESTS = 3
_THIN_M = 1.0
HOLE_SPAN_M = 4096.0
"""Deeper than any log, so that hole × this + depth sorts by both."""
_NOTABLE_GAP_M = 0.1
_SANDY = (SoilKind.SAND, SoilKind.FILL, SoilKind.UNKNOWN)
# Who lends to whom. Gravel's N is inflated by its stones, so sand never takes it as its like.
_LIKE_SOILS = ((_SANDY, _SANDY), ((SoilKind.GRAVEL,), (SoilKind.GRAVEL, *_SANDY)), (FINE_KINDS, FINE_KINDS))


class Rows(NamedTuple):
    hole: Array
    top: Array
    bottom: Array
    test_depth: Array
    n: Array
    """As measured."""


class Spans(NamedTuple):
    """Stretches of depth, sorted by hole and depth."""

    hole: Array
    top: Array
    bottom: Array

    @classmethod
    def joined(cls, *parts: tuple[Array, Array, Array]) -> Spans:
        hole, top, bottom = (np.concatenate(values) for values in zip(*parts))
        kept = np.flatnonzero(bottom - top > _NOTABLE_GAP_M)
        order = kept[np.lexsort((bottom[kept], hole[kept]))]
        return cls(hole[order], top[order], bottom[order])

    def first_below(self, holes: Array, depth: Array) -> Array:
        """Where the first stretch under each depth begins, at that depth or deeper; infinity for none."""
        at = np.searchsorted(
            self.hole * HOLE_SPAN_M + self.bottom, holes * HOLE_SPAN_M + depth + _NOTABLE_GAP_M, side="right"
        )
        return np.where(np.append(self.hole, -1)[at] == holes, np.maximum(np.append(self.top, 0)[at], depth), np.inf)


def _nearest(rows: Rows, values: Array) -> tuple[Array, Array]:
    """For each row, the nearest known value at or above it in its hole, and at or below."""
    by_hole = pd.Series(values).groupby(rows.hole)
    return by_hole.ffill().to_numpy(), by_hole.bfill().to_numpy()


def borrowed_n(rows: Rows, strata: Strata) -> Array:
    """An untested interval takes the lower N of the nearest like soil above and below; failing that, of any soil."""
    untested = np.isnan(rows.n)
    if not untested.any():
        return rows.n
    above, below = _nearest(rows, rows.n)
    # Holes drilled for piles may skip all the ground that matters here.
    next_top = _nearest(rows, blank_where(rows.top, untested))[1]
    n = np.fmin(above, blank_where(below, (next_top >= PL_DEPTH_M) & (next_top - rows.bottom > LENDING_REACH_M)))
    for takers, lenders in _LIKE_SOILS:
        other = untested | ~strata.is_kind(*lenders)
        above, below = _nearest(rows, blank_where(rows.n, other))
        gap_above = rows.top - _nearest(rows, blank_where(rows.bottom, other))[0]
        gap_below = _nearest(rows, blank_where(rows.top, other))[1] - rows.bottom
        like = np.fmin(blank_where(above, gap_above > LENDING_REACH_M), blank_where(below, gap_below > LENDING_REACH_M))
        n = np.where(untested & strata.is_kind(*takers) & ~np.isnan(like), like, n)
    return n


def is_guessed(rows: Rows) -> Array:
    """In an unbroken run of untested rows so thick that a neighbour's N says little of it."""
    untested = np.isnan(rows.n)
    run = np.cumsum(~untested | np.roll(run_ends(rows.hole), 1))
    return untested & (sum_by(run, (rows.bottom - rows.top) * untested, run.max() + 1)[run] > GUESSED_FROM_M)


def unlogged(rows: Rows, strata: Strata) -> Spans:
    """Gaps between the rows, and cavities."""
    start, void = np.where(np.roll(run_ends(rows.hole), 1), 0.0, np.roll(rows.bottom, 1)), strata.is_kind(SoilKind.VOID)
    return Spans.joined((rows.hole, start, rows.top), (rows.hole[void], rows.top[void], rows.bottom[void]))


def beyond_their_test(rows: Rows, strata: Strata) -> Spans:
    """The far parts of a thick row with one test. In a table of tests alone, not even their soil was logged."""
    kept = ~np.isnan(rows.test_depth + rows.n) & ~strata.is_bedrock
    hole, top, bottom, test = (values[kept] for values in rows[:4])
    far_above, far_below = test - top > TEST_REACH_M, bottom - test > TEST_REACH_M
    return Spans.joined(
        (hole[far_above], top[far_above], test[far_above] - _THIN_M),
        (hole[far_below], test[far_below] + _THIN_M, bottom[far_below]),
    )


def ends_firm(rows: Rows, strata: Strata) -> Array:
    """For each hole: whether it ends in rock, or in a run of tests of N ≥ 50 in natural ground."""
    last, thickness = run_ends(rows.hole), rows.bottom - rows.top
    firm = (rows.n >= REFUSAL_N) & ~strata.is_fill
    breaks = ~firm & ~(np.isnan(rows.n) & (thickness <= _THIN_M))
    trailing = firm & (pd.Series(breaks[::-1]).groupby(rows.hole[::-1]).cumsum().to_numpy()[::-1] == 0)
    # A row of a ground model has no test of its own, and counts by its metres.
    tests = sum_by(rows.hole, trailing * np.where(np.isnan(rows.test_depth), thickness, 1), int(last.sum()))
    return strata.is_bedrock[last] | (tests >= FIRM_TESTS - 1e-6)
