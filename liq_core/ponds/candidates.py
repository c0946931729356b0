"""Remove present-day water from the pond candidates that were found on an old map."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..feedback import Feedback
from ..geometry.overlay import subtract, valid_shapes
from ..geometry.polygons import Polygons

_SHORE_MARGIN_DEGREES = 2e-5
"""This is about 2 m. No old map lines up with today's shore more closely than that."""


def subtract_present_water(ponds: Polygons, water: Polygons | None, least_m2: float, feedback: Feedback) -> list[Any]:
    """Return the part of each candidate that lies outside today's water, if its area is at least `least_m2`.

    The results are shapely shapes in longitude and latitude.
    """
    pond_shapes = valid_shapes(ponds, feedback)[0]
    water_shapes = [] if water is None else valid_shapes(water, feedback)[0]
    water_with_margin = [shape.buffer(_SHORE_MARGIN_DEGREES, 2) for shape in water_shapes]
    remainders = subtract(pond_shapes, water_with_margin)
    is_large_enough = Polygons.from_shapes(remainders).areas_m2 >= least_m2
    return [remainders[index] for index in np.flatnonzero(is_large_enough)]
