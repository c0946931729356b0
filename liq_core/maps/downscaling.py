"""Coarse results to fine cells, by the mean of each landform class."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy.spatial import cKDTree

from ..arrays import Array, floats, objects, ratio, sum_by
from ..classes import MASKED, NO_DATA, NO_TARGET, OK, Flag, Legend, flag_codes, has_flag, log_statuses, risk_columns
from ..errors import InputError
from ..feedback import Feedback
from ..files.values import compact, labels
from ..geometry.geodesy import LocalFrame
from ..geometry.overlay import locate
from ..geometry.polygons import Polygons
from ..text import listed, tr

_LOWER_BOUND_SHARE = 0.25


def downscale(
    results: pd.DataFrame,
    coarse: Polygons,
    coarse_landform: Array,
    fine: Polygons,
    fine_landform: Array,
    radius_m: float | None,
    legend: Legend,
    feedback: Feedback,
) -> pd.DataFrame:
    """Computed values are averaged, never forced classes.

    A fine cell has a result only inside a coarse cell that has one.
    """
    names = labels(np.concatenate([objects(coarse_landform), objects(fine_landform)]))
    codes, distinct = pd.factorize(names)
    codes = np.append(pd.factorize(objects([compact(name) for name in distinct]))[0], -1)[codes]
    coarse_class, fine_class = codes[: len(coarse)], codes[len(coarse) :]
    status, pl = objects(results["status"]), floats(results, "pl")
    holder = locate(coarse, fine.centres)
    if (holder < 0).all():
        raise InputError(tr("The fine mesh does not overlap the coarse results. Check the layers and their CRS."))
    flags = objects(results["flags"]) if "flags" in results else np.full(len(results), None)
    values = np.array([np.ones(len(pl)), pl, floats(results, "settle_cm"), status == OK, has_flag(flags, Flag.SHORT)])
    totals = np.zeros((len(values), len(fine)))
    frame = LocalFrame.around(coarse.centres)
    coarse_xy, fine_xy = frame.project(coarse.centres), frame.project(fine.centres)
    covered = (holder >= 0) & ~np.isnan(pl[holder])
    classes = np.unique(fine_class[covered & (fine_class >= 0)])
    for number, code in enumerate(classes):
        givers = np.flatnonzero((coarse_class == code) & ~np.isnan(pl) & np.isfinite(coarse_xy[:, 0]))
        takers = np.flatnonzero((fine_class == code) & covered)
        stage = feedback.part(number / len(classes), (number + 1) / len(classes))
        if not radius_m:
            totals[:, takers] = values[:, givers].sum(axis=1, keepdims=True)
            continue
        tree = cKDTree(coarse_xy[givers])
        for chunk in stage.chunks(len(takers), max(100, 5_000_000 // max(len(givers), 1))):
            pairs = cKDTree(fine_xy[takers[chunk]]).sparse_distance_matrix(tree, radius_m, output_type="ndarray")
            totals[:, takers[chunk]] = [
                sum_by(pairs["i"], row[givers[pairs["j"]]], len(takers[chunk])) for row in values
            ]
    if not totals[0].any():
        raise InputError(
            tr("No landform class of the fine mesh is found in the coarse results. Use the same codes in both fields.")
        )
    orphans = covered & (totals[0] == 0)
    if orphans.any():
        classes_named = listed(sorted({str(name) for name in names[len(coarse) :][orphans]}))
        feedback.warn(
            tr(
                "{count:,} cells have no coarse cell of their landform: {names}",
                count=int(orphans.sum()),
                names=classes_named,
            )
        )
    mean_pl, mean_settlement, assessed, short = ratio(totals[1:], totals[0])
    cases = [(holder >= 0) & (status[holder] == MASKED), np.isnan(mean_pl), assessed == 0]
    fine_status = objects([MASKED, NO_DATA, NO_TARGET, OK])[np.select(cases, [0, 1, 2], 3)]
    log_statuses(fine_status, feedback)
    return pd.DataFrame(
        {
            "pl": mean_pl,
            "settle_cm": mean_settlement,
            **risk_columns(mean_pl, fine_status, legend),
            "flags": flag_codes((short >= _LOWER_BOUND_SHARE) * int(Flag.SHORT)),
            "n_coarse": totals[0],
        }
    )
