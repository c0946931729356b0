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

DEFAULT_POND_SHARE_PCT = 0.0
DEFAULT_IMPROVED_SHARE_PCT = 90.0


def _shaking_parameters(layer_parameter: str) -> list[p.Parameter]:
    unit_titles = [tr(unit.title) for unit in SHAKING_UNITS.values()]
    preset_titles = [tr(preset.title) for preset in PRESETS]
    return [
        p.field("SHAKING_FIELD", tr("Shaking: from a field"), parent=layer_parameter),
        p.number("SHAKING", tr("Shaking: or one value for all"), default=None, minimum=0, maximum=1e6, decimals=3),
        p.choice("SHAKING_UNIT", tr("Unit of shaking"), unit_titles),
        p.choice("PRESET", tr("Shaking: or a preset or intensity class"), preset_titles, default=None),
    ]


def _seismic_zone_parameter() -> p.Parameter:
    zone_titles = [tr("Zone {zone}", zone=zone) for zone in SEISMIC_ZONES]
    return p.choice("SEISMIC_ZONE", tr("Seismic zone, for the JRA presets"), zone_titles)


def scenario_parameters(shaking_layer: str) -> list[p.Parameter]:
    """The shaking and the method. `shaking_layer` names the parameter whose layer may have a field of shaking."""
    return [
        *_shaking_parameters(shaking_layer),
        p.choice("METHOD", tr("Method"), map(tr, METHOD_TITLES.values())),
        p.choice("MOTION", tr("Type of motion"), map(tr, MOTION_TITLES.values())),
        p.text("SCENARIO", tr("Name of the scenario")),
        *p.advanced(
            p.number(
                "MAGNITUDE", tr("Magnitude (for AIJ and long duration)"), default=7.5, minimum=4, maximum=10, decimals=1
            ),
            _seismic_zone_parameter(),
            p.number("DEFAULT_GWL", tr("Water depth where none is logged (m)"), default=1.0, minimum=0, maximum=99),
            p.number(
                "GWL_OFFSET",
                tr("Add to every water depth (m; negative raises the water)"),
                default=0.0,
                minimum=-99,
                maximum=99,
            ),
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
            p.file_input("SOIL_DEFAULTS", tr("Your own table of soil defaults")),
            p.file_input("STRAIN_CHART", tr("Your own strain chart")),
        ),
    ]


def settings_from_map_parameter() -> p.Parameter:
    return p.vector_input("LIKE", tr("Or take the scenario and all settings from this map"), p.POLYGONS, optional=True)


def soil_names_parameter() -> p.Parameter:
    return p.file_input("SOIL_NAMES", tr("Your own table of soil names"))


def legend_parameter() -> p.Parameter:
    return p.choice("LEGEND", tr("Wording of the legend"), _legend_titles())


def optional_legend_parameter() -> p.Parameter:
    """The legend of an algorithm whose input is a result, and so already has one."""
    return p.choice("LEGEND", tr("Wording of the legend (empty keeps the input's)"), _legend_titles(), default=None)


def _legend_titles() -> list[str]:
    return [tr(wording.title) for wording in LEGENDS.values()]


def lot_basis_parameter() -> p.Parameter:
    return p.choice("LOT_BASIS", tr("Housing-lot rank by"), (tr("PL value"), tr("Settlement (Dcy)")))


def worst_hole_parameter() -> p.Parameter:
    return p.switch("WORST_HOLE", tr("Never class a cell lower than a borehole inside it"), default=True)


def variogram_parameters() -> list[p.Parameter]:
    return p.advanced(
        p.number("NUGGET", tr("Manual variogram: nugget"), default=None, minimum=0, maximum=1e9, decimals=4),
        p.number("SILL", tr("Manual variogram: partial sill"), default=None, minimum=0, maximum=1e9, decimals=4),
        p.number("RANGE", tr("Manual variogram: range (m)"), default=None, minimum=0, maximum=1e7, decimals=1),
    )


