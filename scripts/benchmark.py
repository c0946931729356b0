"""The figures in docs/performance.md: `benchmark.py [NAME ...]`.

Each runs in a process of its own, for its peak memory.
"""

from __future__ import annotations

import itertools
import os
import random
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import synthetic_city as city

from headless import FUKUI, leave, run_algorithm, start_qgis

HOLES, CELLS = 20_000, 175_000
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1"}
"""For PyKrige, which threaded OpenBLAS slows more than fiftyfold on a busy machine."""
_numbers = itertools.count()


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def run(name: str, **parameters: Any) -> float:
    return timed(lambda: run_algorithm(name, parameters))


def report(label: str, seconds: float, remark: str = "") -> None:
    print(
        f"{label}: {seconds:.1f} s, peak {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.2f} GB {remark}",
        flush=True,
    )


def fresh(folder: Path, suffix: str = "gpkg") -> str:
    return str(folder / f"{next(_numbers)}.{suffix}")


def write(path: str, fields: Any, wkb_type: Any, crs: Any, batches: Any) -> str:
    from qgis.core import QgsProcessingContext, QgsProcessingUtils

    context = QgsProcessingContext()
    sink, _ = QgsProcessingUtils.createFeatureSink(path, context, fields, wkb_type, crs)
    for batch in batches:
        sink.addFeatures(batch, sink.Flag.FastInsert)
    return path


def saved(folder: Path, features: Any) -> str:
    return write(fresh(folder), features.fields(), features.wkb_type, features.crs, features.batches())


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


@contextmanager
def other_core_busy() -> Iterator[None]:
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as spinner:
        try:
            yield
        finally:
            spinner.kill()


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


def watched(name: str, **parameters: Any) -> tuple[float, float]:
    """A run's time, and its longest wait between two looks for a cancel."""
    from qgis.core import QgsProcessingFeedback

    looks = [time.perf_counter()]

    class Watched(QgsProcessingFeedback):
        def isCanceled(self) -> bool:
            looks.append(time.perf_counter())
            return False

    run_algorithm(name, parameters, Watched())
    return time.perf_counter() - looks[0], float(np.diff(looks).max())


def report_watched(label: str, name: str, **parameters: Any) -> None:
    seconds, wait = watched(name, **parameters)
    report(label, seconds, f"(longest wait for a cancel {wait:.1f} s)")


def apart(work: Callable[[], object]) -> None:
    """Make an input in a copy of this process, so that it does not count toward the peak."""
    if not (child := os.fork()):
        work()
        os._exit(0)
    os.waitpid(child, 0)


def cancelling(folder: Path) -> None:
    outputs = {"OUTPUT": fresh(folder), "SETTLEMENT": fresh(folder)}
    report_watched("assessmesh", "assessmesh", **city_layers(folder), SHAKING_FIELD="pga", **outputs)


def study_area(folder: Path) -> None:
    from liqmap.liq_core import MeshSize, create_mesh
    from liqmap.liq_core.geometry.overlay import covered_share

    for scale in (1, 10):
        cells, area = (
            create_mesh(city.bounds(CELLS * scale), MeshSize.M50).cells,
            city.boundary(10_000 * scale, CELLS * scale),
        )
        report(f"{len(cells):,} cells under {10_000 * scale:,} vertices", timed(partial(covered_share, cells, [area])))


def drilling(folder: Path) -> None:
    from liqmap.liq_core import MeshSize, create_mesh
    from liqmap.ui.layers.writing import Features

    def write_map(path: str, count: int) -> None:
        cells = create_mesh(city.bounds(count), MeshSize.M50).cells
        figures = dict(
            zip(("pl", "pl_sd", "near_m", *"abcdefghijkl"), np.random.default_rng(6).uniform(1, 30, (15, len(cells))))
        )
        words = {"status": np.full(len(cells), "ok"), "override": np.full(len(cells), None)}
        features = Features.on_rectangles(cells, {**figures, **words})
        write(path, features.fields(), features.wkb_type, features.crs, features.batches())

    for count in (CELLS, 10 * CELLS):
        apart(partial(write_map, path := fresh(folder), count))
        report_watched(f"suggestdrilling, {count:,} cells", "suggestdrilling", INPUT=path, OUTPUT=fresh(folder))


