"""Every field that LiqMap writes. This table gives the outputs their types and aliases, and the docs their list.

The names are stored in users' files, so they must not change. QGIS reads this module at every start, so it imports no
numerical library.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from . import classes
from .text import mark


class Field(NamedTuple):
    """The definition of one output field."""

    kind: type
    """`str`, `int` or `float`."""
    label: str
    """The alias, in English. Pass it through `tr` to show it."""
    values: Mapping[Any, str] | None = None
    """For a field that holds codes, the title of each code."""


FIELDS = {
    # Boreholes
    "bh_id": Field(str, mark("Borehole id")),
    "bh_name": Field(str, mark("Name as logged")),
    "top_m": Field(float, mark("Top (m)")),
    "bottom_m": Field(float, mark("Bottom (m)")),
    "depth_m": Field(float, mark("Depth (m)")),
    "n": Field(float, mark("N value")),
    "soil": Field(str, mark("Soil name")),
    "fc": Field(float, mark("Fines content FC (%)")),
    "d50": Field(float, mark("Mean grain size D50 (mm)")),
    "d10": Field(float, mark("10% grain size D10 (mm)")),
    "ip": Field(float, mark("Plasticity index Ip")),
    "gamma": Field(float, mark("Unit weight (kN/m³)")),
    "clay": Field(float, mark("Clay fraction (%)")),
    "age": Field(str, mark("Geological age"), classes.AGES),
    "gwl_m": Field(float, mark("Water depth (m)")),
    "elev_m": Field(float, mark("Collar height (m)")),
    "gwl_est": Field(int, mark("Water depth is interpolated")),
    "notes": Field(str, mark("Notes")),
    "sounding": Field(int, mark("From a screw-weight sounding")),
    # Problems
    "source": Field(str, mark("Source")),
    "row": Field(int, mark("Row")),
    "lon": Field(float, mark("Longitude")),
    "lat": Field(float, mark("Latitude")),
    "cause": Field(str, mark("Cause")),
    "action": Field(str, mark("What was done")),
    "severity": Field(str, mark("Severity"), classes.SEVERITIES),
    "value": Field(str, mark("The value that caused the problem")),
    # Corrections
    "review": Field(str, mark("Review"), classes.REVIEW_STATES),
    "change": Field(str, mark("What was corrected")),
    "before": Field(str, mark("As imported")),
    "after": Field(str, mark("As corrected")),
    "why": Field(str, mark("Reason")),
    "date": Field(str, mark("Date")),
    "applied": Field(int, mark("The borehole was found again")),
    # The name is from release 1.1, where a borehole was said to "speak for" an area. Output fields are never renamed.
    "speaks_km2": Field(float, mark("Area of influence of the borehole (km²)")),
    # Meshes
    "mesh_code": Field(str, mark("Mesh code")),
    "landform": Field(str, mark("Landform")),
    "land_group": Field(str, mark("Landform group"), classes.LAND_GROUPS),
    "tendency": Field(int, mark("Tendency of the landform to liquefy"), dict(enumerate(classes.TENDENCIES))),
    "pgv": Field(float, mark("Median PGV at the surface (cm/s)")),
    "intensity": Field(float, mark("Instrumental intensity")),
    "fault_km": Field(float, mark("Shortest distance to the fault (km)")),
    # Results
    "end_m": Field(float, mark("Length of the borehole (m)")),
    "water_m": Field(float, mark("Water depth used (m)")),
    "bank_m": Field(float, mark("Height of the embankment (m)")),
    "tg_s": Field(float, mark("Characteristic period TG (s)")),
    "ground_typ": Field(
        int, mark("Ground type"), {1: mark("Ground type I"), 2: mark("Ground type II"), 3: mark("Ground type III")}
    ),
    "quake": Field(float, mark("Shaking used")),
    "pl": Field(float, mark("PL value")),
    "settle_cm": Field(float, mark("Ground settlement (cm)")),
    "risk": Field(int, mark("Risk class (0-3)")),
    "risk_name": Field(str, mark("Liquefaction risk")),
    "risk_calc": Field(int, mark("Risk class before overrides")),
    "override": Field(str, mark("Forced by"), classes.OVERRIDES),
    "status": Field(str, mark("Status"), classes.STATUSES),
    "flags": Field(str, mark("Warnings")),
    "h1_m": Field(float, mark("Crust thickness H1 (m)")),
    "h2_m": Field(float, mark("Liquefied thickness H2 (m)")),
    "lot_rank": Field(str, mark("Housing-lot rank")),
    "lot_calc": Field(str, mark("Housing-lot rank before overrides")),
    "surf_dmg": Field(int, mark("Surface damage (Ishihara)"), {0: mark("Not expected"), 1: mark("Expected")}),
    "rep_id": Field(str, mark("Representative borehole")),
    "near_id": Field(str, mark("Nearest borehole")),
    "near_m": Field(float, mark("Distance to the nearest borehole (m)")),
    "pl_sd": Field(float, mark("Standard error of PL")),
    "pl_p90": Field(float, mark("90th percentile of PL")),
    "p_high": Field(float, mark("Chance that PL is over 15")),
    "p_over5": Field(float, mark("Chance that PL is over 5")),
    "pl_hole": Field(float, mark("PL of the worst borehole in the cell")),
    "old_pond": Field(int, mark("On an old pond, improved or not")),
    "n_coarse": Field(int, mark("Coarse cells averaged")),
    "risk_other": Field(int, mark("Risk class in the other map")),
    "risk_diff": Field(int, mark("Classes above the other map")),
    "pl_other": Field(float, mark("PL in the other map")),
    "pl_diff": Field(float, mark("PL less that of the other map")),
    # Intervals
    "gamma_dry": Field(float, mark("Unit weight above the water (kN/m³)")),
    "sigma_v": Field(float, mark("Total stress (kPa)")),
    "sigma_ve": Field(float, mark("Effective stress (kPa)")),
    "sigma_vb": Field(float, mark("Effective stress when tested (kPa)")),
    "n1": Field(float, mark("Normalised N value N1")),
    "na": Field(float, mark("Corrected N value Na")),
    "rl": Field(float, mark("Cyclic triaxial strength ratio RL")),
    "cw": Field(float, mark("Motion factor cw")),
    "r": Field(float, mark("Dynamic shear strength ratio R")),
    "l": Field(float, mark("Seismic shear stress ratio L")),
    "fl": Field(float, mark("Liquefaction resistance factor FL")),
    "d_pl": Field(float, mark("Contribution to PL")),
    "strain_pct": Field(float, mark("Cyclic shear strain (%)")),
    "reason": Field(str, mark("Why not assessed"), classes.NOT_ASSESSED_REASONS),
    "assumed": Field(str, mark("Assumed values")),
    "log_top": Field(float, mark("Top of the whole interval (m)")),
    "log_bottom": Field(float, mark("Bottom of the whole interval (m)")),
    # Validation and drilling
    "pl_est": Field(float, mark("Estimated PL to the borehole's depth")),
    "pl_map": Field(float, mark("Estimated PL to 20 m")),
    "rank": Field(int, mark("Priority")),
    "doubt": Field(float, mark("Doubt about the class")),
    "gain": Field(float, mark("Share of all doubt addressed")),
    # Ponds
    "kind": Field(str, mark("Kind"), classes.POND_KINDS),
    "name": Field(str, mark("Name")),
    "source_map": Field(str, mark("Source map")),
    "era": Field(str, mark("Era")),
    "confidence": Field(str, mark("Confidence"), classes.CONFIDENCES),
    "note": Field(str, mark("Note")),
    # Volume and lateral flow
    "liq_exp_m": Field(float, mark("Expected liquefied thickness (m)")),
    "str_exp_m": Field(float, mark("Expected strongly liquefied thickness (m)")),
    "base_exp_m": Field(float, mark("Depth to the strong layer's base, from the boreholes (m)")),
    "base_ex_el": Field(float, mark("Elevation of the strong layer's base, from the boreholes (m)")),
    "liq_m": Field(float, mark("Liquefied thickness by the kriged value (m)")),
    "strong_m": Field(float, mark("Strongly liquefied thickness by the kriged value (m)")),
    "strong_top": Field(float, mark("Depth to the top of the strongly liquefied layer (m)")),
    "strong_bot": Field(float, mark("Depth to the base of the strongly liquefied layer (m)")),
    "base_el": Field(float, mark("Elevation of that base (m)")),
    "ground_m": Field(float, mark("Ground height (m)")),
    "known_m": Field(float, mark("Thickness with data (m)")),
    "base_pct": Field(float, mark("Dip of the base (%)")),
    "base_az": Field(float, mark("Azimuth of the dip (°)")),
    "surf_pct": Field(float, mark("Surface slope (%)")),
    "surf_az": Field(float, mark("Azimuth of the surface slope (°)")),
    "flow_az": Field(float, mark("Direction of flow (°)")),
    "flow_m": Field(float, mark("Indicative displacement (m)")),
    "quay_zone": Field(int, mark("Quay zone"), classes.QUAY_ZONES),
    # Buildings
    "width_m": Field(float, mark("Width (m)")),
    "length_m": Field(float, mark("Length (m)")),
    "settle_grd": Field(int, mark("Grade of ground settlement"), dict(enumerate(classes.SETTLEMENT_GRADES))),
    "penet_cm": Field(float, mark("Penetration (cm)")),
    "total_cm": Field(float, mark("Total settlement (cm)")),
    "total_lo": Field(float, mark("Total settlement, 16% (cm)")),
    "total_hi": Field(float, mark("Total settlement, 84% (cm)")),
    "raw_cm": Field(float, mark("The model's own median settlement (cm)")),
    "cav": Field(float, mark("CAV on rock (cm/s)")),
    "p_half": Field(float, mark("Chance of being half destroyed")),
    "p_large": Field(float, mark("Chance of being largely destroyed")),
    "p_full": Field(float, mark("Chance of being destroyed")),
    "tilt": Field(float, mark("Tilt (0.01 is 1/100)")),
    "tilt_lo": Field(float, mark("Tilt, 16%")),
    "tilt_hi": Field(float, mark("Tilt, 84%")),
    "damage": Field(int, mark("Damage class"), dict(enumerate(classes.DAMAGE_CLASSES))),
    "total_0m": Field(float, mark("Total settlement, no improvement (cm)")),
    "total_1m": Field(float, mark("Total settlement, 1 m improved (cm)")),
    "total_2m": Field(float, mark("Total settlement, 2 m improved (cm)")),
    "total_3m": Field(float, mark("Total settlement, 3 m improved (cm)")),
    "tilt_0m": Field(float, mark("Tilt, no improvement")),
    "tilt_1m": Field(float, mark("Tilt, 1 m improved")),
    "tilt_2m": Field(float, mark("Tilt, 2 m improved")),
    "tilt_3m": Field(float, mark("Tilt, 3 m improved")),
    "need_m": Field(float, mark("Thinnest improvement that keeps the tilt within the limit (m)")),
    "design": Field(str, mark("Outcome of the search"), classes.DESIGN_OUTCOMES),
    # Slopes
    "slope_int": Field(float, mark("Intensity used")),
    "slope_rank": Field(str, mark("Slope rank")),
    "count": Field(int, mark("Count")),
    # Summaries
    "scenario": Field(str, mark("Scenario")),
    "district": Field(str, mark("District")),
    "class": Field(str, mark("Class code")),
    "cells": Field(int, mark("Cells")),
    "area_km2": Field(float, mark("Area (km²)")),
    "share_pct": Field(float, mark("Share of the area (%)")),
    "amount": Field(float, mark("Buildings, or their weight")),
    "exp_half": Field(float, mark("Expected to be half destroyed")),
    "exp_large": Field(float, mark("Expected to be largely destroyed")),
    "exp_full": Field(float, mark("Expected to be destroyed")),
    "exp_none": Field(float, mark("With no estimate of damage")),
    "exp5_km2": Field(float, mark("Expected area with PL over 5 (km²)")),
    "exp15_km2": Field(float, mark("Expected area with PL over 15 (km²)")),
}

POND_FIELDS = ("kind", "name", "source_map", "era", "confidence", "note")
"""The fields of a pond layer, in order."""
