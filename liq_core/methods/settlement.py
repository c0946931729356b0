"""Cyclic shear strain from the AIJ chart, taken as volumetric strain."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from ..arrays import Array
from ..files.lookup_tables import BUILT_IN_FOLDER, read_lookup_table
from ..text import tr

STRAINS_PCT = (8, 4, 2, 1, 0.5)
_BLOCK = 4096
_CURVES = tuple(f"na_{strain:g}" for strain in STRAINS_PCT)


@dataclass(frozen=True, eq=False)
class StrainChart:
    """For each strain, the Na at which it occurs under each stress ratio."""

    stress_ratio: Array
    curves: Array

    @classmethod
    def read(cls, path: str | Path | None = None) -> StrainChart:
        table = read_lookup_table(path or BUILT_IN_FOLDER / "gamma_cy.csv", ("stress_ratio", *_CURVES))
        ratios = table.numbers("stress_ratio", 0, 3)
        curves = np.array([table.numbers(name, 0, 100) for name in _CURVES])
        table.require((np.diff(curves, axis=0) >= 0).all(axis=0), tr("Na must not fall from na_8 to na_0.5."))
        alone = (ratios[:, None] == ratios).sum(axis=1) == 1
        table.require(
            alone & (len(ratios) > 1),
            tr("The table needs two or more rows, each with its own value of {column}.", column="stress_ratio"),
        )
        order = np.argsort(ratios)
        return cls(ratios[order], curves[:, order])

    def strain_pct(self, na: Array, load: Array) -> Array:
        """γcy: each curve linear in L, then ln γcy linear in Na, within 0.5 to 8%."""
        strain = np.empty(len(na))
        # In blocks that fit the cache: this is the innermost loop of a map.
        for start in range(0, len(na), _BLOCK):
            block = slice(start, start + _BLOCK)
            strain[block] = STRAINS_PCT[0] * np.exp2(-self._halvings(na[block], load[block]))
        return strain

    @cached_property
    def _segments(self) -> tuple[Array, Array]:
        """Each curve as intercept + slope·L, between each two rows and held beyond the end rows."""
        slopes = np.pad(np.diff(self.curves) / np.diff(self.stress_ratio), ((0, 0), (1, 1)))
        starts = np.maximum(np.arange(-1, len(self.stress_ratio)), 0)
        return self.curves[:, starts] - slopes * self.stress_ratio[starts], slopes

    def _halvings(self, na: Array, load: Array) -> Array:
        """Each curve halves the strain, so count how many lie to the left of Na."""
        segment = (load > self.stress_ratio[:, None]).sum(axis=0, dtype=np.int16).astype(np.intp)
        intercept, slope = (table.take(segment, axis=1) for table in self._segments)
        curves = intercept + slope * load
        passed = (na - curves[:-1]) / np.maximum(curves[1:] - curves[:-1], 1e-12)
        return np.minimum(np.maximum(passed, 0, out=passed), 1, out=passed).sum(axis=0)
