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
from .earthquake import plane_contradiction
from .units import blank_unusable_values, to_intensity

AMPLIFICATION_FIELDS = ("ARV", "AVS", "AVS30")
"""The fields of J-SHIS's tables that give the amplification, with the most direct first."""
_FAULT_TYPE_TERMS = {FaultType.CRUSTAL: 0.0, FaultType.INTERFACE: -0.02, FaultType.INTRASLAB: 0.12}
_SATURATION_MAGNITUDE = 8.3
"""The shaking does not grow above this Mw, as in the national hazard maps."""
_VS_600_TO_VS_400 = 1.41
"""The amplification of PGV from rock with Vs 600 m/s to the engineering bedrock, with Vs 400 m/s."""
_AVS30_RANGE = (30, 4000)
_ARV_RANGE = (0.1, 10)
_MAX_DISTANCE_KM = 1000


@dataclass(frozen=True)
class Fault:
    """A fault plane, given by its top edge.

    Looking along the edge as it was drawn, the plane dips to the right. With a dip over 90°, it dips to the left.
    """

    top_edge: Sequence[Array]
    """One or more lines, each with a row of longitude and latitude for each vertex."""
    magnitude: float
    """The moment magnitude, Mw."""
    kind: FaultType = FaultType.CRUSTAL
    top_km: float = DEFAULT_FAULT_TOP_KM
    """The depth of the top edge."""
    width_km: float = DEFAULT_FAULT_WIDTH_KM
    """The width, measured down the dip."""
    dip: float = DEFAULT_FAULT_DIP
    """In degrees."""
    source_km: float | None = None
    """The depth of the source. None takes the depth of the plane's middle."""

    def __post_init__(self) -> None:
        # A caller may give the choice as a plain number.
        object.__setattr__(self, "kind", FaultType(self.kind))
        if not 4 <= self.magnitude <= 10:
            raise InputError(tr("The magnitude must be from 4 to 10."))
        if not (self.top_km >= 0 and self.width_km > 0 and 0 < self.dip < 180):
            raise InputError(tr("The fault needs a depth of 0 or more, a width over 0, and a dip between 0 and 180°."))
        if not self.top_edge or any(len(line) < 2 or (line[0] == line[-1]).all() for line in self.top_edge):
            raise InputError(tr("Draw the fault's top edge as a line from one end to the other."))

    @property
    def depth_km(self) -> float:
        """The depth of the source that the formula uses."""
        if self.source_km is not None:
            return float(self.source_km)
        return float(self.top_km + self.width_km * np.sin(np.radians(self.dip)) / 2)

    def distance_km(self, lonlat: Array, feedback: Feedback) -> Array:
        """Return the shortest distance from each place on the surface to the plane."""
        # Points and vectors are in km: east, north and down.
        frame = LocalFrame.around(lonlat)
        places = np.column_stack([frame.project(lonlat) / 1000, np.zeros(len(lonlat))])
        dip_rad = np.radians(self.dip)
        shortest_km = np.full(len(places), np.inf)
        for line_number, line in enumerate(self.top_edge):
            vertices = np.column_stack([frame.project(line) / 1000, np.full(len(line), self.top_km)])
            # Every segment of a line dips the same way, at right angles to the line's overall strike.
            strike = vertices[-1] - vertices[0]
            east, north, _ = strike / np.linalg.norm(strike)
            down_dip = self.width_km * np.array([north * np.cos(dip_rad), -east * np.cos(dip_rad), np.sin(dip_rad)])
            for index, segment in enumerate(np.diff(vertices, axis=0)):
                feedback.step((line_number + index / len(vertices)) / len(self.top_edge))
                to_this_part_km = _distance_to_parallelogram(places - vertices[index], segment, down_dip)
                shortest_km = np.minimum(shortest_km, to_this_part_km)
        return shortest_km


def _distance_to_segment(points: Array, segment: Array) -> Array:
    """The distance from each point to the segment that runs from the origin to `segment`."""
    fraction_along = np.clip((points * segment).sum(axis=1) / max(segment @ segment, 1e-12), 0, 1)
    return np.linalg.norm(points - fraction_along[:, None] * segment, axis=1)


