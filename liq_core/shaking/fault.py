"""The median shaking from a fault by the simple method: 司・翠川 1999 on rock, then the site's amplification."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..argument_checks import lonlat_of_places, numbers_per_place
from ..arrays import Array
from ..choices import DEFAULT_FAULT_DIP, DEFAULT_FAULT_TOP_KM, DEFAULT_FAULT_WIDTH_KM, FaultType, ShakingUnit
from ..errors import InputError
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..geometry.geodesy import LocalFrame
from ..geometry.polygons import Polygons
from ..text import tr
from .units import only_usable, to_intensity

_TYPE_TERMS = {FaultType.CRUSTAL: 0.0, FaultType.INTERFACE: -0.02, FaultType.INTRASLAB: 0.12}
LARGEST_MAGNITUDE = 8.3
"""Shaking grows no further, as in the national hazard maps."""
_TO_VS_400 = 1.41
_AVS30_RANGE, _ARV_RANGE = (30, 4000), (0.1, 10)
_FURTHEST_KM = 1000


@dataclass(frozen=True)
class Fault:
    """A plane that hangs from its top edge. It dips to the right of the edge's direction; over 90°, to the left."""

    top_edge: Sequence[Array]
    """Lines of longitude and latitude."""
    magnitude: float
    """Mw."""
    kind: FaultType = FaultType.CRUSTAL
    top_km: float = DEFAULT_FAULT_TOP_KM
    width_km: float = DEFAULT_FAULT_WIDTH_KM
    dip: float = DEFAULT_FAULT_DIP
    source_km: float | None = None
    """None takes the depth of the plane's middle."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "kind", FaultType(self.kind))
        if not 4 <= self.magnitude <= 10:
            raise InputError(tr("The magnitude must be from 4 to 10."))
        if not (self.top_km >= 0 and self.width_km > 0 and 0 < self.dip < 180):
            raise InputError(tr("The fault needs a depth of 0 or more, a width over 0, and a dip between 0 and 180°."))
        if not self.top_edge or any(len(line) < 2 or (line[0] == line[-1]).all() for line in self.top_edge):
            raise InputError(tr("Draw the fault's top edge as a line from one end to the other."))

    @property
    def depth_km(self) -> float:
        middle = self.top_km + self.width_km * np.sin(np.radians(self.dip)) / 2
        return float(middle if self.source_km is None else self.source_km)

    def distance_km(self, lonlat: Array, feedback: Feedback) -> Array:
        """From places on the surface to the nearest point of the plane."""
        frame, dip = LocalFrame.around(lonlat), np.radians(self.dip)
        points = np.column_stack([frame.project(lonlat) / 1000, np.zeros(len(lonlat))])
        nearest = np.full(len(points), np.inf)
        for number, line in enumerate(self.top_edge):
            corners = np.column_stack([frame.project(line) / 1000, np.full(len(line), self.top_km)])
            east, north, _ = (corners[-1] - corners[0]) / np.linalg.norm(corners[-1] - corners[0])
            down = self.width_km * np.array([north * np.cos(dip), -east * np.cos(dip), np.sin(dip)])
            for index, (start, along) in enumerate(zip(corners, np.diff(corners, axis=0))):
                feedback.step((number + index / len(corners)) / len(self.top_edge))
                nearest = np.minimum(nearest, _to_parallelogram(points - start, along, down))
        return nearest


def _to_segment(offsets: Array, along: Array) -> Array:
    share = np.clip((offsets * along).sum(axis=1) / max(along @ along, 1e-12), 0, 1)
    return np.linalg.norm(offsets - share[:, None] * along, axis=1)


def _to_parallelogram(offsets: Array, along: Array, down: Array) -> Array:
    sides = np.array([along, down])
    shares = np.einsum("ij,jk->ik", offsets, np.linalg.pinv(sides))
    edges = [(offsets, along), (offsets - down, along), (offsets, down), (offsets - along, down)]
    return np.where(
        ((shares >= 0) & (shares <= 1)).all(axis=1),
        np.linalg.norm(offsets - np.einsum("ik,kj->ij", shares, sides), axis=1),
        np.min([_to_segment(*edge) for edge in edges], axis=0),
    )


def pgv_on_rock(magnitude: float, kind: FaultType, depth_km: float, distance_km: Array | float) -> Array:
    """In cm/s, where Vs is 600 m/s."""
    mw = min(magnitude, LARGEST_MAGNITUDE)
    source = 0.58 * mw + 0.0038 * depth_km + _TYPE_TERMS[kind] - 1.29
    return 10 ** (source - np.log10(distance_km + 0.0028 * 10 ** (0.5 * mw)) - 0.002 * distance_km)


def amplification(avs30: Array) -> Array:
    """J-SHIS's ARV: from Vs 400 m/s to the surface."""
    return (400 / avs30) ** 0.852


def shake_from_fault(
    fault: Fault,
    places: Polygons | Array,
    *,
    avs30: Array | float | None = None,
    arv: Array | float | None = None,
    feedback: Feedback = DEFAULT_FEEDBACK,
) -> pd.DataFrame:
    """`pgv`, `intensity` and `fault_km` for each place. Give its AVS30 in m/s, or its amplification."""
    lonlat = lonlat_of_places(places)
    if (avs30 is None) == (arv is None):
        raise InputError(
            tr("Give the ground's AVS30 or its ARV, but not both. J-SHIS's table of surface ground has them.")
        )
    if arv is None:
        factor = amplification(
            _checked(numbers_per_place(avs30, len(lonlat), "AVS30"), "AVS30", _AVS30_RANGE, feedback)
        )
    else:
        factor = _checked(numbers_per_place(arv, len(lonlat), "ARV"), "ARV", _ARV_RANGE, feedback)
    distance = fault.distance_km(lonlat, feedback)
    if not np.nanmin(distance) <= _FURTHEST_KM:
        raise InputError(tr("The fault is over {km:,} km from every cell. Check both layers' CRS.", km=_FURTHEST_KM))
    feedback.info(
        tr(
            "This is the median of the simple method (司・翠川 1999), with the source {depth:.1f} km deep. One place "
            "in six has over 1.6 times this PGV.",
            depth=fault.depth_km,
        )
    )
    if fault.magnitude > LARGEST_MAGNITUDE:
        feedback.info(tr("The formula takes Mw {mw:g} at most, as the national hazard maps do.", mw=LARGEST_MAGNITUDE))
    pgv = pgv_on_rock(fault.magnitude, fault.kind, fault.depth_km, distance) * _TO_VS_400 * factor
    return pd.DataFrame({"pgv": pgv, "intensity": to_intensity(pgv, ShakingUnit.PGV), "fault_km": distance})


def _checked(values: Array, name: str, limits: tuple[float, float], feedback: Feedback) -> Array:
    usable = (values >= limits[0]) & (values <= limits[1])
    if 2 * usable.sum() <= (values > 0).sum():
        raise InputError(
            tr(
                "{name} runs from {low:g} to {high:g}, but most values do not. Choose the field that holds it.",
                name=name,
                low=limits[0],
                high=limits[1],
            )
        )
    return only_usable(values, usable, name, feedback)
