"""The synthetic sample town: a plateau in the north, a valley through it, a coastal plain and a reclaimed shore.

Everything is invented, and the town is placed in the open sea so that nobody takes it for a real place.
Coordinates here are metres east and north of its south-west corner.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from shapely.geometry import LineString, Polygon, box
from shapely.ops import unary_union

WEST, SOUTH = 140.7, 35.25
EAST, NORTH = WEST + 3 / 80, SOUTH + 3 / 120
WIDTH, HEIGHT = 3413.0, 2774.0
PLATEAU, VALLEY, PLAIN, RECLAIMED = 9, 10, 15, 20
"""Landform codes, as in J-SHIS."""

PONDS = {
    "弁天池": (620, 1180, 95, 60),
    "上の池": (1560, 2350, 55, 90),
    "菖蒲沼": (2520, 1330, 130, 65),
    "新池": (2750, 2200, 70, 50),
    "小池": (420, 2150, 45, 40),
}
"""The centre of each pond, and its half-widths from west to east and from south to north."""
TRACED = ("弁天池", "上の池", "菖蒲沼")
"""The others are left for the user to trace."""
IMPROVED = box(2250, 150, 2700, 450)
BASINS = (box(690, -50, 850, 400), box(1910, -50, 2070, 400), box(2975, -50, 3150, 280))
VALLEY_FILL = Polygon([(2760, 1960), (2900, 1930), (3080, 2300), (2990, 2480), (2900, 2300)])
"""A housing estate that nobody has drilled."""
QUAY = LineString([(0, 1), (WIDTH, 1)])
SECTION = LineString([(1250, 30), (1500, 1500), (2100, 2700)])


def to_lonlat(xy: Any) -> Any:
    return np.asarray(xy) / [WIDTH, HEIGHT] * [EAST - WEST, NORTH - SOUTH] + [WEST, SOUTH]


def to_metres(lonlat: Any) -> Any:
    return (np.asarray(lonlat) - [WEST, SOUTH]) / [EAST - WEST, NORTH - SOUTH] * [WIDTH, HEIGHT]


def old_shore(x: Any) -> Any:
    return 800 + 90 * np.sin(x / 520)


def scarp(x: Any) -> Any:
    return 1680 + 140 * np.sin(x / 380 + 1)


def river(y: Any) -> Any:
    return 1650 + 170 * np.sin(y / 330)


def landform(x: Any, y: Any) -> Any:
    in_valley = np.abs(x - river(y)) < 260 - 0.08 * (y - 1600)
    return np.select([y < old_shore(x), y < scarp(x), in_valley], [RECLAIMED, PLAIN, VALLEY], PLATEAU)


def height(x: Any, y: Any) -> Any:
    return np.where(landform(x, y) == PLATEAU, 18 + y / 1500, 2.5 + np.maximum(y - 800, 0) / 450)


def pond_outline(name: str) -> Polygon:
    x, y, half_width, half_height = PONDS[name]
    angle = np.linspace(0, 2 * np.pi, 48, endpoint=False)
    wobble = 1 + 0.12 * np.cos(3 * angle + x) + 0.08 * np.cos(2 * angle + y)
    return Polygon(np.column_stack([x + half_width * wobble * np.cos(angle), y + half_height * wobble * np.sin(angle)]))


def sea() -> Polygon:
    """The reclaimed land stands out from a natural shore, and has two harbour basins."""
    eastings = np.arange(-1500, WIDTH + 1501, 50.0)
    open_water = Polygon([*zip(eastings, old_shore(eastings)), (eastings[-1], -1500), (eastings[0], -1500)])
    reclaimed = Polygon([(0, 1000), (0, 160), (130, 0), (WIDTH - 90, 0), (WIDTH, 110), (WIDTH, 1000)])
    return open_water.difference(reclaimed.difference(unary_union(BASINS)))


def stream() -> Polygon:
    northings = np.arange(0, HEIGHT + 1500, 40.0)
    return unary_union(
        [LineString([(river(y), y), (river(y + 40), y + 40)]).buffer(20 - y / 280, 2) for y in northings]
    )


def boundary() -> Polygon:
    """The town's land."""
    corners: list[Any] = [(0, -9), (WIDTH, -9), (WIDTH, 1750), (3250, 2050), (3300, 2350), (2950, 2620), (2400, 2560)]
    corners += [(2000, HEIGHT), (1250, HEIGHT), (950, 2620), (480, 2660), (200, 2330), (230, 1950), (0, 1600)]
    return Polygon(corners).difference(sea())


def districts() -> dict[str, Any]:
    """The river, the old shore and the foot of the plateau divide the town into six."""
    eastings = np.arange(-100, WIDTH + 101, 50.0)
    northings = np.arange(-100, HEIGHT + 101, 50.0)

    def south_of(line: Any) -> Polygon:
        return Polygon([*zip(eastings, line(eastings)), (eastings[-1], -100), (eastings[0], -100)])

    west_of_river = Polygon([*zip(river(northings), northings), (-100, northings[-1]), (-100, northings[0])])
    land = boundary()
    bands = {
        ("汐見町", "新港"): land.intersection(south_of(old_shore)),
        ("弁天町", "菖蒲町"): land.intersection(south_of(scarp)).difference(south_of(old_shore)),
        ("西ケ丘", "東ケ丘"): land.difference(south_of(scarp)),
    }
    shapes = {}
    for (west_name, east_name), band in bands.items():
        shapes[west_name] = band.intersection(west_of_river)
        shapes[east_name] = band.difference(west_of_river)
    return shapes


