"""The synthetic sample town, as a study."""

from __future__ import annotations

import shutil
from pathlib import Path

from qgis.core import QgsVectorLayer, QgsVectorLayerUtils

from ...liq_core.choices import Motion, ShakingUnit
from ...liq_core.errors import reporting_write_errors
from ...liq_core.geometry.mesh_size import MeshSize
from ...liq_core.text import mark, tr
from ..layers.pond_layer import open_or_create_pond_layer, save_edits, start_editing
from ..paths import SAMPLE_TOWN
from .study_file import Study, Values

_EXTRA_LAYERS = {
    "houses": mark("Houses"),
    "slopes": mark("Steep slopes"),
    "quays": mark("Quays and revetments"),
    "section": mark("Section lines"),
}
"""The titles of tables that the study does not use. They are there for trying the toolbox's other algorithms."""

_BASE_MAP_LAYERS = (
    ("railway", mark("Railway"), {"color": "#333333", "width": "0.5", "line_style": "dash"}),
    ("main_roads", mark("Main roads"), {"color": "#8c8c8c", "width": "0.55"}),
    ("streets", mark("Streets"), {"color": "#a8a8a8", "width": "0.2"}),
    ("water", mark("Sea and river"), {"color": "#b4c4d2", "outline_color": "#6f8496", "outline_width": "0.15"}),
)
"""The table, title and symbol of each layer that is printed under the maps."""


def make_new_folder(base: Path) -> Path:
    """Make `base`, or "base-2" and so on if it exists, so that nothing of the user's is overwritten."""
    folder, number = base, 1
    while folder.exists():
        number += 1
        folder = base.with_name(f"{base.name}-{number}")
    folder.mkdir(parents=True)
    return folder


def sample_study(folder: Path) -> Study:
    """Make the sample study in an empty folder, with copies of the town's data."""
    study = Study.create(folder, tr("Sample town (synthetic)"))
    with reporting_write_errors(folder):
        shutil.copytree(SAMPLE_TOWN.parent, study.data_folder, copy_function=shutil.copyfile)
        _copy_ponds(study)
    study.values.update(
        boreholes={"INPUT": _source("boreholes")},
        mesh={"AREA": _source("boundary"), "SIZE": int(MeshSize.M50)},
        land=[{"POLYGONS": _source("mesh")}],
        districts={"DISTRICTS": _source("districts"), "DISTRICT_FIELD": "name"},
        settings={"LANDFORM_FIELD": "landform", "VALLEY_FILL": _source("valley_fill"), "HEIGHT_FIELD": "ground_m"},
        delivery={"CREDITS": tr("This town is synthetic: its boreholes, shaking and old map are all invented.")},
        backdrop=_backdrop(),
    )
    inland_settings = {"SHAKING_FIELD": "pga_inland", "MOTION": int(Motion.TYPE_II)}
    offshore_settings = {"SHAKING_FIELD": "int_trench", "SHAKING_UNIT": int(ShakingUnit.INTENSITY)}
    inland = study.put_scenario({"name": tr("Inland earthquake (invented)"), "settings": inland_settings})
    study.put_scenario({"name": tr("Offshore earthquake (invented)"), "settings": offshore_settings})
    study.values["shown"] = inland["folder"]
    study.save()
    return study


def _source(table: str) -> str:
    """The stored source of a table in the study's copy of the town."""
    return f"data/{SAMPLE_TOWN.name}|layername={table}"


def _backdrop() -> list[Values]:
    extras = [{"name": tr(title), "source": _source(table), "visible": False} for table, title in _EXTRA_LAYERS.items()]
    old_map = {
        "name": tr("Old map (synthetic)"),
        "source": "data/old_map.tif",
        "era": tr("Meiji era (invented)"),
        "visible": False,
    }
    base_map = [
        {"name": tr(title), "source": _source(table), "symbol": symbol, "printed": True}
        for table, title, symbol in _BASE_MAP_LAYERS
    ]
    return [*extras, old_map, *base_map]


def _copy_ponds(study: Study) -> None:
    ponds = open_or_create_pond_layer(study.ponds_path)
    town_ponds = QgsVectorLayer(f"{SAMPLE_TOWN}|layername=ponds", "", "ogr")
    start_editing(ponds)
    ponds.addFeatures(QgsVectorLayerUtils.makeFeaturesCompatible(list(town_ponds.getFeatures()), ponds))
    save_edits(ponds)
