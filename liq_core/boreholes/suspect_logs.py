"""What is imported but deserves a second look: unknown soil names, and holes at odds with their neighbours."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy.spatial import cKDTree

from ..arrays import Array, float_column, object_array, run_starts
from ..feedback import Feedback
from ..geometry.geodesy import LocalFrame, tokyo_to_jgd
from ..text import short_list, tr
from .problems import Action, Problems
from .soil_names import SoilKind
from .soil_table import SoilTable
from .surroundings import Surroundings, holes_and_surroundings

ISOLATED_KM = 50
_DATUM_TOLERANCE_M = 30.0
_TELLING_TESTS = 3
_SAME_TEST = 0.2
"""Databases give a test's depth at its start or its middle, 0.15 m apart."""


def review(intervals: pd.DataFrame, soils: SoilTable, problems: Problems, feedback: Feedback) -> None:
    _list_unknown_soils(intervals, soils, problems, feedback)
    holes, around = holes_and_surroundings(intervals, soils)
    _list_isolated(holes, problems)
    _list_suspect_levels(holes, around, problems)
    _list_datum_twins(intervals, holes, problems)


def _list_unknown_soils(intervals: pd.DataFrame, soils: SoilTable, problems: Problems, feedback: Feedback) -> None:
    codes, names = pd.factorize(object_array(intervals["soil"]))
    unknown = np.array([soils.describe(name)[0] is SoilKind.UNKNOWN for name in (*names, None)])[codes]
    shown = object_array([*names, tr("(blank)")])[codes]
    first = unknown & ~intervals.duplicated(["bh_id", "soil"]).to_numpy()
    cause = tr('The soil name "{value}" is not known. A soil-name table can say what it is.', value="{value}")
    problems.add_rows(intervals, first & np.isnan(float_column(intervals, "fc")), cause, Action.AS_SAND, shown)
    thickness = float_column(intervals, "bottom_m") - float_column(intervals, "top_m")
    feedback.info(
        tr("{share:.1%} of the logged thickness has a soil class.", share=thickness[~unknown].sum() / thickness.sum())
    )
    if unknown.any():
        feedback.warn(
            tr("Unknown soil names, assessed as sand: {names}", names=short_list(sorted(set(shown[unknown])), 50))
        )


def _list_isolated(holes: pd.DataFrame, problems: Problems) -> None:
    if len(holes) > 2:
        lonlat = holes[["lon", "lat"]].to_numpy()
        points = LocalFrame.around(lonlat).project(lonlat)
        isolated = cKDTree(points).query(points, k=2)[0][:, 1] > ISOLATED_KM * 1000
        cause = tr("The hole is over {km} km from every other. Check its position.", km=ISOLATED_KM)
        problems.add_rows(holes, isolated, cause, Action.KEPT)


def _list_suspect_levels(holes: pd.DataFrame, around: Surroundings, problems: Problems) -> None:
    for index in np.flatnonzero(~np.isnan(around.neighbour_elevation)):
        cause = tr(
            "The collar height is {own:.1f} m, where its neighbours' is about {usual:.1f} m. If it is from a site "
            "benchmark, correct it to T.P.",
            own=holes["elev_m"].iloc[index],
            usual=around.neighbour_elevation[index],
        )
        problems.add_hole(holes.iloc[index], cause, Action.HEIGHT_UNUSED, holes["elev_m"].iloc[index])
    for index in np.flatnonzero(around.suspect_water):
        own, usual = holes["gwl_m"].iloc[index], around.neighbour_water_m[index]
        if np.isnan(usual):
            cause = tr(
                "The water is {own:.1f} m down, {below:.1f} m below the sea. Check the reading.",
                own=own,
                below=own - around.elevation[index],
            )
            action = Action.FLAGGED
        else:
            cause = tr(
                "The water is {own:.1f} m down, where its neighbours' is about {usual:.1f} m down. Check the reading.",
                own=own,
                usual=usual,
            )
            action = Action.NEIGHBOURS_WATER
        problems.add_hole(holes.iloc[index], cause, action, own)


def _list_datum_twins(intervals: pd.DataFrame, holes: pd.DataFrame, problems: Problems) -> None:
    """Two databases often hold one log, one of them with the wrong datum. Nothing says which."""
    lonlat = holes[["lon", "lat"]].to_numpy(float)
    frame = LocalFrame.around(lonlat)
    shifted = cKDTree(frame.project(tokyo_to_jgd(lonlat)))
    pairs = shifted.sparse_distance_matrix(cKDTree(frame.project(lonlat)), _DATUM_TOLERANCE_M, output_type="ndarray")
    starts = np.append(np.flatnonzero(run_starts(intervals["bh_id"].to_numpy())), len(intervals))
    n, depth = float_column(intervals, "n"), float_column(intervals, "depth_m")

    def tests(hole: int) -> Array:
        rows = slice(starts[hole], starts[hole + 1])
        return np.column_stack([depth[rows], n[rows]])[~np.isnan(n[rows])]

    for one, other in zip(pairs["i"], pairs["j"]):
        own, others = tests(one), tests(other)
        # A run of equal N, as in soft clay, can agree by chance.
        if len(own) < _TELLING_TESTS or own.shape != others.shape or np.ptp(own[:, 1]) == 0:
            continue
        if np.allclose(own, others, rtol=0, atol=_SAME_TEST, equal_nan=True):
            first, second = holes.iloc[one], holes.iloc[other]
            cause = tr(
                "{first} in {first_source} and {second} in {second_source} are one log, as far apart as the Tokyo "
                "datum and JGD. Check the datum of each, and delete the wrong one.",
                first=first["bh_id"],
                first_source=first["source"],
                second=second["bh_id"],
                second_source=second["source"],
            )
            for hole in (first, second):
                problems.add_hole(hole, cause, Action.KEPT, None)
