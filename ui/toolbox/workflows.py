"""Models that follow each source's workflow. They are built from this table, so they speak the user's language."""

from __future__ import annotations

from typing import Any, NamedTuple

from qgis import core
from qgis.PyQt.QtCore import QPointF
from qgis.PyQt.QtGui import QIcon

from ...liq_core.text import mark, tr
from ..paths import SAMPLE_TOWN, icon
from .algorithm import Group
from .parameters import with_defaults


class Input(NamedTuple):
    """A parameter of the model, copied from the step's own. A layer's default is a table of the sample town."""

    name: str
    default: Any
    label: str | None = None
    parent: str | None = None


class From(NamedTuple):
    step: str
    output: str = "OUTPUT"


class Step(NamedTuple):
    algorithm: str
    values: dict[str, Any]
    outputs: tuple[str, ...] = ()


class Workflow(NamedTuple):
    name: str
    title: str
    help: str
    steps: tuple[Step, ...]


_BOREHOLES, _MESH, _PONDS = Input("BOREHOLES", "boreholes"), Input("MESH", "mesh"), Input("PONDS", "ponds")
_GAL = mark("Field of peak acceleration (gal)")
_MAPS = ("OUTPUT", "SETTLEMENT")
_GROUND = {
    "BOREHOLES": _BOREHOLES,
    "MESH": _MESH,
    "SHAKING_FIELD": Input("SHAKING_FIELD", "pga_inland", _GAL, "MESH"),
    "METHOD": Input("METHOD", 1),
    "MOTION": Input("MOTION", 0),
}

WORKFLOWS = (
    Workflow(
        "funabashi",
        mark("Funabashi City's workflow"),
        mark(
            "Interpolates the lowland's groundwater, then assesses the lowland, and plateau cells with a soft surface "
            "layer, by JRA 2012 with Kamei's correction and each cell's representative borehole. The city's own table "
            "takes the depth weight at the test depth. Its unit weights go by soil and N, but its report "
            "does not list them: give yours with the columns N_from and N_to."
        ),
        (
            Step("groundwater", {"BOREHOLES": _BOREHOLES, "MESH": _MESH, "LOWLAND": Input("LOWLAND", "lowland")}),
            Step(
                "assessmesh",
                {
                    "BOREHOLES": _BOREHOLES,
                    "MESH": From("groundwater"),
                    "TARGET_AREA": Input("LOWLAND", "lowland"),
                    "SHAKING_FIELD": Input("SHAKING_FIELD", "pga_inland", _GAL, "MESH"),
                    "MOTION": Input("MOTION", 1),
                    "METHOD": 2,
                    "LEGEND": 1,
                    "ESTIMATOR": 1,
                    "GWL_FIELD": "gwl_m",
                    "KEEP_SOFT": True,
                    "WEIGHT_AT_TEST": Input("WEIGHT_AT_TEST", False),
                    "SOIL_DEFAULTS": Input("SOIL_DEFAULTS", None),
                },
                _MAPS,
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
                    "SHAKING_FIELD": Input("SHAKING_FIELD", "si_trench", mark("Field of the SI value (cm/s)"), "MESH"),
                    "MAGNITUDE": Input("MAGNITUDE", 9.0),
                    "PONDS": _PONDS,
                    "SHAKING_UNIT": 3,
                    "METHOD": 3,
                    "MOTION": Input("MOTION", 2),
                    "LEGEND": 2,
                    "ESTIMATOR": 1,
                },
                _MAPS,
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
                    "MESH": Input("COARSE", "mesh250", mark("250 m mesh")),
                    "SHAKING_FIELD": Input("SHAKING_FIELD", "pga_inland", _GAL, "COARSE"),
                    "MOTION": Input("MOTION", 1),
                    "ESTIMATOR": 1,
                    "FINES_ONLY": True,
                    "PLEISTOCENE": True,
                },
            ),
            Step(
                "downscale",
                {
                    "INPUT": From("assessmesh"),
                    "BOREHOLES": _BOREHOLES,
                    "PONDS": _PONDS,
                    "MESH": _MESH,
                    "INPUT_FIELD": Input("COARSE_FIELD", "landform", parent="COARSE"),
                    "MESH_FIELD": Input("MESH_FIELD", "landform", parent="MESH"),
                },
                _MAPS,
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
                _GROUND,
                ("OUTPUT", "CELLS", "REPORT"),
            ),
            Step(
                "section",
                {**_GROUND, "LINE": Input("LINE", "section")},
                ("OUTPUT",),
            ),
            Step("lateralflow", {"INPUT": From("krigevolume", "CELLS"), "QUAYS": Input("QUAYS", "quays")}, ("OUTPUT",)),
        ),
    ),
)


