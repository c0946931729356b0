"""The synthetic sample town, as a study."""

from __future__ import annotations

import shutil
from itertools import count
from pathlib import Path

from qgis.core import QgsVectorLayer, QgsVectorLayerUtils

from ..liq_core.errors import writing
from ..liq_core.methods.base import Motion
from ..liq_core.shaking.units import ShakingUnit
from ..liq_core.text import mark, tr
from .paths import SAMPLE_TOWN
from .ponds.pond_layer import pond_layer_in, save_edits, start_editing
from .study.document import Study

_EXTRAS = {
    "houses": mark("Houses"),
    "slopes": mark("Steep slopes"),
    "quays": mark("Quays and revetments"),
    "section": mark("Section lines"),
}
"""For the toolbox's other algorithms."""


def fresh_folder(base: Path) -> Path:
    """A folder that did not exist, so that nothing of the user's is overwritten."""
    folder = next(
        path
        for number in count(1)
        if not (path := base.with_name(f"{base.name}-{number}") if number > 1 else base).exists()
    )
    folder.mkdir(parents=True)
    return folder


def sample_study(folder: Path) -> Study:
    """In an empty folder, with copies of the town's data."""
    study = Study.create(folder, tr("Sample town (synthetic)"))
    with writing(folder):
        shutil.copytree(SAMPLE_TOWN.parent, study.folder / "data", copy_function=shutil.copyfile)
        _copy_ponds(study)

    def table(name: str) -> str:
        return f"data/{SAMPLE_TOWN.name}|layername={name}"

    study.values.update(
        boreholes={"INPUT": table("boreholes")},
        mesh={"LAYER": table("mesh")},
        districts={"DISTRICTS": table("districts"), "DISTRICT_FIELD": "name"},
        settings={"ZONE_FIELD": "zone"},
        backdrop=[
            *({"name": tr(title), "source": table(name), "visible": False} for name, title in _EXTRAS.items()),
            {
                "name": tr("Old map (synthetic)"),
                "source": "data/old_map.tif",
                "era": tr("Meiji era (invented)"),
                "visible": False,
            },
        ],
    )
    offshore = {"SHAKING_FIELD": "int_trench", "SHAKING_UNIT": int(ShakingUnit.INTENSITY)}
    inland = study.put_scenario(
        {
            "name": tr("Inland earthquake (invented)"),
            "settings": {"SHAKING_FIELD": "pga_inland", "MOTION": int(Motion.TYPE_II)},
        }
    )
    study.put_scenario({"name": tr("Offshore earthquake (invented)"), "settings": offshore})
    study.values["shown"] = inland["folder"]
    study.save()
    return study


def _copy_ponds(study: Study) -> None:
    ponds, town = pond_layer_in(study.ponds), QgsVectorLayer(f"{SAMPLE_TOWN}|layername=ponds", "", "ogr")
    start_editing(ponds)
    ponds.addFeatures(QgsVectorLayerUtils.makeFeaturesCompatible(list(town.getFeatures()), ponds))
    save_edits(ponds)
