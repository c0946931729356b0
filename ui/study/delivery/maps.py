"""A study's maps, as printed pages and as figures for its report."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from qgis.core import QgsLayoutExporter, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QBuffer

from ....liq_core.feedback import Feedback
from ...documents.printing.atlas import build_atlas_layouts
from ...documents.printing.background import MapBackground
from ...documents.printing.export import export_pdf
from ...documents.printing.map_page import MapPage, build_layout
from ...documents.printing.paper import Audience
from ..freshness import Freshness
from ..layers import LayerFinder, StudyLayers
from .options import DeliveryOptions


class MapPrinter:
    """Draws a study's maps from new layers in a separate project.

    They have the colours that the user gave to the open layers, but not their filters.
    """

    def __init__(
        self,
        freshness: Freshness,
        open_project: QgsProject | None,
        options: DeliveryOptions,
        layers_over: Sequence[QgsVectorLayer],
        background: MapBackground,
    ) -> None:
        self.background = background
        self._options = options
        self._layers_over = layers_over
        self._district_field = freshness.study.values["districts"].get("DISTRICT_FIELD")
        self._project = QgsProject()
        self.layers = StudyLayers(freshness, self._project)
        self.layers.update()
        if open_project is not None:
            self.layers.copy_legends_from(LayerFinder(freshness.study, open_project))

    def close(self) -> None:
        """Close the layers' files."""
        self._project.clear()

    def print_page(self, result: QgsVectorLayer, path: Path, audience: Audience = Audience.ENGINEER) -> None:
        export_pdf([build_layout(self._project, self._page(result, audience), self.background)], path)

    def print_atlas(self, result: QgsVectorLayer, path: Path, feedback: Feedback) -> None:
        """Print a page for each district, for residents, on paper no larger than A3."""
        page = self._page(result, Audience.RESIDENT)
        if page.paper != "A4":
            page = replace(page, paper="A3")
        export_pdf(build_atlas_layouts(self._project, page, self.background, feedback), path)

    def figure_png(self, result: QgsVectorLayer) -> bytes:
        layout = build_layout(self._project, self._page(result, Audience.REPORT), self.background)
        png = QBuffer()
        QgsLayoutExporter(layout).renderPageToImage(0).save(png, "PNG")
        return bytes(png.data())

    def _page(self, result: QgsVectorLayer, audience: Audience) -> MapPage:
        options = self._options
        return MapPage(
            result,
            self._layers_over,
            self.layers.base_map,
            districts=self.layers.districts,
            district_field=self._district_field,
            paper=options.paper,
            reader=audience,
            credits="\n".join(text for text in (options.client, options.firm, options.credits) if text),
        )
