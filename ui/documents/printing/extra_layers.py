"""The layers that the user asks to have printed together with a result."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from qgis.core import QgsMapLayer, QgsProject, QgsVectorLayer

from ...layers.base_maps import with_pale_map


class ExtraLayers(NamedTuple):
    vectors: list[QgsVectorLayer]
    """They are drawn over the result."""
    rasters: list[QgsMapLayer]
    """They are drawn under the result. Every layer that is not a vector layer counts as one."""


def split_extra_layers(layers: Sequence[QgsMapLayer], project: QgsProject | None, add_pale_map: bool) -> ExtraLayers:
    """Separate vectors from rasters, and put GSI's pale map under the rasters if it is wanted."""
    vectors = [layer for layer in layers if isinstance(layer, QgsVectorLayer)]
    rasters = [layer for layer in layers if not isinstance(layer, QgsVectorLayer)]
    if add_pale_map:
        rasters = with_pale_map(rasters, project or QgsProject())
    return ExtraLayers(vectors, rasters)
