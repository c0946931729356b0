"""The places at which results are estimated: cell centres, buildings or held-out boreholes."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..arrays import Array


class Places(NamedTuple):
    """Each array has an entry per place. An optional one is None if no place has it, and NaN where one lacks it."""

    xy: Array
    """A row of east and north for each place, in m in the frame of `Evidence`."""
    shaking: Array
    """In the standard's unit: gal, or the SI value."""
    cell: Array
    """The cell of the mesh that holds the place, or -1."""
    zone: Array
    """A number for the user's zone and the landform group together. Only boreholes with the same number are used."""
    water_depth_m: Array | None = None
    """It replaces the water depth of each borehole."""
    ground_height_m: Array | None = None
    """The elevation. Without `water_depth_m`, each borehole's water depth is adjusted for the difference in height."""
    fill_removal_level_m: Array | None = None
    """The height down to which a borehole's fill is taken off. The default is the ground around that borehole."""
    depth_limit_m: Array | None = None
    """Only the ground above this depth is counted."""

    def rows(self, selection: Array | slice) -> Places:
        """Return the places that indices, a mask or a slice select."""
        arrays: list[Any] = [None if values is None else values[selection] for values in self]
        return Places(*arrays)
