"""Run `summarize`: count cells, area and buildings in each risk class, by district and scenario."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np
import pandas as pd

from ....liq_core.arrays import Array, take_or_blank
from ....liq_core.classes import DAMAGE_CHANCE_FIELDS
from ....liq_core.errors import InputError
from ....liq_core.evidence.earlier_results import EARLIER_FIELDS
from ....liq_core.files.values import to_labels
from ....liq_core.geometry.overlay import locate_points
from ....liq_core.maps.classification import CLASSING_FIELDS
from ....liq_core.maps.exposure import Exposure, build_exposure
from ....liq_core.maps.summary import EXPECTED_AREA_FIELDS, match_cells, summarize_by_class, worst_case
from ....liq_core.text import tr
from ...documents.formats.figures import save_figure
from ...documents.reports.summary import class_labels, share_chart, write_summary_workbook
from ...layers.reading import Layer
from ...layers.record import Record
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..inputs.errors import no_overlap_error
from ..inputs.legend import inherit_scenario_and_legend
from ..job import Job

_REQUIRED_FIELDS = ("risk", "risk_calc", "pl", "settle_cm", "status")
_OPTIONAL_FIELDS = ("risk_name", *EARLIER_FIELDS, *CLASSING_FIELDS)
_OUTPUT_FIELDS = ("scenario", "district", "class", "risk_name", "cells", "area_km2", "share_pct", *EXPECTED_AREA_FIELDS)


def run(job: Job) -> None:
    mesh = job.layer("INPUT")
    results_by_scenario = _read_scenario_results(job, mesh)
    scenario_names = list(results_by_scenario)
    legend = inherit_scenario_and_legend(job, results_by_scenario[scenario_names[0]])
    worst_results = worst_case(list(results_by_scenario.values()), scenario_names, legend)
    style = Style(Theme.RISK, legend, english=job.output_is_english(), by_p90=job.record.by_p90)
    cell_districts = _district_names(job, mesh)
    exposure = _read_exposure(job, mesh)

    with job.output_language():
        if len(scenario_names) > 1:
            results_by_scenario[_unique_name(tr("Worst case"), scenario_names)] = worst_results
            # The outputs no longer belong to the first scenario alone.
            job.record.scenario = {"legend": legend, "worst_of": scenario_names}
            job.record.earlier = {}
        _name_missing_districts(cell_districts)
        if exposure is not None:
            _name_missing_districts(exposure.district)
        summary = _summarize_scenarios(results_by_scenario, mesh, cell_districts, exposure)
        summary["risk_name"] = summary["class"].map(class_labels(style))

    output_fields = list(_OUTPUT_FIELDS)
    if exposure is not None:
        output_fields.extend(exposure.amounts)
    job.outputs.write_layer("OUTPUT", Features(summary[output_fields]))
    job.outputs.write_layer("WORST", Features.on_layer(mesh, worst_results), style)
    job.write_document("XLSX", lambda path, _: write_summary_workbook(path, summary))
    job.write_document("CHART", lambda path, _: save_figure(share_chart(summary, style), path))


def _read_scenario_results(job: Job, mesh: Layer) -> dict[str, pd.DataFrame]:
    """The results of each scenario by its name, with their rows in the order of the cells of `mesh`."""
    other_map_layers = job.map_layers("OTHERS")
    layers = [mesh]
    layers += [Layer(map_layer, job.context.transformContext(), job.feedback) for map_layer in other_map_layers]
    map_layers = [job.map_layer("INPUT"), *other_map_layers]

    results_by_scenario: dict[str, pd.DataFrame] = {}
    for layer, map_layer in zip(layers, map_layers):
        record = Record.of(map_layer)
        scenario_name = record.scenario_name if record else None
        results = layer.result_table(_REQUIRED_FIELDS, _OPTIONAL_FIELDS)
        if layer is not mesh:
            results = results.iloc[match_cells(mesh.polygons, layer.polygons, layer.name)]
        name = _unique_name(scenario_name or layer.name, results_by_scenario)
        results_by_scenario[name] = results.reset_index(drop=True)
    return results_by_scenario


def _unique_name(name: str, used_names: Collection[str]) -> str:
    """The name itself if it is not used yet, and otherwise "name (2)", "name (3)" and so on."""
    candidate = name
    number = 1
    while candidate in used_names:
        number += 1
        candidate = f"{name} ({number})"
    return candidate


def _summarize_scenarios(
    results_by_scenario: dict[str, pd.DataFrame], mesh: Layer, cell_districts: Array | None, exposure: Exposure | None
) -> pd.DataFrame:
    """One table with a row for each scenario, district and class."""
    tables = []
    for name, results in results_by_scenario.items():
        table = summarize_by_class(results, mesh.polygons, cell_districts, tr("Total"), exposure)
        tables.append(table.assign(scenario=name))
        # The damage of the buildings belongs to the first scenario. The others only count the buildings.
        if exposure is not None:
            exposure = exposure.without_damage()
    return pd.concat(tables, ignore_index=True)


def _read_exposure(job: Job, mesh: Layer) -> Exposure | None:
    """What is counted besides area: the buildings, or a field of the mesh. Return None if neither is given."""
    if not any(job.is_given(name) for name in ("BUILDINGS", "WEIGHT_FIELD", "CELL_WEIGHT_FIELD")):
        return None
    if job.one_of("BUILDINGS", "CELL_WEIGHT_FIELD") == "BUILDINGS":
        layer = job.layer("BUILDINGS")
        cell_of_feature = locate_points(mesh.polygons, layer.points)
        weight_field = job.text("WEIGHT_FIELD")
    else:
        layer = mesh
        cell_of_feature = np.arange(len(mesh))
        weight_field = job.text("CELL_WEIGHT_FIELD")
    if np.all(cell_of_feature < 0):
        raise no_overlap_error()

    has_damage = layer.find_field("damage") and layer.find_field("tilt")
    damage = layer.result_table(("damage",), DAMAGE_CHANCE_FIELDS) if has_damage else pd.DataFrame()
    districts = _district_names(job, layer)
    weights = layer.numbers(weight_field) if weight_field else None
    return build_exposure(cell_of_feature, districts, weights, damage, job.feedback)


def _district_names(job: Job, layer: Layer) -> Array | None:
    """The name of the district that holds the centre of each feature. Return None if no districts are given."""
    districts = job.optional_layer("DISTRICTS")
    if districts is None:
        return None
    name_field = job.text("DISTRICT_FIELD")
    if name_field is None:
        raise InputError(tr("Choose the field that names the districts."))
    district_of_feature = locate_points(districts.polygons, layer.points)
    if np.all(district_of_feature < 0):
        raise no_overlap_error()
    return take_or_blank(to_labels(districts.values(name_field)), district_of_feature)


def _name_missing_districts(district_names: Array | None) -> None:
    """Fill the blank names in place, so that features outside all districts are counted too."""
    if district_names is not None:
        district_names[pd.isna(district_names)] = tr("(in no district)")
