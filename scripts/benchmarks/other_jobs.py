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
from .tools import apart, fresh, report, report_watched, run, saved, timed, write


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


def large_scan(folder: Path) -> str:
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
    return path


def scan(folder: Path) -> None:
    seconds = run("extractponds", RASTER=large_scan(folder), COLOUR="#8cb9cd", OUTPUT=fresh(folder))
    report("extractponds, 10,000 x 10,000", seconds)


def footprints(folder: Path) -> str:
    from liqmap.liq_core import Polygons
    from liqmap.ui.layers.writing import Features

    corners = city.scattered(100_000, CELLS, np.random.default_rng(4))
    return saved(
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
