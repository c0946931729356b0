"""What is imported but deserves a second look: unknown soil names, and holes far from all others."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy.spatial import cKDTree

from ..arrays import floats, objects
from ..feedback import Feedback
from ..geometry.geodesy import LocalFrame
from ..text import listed, tr
from .problems import Problems
from .soil_names import Kind
from .soil_table import SoilTable

ISOLATED_KM = 50


def review(intervals: pd.DataFrame, soils: SoilTable, problems: Problems, feedback: Feedback) -> None:
    codes, names = pd.factorize(objects(intervals["soil"]))
    unknown = np.array([soils.describe(name)[0] is Kind.UNKNOWN for name in (*names, None)])[codes]
    shown = objects([*names, tr("(blank)")])[codes]
    first = unknown & ~intervals.duplicated(["bh_id", "soil"]).to_numpy()
    cause = tr('The soil name "{value}" is not known. A soil-name table can say what it is.', value="{value}")
    problems.add_rows(intervals, first & np.isnan(floats(intervals, "fc")), cause, tr("Assessed as sand"), shown)
    thickness = floats(intervals, "bottom_m") - floats(intervals, "top_m")
    feedback.info(
        tr("{share:.1%} of the logged thickness has a soil class.", share=thickness[~unknown].sum() / thickness.sum())
    )
    if unknown.any():
        feedback.warn(
            tr("Unknown soil names, assessed as sand: {names}", names=listed(sorted(set(shown[unknown])), 50))
        )

    holes = intervals.drop_duplicates("bh_id")
    if len(holes) > 2:
        lonlat = holes[["lon", "lat"]].to_numpy()
        points = LocalFrame.around(lonlat).project(lonlat)
        isolated = cKDTree(points).query(points, k=2)[0][:, 1] > ISOLATED_KM * 1000
        cause = tr("The hole is over {km} km from every other. Check its position.", km=ISOLATED_KM)
        problems.add_rows(holes, isolated, cause, tr("Imported as it is"))
