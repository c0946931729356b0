"""The settlement, tilt and damage class of each building, and the ground improvement that would limit its tilt."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..argument_checks import lonlat_of_places, numbers_per_place
from ..arrays import Array, blank_where, float_column, take_or_blank, text_column
from ..boreholes.checks import Boreholes
from ..choices import FAULT_TYPE_TITLES, FaultType
from ..classes import (
    DAMAGE_CHANCE_FIELDS,
    DAMAGE_TILT_LIMITS,
    LOWER_BOUND_FLAGS,
    PL_LIMITS,
    POND,
    SETTLEMENT_LIMITS_CM,
    Flag,
)
from ..errors import InputError
from ..evidence.earlier_results import (
    checked_earlier_result,
    inherit_flags_and_status,
    is_on_earlier_pond,
    risk_map_or_empty,
)
from ..evidence.evidence import EstimateBatch, Evidence
from ..evidence.land import NO_CELLS, CellInputs, Land
from ..evidence.settings import Estimation
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..geometry.overlay import locate_points, overlaps_cells
from ..geometry.polygons import Polygons
from ..grading import class_indices, flag_codes, log_status_counts
from ..methods.fl_calculator import FlCalculator
from ..methods.scenario import Scenario
from ..shaking.cav import Rupture, cav_on_rock
from ..shaking.values import Shaking, shaking_as_numbers
from ..text import tr
from .footprints import footprint_sides
from .models import MAX_CAV_CM_S, MIN_CAV_CM_S, Buildings, Bullock, Obayashi, Site, max_possible_tilt

TRIAL_THICKNESSES_M = (0, 1, 2, 3)
"""The thicknesses of ground improvement that are tried under every building."""
_TRIAL_TOTAL_FIELDS = [f"total_{thickness_m}m" for thickness_m in TRIAL_THICKNESSES_M]
_TRIAL_TILT_FIELDS = [f"tilt_{thickness_m}m" for thickness_m in TRIAL_THICKNESSES_M]
_DEFAULT_SIDES_M = (8.0, 10.0)
"""The width and length of a building that is only a point."""
_UNKNOWN_STOREYS_FROM = 99
_POSSIBLE_RANGES = Buildings(
    pressure_kpa=(1, 1000),
    width_m=(1, 500),
    length_m=(1, 1000),
    storeys=(1, 100),
    improved_m=(0, 30),
    embedment_m=(0, 10),
)
_DOUBTFUL_GROUND_FLAGS = Flag.N_GUESSED | Flag.WATER_SUSPECT | LOWER_BOUND_FLAGS


def assess_buildings(
    boreholes: Boreholes,
    places: Polygons | Array,
    shaking: float | Array,
    model: Bullock | Obayashi,
    buildings: Buildings | None = None,
    scenario: Scenario | None = None,
    estimation: Estimation | None = None,
    *,
    cells: Polygons | None = None,
    inputs: CellInputs | None = None,
    earlier: pd.DataFrame | None = None,
    tilt_limit: float = 0.01,
    rupture: Rupture | None = None,
    usual_storeys: float = 2.0,
    feedback: Feedback = DEFAULT_FEEDBACK,
) -> pd.DataFrame:
    """Return one row per footprint or point, with its settlement in cm, its tilt as a ratio, and its damage class.

    The model is run on each neighbouring borehole, and the results are weighted as on the map. With `cells`, the
    `shaking`, the `inputs` and the distance to the `rupture` are given per cell, and each building takes those of the
    cell that it stands in. `earlier` is a result already on the buildings, whose ponds stay.
    """
    scenario = scenario or Scenario()
    cells = cells or NO_CELLS
    lonlat = lonlat_of_places(places)
    count = len(lonlat)
    buildings, storeys_assumed = _fill_unknown_storeys(buildings or Buildings(), usual_storeys, count, feedback)
    buildings = _fill_sides(buildings, places, count)
    is_possible = _has_possible_values(buildings, feedback)

    cell = locate_points(cells, lonlat)
    if len(cells) and (cell < 0).all():
        raise InputError(tr("The source does not overlap the mesh. Check both layers and their CRS."))
    building_shaking = _shaking_at_buildings(shaking, cell, len(cells), scenario, inputs, feedback)
    cav_cm_s, cav_is_held = _cav_at_buildings(model, rupture, cell, len(cells), feedback)
    if isinstance(model, Bullock):
        building_shaking = blank_where(building_shaking, np.isnan(cav_cm_s))

    evidence = Evidence(boreholes, scenario, estimation or Estimation(), feedback.part(0, 0.1), cells, inputs)
    on_pond = _is_on_pond(evidence.land, places, checked_earlier_result(earlier, count), feedback.part(0.1, 0.1))

    def run_model(batch: EstimateBatch) -> dict[str, Array]:
        return _model_columns(model, evidence.calculator, batch, buildings.rows(batch.rows), cav_cm_s[batch.rows])

    building_places = evidence.places_at(lonlat, building_shaking, cell)
    columns = evidence.estimate_places(building_places, run_model, feedback.part(0.1, 1), is_possible)
    columns = _inherit_from_map(columns, risk_map_or_empty(evidence.land.earlier), cell)
    flags = columns["flags"]
    flags[~is_possible] |= int(Flag.BAD_VALUE)
    flags[on_pond] |= int(Flag.POND)
    flags[storeys_assumed] |= int(Flag.STOREYS_ASSUMED)
    flags[cav_is_held & (columns["raw_cm"] > 0)] |= int(Flag.CAV_HELD)
    log_status_counts(columns["status"], feedback)
    return _result_table(columns, buildings, model, on_pond, tilt_limit)


def _fill_unknown_storeys(
    buildings: Buildings, usual_storeys: float, count: int, feedback: Feedback
) -> tuple[Buildings, Array]:
    """Return the buildings with a number of storeys for each, and where that number is assumed."""
    storeys = numbers_per_place(buildings.storeys, count, "storeys")
    # PLATEAU writes 9999 or 0 where it does not know the number.
    is_unknown = ~((storeys > 0) & (storeys < _UNKNOWN_STOREYS_FROM))
    if is_unknown.any():
        feedback.warn(
            tr(
                "{count:,} buildings have no number of storeys (blank, 0 or 9999), and take {storeys:g}.",
                count=int(is_unknown.sum()),
                storeys=usual_storeys,
            )
        )
    return buildings._replace(storeys=np.where(is_unknown, usual_storeys, storeys)), is_unknown


def _fill_sides(buildings: Buildings, places: Polygons | Array, count: int) -> Buildings:
    """Return an array for every property, with the missing sides filled in and the shorter side as the width."""
    buildings = Buildings(*(numbers_per_place(values, count, name) for name, values in buildings._asdict().items()))
    stated_m = np.array([buildings.width_m, buildings.length_m])
    fallback_m = footprint_sides(places) if isinstance(places, Polygons) else np.array(_DEFAULT_SIDES_M)[:, None]
    width_m, length_m = np.sort(np.where(np.isnan(stated_m), fallback_m, stated_m), axis=0)
    return buildings._replace(width_m=width_m, length_m=length_m)


def _has_possible_values(buildings: Buildings, feedback: Feedback) -> Array:
    is_possible = np.ones(len(buildings.width_m), dtype=bool)
    for values, (lowest, highest) in zip(buildings, _POSSIBLE_RANGES):
        is_possible &= (values >= lowest) & (values <= highest)
    if not is_possible.all():
        feedback.warn(
            tr(
                "{count:,} buildings have an impossible size, pressure or number of storeys, and get no result.",
                count=int((~is_possible).sum()),
            )
        )
    return is_possible


def _shaking_at_buildings(
    shaking: float | Array,
    cell: Array,
    cell_count: int,
    scenario: Scenario,
    inputs: CellInputs | None,
    feedback: Feedback,
) -> Array:
    """Return the shaking at each building, in the standard's unit. `cell` is the cell of each building, or -1."""
    if cell_count and np.ndim(shaking):
        cell_shaking = numbers_per_place(shaking_as_numbers(shaking, scenario.unit), cell_count, tr("The shaking"))
        shaking = take_or_blank(cell_shaking, cell)
    name = inputs.shaking_name if inputs else None
    return Shaking.for_places(shaking, len(cell), scenario, feedback, name).in_standard_unit


