"""The whole delivery, in a new folder that appears only when it is complete."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path

import pandas as pd
from qgis.core import QgsMapLayer, QgsProject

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
from ...documents.printing.extra_layers import split_extra_layers
from ...documents.printing.map_page import MapPage
from ...documents.printing.paper import Audience
from ...documents.reports.calculation_sheet import table_rows, values_in_words
from ...layers.outputs.databases import has_committed
from ..freshness import Freshness
from ..layer_list import LayerSpec
from ..plan import comparison_key, comparison_title
from ..recalculation import run_algorithm
from ..study_file import file_name
from . import data_chapters, method_chapters, result_chapters
from .gis_data import deliverable_fields, write_gis_data
from .maps import MapPrinter
from .options import DeliveryOptions
from .study_results import StudyResults, file_stem

_FIRST_COLUMNS = ("bh_id", "bh_name")


def deliver(
    freshness: Freshness,
    options: DeliveryOptions,
    other_layers: Sequence[QgsMapLayer],
    open_project: QgsProject | None,
    feedback: Feedback,
) -> Path:
    """Write the delivery of a study that is up to date, and return its folder. `other_layers` are printed too."""
    extras = split_extra_layers(other_layers, open_project, options.with_pale_map)
    parent = options.parent_folder
    title = f"{tr('Deliverables')}_{date.today()}"
    staging = Staging(has_committed)
    try:
        staged_folder = staging.folder_for(parent / title, 0)
        scratch_folder = staging.folder_for(parent / title, 1)
        background = MapBackground(extras.rasters, feedback.part(0, 0))
        with reporting_write_errors(parent, RuntimeError), background:
            maps = MapPrinter(freshness, open_project, options, extras.vectors, background)
            if not (extras.vectors or extras.rasters or maps.layers.base_map):
                feedback.warn(tr("The maps have no streets. Choose GSI's pale map, or show a layer of roads."))
            try:
                _DeliveryWriter(StudyResults(freshness), maps, options, staged_folder, scratch_folder).write(feedback)
            finally:
                maps.close()
            unused_name = file_name(title, [path.name for path in parent.iterdir()])
            return staged_folder.rename(parent / unused_name)
    finally:
        staging.discard()


class _DeliveryWriter:
    """Writes the numbered subfolders of a delivery."""

    def __init__(
        self, results: StudyResults, maps: MapPrinter, options: DeliveryOptions, folder: Path, scratch_folder: Path
    ) -> None:
        self._results = results
        self._maps = maps
        self._options = options
        self._folder = folder
        self._scratch_folder = scratch_folder

    def write(self, feedback: Feedback) -> None:
        # The numbers are the parts' shares of the progress bar. The tables come first, as the report quotes them.
        parts = [(self._write_tables, 1), (self._write_report, 5), (self._write_maps, 4), (self._write_gis_data, 1)]
        if self._options.with_calculation_sheets:
            parts.append((self._write_calculation_sheets, 20))
        total = sum(share for _, share in parts)
        done = 0
        for write_part, share in parts:
            part_feedback = feedback.part(done / total, (done + share) / total)
            write_part(part_feedback.quiet())
            done += share

    def _make_subfolder(self, number: int, name: str) -> Path:
        folder = self._folder / f"{number}_{name}"
        folder.mkdir(parents=True, exist_ok=True)
        return folder

    def _write_tables(self, feedback: Feedback) -> None:
        results = self._results
        folder = self._make_subfolder(4, tr("Tables"))
        results.summarize(
            folder / f"{tr('Summary table')}.xlsx", folder / f"{tr('Chart')}.png", self._scratch_folder, feedback
        )
        data_tables = {
            tr("Boreholes"): results.holes,
            tr("Problems"): results.problems,
            tr("Corrections and exclusions"): results.corrections,
        }
        _write_worksheets(folder / f"{tr('The data')}.xlsx", data_tables)
        for scenario in results.scenarios:
            result_tables = {tr("Mesh"): scenario.cells, tr("Boreholes"): scenario.holes}
            _write_worksheets(folder / f"{scenario.file_stem}_{tr('Results')}.xlsx", result_tables)

    def _write_report(self, feedback: Feedback) -> None:
        results, maps, options = self._results, self._maps, self._options
        for number, scenario in enumerate(feedback.part(0, 0.5).each(results.scenarios, 1)):
            scratch_folder = self._scratch_folder / str(number)
            scratch_folder.mkdir()
            scenario.run_for_report(scratch_folder, feedback.part(0, 0))

        title = tr("Report on liquefaction hazard")
        contract = ContractDetails(options.project_name, options.firm, options.client)
        report = Report(Cover(title, contract, [results.study.name]))
        result_chapters.add_outline(report, results, maps)
        data_chapters.add_data(report, results, maps)
        method_chapters.add_method(report, results)
        method_chapters.add_assumptions(report, results)
        result_chapters.add_results(report, results, maps, feedback.part(0.5, 0.8))
        result_chapters.add_comparison(report, results, maps)
        result_chapters.add_accuracy(report, results)
        credits = [line for line in (*options.credits.splitlines(), *maps.background.notes) if line]
        result_chapters.add_limits_and_sources(report, results, credits)

        folder = self._make_subfolder(1, tr("Report"))
        heading_pages = write_report_pdf(folder / f"{title}.pdf", report, feedback.part(0.9, 1))
        write_odt(folder / f"{title}.odt", report, heading_pages)

    def _write_maps(self, feedback: Feedback) -> None:
        maps = self._maps
        folder = self._make_subfolder(2, tr("Maps"))
        printed = [(stem, spec) for stem, spec in self._delivered_layers().items() if spec.is_printed]
        for stem, spec in feedback.part(0, 0.5).each(printed, 1):
            maps.print_page(maps.layers.layer(spec.role), folder / f"{stem}.pdf")
        for scenario in feedback.part(0.5, 1).each(self._results.scenarios, 1):
            stem = scenario.file_stem
            risk = maps.layers.risk(scenario.folder)
            maps.print_page(risk, folder / f"{stem}_{tr('For residents')}.pdf", Audience.RESIDENT)
            if self._options.with_atlas and maps.layers.districts is not None:
                maps.print_atlas(risk, folder / f"{stem}_{tr('By district')}.pdf", feedback.part(1, 1))

    def _write_gis_data(self, feedback: Feedback) -> None:
        study_layers = self._maps.layers
        layers = {stem: study_layers.layer(spec.role) for stem, spec in self._delivered_layers().items()}
        write_gis_data(self._make_subfolder(5, "GIS"), layers, MapPage(study_layers.holes).crs, feedback)

    def _delivered_layers(self) -> dict[str, LayerSpec]:
        """The layers that go into the delivery, by file stem."""
        results = self._results
        scenario_stems = {scenario.folder: scenario.file_stem for scenario in results.scenarios}
        comparisons = {comparison_key(comparison): comparison for comparison in results.study.comparisons}
        specs: dict[str, LayerSpec] = {}
        for spec in self._maps.layers.specs():
            if spec.file_title is None or self._maps.layers.layer(spec.role) is None:
                continue
            if spec.group_key in scenario_stems:
                stem = f"{scenario_stems[spec.group_key]}_{spec.file_title}"
            elif spec.group_key in comparisons:
                title = comparison_title(results.study, comparisons[spec.group_key])
                stem = file_stem(f"{spec.file_title}_{title}", taken=specs)
            else:
                stem = spec.file_title
            specs[stem] = spec
        return specs

    def _write_calculation_sheets(self, feedback: Feedback) -> None:
        folder = self._make_subfolder(3, tr("Calculation sheets"))
        scenarios = self._results.scenarios
        for number, scenario in enumerate(scenarios):
            stem = f"{scenario.file_stem}_{tr('Calculation sheets')}"
            parameters = {
                **scenario.same_settings,
                **self._options.contract_parameters,
                "OUTPUT": str(folder / f"{stem}.pdf"),
                "XLSX": str(folder / f"{stem}.xlsx"),
            }
            scenario_feedback = feedback.part(number / len(scenarios), (number + 1) / len(scenarios))
            run_algorithm("boreholereport", parameters, scenario_feedback)


def _write_worksheets(path: Path, tables_by_title: Mapping[str, pd.DataFrame]) -> None:
    write_workbook(path, [_worksheet(title, table) for title, table in tables_by_title.items()])


def _worksheet(title: str, table: pd.DataFrame) -> Worksheet:
    names = sorted(deliverable_fields(table), key=lambda name: name not in _FIRST_COLUMNS)
    header = [tr(FIELDS[name].label) for name in names]
    return Worksheet(title, header, (values_in_words(row, names) for row in table_rows(table[names])))
