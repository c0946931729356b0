"""Small studies, and what a user does to them."""

import numpy as np
from qgis.core import QgsProject

from liqmap import liq_core as liq
from liqmap.liq_core.boreholes.corrections import Correction, editable_log_rows, read_history, write_history
from liqmap.liq_core.feedback import SILENT
from liqmap.ui.layers.pond_layer import add_pond, open_or_create_pond_layer, save_edits
from liqmap.ui.study.freshness import Freshness
from liqmap.ui.study.layers import StudyLayers
from liqmap.ui.study.recalculation import recalculate
from liqmap.ui.study.setup import new_study
from liqmap.ui.study.study_file import Study

from .logs import at, random_table
from .qgis_runs import rows

WEAK = "弱い"
STRONG = "強い"
HOLE_COUNT = 14
STUDY_FOLDER = "調査"


def small_study(folder, names=(WEAK, STRONG)):
    """A study of invented boreholes, which are in logs.csv beside it. Nothing is calculated yet.

    The first scenario has 200 gal and the second 400 gal. The last one is the shown one.
    """
    random_table(3, count=HOLE_COUNT, span=900).to_csv(folder / "logs.csv", index=False)
    study = new_study(folder / STUDY_FOLDER, "試しの調査")
    study.values["boreholes"] = {"FILE": str(folder / "logs.csv")}
    for name, gal in zip(names, (200, 400)):
        study.put_scenario({"name": name, "settings": {"SHAKING": gal}})
    study.save()
    return study


def freshness_of(study):
    """The state of the study as it is saved."""
    return Freshness(Study.open(study.folder))


def bring_up_to_date(study, project=None):
    """Recalculate, add the layers to `project` if there is one, and return the keys of the steps that were run."""
    freshness = freshness_of(study)
    steps = recalculate(freshness, SILENT)
    if project is not None:
        StudyLayers(freshness, project).update()
    return [step.key for step in steps]


def layers(study):
    return StudyLayers(freshness_of(study), QgsProject.instance())


def result_source(study, step_key, output="OUTPUT"):
    return freshness_of(study).steps[step_key].outputs[output].source


def result(study, step_key, output="OUTPUT"):
    """The rows of a table that a step wrote."""
    return rows(result_source(study, step_key, output))


def change_settings(study, scenario_folder, **settings):
    study.scenario(scenario_folder)["settings"].update(settings)
    study.save()


def trace_pond(study, x=400, y=400):
    """Save a square pond of 40 m, with its south-west corner at these metres from the logs' origin."""
    ponds = open_or_create_pond_layer(study.ponds_path)
    add_pond(ponds, liq.Polygons.from_bounds(np.array([[*at(x, y), *at(x + 40, y + 40)]])), {"kind": "pond"})
    save_edits(ponds)


def correct_hole(study, hole_id, why="", excluded=False, **new_values):
    """Save a correction or an exclusion, as the review window does."""
    intervals = liq.read_boreholes(study.absolute_source(study.values["boreholes"]["FILE"]), feedback=SILENT).intervals
    log = intervals[intervals["bh_id"] == hole_id]
    history = read_history(study.corrections_path) if study.corrections_path.exists() else []
    hole_values = {**log.iloc[0], **new_values}
    correction = Correction.from_edit(log, hole_values, editable_log_rows(log), why=why, excluded=excluded)
    write_history(study.corrections_path, [*history, correction])
