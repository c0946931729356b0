"""The other algorithms, at the size of a city."""

from __future__ import annotations

import itertools
import random
import shutil
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import synthetic_city as city

from .main_job import CELLS, city_layers
from .tools import in_child_process, new_path, report, report_cancel_checks, run, save_features, timed, write_with_qgis


def study_area(folder: Path) -> None:
    from liqmap.liq_core import MeshSize, create_mesh
    from liqmap.liq_core.geometry.overlay import covered_share

    for scale in (1, 10):
        cells = create_mesh(city.bounds(CELLS * scale), MeshSize.M50).cells
        area = city.boundary(10_000 * scale, CELLS * scale)
        report(f"{len(cells):,} cells under {10_000 * scale:,} vertices", timed(partial(covered_share, cells, [area])))


def drilling(folder: Path) -> None:
    from liqmap.liq_core import MeshSize, create_mesh
    from liqmap.ui.layers.writing import Features

    def write_map(path: str, count: int) -> None:
        cells = create_mesh(city.bounds(count), MeshSize.M50).cells
        number_columns = dict(
            zip(("pl", "pl_sd", "near_m", *"abcdefghijkl"), np.random.default_rng(6).uniform(1, 30, (15, len(cells))))
        )
        text_columns = {"status": np.full(len(cells), "ok"), "override": np.full(len(cells), None)}
        features = Features.on_rectangles(cells, {**number_columns, **text_columns})
        write_with_qgis(path, features.fields(), features.wkb_type, features.crs, features.batches())

    for count in (CELLS, 10 * CELLS):
        path = new_path(folder)
        in_child_process(partial(write_map, path, count))
        report_cancel_checks(
            f"suggestdrilling, {count:,} cells", "suggestdrilling", INPUT=path, OUTPUT=new_path(folder)
        )


def tables(folder: Path) -> None:
    def write_tables(table_folder: Path, holes: int) -> None:
        logs = city.logs(holes, CELLS).round(6)
        logs = logs.assign(
            **dict(zip(("d50", "d10", "ip"), np.random.default_rng(7).uniform(0.01, 1, (3, len(logs))).round(11)))
        )
        (table_folder / "split").mkdir(parents=True)
        logs.to_csv(table_folder / "one.csv", index=False)
        logs.drop_duplicates("bh_id")[["bh_id", "lon", "lat", "gwl_m"]].to_csv(
            table_folder / "split/holes.csv", index=False
        )
        logs[["bh_id", "depth_m", "n"]].to_csv(table_folder / "split/tests.csv", index=False)
        logs[logs["bottom_m"] % 4 == 0][["bh_id", "bottom_m", "soil"]].to_csv(
            table_folder / "split/strata.csv", index=False
        )

    for holes in (5_400, 54_000):
        table_folder = folder / str(holes)
        in_child_process(partial(write_tables, table_folder, holes))
        size = (table_folder / "one.csv").stat().st_size / 1e6
        report_cancel_checks(
            f"{holes:,} holes in one CSV of {size:.0f} MB",
            "importboreholes",
            FILE=str(table_folder / "one.csv"),
            OUTPUT=new_path(folder),
        )
        report_cancel_checks(
            f"{holes:,} holes with a strata table",
            "importboreholes",
            FOLDER=str(table_folder / "split"),
            OUTPUT=new_path(folder),
        )


def mesh_table(folder: Path) -> None:
    """Synthetic files with the layout and length of J-SHIS's two largest."""
    from liqmap.liq_core import MeshSize, create_mesh
    from liqmap.ui.layers.writing import Features

    def write_download(path: Path, rows: int, header: str, line: str) -> None:
        # The parts of a 250 m mesh code: the 80 km square, then the 10 km, 1 km, 500 m and 250 m ones inside it.
        digits = [
            (53, 52, 54, 51, 55, 50, 56, 49),
            range(36, 44),
            range(8),
            range(8),
            range(10),
            range(10),
            range(1, 5),
            range(1, 5),
        ]
        codes = itertools.islice(("".join(map(str, code)) for code in itertools.product(*digits)), rows)
        table = folder / "table.csv"
        with table.open("w", encoding="cp932") as file:
            file.write(f"#\n# CODE, {header}\n")
            file.writelines(code + line.format(random.uniform(5, 6.5)) for code in codes)
        shutil.make_archive(
            str(path).partition(".")[0], "zip" if path.suffix == ".zip" else "gztar", folder, table.name
        )

    cells = create_mesh(city.bounds(CELLS), MeshSize.M50)
    mesh = save_features(folder, Features.on_rectangles(cells.cells, {"mesh_code": cells.codes}))
    for name, rows, header, line in (
        ("nankai.zip", 3_704_994, "AVE_SI, I45_PS, I50_PS, I55_PS, I60_PS", ",{0:.2f}" + ", {0:.6e}" * 4 + "\n"),
        ("land.tar.gz", 6_224_800, "JCODE, AVS, ARV, AVS_EB, AVS_REF", ",15, 180.4, {0:.4f}, -, 0\n"),
    ):
        in_child_process(partial(write_download, folder / name, rows, header, line))
        report_cancel_checks(
            f"{name}, {rows:,} rows", "joinmeshtable", MESH=mesh, FILE=str(folder / name), OUTPUT=new_path(folder)
        )


