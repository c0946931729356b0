"""The chance of liquefaction along a section line, estimated directly from the boreholes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..boreholes.checks import Boreholes
from ..evidence.evidence import EstimateBatch
from ..feedback import Feedback
from ..methods.fl_calculator import FlCalculator
from ..methods.scenario import Scenario
from ..shaking.values import Shaking
from .chance import ChanceEstimator
from .model import OnMap, evidence_and_places
from .settings import DEPTH_LIMIT_M, VolumeSettings

DEPTH_STEP_M = 0.25


class Profile(NamedTuple):
    """The results at the stations of a section line. `pl` and `water_m` have one entry per station."""

    chance: Array
    """The shape is (depth steps, stations). Depth is measured from the ground, in steps of `DEPTH_STEP_M`."""
    pl: Array
    water_m: Array


def profile_along(
    boreholes: Boreholes,
    stations: Array,
    shaking: float | Array,
    scenario: Scenario,
    settings: VolumeSettings,
    on_map: OnMap | None,
    feedback: Feedback,
) -> Profile:
    """Estimate the ground at `stations`, which are rows of longitude and latitude."""
    scenario = settings.applied_to(scenario)
    station_shaking = Shaking.for_places(shaking, len(stations), scenario, feedback).in_standard_unit
    evidence, places = evidence_and_places(
        boreholes, stations, station_shaking, scenario, settings, on_map, feedback.part(0, 0.5)
    )
    estimator = ChanceEstimator(evidence, FlCalculator(boreholes.intervals, scenario, DEPTH_LIMIT_M), settings)
    profiles = estimator.estimate(places, np.zeros(len(stations)), DEPTH_STEP_M, feedback.part(0.5, 1))
    pl = evidence.estimate_places(places, _no_extra_columns, feedback.part(1, 1))["pl"]
    return Profile(profiles.chance.T, pl, profiles.expected.water_m)


def _no_extra_columns(batch: EstimateBatch) -> dict[str, Array]:
    return {}