def _distance_to_parallelogram(points: Array, top_side: Array, down_side: Array) -> Array:
    """The distance from each point to the parallelogram with a corner at the origin and these two sides."""
    sides = np.array([top_side, down_side])
    # Each point is projected on to the plane, and given as a fraction of each side.
    fractions = np.einsum("ij,jk->ik", points, np.linalg.pinv(sides))
    projects_inside = ((fractions >= 0) & (fractions <= 1)).all(axis=1)
    to_plane = np.linalg.norm(points - np.einsum("ik,kj->ij", fractions, sides), axis=1)
    to_edges = [
        _distance_to_segment(points, top_side),
        _distance_to_segment(points - down_side, top_side),
        _distance_to_segment(points, down_side),
        _distance_to_segment(points - top_side, down_side),
    ]
    return np.where(projects_inside, to_plane, np.min(to_edges, axis=0))


def pgv_on_rock(magnitude: float, kind: FaultType, depth_km: float, distance_km: Array | float) -> Array:
    """Return PGV in cm/s on rock with Vs 600 m/s, by 司・翠川 1999.

    log PGV = 0.58·Mw + 0.0038·D + d − 1.29 − log(X + 0.0028·10^(0.5·Mw)) − 0.002·X, where D is the depth of the
    source, d the term for the type of earthquake, and X the shortest distance to the fault.
    """
    mw = min(magnitude, _SATURATION_MAGNITUDE)
    source_term = 0.58 * mw + 0.0038 * depth_km + _FAULT_TYPE_TERMS[kind] - 1.29
    return 10 ** (source_term - np.log10(distance_km + 0.0028 * 10 ** (0.5 * mw)) - 0.002 * distance_km)


def arv_from_avs30(avs30: Array) -> Array:
    """Return J-SHIS's ARV, the amplification of PGV from Vs 400 m/s to the surface. AVS30 is in m/s."""
    return (400 / avs30) ** 0.852


def shake_from_fault(
    fault: Fault,
    places: Polygons | Array,
    *,
    avs30: Array | float | None = None,
    arv: Array | float | None = None,
    feedback: Feedback = DEFAULT_FEEDBACK,
) -> pd.DataFrame:
    """Return a row for each place, with `pgv` in cm/s, the JMA `intensity`, and the distance `fault_km`.

    Give either the ground's `avs30` in m/s or its amplification `arv`: one number for all places, or one for each.
    """
    lonlat = lonlat_of_places(places)
    if (avs30 is None) == (arv is None):
        raise InputError(
            tr("Give the ground's AVS30 or its ARV, but not both. J-SHIS's table of surface ground has them.")
        )
    if arv is None:
        amplification = arv_from_avs30(_checked_site_values(avs30, len(lonlat), "AVS30", _AVS30_RANGE, feedback))
    else:
        amplification = _checked_site_values(arv, len(lonlat), "ARV", _ARV_RANGE, feedback)

    distance_km = fault.distance_km(lonlat, feedback)
    if not np.nanmin(distance_km) <= _MAX_DISTANCE_KM:
        raise InputError(
            tr("The fault is over {km:,} km from every cell. Check both layers' CRS.", km=_MAX_DISTANCE_KM)
        )
    _log_method(fault, feedback)
    pgv = pgv_on_rock(fault.magnitude, fault.kind, fault.depth_km, distance_km) * _VS_600_TO_VS_400 * amplification
    return pd.DataFrame({"pgv": pgv, "intensity": to_intensity(pgv, ShakingUnit.PGV), "fault_km": distance_km})


def _checked_site_values(
    values: Array | float | None, count: int, name: str, limits: tuple[float, float], feedback: Feedback
) -> Array:
    """Return AVS30 or ARV for each place, with NaN outside the limits.

    If half or more of the positive values are outside, they must be some other quantity, and the run stops.
    """
    numbers = numbers_per_place(values, count, name)
    low, high = limits
    usable = (numbers >= low) & (numbers <= high)
    if 2 * usable.sum() <= (numbers > 0).sum():
        raise InputError(
            tr(
                "{name} runs from {low:g} to {high:g}, but most values do not. Choose the field that holds it.",
                name=name,
                low=low,
                high=high,
            )
        )
    return blank_unusable_values(numbers, usable, name, feedback)


def _log_method(fault: Fault, feedback: Feedback) -> None:
    feedback.info(
        tr(
            "This is the median of the simple method (司・翠川 1999), with the source {depth:.1f} km deep. One place "
            "in six has over 1.6 times this PGV.",
            depth=fault.depth_km,
        )
    )
    contradiction = plane_contradiction(fault.kind, fault.top_km, fault.width_km, fault.dip)
    if contradiction is not None:
        feedback.warn(contradiction)
    if fault.magnitude > _SATURATION_MAGNITUDE:
        feedback.info(
            tr("The formula takes Mw {mw:g} at most, as the national hazard maps do.", mw=_SATURATION_MAGNITUDE)
        )
