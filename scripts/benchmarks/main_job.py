"""The map of a synthetic city, and the floor that it is measured against."""

from __future__ import annotations

import json
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import synthetic_city as city

from .tools import in_child_process, new_path, other_core_busy, report, run, save_features, timed, write_with_qgis

HOLES = 20_000
CELLS = 175_000


def city_layers(folder: Path, scale: int = 1) -> dict[str, str]:
    from liqmap.liq_core import MeshSize, create_mesh
    from liqmap.ui.layers.writing import Features

    folder.mkdir(exist_ok=True)
    mesh = create_mesh(city.bounds(CELLS * scale), MeshSize.M50)
    rng = np.random.default_rng(2)
    values = {
        "mesh_code": mesh.codes,
        "pga": rng.uniform(200, 500, len(mesh.cells)),
        "water": rng.uniform(0.5, 3, len(mesh.cells)),
    }
    return {
        "BOREHOLES": save_features(folder, Features.at_points(city.logs(HOLES * scale, CELLS * scale))),
        "MESH": save_features(folder, Features.on_rectangles(mesh.cells, values)),
    }


def assess(folder: Path, layers: dict[str, str], output: str | None = None, **extra: Any) -> float:
    return run(
        "assessmesh",
        **layers,
        SHAKING_FIELD="pga",
        OUTPUT=output or new_path(folder),
        SETTLEMENT=new_path(folder),
        **extra,
    )


def floor(folder: Path, layers: dict[str, str], result: str) -> dict[str, float]:
    """The seconds that it takes only to read both inputs and write two layers of the result's size, in two ways.

    Like LiqMap, each way runs without cycle collection, and copies its second file.
    """
    from qgis.core import QgsFeature, QgsProcessingContext, QgsVectorLayer

    from liqmap.liq_core.feedback import SILENT
    from liqmap.ui.layers.bulk import without_cycle_collection
    from liqmap.ui.layers.outputs.sinks import write_file
    from liqmap.ui.layers.reading import Layer
    from liqmap.ui.layers.writing import Features

    result_layer = QgsVectorLayer(result)
    fields = result_layer.fields()
    mesh_field_count = QgsVectorLayer(layers["MESH"]).fields().count()
    typical_values = [
        value if isinstance(value, (int, float, str)) else None
        for value in result_layer.getFeature(CELLS // 2).attributes()[mesh_field_count:]
    ]

    def features(cells: list[Any]) -> Iterator[list[Any]]:
        blank = QgsFeature(fields)
        for start in range(0, len(cells), 5000):
            batch = []
            for geometry, attributes in cells[start : start + 5000]:
                feature = QgsFeature(blank)
                feature.setGeometry(geometry)
                feature.setAttributes(attributes + typical_values)
                batch.append(feature)
            yield batch

    @without_cycle_collection()
    def through_qgis() -> None:
        read = {
            name: [(row.geometry(), row.attributes()) for row in QgsVectorLayer(path).getFeatures()]
            for name, path in layers.items()
        }
        shutil.copyfile(
            write_with_qgis(
                new_path(folder), fields, result_layer.wkbType(), result_layer.crs(), features(read["MESH"])
            ),
            new_path(folder),
        )

    @without_cycle_collection()
    def through_sqlite() -> None:
        _, mesh = (Layer(QgsVectorLayer(path)) for path in layers.values())
        constant_columns = {
            name: np.full(len(mesh), value) for name, value in zip(fields.names()[mesh_field_count:], typical_values)
        }
        path = Path(new_path(folder))
        write_file(path, Features.on_layer(mesh, constant_columns), QgsProcessingContext(), SILENT, "a", "")
        shutil.copyfile(path, new_path(folder))

    return {"PyQGIS": timed(through_qgis), "LiqMap's own SQLite reader and writer": timed(through_sqlite)}


def main_job(folder: Path) -> None:
    """Each run has its own floors beside it, since the machine's speed drifts."""
    in_child_process(lambda: (folder / "layers.json").write_text(json.dumps(city_layers(folder / "inputs"))))
    layers = json.loads((folder / "layers.json").read_text())
    result = new_path(folder)
    report("assessmesh, the first run", assess(folder, layers, result))

    def compare_with_floors(label: str, **extra: Any) -> None:
        seconds = assess(folder, layers, **extra)
        floors = floor(folder, layers, result)
        ratios = [f"{seconds / floor_s:.2f} times {floor_s:.1f} s by {way}" for way, floor_s in floors.items()]
        print(f"{label}: {seconds:.1f} s; " + "; ".join(ratios), flush=True)

    for _ in range(3):
        compare_with_floors("assessmesh")
    compare_with_floors("with a water depth per cell", GWL_FIELD="water")
    with other_core_busy():
        compare_with_floors("with the other core busy")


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

    rng = np.random.default_rng(3)
    layers = city_layers(folder)
    shapes = [
        wkb_of(multipolygon_from_shapely(Point(spot).buffer(rng.uniform(1e-4, 8e-4), 8)))
        for spot in city.scattered(5000, CELLS, rng)
    ]
    path = save_features(
        folder,
        Features(
            {"kind": np.where(np.arange(5000) % 10, "pond", "improved")},
            shapes,
            QgsWkbTypes.Type.MultiPolygon,
            jgd2011(),
        ),
    )
    without_ponds = min(assess(folder, layers) for _ in range(2))
    with_ponds = min(assess(folder, layers, PONDS=path) for _ in range(2))
    report("5,000 ponds add", with_ponds - without_ponds)
