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
    NO_DATA,
    NO_TARGET,
    OK,
    POND,
    SETTLEMENT_LIMITS_CM,
    Flag,
    flag_codes,
    grade,
    log_statuses,
)
from ..errors import no_overlap
from ..evidence.estimator import Estimation, Estimator, EstimatorKind, Support, Targets
from ..feedback import Feedback
from ..methods.scenario import Scenario
from ..shaking.values import Shaking
from ..text import tr
from .models import Buildings, Bullock, Obayashi, Site

TRIAL_THICKNESSES_M = (0, 1, 2, 3)
_CHUNK = 4096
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
    estimator = Estimator(boreholes.intervals, scenario, estimation, feedback.part(0, 0.1))
    sound = np.all([(values >= low) & (values <= high) for values, (low, high) in zip(buildings, _SOUND)], axis=0)
    if not sound.all():
        feedback.warn(
            tr(
                "{count:,} buildings have an impossible size, pressure or number of storeys, and get no result.",
                count=int((~sound).sum()),
            )
        )
    names = (
        "settle_cm",
        "total_cm",
        "tilt",
        "near_m",
        *(f"{name}_{t}m" for name in ("total", "tilt") for t in TRIAL_THICKNESSES_M),
    )
    columns = {name: np.full(count, np.nan) for name in names}
    near_id, has_target = np.full(count, None), np.zeros(count, dtype=bool)
    flags = np.isnan(shaking) * int(Flag.NO_SHAKING) | ~sound * int(Flag.BAD_VALUE) | places.on_pond * int(Flag.POND)
    xy = estimator.frame.project(places.lonlat)
    placed = np.flatnonzero(np.isfinite(xy).all(axis=1))
    for chunk in feedback.part(0.1, 1).chunks(len(placed), _CHUNK):
        rows = placed[chunk]
        support = estimator.support(xy[rows])
        columns["near_m"][rows] = support.distance[:, 0]
        near_id[rows] = estimator.response.ground.hole_id[support.holes[:, 0]]
        wanted = (support.distance[:, 0] <= estimation.max_distance_m) & sound[rows] & ~np.isnan(shaking[rows])
        rows, support = rows[wanted], support.rows(wanted)
        site, has_target[rows], site_flags = _site(estimator, support, Targets(shaking[rows]))
        own = buildings.rows(rows)
        columns["settle_cm"][rows] = site.settle_cm
        columns["total_cm"][rows], columns["tilt"][rows], out_of_range = model(site, own)
        flags[rows] |= site_flags | out_of_range * int(Flag.OUT_OF_RANGE)
        for thickness in TRIAL_THICKNESSES_M:
            trial = model(site, own._replace(improved_m=np.full(len(rows), float(thickness))))
            columns[f"total_{thickness}m"][rows], columns[f"tilt_{thickness}m"][rows] = trial[:2]
    if not (columns["near_m"] <= estimation.max_distance_m).any():
        raise no_overlap(estimation.max_distance_m)
    settlement, total, tilt = columns["settle_cm"], columns["total_cm"], columns["tilt"]
    status = objects([NO_DATA, NO_TARGET, OK])[np.select([np.isnan(settlement), ~has_target], [0, 1], 2)]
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
            **{name: columns[name] for name in names[4:]},
            **_design(np.array([columns[f"tilt_{t}m"] for t in TRIAL_THICKNESSES_M]), tilt_limit, unproven),
            "override": np.where(places.on_pond, POND, np.full(count, None)),
            "status": status,
            "flags": flag_codes(flags),
            "near_id": near_id,
            "near_m": columns["near_m"],
        }
    )


def _site(estimator: Estimator, support: Support, targets: Targets) -> tuple[Site, Array, Array]:
    estimate = estimator.predict(support, targets, estimator.settings.kind)
    weights = support.weights
    if estimator.settings.kind == EstimatorKind.REPRESENTATIVE:
        weights = np.broadcast_to(np.arange(weights.shape[1]) == 0, weights.shape).astype(float)
    building, place = np.nonzero(weights)
    holes, weight = support.holes[building, place], weights[building, place]
    response = estimator.response
    liquefied = response.liquefied(holes, targets.shaking[building])
    # Only the ground settlement is extended below short holes; the building models see each log as it is.
    flags = np.where(
        estimate.flags & Flag.EXTENDED > 0, estimate.flags ^ int(Flag.EXTENDED | Flag.SHORT), estimate.flags
    )
    return Site(response, estimate.settle_cm, building, weight, liquefied), estimate.has_target, flags


def _design(tilts: Array, limit: float, unproven: Array) -> dict[str, Array]:
    holds = tilts < limit
    found = holds.any(axis=0) & ~unproven
    outcome = np.select([found, (tilts >= limit).all(axis=0)], [0, 1], 2)
    return {
        "need_m": np.where(found, np.array(TRIAL_THICKNESSES_M)[holds.argmax(axis=0)], np.nan),
        "design": objects(list(DESIGNS))[outcome],
    }
