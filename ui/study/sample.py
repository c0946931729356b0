"""The synthetic sample town, as a study."""

from __future__ import annotations

import shutil
from itertools import count
from pathlib import Path

from qgis.core import QgsVectorLayer, QgsVectorLayerUtils

from ...liq_core.choices import Motion, ShakingUnit
from ...liq_core.errors import reporting_write_errors
from ...liq_core.geometry.mesh_size import MeshSize
from ...liq_core.text import mark, tr
from ..layers.pond_layer import open_or_create_pond_layer, save_edits, start_editing
from ..paths import SAMPLE_TOWN
from .study_file import Study

_EXTRAS = {
    "houses": mark("Houses"),
    "slopes": mark("Steep slopes"),
    "quays": mark("Quays and revetments"),
    "section": mark("Section lines"),
}
"""For the toolbox's other algorithms."""


_BASE_MAP = (
    ("railway", mark("Railway"), {"color": "#333333", "width": "0.5", "line_style": "dash"}),
    ("main_roads", mark("Main roads"), {"color": "#8c8c8c", "width": "0.55"}),
    ("streets", mark("Streets"), {"color": "#a8a8a8", "width": "0.2"}),
    ("water", mark("Sea and river"), {"color": "#b4c4d2", "outline_color": "#6f8496", "outline_width": "0.15"}),
)


def make_new_folder(base: Path) -> Path:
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
    with reporting_write_errors(folder):
        shutil.copytree(SAMPLE_TOWN.parent, study.folder / "data", copy_function=shutil.copyfile)
        _copy_ponds(study)

    def table(name: str) -> str:
        return f"data/{SAMPLE_TOWN.name}|layername={name}"

    study.values.update(
        boreholes={"INPUT": table("boreholes")},
        mesh={"AREA": table("boundary"), "SIZE": int(MeshSize.M50)},
        land=[{"POLYGONS": table("mesh")}],
        districts={"DISTRICTS": table("districts"), "DISTRICT_FIELD": "name"},
        settings={"LANDFORM_FIELD": "landform", "VALLEY_FILL": table("valley_fill"), "HEIGHT_FIELD": "ground_m"},
        delivery={"CREDITS": tr("This town is synthetic: its boreholes, shaking and old map are all invented.")},
        backdrop=[
            *({"name": tr(title), "source": table(name), "visible": False} for name, title in _EXTRAS.items()),
            {
                "name": tr("Old map (synthetic)"),
                "source": "data/old_map.tif",
                "era": tr("Meiji era (invented)"),
                "visible": False,
            },
            *(
                {"name": tr(title), "source": table(name), "symbol": symbol, "printed": True}
                for name, title, symbol in _BASE_MAP
            ),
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
    ponds, town = (
        open_or_create_pond_layer(study.ponds_path),
        QgsVectorLayer(f"{SAMPLE_TOWN}|layername=ponds", "", "ogr"),
    )
    start_editing(ponds)
    ponds.addFeatures(QgsVectorLayerUtils.makeFeaturesCompatible(list(town.getFeatures()), ponds))
    save_edits(ponds)
