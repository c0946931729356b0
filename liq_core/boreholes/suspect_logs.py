"""List what is imported but should be checked: unknown soil names, and boreholes that differ from their neighbours."""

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

_ISOLATED_KM = 50
_DATUM_TOLERANCE_M = 30.0
_MIN_TESTS_TO_MATCH_LOGS = 3
_SAME_TEST_TOLERANCE = 0.2
"""This applies to both depth and N. Databases give a test's depth at its start or its middle, 0.15 m apart."""


def list_suspect_logs(intervals: pd.DataFrame, soils: SoilTable, problems: Problems, feedback: Feedback) -> None:
    """Add warnings to `problems`. The checked `intervals` are not changed."""
    _list_unknown_soils(intervals, soils, problems, feedback)
    holes, surroundings = holes_and_surroundings(intervals, soils)
    _list_isolated_holes(holes, problems)
    _list_suspect_elevations(holes, surroundings, problems)
    _list_suspect_water(holes, surroundings, problems)
    _list_logs_on_two_datums(intervals, holes, problems)


def _list_unknown_soils(intervals: pd.DataFrame, soils: SoilTable, problems: Problems, feedback: Feedback) -> None:
    # A row with no name has the index -1, which picks the last entry of each list.
    name_index, names = pd.factorize(object_array(intervals["soil"]))
    is_unknown = np.array([soils.soil(name).kind is SoilKind.UNKNOWN for name in (*names, None)])[name_index]
    display_names = object_array([*names, tr("(blank)")])[name_index]
    is_first_in_hole = ~intervals.duplicated(["bh_id", "soil"]).to_numpy()
    lacks_fc = np.isnan(float_column(intervals, "fc"))
    cause = tr('The soil name "{value}" is not known. A soil-name table can say what it is.', value="{value}")
    problems.add_rows(intervals, is_unknown & is_first_in_hole & lacks_fc, cause, Action.AS_SAND, display_names)

    thickness_m = float_column(intervals, "bottom_m") - float_column(intervals, "top_m")
    classified_share = thickness_m[~is_unknown].sum() / thickness_m.sum()
    feedback.info(tr("{share:.1%} of the logged thickness has a soil class.", share=classified_share))
    if is_unknown.any():
        unknown_names = sorted(set(display_names[is_unknown]))
        feedback.warn(tr("Unknown soil names, assessed as sand: {names}", names=short_list(unknown_names, 50)))


def _list_isolated_holes(holes: pd.DataFrame, problems: Problems) -> None:
    if len(holes) <= 2:
        return
    lonlat = holes[["lon", "lat"]].to_numpy()
    xy = LocalFrame.around(lonlat).project(lonlat)
    # The nearest point is the borehole itself, so the second is its neighbour.
    distances_m, _ = cKDTree(xy).query(xy, k=2)
    is_isolated = distances_m[:, 1] > _ISOLATED_KM * 1000
    cause = tr("The borehole is over {km} km from every other. Check its position.", km=_ISOLATED_KM)
    problems.add_rows(holes, is_isolated, cause, Action.KEPT)


def _list_suspect_elevations(holes: pd.DataFrame, surroundings: Surroundings, problems: Problems) -> None:
    for index in np.flatnonzero(~np.isnan(surroundings.neighbour_elevation)):
        elevation_m = holes["elev_m"].iloc[index]
        cause = tr(
            "The collar height is {height:.1f} m, where its neighbours' is about {usual:.1f} m. If it is from a site "
            "benchmark, correct it to T.P.",
            height=elevation_m,
            usual=surroundings.neighbour_elevation[index],
        )
        problems.add_hole(holes.iloc[index], cause, Action.HEIGHT_UNUSED, elevation_m)


def _list_suspect_water(holes: pd.DataFrame, surroundings: Surroundings, problems: Problems) -> None:
    for index in np.flatnonzero(surroundings.suspect_water):
        water_m = holes["gwl_m"].iloc[index]
        neighbour_water_m = surroundings.neighbour_water_m[index]
        if np.isnan(neighbour_water_m):
            cause = tr(
                "The water is {depth:.1f} m down, {below:.1f} m below the sea. Check the reading.",
                depth=water_m,
                below=water_m - surroundings.elevation[index],
            )
            action = Action.FLAGGED
        else:
            cause = tr(
                "The water is {depth:.1f} m down, where its neighbours' is about {usual:.1f} m down. "
                "Check the reading.",
                depth=water_m,
                usual=neighbour_water_m,
            )
            action = Action.NEIGHBOURS_WATER_USED
        problems.add_hole(holes.iloc[index], cause, action, water_m)


def _list_logs_on_two_datums(intervals: pd.DataFrame, holes: pd.DataFrame, problems: Problems) -> None:
    """Two databases often hold the same log, one of them with the wrong datum. Nothing shows which, so both stay."""
    lonlat = holes[["lon", "lat"]].to_numpy(float)
    frame = LocalFrame.around(lonlat)
    shifted_positions = cKDTree(frame.project(tokyo_to_jgd(lonlat)))
    stated_positions = cKDTree(frame.project(lonlat))
    pairs = shifted_positions.sparse_distance_matrix(stated_positions, _DATUM_TOLERANCE_M, output_type="ndarray")
    first_rows = np.append(np.flatnonzero(run_starts(intervals["bh_id"].to_numpy())), len(intervals))
    n = float_column(intervals, "n")
    depth_m = float_column(intervals, "depth_m")

    def tests_of(hole: int) -> Array:
        """Return a row of depth and N for each test."""
        rows = slice(first_rows[hole], first_rows[hole + 1])
        return np.column_stack([depth_m[rows], n[rows]])[~np.isnan(n[rows])]

    for first_index, second_index in zip(pairs["i"], pairs["j"]):
        if not _are_same_tests(tests_of(first_index), tests_of(second_index)):
            continue
        first, second = holes.iloc[first_index], holes.iloc[second_index]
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


def _are_same_tests(first: Array, second: Array) -> bool:
    """Compare two arrays that have a row of depth and N for each test."""
    if len(first) < _MIN_TESTS_TO_MATCH_LOGS or first.shape != second.shape:
        return False
    # Logs with a constant N, as in soft clay, can agree by chance.
    if np.ptp(first[:, 1]) == 0:
        return False
    return np.allclose(first, second, rtol=0, atol=_SAME_TEST_TOLERANCE, equal_nan=True)
