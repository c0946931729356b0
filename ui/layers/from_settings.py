"""Make the engine's objects from plain parameter values, which come from a run or from a result's record."""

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

PlainValues = Mapping[str, Any]
"""Numbers, text and choices by parameter name. A parameter that was left empty is absent."""

_FINES_FROM_N_BY_CHOICE = (None, False, True)
"""The choices of FC_SOURCE are: as the method has it, from the soil name, and from the N value."""


def shaking_of(values: PlainValues, layer: Layer) -> float | Array | None:
    """The shaking as one number, or as a number for each feature if it comes from a field. None if none is given.

    Intensity classes are converted to instrumental intensities. Any other unit is unchanged.
    """
    field = values.get("SHAKING_FIELD")
    shaking = values.get("SHAKING") if field is None else layer.values(field)
    if shaking is None:
        return None
    if values["SHAKING_UNIT"] == ShakingUnit.INTENSITY_CLASS:
        return class_intensities(shaking)
    if field is None:
        return shaking
    _refuse_intensity_classes(field, shaking)
    return layer.numbers(field)


def _refuse_intensity_classes(field: str, column: Array) -> None:
    if column.dtype != object:
        return
    for value in pd.unique(column):
        if is_intensity_class_name(value):
            raise InputError(
                tr(
                    "{name} holds intensity classes, such as {value}. Choose the unit JMA intensity class.",
                    name=field,
                    value=value,
                )
            )


def with_release_1_0_defaults(values: PlainValues) -> PlainValues:
    """Add ASSUMPTIONS if it is absent. Release 1.0 had no such parameter, and used the tables alone."""
    return {"ASSUMPTIONS": Assumptions.TABLES_ALONE, **values}


def scenario_of(values: PlainValues) -> Scenario:
    soil_table, strain_chart = soil_tables_of(values)
    return Scenario(
        method=values["METHOD"],
        unit=values["SHAKING_UNIT"],
        motion=values["MOTION"],
        magnitude=values["MAGNITUDE"],
        default_water_m=values["DEFAULT_GWL"],
        water_offset_m=values["GWL_OFFSET"],
        fines_only_screening=values["FINES_ONLY"],
        include_pleistocene=values["PLEISTOCENE"],
        fines_from_n=_FINES_FROM_N_BY_CHOICE[values["FC_SOURCE"]],
        weight_at_test_depth=values["WEIGHT_AT_TEST"],
        soils=soil_table,
        strain_chart=strain_chart,
        assumptions=with_release_1_0_defaults(values)["ASSUMPTIONS"],
        design_level=values.get("DESIGN_LEVEL"),
    )


def variogram_of(values: PlainValues) -> Variogram | None:
    """The variogram that the user gave, with 0 for each part left empty. None means that it is to be fitted."""
    nugget = values.get("NUGGET")
    sill = values.get("SILL")
    range_m = values.get("RANGE")
    if nugget is None and sill is None and range_m is None:
        return None
    return Variogram(nugget or 0.0, sill or 0.0, range_m or 0.0)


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
    """The groundwater depth, ground height, zone and earlier result of each cell, from the fields of the mesh."""
    water_field = values.get("GWL_FIELD")
    height_field = values.get("HEIGHT_FIELD")
    zone_field = values.get("ZONE_FIELD")
    return CellInputs(
        water_m=mesh.numbers(water_field) if water_field else None,
        height_m=mesh.numbers(height_field) if height_field else None,
        zones=mesh.values(zone_field) if zone_field else None,
        shaking_name=values.get("SHAKING_FIELD"),
        earlier=earlier_results_of(mesh),
    )


def with_recorded_land(assessment: PlainValues, result: Layer, inputs: CellInputs) -> CellInputs:
    """The inputs, with the landform and ground heights that an assessment wrote in its result.

    They are read from the result, because the layers that they first came from may no longer exist.
    """
    if "LANDFORM_FIELD" in assessment and result.find_field("land_group"):
        land = result.result_table(("land_group", "tendency"))
        inputs = replace(inputs, landform=Landform(text_column(land, "land_group"), float_column(land, "tendency")))
    if "DEM" in assessment and result.find_field("ground_m"):
        inputs = replace(inputs, height_m=result.numbers("ground_m"))
    return inputs


def cell_model_from_record(values: PlainValues, boreholes: Boreholes, result: Layer, feedback: Feedback) -> CellModel:
    """Rebuild the model that produced a result, from the parameter values in the result's record."""
    shaking: Any = shaking_of(values, result)
    inputs = with_recorded_land(values, result, cell_inputs_of(values, result))
    return CellModel(boreholes, result.polygons, shaking, scenario_of(values), estimation_of(values), inputs, feedback)
