"""Fukui's logs: the import, the map, and a study of them."""

from __future__ import annotations

import time
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from headless import FUKUI

from .tools import new_path, report, run, timed


def add_invented_shaking(path: str) -> str:
    from osgeo import ogr

    package = ogr.Open(path, 1)
    west, east, _, _ = package.GetLayer("mesh").GetExtent()
    package.GetLayer("mesh").CreateField(ogr.FieldDefn("pga", ogr.OFTReal))
    package.ExecuteSQL(f"UPDATE mesh SET pga = 250 + 100 * (ST_MinX(geom) - {west!r}) / {east - west!r}")
    return "pga"


def fukui(folder: Path) -> None:
    logs = new_path(folder)
    mesh = str(folder / "mesh.gpkg")
    steps = [run("importboreholes", FOLDER=str(FUKUI), OUTPUT=logs), run("createmesh", AREA=logs, SIZE=5, OUTPUT=mesh)]
    field = add_invented_shaking(mesh)
    steps.append(
        run(
            "assessmesh",
            BOREHOLES=logs,
            MESH=mesh,
            SHAKING_FIELD=field,
            OUTPUT=new_path(folder),
            SETTLEMENT=new_path(folder),
        )
    )
    report("Fukui from XML to its 50 m map", sum(steps), f"(steps {np.round(steps, 1)})")
    for suffix in ("html", "pdf"):
        report(
            f"895 sheets as {suffix}, with xlsx",
            run(
                "boreholereport",
                BOREHOLES=logs,
                SHAKING=300,
                OUTPUT=new_path(folder, suffix),
                XLSX=new_path(folder, "xlsx"),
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
            # Each copy is moved east, so that none is dropped as a duplicate.
            target.write_bytes(path.read_bytes().replace("<経度_度>136".encode(), f"<経度_度>{130 + copy}".encode()))
    for copies, source in ((1, FUKUI), (10, folder / "logs")):
        count = copies * len(files)
        for label, seconds in (
            ("read and checked", timed(partial(read_boreholes, source, feedback=SILENT))),
            ("into a temporary layer", run("importboreholes", FOLDER=str(source), OUTPUT="memory:")),
            ("into a GeoPackage", run("importboreholes", FOLDER=str(source), OUTPUT=new_path(folder))),
        ):
            report(f"{count:,} XML files {label}", seconds, f"({count / seconds:.0f} a second)")


def fukui_study(folder: Path) -> Any:
    """An up-to-date study at 250 m, with two scenarios."""
    from liqmap.ui.study.setup import new_study

    real_study = new_study(folder / "study", "福井市")
    real_study.values["boreholes"] = {"FOLDER": str(FUKUI)}
    for gal in (200, 300):
        real_study.put_scenario({"name": f"{gal} gal", "settings": {"SHAKING": gal}})
    real_study.save()
    report("a new study with two scenarios", run("runstudy", STUDY=str(real_study.path)))
    return real_study


def delivery(folder: Path) -> None:
    real_study = fukui_study(folder)
    real_study.values["comparisons"] = [{"first": "300 gal", "second": "200 gal"}]
    real_study.save()
    report("its delivery without the sheets", run("deliverstudy", STUDY=str(real_study.path), SHEETS=False))
    report("with 1,790 sheets", run("deliverstudy", STUDY=str(real_study.path)))


def seconds_to_recalculate(real_study: Any, layers: Any) -> tuple[float, float]:
    """The seconds until the shown map is drawn at the size of a screen, and until everything is up to date."""
    from qgis import core
    from qgis.PyQt.QtCore import QSize

    from liqmap.liq_core.feedback import SILENT
    from liqmap.ui.study.freshness import Freshness
    from liqmap.ui.study.layers import StudyLayers
    from liqmap.ui.study.recalculation import recalculate

    start = time.perf_counter()
    freshness = Freshness(real_study)
    map_step = freshness.steps.of_scenario(real_study.shown_scenario, "risk")
    drawn_times = []

    def update_layers(step: Any) -> None:
        StudyLayers(freshness, core.QgsProject.instance()).update(step.table.path)
        if step.key != map_step.key:
            return
        risk = layers.risk(real_study.values["shown"])
        view = core.QgsMapSettings()
        view.setLayers([risk])
        view.setOutputSize(QSize(1000, 700))
        view.setExtent(risk.extent())
        drawing = core.QgsMapRendererSequentialJob(view)
        drawing.start()
        drawing.waitForFinished()
        drawn_times.append(time.perf_counter())

    recalculate(freshness, SILENT, update_layers)
    return drawn_times[0] - start, time.perf_counter() - start


def study(folder: Path) -> None:
    """How long a new pond and a corrected borehole take to reach the open map."""
    from qgis import core

    from liqmap.liq_core import Polygons, read_boreholes
    from liqmap.liq_core.boreholes.corrections import Correction, editable_log_rows, write_history
    from liqmap.liq_core.feedback import SILENT
    from liqmap.ui.layers.pond_layer import add_pond, save_edits
    from liqmap.ui.study.freshness import Freshness
    from liqmap.ui.study.layers import StudyLayers

    real_study = fukui_study(folder)
    logs = read_boreholes(FUKUI, feedback=SILENT).intervals
    layers = StudyLayers(Freshness(real_study), core.QgsProject.instance())
    layers.update()
    pond_times = []
    correction_times = []
    history = []
    for hole_id in logs["bh_id"].unique()[100:600:100]:
        hole = logs[logs["bh_id"] == hole_id]
        corner = hole[["lon", "lat"]].to_numpy()[:1]
        add_pond(layers.ponds, Polygons.from_bounds(np.hstack([corner, corner + 1e-3])), {"kind": "pond"})
        save_edits(layers.ponds)
        pond_times.append(seconds_to_recalculate(real_study, layers))
        history.append(Correction.from_edit(hole, {**hole.iloc[0], "gwl_m": 0.11}, editable_log_rows(hole)))
        write_history(real_study.corrections_path, history)
        correction_times.append(seconds_to_recalculate(real_study, layers))
    for label, times in (("a new pond", pond_times), ("a corrected borehole", correction_times)):
        drawn_s, ended_s = np.median(times, axis=0)
        slowest_s, _ = np.max(times, axis=0)
        remark = f"(median of 5; slowest {slowest_s:.1f} s; all up to date in {ended_s:.1f} s)"
        report(f"{label} is on the map", drawn_s, remark)
