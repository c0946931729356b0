"""Coarse results to fine cells, by the mean of each landform class."""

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
from ..classes import FLAG_WEIGHT_SHARE, IMPROVED, NO_DATA, NO_TARGET, OK, PL_LIMITS, Flag
from ..errors import InputError
from ..evidence.earlier_results import checked_earlier_result, inherit_flags_and_status, is_on_earlier_pond
from ..evidence.overrides import NO_OVERRIDES, Overrides
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..files.values import comparable_text, to_labels
from ..geometry.geodesy import LocalFrame
from ..geometry.overlay import locate_points, overlaps_cells, point_polygon_pairs
from ..geometry.polygons import Polygons
from ..grading import class_indices, flag_bits, log_status_counts
from ..text import short_list, tr
from .classification import CLASSING_FIELDS, UNCERTAINTY_FIELDS, Classing, class_columns, infer_classing, uncertainty_of

_MOST_PAIRS = 5_000_000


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
    """A row for each fine cell. Computed values are averaged, never forced classes.

    `holes` has the `lon`, `lat` and `pl` of the boreholes. Without it, a coarse cell's worst hole counts for all the
    fine cells in it. `earlier` is a result already on the fine cells, whose ponds stay like the coarse ones.
    """
    require_fields(results, ("pl", "settle_cm", "status"), "results")
    require_length(results, len(coarse), "results")
    classing, holder = classing or infer_classing(results), locate_points(coarse, fine.centres)
    if (holder < 0).all():
        raise InputError(tr("The fine mesh does not overlap the coarse results. Check the layers and their CRS."))
    known = ~np.isnan(float_column(results, "pl"))
    landforms = _Landforms(coarse, coarse_landform, known, fine, fine_landform, (holder >= 0) & known[holder])
    figures = inherit_flags_and_status(results, _averaged(results, landforms, radius_m, feedback.part(0, 0.8)), holder)
    figures["pl_hole"] = np.full(len(fine), np.nan)
    if classing.by_worst_hole:
        worst = _worst_holes(results, coarse, fine, holder, figures["pl"], holes, feedback)
        figures["pl_hole"] = blank_where(worst, np.isnan(figures["pl"]))
    table = pd.DataFrame(
        {**class_columns(figures, classing), **{name: figures[name] for name in ("n_coarse", *CLASSING_FIELDS)}}
    )
    on_ponds = overlaps_cells(fine, coarse, is_on_earlier_pond(results), feedback.part(0.8, 0.9))
    before = pd.DataFrame(
        {
            "old_pond": on_ponds | is_on_earlier_pond(checked_earlier_result(earlier, len(fine))),
            "override": np.where(take_or_blank(text_column(results, "override"), holder) == IMPROVED, IMPROVED, ""),
        }
    )
    table = table.assign(
        **(overrides or NO_OVERRIDES).force(table, fine, before, classing.legend, feedback.part(0.9, 1))
    )
    log_status_counts(table["status"].to_numpy(), feedback)
    return table


