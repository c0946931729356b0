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


def small_study(folder, names=("弱い", "強い")):
    """Invented holes in a CSV beside the study, at 200 and 400 gal."""
    random_table(3, count=14, span=900).to_csv(folder / "logs.csv", index=False)
    study = new_study(folder / "調査", "試しの調査")
    study.values["boreholes"] = {"FILE": str(folder / "logs.csv")}
    for name, gal in zip(names, (200, 400)):
        study.put_scenario({"name": name, "settings": {"SHAKING": gal}})
    study.save()
    return study


def ledger(study):
    return Freshness(Study.open(study.folder))


def bring_up_to_date(study, project=None):
    """The keys of the steps that were run."""
    steps = recalculate(own := ledger(study), SILENT)
    if project is not None:
        StudyLayers(own, project).update()
    return [step.key for step in steps]


def layers(study):
    return StudyLayers(ledger(study), QgsProject.instance())


def result(study, key, output="OUTPUT"):
    return rows(ledger(study).steps[key].outputs[output].source)


def trace_pond(study, x=400, y=400):
    ponds = open_or_create_pond_layer(study.ponds_path)
    add_pond(ponds, liq.Polygons.from_bounds(np.array([[*at(x, y), *at(x + 40, y + 40)]])), {"kind": "pond"})
    save_edits(ponds)


def correct(study, hole, why="", excluded=False, **values):
    logs = liq.read_boreholes(study.values["boreholes"]["FILE"], feedback=SILENT).intervals
    own = logs[logs["bh_id"] == hole]
    history = read_history(study.corrections_path) if study.corrections_path.exists() else []
    made = Correction.from_edit(own, {**own.iloc[0], **values}, editable_log_rows(own), why=why, excluded=excluded)
    write_history(study.corrections_path, [*history, made])