def _cav_at_buildings(
    model: Bullock | Obayashi, rupture: Rupture | None, cell: Array, cell_count: int, feedback: Feedback
) -> tuple[Array, Array]:
    """Return the CAV in cm/s at each building, and whether it was held at an end of its valid range."""
    count = len(cell)
    stated_cav = model.cav_cm_s if isinstance(model, Bullock) else np.nan
    if stated_cav is not None:
        return np.full(count, stated_cav), np.zeros(count, dtype=bool)
    if rupture is None:
        raise InputError(
            tr(
                "Enter the distance to the fault, or give a mesh with fault_km from Shaking from a fault. The "
                "building model needs it for the earthquake's CAV; or enter that under Advanced."
            )
        )
    if rupture.kind == FaultType.INTRASLAB and rupture.depth_km is None:
        raise InputError(tr("An earthquake within the slab also needs the depth of its source."))
    if cell_count and np.ndim(rupture.distance_km):
        distance_km = take_or_blank(numbers_per_place(rupture.distance_km, cell_count, "fault_km"), cell)
    else:
        distance_km = numbers_per_place(rupture.distance_km, count, "fault_km")
    computed_cav, input_is_held = cav_on_rock(rupture._replace(distance_km=blank_where(distance_km, distance_km < 0)))
    if np.isnan(computed_cav).all():
        raise InputError(tr("No building has a distance to the fault. Enter one, or check the field fault_km."))
    cav = np.clip(computed_cav, MIN_CAV_CM_S, MAX_CAV_CM_S)
    feedback.info(
        tr(
            "CAV on rock: {low:,.0f} to {high:,.0f} cm/s, for {kind}, M{magnitude:g}, at {near:.3g} to {far:.3g} km "
            "(Bullock et al. 2017).",
            low=np.nanmin(cav),
            high=np.nanmax(cav),
            kind=tr(FAULT_TYPE_TITLES[FaultType(rupture.kind)]),
            magnitude=rupture.magnitude,
            near=np.nanmin(distance_km),
            far=np.nanmax(distance_km),
        )
    )
    is_clipped = (computed_cav < MIN_CAV_CM_S) | (computed_cav > MAX_CAV_CM_S)
    return cav, input_is_held | is_clipped