def tables(folder: Path) -> None:
    def write_tables(place: Path, holes: int) -> None:
        logs = city.logs(holes, CELLS).round(6)
        logs = logs.assign(
            **dict(zip(("d50", "d10", "ip"), np.random.default_rng(7).uniform(0.01, 1, (3, len(logs))).round(11)))
        )
        (place / "split").mkdir(parents=True)
        logs.to_csv(place / "one.csv", index=False)
        logs.drop_duplicates("bh_id")[["bh_id", "lon", "lat", "gwl_m"]].to_csv(place / "split/holes.csv", index=False)
        logs[["bh_id", "depth_m", "n"]].to_csv(place / "split/tests.csv", index=False)
        logs[logs["bottom_m"] % 4 == 0][["bh_id", "bottom_m", "soil"]].to_csv(place / "split/strata.csv", index=False)

    for holes in (5_400, 54_000):
        apart(partial(write_tables, place := folder / str(holes), holes))
        size = (place / "one.csv").stat().st_size / 1e6
        report_watched(
            f"{holes:,} holes in one CSV of {size:.0f} MB",
            "importboreholes",
            FILE=str(place / "one.csv"),
            OUTPUT=fresh(folder),
        )
        report_watched(
            f"{holes:,} holes with a strata table", "importboreholes", FOLDER=str(place / "split"), OUTPUT=fresh(folder)
        )


def mesh_table(folder: Path) -> None:
    """Synthetic files with the layout and length of J-SHIS's two largest."""
    from liqmap.liq_core import MeshSize, create_mesh
    from liqmap.ui.layers.writing import Features

    def write_download(path: Path, rows: int, header: str, line: str) -> None:
        digits = [
            (53, 52, 54, 51, 55, 50, 56, 49),
            range(36, 44),
            *[range(8)] * 2,
            *[range(10)] * 2,
            *[range(1, 5)] * 2,
        ]
        codes = itertools.islice(("".join(map(str, code)) for code in itertools.product(*digits)), rows)
        with (table := folder / "table.csv").open("w", encoding="cp932") as file:
            file.write(f"#\n# CODE, {header}\n")
            file.writelines(code + line.format(random.uniform(5, 6.5)) for code in codes)
        shutil.make_archive(
            str(path).partition(".")[0], "zip" if path.suffix == ".zip" else "gztar", folder, table.name
        )

    cells = create_mesh(city.bounds(CELLS), MeshSize.M50)
    mesh = saved(folder, Features.on_rectangles(cells.cells, {"mesh_code": cells.codes}))
    for name, rows, header, line in (
        ("nankai.zip", 3_704_994, "AVE_SI, I45_PS, I50_PS, I55_PS, I60_PS", ",{0:.2f}" + ", {0:.6e}" * 4 + "\n"),
        ("land.tar.gz", 6_224_800, "JCODE, AVS, ARV, AVS_EB, AVS_REF", ",15, 180.4, {0:.4f}, -, 0\n"),
    ):
        apart(partial(write_download, folder / name, rows, header, line))
        report_watched(
            f"{name}, {rows:,} rows", "joinmeshtable", MESH=mesh, FILE=str(folder / name), OUTPUT=fresh(folder)
        )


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


def scan(folder: Path) -> None:
    from osgeo import gdal

    from liqmap.ui.paths import SAMPLE_TOWN

    tile, path = gdal.Open(str(SAMPLE_TOWN.with_name("old_map.tif"))), fresh(folder, "tif")
    sheet = gdal.GetDriverByName("GTiff").Create(
        path, 10_000, 10_000, 3, gdal.GDT_Byte, ["COMPRESS=JPEG", "TILED=YES", "PHOTOMETRIC=YCBCR"]
    )
    sheet.SetGeoTransform(tile.GetGeoTransform())
    sheet.SetProjection(tile.GetProjection())
    sheet.WriteArray(np.tile(tile.ReadAsArray(), (1, 8, 6))[:, :10_000, :10_000])
    del sheet
    report("extractponds, 10,000 x 10,000", run("extractponds", RASTER=path, COLOUR="#8cb9cd", OUTPUT=fresh(folder)))


def houses(folder: Path) -> None:
    from liqmap.liq_core import Polygons
    from liqmap.ui.layers.writing import Features

    corners = city.scattered(100_000, CELLS, np.random.default_rng(4))
    footprints = saved(
        folder,
        Features.on_rectangles(
            Polygons.from_bounds(np.hstack([corners, corners + 9e-5])), {"name": np.full(len(corners), "house")}
        ),
    )
    report(
        "100,000 footprints",
        run(
            "buildingsettlement",
            INPUT=footprints,
            **city_layers(folder),
            SHAKING_FIELD="pga",
            CAV=800,
            OUTPUT=fresh(folder),
        ),
    )


def volume(folder: Path) -> None:
    outputs = {
        "OUTPUT": fresh(folder, "tif"),
        "ERROR": fresh(folder, "tif"),
        "CHANCE": fresh(folder, "tif"),
        "CELLS": fresh(folder),
    }
    report("krigevolume, 20,000 holes", run("krigevolume", **city_layers(folder), SHAKING_FIELD="pga", **outputs))


