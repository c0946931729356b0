"""A scenario's assumptions and formulas as text, so that a reviewer can follow the calculation."""

from __future__ import annotations

from ..boreholes.soil_table import CLEAN_FINE_SAND_FC
from ..shaking.units import conversion_formulas
from ..text import tr
from .ground import FINES_FROM_N
from .jra1996 import CW_FORMULAS
from .scenario import Scenario
from .screening import has_clay_clause, has_ip_clause


def scenario_formulas(scenario: Scenario) -> list[str]:
    """Return the translated lines, in the order of the calculation."""
    standard = scenario.standard
    lines = _assumption_lines(scenario)
    lines += conversion_formulas(scenario.unit, standard.takes_si)
    lines.append(
        tr(
            "σv = Σ γt·thickness (where γt is assumed, it is lighter above the water);  σv' = σv − 9.8·(z − water "
            "depth)"
        )
    )
    if scenario.design_level is not None:
        lines.append(
            tr("TG = 4·Σ H/Vs;  Vs = 100·N^(1/3) in clay, 80·N^(1/3) in sand;  type I under 0.2 s, III from 0.6 s")
        )
    if scenario.uses_fines_from_n:
        equations = [f"{line.intercept} − {-line.slope}·N ({symbol})" for symbol, line in FINES_FROM_N.items()]
        lines.append("log10 FC* = " + ";  ".join(equations))
    if scenario.water_offset_m:
        lines.append(tr("N1 uses σvb', the effective stress under the logged water level."))
    lines += standard.formulas
    if standard.uses_motion:
        lines.append(CW_FORMULAS[scenario.motion])
    weight_depth = "z" if scenario.weight_at_test_depth else tr("(top + bottom)/2")
    lines.append(
        tr("FL = R/L;  ΔPL = (1 − FL)·(10 − 0.5·{depth})·(bottom − top) where FL < 1;  PL = Σ ΔPL", depth=weight_depth)
    )
    lines.append(tr("Settlement = Σ γcy·(bottom − top) where FL < 1, with γcy read from the AIJ chart by Na and L"))
    return lines


def _assumption_lines(scenario: Scenario) -> list[str]:
    lines = [scenario.describe_assumptions()]
    if scenario.is_cautious and not scenario.uses_fines_from_n:
        lines.append(
            tr("Clean fine sand has FC* = {fc:g}, unless your own table says otherwise.", fc=CLEAN_FINE_SAND_FC)
        )
    if scenario.is_cautious and has_ip_clause(scenario):
        lines.append(
            tr("Sandy silt and sand with FC from 35 to 85 are taken to have Ip ≤ 15 where it was not measured.")
        )
    if has_clay_clause(scenario):
        lines.append(tr("Fill with a clay fraction of 10% or less is assessed whatever its FC."))
    return lines
