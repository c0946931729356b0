"""The map of a synthetic city, and the floor that it is measured against."""

from __future__ import annotations

import json
import shutil
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import numpy as np
import synthetic_city as city

from .tools import apart, fresh, other_core_busy, report, run, saved, timed, write

HOLES, CELLS = 20_000, 175_000


def city_layers(folder: Path, scale: int = 1) -> dict[str, str]:
    from liqmap.liq_core import MeshSize, create_mesh
    from liqmap.ui.layers.writing import Features

    folder.mkdir(exist_ok=True)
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


def floor(folder: Path, layers: dict[str, str], result: str) -> dict[str, float]:
    """Just reading both inputs and writing two layers with the result's fields and a typical cell's values.

    Like LiqMap, each way runs without cycle collection, and copies its second file.
    """
    from qgis.core import QgsFeature, QgsProcessingContext, QgsVectorLayer

    from liqmap.liq_core.feedback import SILENT
    from liqmap.ui.layers.bulk import without_cycle_collection
    from liqmap.ui.layers.outputs.sinks import write_file
    from liqmap.ui.layers.reading import Layer
    from liqmap.ui.layers.writing import Features

    model = QgsVectorLayer(result)
    fields, width = model.fields(), QgsVectorLayer(layers["MESH"]).fields().count()
    added = [
        value if isinstance(value, (int, float, str)) else None
        for value in model.getFeature(CELLS // 2).attributes()[width:]
    ]

    def features(cells: list[Any]) -> Iterator[list[Any]]:
        blank = QgsFeature(fields)
        for start in range(0, len(cells), 5000):
            batch = []
            for geometry, attributes in cells[start : start + 5000]:
                batch.append(feature := QgsFeature(blank))
                feature.setGeometry(geometry)
                feature.setAttributes(attributes + added)
            yield batch

    @without_cycle_collection()
    def through_qgis() -> None:
        read = {
            name: [(row.geometry(), row.attributes()) for row in QgsVectorLayer(path).getFeatures()]
            for name, path in layers.items()
        }
        shutil.copyfile(
            write(fresh(folder), fields, model.wkbType(), model.crs(), features(read["MESH"])), fresh(folder)
        )

    @without_cycle_collection()
    def through_sqlite() -> None:
        _, mesh = (Layer(QgsVectorLayer(path)) for path in layers.values())
        same = {name: np.full(len(mesh), value) for name, value in zip(fields.names()[width:], added)}
        write_file(path := Path(fresh(folder)), Features.on_layer(mesh, same), QgsProcessingContext(), SILENT, "a", "")
        shutil.copyfile(path, fresh(folder))

    return {"PyQGIS": timed(through_qgis), "LiqMap's own SQLite reader and writer": timed(through_sqlite)}


def main_job(folder: Path) -> None:
    """Each run has its own floors beside it, since the machine's speed drifts."""
    apart(lambda: (folder / "layers.json").write_text(json.dumps(city_layers(folder / "inputs"))))
    layers = json.loads((folder / "layers.json").read_text())
    report("assessmesh, the first run", assess(folder, layers, result := fresh(folder)))
    for label, extra, is_busy in (
        *[("assessmesh", {}, False)] * 3,
        ("with a water depth per cell", {"GWL_FIELD": "water"}, False),
        ("with the other core busy", {}, True),
    ):
        with other_core_busy() if is_busy else nullcontext():
            seconds, floors = assess(folder, layers, **extra), floor(folder, layers, result)
        ratios = (f"{seconds / least:.2f} times {least:.1f} s by {way}" for way, least in floors.items())
        print(f"{label}: {seconds:.1f} s; " + "; ".join(ratios), flush=True)


def ten_times(folder: Path) -> None:
    small = assess(folder, city_layers(folder))
    large = assess(folder, city_layers(folder, 10))
    report("ten times the cells and holes", large, f"({large / small:.1f} times {small:.1f} s)")


def ponds(folder: Path) -> None:
    from qgis.core import QgsWkbTypes
    from shapely.geometry import Point

    from liqmap.ui.layers.crs import jgd2011
    from liqmap.ui.layers.wkb import wkb_of
    from liqmap.ui.layers.writing import Features, multipolygon_from_shapely

    rng, layers = np.random.default_rng(3), city_layers(folder)
    shapes = [
        wkb_of(multipolygon_from_shapely(Point(spot).buffer(rng.uniform(1e-4, 8e-4), 8)))
        for spot in city.scattered(5000, CELLS, rng)
    ]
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
