"""Names of fields in users' layers, which both an algorithm's declaration and its run need."""

from __future__ import annotations

from typing import NamedTuple


class FieldPicker(NamedTuple):
    """A parameter of `prepareboreholes`, with which the user says which field holds one column of the logs."""

    key: str
    column: str
    """The name of the column in LiqMap's borehole layer."""

    def parameter_name(self, parent: str) -> str:
        """The parameter's name for the points (`INPUT`) or the table of tests (`LOGS`), such as `LOG_DEPTH_FIELD`."""
        prefix = "LOG_" if parent == "LOGS" else ""
        return f"{prefix}{self.key}_FIELD"


_ID_PICKER = FieldPicker("ID", "bh_id")
_HOLE_PICKERS = (FieldPicker("GWL", "gwl_m"), FieldPicker("ELEV", "elev_m"))
_TEST_PICKERS = (FieldPicker("DEPTH", "depth_m"), FieldPicker("N", "n"), FieldPicker("SOIL", "soil"))

POINT_PICKERS = (_ID_PICKER, *_HOLE_PICKERS, *_TEST_PICKERS)
"""The usual fields of the points."""

LOG_PICKERS = (_ID_PICKER, *_TEST_PICKERS)
"""The usual fields of the table of tests."""

ADVANCED_PICKERS = (
    FieldPicker("TOP", "top_m"),
    FieldPicker("BOTTOM", "bottom_m"),
    FieldPicker("FC", "fc"),
    FieldPicker("D50", "d50"),
    FieldPicker("D10", "d10"),
    FieldPicker("IP", "ip"),
    FieldPicker("GAMMA", "gamma"),
    FieldPicker("AGE", "age"),
    FieldPicker("CLAY", "clay"),
)
"""The less usual fields, which either layer may have."""

PLATEAU_STOREY_FIELDS = ("storeysAboveGround", "bldg:storeysAboveGround", "storeysAbo", "地上階数")
"""The names that the number of storeys has in building data from PLATEAU, MLIT's 3-D city models."""
