"""A study's maps, as sheets and as figures for its report."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from qgis.core import QgsLayoutExporter, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QBuffer

from ....liq_core.feedback import Feedback
from ...documents.printing.atlas import build_atlas_layouts
from ...documents.printing.background import MapBackground
from ...documents.printing.export import export_pdf
from ...documents.printing.map_page import MapPage, build_layout
from ...documents.printing.paper import PAPER_SIZES_MM, Audience
from ...styles.legend import Theme
from ..freshness import Freshness
from ..layers import StudyLayers
from ..study_file import Values


class Maps:
    """Drawn from layers of their own, in the colours that the user gave the open ones but without their filters."""

    def __init__(
        self,
        ledger: Freshness,
        open_project: QgsProject | None,
        options: Values,
        over: Sequence[Any],
        backdrop: MapBackground,
    ) -> None:
        self.project, self.backdrop, self._options, self._over = QgsProject(), backdrop, options, over
        self.layers, self._field = (
            StudyLayers(ledger, self.project),
            ledger.study.values["districts"].get("DISTRICT_FIELD"),
        )
        self.layers.update()
        if open_project is not None:
            self.layers.take_legends_of(StudyLayers(ledger, open_project))

    def of(self, folder: str, theme: Theme) -> QgsVectorLayer:
        return self.layers.layer(f"{folder}/risk/OUTPUT/{theme.name}")

    def difference(self, key: str) -> QgsVectorLayer:
        return self.layers.layer(f"{key}/OUTPUT/{Theme.DIFFERENCE.name}")

    @property
    def has_districts(self) -> bool:
        return self.layers.layer("districts") is not None

    def print(self, result: QgsVectorLayer, path: Path, reader: Audience = Audience.ENGINEER) -> None:
        export_pdf([build_layout(self.project, self._sheet(result, reader), self.backdrop)], path)

    def print_atlas(self, result: QgsVectorLayer, path: Path, feedback: Feedback) -> None:
        sheet = self._sheet(result, Audience.RESIDENT)
        export_pdf(
            build_atlas_layouts(
                self.project, replace(sheet, paper="A4" if sheet.paper == "A4" else "A3"), self.backdrop, feedback
            ),
            path,
        )

    def figure(self, result: QgsVectorLayer) -> bytes:
        layout, png = build_layout(self.project, self._sheet(result, Audience.REPORT), self.backdrop), QBuffer()
        QgsLayoutExporter(layout).renderPageToImage(0).save(png, "PNG")
        return bytes(png.data())

    def _sheet(self, result: QgsVectorLayer, reader: Audience) -> MapPage:
        options = self._options
        return MapPage(
            result,
            self._over,
            self.layers.base_map,
            self.layers.layer("districts"),
            self._field,
            list(PAPER_SIZES_MM)[options["PAPER"]],
            reader=reader,
            credits="\n".join(filter(None, map(options.get, ("CLIENT", "FIRM", "CREDITS")))),
        )
