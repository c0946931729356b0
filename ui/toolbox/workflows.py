"""Processing models that follow published workflows.

They are built from the table `WORKFLOWS` and not read from files, so that their labels are in the user's language.
"""

from __future__ import annotations

from collections.abc import Iterator
from enum import IntEnum
from typing import Any, NamedTuple

from qgis import core
from qgis.PyQt.QtCore import QPointF
from qgis.PyQt.QtGui import QIcon

from ...liq_core.choices import EstimatorKind, Method, Motion, ShakingUnit
from ...liq_core.classes import Legend
from ...liq_core.text import mark, tr
from ..paths import SAMPLE_TOWN, icon
from .algorithm import Group
from .parameters import with_defaults


class ModelInput(NamedTuple):
    """A value that the model asks the user for. Its definition is copied from the parameter of the step."""

    name: str
    default: Any
    """For a layer, this is the name of a table of the sample town."""
    label: str | None = None
    """None keeps the label of the step's parameter."""
    parent: str | None = None
    """For a field, this is the name of the model's input whose layer has the field."""


class StepOutput(NamedTuple):
    """A value that is the output of an earlier step."""

    step: str
    output: str = "OUTPUT"


class Step(NamedTuple):
    algorithm: str
    values: dict[str, Any]
    """A `ModelInput`, a `StepOutput` or a fixed value, by parameter name. Other parameters keep their defaults."""
    outputs: tuple[str, ...] = ()
    """The step's outputs that are also outputs of the model."""


class Workflow(NamedTuple):
    name: str
    title: str
    help: str
    steps: tuple[Step, ...]


# Positions on the modeler's canvas. Inputs, steps and outputs each stand in a column.
_INPUT_X = 150
_FIRST_INPUT_Y = 60
_INPUT_SPACING = 70
_STEP_X = 480
_FIRST_STEP_Y = 100
_STEP_SPACING = 220
_OUTPUT_X = 780
_OUTPUT_SPACING = 55

_BOREHOLES = ModelInput("BOREHOLES", "boreholes")
_MESH = ModelInput("MESH", "mesh")
_PONDS = ModelInput("PONDS", "ponds")
_PGA_LABEL = mark("Field of peak acceleration (gal)")
_RISK_AND_SETTLEMENT = ("OUTPUT", "SETTLEMENT")
_VOLUME_AND_SECTION_VALUES = {
    "BOREHOLES": _BOREHOLES,
    "MESH": _MESH,
    "SHAKING_FIELD": ModelInput("SHAKING_FIELD", "pga_inland", _PGA_LABEL, parent="MESH"),
    "METHOD": ModelInput("METHOD", Method.JRA_1996),
    "MOTION": ModelInput("MOTION", Motion.TYPE_I),
}

