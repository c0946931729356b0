"""Telling the user which boreholes are changed before they are used for other places."""

from __future__ import annotations

import numpy as np

from ..feedback import Feedback
from ..methods.ground import Ground
from ..text import short_list, tr


def log_adjusted_holes(ground: Ground, feedback: Feedback) -> None:
    """Log the boreholes that are not used exactly as they were logged."""
    surroundings = ground.surroundings
    if surroundings.fill_above_ground_m.any():
        feedback.info(
            tr(
                "{count:,} boreholes stand on a levee or embankment. Between boreholes, they are read from the "
                "surrounding ground down.",
                count=int((surroundings.fill_above_ground_m > 0).sum()),
            )
        )
    has_suspect_height = ~np.isnan(surroundings.neighbour_elevation)
    if has_suspect_height.any():
        feedback.warn(
            tr(
                "The collar height of these boreholes is far off their neighbours', and is not used: {ids}",
                ids=short_list(ground.hole_id[has_suspect_height]),
            )
        )
    if surroundings.suspect_water.any():
        feedback.warn(
            tr(
                "The water level of these boreholes is suspiciously deep. Between boreholes, their neighbours' is used "
                "where they have any: {ids}",
                ids=short_list(ground.hole_id[surroundings.suspect_water]),
            )
        )
