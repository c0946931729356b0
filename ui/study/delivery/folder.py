"""The whole delivery, in a new folder that appears only when it is complete."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any

import pandas as pd
from qgis.core import QgsProject, QgsVectorLayer

from ....liq_core.errors import reporting_write_errors
from ....liq_core.feedback import Feedback
from ....liq_core.fields import FIELDS
from ....liq_core.files.staging import Staging
from ....liq_core.text import tr
from ...documents.formats.cover import ContractDetails, Cover
from ...documents.formats.odt import write_odt
from ...documents.formats.report_blocks import Report
from ...documents.formats.report_pdf import write_report_pdf
from ...documents.formats.workbook import Worksheet, write_workbook
from ...documents.printing.background import MapBackground
from ...documents.printing.map_page import MapPage
from ...documents.printing.paper import Audience
from ...documents.reports.calculation_sheet import table_rows, values_in_words
from ...layers.base_maps import with_pale_map
from ...layers.outputs.databases import has_committed
from ...styles.legend import Theme
from ..freshness import Freshness
from ..plan import comparison_key, comparison_title
from ..recalculation import run_now
from ..study_file import Values, file_name
from . import data_chapters, result_chapters
from .gis_data import own_fields, write_layers
from .maps import Maps
from .study_results import Findings, table_of

COMMISSION = ("PROJECT", "FIRM", "CLIENT")


def deliver(
    ledger: Freshness,
    options: Values,
    others: Sequence[Any],
    parent: Path,
    project: QgsProject | None,
    feedback: Feedback,
) -> Path:
    """`others` are more layers to print. The study must be up to date."""
    vectors = [own for own in others if isinstance(own, QgsVectorLayer)]
    rasters = [own for own in others if own not in vectors]
    rasters = with_pale_map(rasters, project or QgsProject()) if options["BASE_MAP"] else rasters
    staging, title = Staging(has_committed), f"{tr('Deliverables')}_{date.today()}"
    try:
        whole, scratch = (staging.folder_for(parent / title, number) for number in range(2))
        with reporting_write_errors(parent, RuntimeError), MapBackground(rasters, feedback.part(0, 0)) as backdrop:
            maps = Maps(ledger, project, options, vectors, backdrop)
            if not (others or rasters or maps.layers.base_map):
                feedback.warn(tr("The maps have no streets. Choose GSI's pale map, or show a layer of roads."))
            try:
                _Writer(Findings(ledger), maps, options, whole, scratch).write(feedback)
            finally:
                maps.project.clear()
            return whole.rename(parent / file_name(title, [own.name for own in parent.iterdir()]))
    finally:
        staging.discard()


class _Writer:
    def __init__(self, found: Findings, maps: Maps, options: Values, whole: Path, scratch: Path) -> None:
        self._found, self._maps, self._options = found, maps, options
        self._whole, self._scratch = whole, scratch

    def write(self, feedback: Feedback) -> None:
        parts = [(self._tables, 1), (self._report, 5), (self._print_maps, 4), (self._gis, 1)]
        parts += [(self._sheets, 20)] * self._options["SHEETS"]
        done, total = 0, sum(weight for _, weight in parts)
        for write, weight in parts:
            write(feedback.part(done / total, (done := done + weight) / total).quiet())

    def _folder(self, number: int, name: str) -> Path:
        (folder := self._whole / f"{number}_{name}").mkdir(parents=True, exist_ok=True)
        return folder

    def _tables(self, feedback: Feedback) -> None:
        found, folder, summed = self._found, self._folder(4, tr("Tables")), str(self._scratch / "summary.gpkg")
        files = {"XLSX": folder / f"{tr('Summary table')}.xlsx", "CHART": folder / f"{tr('Chart')}.png"}
        given = {
            **found.ledger.parameters(found.ledger.steps["summary"]),
            **{name: str(path) for name, path in files.items()},
        }
        run_now("summarize", {**given, "OUTPUT": summed}, feedback)
        found.summary = table_of(summed)
        tables = {
            tr("Boreholes"): found.holes,
            tr("Problems"): found.problems,
            tr("Corrections and exclusions"): found.corrections,
        }
        write_workbook(folder / f"{tr('The data')}.xlsx", [_worksheet(*own) for own in tables.items()])
        for own in found.earthquakes:
            tables = {tr("Mesh"): own.cells, tr("Boreholes"): found.table(f"{own.folder}/holes")}
            write_workbook(
                folder / f"{own.stem}_{tr('Results')}.xlsx", [_worksheet(*table) for table in tables.items()]
            )

    def _report(self, feedback: Feedback) -> None:
        found, maps, title = self._found, self._maps, tr("Report on liquefaction hazard")
        for number, own in enumerate(feedback.part(0, 0.5).each(found.earthquakes, 1)):
            (scratch := self._scratch / str(number)).mkdir()
            own.examine(scratch, feedback.part(0, 0))
        report = Report(Cover(title, ContractDetails(*map(self._options.get, COMMISSION)), [found.study.name]))
        result_chapters.outline(report, found, maps)
        data_chapters.data(report, found, maps)
        data_chapters.method(report, found)
        data_chapters.assumptions(report, found)
        result_chapters.results(report, found, maps, feedback.part(0.5, 0.8))
        result_chapters.comparison(report, found, maps)
        result_chapters.accuracy(report, found)
        credits = [*self._options.get("CREDITS", "").splitlines(), *maps.backdrop.notes]
        result_chapters.limits_and_sources(report, found, list(filter(None, credits)))
        folder = self._folder(1, tr("Report"))
        pages = write_report_pdf(folder / f"{title}.pdf", report, feedback.part(0.9, 1))
        write_odt(folder / f"{title}.odt", report, pages)

    def _print_maps(self, feedback: Feedback) -> None:
        maps, folder = self._maps, self._folder(2, tr("Maps"))
        for own in feedback.each(self._found.earthquakes, 1):
            risk, settlement = (maps.of(own.folder, theme) for theme in (Theme.RISK, Theme.SETTLEMENT))
            maps.print(risk, folder / f"{own.stem}_{tr('Liquefaction risk')}.pdf")
            maps.print(settlement, folder / f"{own.stem}_{tr('Settlement from liquefaction')}.pdf")
            maps.print(risk, folder / f"{own.stem}_{tr('For residents')}.pdf", Audience.RESIDENT)
            if self._options["ATLAS"] and maps.has_districts:
                maps.print_atlas(risk, folder / f"{own.stem}_{tr('By district')}.pdf", feedback.part(0, 0))
        for name, layer in self._differences().items():
            maps.print(layer, folder / f"{name}.pdf")

    def _differences(self) -> dict[str, QgsVectorLayer]:
        study, layers = self._found.study, dict[str, QgsVectorLayer]()
        for own in study.values["comparisons"]:
            name = f"{tr('Comparison')}_{comparison_title(study, own)}".replace(".", "．")
            layers[file_name(name, layers)] = self._maps.difference(comparison_key(own))
        return layers

    def _gis(self, feedback: Feedback) -> None:
        maps, ours = self._maps, self._maps.layers
        layers = {
            tr("Boreholes"): ours.holes,
            tr("Old ponds"): ours.layer("ponds"),
            tr("Districts"): ours.layer("districts"),
        }
        for own in self._found.earthquakes:
            layers[f"{own.stem}_{tr('Liquefaction risk')}"] = maps.of(own.folder, Theme.RISK)
            layers[f"{own.stem}_{tr('Settlement from liquefaction')}"] = maps.of(own.folder, Theme.SETTLEMENT)
            layers[f"{own.stem}_{tr('Risk by hole')}"] = ours.layer(f"{own.folder}/holes/OUTPUT/RISK")
        layers |= {**self._differences(), tr("Logs"): ours.logs}
        present = {name: layer for name, layer in layers.items() if layer is not None}
        write_layers(self._folder(5, "GIS"), present, MapPage(ours.holes).crs, feedback)

    def _sheets(self, feedback: Feedback) -> None:
        folder, earthquakes = self._folder(3, tr("Calculation sheets")), self._found.earthquakes
        commission = {name: self._options[name] for name in COMMISSION if name in self._options}
        for number, own in enumerate(earthquakes):
            files = {
                name: str(folder / f"{own.stem}_{tr('Calculation sheets')}.{suffix}")
                for name, suffix in (("OUTPUT", "pdf"), ("XLSX", "xlsx"))
            }
            run_now(
                "boreholereport",
                {**own.like, **commission, **files},
                feedback.part(number / len(earthquakes), (number + 1) / len(earthquakes)),
            )


def _worksheet(title: str, table: pd.DataFrame) -> Worksheet:
    names = sorted(own_fields(table), key=lambda name: name not in ("bh_id", "bh_name"))
    return Worksheet(
        title,
        [tr(FIELDS[name].label) for name in names],
        (values_in_words(row, names) for row in table_rows(table[names])),
    )