WORKFLOWS = (
    Workflow(
        "funabashi",
        mark("Funabashi City's workflow"),
        mark(
            "Interpolates the lowland's groundwater, then assesses the lowland, and plateau cells with a soft surface "
            "layer, by JRA 2012 with Kamei's correction and each cell's representative borehole. The city's own table "
            "takes the depth weight at the test depth. Its unit weights depend on soil and N, but its report does not "
            "list them: give yours with the columns N_from and N_to."
        ),
        (
            Step("groundwater", {"BOREHOLES": _BOREHOLES, "MESH": _MESH, "LOWLAND": ModelInput("LOWLAND", "lowland")}),
            Step(
                "assessmesh",
                {
                    "BOREHOLES": _BOREHOLES,
                    "MESH": StepOutput("groundwater"),
                    "TARGET_AREA": ModelInput("LOWLAND", "lowland"),
                    "SHAKING_FIELD": ModelInput("SHAKING_FIELD", "pga_inland", _PGA_LABEL, parent="MESH"),
                    "MOTION": ModelInput("MOTION", Motion.TYPE_II),
                    "METHOD": Method.KAMEI,
                    "LEGEND": Legend.FUNABASHI,
                    "ESTIMATOR": EstimatorKind.REPRESENTATIVE,
                    "GWL_FIELD": "gwl_m",
                    "KEEP_SOFT": True,
                    "WEIGHT_AT_TEST": ModelInput("WEIGHT_AT_TEST", False),
                    "SOIL_DEFAULTS": ModelInput("SOIL_DEFAULTS", None),
                },
                outputs=_RISK_AND_SETTLEMENT,
            ),
        ),
    ),
    Workflow(
        "yokohama",
        mark("Yokohama City's workflow"),
        mark(
            "Assesses every cell from the SI value under long-duration or ordinary motion with its representative "
            "borehole, then forces old ponds to the highest class and improved ground to the lowest."
        ),
        (
            Step(
                "assessmesh",
                {
                    "BOREHOLES": _BOREHOLES,
                    "MESH": _MESH,
                    "SHAKING_FIELD": ModelInput(
                        "SHAKING_FIELD", "si_trench", mark("Field of the SI value (cm/s)"), parent="MESH"
                    ),
                    "MAGNITUDE": ModelInput("MAGNITUDE", 9.0),
                    "PONDS": _PONDS,
                    "SHAKING_UNIT": ShakingUnit.SI,
                    "METHOD": Method.SI,
                    "MOTION": ModelInput("MOTION", Motion.LONG_DURATION),
                    "LEGEND": Legend.YOKOHAMA,
                    "ESTIMATOR": EstimatorKind.REPRESENTATIVE,
                },
                outputs=_RISK_AND_SETTLEMENT,
            ),
        ),
    ),
    Workflow(
        "jra2017downscaled",
        mark("JRA 2017 at 250 m, downscaled to 50 m"),
        mark(
            "Assesses 250 m cells by JRA 2017, screening by FC alone and including Pleistocene sand, then gives each "
            "50 m cell the mean of its landform."
        ),
        (
            Step(
                "assessmesh",
                {
                    "BOREHOLES": _BOREHOLES,
                    "MESH": ModelInput("COARSE", "mesh250", mark("250 m mesh")),
                    "SHAKING_FIELD": ModelInput("SHAKING_FIELD", "pga_inland", _PGA_LABEL, parent="COARSE"),
                    "MOTION": ModelInput("MOTION", Motion.TYPE_II),
                    "ESTIMATOR": EstimatorKind.REPRESENTATIVE,
                    "FINES_ONLY": True,
                    "PLEISTOCENE": True,
                },
            ),
            Step(
                "downscale",
                {
                    "INPUT": StepOutput("assessmesh"),
                    "BOREHOLES": _BOREHOLES,
                    "PONDS": _PONDS,
                    "MESH": _MESH,
                    "INPUT_FIELD": ModelInput("COARSE_FIELD", "landform", parent="COARSE"),
                    "MESH_FIELD": ModelInput("MESH_FIELD", "landform", parent="MESH"),
                },
                outputs=_RISK_AND_SETTLEMENT,
            ),
        ),
    ),
    Workflow(
        "groundandflow",
        mark("3-D ground, section and lateral flow"),
        mark("Estimates the liquefied ground on 1 m slices, draws a cross-section, and predicts lateral flow."),
        (
            Step(
                "krigevolume",
                _VOLUME_AND_SECTION_VALUES,
                outputs=("OUTPUT", "CELLS", "REPORT"),
            ),
            Step(
                "section",
                {**_VOLUME_AND_SECTION_VALUES, "LINE": ModelInput("LINE", "section")},
                outputs=("OUTPUT",),
            ),
            Step(
                "lateralflow",
                {"INPUT": StepOutput("krigevolume", "CELLS"), "QUAYS": ModelInput("QUAYS", "quays")},
                outputs=("OUTPUT",),
            ),
        ),
    ),
)


def build_model(workflow: Workflow, on_sample: bool = True) -> dict[str, Any]:
    """Build the model, in the form that QGIS stores.

    With `on_sample` it is for the toolbox, and its layers default to the sample town. Without, it is a copy for the
    user to edit in the modeler.
    """
    model = core.QgsProcessingModelAlgorithm(tr(workflow.title), tr("LiqMap"))
    for index, step in enumerate(workflow.steps):
        step_y = _FIRST_STEP_Y + _STEP_SPACING * index
        child = core.QgsProcessingModelChildAlgorithm(f"liqmap:{step.algorithm}")
        child.setChildId(step.algorithm)
        child.setDescription(child.algorithm().displayName())
        child.setPosition(QPointF(_STEP_X, step_y))
        values = {**_default_values(child.algorithm()), **step.values}
        for name, value in values.items():
            definition = child.algorithm().parameterDefinition(name)
            if isinstance(value, ModelInput) and model.parameterDefinition(value.name) is None:
                _add_model_input(model, value, definition, on_sample)
            child.addParameterSources(name, [_parameter_source(value)])
        child.setModelOutputs(_model_outputs(step, child.algorithm(), step_y, on_sample))
        model.addChildAlgorithm(child)
    stored_model = dict(model.toVariant())
    # Without this key, every QGIS names the outputs "step:OUTPUT". With it, newer ones name them after their labels.
    stored_model.pop("internal_version", None)
    return stored_model


def _default_values(algorithm: core.QgsProcessingAlgorithm) -> dict[str, Any]:
    # The modeler calls a step invalid unless it states every value that is not optional.
    defaults = with_defaults(algorithm, {})
    for definition in algorithm.parameterDefinitions():
        # If an optional layer were left unset, the modeler would choose the model's first input for it.
        if definition.type() in ("source", "raster"):
            defaults[definition.name()] = None
    return defaults


