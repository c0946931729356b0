"""Short constructors for Processing parameters. The caller translates each label."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from qgis import core
from qgis.core import QgsProcessingParameterDefinition as Parameter

from ...liq_core.choices import ShakingUnit
from ...liq_core.text import tr
from ..translation import LANGUAGE_NAMES

POINTS = core.QgsProcessing.SourceType.TypeVectorPoint
LINES = core.QgsProcessing.SourceType.TypeVectorLine
POLYGONS = core.QgsProcessing.SourceType.TypeVectorPolygon
ANY_GEOMETRY = core.QgsProcessing.SourceType.TypeVectorAnyGeometry
ANY_LAYER = core.QgsProcessing.SourceType.TypeMapLayer
TABLE = core.QgsProcessing.SourceType.TypeVector


def with_defaults(algorithm: core.QgsProcessingAlgorithm, values: dict[str, Any]) -> dict[str, Any]:
    """Add the default of each input that has no entry in `values`.

    Outside the dialog, QGIS ignores the default of a layer or a field, and every default of a model.
    """
    defaults = {
        definition.name(): definition.defaultValue()
        for definition in algorithm.parameterDefinitions()
        if not definition.isDestination() and definition.defaultValue() is not None
    }
    return {**defaults, **values}


def with_intensity_class_as_number(values: dict[str, Any]) -> dict[str, Any]:
    """Convert shaking that a script gives as an intensity class, such as 6強. QGIS accepts only a number."""
    from ...liq_core.shaking.intensity_classes import class_intensities, is_intensity_class_name  # This loads pandas.

    if not is_intensity_class_name(values.get("SHAKING")):
        return values
    return {**values, "SHAKING": class_intensities(values["SHAKING"]), "SHAKING_UNIT": int(ShakingUnit.INTENSITY_CLASS)}


def advanced(*parameters: Parameter) -> list[Parameter]:
    """Put the parameters under Advanced in the dialog."""
    for parameter in parameters:
        parameter.setFlags(parameter.flags() | Parameter.Flag.FlagAdvanced)
    return list(parameters)


def vector_input(name: str, label: str, *geometry_types: Any, optional: bool = False) -> Parameter:
    return core.QgsProcessingParameterFeatureSource(name, label, list(geometry_types), optional=optional)


def raster_input(name: str, label: str, optional: bool = False) -> Parameter:
    return core.QgsProcessingParameterRasterLayer(name, label, optional=optional)


def file_input(name: str, label: str, patterns: str = "*.csv *.xlsx", optional: bool = True) -> Parameter:
    file_filter = f"{tr('Supported files')} ({patterns} {patterns.upper()});;{tr('All files')} (*.*)"
    return core.QgsProcessingParameterFile(name, label, optional=optional, fileFilter=file_filter)


def folder_input(name: str, label: str) -> Parameter:
    """An optional folder that already exists."""
    return core.QgsProcessingParameterFile(name, label, core.QgsProcessingParameterFile.Behavior.Folder, optional=True)


def field(name: str, label: str, parent: str, optional: bool = True, default: str | None = None) -> Parameter:
    """A field of the layer that is chosen for the parameter `parent`."""
    return core.QgsProcessingParameterField(name, label, default, parent, optional=optional)


def number(
    name: str, label: str, *, default: float | None, minimum: float, maximum: float, decimals: int = 2
) -> Parameter:
    """A number, which is optional if it has no default. With no decimals it is an integer."""
    types = core.QgsProcessingParameterNumber.Type
    number_type = types.Integer if decimals == 0 else types.Double
    optional = default is None
    parameter = core.QgsProcessingParameterNumber(name, label, number_type, default, optional, minimum, maximum)
    parameter.setMetadata({"widget_wrapper": {"decimals": decimals}})
    return parameter


def choice(name: str, label: str, options: Iterable[str], default: int | None = 0) -> Parameter:
    """A drop-down list, whose value is the index of an option. It is optional if it has no default.

    The order and the English text of released options are pinned by a test. Add new options at the end.
    """
    return core.QgsProcessingParameterEnum(name, label, list(options), defaultValue=default, optional=default is None)


def switch(name: str, label: str, default: bool = False) -> Parameter:
    """A check box."""
    return core.QgsProcessingParameterBoolean(name, label, default)


def text(name: str, label: str, multiline: bool = False) -> Parameter:
    """Optional free text."""
    return core.QgsProcessingParameterString(name, label, multiLine=multiline, optional=True)


def layer_output(
    name: str, label: str, geometry_type: Any, optional: bool = False, create_by_default: bool = True
) -> Parameter:
    return core.QgsProcessingParameterFeatureSink(
        name, label, geometry_type, optional=optional, createByDefault=create_by_default
    )


def file_output(
    name: str, label: str, *suffixes: str, optional: bool = False, create_by_default: bool = True
) -> Parameter:
    """A file to write. The first suffix is the default format."""
    file_filter = ";;".join(f"{suffix.upper()} (*.{suffix})" for suffix in suffixes)
    return core.QgsProcessingParameterFileDestination(
        name, label, file_filter, optional=optional, createByDefault=create_by_default
    )


def boreholes(optional: bool = False) -> Parameter:
    return vector_input("BOREHOLES", tr("Boreholes"), POINTS, optional=optional)


def mesh(optional: bool = False) -> Parameter:
    return vector_input("MESH", tr("Mesh"), POLYGONS, optional=optional)


def language() -> Parameter:
    return choice("LANGUAGE", tr("Language of the output"), LANGUAGE_NAMES)


def study_file() -> Parameter:
    return file_input("STUDY", tr("The study's file"), "*.liqmap", optional=False)


def contract_details() -> list[Parameter]:
    return [text("PROJECT", tr("Name of the job")), text("FIRM", tr("Firm")), text("CLIENT", tr("Client"))]


def base_map() -> Parameter:
    return switch("BASE_MAP", tr("Use GSI's pale map as the base map (needs the internet)"))


def other_layers() -> Parameter:
    label = tr("Other layers (vectors go on top, rasters below)")
    return core.QgsProcessingParameterMultipleLayers("LAYERS", label, ANY_LAYER, optional=True)


def max_distance(default: float = 1000) -> Parameter:
    label = tr("Maximum distance to a borehole (m)")
    return number("MAX_DISTANCE", label, default=default, minimum=0, maximum=1e6, decimals=1)
