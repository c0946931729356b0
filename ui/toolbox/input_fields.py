"""Names of the fields of users' layers, which both an algorithm's declaration and its run need."""

from __future__ import annotations

HOLE_PICKERS = {"ID": "bh_id", "GWL": "gwl_m", "ELEV": "elev_m"}


MAIN_PICKERS = {"DEPTH": "depth_m", "N": "n", "SOIL": "soil"}


RARE_PICKERS = {
    "TOP": "top_m",
    "BOTTOM": "bottom_m",
    **{name.upper(): name for name in ("fc", "d50", "d10", "ip", "gamma", "age", "clay")},
}


POINT_PICKERS = {**HOLE_PICKERS, **MAIN_PICKERS, **RARE_PICKERS}


LOG_PICKERS = {"ID": "bh_id", **MAIN_PICKERS, **RARE_PICKERS}


PLATEAU_STOREY_FIELDS = ("storeysAboveGround", "bldg:storeysAboveGround", "storeysAbo", "地上階数")
