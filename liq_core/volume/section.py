"""The ground along a line, straight from the boreholes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..boreholes.checks import Boreholes
from ..feedback import Feedback
from ..methods.response import Response
from ..methods.scenario import Scenario
from ..shaking.values import Shaking
from .chance import Chances
from .model import OnMap, gather
from .settings import DEPTH_LIMIT_M, VolumeSettings

DEPTH_STEP_M = 0.25


class Profile(NamedTuple):
    """An entry per station."""

    chance: Array
    """A row per step of depth from the ground."""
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
    scenario = settings.applied_to(scenario)
    measure = Shaking.for_places(shaking, len(stations), scenario, feedback).in_standard_unit
    evidence, places = gather(boreholes, stations, measure, scenario, settings, on_map, feedback.part(0, 0.5))
    response = Response(boreholes.intervals, scenario, DEPTH_LIMIT_M)
    chances = Chances(evidence, response, settings)
    chance, expected, _ = chances.survey(places, np.zeros(len(stations)), DEPTH_STEP_M, feedback.part(0.5, 1))
    return Profile(
        chance.T, evidence.estimate_places(places, lambda _: {}, feedback.part(1, 1))["pl"], expected.water_m
    )
