"""Putting data into a study's folder."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsCoordinateTransformContext, QgsProcessingContext, QgsVectorLayer

from ...liq_core.errors import InputError, reporting_write_errors
from ...liq_core.feedback import SILENT
from ...liq_core.text import tr
from ..layers.errors import no_features_error
from ..layers.outputs.databases import count_rows
from ..layers.outputs.sinks import write_file
from ..layers.pond_layer import open_or_create_pond_layer
from ..layers.reading import Layer
from ..layers.writing import Features
from .plan import result_path
from .step_kinds import BOREHOLES_KEY, CORRECTIONS_TABLE
from .study_file import Study, file_name, path_of_source


def new_study(folder: Path, name: str) -> Study:
    study = Study.create(folder, name)
    open_or_create_pond_layer(study.ponds_path)
    return study


def ensure_ponds(study: Study) -> None:
    """Make the file of old ponds if the study has never had one, as when it was written by hand.

    A study that has risk maps had the file. It raises InputError, so that traced ponds are not dropped unnoticed.
    """
    if study.ponds_path.exists():
        return
    if any(study.results_folder.glob("*/risk.gpkg")):
        raise InputError(
            tr(
                "{path} is missing. Put it back. To go on without ponds, delete the folder results too.",
                path=study.ponds_path,
            )
        )
    open_or_create_pond_layer(study.ponds_path)


def require_corrections(study: Study) -> None:
    """Raise InputError if the file of corrections is gone although the last result had some.

    Otherwise the excluded boreholes would come back unnoticed.
    """
    if not study.corrections_path.exists() and count_rows(result_path(study, BOREHOLES_KEY), CORRECTIONS_TABLE):
        raise InputError(
            tr(
                "{path} is missing. Put it back. To go on without corrections, delete the folder results too.",
                path=study.corrections_path,
            )
        )


def copy_into_study(study: Study, layer: QgsVectorLayer) -> str:
    """Copy a layer into the study's folder, so that it moves with the folder. Return the source to store."""
    if Path(path_of_source(layer.source())).is_relative_to(study.folder):
        return study.stored_source(layer.source())
    table = Layer(layer, QgsCoordinateTransformContext(), SILENT)
    if not len(table):
        raise no_features_error(layer.name())
    if layer.providerType() == "ogr":
        table.repair_encoding(layer)
    taken_stems = [path.stem for path in study.data_folder.glob("*")]
    stem = file_name(layer.name().replace(".", "_"), taken_stems)
    path = study.data_folder / f"{stem}.gpkg"
    with reporting_write_errors(path, RuntimeError):
        study.data_folder.mkdir(exist_ok=True)
        write_file(path, Features.on_layer(table, {}), QgsProcessingContext(), SILENT, "data", "")
    return f"{study.stored_source(str(path))}|layername=data"
