"""The work of the algorithm `printmap`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from qgis.core import (
    QgsProject,
    QgsVectorLayer,
)

from ....liq_core.text import tr
from ...documents.printing.atlas import build_atlas_layouts
from ...documents.printing.background import MapBackground
from ...documents.printing.export import add_layout_to_project, export_pdf, printable_layer
from ...documents.printing.map_page import MapPage, build_layout, is_polygon_layer
from ...documents.printing.paper import PAPER_SIZES_MM, Audience, Orientation
from ...layers.base_maps import with_pale_map
from ...layers.errors import no_features_error
from ...study.freshness import is_stale
from ...study.layers import printed_with
from ...styles.legend import Theme
from ...styles.vector import find_name_field, theme_of
from ..desktop_hooks import hooks
from ..job import Job


def run(job: Job) -> None:
    job.outputs.require_suffix("OUTPUT", "pdf")
    result, project = job.required_map_layer("INPUT"), job.context.project() or QgsProject()
    if not result.hasFeatures() or not result.isSpatial():
        raise no_features_error(result.name())
    job.inherit_scenario("INPUT")
    sheet, rasters = _sheet(job, result, project)
    if sheet.is_stale:
        job.feedback.warn(tr("Out of date: the study has changed since this was computed."))
    with MapBackground(rasters, job.feedback.part(0, 0)) as backdrop:

        def pages() -> Iterable[Any]:
            return (
                build_atlas_layouts(project, sheet, backdrop, job.feedback)
                if job.switch("ATLAS")
                else [build_layout(project, sheet, backdrop)]
            )

        job.write_document("OUTPUT", lambda path, _: export_pdf(pages(), path))
        job.outputs.commit()
        with job.output_language():
            job.outputs.results["LAYOUT"] = add_layout_to_project(
                build_layout(project, sheet, backdrop, live=True), project
            )
    done = tr("The layout “{name}” is under Project > Layouts.", name=job.outputs.results["LAYOUT"])
    job.feedback.info(done)
    # The dialog of a main-thread algorithm shows no sign of having run.
    if hooks.show_success is not None and job.context.project() is not None:
        pdf = tr("Printed to {path}.", path=job.outputs.results["OUTPUT"])
        hooks.show_success(f"{pdf} {done}")


def _sheet(job: Job, result: QgsVectorLayer, project: QgsProject) -> tuple[MapPage, list[Any]]:
    """And the rasters that go under it."""
    districts = job.required_map_layer("DISTRICTS") if job.is_given("DISTRICTS") else None
    others = [
        printable_layer(own, project) for own in job.map_layers("LAYERS") if own is not result and own is not districts
    ]
    vectors = [own for own in others if isinstance(own, QgsVectorLayer)]
    named = (
        own
        for own in vectors
        if is_polygon_layer(own) and theme_of(own) in (None, Theme.DISTRICTS) and find_name_field(own)
    )
    districts = printable_layer(districts, project) if districts else next(named, None) if job.switch("ATLAS") else None
    own_districts, base_map = printed_with(result, project)
    if districts is None and not any(map(is_polygon_layer, vectors)):
        districts = own_districts
    sheet = MapPage(
        printable_layer(result, project),
        [own for own in vectors if own is not districts],
        [own for own in base_map if own not in others],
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
    rasters = [own for own in others if own not in vectors]
    return sheet, with_pale_map(rasters, project) if job.switch("BASE_MAP") else rasters
