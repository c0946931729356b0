"""The places that a question is asked about: cell centres, buildings or held-out boreholes."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..arrays import Array


class Places(NamedTuple):
    """An entry per place. Where `water` or `height` is None or NaN, each hole keeps its own water depth."""

    xy: Array
    shaking: Array
    """In the standard's own measure."""
    cell: Array
    """The cell of the mesh that holds it, or -1."""
    zone: Array
    water: Array | None = None
    height: Array | None = None
    cut_level_m: Array | None = None
    """The height down to which embankments are cut. Where it is None or NaN, that of the ground around each."""
    depth_limit_m: Array | None = None
    """Count only the ground above this depth."""

    def rows(self, chosen: Array | slice) -> Places:
        fields: list[Any] = [None if values is None else values[chosen] for values in self]
        return Places(*fields)
