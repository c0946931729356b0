"""Obayashi's nomogram of penetration, and the curve of tilt from damage surveys.

The paper gives no values for either, so both come from the user's tables. Outside those tables the result is NaN.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from ..arrays import Array
from ..errors import InputError
from ..files.lookup_tables import read_lookup_table
from ..text import tr

_AXIS_MAXIMA = {"b_cm": 500, "b_over_z": 100, "pressure_kpa": 1000, "improved_m": 30}
"""The column of each axis of the nomogram, with the highest value that it may hold."""
_MAX_GRID_NODES = 1_000_000


@dataclass(frozen=True, eq=False)
class Nomogram:
    """The factor α, which is a building's penetration divided by the ground settlement, on a grid of four axes."""

    axes: list[Array]
    """The sorted values along each axis."""
    alpha: Array
    """The factor at each node of the grid. It is NaN where the user's table has none."""

    @classmethod
    def read(cls, path: str | Path) -> Nomogram:
        table = read_lookup_table(path, (*_AXIS_MAXIMA, "alpha"))
        coordinates = [table.numbers(name, 0, highest) for name, highest in _AXIS_MAXIMA.items()]
        alpha = table.numbers("alpha", 0, 1000, blanks=True)
        is_repeated = pd.DataFrame(np.array(coordinates).T).duplicated().to_numpy()
        table.require(~is_repeated, tr("This combination is listed twice. Keep one row."))
        is_filled = ~np.isnan(alpha)
        if not is_filled.any():
            raise _empty_template_error(table.name, "alpha")
        axes, node_indices = zip(*(np.unique(values[is_filled], return_inverse=True) for values in coordinates))
        if np.prod([float(len(axis)) for axis in axes]) > _MAX_GRID_NODES:
            raise InputError(
                tr(
                    "{file} is not a grid. Use the same few values in each column, as the template does.",
                    file=table.name,
                )
            )
        grid = np.full([len(axis) for axis in axes], np.nan)
        grid[node_indices] = alpha[is_filled]
        return cls(list(axes), grid)

    def __call__(self, *coordinates: Array) -> Array:
        """Interpolate α linearly along each axis. Give one array for each axis, with one entry per building.

        A blank node makes the result NaN only for the buildings that give it some weight.
        """
        # A position is a fractional index along an axis. The shape is (axes, buildings).
        positions = [
            np.interp(np.round(values, 9), axis, np.arange(len(axis)), left=np.nan, right=np.nan)
            for values, axis in zip(coordinates, self.axes)
        ]
        is_outside = np.isnan(positions).any(axis=0)
        lower_node, fraction = np.divmod(np.nan_to_num(positions), 1)
        last_node = np.array(self.alpha.shape)[:, None] - 1
        alpha = np.zeros(len(is_outside))
        for corner in product((0, 1), repeat=len(self.axes)):
            offset = np.array(corner)[:, None]
            weight = np.where(offset, fraction, 1 - fraction).prod(axis=0)
            node = np.minimum(lower_node.astype(int) + offset, last_node)
            alpha += np.where(weight > 0, weight * self.alpha[tuple(node)], 0)
        return np.where(is_outside, np.nan, alpha)


@dataclass(frozen=True, eq=False)
class TiltCurve:
    """A building's tilt, as a ratio such as 0.01, against its penetration into the ground."""

    penetration_cm: Array
    tilt: Array

    @classmethod
    def read(cls, path: str | Path) -> TiltCurve:
        table = read_lookup_table(path, ("penetration_cm", "tilt_per_1000"))
        penetration_cm = table.numbers("penetration_cm", 0, 1000, blanks=True)
        tilt_per_1000 = table.numbers("tilt_per_1000", 0, 1000, blanks=True)
        is_filled = ~np.isnan(penetration_cm + tilt_per_1000)
        rows = np.argsort(penetration_cm)
        rows = rows[is_filled[rows]]
        if len(rows) < 2:
            raise _empty_template_error(table.name, "tilt_per_1000")
        is_rising = np.ones(len(tilt_per_1000), dtype=bool)
        is_rising[rows[1:]] = (np.diff(penetration_cm[rows]) > 0) & (np.diff(tilt_per_1000[rows]) >= 0)
        table.require(is_rising, tr("Each penetration needs one row, and tilt must not fall as penetration grows."))
        return cls(penetration_cm[rows], tilt_per_1000[rows] / 1000)

    def __call__(self, penetration_cm: Array) -> Array:
        """Interpolate the tilt linearly. It is NaN outside the curve."""
        return np.interp(penetration_cm, self.penetration_cm, self.tilt, left=np.nan, right=np.nan)


def _empty_template_error(file_name: str, column: str) -> InputError:
    return InputError(
        tr("{file} is still the empty template. Fill in {column} from your own source.", file=file_name, column=column)
    )