def pykrige(folder: Path) -> None:
    from pykrige.ok import OrdinaryKriging

    from liqmap.liq_core import Variogram
    from liqmap.liq_core.geostatistics.slices import krige_slices

    rng, model = np.random.default_rng(5), Variogram(0.05, 0.25, 1500)
    xy, data = rng.uniform(0, 20_950, (5000, 2)), rng.uniform(0.2, 2, (20, 5000))
    targets = np.mgrid[25:20_950:50, 25:20_950:50].reshape(2, -1).T.astype(float)
    settings = {"psill": model.partial_sill, "range": model.range_m, "nugget": model.nugget}

    def theirs(values: Any) -> float:
        known = ~np.isnan(values)
        kriging = OrdinaryKriging(*xy[known].T, values[known], "exponential", settings)
        return timed(lambda: kriging.execute("points", *targets.T, backend="C", n_closest_points=16))

    ragged = np.where(np.arange(20)[:, None] < rng.integers(10, 40, 5000), data, np.nan)
    for label, slices in (
        ("one slice", data[:1]),
        ("20 slices", data),
        ("20 slices, a third of the holes ending early", ragged),
    ):
        ours, other = timed(lambda: krige_slices(xy, slices, [model] * len(slices), targets)), sum(map(theirs, slices))  # noqa: B023
        print(f"{label}: {ours:.1f} s against PyKrige's {other:.1f} s, {other / ours:.1f} times as fast", flush=True)


def add_invented_shaking(path: str) -> str:
    from osgeo import ogr

    package = ogr.Open(path, 1)
    west, east, _, _ = package.GetLayer("mesh").GetExtent()
    package.GetLayer("mesh").CreateField(ogr.FieldDefn("pga", ogr.OFTReal))
    package.ExecuteSQL(f"UPDATE mesh SET pga = 250 + 100 * (ST_MinX(geom) - {west!r}) / {east - west!r}")
    return "pga"


def fukui(folder: Path) -> None:
    logs, mesh = fresh(folder), str(folder / "mesh.gpkg")
    steps = [run("importboreholes", FOLDER=str(FUKUI), OUTPUT=logs), run("createmesh", AREA=logs, SIZE=5, OUTPUT=mesh)]
    field = add_invented_shaking(mesh)
    steps.append(
        run(
            "assessmesh", BOREHOLES=logs, MESH=mesh, SHAKING_FIELD=field, OUTPUT=fresh(folder), SETTLEMENT=fresh(folder)
        )
    )
    report("Fukui from XML to its 50 m map", sum(steps), f"(steps {np.round(steps, 1)})")
    for suffix in ("html", "pdf"):
        report(
            f"895 sheets as {suffix}, with xlsx",
            run(
                "boreholereport", BOREHOLES=logs, SHAKING=300, OUTPUT=fresh(folder, suffix), XLSX=fresh(folder, "xlsx")
            ),
        )


def xml_import(folder: Path) -> None:
    from liqmap.liq_core import read_boreholes
    from liqmap.liq_core.feedback import SILENT

    files = [path for path in FUKUI.rglob("*") if path.is_file()]
    for copy in range(10):
        for path in files:
            target = folder / "logs" / str(copy) / path.relative_to(FUKUI)
            target.parent.mkdir(parents=True, exist_ok=True)
            # Moved, so that no copy is dropped as a duplicate.
            target.write_bytes(path.read_bytes().replace("<経度_度>136".encode(), f"<経度_度>{130 + copy}".encode()))
    for copies, source in ((1, FUKUI), (10, folder / "logs")):
        count = copies * len(files)
        for label, seconds in (
            ("read and checked", timed(partial(read_boreholes, source, feedback=SILENT))),
            ("into a temporary layer", run("importboreholes", FOLDER=str(source), OUTPUT="memory:")),
            ("into a GeoPackage", run("importboreholes", FOLDER=str(source), OUTPUT=fresh(folder))),
        ):
            report(f"{count:,} XML files {label}", seconds, f"({count / seconds:.0f} a second)")


def run_apart(name: str) -> int:
    environment = {**os.environ, **(ONE_THREAD if name == "pykrige" else {})}
    return subprocess.run([sys.executable, __file__, name], env=environment, check=False).returncode


BENCHMARKS = {
    work.__name__: work
    for work in (
        main_job,
        cancelling,
        ten_times,
        study_area,
        drilling,
        tables,
        mesh_table,
        ponds,
        scan,
        houses,
        volume,
        pykrige,
        fukui,
        xml_import,
    )
}

if __name__ == "__main__":
    names = sys.argv[1:] or list(BENCHMARKS)
    if len(names) > 1 or (names == ["pykrige"] and not ONE_THREAD.items() <= os.environ.items()):
        sys.exit(max(map(run_apart, names)))
    start_qgis("ja")
    with tempfile.TemporaryDirectory() as scratch:
        BENCHMARKS[names[0]](Path(scratch))
    leave()
