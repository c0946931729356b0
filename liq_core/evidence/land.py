"""What is known about each cell of a mesh: water depth, height, zone, landform, and the boreholes inside it."""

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

# These zone numbers match no other. The cells with a blank zone share the number -1.
_ZONE_OF_HOLE_OUTSIDE_MESH = -2
_ZONE_OF_PLACE_OUTSIDE_MESH = -3

_MAX_WATER_DEPTH_M = 99

# Funabashi City gives no figures for its rule on soft surface layers, so these are the project's.
_SURFACE_DEPTH_M = 5
_MIN_SOFT_THICKNESS_M = 1
_LOOSE_SAND_N = 10
_SOFT_CLAY_N = 2


@dataclass(frozen=True)
class CellInputs:
    """Optional information about the cells. An array has an entry per cell, with NaN or None where it is unknown."""

    water_m: Array | None = None
    """The water depth. It replaces that of the boreholes."""
    height_m: Array | None = None
    """The ground height. Under higher ground the water is taken to lie deeper, at the rate that the boreholes show."""
    zones: Array | None = None
    """A name or code for each cell. A cell is estimated only from boreholes in the same zone."""
    target_area: Polygons | None = None
    """The study area. A cell that does not overlap it is masked."""
    keep_soft: bool = False
    """Assess a cell outside the study area if a borehole in it has a soft surface layer."""
    overrides: Overrides | None = None
    shaking_name: str | None = None
    """What messages call the shaking, such as the name of its field."""
    earlier: pd.DataFrame | None = None
    """An earlier result on these cells. Its ponds stay. Buildings also keep its flags and its unknown cells."""
    landform: Landform | None = None
    """Water is masked and upland is not assessed. A cell is estimated only from boreholes in its landform group."""
    steep: Array | None = None
    """True for a steep cell, which is masked unless a borehole in it has a target layer."""


class Land:
    """The checked `CellInputs` of a mesh.

    `water` and `height` are in m with an entry per cell, or None if they were not given. `zone` and `masked` have one
    more entry at the end, for cell -1, which stands for a place outside the mesh. `hole_zone` has an entry per
    borehole. A place is estimated only from the boreholes that have its zone number.
    """

    def __init__(self, cells: Polygons, inputs: CellInputs, ground: Ground, feedback: Feedback) -> None:
        self.cells = cells
        self.earlier = checked_earlier_result(inputs.earlier, len(cells))
        self.overrides = inputs.overrides or NO_OVERRIDES
        self.water = _checked_water_depths(inputs.water_m, len(cells), feedback)
        self.height = _checked_heights(inputs.height_m, len(cells), feedback)

        hole, cell = point_polygon_pairs(cells, ground.hole_lonlat)
        self._holes_by_cell = hole[np.argsort(cell, kind="stable")]
        self._cell_hole_count = np.bincount(cell, minlength=len(cells) + 1)
        self._cell_hole_start = np.cumsum(self._cell_hole_count) - self._cell_hole_count

        self.landform = checked_landform(inputs.landform, len(cells))
        is_masked = self._is_outside_study_area(inputs, ground, feedback) | (self.landform.group == WATER)
        self.masked = np.append(is_masked, False)

        self.zone = np.zeros(len(cells) + 1, dtype=int)
        self.hole_zone = np.zeros(ground.hole_count, dtype=int)
        if inputs.zones is not None:
            self._set_zones(codes_per_place(inputs.zones, len(cells), "zones"), ground, feedback)
        if inputs.landform is not None:
            self._split_zones_by_landform(ground)

    def places(self, xy: Array, shaking: Array, cell: Array) -> Places:
        """Return places that have the zone, water depth and height of their cells."""
        water = None if self.water is None else take_or_blank(self.water, cell)
        height = None if self.height is None else take_or_blank(self.height, cell)
        return Places(
            xy,
            shaking,
            cell,
            zone=self.zone[cell],
            water_depth_m=water,
            ground_height_m=height,
            fill_removal_level_m=height,
        )

    def holes_in(self, cells: Array) -> tuple[Array, Array]:
        """Return the position in `cells` and the borehole, for each borehole inside each of those cells."""
        position, sorted_index = expand_ranges(self._cell_hole_start[cells], self._cell_hole_count[cells])
        return position, self._holes_by_cell[sorted_index]

    def _is_outside_study_area(self, inputs: CellInputs, ground: Ground, feedback: Feedback) -> Array:
        is_outside = cells_outside_area(self.cells, inputs.target_area, feedback)
        if inputs.keep_soft:
            cell, hole = self.holes_in(np.arange(len(self.cells)))
            is_outside &= ~any_by(cell, _has_soft_surface(ground)[hole], len(self.cells))
        return is_outside

    def _set_zones(self, zone_names: Array, ground: Ground, feedback: Feedback) -> None:
        zone_numbers, _ = pd.factorize(to_labels(zone_names))
        self.zone = np.append(zone_numbers, _ZONE_OF_PLACE_OUTSIDE_MESH)
        hole_cell = locate_points(self.cells, ground.hole_lonlat)
        is_outside_mesh = hole_cell < 0
        self.hole_zone = np.where(is_outside_mesh, _ZONE_OF_HOLE_OUTSIDE_MESH, self.zone[hole_cell])
        if is_outside_mesh.any():
            feedback.warn(
                tr(
                    "{count:,} boreholes lie outside the mesh, so they have no zone and are not used.",
                    count=int(is_outside_mesh.sum()),
                )
            )

    def _split_zones_by_landform(self, ground: Ground) -> None:
        """Give each combination of zone and landform group a zone number.

        Water and unknown land count as lowland. A borehole outside the mesh counts as lowland if it has a soft surface
        layer, and otherwise as upland.
        """
        groups = list(LAND_GROUPS)
        cell_group = np.append(pd.Index(groups).get_indexer(self.landform.group), -1)
        cell_group[(cell_group < 0) | (cell_group == groups.index(WATER))] = groups.index(LOWLAND)

        hole_cell = locate_points(self.cells, ground.hole_lonlat)
        is_firm_and_outside_mesh = (hole_cell < 0) & ~_has_soft_surface(ground)
        hole_group = np.where(is_firm_and_outside_mesh, groups.index(UPLAND), cell_group[hole_cell])

        self.zone = self.zone * len(groups) + cell_group
        self.hole_zone = self.hole_zone * len(groups) + hole_group


