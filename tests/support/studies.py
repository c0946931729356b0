"""Small studies, and what a user does to them."""

import numpy as np
from qgis.core import QgsProject

from liqmap import liq_core as liq
from liqmap.liq_core.boreholes.corrections import Correction, log_of, read_history, write_history
from liqmap.liq_core.feedback import SILENT
from liqmap.ui.layers.pond_layer import add_pond, pond_layer_in, save_edits
from liqmap.ui.study.freshness import Ledger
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
    return Ledger(Study.open(study.folder))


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
    ponds = pond_layer_in(study.ponds)
    add_pond(ponds, liq.Polygons.from_bounds(np.array([[*at(x, y), *at(x + 40, y + 40)]])), {"kind": "pond"})
    save_edits(ponds)


def correct(study, hole, why="", excluded=False, **values):
    logs = liq.read_boreholes(study.values["boreholes"]["FILE"], feedback=SILENT).intervals
    own = logs[logs["bh_id"] == hole]
    history = read_history(study.corrections) if study.corrections.exists() else []
    made = Correction.between(own, {**own.iloc[0], **values}, log_of(own), why=why, excluded=excluded)
    write_history(study.corrections, [*history, made])
