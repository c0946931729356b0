"""What a mesh knows of the land: its water, height, zones, landform and study area, and the holes inside each cell."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..argument_checks import codes_per_place, numbers_per_place, require_length
from ..arrays import Array, any_by, expand_ranges, sum_by, take_or_blank
from ..boreholes.soil_names import FINE_KINDS
from ..classes import LAND_GROUPS, LOWLAND, UPLAND, WATER
from ..errors import InputError
from ..feedback import Feedback
from ..files.values import to_labels
from ..geometry.overlay import covered_share, dissolve_polygons, locate_points, point_polygon_pairs
from ..geometry.polygons import Polygons
from ..methods.ground import Ground
from ..text import tr
from .earlier_results import checked_earlier_result
from .landform import Landform
from .overrides import NO_OVERRIDES, Overrides
from .places import Places
from .terrain import blank_impossible_heights

NO_CELLS = Polygons.from_bounds(np.empty((0, 4)))
_HOLE_OFF_THE_MESH, _PLACE_OFF_THE_MESH = -2, -3
"""Zones that match nothing. A cell whose zone is blank has -1."""


@dataclass(frozen=True)
class CellInputs:
    """What else is known of the cells. Arrays have an entry per cell, NaN or None where unknown."""

    water_m: Array | None = None
    height_m: Array | None = None
    """Ground height: the water under higher ground is taken to lie deeper, as the boreholes show."""
    zones: Array | None = None
    """Only holes in a cell's own zone speak for it."""
    target_area: Polygons | None = None
    keep_soft: bool = False
    """Assess a cell outside the target area if its own borehole has a soft surface layer."""
    overrides: Overrides | None = None
    shaking_name: str | None = None
    earlier: pd.DataFrame | None = None
    """An earlier result on these cells. Its ponds stay, and buildings keep its warnings and its unknown cells."""
    landform: Landform | None = None
    """Water is masked, upland is not assessed, and holes speak only for their own group."""
    steep: Array | None = None
    """Cells that are masked unless a hole in them has a layer to assess."""


class Land:
    """`zone` and `masked` have one more entry than there are cells, which cell -1 reads."""

    def __init__(self, cells: Polygons, inputs: CellInputs, ground: Ground, feedback: Feedback) -> None:
        self.cells, self.earlier = cells, checked_earlier_result(inputs.earlier, len(cells))
        self.overrides = inputs.overrides or NO_OVERRIDES
        self.water = _checked_water(inputs.water_m, len(cells), feedback)
        self.height = None
        if inputs.height_m is not None:
            self.height = blank_impossible_heights(
                numbers_per_place(inputs.height_m, len(cells), "height_m"), tr("The ground height"), feedback
            )
        hole, cell = point_polygon_pairs(cells, ground.hole_lonlat)
        order = np.argsort(cell, kind="stable")
        self._inner_hole, self._inner_count = hole[order], np.bincount(cell, minlength=len(cells) + 1)
        self._inner_start = np.cumsum(self._inner_count) - self._inner_count
        self.landform = checked_landform(inputs.landform, len(cells))
        self.masked = np.append(
            self._outside_target_area(inputs, ground, feedback) | (self.landform.group == WATER), False
        )
        self.zone, self.hole_zone = np.zeros(len(cells) + 1, dtype=int), np.zeros(ground.hole_count, dtype=int)
        if inputs.zones is not None:
            self._divide_into_zones(codes_per_place(inputs.zones, len(cells), "zones"), ground, feedback)
        if inputs.landform is not None:
            self._divide_by_landform(ground)

    def places(self, xy: Array, shaking: Array, cell: Array) -> Places:
        """Each place takes what is known of its cell."""
        water, height = (
            None if values is None else take_or_blank(values, cell) for values in (self.water, self.height)
        )
        return Places(xy, shaking, cell, self.zone[cell], water, height, height)

    def holes_in(self, cell: Array) -> tuple[Array, Array]:
        """Pairs of a position in `cell` and a hole inside that cell."""
        owner, inner = expand_ranges(self._inner_start[cell], self._inner_count[cell])
        return owner, self._inner_hole[inner]

    def _outside_target_area(self, inputs: CellInputs, ground: Ground, feedback: Feedback) -> Array:
        masked = cells_outside_area(self.cells, inputs.target_area, feedback)
        if inputs.keep_soft:
            cell, hole = self.holes_in(np.arange(len(masked)))
            masked &= ~any_by(cell, has_soft_surface(ground)[hole], len(masked))
        return masked

    def _divide_into_zones(self, zones: Array, ground: Ground, feedback: Feedback) -> None:
        self.zone = np.append(pd.factorize(to_labels(zones))[0], _PLACE_OFF_THE_MESH)
        holder = locate_points(self.cells, ground.hole_lonlat)
        self.hole_zone = np.where(holder >= 0, self.zone[holder], _HOLE_OFF_THE_MESH)
        if (holder < 0).any():
            feedback.warn(
                tr(
                    "{count:,} boreholes lie outside the mesh, so they have no zone and are not used.",
                    count=int((holder < 0).sum()),
                )
            )

    def _divide_by_landform(self, ground: Ground) -> None:
        """Water and unknown land count as lowland. So does a hole off the mesh, if its own surface is soft."""
        groups = list(LAND_GROUPS)
        group = np.append(pd.Index(groups).get_indexer(self.landform.group), -1)
        group[(group < 0) | (group == groups.index(WATER))] = groups.index(LOWLAND)
        holder = locate_points(self.cells, ground.hole_lonlat)
        hole_group = np.where((holder >= 0) | has_soft_surface(ground), group[holder], groups.index(UPLAND))
        self.zone, self.hole_zone = self.zone * len(groups) + group, self.hole_zone * len(groups) + hole_group


def cells_outside_area(cells: Polygons, area: Polygons | None, feedback: Feedback) -> Array:
    if area is None:
        return np.zeros(len(cells), dtype=bool)
    outside = covered_share(cells, dissolve_polygons(area, feedback), feedback) == 0
    if outside.all():
        raise InputError(tr("The study area overlaps no cell. Check its CRS, or leave it out."))
    return outside


def checked_landform(landform: Landform | None, count: int) -> Landform:
    if landform is None:
        return Landform(np.full(count, None), np.full(count, np.nan))
    require_length(landform.group, count, "landform")
    return landform


def has_soft_surface(ground: Ground) -> Array:
    """At least 1 m, in the top 5 m, of sand or fill with N ≤ 10 or of silt, clay or peat with N ≤ 2.

    Funabashi City gives no figures for its rule; these are the project's. Ordinary loam, at N 3 to 5, is not soft.
    """
    loose = ground.named_sand & (ground.n <= 10)
    soft = (loose | (ground.strata.is_kind(*FINE_KINDS) & (ground.n <= 2))) & (ground.strata.age != "pleistocene")
    thickness = np.maximum(np.minimum(ground.bottom, 5) - ground.top, 0)
    return sum_by(ground.hole, thickness * soft, ground.hole_count) >= 1


def _checked_water(water: Array | None, count: int, feedback: Feedback) -> Array | None:
    if water is None:
        return None
    water = numbers_per_place(water, count, "water_m")
    usable = np.abs(water) < 99
    if not usable.any() or np.median(water[usable]) < 0:
        raise InputError(
            tr("The water-depth field is empty or negative. Give depths below the ground as positive metres.")
        )
    if not usable.all():
        feedback.warn(
            tr("{count:,} cells have no water depth and use their boreholes' own.", count=int((~usable).sum()))
        )
    return np.where(usable, np.maximum(water, 0), np.nan)