def cells_outside_area(cells: Polygons, area: Polygons | None, feedback: Feedback) -> Array:
    """Return whether each cell has no overlap with the study area. With no area, no cell is outside."""
    if area is None:
        return np.zeros(len(cells), dtype=bool)
    is_outside = covered_share(cells, dissolve_polygons(area, feedback), feedback) == 0
    if is_outside.all():
        raise InputError(tr("The study area overlaps no cell. Check its CRS, or leave it out."))
    return is_outside


def checked_landform(landform: Landform | None, count: int) -> Landform:
    """Return the landform, which must have `count` cells. If there is none, return one that is unknown everywhere."""
    if landform is None:
        return Landform(group=np.full(count, None), tendency=np.full(count, np.nan))
    require_length(landform.group, count, "landform")
    return landform


def _has_soft_surface(ground: Ground) -> Array:
    """Whether each borehole has enough loose sand or fill, or soft silt, clay or peat, near the surface.

    Ordinary loam, with N from 3 to 5, is not soft.
    """
    is_loose_sand = ground.has_sandy_name & (ground.n <= _LOOSE_SAND_N)
    is_soft_clay = ground.strata.is_kind(*FINE_KINDS) & (ground.n <= _SOFT_CLAY_N)
    is_soft = (is_loose_sand | is_soft_clay) & (ground.strata.age != "pleistocene")
    thickness_near_surface = np.maximum(np.minimum(ground.bottom, _SURFACE_DEPTH_M) - ground.top, 0)
    soft_thickness = sum_by(ground.hole, np.where(is_soft, thickness_near_surface, 0.0), ground.hole_count)
    return soft_thickness >= _MIN_SOFT_THICKNESS_M


def _checked_heights(height_m: Array | None, count: int, feedback: Feedback) -> Array | None:
    if height_m is None:
        return None
    return blank_impossible_heights(numbers_per_place(height_m, count, "height_m"), tr("The ground height"), feedback)


def _checked_water_depths(water_m: Array | None, count: int, feedback: Feedback) -> Array | None:
    """Return each cell's water depth, or NaN where it has none. Water above the ground is put at the surface."""
    if water_m is None:
        return None
    depth_m = numbers_per_place(water_m, count, "water_m")
    is_usable = np.abs(depth_m) < _MAX_WATER_DEPTH_M
    if not is_usable.any() or np.median(depth_m[is_usable]) < 0:
        raise InputError(
            tr("The water-depth field is empty or negative. Give depths below the ground as positive metres.")
        )
    if not is_usable.all():
        feedback.warn(
            tr("{count:,} cells have no water depth and use their boreholes' own.", count=int((~is_usable).sum()))
        )
    return np.where(is_usable, np.maximum(depth_m, 0), np.nan)
