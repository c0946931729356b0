"""A map against the places that really liquefied."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..arrays import Array, sum_by
from ..boreholes.checks import Boreholes
from ..errors import InputError
from ..evidence.settings import Estimation
from ..feedback import Feedback
from ..geometry.mesh import create_mesh
from ..geometry.mesh_size import MeshSize
from ..geometry.overlay import covered_share, dissolve_polygons, locate_points
from ..geometry.polygons import Polygons
from ..methods.scenario import Scenario
from ..text import tr
from .cells import assess_cells
from .summary import CLASS_KEYS, class_index, summarize_by_class

_MARGIN_DEGREES = 1e-5


def assess_around_observations(
    observed: Polygons | Array,
    boreholes: Boreholes,
    shaking: float,
    scenario: Scenario,
    estimation: Estimation,
    feedback: Feedback,
) -> tuple[pd.DataFrame, Polygons]:
    """A 250 m map that covers the boreholes and the observations."""
    points = np.vstack(
        [np.reshape(boreholes.bounds, (2, 2)), observed.coords if isinstance(observed, Polygons) else observed]
    )
    box = [*np.nanmin(points, axis=0) - _MARGIN_DEGREES, *np.nanmax(points, axis=0) + _MARGIN_DEGREES]
    cells = create_mesh(box, MeshSize.M250).cells
    return assess_cells(boreholes, cells, shaking, scenario, estimation, feedback=feedback), cells


def observations_by_class(
    results: pd.DataFrame, cells: Polygons, observed: Polygons | Array, feedback: Feedback
) -> pd.DataFrame:
    """The share of observed liquefaction in each class, beside the class's share of the map.

    Points are counted; polygons go by area, in km².
    """
    if isinstance(observed, Polygons):
        amount = np.nan_to_num(
            covered_share(cells, dissolve_polygons(observed, feedback), feedback) * cells.areas_m2 / 1e6
        )
    else:
        holder = locate_points(cells, observed)
        amount = np.bincount(holder[holder >= 0], minlength=len(cells))
        if (holder < 0).any():
            feedback.warn(
                tr("{count:,} observations lie outside the mesh and are not counted.", count=int((holder < 0).sum()))
            )
    if not amount.sum() > 0:
        raise InputError(tr("No observation lies on a cell with a result. Check the layer and its CRS."))
    caught = sum_by(class_index(results), amount, len(CLASS_KEYS))
    return summarize_by_class(results, cells, None, "").assign(observed=caught, caught_pct=100 * caught / caught.sum())
