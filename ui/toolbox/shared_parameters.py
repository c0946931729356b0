"""The parameters that several algorithms share."""

from __future__ import annotations

from ...liq_core.choices import (
    ASSUMPTION_TITLES,
    DEFAULT_BOREHOLES_PER_ESTIMATE,
    DEFAULT_FAR_DISTANCE_M,
    ESTIMATOR_TITLES,
    METHOD_TITLES,
    MOTION_TITLES,
    SEISMIC_ZONES,
    SHAKING_UNITS,
)
from ...liq_core.classes import LEGENDS
from ...liq_core.text import tr
from . import parameters as p
from .presets import PRESETS


def shaking_parameters(layer: str) -> list[p.Parameter]:
    return [
        p.field("SHAKING_FIELD", tr("Shaking: from a field"), layer),
        p.number("SHAKING", tr("Shaking: or one value for all"), None, 0, 1e6, 3),
        p.choice("SHAKING_UNIT", tr("Unit of shaking"), (tr(unit.title) for unit in SHAKING_UNITS.values())),
        p.choice("PRESET", tr("Shaking: or a preset or intensity class"), (tr(each.title) for each in PRESETS), None),
    ]


def zone_parameter() -> p.Parameter:
    return p.choice(
        "SEISMIC_ZONE",
        tr("Seismic zone, for the JRA presets"),
        (tr("Zone {zone}", zone=zone) for zone in SEISMIC_ZONES),
    )


def scenario_parameters(shaking_layer: str) -> list[p.Parameter]:
    return [
        *shaking_parameters(shaking_layer),
        p.choice("METHOD", tr("Method"), map(tr, METHOD_TITLES.values())),
        p.choice("MOTION", tr("Type of motion"), map(tr, MOTION_TITLES.values())),
        p.words("SCENARIO", tr("Name of the earthquake")),
        *p.advanced(
            p.number("MAGNITUDE", tr("Magnitude (for AIJ and long duration)"), 7.5, 4, 10, 1),
            zone_parameter(),
            p.number("DEFAULT_GWL", tr("Water depth where none is logged (m)"), 1.0, 0, 99),
            p.number("GWL_OFFSET", tr("Add to every water depth (m; negative raises the water)"), 0.0, -99, 99),
            p.choice("ASSUMPTIONS", tr("Where a soil value was not measured"), map(tr, ASSUMPTION_TITLES.values())),
            p.switch("FINES_ONLY", tr("Screen by FC alone (no Ip clause, no limits on water depth or grain size)")),
            p.switch("PLEISTOCENE", tr("Also assess Pleistocene layers")),
            p.choice(
                "FC_SOURCE",
                tr("FC where none is measured"),
                (tr("As the method has it"), tr("From the soil name"), tr("From the N value")),
            ),
            p.switch("WEIGHT_AT_TEST", tr("Take PL's depth weight at the test depth, not mid-interval")),
            soil_names_parameter(),
            p.file("SOIL_DEFAULTS", tr("Your own table of soil defaults")),
            p.file("STRAIN_CHART", tr("Your own strain chart")),
        ),
    ]


def like_map_parameter() -> p.Parameter:
    return p.features("LIKE", tr("Or take the earthquake and all settings from this map"), p.POLYGONS, optional=True)


def soil_names_parameter() -> p.Parameter:
    return p.file("SOIL_NAMES", tr("Your own table of soil names"))


def legend_parameter(default: int | None = 0) -> p.Parameter:
    label = (
        tr("Wording of the legend") if default is not None else tr("Wording of the legend (empty keeps the input's)")
    )
    return p.choice("LEGEND", label, (tr(wording.title) for wording in LEGENDS.values()), default)


def lot_basis_parameter() -> p.Parameter:
    return p.choice("LOT_BASIS", tr("Housing-lot rank by"), (tr("PL value"), tr("Settlement (Dcy)")))


def worst_hole_parameter() -> p.Parameter:
    return p.switch("WORST_HOLE", tr("Never class a cell lower than a borehole inside it"), True)


def variogram_parameters() -> list[p.Parameter]:
    return p.advanced(
        p.number("NUGGET", tr("Manual variogram: nugget"), None, 0, 1e9, 4),
        p.number("SILL", tr("Manual variogram: partial sill"), None, 0, 1e9, 4),
        p.number("RANGE", tr("Manual variogram: range (m)"), None, 0, 1e7, 1),
    )


def estimation_parameters() -> list[p.Parameter]:
    short = (
        tr("Take the ground below them from longer holes"),
        tr("Use them as logged (a lower bound)"),
        tr("Leave them out"),
    )
    return [
        *p.advanced(
            p.choice("ESTIMATOR", tr("Estimate between boreholes"), map(tr, ESTIMATOR_TITLES.values())),
            p.max_distance(),
            p.number("NEIGHBOURS", tr("Boreholes for each estimate"), DEFAULT_BOREHOLES_PER_ESTIMATE, 1, 64, 0),
            p.choice("SHORT_HOLES", tr("Holes that stop short of 20 m"), short),
        ),
        *variogram_parameters(),
    ]


def land_parameters() -> list[p.Parameter]:
    return [
        p.field("GWL_FIELD", tr("Water depth of each cell (m)"), "MESH"),
        p.field("HEIGHT_FIELD", tr("Ground height of each cell (m)"), "MESH"),
        p.field("ZONE_FIELD", tr("Landform zone: only holes in a cell's zone count"), "MESH"),
    ]


def far_distance_parameter() -> p.Parameter:
    label = tr("Second limit, for lowland with no borehole in reach (m)")
    return p.number("FAR_DISTANCE", label, DEFAULT_FAR_DISTANCE_M, 0, 1e5, 1)


def ponds_parameter() -> p.Parameter:
    return p.features("PONDS", tr("Old ponds"), p.POLYGONS, optional=True)


def improved_parameter() -> p.Parameter:
    return p.features("IMPROVED", tr("Improved ground"), p.POLYGONS, optional=True)


def clear_ponds_parameter() -> p.Parameter:
    return p.switch("CLEAR_PONDS", tr("Clear the old ponds of an earlier result"))


def share_parameters() -> list[p.Parameter]:
    return p.advanced(
        clear_ponds_parameter(),
        p.number("POND_SHARE", tr("A cell is a pond if more than this share of it is (%)"), 0.0, 0, 100, 1),
        p.number("IMPROVED_SHARE", tr("A cell is improved if at least this share of it is (%)"), 90.0, 0, 100, 1),
    )


def landform_parameters() -> list[p.Parameter]:
    return [
        p.field("LANDFORM_FIELD", tr("Landform of each cell (JCODE or its name)"), "MESH"),
        p.raster("DEM", tr("Ground heights (DEM)"), optional=True),
        *p.advanced(
            p.features("VALLEY_FILL", tr("Valley fills: upland that is still assessed"), p.POLYGONS, optional=True),
            p.file("LANDFORMS", tr("Your own table of landforms")),
            far_distance_parameter(),
            p.number("MAX_SLOPE", tr("With a DEM, mask ground steeper than (°)"), None, 1, 60, 1),
        ),
    ]


def borehole_outputs() -> list[p.Parameter]:
    return [
        p.sink("OUTPUT", tr("Boreholes"), p.POINTS),
        p.sink("PROBLEMS", tr("Problems"), p.TABLE, optional=True),
        p.file_output(
            "SOIL_DEFAULTS", tr("Soil defaults from these lab tests"), "csv", optional=True, by_default=False
        ),
    ]