def _parameter_source(value: Any) -> Any:
    """Convert one of a step's values to the object that tells QGIS where the value comes from."""
    sources = core.QgsProcessingModelChildParameterSource
    if isinstance(value, StepOutput):
        return sources.fromChildOutput(value.step, value.output)
    if isinstance(value, ModelInput):
        return sources.fromModelParameter(value.name)
    return sources.fromStaticValue(_plain_value(value))


def _plain_value(value: Any) -> Any:
    """Convert a member of an enum to an integer, which QGIS can store."""
    return int(value) if isinstance(value, IntEnum) else value


def _add_model_input(
    model: core.QgsProcessingModelAlgorithm, model_input: ModelInput, definition: Any, on_sample: bool
) -> None:
    """Give the model a parameter that is a copy of `definition`, the parameter of a step."""
    parameter = definition.clone()
    parameter.setName(model_input.name)
    parameter.setDescription(tr(model_input.label) if model_input.label else definition.description())
    parameter.setFlags(definition.flags() & ~definition.Flag.FlagAdvanced)
    parameter.setDefaultValue(_default_of_input(model_input, definition, on_sample))
    if model_input.parent:
        parameter.setParentLayerParameterName(model_input.parent)
    component = core.QgsProcessingModelParameter(model_input.name)
    component.setPosition(QPointF(_INPUT_X, _FIRST_INPUT_Y + _INPUT_SPACING * len(model.parameterComponents())))
    model.addModelParameter(parameter, component)
    model.setParameterOrder([added.name() for added in model.parameterDefinitions() if not added.isDestination()])


def _default_of_input(model_input: ModelInput, definition: Any, on_sample: bool) -> Any:
    if definition.type() != "source":
        return _plain_value(model_input.default)
    # Optional layers have no default, so that a user who chooses other logs is not left with the sample's ponds.
    is_required = model_input is _BOREHOLES or not definition.flags() & definition.Flag.FlagOptional
    if on_sample and is_required:
        return _sample_source(model_input)
    return None


def _sample_source(layer_input: ModelInput) -> str:
    return f"{SAMPLE_TOWN}|layername={layer_input.default}"


def _model_outputs(
    step: Step, algorithm: core.QgsProcessingAlgorithm, step_y: int, on_sample: bool
) -> dict[str, core.QgsProcessingModelOutput]:
    outputs = {}
    for index, name in enumerate(step.outputs):
        label = algorithm.parameterDefinition(name).description()
        # Scripts use the names of the toolbox's models. The modeler shows the names, so its copy uses the labels.
        name_in_model = name if on_sample else label
        output = core.QgsProcessingModelOutput(name_in_model, label)
        output.setChildId(step.algorithm)
        output.setChildOutputName(name)
        output.setPosition(QPointF(_OUTPUT_X, step_y + _OUTPUT_SPACING * index))
        outputs[name_in_model] = output
    return outputs


class WorkflowModel(core.QgsProcessingModelAlgorithm):
    """A workflow as it appears in the toolbox."""

    def __init__(self, workflow: Workflow) -> None:
        super().__init__()
        self._workflow = workflow
        self.loadVariant(build_model(workflow))

    def name(self) -> str:
        return self._workflow.name

    def displayName(self) -> str:
        return tr(self._workflow.title)

    def group(self) -> str:
        return tr(Group.WORKFLOWS.value)

    def groupId(self) -> str:
        return Group.WORKFLOWS.name.lower()

    def icon(self) -> QIcon:
        return icon()

    def shortHelpString(self) -> str:
        how_to_use = tr(
            "By default, it runs on the synthetic sample town. Choose your own layers to run it on them. The plugin's "
            "menu gives you a copy to edit in the modeler."
        )
        return f"{tr(self._workflow.help)}\n{how_to_use}"

    def createInstance(self) -> WorkflowModel:
        return WorkflowModel(self._workflow)

    def _with_defaults_and_sample_layers(self, parameters: dict[str, Any]) -> dict[str, Any]:
        """Add the defaults. If the boreholes are those of the sample, its optional layers are used too."""
        values = with_defaults(self, parameters)
        if values["BOREHOLES"] == _sample_source(_BOREHOLES):
            for layer_input in self._layer_inputs():
                if values.get(layer_input.name) is None:
                    values[layer_input.name] = _sample_source(layer_input)
        return values

    def _layer_inputs(self) -> Iterator[ModelInput]:
        for step in self._workflow.steps:
            for value in step.values.values():
                if isinstance(value, ModelInput) and self.parameterDefinition(value.name).type() == "source":
                    yield value

    def checkParameterValues(self, parameters: dict[str, Any], context: core.QgsProcessingContext) -> Any:
        return super().checkParameterValues(self._with_defaults_and_sample_layers(parameters), context)

    def processAlgorithm(self, parameters: dict[str, Any], context: core.QgsProcessingContext, feedback: Any) -> Any:
        return super().processAlgorithm(self._with_defaults_and_sample_layers(parameters), context, feedback)
