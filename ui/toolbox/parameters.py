"""Short constructors for Processing parameters. Labels arrive translated."""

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
SHAPES = core.QgsProcessing.SourceType.TypeVectorAnyGeometry
ANY_LAYER = core.QgsProcessing.SourceType.TypeMapLayer
TABLE = core.QgsProcessing.SourceType.TypeVector


def with_defaults(algorithm: core.QgsProcessingAlgorithm, values: dict[str, Any]) -> dict[str, Any]:
    """Outside the dialog, QGIS ignores the default of a layer or a field, and every default of a model."""
    inputs = (definition for definition in algorithm.parameterDefinitions() if not definition.isDestination())
    return {**{known.name(): known.defaultValue() for known in inputs if known.defaultValue() is not None}, **values}


def with_typed_class(values: dict[str, Any]) -> dict[str, Any]:
    """A script may give the shaking as 6強, which QGIS would refuse as no number."""
    from ...liq_core.shaking.intensity_classes import class_intensities, is_intensity_class_name  # This loads pandas.

    if not is_intensity_class_name(values.get("SHAKING")):
        return values
    return {**values, "SHAKING": class_intensities(values["SHAKING"]), "SHAKING_UNIT": int(ShakingUnit.INTENSITY_CLASS)}


def advanced(*parameters: Parameter) -> list[Parameter]:
    for parameter in parameters:
        parameter.setFlags(parameter.flags() | Parameter.Flag.FlagAdvanced)
    return list(parameters)


def features(name: str, label: str, *kinds: Any, optional: bool = False) -> Parameter:
    return core.QgsProcessingParameterFeatureSource(name, label, list(kinds), optional=optional)


def raster(name: str, label: str, optional: bool = False) -> Parameter:
    return core.QgsProcessingParameterRasterLayer(name, label, optional=optional)


def field(name: str, label: str, parent: str, optional: bool = True, default: str | None = None) -> Parameter:
    return core.QgsProcessingParameterField(name, label, default, parent, optional=optional)


def number(name: str, label: str, default: float | None, low: float, high: float, decimals: int = 2) -> Parameter:
    """Optional if it has no default. No decimals makes it an integer."""
    types = core.QgsProcessingParameterNumber.Type
    parameter = core.QgsProcessingParameterNumber(
        name, label, types.Double if decimals else types.Integer, default, default is None, low, high
    )
    parameter.setMetadata({"widget_wrapper": {"decimals": decimals}})
    return parameter


def choice(name: str, label: str, options: Iterable[str], default: int | None = 0) -> Parameter:
    return core.QgsProcessingParameterEnum(name, label, list(options), defaultValue=default, optional=default is None)


def switch(name: str, label: str, default: bool = False) -> Parameter:
    return core.QgsProcessingParameterBoolean(name, label, default)


def words(name: str, label: str, multiline: bool = False) -> Parameter:
    return core.QgsProcessingParameterString(name, label, multiLine=multiline, optional=True)


def file(name: str, label: str, patterns: str = "*.csv *.xlsx", optional: bool = True) -> Parameter:
    file_filter = f"{tr('Supported files')} ({patterns} {patterns.upper()});;{tr('All files')} (*.*)"
    return core.QgsProcessingParameterFile(name, label, optional=optional, fileFilter=file_filter)


def sink(name: str, label: str, kind: Any, optional: bool = False, by_default: bool = True) -> Parameter:
    return core.QgsProcessingParameterFeatureSink(name, label, kind, optional=optional, createByDefault=by_default)


def file_output(name: str, label: str, *suffixes: str, optional: bool = False, by_default: bool = True) -> Parameter:
    file_filter = ";;".join(f"{suffix.upper()} (*.{suffix})" for suffix in suffixes)
    return core.QgsProcessingParameterFileDestination(
        name, label, file_filter, optional=optional, createByDefault=by_default
    )


def boreholes(optional: bool = False) -> Parameter:
    return features("BOREHOLES", tr("Boreholes"), POINTS, optional=optional)


def mesh(optional: bool = False) -> Parameter:
    return features("MESH", tr("Mesh"), POLYGONS, optional=optional)


def language() -> Parameter:
    return choice("LANGUAGE", tr("Language of the output"), LANGUAGE_NAMES)


def study() -> Parameter:
    return file("STUDY", tr("The study's file"), "*.liqmap", optional=False)


def commission() -> list[Parameter]:
    return [words("PROJECT", tr("Name of the job")), words("FIRM", tr("Firm")), words("CLIENT", tr("Client"))]


def base_map() -> Parameter:
    return switch("BASE_MAP", tr("Lay GSI's pale map under it (needs the internet)"))


def other_layers() -> Parameter:
    label = tr("Other layers (vectors go on top, rasters below)")
    return core.QgsProcessingParameterMultipleLayers("LAYERS", label, ANY_LAYER, optional=True)


def max_distance(default: float = 1000) -> Parameter:
    return number("MAX_DISTANCE", tr("Maximum distance to a borehole (m)"), default, 0, 1e6, 1)
