"""The description of a 3-D ground raster, which `krigevolume` stores in the GeoTIFF and `section` reads."""

from __future__ import annotations

import json
from typing import Any, NamedTuple


class VolumeMetadata(NamedTuple):
    """The names of these fields are the keys of the JSON in users' files, so they must not change."""

    variable: str
    """The symbol of the quantity in the bands: FL, N or the chance of liquefaction."""
    by_elevation: bool
    """Whether the slices are at fixed elevations, and not at fixed depths."""
    top: float
    """The elevation or depth of the top of the first slice, in metres."""
    thresholds: Any
    """The values of FL or N that divide the colours."""

    def to_json(self) -> str:
        return json.dumps(self._asdict())

    @classmethod
    def from_json(cls, text: str) -> VolumeMetadata:
        stored = json.loads(text)
        return cls(stored["variable"], stored["by_elevation"], stored["top"], stored["thresholds"])
