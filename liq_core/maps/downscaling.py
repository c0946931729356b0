"""Downscale a coarse map: each fine cell takes the mean of the coarse cells that have the same landform."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy.spatial import cKDTree

from ..argument_checks import codes_per_place, require_fields, require_length
from ..arrays import (
    Array,
    blank_where,
    float_column,
    max_by,
    object_array,
    safe_divide,
    sum_by,
    take_or_blank,
    text_column,
)
from ..classes import FLAG_WEIGHT_SHARE, IMPROVED, NO_DATA, NO_TARGET, OK, Flag
from ..errors import InputError
from ..evidence.earlier_results import checked_earlier_result, inherit_flags_and_status, is_on_earlier_pond
from ..evidence.overrides import NO_OVERRIDES, Overrides
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..files.values import comparable_text, to_labels
from ..geometry.geodesy import LocalFrame
from ..geometry.overlay import locate_points, overlaps_cells, point_polygon_pairs
from ..geometry.polygons import Polygons
from ..grading import flag_bits, log_status_counts
from ..text import short_list, tr
from .classification import (
    CLASSING_FIELDS,
    UNCERTAINTY_FIELDS,
    Classing,
    class_columns,
    infer_classing,
    risk_class,
    uncertainty_column,
)

_MAX_PAIRS_PER_CHUNK = 5_000_000
_MIN_CELLS_PER_CHUNK = 100


def downscale(
    results: pd.DataFrame,
    coarse: Polygons,
    coarse_landform: Array,
    fine: Polygons,
    fine_landform: Array,
    *,
    radius_m: float | None = None,
    classing: Classing | None = None,
    holes: pd.DataFrame | None = None,
    overrides: Overrides | None = None,
    earlier: pd.DataFrame | None = None,
    feedback: Feedback = DEFAULT_FEEDBACK,
) -> pd.DataFrame:
    """Return one row per fine cell, with the mean results of the coarse cells that have its landform.

    With `radius_m`, only the coarse cells within that distance count. Computed values are averaged; classes that an
    override has forced are not. `holes` has the `lon`, `lat` and `pl` of the boreholes. Without it, a coarse cell's
    worst borehole counts for all the fine cells in it. `earlier` is a result already on the fine cells. Its ponds
    stay, as do those of the coarse cells.
    """
    require_fields(results, ("pl", "settle_cm", "status"), "results")
    require_length(results, len(coarse), "results")
    classing = classing or infer_classing(results)
    coarse_of_fine = locate_points(coarse, fine.centres)
    if (coarse_of_fine < 0).all():
        raise InputError(tr("The fine mesh does not overlap the coarse results. Check the layers and their CRS."))

    coarse_has_result = ~np.isnan(float_column(results, "pl"))
    fine_needs_result = (coarse_of_fine >= 0) & coarse_has_result[coarse_of_fine]
    groups = _LandformGroups(coarse, coarse_landform, coarse_has_result, fine, fine_landform, fine_needs_result)
    means = _mean_results(results, groups, radius_m, feedback.part(0, 0.8))
    columns = inherit_flags_and_status(results, means, coarse_of_fine)

    if classing.by_worst_hole:
        worst_pl = _worst_hole_pl(results, coarse, fine, coarse_of_fine, columns["pl"], holes, feedback)
        columns["pl_hole"] = blank_where(worst_pl, np.isnan(columns["pl"]))
    else:
        columns["pl_hole"] = np.full(len(fine), np.nan)
    details = {name: columns[name] for name in ("n_coarse", *CLASSING_FIELDS)}
    table = pd.DataFrame({**class_columns(columns, classing), **details})

    on_coarse_pond = overlaps_cells(fine, coarse, is_on_earlier_pond(results), feedback.part(0.8, 0.9))
    on_fine_pond = is_on_earlier_pond(checked_earlier_result(earlier, len(fine)))
    was_improved = take_or_blank(text_column(results, "override"), coarse_of_fine) == IMPROVED
    earlier_overrides = pd.DataFrame(
        {"old_pond": on_coarse_pond | on_fine_pond, "override": np.where(was_improved, IMPROVED, "")}
    )
    overrides = overrides or NO_OVERRIDES
    table = table.assign(**overrides.force(table, fine, earlier_overrides, classing.legend, feedback.part(0.9, 1)))
    log_status_counts(table["status"].to_numpy(), feedback)
    return table


class _LandformGroups:
    """Pairs each fine cell that needs a result with the coarse cells that have one and share its landform."""

    def __init__(
        self,
        coarse: Polygons,
        coarse_landform: Array,
        coarse_has_result: Array,
        fine: Polygons,
        fine_landform: Array,
        fine_needs_result: Array,
    ) -> None:
        coarse_names = codes_per_place(coarse_landform, len(coarse), "landform")
        fine_names = codes_per_place(fine_landform, len(fine), "landform")
        names = to_labels(np.concatenate([coarse_names, fine_names]))
        coarse_group, fine_group = np.split(_group_numbers(names), [len(coarse)])
        frame = LocalFrame.around(coarse.centres)
        self._coarse_xy = frame.project(coarse.centres)
        self._fine_xy = frame.project(fine.centres)
        # The group -1 pairs with nothing.
        self._coarse_group = np.where(coarse_has_result & np.isfinite(self._coarse_xy[:, 0]), coarse_group, -1)
        self._fine_group = np.where(fine_needs_result, fine_group, -1)
        self.fine_needs_result = fine_needs_result
        self.fine_names = names[len(coarse) :]

    def sum_for_fine_cells(self, values: Array, radius_m: float | None, feedback: Feedback) -> Array:
        """Add up `values`, of shape (quantities, coarse cells), to sums of shape (quantities, fine cells)."""
        sums = np.zeros((len(values), len(self._fine_group)))
        groups = np.unique(self._fine_group[self._fine_group >= 0])
        for done, group in enumerate(groups):
            coarse_cells = np.flatnonzero(self._coarse_group == group)
            fine_cells = np.flatnonzero(self._fine_group == group)
            if not radius_m:
                sums[:, fine_cells] = values[:, coarse_cells].sum(axis=1, keepdims=True)
                continue
            coarse_tree = cKDTree(self._coarse_xy[coarse_cells])
            stage = feedback.part(done / len(groups), (done + 1) / len(groups))
            chunk_size = max(_MIN_CELLS_PER_CHUNK, _MAX_PAIRS_PER_CHUNK // max(len(coarse_cells), 1))
            for chunk in stage.chunks(len(fine_cells), chunk_size):
                rows = fine_cells[chunk]
                fine_tree = cKDTree(self._fine_xy[rows])
                pairs = fine_tree.sparse_distance_matrix(coarse_tree, radius_m, output_type="ndarray")
                paired_coarse_cells = coarse_cells[pairs["j"]]
                sums[:, rows] = [sum_by(pairs["i"], quantity[paired_coarse_cells], len(rows)) for quantity in values]
        return sums


def _group_numbers(names: Array) -> Array:
    """Number the landforms, with one number for all spellings of a name. A missing name gets -1."""
    spelling_index, spellings = pd.factorize(names)
    group_of_spelling = pd.factorize(object_array([comparable_text(spelling) for spelling in spellings]))[0]
    return np.append(group_of_spelling, -1)[spelling_index]


def _mean_results(
    results: pd.DataFrame, groups: _LandformGroups, radius_m: float | None, feedback: Feedback
) -> dict[str, Array]:
    """Return the mean results, status and flag bits of each fine cell, and the number of coarse cells behind them."""
    coarse_fields = {name: float_column(results, name) for name in ("pl", "settle_cm")}
    coarse_fields.update({name: uncertainty_column(results, name) for name in UNCERTAINTY_FIELDS})
    coarse_bits = flag_bits(text_column(results, "flags"))
    present_flags = [int(flag) for flag in Flag if (coarse_bits & int(flag)).any()]

    # Everything is summed in one call, because the search for cells within the radius is the slow part.
    quantities = [
        np.ones(len(results)),
        text_column(results, "status") == OK,
        *coarse_fields.values(),
        *((coarse_bits & flag) > 0 for flag in present_flags),
    ]
    coarse_count, *sums = groups.sum_for_fine_cells(np.array(quantities), radius_m, feedback)
    _check_landforms_match(groups, coarse_count, feedback)
    assessed_share, *means = safe_divide(np.array(sums), coarse_count)
    field_means = means[: len(coarse_fields)]
    flag_shares = means[len(coarse_fields) :]

    flags = np.zeros(len(coarse_count), dtype=int)
    for flag, share in zip(present_flags, flag_shares):
        flags[share >= FLAG_WEIGHT_SHARE] |= flag
    status = np.full(len(coarse_count), OK, dtype=object)
    status[assessed_share == 0] = NO_TARGET
    status[coarse_count == 0] = NO_DATA
    return {**dict(zip(coarse_fields, field_means)), "n_coarse": coarse_count, "status": status, "flags": flags}


def _check_landforms_match(groups: _LandformGroups, coarse_count: Array, feedback: Feedback) -> None:
    if not coarse_count.any():
        raise InputError(
            tr("No landform class of the fine mesh is found in the coarse results. Use the same codes in both fields.")
        )
    is_unmatched = groups.fine_needs_result & (coarse_count == 0)
    if is_unmatched.any():
        feedback.warn(
            tr(
                "{count:,} cells have no coarse cell of their landform: {names}",
                count=int(is_unmatched.sum()),
                names=short_list(sorted({str(name) for name in groups.fine_names[is_unmatched]})),
            )
        )


def _worst_hole_pl(
    results: pd.DataFrame,
    coarse: Polygons,
    fine: Polygons,
    coarse_of_fine: Array,
    fine_pl: Array,
    holes: pd.DataFrame | None,
    feedback: Feedback,
) -> Array:
    """Return the PL of the worst borehole that is in each fine cell, or that may be in it."""
    if holes is None:
        holes = pd.DataFrame(columns=["lon", "lat", "pl"])
    require_fields(holes, ("lon", "lat", "pl"), "holes")
    # If `holes` has nothing as bad as a coarse cell's worst borehole, that one may be in any of its fine cells.
    recorded_pl = float_column(results, "pl_hole")
    position_is_known = risk_class(_highest_pl_in(coarse, holes)) >= risk_class(recorded_pl)
    unlocated_pl = take_or_blank(blank_where(recorded_pl, position_is_known), coarse_of_fine)
    raised_count = int((risk_class(unlocated_pl) > risk_class(fine_pl)).sum())
    if raised_count:
        feedback.warn(
            tr(
                "{count:,} fine cells are raised to a borehole somewhere in their coarse cell. Give the assessed "
                "boreholes to raise only the cell that holds it.",
                count=raised_count,
            )
        )
    return np.fmax(_highest_pl_in(fine, holes), unlocated_pl)


def _highest_pl_in(cells: Polygons, holes: pd.DataFrame) -> Array:
    hole, cell = point_polygon_pairs(cells, holes[["lon", "lat"]].to_numpy(float))
    return max_by(cell, float_column(holes, "pl")[hole], len(cells))
