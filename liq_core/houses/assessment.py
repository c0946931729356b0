"""Settlement, tilt and damage class for each building, and the improvement that would hold its tilt."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..argument_checks import lonlat_of_places, numbers_per_place
from ..arrays import Array, blank_where, float_column, object_array, take_or_blank, text_column
from ..boreholes.checks import Boreholes
from ..choices import FAULT_TYPE_TITLES, FaultType
from ..classes import (
    DAMAGE_CHANCE_FIELDS,
    DAMAGE_TILT_LIMITS,
    DESIGN_OUTCOMES,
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
from ..methods.scenario import Scenario
from ..shaking.cav import Rupture, cav_on_rock
from ..shaking.values import Shaking, shaking_as_numbers
from ..text import tr
from .footprints import footprint_sides
from .models import CAV_RANGE, Buildings, Bullock, Obayashi, Site, steepest_tilt

TRIAL_THICKNESSES_M = (0, 1, 2, 3)
USUAL_SIDES_M = (8.0, 10.0)
_NO_STOREYS_FROM = 99
_TRIALS = [f"{name}_{t}m" for name in ("total", "tilt") for t in TRIAL_THICKNESSES_M]
_SOUND = Buildings(*(np.array(limits) for limits in ((1, 1000), (1, 500), (1, 1000), (1, 100), (0, 30), (0, 10))))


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
    """A row for each footprint or point. The model is run on each neighbouring log, weighted as on the map.

    With `cells`, `shaking`, `inputs` and the distance to the `rupture` are theirs, and each building takes those of
    the cell that it stands in. `earlier` is a result already on the buildings, whose ponds stay.
    """
    scenario, lonlat, cells = scenario or Scenario(), lonlat_of_places(places), cells or NO_CELLS
    buildings, assumed = _with_storeys(buildings or Buildings(), usual_storeys, len(lonlat), feedback)
    buildings, sound = _checked(buildings, places, len(lonlat), feedback)
    cell = locate_points(cells, lonlat)
    if len(cells) and (cell < 0).all():
        raise InputError(tr("The source does not overlap the mesh. Check both layers and their CRS."))
    if len(cells) and np.ndim(shaking):
        shaking = take_or_blank(
            numbers_per_place(shaking_as_numbers(shaking, scenario.unit), len(cells), tr("The shaking")), cell
        )
    measure = Shaking.for_places(
        shaking, len(lonlat), scenario, feedback, inputs.shaking_name if inputs else None
    ).in_standard_unit
    cav, held = _cav(model, rupture, cell, len(cells), feedback)
    if isinstance(model, Bullock):
        measure = blank_where(measure, np.isnan(cav))
    evidence = Evidence(boreholes, scenario, estimation or Estimation(), feedback.part(0, 0.1), cells, inputs)
    on_pond = _on_ponds(evidence.land, places, checked_earlier_result(earlier, len(lonlat)), feedback.part(0.1, 0.1))
    figures = evidence.estimate_places(
        evidence.places_at(lonlat, measure, cell),
        lambda batch: _respond(evidence, batch, model, buildings.rows(batch.rows), cav[batch.rows]),
        feedback.part(0.1, 1),
        sound,
    )
    figures = _under_the_map(figures, risk_map_or_empty(evidence.land.earlier), cell)
    figures["flags"] |= ~sound * int(Flag.BAD_VALUE) | on_pond * int(Flag.POND)
    figures["flags"] |= assumed * int(Flag.STOREYS_ASSUMED) | (held & (figures["raw_cm"] > 0)) * int(Flag.CAV_HELD)
    log_status_counts(figures["status"], feedback)
    return _table(figures, buildings, model, on_pond, tilt_limit)


def _with_storeys(buildings: Buildings, usual: float, count: int, feedback: Feedback) -> tuple[Buildings, Array]:
    """PLATEAU writes 9999 or 0 where it does not know."""
    storeys = numbers_per_place(buildings.storeys, count, "storeys")
    unknown = ~((storeys > 0) & (storeys < _NO_STOREYS_FROM))
    if unknown.any():
        feedback.warn(
            tr(
                "{count:,} buildings have no number of storeys (blank, 0 or 9999), and take {storeys:g}.",
                count=int(unknown.sum()),
                storeys=usual,
            )
        )
    return buildings._replace(storeys=np.where(unknown, usual, storeys)), unknown


def _cav(
    model: Bullock | Obayashi, rupture: Rupture | None, cell: Array, cell_count: int, feedback: Feedback
) -> tuple[Array, Array]:
    """For each building, and whether it was held at an end of its range."""
    given = model.cav_cm_s if isinstance(model, Bullock) else np.nan
    if given is not None:
        return np.full(len(cell), given), np.zeros(len(cell), dtype=bool)
    if rupture is None:
        raise InputError(
            tr(
                "Enter the distance to the fault, or give a mesh with fault_km from Shaking from a fault. The "
                "building model needs it for the earthquake's CAV; or enter that under Advanced."
            )
        )
    if rupture.kind == FaultType.INTRASLAB and rupture.depth_km is None:
        raise InputError(tr("An earthquake within the slab also needs the depth of its source."))
    by_cell = cell_count and np.ndim(rupture.distance_km)
    distance = numbers_per_place(rupture.distance_km, cell_count if by_cell else len(cell), "fault_km")
    distance = take_or_blank(distance, cell) if by_cell else distance
    cav, held = cav_on_rock(rupture._replace(distance_km=blank_where(distance, distance < 0)))
    if np.isnan(cav).all():
        raise InputError(tr("No building has a distance to the fault. Enter one, or check the field fault_km."))
    usable = np.clip(cav, *CAV_RANGE)
    feedback.info(
        tr(
            "CAV on rock: {low:,.0f} to {high:,.0f} cm/s, for {kind}, M{magnitude:g}, at {near:.3g} to {far:.3g} km "
            "(Bullock et al. 2017).",
            low=np.nanmin(usable),
            high=np.nanmax(usable),
            kind=tr(FAULT_TYPE_TITLES[FaultType(rupture.kind)]),
            magnitude=rupture.magnitude,
            near=np.nanmin(distance),
            far=np.nanmax(distance),
        )
    )
    return usable, held | (np.abs(usable - cav) > 0)


def _checked(buildings: Buildings, places: Polygons | Array, count: int, feedback: Feedback) -> tuple[Buildings, Array]:
    """An array for each value, with the shorter side as the width; and which buildings are possible."""
    buildings = Buildings(*(numbers_per_place(values, count, name) for name, values in buildings._asdict().items()))
    given = np.array([buildings.width_m, buildings.length_m])
    measured = footprint_sides(places) if isinstance(places, Polygons) else np.array(USUAL_SIDES_M)[:, None]
    width, length = np.sort(np.where(np.isnan(given), measured, given), axis=0)
    buildings = buildings._replace(width_m=width, length_m=length)
    sound = np.all([(values >= low) & (values <= high) for values, (low, high) in zip(buildings, _SOUND)], axis=0)
    if not sound.all():
        feedback.warn(
            tr(
                "{count:,} buildings have an impossible size, pressure or number of storeys, and get no result.",
                count=int((~sound).sum()),
            )
        )
    return buildings, sound


def _on_ponds(land: Land, places: Polygons | Array, earlier: pd.DataFrame, feedback: Feedback) -> Array:
    in_pond_cells = overlaps_cells(places, land.cells, text_column(land.earlier, "override") == POND, feedback)
    kept = land.overrides.kept(in_pond_cells | is_on_earlier_pond(earlier), feedback)
    return kept | land.overrides.on_ponds(places, feedback)


def _under_the_map(figures: dict[str, Array], assessed: pd.DataFrame, cell: Array) -> dict[str, Array]:
    """With the map's warnings, and one more where the cell is of a higher class than the building's own spot."""
    own_class = class_indices(figures["pl"], PL_LIMITS)
    if "risk_calc" in assessed:
        flags = (take_or_blank(float_column(assessed, "risk_calc"), cell) > own_class) * int(Flag.CELL_WORSE)
    else:
        flags = (class_indices(figures["pl_hole"], PL_LIMITS) > own_class) * int(Flag.CELL_WORSE | Flag.RAISED)
    nearest = {name: figures[name] for name in ("near_id", "near_m")}
    return {**inherit_flags_and_status(assessed, {**figures, "flags": figures["flags"] | flags}, cell), **nearest}


def _table(
    columns: dict[str, Array], buildings: Buildings, model: Bullock | Obayashi, on_pond: Array, tilt_limit: float
) -> pd.DataFrame:
    settlement, total, tilt, flags = (columns[name] for name in ("settle_cm", "total_cm", "tilt", "flags"))
    damage = np.where(np.isnan(tilt), np.nan, np.searchsorted(DAMAGE_TILT_LIMITS, tilt, side="right"))
    tilts = np.array([columns[f"tilt_{thickness}m"] for thickness in TRIAL_THICKNESSES_M])
    # On a pond's fill, or outside the model's range, a good result is no result. Nor is "nothing is needed", where
    # the map says worse.
    no_clean_bill = on_pond | (flags & int(Flag.OUT_OF_RANGE) > 0)
    damage = blank_where(damage, no_clean_bill & (damage == 0))
    total_lo = np.maximum(total * np.exp(-model.settlement_sigma), settlement)
    unproven = no_clean_bill | (flags & int(Flag.N_GUESSED | Flag.WATER_SUSPECT | LOWER_BOUND_FLAGS) > 0)
    unproven |= (flags & int(Flag.CELL_WORSE) > 0) & (tilts[0] < tilt_limit)
    return pd.DataFrame(
        {
            "width_m": buildings.width_m,
            "length_m": buildings.length_m,
            "settle_cm": settlement,
            "settle_grd": np.where(on_pond, np.nan, class_indices(settlement, SETTLEMENT_LIMITS_CM)),
            "penet_cm": np.maximum(total - settlement, 0),
            "total_cm": total,
            "total_lo": total_lo,
            "total_hi": total * np.exp(model.settlement_sigma),
            "tilt": tilt,
            "tilt_lo": np.minimum(tilt * np.exp(-model.tilt_sigma), steepest_tilt(total_lo, buildings.width_m)),
            "tilt_hi": tilt * np.exp(model.tilt_sigma),
            "damage": damage,
            **{name: columns[name] for name in _TRIALS},
            **_design(tilts, tilt_limit, unproven),
            "override": np.where(on_pond, POND, np.full(len(flags), None)),
            "status": columns["status"],
            "flags": flag_codes(flags),
            "near_id": columns["near_id"],
            "near_m": columns["near_m"],
            **{name: columns[name] for name in ("pl", "raw_cm", "cav")},
            **{name: blank_where(columns[name], np.isnan(damage)) for name in DAMAGE_CHANCE_FIELDS},
        }
    )


def _respond(
    evidence: Evidence, batch: EstimateBatch, model: Bullock | Obayashi, buildings: Buildings, cav: Array
) -> dict[str, Array]:
    estimate, voices = batch.estimate, batch.estimate.contributions
    site = Site(evidence.response, estimate.settle_cm, cav, voices.place, voices.hole, voices.weight, voices.layers)
    outcome, *trials = model(site, buildings, TRIAL_THICKNESSES_M)
    # Only the ground settlement is extended below short holes; the building models see each log as it is.
    flags = estimate.flags | (estimate.flags & Flag.EXTENDED > 0) * int(Flag.SHORT) | outcome.flags
    columns = {"total_cm": outcome.total_cm, "tilt": outcome.tilt, "flags": flags, "raw_cm": outcome.raw_cm, "cav": cav}
    for thickness, trial in zip(TRIAL_THICKNESSES_M, trials):
        columns[f"total_{thickness}m"], columns[f"tilt_{thickness}m"] = trial[:2]
    return {**columns, **dict(zip(DAMAGE_CHANCE_FIELDS, np.abs(np.diff(outcome.exceeding, axis=0, append=0))))}


def _design(tilts: Array, limit: float, unproven: Array) -> dict[str, Array]:
    holds = tilts < limit
    found = holds.any(axis=0) & ~unproven
    outcome = np.select([found, (tilts >= limit).all(axis=0)], [0, 1], 2)
    return {
        "need_m": np.where(found, np.array(TRIAL_THICKNESSES_M)[holds.argmax(axis=0)], np.nan),
        "design": object_array(list(DESIGN_OUTCOMES))[outcome],
    }