def roads() -> list[tuple[str, LineString]]:
    """A grid on the reclaimed land, and older streets that follow the shore and the hills."""
    eastings = np.arange(-1440, WIDTH + 1501, 80.0)
    northings = np.arange(20, HEIGHT + 1501, 80.0)
    lines: list[Any] = [
        ("main", zip(eastings, old_shore(eastings) + 155)),
        ("rail", zip(eastings, 1420 + 0.03 * eastings)),
    ]
    lines += [("main", zip(eastings, scarp(eastings) + 480)), ("main", [(40, 620), (WIDTH - 40, 620)])]
    lines += [("street", [(40, y), (WIDTH - 40, y)]) for y in (150, 310, 470)]
    lines += [
        ("street", zip(eastings, old_shore(eastings) * (1 - share) + scarp(eastings) * share))
        for share in (0.03, 0.4, 0.6, 0.93)
    ]
    lines += [("street", zip(eastings, scarp(eastings) + offset)) for offset in (110, 290, 720, 980, 1300, 1650, 2050)]
    for number, x in enumerate(np.arange(-640 - 235 * 3, WIDTH + 1400, 235)):
        if abs(x - 1650) > 190:
            bend = np.maximum(northings - 800, 0) / 14 * np.sin(northings / 600 + x / 900)
            lines.append(("street" if number % 5 != 4 else "main", zip(x + bend, northings)))
    wet = sea().buffer(15, 1)
    roads_on_land = []
    for kind, points in lines:
        on_land = LineString(list(points)).difference(wet)
        roads_on_land += [
            (kind, part.simplify(1.5)) for part in getattr(on_land, "geoms", [on_land]) if part.length > 60
        ]
    return roads_on_land


def shaking(x: Any, y: Any) -> dict[str, Any]:
    """An inland earthquake under the north-west, and a great one offshore. Soft ground shakes more."""
    soft = np.where(landform(x, y) == PLATEAU, 0.85, 1.0)
    trench = np.round(5.45 + 0.25 * (1 - y / HEIGHT) + (soft - 1), 2)
    return {
        "pga_inland": np.round(soft * (370 - 0.022 * np.hypot(x, HEIGHT - y))),
        "int_trench": trench,
        "si_trench": np.round(10 ** (-1.16 + 0.5 * trench), 1),
    }


def strata(x: float, y: float, rng: np.random.Generator) -> list[tuple[float, str, float, str]]:
    """Each stratum's bottom depth, soil name, typical N and age."""
    base = [(60.0, "細砂", 48.0, "pleistocene")]
    landform_code = landform(x, y)
    depth_shift = rng.normal(0, 0.35)
    if landform_code == PLATEAU:
        return [
            (0.7, "表土", 3, "holocene"),
            (5 + depth_shift, "ローム", 4, "pleistocene"),
            (7.5 + depth_shift, "凝灰質粘土", 5, "pleistocene"),
            *base,
        ]
    if landform_code == VALLEY:
        return [
            (1.5, "盛土", 4, "fill"),
            (4 + depth_shift, "腐植土", 1, "holocene"),
            (6.5 + 2 * depth_shift, "シルト質砂", 7, "holocene"),
            (11 + depth_shift, "シルト", 2, "holocene"),
            *base,
        ]
    if landform_code == PLAIN:
        sand = 3.5 + 6 * (scarp(x) - y) / 900 + depth_shift
        return [
            (1.0, "盛土（砂）", 6, "fill"),
            (sand, "細砂", 12 + 4 * np.sin(x / 450), "holocene"),
            (sand + 7, "シルト", 3, "holocene"),
            *base,
        ]
    # The old sea bed, and so the base of the fill, dips to the south.
    fill = 5.5 + 7 * (1 - y / old_shore(x)) + depth_shift
    return [
        (1.2, "盛土（砂）", 8, "fill"),
        (fill, "埋土（砂）", 5, "fill"),
        (fill + 2.5, "細砂", 19, "holocene"),
        (23 + depth_shift, "粘土", 2, "holocene"),
        *base,
    ]


def boreholes() -> pd.DataFrame:
    rng = np.random.default_rng(2011)
    rows = []
    positions = [(x, y) for x in np.arange(130, WIDTH, 245) for y in np.arange(110, HEIGHT, 235)]
    positions = [np.clip(position + rng.normal(0, 55, 2), 20, [WIDTH - 20, HEIGHT - 20]) for position in positions]
    # As in a real town, the plateau has few boreholes, and its far corner has none.
    positions = [
        (x, y)
        for x, y in positions
        if landform(x, y) != PLATEAU or (rng.random() < 0.45 and not (x > 2200 and y > 1900))
    ]
    positions += [(river(y) + rng.normal(0, 50), y) for y in np.arange(1850, HEIGHT, 180)]
    for number, (x, y) in enumerate(positions, 1):
        hole_strata = strata(x, y, rng)
        lon, lat = to_lonlat([x, y])
        water = {PLATEAU: 7.5, VALLEY: 0.9, PLAIN: 1.6, RECLAIMED: 1.3}[int(landform(x, y))] + rng.normal(0, 0.25)
        hole = {
            "bh_id": f"B-{number:03}",
            "lon": lon,
            "lat": lat,
            "gwl_m": round(water, 2) if number % 23 else np.nan,
            "elev_m": round(float(height(x, y)), 2),
        }
        for top in range(10 if number % 17 == 0 else 26):
            _, soil, typical_n, age = next(stratum for stratum in hole_strata if top + 0.5 < stratum[0])
            n = min(round(typical_n * rng.lognormal(0, 0.22)), 60)
            fc = round(rng.uniform(8, 22), 1) if "砂" in soil and number % 4 == 0 else np.nan
            rows.append(
                {
                    **hole,
                    "top_m": top,
                    "bottom_m": top + 1,
                    "depth_m": top + 0.5,
                    "n": n,
                    "soil": soil,
                    "fc": fc,
                    "age": age,
                }
            )
    return pd.DataFrame(rows)
