"""Settlement, tilt and damage class for each building, and the improvement that would hold its tilt."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..arrays import Array, floats, objects, take, texts
from ..boreholes.checks import Boreholes
from ..classes import (
    DAMAGE_TILTS,
    DESIGNS,
    LOWER_BOUNDS,
    PL_LIMITS,
    POND,
    SETTLEMENT_LIMITS_CM,
    Flag,
    flag_codes,
    grade,
    log_statuses,
)
from ..contracts import numbers_each, positions
from ..errors import InputError
from ..evidence.earlier import built_on, earlier_ponds, earlier_table, map_among
from ..evidence.evidence import Batch, Evidence
from ..evidence.land import NO_CELLS, CellInputs, Land
from ..evidence.settings import Estimation
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..geometry.overlay import locate, overlaps_cells
from ..geometry.polygons import Polygons
from ..methods.scenario import Scenario
from ..shaking.values import Shaking, as_numbers
from ..text import tr
from .footprints import footprint_sides
from .models import Buildings, Bullock, Obayashi, Site

TRIAL_THICKNESSES_M = (0, 1, 2, 3)
USUAL_SIDES_M = (8.0, 10.0)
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
    feedback: Feedback = DEFAULT_FEEDBACK,
) -> pd.DataFrame:
    """A row for each footprint or point. The model is run on each neighbouring log, weighted as on the map.

    With `cells`, `shaking` and `inputs` are theirs, and each building takes those of the cell that it stands in.
    `earlier` is a result already on the buildings, whose ponds stay.
    """
    scenario, lonlat, cells = scenario or Scenario(), positions(places), cells or NO_CELLS
    buildings, sound = _checked(buildings or Buildings(), places, len(lonlat), feedback)
    cell = locate(cells, lonlat)
    if len(cells) and (cell < 0).all():
        raise InputError(tr("The source does not overlap the mesh. Check both layers and their CRS."))
    if len(cells) and np.ndim(shaking):
        shaking = take(numbers_each(as_numbers(shaking, scenario.unit), len(cells), tr("The shaking")), cell)
    measure = Shaking.of(shaking, len(lonlat), scenario, feedback, inputs.shaking_name if inputs else None).measure
    evidence = Evidence(boreholes, scenario, estimation or Estimation(), feedback.part(0, 0.1), cells, inputs)
    on_pond = _on_ponds(evidence.land, places, earlier_table(earlier, len(lonlat)), feedback.part(0.1, 0.1))
    figures = evidence.survey(
        evidence.at(lonlat, measure, cell),
        lambda batch: _respond(evidence, batch, model, buildings.rows(batch.rows)),
        feedback.part(0.1, 1),
        sound,
    )
    figures = _under_the_map(figures, map_among(evidence.land.earlier), cell)
    figures["flags"] |= ~sound * int(Flag.BAD_VALUE) | on_pond * int(Flag.POND)
    log_statuses(figures["status"], feedback)
    return _table(figures, buildings, model, on_pond, tilt_limit)


def _checked(buildings: Buildings, places: Polygons | Array, count: int, feedback: Feedback) -> tuple[Buildings, Array]:
    """An array for each value, with the shorter side as the width; and which buildings are possible."""
    buildings = Buildings(*(numbers_each(values, count, name) for name, values in buildings._asdict().items()))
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
    in_pond_cells = overlaps_cells(places, land.cells, texts(land.earlier, "override") == POND, feedback)
    kept = land.overrides.kept(in_pond_cells | earlier_ponds(earlier), feedback)
    return kept | land.overrides.on_ponds(places, feedback)


def _under_the_map(figures: dict[str, Array], assessed: pd.DataFrame, cell: Array) -> dict[str, Array]:
    """With the map's warnings, and one more where the cell is of a higher class than the building's own spot."""
    own_class = grade(figures["pl"], PL_LIMITS)
    if "risk_calc" in assessed:
        flags = (take(floats(assessed, "risk_calc"), cell) > own_class) * int(Flag.CELL_WORSE)
    else:
        flags = (grade(figures["pl_hole"], PL_LIMITS) > own_class) * int(Flag.CELL_WORSE | Flag.RAISED)
    nearest = {name: figures[name] for name in ("near_id", "near_m")}
    return {**built_on(assessed, {**figures, "flags": figures["flags"] | flags}, cell), **nearest}


def _table(
    columns: dict[str, Array], buildings: Buildings, model: Bullock | Obayashi, on_pond: Array, tilt_limit: float
) -> pd.DataFrame:
    settlement, total, tilt, flags = (columns[name] for name in ("settle_cm", "total_cm", "tilt", "flags"))
    damage = np.where(np.isnan(tilt), np.nan, np.searchsorted(DAMAGE_TILTS, tilt, side="right"))
    tilts = np.array([columns[f"tilt_{thickness}m"] for thickness in TRIAL_THICKNESSES_M])
    # The boreholes say nothing of a pond's fill, so a good result there is no result. Nor is "nothing is needed",
    # where the map says worse.
    unproven = flags & int(Flag.POND | Flag.N_GUESSED | Flag.WATER_SUSPECT | LOWER_BOUNDS) > 0
    unproven |= (flags & int(Flag.CELL_WORSE) > 0) & (tilts[0] < tilt_limit)
    return pd.DataFrame(
        {
            "width_m": buildings.width_m,
            "length_m": buildings.length_m,
            "settle_cm": settlement,
            "settle_grd": np.where(on_pond, np.nan, grade(settlement, SETTLEMENT_LIMITS_CM)),
            "penet_cm": np.maximum(total - settlement, 0),
            "total_cm": total,
            "total_lo": total * np.exp(-model.settlement_sigma),
            "total_hi": total * np.exp(model.settlement_sigma),
            "tilt": tilt,
            "tilt_lo": tilt * np.exp(-model.tilt_sigma),
            "tilt_hi": tilt * np.exp(model.tilt_sigma),
            "damage": np.where(on_pond & (damage == 0), np.nan, damage),
            **{name: columns[name] for name in _TRIALS},
            **_design(tilts, tilt_limit, unproven),
            "override": np.where(on_pond, POND, np.full(len(flags), None)),
            "status": columns["status"],
            "flags": flag_codes(flags),
            "near_id": columns["near_id"],
            "near_m": columns["near_m"],
            "pl": columns["pl"],
        }
    )


def _respond(evidence: Evidence, batch: Batch, model: Bullock | Obayashi, buildings: Buildings) -> dict[str, Array]:
    estimate, voices = batch.estimate, batch.estimate.voices
    site = Site(evidence.response, estimate.settle_cm, voices.place, voices.weight, voices.layers)
    total, tilt, out_of_range = model(site, buildings)
    # Only the ground settlement is extended below short holes; the building models see each log as it is.
    flags = estimate.flags | (estimate.flags & Flag.EXTENDED > 0) * int(Flag.SHORT)
    columns = {"total_cm": total, "tilt": tilt, "flags": flags | out_of_range * int(Flag.OUT_OF_RANGE)}
    for thickness in TRIAL_THICKNESSES_M:
        trial = model(site, buildings._replace(improved_m=np.full(len(total), float(thickness))))
        columns[f"total_{thickness}m"], columns[f"tilt_{thickness}m"] = trial[:2]
    return columns


def _design(tilts: Array, limit: float, unproven: Array) -> dict[str, Array]:
    holds = tilts < limit
    found = holds.any(axis=0) & ~unproven
    outcome = np.select([found, (tilts >= limit).all(axis=0)], [0, 1], 2)
    return {
        "need_m": np.where(found, np.array(TRIAL_THICKNESSES_M)[holds.argmax(axis=0)], np.nan),
        "design": objects(list(DESIGNS))[outcome],
    }
