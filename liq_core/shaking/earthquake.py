"""What follows from one description of an earthquake, and which other settings contradict it."""

from __future__ import annotations

from ..choices import (
    DEFAULT_FAULT_DIP,
    DEFAULT_FAULT_TOP_KM,
    DEFAULT_FAULT_WIDTH_KM,
    FAULT_TYPE_TITLES,
    MOTION_TITLES,
    FaultType,
    Motion,
)
from ..text import tr

_MAGNITUDE_TOLERANCE = 0.05


def motion_of(fault_type: FaultType) -> Motion:
    """Type II is the motion of an inland earthquake, and type I that of a plate boundary.

    The JRA has no type for an earthquake within the slab. It gets type I, which never raises the soil's strength.
    """
    return Motion.TYPE_II if fault_type == FaultType.CRUSTAL else Motion.TYPE_I


def contradictions(fault_type: FaultType, fault_magnitude: float, motion: Motion, magnitude: float) -> list[str]:
    """Return a warning for each setting of an assessment that does not fit the fault that gave its shaking."""
    warnings = []
    # A long duration is a usual choice for a great earthquake at sea.
    if (motion == Motion.TYPE_II) != (motion_of(fault_type) == Motion.TYPE_II):
        warnings.append(
            tr(
                "The fault is “{fault_type}”, but the type of motion is “{motion}”. Unless you mean that, choose "
                "“{expected}”.",
                fault_type=tr(FAULT_TYPE_TITLES[fault_type]),
                motion=tr(MOTION_TITLES[motion]),
                expected=tr(MOTION_TITLES[motion_of(fault_type)]),
            )
        )
    if abs(magnitude - fault_magnitude) > _MAGNITUDE_TOLERANCE:
        warnings.append(
            tr(
                "The fault has Mw {fault_magnitude:g}, but the magnitude for FL is {magnitude:g}. Unless you mean "
                "that, make them equal.",
                fault_magnitude=fault_magnitude,
                magnitude=magnitude,
            )
        )
    return warnings


def plane_contradiction(fault_type: FaultType, top_km: float, width_km: float, dip: float) -> str | None:
    """Return a message if an earthquake at sea still has the default plane, which is that of an inland fault."""
    is_default_plane = (top_km, width_km, dip) == (DEFAULT_FAULT_TOP_KM, DEFAULT_FAULT_WIDTH_KM, DEFAULT_FAULT_DIP)
    if fault_type == FaultType.CRUSTAL or not is_default_plane:
        return None
    return tr(
        "The fault is “{fault_type}”, but its depth, width and dip are still those of an inland fault. Enter those "
        "of this earthquake.",
        fault_type=tr(FAULT_TYPE_TITLES[fault_type]),
    )
