"""How results are carried from boreholes to the places between them."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

from ..geostatistics.kriging import NEIGHBOURS
from ..geostatistics.variogram import Variogram


class EstimatorKind(IntEnum):
    KRIGED = 0
    REPRESENTATIVE = 1


class ShortHoles(IntEnum):
    EXTEND = 0
    AS_LOGGED = 1
    LEAVE_OUT = 2


@dataclass(frozen=True)
class Estimation:
    kind: EstimatorKind = EstimatorKind.KRIGED
    max_distance_m: float = 1000.0
    neighbours: int = NEIGHBOURS
    short_holes: ShortHoles = ShortHoles.EXTEND
    variogram: Variogram | None = None
    """None fits one."""
