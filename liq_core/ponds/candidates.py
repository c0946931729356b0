"""Pond candidates on the ground."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..feedback import Feedback
from ..geometry.overlay import subtract, valid_shapes
from ..geometry.polygons import Polygons

_SHORE_DEGREES = 2e-5
"""About 2 m: no old map lines up with today's shore more closely."""


def subtract_present_water(ponds: Polygons, water: Polygons | None, least_m2: float, feedback: Feedback) -> list[Any]:
    """What is left of each candidate outside today's water, if it is large enough."""
    shapes = valid_shapes(ponds, feedback)[0]
    lakes = [] if water is None else [shape.buffer(_SHORE_DEGREES, 2) for shape in valid_shapes(water, feedback)[0]]
    parts = subtract(shapes, lakes)
    return [parts[index] for index in np.flatnonzero(Polygons.from_shapes(parts).areas_m2 >= least_m2)]
