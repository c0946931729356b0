"""A small site with random ground, as QGIS layers, for tests that chain several algorithms."""

import numpy as np
from qgis.core import QgsRectangle

from liqmap.liq_core.choices import EstimatorKind

from .logs import at, grid, random_table
from .qgis_runs import MEMORY, memory_layer, run

CELLS_PER_SIDE = 6
POND_CELL = 13
"""The pond lies 300 m east and 550 m north. That is column 1 of row 2, so its cell is 2 * 6 + 1."""
IMPROVED_CELL = 3
"""The improved ground covers column 3 of row 0 exactly."""
_CELL_WITHOUT_SHAKING = 7


def rectangle_layer(bounds, fields="", attributes=None):
    """A layer with a polygon for each row of `bounds`: west, south, east and north in degrees."""
    shapes = [QgsRectangle(*box).asWktPolygon() for box in np.reshape(bounds, (-1, 4))]
    return memory_layer("Polygon", fields, zip(shapes, attributes or [[]] * len(shapes)))


def rectangle_in_metres(west, south, east, north):
    """A layer with one rectangle, measured from the south-west corner of the site."""
    return rectangle_layer([*at(west, south), *at(east, north)])


def point_layer(lonlat, fields="", attributes=None):
    shapes = [f"Point({lon} {lat})" for lon, lat in lonlat]
    return memory_layer("Point", fields, zip(shapes, attributes or [[]] * len(shapes)))


def flags_of(table):
    """The set of flags in each row of a result."""
    return [set((codes or "").split(",")) - {""} for codes in table["flags"]]


class SyntheticSite:
    """A mesh of 6 by 6 cells of 250 m. Its boreholes lie in the south-west, so that the far corner has no data.

    The seed decides the ground, and also which optional settings the assessment uses.
    """

    def __init__(self, seed):
        self.rng = np.random.default_rng(seed)
        self.cells = grid(CELLS_PER_SIDE, CELLS_PER_SIDE, 250)
        self.boreholes = self._random_boreholes(seed)
        self.mesh = self._random_mesh()
        self.settings = self._random_settings()
        self.ponds = rectangle_in_metres(300, 550, 340, 590)
        self.improved = rectangle_in_metres(750, 0, 1000, 250)
        # This leaves out the northern row of cells, which is then masked.
        self.target_area = rectangle_in_metres(0, 0, 1500, 1250)
        self.parameters = {"BOREHOLES": self.boreholes, "SHAKING_FIELD": "gal", "OUTPUT": MEMORY}

    def assess(self, mesh, log=None, **more_parameters):
        """Run `assessmesh` on this mesh, and return the result layer."""
        parameters = {**self.parameters, **self.settings, "MESH": mesh, "TARGET_AREA": self.target_area}
        return run("assessmesh", log, **{**parameters, **more_parameters})["OUTPUT"]

    def _random_boreholes(self, seed):
        logs = random_table(seed, count=24, span=1000, short=0.4)
        # Two logs get a gap and five lose their water level, so that the results have flags.
        is_in_gap = logs["bh_id"].isin(["H001", "H002"]) & logs["top_m"].between(3, 5)
        logs = logs[~is_in_gap]
        logs = logs.assign(gwl_m=logs["gwl_m"].where(logs["bh_id"] > "H004"), n=logs["n"] * self.rng.uniform(0.8, 2))
        attributes = logs.drop(columns=["lon", "lat"])
        fields = " ".join(f"{name}:{'string' if name in ('bh_id', 'soil') else 'double'}" for name in attributes)
        return point_layer(logs[["lon", "lat"]].to_numpy(), fields, attributes.astype(object).to_numpy().tolist())

    def _random_mesh(self):
        attributes = []
        for cell in range(CELLS_PER_SIDE**2):
            pga_gal = self.rng.uniform(180, 380)
            water_depth_m = self.rng.uniform(0.2, 4)
            height_m = self.rng.uniform(2, 5)
            is_in_west_half = cell % CELLS_PER_SIDE < CELLS_PER_SIDE // 2
            zone = "甲" if is_in_west_half else "乙"
            if cell == _CELL_WITHOUT_SHAKING:
                pga_gal = None
            attributes.append([pga_gal, water_depth_m, height_m, zone, "低地", "keep"])
        fields = "gal:double water:double height:double zone:string landform:string name:string"
        return rectangle_layer(self.cells.bounds, fields, attributes)

    def _random_settings(self):
        optional_settings = {
            "GWL_FIELD": "water",
            "HEIGHT_FIELD": "height",
            "ZONE_FIELD": "zone",
            "ESTIMATOR": int(EstimatorKind.REPRESENTATIVE),
            "GWL_OFFSET": -1,
        }
        chosen_settings = {name: value for name, value in optional_settings.items() if self.rng.random() < 0.5}
        return {"MAX_DISTANCE": 450, **chosen_settings}
