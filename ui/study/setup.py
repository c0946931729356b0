"""Putting data into a study's folder."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsCoordinateTransformContext, QgsProcessingContext, QgsVectorLayer

from ...liq_core.errors import InputError, reporting_write_errors
from ...liq_core.feedback import SILENT
from ...liq_core.text import tr
from ..layers.errors import no_features_error
from ..layers.outputs.sinks import write_file
from ..layers.pond_layer import open_or_create_pond_layer
from ..layers.reading import Layer
from ..layers.writing import Features
from .study_file import Study, file_name


def new_study(folder: Path, name: str) -> Study:
    study = Study.create(folder, name)
    open_or_create_pond_layer(study.ponds_path)
    return study


def ensure_ponds(study: Study) -> None:
    """A study that was written by hand starts with none. One that had some must not go on without them."""
    if not study.ponds_path.exists() and any(study.results.glob("*/risk.gpkg")):
        raise InputError(
            tr(
                "{path} is missing. Put it back. To go on without ponds, delete the folder results too.",
                path=study.ponds_path,
            )
        )
    if not study.ponds_path.exists():
        open_or_create_pond_layer(study.ponds_path)


def keep_copy(study: Study, layer: QgsVectorLayer) -> str:
    """A layer of the project, copied into the study so that it goes wherever the folder goes. Returns its source."""
    if Path(layer.source().partition("|")[0]).is_relative_to(study.folder):
        return study.stored_source(layer.source())
    table = Layer(layer, QgsCoordinateTransformContext(), SILENT)
    if not len(table):
        raise no_features_error(layer.name())
    if layer.providerType() == "ogr":
        table.repair_encoding(layer)
    folder = study.folder / "data"
    path = folder / f"{file_name(layer.name().replace('.', '_'), [own.stem for own in folder.glob('*')])}.gpkg"
    with reporting_write_errors(path, RuntimeError):
        folder.mkdir(exist_ok=True)
        write_file(path, Features.on_layer(table, {}), QgsProcessingContext(), SILENT, "data", "")
    return f"{study.stored_source(str(path))}|layername=data"
