"""The work of the algorithm `printmap`."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsMapLayer, QgsPrintLayout, QgsProject, QgsVectorLayer

from ....liq_core.feedback import Feedback
from ....liq_core.text import tr
from ...documents.printing.atlas import build_atlas_layouts
from ...documents.printing.background import MapBackground
from ...documents.printing.export import add_layout_to_project, export_pdf, printable_layer
from ...documents.printing.extra_layers import ExtraLayers, split_extra_layers
from ...documents.printing.map_page import MapPage, build_layout, is_polygon_layer
from ...documents.printing.paper import PAPER_SIZES_MM, Audience, Orientation
from ...layers.base_maps import BaseMap
from ...layers.errors import no_features_error
from ...study.freshness import is_stale
from ...study.layers import study_layers_of
from ...styles.legend import Theme
from ...styles.vector import find_name_field, theme_of
from ..desktop_hooks import hooks
from ..job import Job


def run(job: Job) -> None:
    job.outputs.require_suffix("OUTPUT", "pdf")
    result = job.required_map_layer("INPUT")
    project = job.context.project() or QgsProject()
    if not result.hasFeatures() or not result.isSpatial():
        raise no_features_error(result.name())
    job.inherit_scenario("INPUT")

    districts = job.required_map_layer("DISTRICTS") if job.is_given("DISTRICTS") else None
    other_layers = [
        printable_layer(layer, project)
        for layer in job.map_layers("LAYERS")
        if layer is not result and layer is not districts
    ]
    extras = split_extra_layers(other_layers, project, job.switch("BASE_MAP"))
    page = _read_page(job, project, result, districts, extras)
    if page.is_stale:
        job.feedback.warn(tr("Out of date: the study has changed since this was computed."))
    job.outputs.results["LAYOUT"] = _print_and_add_layout(job, project, page, extras.rasters)
    _report_success(job)


def _read_page(
    job: Job, project: QgsProject, result: QgsVectorLayer, districts: QgsVectorLayer | None, extras: ExtraLayers
) -> MapPage:
    """Describe the map page. A study's result is printed with the study's districts and base map."""
    if districts is not None:
        districts = printable_layer(districts, project)
    elif job.switch("ATLAS"):
        districts = _first_layer_of_named_polygons(extras.vectors)

    base_map = []
    study_layers = study_layers_of(result, project)
    if study_layers is not None:
        base_map = [layer for layer in study_layers.base_map if layer not in (*extras.vectors, *extras.rasters)]
        if districts is None and not any(map(is_polygon_layer, extras.vectors)):
            districts = study_layers.districts

    return MapPage(
        printable_layer(result, project),
        [layer for layer in extras.vectors if layer is not districts],
        base_map,
        districts=districts,
        district_field=job.text("DISTRICT_FIELD"),
        paper=list(PAPER_SIZES_MM)[job.choice("PAPER")],
        orientation=Orientation(job.choice("ORIENTATION")),
        reader=Audience.RESIDENT if job.switch("RESIDENTS") else Audience.ENGINEER,
        language=job.choice("LANGUAGE"),
        title=job.text("TITLE"),
        scenario=job.text("SCENARIO"),
        credits=job.text("CREDITS"),
        is_stale=is_stale(result.source()),
    )


def _first_layer_of_named_polygons(layers: list[QgsVectorLayer]) -> QgsVectorLayer | None:
    """The first layer that could be the districts of an atlas."""
    for layer in layers:
        if is_polygon_layer(layer) and theme_of(layer) in (None, Theme.DISTRICTS) and find_name_field(layer):
            return layer
    return None


def _print_and_add_layout(job: Job, project: QgsProject, page: MapPage, rasters: list[QgsMapLayer]) -> str:
    """Write the PDF, add a layout of the whole map to the project, and return the layout's name."""
    # A tile map is printed from a temporary picture, but the project's layout must use the tile layer itself.
    has_tile_map = any(BaseMap.from_layer(raster) is not None for raster in rasters)
    project_layout: QgsPrintLayout | None = None

    with MapBackground(rasters, job.feedback.part(0, 0)) as background:

        def write_pdf(path: Path, _feedback: Feedback) -> None:
            nonlocal project_layout
            if job.switch("ATLAS"):
                export_pdf(build_atlas_layouts(project, page, background, job.feedback), path)
            elif has_tile_map:
                export_pdf([build_layout(project, page, background)], path)
            else:
                project_layout = build_layout(project, page, background, live=True)
                _export_without_changing(project_layout, path)

        job.write_document("OUTPUT", write_pdf)
        job.outputs.commit()
        with job.output_language():
            if project_layout is None:
                project_layout = build_layout(project, page, background, live=True)
            return add_layout_to_project(project_layout, project)


def _export_without_changing(layout: QgsPrintLayout, path: Path) -> None:
    """Export a layout, and restore the way it draws text, which `export_pdf` changes."""
    text_format = layout.renderContext().textRenderFormat()
    export_pdf([layout], path)
    layout.renderContext().setTextRenderFormat(text_format)


def _report_success(job: Job) -> None:
    layout_message = tr("The layout “{name}” is under Project > Layouts.", name=job.outputs.results["LAYOUT"])
    job.feedback.info(layout_message)
    # The dialog of a main-thread algorithm shows no sign of having run.
    if hooks.show_success is not None and job.context.project() is not None:
        pdf_message = tr("Printed to {path}.", path=job.outputs.results["OUTPUT"])
        hooks.show_success(f"{pdf_message} {layout_message}")
