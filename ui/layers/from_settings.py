"""The engine's objects, made from plain settings: those of a run, or those that a result has on record."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from ...liq_core.arrays import Array, float_column, text_column
from ...liq_core.boreholes.checks import Boreholes
from ...liq_core.choices import Assumptions, EstimatorKind, ShakingUnit, ShortHoles
from ...liq_core.errors import InputError
from ...liq_core.evidence.land import CellInputs
from ...liq_core.evidence.landform import Landform
from ...liq_core.evidence.settings import Estimation
from ...liq_core.feedback import Feedback
from ...liq_core.geostatistics.variogram import Variogram
from ...liq_core.maps.cells import CellModel
from ...liq_core.methods.scenario import Scenario
from ...liq_core.shaking.intensity_classes import class_intensities, is_intensity_class_name
from ...liq_core.text import tr
from .engine_inputs import earlier_results_of
from .reading import Layer
from .record import soil_tables_of


def shaking_of(values: Mapping[str, Any], layer: Layer) -> float | Array | None:
    """As numbers: one value, or one a feature."""
    field, is_class = values.get("SHAKING_FIELD"), values["SHAKING_UNIT"] == ShakingUnit.INTENSITY_CLASS
    given = values.get("SHAKING") if field is None else layer.values(field)
    if given is None or is_class:
        return given if given is None else class_intensities(given)
    if (
        field is not None
        and given.dtype == object
        and (worded := next(filter(is_intensity_class_name, pd.unique(given)), None))
    ):
        raise InputError(
            tr(
                "{name} holds intensity classes, such as {value}. Choose the unit JMA intensity class.",
                name=field,
                value=worded,
            )
        )
    return given if field is None else layer.numbers(field)


PlainValues = Mapping[str, Any]
"""Plain settings by parameter name, from a run or from the record of one."""


def with_release_1_0_defaults(values: PlainValues) -> PlainValues:
    """Release 1.0 had no choice of assumptions, and its records do not name one."""
    return {"ASSUMPTIONS": Assumptions.TABLES_ALONE, **values}


def scenario_of(values: PlainValues) -> Scenario:
    soils, chart = soil_tables_of(values)
    return Scenario(
        method=values["METHOD"],
        unit=values["SHAKING_UNIT"],
        motion=values["MOTION"],
        magnitude=values["MAGNITUDE"],
        default_water_m=values["DEFAULT_GWL"],
        water_offset_m=values["GWL_OFFSET"],
        fines_only_screening=values["FINES_ONLY"],
        include_pleistocene=values["PLEISTOCENE"],
        fines_from_n=(None, False, True)[values["FC_SOURCE"]],
        weight_at_test_depth=values["WEIGHT_AT_TEST"],
        soils=soils,
        strain_chart=chart,
        assumptions=with_release_1_0_defaults(values)["ASSUMPTIONS"],
        design_level=values.get("DESIGN_LEVEL"),
    )


def variogram_of(values: PlainValues) -> Variogram | None:
    parts = [values.get(name) for name in ("NUGGET", "SILL", "RANGE")]
    return None if parts == [None] * 3 else Variogram(*(part or 0.0 for part in parts))


def estimation_of(values: PlainValues) -> Estimation:
    return Estimation(
        EstimatorKind(values["ESTIMATOR"]),
        values["MAX_DISTANCE"],
        int(values["NEIGHBOURS"]),
        ShortHoles(values["SHORT_HOLES"]),
        variogram_of(values),
        values.get("FAR_DISTANCE", Estimation.far_distance_m),
    )


def cell_inputs_of(values: PlainValues, mesh: Layer) -> CellInputs:
    """What the mesh's own fields say of each cell."""
    water = values.get("GWL_FIELD")
    height = values.get("HEIGHT_FIELD")
    zones = values.get("ZONE_FIELD")
    return CellInputs(
        water_m=mesh.numbers(water) if water else None,
        height_m=mesh.numbers(height) if height else None,
        zones=mesh.values(zones) if zones else None,
        shaking_name=values.get("SHAKING_FIELD"),
        earlier=earlier_results_of(mesh),
    )


def with_recorded_land(assessment: PlainValues, result: Layer, inputs: CellInputs) -> CellInputs:
    """With the landform and heights that an assessment wrote on its result, whose own sources may be gone."""
    if "LANDFORM_FIELD" in assessment and result.find_field("land_group"):
        land = result.result_table(("land_group", "tendency"))
        inputs = replace(inputs, landform=Landform(text_column(land, "land_group"), float_column(land, "tendency")))
    if "DEM" in assessment and result.find_field("ground_m"):
        inputs = replace(inputs, height_m=result.numbers("ground_m"))
    return inputs


def cell_model_from_record(values: PlainValues, boreholes: Boreholes, result: Layer, feedback: Feedback) -> CellModel:
    """The assessment behind a result, set up again from its record."""
    shaking: Any = shaking_of(values, result)
    inputs = with_recorded_land(values, result, cell_inputs_of(values, result))
    return CellModel(boreholes, result.polygons, shaking, scenario_of(values), estimation_of(values), inputs, feedback)