class _Landforms:
    """Sums over the coarse cells that `give`, for each fine cell that `takes` and has their landform."""

    def __init__(
        self, coarse: Polygons, coarse_names: Array, give: Array, fine: Polygons, fine_names: Array, takes: Array
    ) -> None:
        each = [
            codes_per_place(coarse_names, len(coarse), "landform"),
            codes_per_place(fine_names, len(fine), "landform"),
        ]
        names = to_labels(np.concatenate(each))
        codes, distinct = pd.factorize(names)
        codes = np.append(pd.factorize(object_array([comparable_text(name) for name in distinct]))[0], -1)[codes]
        frame = LocalFrame.around(coarse.centres)
        self._coarse_xy, self._fine_xy = frame.project(coarse.centres), frame.project(fine.centres)
        self._coarse_class = np.where(give & np.isfinite(self._coarse_xy[:, 0]), codes[: len(coarse)], -1)
        self._fine_class = np.where(takes, codes[len(coarse) :], -1)
        self.takes, self.fine_names = takes, names[len(coarse) :]

    def sums(self, values: Array, radius_m: float | None, feedback: Feedback) -> Array:
        """`values` has a row for each quantity and a column for each coarse cell."""
        totals = np.zeros((len(values), len(self._fine_class)))
        classes = np.unique(self._fine_class[self._fine_class >= 0])
        for number, code in enumerate(classes):
            givers, takers = np.flatnonzero(self._coarse_class == code), np.flatnonzero(self._fine_class == code)
            if not radius_m:
                totals[:, takers] = values[:, givers].sum(axis=1, keepdims=True)
                continue
            tree, stage = (
                cKDTree(self._coarse_xy[givers]),
                feedback.part(number / len(classes), (number + 1) / len(classes)),
            )
            for chunk in stage.chunks(len(takers), max(100, _MOST_PAIRS // max(len(givers), 1))):
                rows = takers[chunk]
                pairs = cKDTree(self._fine_xy[rows]).sparse_distance_matrix(tree, radius_m, output_type="ndarray")
                totals[:, rows] = [sum_by(pairs["i"], row[givers[pairs["j"]]], len(rows)) for row in values]
        return totals


def _averaged(
    results: pd.DataFrame, landforms: _Landforms, radius_m: float | None, feedback: Feedback
) -> dict[str, Array]:
    bits = flag_bits(text_column(results, "flags"))
    names, flags = ("pl", "settle_cm", *UNCERTAINTY_FIELDS), [int(flag) for flag in Flag if (bits & int(flag)).any()]
    values = [
        np.ones(len(results)),
        text_column(results, "status") == OK,
        *(
            uncertainty_of(results, name) if name in UNCERTAINTY_FIELDS else float_column(results, name)
            for name in names
        ),
        *(bits & flag > 0 for flag in flags),
    ]
    totals = landforms.sums(np.array(values), radius_m, feedback)
    count, (assessed, *means) = totals[0], safe_divide(totals[1:], totals[0])
    if not count.any():
        raise InputError(
            tr("No landform class of the fine mesh is found in the coarse results. Use the same codes in both fields.")
        )
    orphans = landforms.takes & (count == 0)
    if orphans.any():
        feedback.warn(
            tr(
                "{count:,} cells have no coarse cell of their landform: {names}",
                count=int(orphans.sum()),
                names=short_list(sorted({str(name) for name in landforms.fine_names[orphans]})),
            )
        )
    borne = [flag * (share >= FLAG_WEIGHT_SHARE) for flag, share in zip(flags, means[len(names) :])]
    return {
        **dict(zip(names, means)),
        "n_coarse": count,
        "status": object_array([NO_DATA, NO_TARGET, OK])[np.select([count == 0, assessed == 0], [0, 1], 2)],
        "flags": sum(borne, np.zeros(len(count), dtype=int)),
    }


def _worst_holes(
    results: pd.DataFrame,
    coarse: Polygons,
    fine: Polygons,
    holder: Array,
    pl: Array,
    holes: pd.DataFrame | None,
    feedback: Feedback,
) -> Array:
    """The PL of the worst hole that is, or may be, in each fine cell."""
    holes = pd.DataFrame(columns=["lon", "lat", "pl"]) if holes is None else holes
    require_fields(holes, ("lon", "lat", "pl"), "holes")

    def worst_in(cells: Polygons) -> Array:
        hole, cell = point_polygon_pairs(cells, holes[["lon", "lat"]].to_numpy(float))
        return max_by(cell, float_column(holes, "pl")[hole], len(cells))

    recorded = float_column(results, "pl_hole")
    placed = class_indices(worst_in(coarse), PL_LIMITS) >= class_indices(recorded, PL_LIMITS)
    anywhere = take_or_blank(blank_where(recorded, placed), holder)
    if count := int((class_indices(anywhere, PL_LIMITS) > class_indices(pl, PL_LIMITS)).sum()):
        feedback.warn(
            tr(
                "{count:,} fine cells are raised to a borehole somewhere in their coarse cell. Give the assessed "
                "boreholes to raise only the cell that holds it.",
                count=count,
            )
        )
    return np.fmax(worst_in(fine), anywhere)