def large_scan(folder: Path) -> str:
    from osgeo import gdal

    from liqmap.ui.paths import SAMPLE_TOWN

    tile = gdal.Open(str(SAMPLE_TOWN.with_name("old_map.tif")))
    path = new_path(folder, "tif")
    raster = gdal.GetDriverByName("GTiff").Create(
        path, 10_000, 10_000, 3, gdal.GDT_Byte, ["COMPRESS=JPEG", "TILED=YES", "PHOTOMETRIC=YCBCR"]
    )
    raster.SetGeoTransform(tile.GetGeoTransform())
    raster.SetProjection(tile.GetProjection())
    raster.WriteArray(np.tile(tile.ReadAsArray(), (1, 8, 6))[:, :10_000, :10_000])
    del raster
    return path


def scan(folder: Path) -> None:
    seconds = run("extractponds", RASTER=large_scan(folder), COLOUR="#8cb9cd", OUTPUT=new_path(folder))
    report("extractponds, 10,000 x 10,000", seconds)


def footprints(folder: Path) -> str:
    from liqmap.liq_core import Polygons
    from liqmap.ui.layers.writing import Features

    corners = city.scattered(100_000, CELLS, np.random.default_rng(4))
    return save_features(
        folder,
        Features.on_rectangles(
            Polygons.from_bounds(np.hstack([corners, corners + 9e-5])), {"name": np.full(len(corners), "house")}
        ),
    )


def houses(folder: Path) -> None:
    report(
        "100,000 footprints",
        run(
            "buildingsettlement",
            INPUT=footprints(folder),
            **city_layers(folder),
            SHAKING_FIELD="pga",
            CAV=800,
            OUTPUT=new_path(folder),
        ),
    )


def volume(folder: Path) -> None:
    outputs = {
        "OUTPUT": new_path(folder, "tif"),
        "ERROR": new_path(folder, "tif"),
        "CHANCE": new_path(folder, "tif"),
        "CELLS": new_path(folder),
    }
    report("krigevolume, 20,000 holes", run("krigevolume", **city_layers(folder), SHAKING_FIELD="pga", **outputs))


def pykrige(folder: Path) -> None:
    from pykrige.ok import OrdinaryKriging

    from liqmap.liq_core import Variogram
    from liqmap.liq_core.geostatistics.slices import krige_slices

    rng = np.random.default_rng(5)
    model = Variogram(0.05, 0.25, 1500)
    xy = rng.uniform(0, 20_950, (5000, 2))
    slice_values = rng.uniform(0.2, 2, (20, 5000))
    targets = np.mgrid[25:20_950:50, 25:20_950:50].reshape(2, -1).T.astype(float)
    settings = {"psill": model.partial_sill, "range": model.range_m, "nugget": model.nugget}

    def time_pykrige(values: Any) -> float:
        has_value = ~np.isnan(values)
        kriging = OrdinaryKriging(*xy[has_value].T, values[has_value], "exponential", settings)
        return timed(lambda: kriging.execute("points", *targets.T, backend="C", n_closest_points=16))

    ragged = np.where(np.arange(20)[:, None] < rng.integers(10, 40, 5000), slice_values, np.nan)
    for label, slices in (
        ("one slice", slice_values[:1]),
        ("20 slices", slice_values),
        ("20 slices, a third of the holes ending early", ragged),
    ):
        liqmap_s = timed(partial(krige_slices, xy, slices, [model] * len(slices), targets))
        pykrige_s = sum(map(time_pykrige, slices))
        speed_up = pykrige_s / liqmap_s
        print(
            f"{label}: {liqmap_s:.1f} s against PyKrige's {pykrige_s:.1f} s, {speed_up:.1f} times as fast", flush=True
        )