def _is_on_pond(land: Land, places: Polygons | Array, earlier: pd.DataFrame, feedback: Feedback) -> Array:
    """Return which buildings stand on a pond of this run, of the map, or of an earlier result on the buildings."""
    is_pond_cell = text_column(land.earlier, "override") == POND
    on_earlier_pond = overlaps_cells(places, land.cells, is_pond_cell, feedback) | is_on_earlier_pond(earlier)
    return land.overrides.kept(on_earlier_pond, feedback) | land.overrides.on_ponds(places, feedback)


def _model_columns(
    model: Bullock | Obayashi, calculator: FlCalculator, batch: EstimateBatch, buildings: Buildings, cav_cm_s: Array
) -> dict[str, Array]:
    """Run the model on one batch of buildings."""
    estimate = batch.estimate
    site = Site(
        calculator=calculator,
        ground_settlement_cm=estimate.settle_cm,
        cav_cm_s=cav_cm_s,
        case_building=estimate.contributions.place,
        case_hole=estimate.contributions.hole,
        case_weight=estimate.contributions.weight,
        liquefied=estimate.contributions.liquefied_intervals,
    )
    as_built, *trials = model(site, buildings, TRIAL_THICKNESSES_M)
    flags: Array = estimate.flags | as_built.flags
    # Only the ground settlement is extended below short boreholes. The building models use each log as it is.
    flags[_has_any(estimate.flags, Flag.EXTENDED)] |= int(Flag.SHORT)
    columns = {
        "total_cm": as_built.total_cm,
        "tilt": as_built.tilt,
        "flags": flags,
        "raw_cm": as_built.raw_cm,
        "cav": cav_cm_s,
    }
    for total_field, tilt_field, trial in zip(_TRIAL_TOTAL_FIELDS, _TRIAL_TILT_FIELDS, trials):
        columns[total_field] = trial.total_cm
        columns[tilt_field] = trial.tilt
    # The chance of a damage class is that of reaching its limit, less that of reaching the next limit.
    class_chances = np.abs(np.diff(as_built.exceedance_chance, axis=0, append=0))
    columns.update(zip(DAMAGE_CHANCE_FIELDS, class_chances))
    return columns


