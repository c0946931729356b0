"""Check a map against the places that liquefied in a real earthquake."""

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
from .summary import CLASS_KEYS, class_key_indices, summarize_by_class

_MARGIN_DEGREES = 1e-5


def assess_around_observations(
    observed: Polygons | Array,
    boreholes: Boreholes,
    shaking: float,
    scenario: Scenario,
    estimation: Estimation,
    feedback: Feedback,
) -> tuple[pd.DataFrame, Polygons]:
    """Return the results and the cells of a 250 m map that covers the boreholes and the observations."""
    observed_lonlat = observed.coords if isinstance(observed, Polygons) else observed
    lonlat = np.vstack([np.reshape(boreholes.bounds, (2, 2)), observed_lonlat])
    west, south = np.nanmin(lonlat, axis=0) - _MARGIN_DEGREES
    east, north = np.nanmax(lonlat, axis=0) + _MARGIN_DEGREES
    cells = create_mesh([west, south, east, north], MeshSize.M250).cells
    return assess_cells(boreholes, cells, shaking, scenario, estimation, feedback=feedback), cells


def observations_by_class(
    results: pd.DataFrame, cells: Polygons, observed: Polygons | Array, feedback: Feedback
) -> pd.DataFrame:
    """Return the summary by class, with the `observed` liquefaction in each class and its share (`caught_pct`).

    Observed points are counted. Observed polygons are measured in km².
    """
    if isinstance(observed, Polygons):
        share_of_cell = covered_share(cells, dissolve_polygons(observed, feedback), feedback)
        amount_per_cell = np.nan_to_num(share_of_cell * cells.areas_m2 / 1e6)
    else:
        amount_per_cell = _count_points_per_cell(cells, observed, feedback)
    if not amount_per_cell.sum() > 0:
        raise InputError(tr("No observation lies on a cell with a result. Check the layer and its CRS."))
    amount_per_class = sum_by(class_key_indices(results), amount_per_cell, len(CLASS_KEYS))
    summary = summarize_by_class(results, cells, districts=None, total_name="")
    return summary.assign(observed=amount_per_class, caught_pct=100 * amount_per_class / amount_per_class.sum())


def _count_points_per_cell(cells: Polygons, lonlat: Array, feedback: Feedback) -> Array:
    cell_of_point = locate_points(cells, lonlat)
    outside_count = int((cell_of_point < 0).sum())
    if outside_count:
        feedback.warn(tr("{count:,} observations lie outside the mesh and are not counted.", count=outside_count))
    return np.bincount(cell_of_point[cell_of_point >= 0], minlength=len(cells))
