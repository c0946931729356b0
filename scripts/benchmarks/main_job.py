"""The map of a synthetic city, and the floor that it is measured against."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import synthetic_city as city

from .tools import fresh, other_core_busy, report, report_watched, run, saved, timed, write

HOLES, CELLS = 20_000, 175_000


def city_layers(folder: Path, scale: int = 1) -> dict[str, str]:
    from liqmap.liq_core import MeshSize, create_mesh
    from liqmap.ui.layers.writing import Features

    mesh, rng = create_mesh(city.bounds(CELLS * scale), MeshSize.M50), np.random.default_rng(2)
    values = {
        "mesh_code": mesh.codes,
        "pga": rng.uniform(200, 500, len(mesh.cells)),
        "water": rng.uniform(0.5, 3, len(mesh.cells)),
    }
    return {
        "BOREHOLES": saved(folder, Features.at_points(city.logs(HOLES * scale, CELLS * scale))),
        "MESH": saved(folder, Features.on_rectangles(mesh.cells, values)),
    }


def assess(folder: Path, layers: dict[str, str], output: str | None = None, **extra: Any) -> float:
    return run(
        "assessmesh", **layers, SHAKING_FIELD="pga", OUTPUT=output or fresh(folder), SETTLEMENT=fresh(folder), **extra
    )


def floor(folder: Path, layers: dict[str, str], result: str) -> float:
    """PyQGIS reading both inputs, and writing two layers with the result's fields and a typical cell's values."""
    from qgis.core import QgsFeature, QgsVectorLayer

    model = QgsVectorLayer(result)
    fields, width = model.fields(), QgsVectorLayer(layers["MESH"]).fields().count()
    added = [
        value if isinstance(value, (int, float, str)) else None
        for value in model.getFeature(CELLS // 2).attributes()[width:]
    ]

    def features(cells: list[Any]) -> Iterator[list[Any]]:
        for start in range(0, len(cells), 5000):
            batch = []
            for geometry, attributes in cells[start : start + 5000]:
                batch.append(feature := QgsFeature(fields))
                feature.setGeometry(geometry)
                feature.setAttributes(attributes + added)
            yield batch

    def work() -> None:
        read = {
            name: [(row.geometry(), row.attributes()) for row in QgsVectorLayer(path).getFeatures()]
            for name, path in layers.items()
        }
        for _ in range(2):
            write(fresh(folder), fields, model.wkbType(), model.crs(), features(read["MESH"]))

    return timed(work)


def main_job(folder: Path) -> None:
    layers, result = city_layers(folder), fresh(folder)
    times = {
        "assessmesh": assess(folder, layers, result),
        "with a water depth per cell": assess(folder, layers, GWL_FIELD="water"),
    }
    with other_core_busy():
        times["with the other core busy"] = assess(folder, layers)
    for label, seconds in times.items():
        report(label, seconds)
    least = min(floor(folder, layers, result) for _ in range(2))
    print(f"floor: {least:.1f} s; ratios " + ", ".join(f"{seconds / least:.2f}" for seconds in times.values()))


def cancelling(folder: Path) -> None:
    outputs = {"OUTPUT": fresh(folder), "SETTLEMENT": fresh(folder)}
    report_watched("assessmesh", "assessmesh", **city_layers(folder), SHAKING_FIELD="pga", **outputs)


def ten_times(folder: Path) -> None:
    small = assess(folder, city_layers(folder))
    large = assess(folder, city_layers(folder, 10))
    report("ten times the cells and holes", large, f"({large / small:.1f} times {small:.1f} s)")


def ponds(folder: Path) -> None:
    from qgis.core import QgsWkbTypes
    from shapely.geometry import Point

    from liqmap.ui.layers.crs import jgd2011
    from liqmap.ui.layers.writing import Features, geometry_of

    rng, layers = np.random.default_rng(3), city_layers(folder)
    shapes = [geometry_of(Point(spot).buffer(rng.uniform(1e-4, 8e-4), 8)) for spot in city.scattered(5000, CELLS, rng)]
    path = saved(
        folder,
        Features(
            {"kind": np.where(np.arange(5000) % 10, "pond", "improved")},
            shapes,
            QgsWkbTypes.Type.MultiPolygon,
            jgd2011(),
        ),
    )
    without, forced = (min(assess(folder, layers, **extra) for _ in range(2)) for extra in ({}, {"PONDS": path}))
    report("5,000 ponds add", forced - without)
