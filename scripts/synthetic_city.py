"""Synthetic boreholes and a mesh of any size, for benchmarks."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from shapely.geometry import Polygon

WEST, SOUTH = 139.0, 35.3
CELL_DEGREES = (1 / 1600, 1 / 2400)
SOILS = np.array(["細砂", "シルト質砂", "シルト", "粘土", "砂礫"], dtype=object)


def bounds(cells: int) -> tuple[float, float, float, float]:
    """A box of about this many 50 m cells."""
    side = int(np.ceil(np.sqrt(cells)))
    return WEST, SOUTH, WEST + side * CELL_DEGREES[0], SOUTH + side * CELL_DEGREES[1]


def scattered(count: int, cells: int, rng: np.random.Generator) -> Any:
    """Random positions in the city, as rows of longitude and latitude."""
    west, south, east, north = bounds(cells)
    return rng.uniform((west, south), (east, north), (count, 2))


def boundary(vertices: int, cells: int) -> Any:
    """A city limit with bays at several scales."""
    angle = np.linspace(0, 2 * np.pi, vertices, endpoint=False)
    low, high = np.reshape(bounds(cells), (2, 2))
    radius = 0.4 + 0.05 * np.sin(17 * angle) + 0.02 * np.sin(131 * angle) + 0.002 * np.sin(1500 * angle)
    return Polygon((low + high) / 2 + (radius * np.array([np.cos(angle), np.sin(angle)])).T * (high - low))


def logs(holes: int, cells: int) -> pd.DataFrame:
    """Each borehole has up to 20 intervals, about half of them sandy. One in five stops at 12 m."""
    rng = np.random.default_rng(1)
    lon, lat = np.repeat(scattered(holes, cells, rng), 20, axis=0).T
    hole, top = np.divmod(np.arange(holes * 20), 20)
    regional_trend = np.sin(lon * 90) * np.cos(lat * 110)
    table = pd.DataFrame(
        {
            "bh_id": np.array([f"S{number}" for number in range(holes)], dtype=object)[hole],
            "lon": lon,
            "lat": lat,
            "top_m": top * 1.0,
            "bottom_m": top + 1.0,
            "depth_m": top + 0.3,
            "n": np.round((6 + 0.5 * top + 4 * regional_trend) * rng.lognormal(0, 0.4, len(top))),
            "soil": SOILS[np.repeat(rng.integers(0, len(SOILS), holes * 5), 4)],
            "fc": np.where(rng.random(len(top)) < 0.1, rng.uniform(5, 60, len(top)).round(1), np.nan),
            "gwl_m": rng.uniform(0.5, 3, holes).round(2)[hole],
            "elev_m": (5 + 2 * regional_trend).round(2),
        }
    )
    return table[(hole % 5 > 0) | (top < 12)].reset_index(drop=True)
