"""The ground below short boreholes.

At each depth, only the boreholes that were logged there count, and their weights are scaled up to sum to 1. For
example, two boreholes have a weight of 0.5 each, and one ends at 10 m. Below 10 m the coverage is then 0.5, so what
the other borehole adds to PL there is multiplied by 2.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..arrays import Array, safe_divide
from ..methods.base import PL_DEPTH_M
from ..methods.fl_calculator import LiquefiedIntervals

_NEGLIGIBLE_COVERAGE = 1e-12
"""A smaller sum of weights is only a rounding error."""
_KEY_SPACING_M = 2 * PL_DEPTH_M
"""With this spacing, place × spacing + depth sorts by place and then by depth."""


def _pl_weight_above(depth: Array) -> Array:
    """The integral of PL's depth weight, 10 − 0.5·z, from the surface to `depth`."""
    return depth * (10 - 0.25 * depth)


def _thickness_above(depth: Array) -> Array:
    """The same integral for settlement, which gives every depth a weight of 1."""
    return depth


def clip_to_depth(liquefied: LiquefiedIntervals, case_depth_limit: Array) -> LiquefiedIntervals:
    """Return the part of each interval above its case's depth limit, with that part's PL and settlement."""
    top = liquefied.top
    old_bottom = liquefied.bottom
    new_bottom = np.clip(case_depth_limit[liquefied.case], top, old_bottom)
    # A water offset can leave the water a rounding error above an interval's bottom, which gives a thickness of 0.
    pl_share = safe_divide(
        _pl_weight_above(new_bottom) - _pl_weight_above(top), _pl_weight_above(old_bottom) - _pl_weight_above(top), 0.0
    )
    thickness_share = safe_divide(new_bottom - top, old_bottom - top, 0.0)
    return liquefied._replace(
        bottom=new_bottom, d_pl=liquefied.d_pl * pl_share, settle_cm=liquefied.settle_cm * thickness_share
    )


class DepthCoverage:
    """The coverage of each place, which is the total weight of the boreholes that were logged at each depth.

    The ends of the boreholes divide the top 20 m into segments, and the coverage is constant in each. The arrays have
    a row per place and a column per segment, from the surface down.
    """

    def __init__(self, end_depths: Array, weights: Array) -> None:
        """Both arrays have a row per place. Each column is a depth in m, and the weight that ends at that depth.

        A negative weight marks where a log starts again below a gap.
        """
        end_depths = np.where(weights != 0, np.clip(end_depths, 0, PL_DEPTH_M), PL_DEPTH_M)
        order = np.argsort(end_depths, axis=1, kind="stable")
        self._segment_bottoms = np.take_along_axis(end_depths, order, 1)
        self._segment_tops = _shift_right(self._segment_bottoms)
        place = np.arange(len(end_depths))[:, None]
        self._bottom_keys = (self._segment_bottoms + _KEY_SPACING_M * place).ravel()

        # The coverage of a segment is the sum of the weights that end at its bottom or deeper.
        sorted_weights = np.take_along_axis(weights, order, 1)
        coverage = sorted_weights[:, ::-1].cumsum(axis=1)[:, ::-1]
        coverage = np.where(coverage > _NEGLIGIBLE_COVERAGE, coverage, 0.0)
        self._segment_factors = safe_divide(np.ones(1), coverage, 0.0)

    def scale_factors(self, place: Array, top: Array, bottom: Array) -> tuple[Array, Array]:
        """Return what to multiply the PL of each interval by, and what to multiply its settlement by.

        Each is the mean of 1/coverage through the interval. The arguments have an entry per interval.
        """
        pl_factors = np.ones(len(place))
        settlement_factors = np.ones(len(place))
        # In the first segment every borehole counts, so the factors are 1.
        deep = np.flatnonzero((bottom > self._segment_bottoms[place, 0]) & (bottom > top))
        place, top, bottom = place[deep], top[deep], bottom[deep]
        top_segment = np.searchsorted(self._bottom_keys, top + _KEY_SPACING_M * place)
        bottom_segment = np.searchsorted(self._bottom_keys, bottom + _KEY_SPACING_M * place)

        def mean_factor(weight_above: Callable[[Array], Array]) -> Array:
            """Average the factor over each interval, with the depth weight whose integral is `weight_above`."""
            weight_at_tops = weight_above(self._segment_tops)
            segment_integrals = (weight_above(self._segment_bottoms) - weight_at_tops) * self._segment_factors
            integral_at_tops = _shift_right(segment_integrals).cumsum(axis=1)

            def integral_to(depth: Array, segment: Array) -> Array:
                # `segment` is an index into the flattened arrays, as `take` expects.
                weight_in_segment = weight_above(depth) - weight_at_tops.take(segment)
                return integral_at_tops.take(segment) + weight_in_segment * self._segment_factors.take(segment)

            integral = integral_to(bottom, bottom_segment) - integral_to(top, top_segment)
            return safe_divide(integral, weight_above(bottom) - weight_above(top), 1.0)

        pl_factors[deep] = mean_factor(_pl_weight_above)
        settlement_factors[deep] = mean_factor(_thickness_above)
        return pl_factors, settlement_factors


def _shift_right(table: Array) -> Array:
    """Move each column one place to the right. The first column becomes 0, and the last is dropped."""
    return np.pad(table[:, :-1], ((0, 0), (1, 0)))
