"""Write tests/stored/VERSION: this release's public surface, and small synthetic files as it stores them."""

from __future__ import annotations

import json
import shutil
import tempfile
from pathlib import Path

import synthetic_city as city
from reference import public_surface

from headless import ROOT, leave, run_algorithm, start_qgis

FIRST_RELEASE = ROOT / "tests" / "stored" / "1.0.0"


def write_layers(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        # The files are copied, because QGIS changes a GeoPackage by opening it.
        first = {path.stem: str(shutil.copy(path, scratch)) for path in FIRST_RELEASE.glob("*.gpkg")}
        logs = str(folder / "boreholes.gpkg")
        ponds = str(shutil.copy(first["ponds"], folder))
        run_algorithm("prepareboreholes", {"INPUT": first["boreholes"], "OUTPUT": logs})
        inputs = {"BOREHOLES": logs, "MESH": first["result"], "PONDS": ponds, "SHAKING": 300, "ASSUMPTIONS": 1}
        run_algorithm("assessmesh", {**inputs, "OUTPUT": str(folder / "result.gpkg")})


def write_study(folder: Path) -> None:
    """The study has a pond, a corrected and an excluded borehole, two scenarios and their comparison."""
    import numpy as np

    from liqmap.liq_core import Polygons, read_boreholes
    from liqmap.liq_core.boreholes.corrections import Correction, editable_log_rows, write_history
    from liqmap.ui.layers.pond_layer import add_pond, open_or_create_pond_layer, save_edits
    from liqmap.ui.study.setup import new_study

    study = new_study(folder, "架空の調査")
    city.logs(12, 400).round(6).to_csv(folder / "logs.csv", index=False)
    study.values.update(boreholes={"FILE": "logs.csv"}, delivery={"PROJECT": "架空の業務", "PAPER": 1})
    study.put_scenario({"name": "inland", "settings": {"SHAKING": 350, "MOTION": 1}})
    study.put_scenario({"name": "offshore", "settings": {"PRESET": 1}})
    study.values["comparisons"] = [{"first": "inland", "second": "offshore"}]
    study.save()
    first, second, *_ = (rows for _, rows in read_boreholes(folder / "logs.csv").intervals.groupby("bh_id"))
    deeper = Correction.from_edit(first, {**first.iloc[0], "gwl_m": 4.5}, editable_log_rows(first), why="再測定")
    excluded = Correction.from_edit(
        second, dict(second.iloc[0]), editable_log_rows(second), why="位置不明", excluded=True
    )
    write_history(study.corrections_path, [deeper, excluded])
    corner = first[["lon", "lat"]].to_numpy()[:1]
    ponds = open_or_create_pond_layer(study.ponds_path)
    add_pond(ponds, Polygons.from_bounds(np.hstack([corner, corner + 3e-4])), {"kind": "pond"})
    save_edits(ponds)
    run_algorithm("runstudy", {"STUDY": str(study.path)})


if __name__ == "__main__":
    start_qgis()
    from liqmap.liq_core import __version__

    release = FIRST_RELEASE.with_name(__version__)
    release.mkdir()
    (release / "surface.json").write_text(json.dumps(public_surface(), ensure_ascii=False, indent=1) + "\n", "utf-8")
    write_layers(release)
    write_study(release / "study")
    leave()
