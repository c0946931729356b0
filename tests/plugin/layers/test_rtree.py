"""The spatial index that is built in one pass."""

import sqlite3
from contextlib import closing

import numpy as np
import pandas as pd
import pytest
from qgis.core import QgsRectangle

from liqmap.liq_core.feedback import SILENT
from liqmap.ui.layers.outputs.sinks import write_file
from liqmap.ui.layers.writing import Features
from support.qgis_runs import new_context, opened

# A node of SQLite's R-tree holds 51 entries, so these counts give trees of one, two and three levels.
pytestmark = pytest.mark.parametrize("count", [1, 51, 52, 2602, 6000])


def write_random_points(path, count, rng):
    """Write the table `a`, in which every 50th feature has no geometry. Return the positions."""
    lonlat = rng.uniform([139, 35], [140, 36], (count, 2))
    lonlat[1::50] = np.nan
    table = pd.DataFrame(lonlat, columns=["lon", "lat"]).assign(row=np.arange(count))
    write_file(path, Features.at_points(table), new_context(), SILENT, "a", "")
    return lonlat


def test_the_index_finds_the_same_points_as_a_full_search(count, folder):
    rng = np.random.default_rng(count)
    lonlat = write_random_points(folder / "a.gpkg", count, rng)
    layer = opened(folder / "a.gpkg")
    random_corners = rng.uniform([139, 35], [139.8, 35.8], (5, 2))
    # The last rectangle has a point exactly on its corner.
    for south_west in (*random_corners, lonlat[0]):
        north_east = south_west + 0.2
        found_rows = {feature["row"] for feature in layer.getFeatures(QgsRectangle(*south_west, *north_east))}
        is_inside = ((lonlat >= south_west) & (lonlat <= north_east)).all(axis=1)
        assert found_rows == set(np.flatnonzero(is_inside))


def test_the_index_passes_sqlites_check_after_features_are_deleted(count, folder):
    path = folder / "a.gpkg"
    write_random_points(path, count, np.random.default_rng(count))
    layer = opened(path)
    assert layer.dataProvider().deleteFeatures(list(range(1, count, 7)))
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("SELECT rtreecheck('rtree_a_geom')").fetchall() == [("ok",)]
