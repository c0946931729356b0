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
    logs, mesh = new_path(folder), str(folder / "mesh.gpkg")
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
            # Moved, so that no copy is dropped as a duplicate.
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
    """At 250 m, with two earthquakes, and up to date."""
    from liqmap.ui.study.setup import new_study

    own = new_study(folder / "study", "福井市")
    own.values["boreholes"] = {"FOLDER": str(FUKUI)}
    for gal in (200, 300):
        own.put_scenario({"name": f"{gal} gal", "settings": {"SHAKING": gal}})
    own.save()
    report("a new study with two earthquakes", run("runstudy", STUDY=str(own.path)))
    return own


def delivery(folder: Path) -> None:
    own = fukui_study(folder)
    own.values["comparisons"] = [{"first": "300 gal", "second": "200 gal"}]
    own.save()
    report("its delivery without the sheets", run("deliverstudy", STUDY=str(own.path), SHEETS=False))
    report("with 1,790 sheets", run("deliverstudy", STUDY=str(own.path)))


def study(folder: Path) -> None:
    """From the button to the new map in the open layer, drawn at the size of a screen."""
    from qgis import core
    from qgis.PyQt.QtCore import QSize

    from liqmap.liq_core import Polygons, read_boreholes
    from liqmap.liq_core.boreholes.corrections import Correction, editable_log_rows, write_history
    from liqmap.liq_core.feedback import SILENT
    from liqmap.ui.layers.pond_layer import add_pond, save_edits
    from liqmap.ui.study.freshness import Freshness
    from liqmap.ui.study.layers import StudyLayers
    from liqmap.ui.study.recalculation import recalculate

    own, logs = fukui_study(folder), read_boreholes(FUKUI, feedback=SILENT).intervals
    layers = StudyLayers(Freshness(own), core.QgsProject.instance())
    layers.update()

    def seconds_to_the_map_and_the_end() -> list[float]:
        start, ledger, times = time.perf_counter(), Freshness(own), []

        def follow(step: Any) -> None:
            StudyLayers(ledger, core.QgsProject.instance()).update(step.table.path)
            if step.key == f"{own.values['shown']}/risk":
                risk, view = layers.risk(own.values["shown"]), core.QgsMapSettings()
                view.setLayers([risk])
                view.setOutputSize(QSize(1000, 700))
                view.setExtent(risk.extent())
                (drawing := core.QgsMapRendererSequentialJob(view)).start()
                drawing.waitForFinished()
                times.append(time.perf_counter() - start)

        recalculate(ledger, SILENT, follow)
        return [*times, time.perf_counter() - start]

    of_ponds, of_holes, history = [], [], []
    for name in logs["bh_id"].unique()[100:600:100]:
        hole = logs[logs["bh_id"] == name]
        corner = hole[["lon", "lat"]].to_numpy()[:1]
        add_pond(layers.layer("ponds"), Polygons.from_bounds(np.hstack([corner, corner + 1e-3])), {"kind": "pond"})
        save_edits(layers.layer("ponds"))
        of_ponds.append(seconds_to_the_map_and_the_end())
        history.append(Correction.from_edit(hole, {**hole.iloc[0], "gwl_m": 0.11}, editable_log_rows(hole)))
        write_history(own.corrections_path, history)
        of_holes.append(seconds_to_the_map_and_the_end())
    for label, times in (("a new pond", of_ponds), ("a corrected hole", of_holes)):
        shown, ended = np.median(times, axis=0)
        report(
            f"{label} is on the map",
            shown,
            f"(median of 5; slowest {np.max(times, axis=0)[0]:.1f} s; all up to date in {ended:.1f} s)",
        )
