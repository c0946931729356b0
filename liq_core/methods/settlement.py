"""The cyclic shear strain γcy from AIJ's chart. Settlement takes it as the volumetric strain."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from ..arrays import Array
from ..files.lookup_tables import BUILT_IN_FOLDER, read_lookup_table
from ..text import tr

_CURVE_STRAINS_PCT = (8, 4, 2, 1, 0.5)
"""The strain of each curve, from left to right. Each is half of the one before, and `strain_pct` relies on that."""
_CURVE_COLUMNS = tuple(f"na_{strain:g}" for strain in _CURVE_STRAINS_PCT)
_BLOCK_SIZE = 4096
"""Reading the chart is the innermost loop of a map, so it is done in blocks that fit the processor's cache."""


@dataclass(frozen=True, eq=False)
class StrainChart:
    """The chart of γcy against Na and L. It has a curve for each of 8, 4, 2, 1 and 0.5%."""

    stress_ratio: Array
    """The values of L at which the curves are given, in rising order."""
    curves: Array
    """Na, with a row per curve and a column per value of L."""

    @classmethod
    def read(cls, path: str | Path | None = None) -> StrainChart:
        """Read a table with the columns `stress_ratio` and `na_8` to `na_0.5`. None reads the built-in chart."""
        table = read_lookup_table(path or BUILT_IN_FOLDER / "gamma_cy.csv", ("stress_ratio", *_CURVE_COLUMNS))
        stress_ratios = table.numbers("stress_ratio", 0, 3)
        curves = np.array([table.numbers(name, 0, 100) for name in _CURVE_COLUMNS])
        table.require((np.diff(curves, axis=0) >= 0).all(axis=0), tr("Na must not fall from na_8 to na_0.5."))
        is_unique = (stress_ratios[:, None] == stress_ratios).sum(axis=1) == 1
        table.require(
            is_unique & (len(stress_ratios) > 1),
            tr("The table needs two or more rows, each with its own value of {column}.", column="stress_ratio"),
        )
        order = np.argsort(stress_ratios)
        return cls(stress_ratios[order], curves[:, order])

    def strain_pct(self, na: Array, load: Array) -> Array:
        """Return γcy in percent, from 0.5 to 8, for each pair of Na and L (`load`).

        Each curve is interpolated linearly in L. Between two curves, ln γcy is interpolated linearly in Na.
        """
        strain = np.empty(len(na))
        for start in range(0, len(na), _BLOCK_SIZE):
            block = slice(start, start + _BLOCK_SIZE)
            halvings = self._curves_passed(na[block], load[block])
            strain[block] = _CURVE_STRAINS_PCT[0] * np.exp2(-halvings)
        return strain

    @cached_property
    def _segment_lines(self) -> tuple[Array, Array]:
        """The intercepts and slopes of Na = intercept + slope·L, with a row per curve and a column per segment.

        There is a segment between each two values of `stress_ratio`, and one with constant Na beyond each end.
        """
        slopes = np.pad(np.diff(self.curves) / np.diff(self.stress_ratio), ((0, 0), (1, 1)))
        start_points = np.maximum(np.arange(-1, len(self.stress_ratio)), 0)
        intercepts = self.curves[:, start_points] - slopes * self.stress_ratio[start_points]
        return intercepts, slopes

    def _curves_passed(self, na: Array, load: Array) -> Array:
        """The position of each Na across the curves: 0 on or left of the first, and 4 on or right of the last."""
        # The segment is the number of values of `stress_ratio` below L.
        segment = (load > self.stress_ratio[:, None]).sum(axis=0, dtype=np.int16).astype(np.intp)
        intercepts, slopes = self._segment_lines
        curve_na = intercepts.take(segment, axis=1) + slopes.take(segment, axis=1) * load
        # How far Na lies across each gap between two curves, limited to 0 to 1.
        fractions = (na - curve_na[:-1]) / np.maximum(curve_na[1:] - curve_na[:-1], 1e-12)
        np.maximum(fractions, 0, out=fractions)
        np.minimum(fractions, 1, out=fractions)
        return fractions.sum(axis=0)
