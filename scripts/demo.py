"""Make a study of the sample town, or of a folder of boreholes, compute it, and leave a QGIS project and a map."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import Any

from headless import leave, run_algorithm, start_qgis

CELL_SIZES_M = (1000, 500, 250, 125, 100, 50)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "boreholes", nargs="?", help="a folder, zip or file of logs (default: the synthetic sample town)"
    )
    parser.add_argument("--out", type=Path, default=Path("demo-output"), help="a new folder for the study")
    parser.add_argument("--size", type=int, choices=CELL_SIZES_M, default=250, help="cell size in metres")
    parser.add_argument("--gal", type=float, default=300, help="peak acceleration")
    return parser.parse_args()


def study_of(logs: Path, folder: Path, size_m: int, gal: float) -> Any:
    from liqmap.ui.study.setup import new_study

    study = new_study(folder, logs.resolve().stem)
    study.values.update(
        boreholes={"FOLDER": study.stored_source(str(logs.absolute()))}, mesh={"SIZE": CELL_SIZES_M.index(size_m)}
    )
    study.put_scenario({"name": f"一律 {gal:g} gal", "settings": {"SHAKING": gal}})
    study.save()
    return study


def main(options: argparse.Namespace) -> int:
    start_qgis("ja")
    from qgis import core

    from liqmap.ui.desktop.study.workspace import link_to_project
    from liqmap.ui.study.freshness import Freshness
    from liqmap.ui.study.layers import StudyLayers
    from liqmap.ui.study.sample import make_new_folder, sample_study

    class Console(core.QgsProcessingFeedback):
        def pushInfo(self, text: str) -> None:
            print(text)

        def pushWarning(self, text: str) -> None:
            print("!", text)

    folder = make_new_folder(options.out.resolve())
    project = core.QgsProject.instance()
    if options.boreholes:
        study = study_of(Path(options.boreholes), folder, options.size, options.gal)
    else:
        study = sample_study(folder)
    try:
        run_algorithm("runstudy", {"STUDY": str(study.path)}, Console())
    except core.QgsProcessingException as error:
        print(error, file=sys.stderr)
        return 1
    layers = StudyLayers(Freshness(study), project)
    layers.update()
    link_to_project(study, project)
    print_settings = {
        "INPUT": layers.risk(study.values["shown"]),
        "PAPER": 1,
        "CREDITS": study.values["delivery"].get("CREDITS"),
        "OUTPUT": str(folder / "map.pdf"),
    }
    layout = project.layoutManager().layoutByName(run_algorithm("printmap", print_settings, Console())["LAYOUT"])
    core.QgsLayoutExporter(layout).renderPageToImage(0, dpi=130).save(str(folder / "map.png"))
    project.setCrs(layout.referenceMap().crs())
    project.viewSettings().setDefaultViewExtent(
        core.QgsReferencedRectangle(layout.referenceMap().extent(), project.crs())
    )
    project.write()
    project.clear()
    print(folder / "map.png")
    return 0


if __name__ == "__main__":
    leave(main(parse_arguments()))