def _inherit_from_map(columns: dict[str, Array], risk_map: pd.DataFrame, cell: Array) -> dict[str, Array]:
    """Add the flags and the unknown cells of the map. Also flag a building whose cell has a higher class than it."""
    building_class = class_indices(columns["pl"], PL_LIMITS)
    if "risk_calc" in risk_map:
        cell_class = take_or_blank(float_column(risk_map, "risk_calc"), cell)
        flag = Flag.CELL_WORSE
    else:
        # There is no map. If there were one, it would raise the cell to the class of the worst borehole inside it.
        cell_class = class_indices(columns["pl_hole"], PL_LIMITS)
        flag = Flag.CELL_WORSE | Flag.RAISED
    flags = columns["flags"] | np.where(cell_class > building_class, int(flag), 0)
    inherited = inherit_flags_and_status(risk_map, {**columns, "flags": flags}, cell)
    # The nearest borehole is still reported where the map has no result.
    return {**inherited, "near_id": columns["near_id"], "near_m": columns["near_m"]}


def _result_table(
    columns: dict[str, Array], buildings: Buildings, model: Bullock | Obayashi, on_pond: Array, tilt_limit: float
) -> pd.DataFrame:
    ground_cm = columns["settle_cm"]
    total_cm = columns["total_cm"]
    tilt = columns["tilt"]
    flags = columns["flags"]

    # On the fill of a pond, or outside the model's range, a result of "no damage" cannot be trusted.
    is_outside_model = on_pond | _has_any(flags, Flag.OUT_OF_RANGE)
    damage = blank_where(np.searchsorted(DAMAGE_TILT_LIMITS, tilt, side="right"), np.isnan(tilt))
    damage = blank_where(damage, is_outside_model & (damage == 0))

    # Nor can "no improvement is needed", where the building's cell has a higher class.
    trial_tilts = np.array([columns[field] for field in _TRIAL_TILT_FIELDS])
    contradicts_map = _has_any(flags, Flag.CELL_WORSE) & (columns["tilt_0m"] < tilt_limit)
    design_is_unproven = is_outside_model | _has_any(flags, _DOUBTFUL_GROUND_FLAGS) | contradicts_map

    # The low and high values lie one standard deviation of the logarithm below and above the median.
    total_low_cm = np.maximum(total_cm * np.exp(-model.settlement_sigma), ground_cm)
    tilt_low = np.minimum(tilt * np.exp(-model.tilt_sigma), max_possible_tilt(total_low_cm, buildings.width_m))
    return pd.DataFrame(
        {
            "width_m": buildings.width_m,
            "length_m": buildings.length_m,
            "settle_cm": ground_cm,
            "settle_grd": blank_where(class_indices(ground_cm, SETTLEMENT_LIMITS_CM), on_pond),
            "penet_cm": np.maximum(total_cm - ground_cm, 0),
            "total_cm": total_cm,
            "total_lo": total_low_cm,
            "total_hi": total_cm * np.exp(model.settlement_sigma),
            "tilt": tilt,
            "tilt_lo": tilt_low,
            "tilt_hi": tilt * np.exp(model.tilt_sigma),
            "damage": damage,
            **{field: columns[field] for field in (*_TRIAL_TOTAL_FIELDS, *_TRIAL_TILT_FIELDS)},
            **_design_columns(trial_tilts, tilt_limit, design_is_unproven),
            "override": np.where(on_pond, POND, np.full(len(flags), None)),
            "status": columns["status"],
            "flags": flag_codes(flags),
            **{field: columns[field] for field in ("near_id", "near_m", "pl", "raw_cm", "cav")},
            **{field: blank_where(columns[field], np.isnan(damage)) for field in DAMAGE_CHANCE_FIELDS},
        }
    )


def _design_columns(trial_tilts: Array, tilt_limit: float, is_unproven: Array) -> dict[str, Array]:
    """Return the thinnest improvement that keeps the tilt below the limit. `trial_tilts` has a row for each trial."""
    is_enough = trial_tilts < tilt_limit
    thinnest_m = np.array(TRIAL_THICKNESSES_M)[is_enough.argmax(axis=0)]
    has_design = is_enough.any(axis=0) & ~is_unproven
    # These codes are the keys of `DESIGN_OUTCOMES`.
    design = np.full(len(has_design), "unknown", dtype=object)
    design[(trial_tilts >= tilt_limit).all(axis=0)] = "none"
    design[has_design] = "found"
    return {"need_m": np.where(has_design, thinnest_m, np.nan), "design": design}


def _has_any(flag_bits: Array, wanted: Flag) -> Array:
    return (flag_bits & int(wanted)) > 0