def estimation_parameters() -> list[p.Parameter]:
    """How a place is estimated from the boreholes around it."""
    short_hole_options = (
        tr("Take the ground below them from longer holes"),
        tr("Use them as logged (a lower bound)"),
        tr("Leave them out"),
    )
    return [
        *p.advanced(
            p.choice("ESTIMATOR", tr("Estimate between boreholes"), map(tr, ESTIMATOR_TITLES.values())),
            p.max_distance(),
            p.number(
                "NEIGHBOURS",
                tr("Boreholes for each estimate"),
                default=DEFAULT_BOREHOLES_PER_ESTIMATE,
                minimum=1,
                maximum=64,
                decimals=0,
            ),
            p.choice("SHORT_HOLES", tr("Short boreholes (ending above 20 m)"), short_hole_options),
        ),
        *variogram_parameters(),
    ]


def cell_field_parameters() -> list[p.Parameter]:
    """The fields of the mesh that describe the ground of each cell."""
    return [
        p.field("GWL_FIELD", tr("Water depth of each cell (m)"), parent="MESH"),
        p.field("HEIGHT_FIELD", tr("Ground height of each cell (m)"), parent="MESH"),
        p.field("ZONE_FIELD", tr("Landform zone: only boreholes in a cell's zone count"), parent="MESH"),
    ]


def far_distance_parameter() -> p.Parameter:
    label = tr("Second limit, for lowland with no borehole within the maximum distance (m)")
    return p.number("FAR_DISTANCE", label, default=DEFAULT_FAR_DISTANCE_M, minimum=0, maximum=1e5, decimals=1)


def ponds_parameter() -> p.Parameter:
    return p.vector_input("PONDS", tr("Old ponds"), p.POLYGONS, optional=True)


def improved_parameter() -> p.Parameter:
    return p.vector_input("IMPROVED", tr("Improved ground"), p.POLYGONS, optional=True)


def clear_ponds_parameter() -> p.Parameter:
    return p.switch("CLEAR_PONDS", tr("Clear the old ponds of an earlier result"))


def override_parameters() -> list[p.Parameter]:
    """The rules by which old ponds and improved ground force the class of a cell."""
    return p.advanced(
        clear_ponds_parameter(),
        p.number(
            "POND_SHARE",
            tr("A cell is a pond if more than this share of it is (%)"),
            default=DEFAULT_POND_SHARE_PCT,
            minimum=0,
            maximum=100,
            decimals=1,
        ),
        p.number(
            "IMPROVED_SHARE",
            tr("A cell is improved if at least this share of it is (%)"),
            default=DEFAULT_IMPROVED_SHARE_PCT,
            minimum=0,
            maximum=100,
            decimals=1,
        ),
    )


def landform_parameters() -> list[p.Parameter]:
    return [
        p.field("LANDFORM_FIELD", tr("Landform of each cell (JCODE or its name)"), parent="MESH"),
        p.raster_input("DEM", tr("Ground heights (DEM)"), optional=True),
        *p.advanced(
            p.vector_input("VALLEY_FILL", tr("Valley fills: upland that is still assessed"), p.POLYGONS, optional=True),
            p.file_input("LANDFORMS", tr("Your own table of landforms")),
            far_distance_parameter(),
            p.number(
                "MAX_SLOPE",
                tr("With a DEM, mask ground steeper than (°)"),
                default=None,
                minimum=1,
                maximum=60,
                decimals=1,
            ),
        ),
    ]


def borehole_outputs() -> list[p.Parameter]:
    return [
        p.layer_output("OUTPUT", tr("Boreholes"), p.POINTS),
        p.layer_output("PROBLEMS", tr("Problems"), p.TABLE, optional=True),
        p.file_output(
            "SOIL_DEFAULTS", tr("Soil defaults from these lab tests"), "csv", optional=True, create_by_default=False
        ),
    ]
