"""Settlement, tilt and damage class for each building, and the improvement that would hold its tilt."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Array, objects
from ..boreholes.checks import Boreholes
from ..classes import (
    DAMAGE_TILTS,
    DESIGNS,
    POND,
    SETTLEMENT_LIMITS_CM,
    Flag,
    flag_codes,
    grade,
    log_statuses,
)
from ..evidence.evidence import Batch, Evidence
from ..evidence.settings import Estimation
from ..feedback import Feedback
from ..methods.scenario import Scenario
from ..shaking.values import Shaking
from ..text import tr
from .models import Buildings, Bullock, Obayashi, Site

TRIAL_THICKNESSES_M = (0, 1, 2, 3)
_TRIALS = [f"{name}_{t}m" for name in ("total", "tilt") for t in TRIAL_THICKNESSES_M]
_SOUND = Buildings(*(np.array(limits) for limits in ((1, 1000), (1, 500), (1, 1000), (1, 100), (0, 30), (0, 10))))


@dataclass(frozen=True)
class Neighbourhood:
    """Where each building stands."""

    lonlat: Array
    shaking: float | Array
    on_pond: Array


def assess_buildings(
    boreholes: Boreholes,
    places: Neighbourhood,
    buildings: Buildings,
    model: Bullock | Obayashi,
    scenario: Scenario,
    estimation: Estimation,
    tilt_limit: float,
    feedback: Feedback,
) -> pd.DataFrame:
    """The model is run on each neighbouring log, and the results are weighted as on the map."""
    count = len(places.lonlat)
    sides = np.sort([buildings.width_m, buildings.length_m], axis=0)
    buildings = buildings._replace(width_m=sides[0], length_m=sides[1])
    shaking = Shaking.of(places.shaking, count, scenario, feedback).measure
    evidence = Evidence(boreholes, scenario, estimation, feedback.part(0, 0.1))
    sound = np.all([(values >= low) & (values <= high) for values, (low, high) in zip(buildings, _SOUND)], axis=0)
    if not sound.all():
        feedback.warn(
            tr(
                "{count:,} buildings have an impossible size, pressure or number of storeys, and get no result.",
                count=int((~sound).sum()),
            )
        )
    here = evidence.at(places.lonlat, shaking, np.full(count, -1))
    columns = evidence.survey(
        here, lambda batch: _respond(evidence, batch, model, buildings.rows(batch.rows)), feedback.part(0.1, 1), sound
    )
    flags = columns["flags"] | ~sound * int(Flag.BAD_VALUE) | places.on_pond * int(Flag.POND)
    settlement, total, tilt, status = (columns[name] for name in ("settle_cm", "total_cm", "tilt", "status"))
    log_statuses(status, feedback)
    damage = np.where(np.isnan(tilt), np.nan, np.searchsorted(DAMAGE_TILTS, tilt, side="right"))
    # The boreholes say nothing of a pond's fill, so a good result there is no result.
    unproven = places.on_pond | (flags & int(Flag.SHORT | Flag.GAP) > 0)
    return pd.DataFrame(
        {
            "width_m": buildings.width_m,
            "length_m": buildings.length_m,
            "settle_cm": settlement,
            "settle_grd": np.where(places.on_pond, np.nan, grade(settlement, SETTLEMENT_LIMITS_CM)),
            "penet_cm": np.maximum(total - settlement, 0),
            "total_cm": total,
            "total_lo": total * np.exp(-model.settlement_sigma),
            "total_hi": total * np.exp(model.settlement_sigma),
            "tilt": tilt,
            "tilt_lo": tilt * np.exp(-model.tilt_sigma),
            "tilt_hi": tilt * np.exp(model.tilt_sigma),
            "damage": np.where(places.on_pond & (damage == 0), np.nan, damage),
            **{name: columns[name] for name in _TRIALS},
            **_design(np.array([columns[f"tilt_{t}m"] for t in TRIAL_THICKNESSES_M]), tilt_limit, unproven),
            "override": np.where(places.on_pond, POND, np.full(count, None)),
            "status": status,
            "flags": flag_codes(flags),
            "near_id": columns["near_id"],
            "near_m": columns["near_m"],
        }
    )


def _respond(evidence: Evidence, batch: Batch, model: Bullock | Obayashi, buildings: Buildings) -> dict[str, Array]:
    estimate, voices = batch.estimate, batch.estimate.voices
    site = Site(evidence.response, estimate.settle_cm, voices.place, voices.weight, voices.layers)
    total, tilt, out_of_range = model(site, buildings)
    # Only the ground settlement is extended below short holes; the building models see each log as it is.
    flags = np.where(
        estimate.flags & Flag.EXTENDED > 0, estimate.flags ^ int(Flag.EXTENDED | Flag.SHORT), estimate.flags
    )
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
