"""The work of the algorithm `summarize`."""

from __future__ import annotations

from collections.abc import Iterable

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
from ..inputs.scenario import read_legend
from ..job import Job


def run(job: Job) -> None:
    first = job.layer("INPUT")
    scenarios = _scenarios(job, first)
    legend = read_legend(job, next(iter(scenarios.values())))
    worst = worst_case(list(scenarios.values()), list(scenarios), legend)
    style = Style(Theme.RISK, legend, english=bool(job.choice("LANGUAGE")), by_p90=job.record.by_p90)
    districts, exposure = _districts(job, first), _exposure(job, first)
    with job.output_language():
        if len(scenarios) > 1:
            scenarios[_unused(tr("Worst case"), scenarios)] = worst
            job.record.scenario, job.record.earlier = {"legend": legend, "worst_of": list(scenarios)[:-1]}, {}
        for names in (districts, exposure and exposure.district):
            if names is not None:
                names[pd.isna(names)] = tr("(in no district)")
        exposures = [exposure, *[exposure and exposure.without_damage()] * len(scenarios)]
        parts = [
            summarize_by_class(results, first.polygons, districts, tr("Total"), exposed).assign(scenario=name)
            for (name, results), exposed in zip(scenarios.items(), exposures)
        ]
        table = pd.concat(parts, ignore_index=True)
        table["risk_name"] = table["class"].map(class_labels(style))
    shown = ["scenario", "district", "class", "risk_name", "cells", "area_km2", "share_pct", *EXPECTED_AREA_FIELDS]
    job.outputs.write_layer("OUTPUT", Features(table[[*shown, *(exposure.amounts if exposure else ())]]))
    job.outputs.write_layer("WORST", Features.on_layer(first, worst), style)
    job.write_document("XLSX", lambda path, _: write_summary_workbook(path, table))
    job.write_document("CHART", lambda path, _: save_figure(share_chart(table, style), path))


def _scenarios(job: Job, first: Layer) -> dict[str, pd.DataFrame]:
    others = job.map_layers("OTHERS")
    scenarios: dict[str, pd.DataFrame] = {}
    layers = (first, *(Layer(other, job.context.transformContext(), job.feedback) for other in others))
    for layer, record in zip(layers, map(Record.of, (job.map_layer("INPUT"), *others))):
        results = layer.result_table(
            ("risk", "risk_calc", "pl", "settle_cm", "status"), ("risk_name", *EARLIER_FIELDS, *CLASSING_FIELDS)
        )
        rows = slice(None) if layer is first else match_cells(first.polygons, layer.polygons, layer.name)
        scenarios[_unused((record and record.scenario_name) or layer.name, scenarios)] = results.iloc[rows].reset_index(
            drop=True
        )
    return scenarios


def _unused(name: str, taken: Iterable[str]) -> str:
    return next(own for own in (name, *(f"{name} ({number})" for number in range(2, 999))) if own not in taken)


def _exposure(job: Job, cells: Layer) -> Exposure | None:
    if not any(map(job.is_given, ("BUILDINGS", "WEIGHT_FIELD", "CELL_WEIGHT_FIELD"))):
        return None
    on_cells = job.one_of("BUILDINGS", "CELL_WEIGHT_FIELD") == "CELL_WEIGHT_FIELD"
    layer = cells if on_cells else job.layer("BUILDINGS")
    cell = np.arange(len(cells)) if on_cells else locate_points(cells.polygons, layer.points)
    if np.all(cell < 0):
        raise InputError(tr("The source does not overlap the mesh. Check both layers and their CRS."))
    field, assessed = (
        job.text("CELL_WEIGHT_FIELD" if on_cells else "WEIGHT_FIELD"),
        layer.find_field("damage") and layer.find_field("tilt"),
    )
    results = layer.result_table(("damage",), DAMAGE_CHANCE_FIELDS) if assessed else pd.DataFrame()
    return build_exposure(cell, _districts(job, layer), layer.numbers(field) if field else None, results, job.feedback)


def _districts(job: Job, cells: Layer) -> Array | None:
    districts, field = job.optional_layer("DISTRICTS"), job.text("DISTRICT_FIELD")
    if districts is None:
        return None
    if field is None:
        raise InputError(tr("Choose the field that names the districts."))
    holder = locate_points(districts.polygons, cells.points)
    if np.all(holder < 0):
        raise InputError(tr("The source does not overlap the mesh. Check both layers and their CRS."))
    return take_or_blank(to_labels(districts.values(field)), holder)