def build_model(workflow: Workflow, on_sample: bool = True) -> dict[str, Any]:
    """The model as QGIS stores it."""
    model = core.QgsProcessingModelAlgorithm(tr(workflow.title), tr("LiqMap"))
    for number, step in enumerate(workflow.steps):
        child = core.QgsProcessingModelChildAlgorithm(f"liqmap:{step.algorithm}")
        child.setChildId(step.algorithm)
        child.setDescription(child.algorithm().displayName())
        child.setPosition(QPointF(480, 100 + 220 * number))
        # The modeler calls a step invalid unless it states every value that is not optional.
        defaults = with_defaults(child.algorithm(), {})
        # Left unset, an optional layer would open with the model's first input chosen.
        defaults |= {
            own.name(): None for own in child.algorithm().parameterDefinitions() if own.type() in ("source", "raster")
        }
        for name, value in {**defaults, **step.values}.items():
            child.addParameterSources(
                name, [_source(model, child.algorithm().parameterDefinition(name), value, on_sample)]
            )
        outputs = {}
        for place, name in enumerate(step.outputs):
            label = child.algorithm().parameterDefinition(name).description()
            # The modeler shows an output's name. In the toolbox the names are what scripts use.
            shown = name if on_sample else label
            outputs[shown] = output = core.QgsProcessingModelOutput(shown, label)
            output.setChildId(step.algorithm)
            output.setChildOutputName(name)
            output.setPosition(QPointF(780, 100 + 220 * number + 55 * place))
        child.setModelOutputs(outputs)
        model.addChildAlgorithm(child)
    stored = dict(model.toVariant())
    # Without this mark every QGIS names the outputs "step:OUTPUT"; with it, newer ones name them after their labels.
    stored.pop("internal_version", None)
    return stored


def _of_the_sample(layer: Input) -> str:
    return f"{SAMPLE_TOWN}|layername={layer.default}"


def _source(model: core.QgsProcessingModelAlgorithm, definition: Any, value: Any, on_sample: bool) -> Any:
    sources = core.QgsProcessingModelChildParameterSource
    if isinstance(value, From):
        return sources.fromChildOutput(*value)
    if not isinstance(value, Input):
        return sources.fromStaticValue(value)
    if model.parameterDefinition(value.name) is None:
        parameter, component = definition.clone(), core.QgsProcessingModelParameter(value.name)
        parameter.setName(value.name)
        parameter.setDescription(tr(value.label) if value.label else definition.description())
        parameter.setFlags(definition.flags() & ~definition.Flag.FlagAdvanced)
        is_layer = definition.type() == "source"
        # A user who chooses their own logs must not be left with the sample's ponds.
        has_sample = on_sample and (value is _BOREHOLES or not definition.flags() & definition.Flag.FlagOptional)
        parameter.setDefaultValue((_of_the_sample(value) if has_sample else None) if is_layer else value.default)
        if value.parent:
            parameter.setParentLayerParameterName(value.parent)
        component.setPosition(QPointF(150, 60 + 70 * len(model.parameterComponents())))
        model.addModelParameter(parameter, component)
        model.setParameterOrder([known.name() for known in model.parameterDefinitions() if not known.isDestination()])
    return sources.fromModelParameter(value.name)


class WorkflowModel(core.QgsProcessingModelAlgorithm):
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
        return (
            tr(self._workflow.help)
            + "\n"
            + tr(
                "As it opens, it runs on the synthetic sample town. Choose your own layers to run it on them. The "
                "plugin's menu gives you a copy to edit in the modeler."
            )
        )

    def createInstance(self) -> WorkflowModel:
        return WorkflowModel(self._workflow)

    def _completed(self, parameters: dict[str, Any]) -> dict[str, Any]:
        """On the sample's own logs, its optional layers are used too."""
        values = with_defaults(self, parameters)
        inputs = [own for step in self._workflow.steps for own in step.values.values() if isinstance(own, Input)]
        layers = [own for own in inputs if self.parameterDefinition(own.name).type() == "source"]
        if values["BOREHOLES"] == _of_the_sample(_BOREHOLES):
            values |= {own.name: _of_the_sample(own) for own in layers if values.get(own.name) is None}
        return values

    def checkParameterValues(self, parameters: dict[str, Any], context: core.QgsProcessingContext) -> Any:
        return super().checkParameterValues(self._completed(parameters), context)

    def processAlgorithm(self, parameters: dict[str, Any], context: core.QgsProcessingContext, feedback: Any) -> Any:
        return super().processAlgorithm(self._completed(parameters), context, feedback)
