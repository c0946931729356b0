"""What each parameter of the main job, `assessmesh`, is for.

Later steps and the study's dialogs ask this table which parameters they should copy or show. A test fails if the
algorithm has a parameter without a row here.
"""

from __future__ import annotations

from enum import Flag, auto


class Role(Flag):
    NONE = 0
    INPUT_DATA = auto()
    """It names a layer of boreholes, cells or heights. A later step is given this again, and never copies it."""
    SHAKING_SOURCE = auto()
    """It is one of the ways to give the size of the shaking."""
    SHAKING_UNIT = auto()
    METHOD = auto()
    """It chooses the FL method or the type of motion. A later step warns if its choice differs from the map's."""
    GROUND = auto()
    """It says how the ground is read or interpolated. A later step that leaves it at its default takes the map's."""
    CELL_FIELD = auto()
    """It names a field of the mesh that describes the ground of each cell."""
    SOIL_TABLE = auto()
    """It names a user's table, whose contents are kept in the record of the run."""
    OVERRIDE = auto()
    """It is about old ponds or improved ground, which a study applies in a separate step."""
    STUDY_SETTINGS = auto()
    """It is shown in a study's dialog of settings."""
    STUDY_LAND = auto()
    """It is shown in a study's dialog of landform and heights."""
    STUDY_LAND_ADVANCED = auto()
    """It is shown under Advanced in that dialog."""


# The dialogs show their parameters in this order.
PARAMETER_ROLES = {
    "BOREHOLES": Role.INPUT_DATA,
    "MESH": Role.INPUT_DATA,
    "SCENARIO": Role.NONE,
    "PRESET": Role.SHAKING_SOURCE,
    "SHAKING": Role.SHAKING_SOURCE,
    "SHAKING_FIELD": Role.SHAKING_SOURCE,
    "SHAKING_UNIT": Role.SHAKING_UNIT,
    "SEISMIC_ZONE": Role.NONE,
    "METHOD": Role.METHOD,
    "MOTION": Role.METHOD,
    "MAGNITUDE": Role.METHOD,
    "GWL_OFFSET": Role.GROUND,
    "LANDFORM_FIELD": Role.STUDY_LAND,
    "DEM": Role.INPUT_DATA | Role.STUDY_LAND,
    "MAX_SLOPE": Role.STUDY_LAND_ADVANCED,
    "VALLEY_FILL": Role.STUDY_LAND_ADVANCED,
    "TARGET_AREA": Role.STUDY_LAND_ADVANCED,
    "KEEP_SOFT": Role.NONE,
    "GWL_FIELD": Role.GROUND | Role.CELL_FIELD | Role.STUDY_LAND_ADVANCED,
    "HEIGHT_FIELD": Role.GROUND | Role.CELL_FIELD | Role.STUDY_LAND_ADVANCED,
    "ZONE_FIELD": Role.GROUND | Role.CELL_FIELD | Role.STUDY_LAND_ADVANCED,
    "FAR_DISTANCE": Role.STUDY_LAND_ADVANCED,
    "LANDFORMS": Role.STUDY_LAND_ADVANCED,
    "LEGEND": Role.STUDY_SETTINGS,
    "ESTIMATOR": Role.GROUND | Role.STUDY_SETTINGS,
    "MAX_DISTANCE": Role.GROUND | Role.STUDY_SETTINGS,
    "ASSUMPTIONS": Role.GROUND | Role.STUDY_SETTINGS,
    "DEFAULT_GWL": Role.GROUND | Role.STUDY_SETTINGS,
    "CLASS_BY": Role.STUDY_SETTINGS,
    "WORST_HOLE": Role.STUDY_SETTINGS,
    "SHORT_HOLES": Role.GROUND | Role.STUDY_SETTINGS,
    "SOIL_DEFAULTS": Role.SOIL_TABLE | Role.STUDY_SETTINGS,
    "SOIL_NAMES": Role.SOIL_TABLE | Role.STUDY_SETTINGS,
    "LOT_BASIS": Role.STUDY_SETTINGS,
    "FINES_ONLY": Role.GROUND | Role.STUDY_SETTINGS,
    "PLEISTOCENE": Role.GROUND | Role.STUDY_SETTINGS,
    "FC_SOURCE": Role.GROUND | Role.STUDY_SETTINGS,
    "WEIGHT_AT_TEST": Role.GROUND | Role.STUDY_SETTINGS,
    "STRAIN_CHART": Role.SOIL_TABLE | Role.STUDY_SETTINGS,
    "NEIGHBOURS": Role.GROUND | Role.STUDY_SETTINGS,
    "NUGGET": Role.GROUND | Role.STUDY_SETTINGS,
    "SILL": Role.GROUND | Role.STUDY_SETTINGS,
    "RANGE": Role.GROUND | Role.STUDY_SETTINGS,
    "PONDS": Role.OVERRIDE,
    "IMPROVED": Role.OVERRIDE,
    "CLEAR_PONDS": Role.NONE,
    "POND_SHARE": Role.OVERRIDE | Role.STUDY_SETTINGS,
    "IMPROVED_SHARE": Role.OVERRIDE | Role.STUDY_SETTINGS,
}


def parameters_with(roles: Role) -> tuple[str, ...]:
    """The names of the parameters that have any of these roles, in the table's order."""
    return tuple(name for name, its_roles in PARAMETER_ROLES.items() if its_roles & roles)
