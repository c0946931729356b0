"""How long each algorithm can go without looking for a cancel, at the size of a city."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import synthetic_city as city

from .main_job import CELLS, HOLES, city_layers
from .other_jobs import footprints, large_scan
from .real_logs import fukui_study
from .tools import fresh, saved, watched


def _inputs(folder: Path, made: dict[str, Any]) -> Any:
    """Each algorithm's id and inputs, in an order in which the earlier ones' outputs are `made`."""
    from qgis.core import QgsGeometry, QgsWkbTypes

    from liqmap.liq_core import MeshSize, create_mesh
    from liqmap.ui.layers.crs import jgd2011
    from liqmap.ui.layers.wkb import wkb_of
    from liqmap.ui.layers.writing import Features

    both, (west, south, east, north) = city_layers(folder), city.bounds(CELLS)
    logs, mesh, houses = {"BOREHOLES": both["BOREHOLES"]}, {"MESH": both["MESH"]}, footprints(folder)
    across = wkb_of(QgsGeometry.fromWkt(f"LineString({west} {south}, {east} {north})"))
    line = saved(folder, Features({"name": ["A"]}, [across], QgsWkbTypes.Type.LineString, jgd2011()))
    city.logs(HOLES, CELLS).to_csv(table := fresh(folder, "csv"), index=False)
    codes = create_mesh((west, south, east, north), MeshSize.M250).codes
    pd.DataFrame({"mesh_code": codes, "value": np.ones(len(codes))}).to_csv(
        by_code := fresh(folder, "csv"), index=False
    )
    shaken, evenly = {**both, "SHAKING_FIELD": "pga"}, {**logs, "SHAKING": 300}
    yield "importboreholes", {"FILE": table}
    yield "prepareboreholes", {"INPUT": both["BOREHOLES"]}
    yield "correctboreholes", logs
    yield "createmesh", {"EXTENT": f"{west},{east},{south},{north} [EPSG:6668]", "SIZE": int(MeshSize.M50)}
    yield "joinmeshtable", {**mesh, "FILE": by_code}
    yield "faultshaking", {**mesh, "FAULT": line, "AVS": 200}
    yield "groundwater", both
    yield "assessboreholes", evenly
    yield "assessmesh", shaken
    risk = {"INPUT": made["assessmesh"]["OUTPUT"]}
    yield (
        "downscale",
        {**risk, "MESH": risk["INPUT"], "INPUT_FIELD": "status", "MESH_FIELD": "status"},
    )
    yield "extractponds", {"RASTER": large_scan(folder), "COLOUR": "#8cb9cd"}
    yield "applyoverrides", {**risk, "PONDS": houses}
    yield "crossvalidate", evenly
    yield "comparemaps", {**risk, "OTHER": made["applyoverrides"]["OUTPUT"]}
    yield "suggestdrilling", risk
    yield "krigevolume", shaken
    yield "section", {**evenly, "LINE": line}
    yield "lateralflow", {"INPUT": made["krigevolume"]["CELLS"]}
    yield "buildingsettlement", {**shaken, "INPUT": houses, "CAV": 800}
    yield (
        "sloperank",
        {
            "INPUT": both["MESH"],
            "SCORE_FIELD": "water",
            "MESH": made["faultshaking"]["OUTPUT"],
            "MESH_FIELD": "intensity",
        },
    )
    yield "applystyle", risk
    yield "boreholereport", {**evenly, "HOLES": ",".join(city.logs(HOLES, CELLS)["bh_id"].unique()[:500])}
    yield "summarize", risk
    yield "printmap", risk
    study = {"STUDY": str(fukui_study(folder).path)}
    yield "runstudy", {**study, "FROM_SCRATCH": True}
    yield "deliverstudy", {**study, "SHEETS": False}


def cancelling(folder: Path) -> None:
    from liqmap.ui.study.freshness import algorithm_of
    from liqmap.ui.toolbox.algorithms import ALGORITHMS

    made: dict[str, Any] = {}
    for name, given in _inputs(folder, made):
        wanted = (own for own in algorithm_of(name).destinationParameterDefinitions() if own.createByDefault())
        made[name] = {own.name(): fresh(folder, own.defaultFileExtension()) for own in wanted}
        seconds, wait = watched(name, **given, **made[name])
        print(f"{name}: {wait:.1f} s of {seconds:.1f} s", flush=True)
    if left := {kind().name() for kind in ALGORITHMS} - {*made}:
        raise SystemExit(f"Not measured: {left}")
