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
from .tools import new_path, save_features, time_cancel_checks


def _inputs(folder: Path, made: dict[str, Any]) -> Any:
    """Each algorithm's id and inputs, in running order. `made` holds the outputs of those run so far."""
    from qgis.core import QgsGeometry, QgsWkbTypes

    from liqmap.liq_core import MeshSize, create_mesh
    from liqmap.ui.layers.crs import jgd2011
    from liqmap.ui.layers.wkb import wkb_of
    from liqmap.ui.layers.writing import Features

    west, south, east, north = city.bounds(CELLS)
    logs_and_mesh = city_layers(folder)
    logs = {"BOREHOLES": logs_and_mesh["BOREHOLES"]}
    mesh = {"MESH": logs_and_mesh["MESH"]}
    houses = footprints(folder)
    diagonal = wkb_of(QgsGeometry.fromWkt(f"LineString({west} {south}, {east} {north})"))
    line = save_features(folder, Features({"name": ["A"]}, [diagonal], QgsWkbTypes.Type.LineString, jgd2011()))
    log_table = new_path(folder, "csv")
    city.logs(HOLES, CELLS).to_csv(log_table, index=False)
    mesh_table = new_path(folder, "csv")
    codes = create_mesh((west, south, east, north), MeshSize.M250).codes
    pd.DataFrame({"mesh_code": codes, "value": np.ones(len(codes))}).to_csv(mesh_table, index=False)
    shaking_by_cell = {**logs_and_mesh, "SHAKING_FIELD": "pga"}
    uniform_shaking = {**logs, "SHAKING": 300}
    yield "importboreholes", {"FILE": log_table}
    yield "prepareboreholes", {"INPUT": logs_and_mesh["BOREHOLES"]}
    yield "correctboreholes", logs
    yield "createmesh", {"EXTENT": f"{west},{east},{south},{north} [EPSG:6668]", "SIZE": int(MeshSize.M50)}
    yield "joinmeshtable", {**mesh, "FILE": mesh_table}
    yield "faultshaking", {**mesh, "FAULT": line, "AVS": 200}
    yield "groundwater", logs_and_mesh
    yield "assessboreholes", uniform_shaking
    yield "assessmesh", shaking_by_cell
    risk = {"INPUT": made["assessmesh"]["OUTPUT"]}
    yield (
        "downscale",
        {**risk, "MESH": risk["INPUT"], "INPUT_FIELD": "status", "MESH_FIELD": "status"},
    )
    yield "extractponds", {"RASTER": large_scan(folder), "COLOUR": "#8cb9cd"}
    yield "applyoverrides", {**risk, "PONDS": houses}
    yield "crossvalidate", uniform_shaking
    yield "comparemaps", {**risk, "OTHER": made["applyoverrides"]["OUTPUT"]}
    yield "suggestdrilling", risk
    yield "krigevolume", shaking_by_cell
    yield "section", {**uniform_shaking, "LINE": line}
    yield "lateralflow", {"INPUT": made["krigevolume"]["CELLS"]}
    yield "buildingsettlement", {**shaking_by_cell, "INPUT": houses, "CAV": 800}
    yield (
        "sloperank",
        {
            "INPUT": logs_and_mesh["MESH"],
            "SCORE_FIELD": "water",
            "MESH": made["faultshaking"]["OUTPUT"],
            "MESH_FIELD": "intensity",
        },
    )
    yield "applystyle", risk
    yield "boreholereport", {**uniform_shaking, "HOLES": ",".join(city.logs(HOLES, CELLS)["bh_id"].unique()[:500])}
    yield "summarize", risk
    yield "printmap", risk
    study = {"STUDY": str(fukui_study(folder).path)}
    yield "runstudy", {**study, "FROM_SCRATCH": True}
    yield "deliverstudy", {**study, "SHEETS": False}


def cancelling(folder: Path) -> None:
    from liqmap.ui.study.steps import algorithm_of
    from liqmap.ui.toolbox.algorithms import ALGORITHMS

    made: dict[str, Any] = {}
    for name, inputs in _inputs(folder, made):
        made[name] = {
            output.name(): new_path(folder, output.defaultFileExtension())
            for output in algorithm_of(name).destinationParameterDefinitions()
            if output.createByDefault()
        }
        seconds, wait = time_cancel_checks(name, **inputs, **made[name])
        print(f"{name}: {wait:.1f} s of {seconds:.1f} s", flush=True)
    not_measured = {algorithm_class().name() for algorithm_class in ALGORITHMS} - set(made)
    if not_measured:
        raise SystemExit(f"Not measured: {not_measured}")
