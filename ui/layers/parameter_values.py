"""Typed access to the parameters of one run."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
)
from qgis.PyQt.QtCore import QVariant

from ...liq_core.errors import InputError
from ...liq_core.text import tr


class ParameterValues:
    def __init__(
        self, algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> None:
        self.algorithm, self.parameters, self.context = algorithm, parameters, context

    def has_parameter(self, name: str) -> bool:
        return self.algorithm.parameterDefinition(name) is not None

    def is_given(self, name: str) -> bool:
        if not self.has_parameter(name):
            return False
        value = self.parameters.get(name)
        # Batch mode wraps even an output that was left blank.
        value = value.sink if isinstance(value, QgsProcessingOutputLayerDefinition) else value
        if isinstance(value, QgsProperty):
            value = value.value(self.context.expressionContext())[0]
        if value is None or isinstance(value, QVariant):
            value = self.algorithm.parameterDefinition(name).defaultValue()
        return not (value is None or isinstance(value, QVariant) or (isinstance(value, (str, list)) and not value))

    def label(self, name: str) -> str:
        return str(self.algorithm.parameterDefinition(name).description())

    def number(self, name: str) -> float:
        value = float(self.algorithm.parameterAsDouble(self.parameters, name, self.context))
        if not math.isfinite(value):
            raise InputError(tr("“{label}” must be a number.", label=self.label(name)))
        return value

    def optional_number(self, name: str) -> float | None:
        return self.number(name) if self.is_given(name) else None

    def choice(self, name: str) -> int:
        return int(self.algorithm.parameterAsEnum(self.parameters, name, self.context))

    def switch(self, name: str) -> bool:
        return bool(self.algorithm.parameterAsBoolean(self.parameters, name, self.context))

    def text(self, name: str) -> str | None:
        """A string, a field name or a path; None if it is empty or the algorithm has no such parameter."""
        return (
            (self.algorithm.parameterAsString(self.parameters, name, self.context) or None)
            if self.is_given(name)
            else None
        )

    def field_names(self, name: str) -> list[str]:
        """Several field names."""
        read = getattr(self.algorithm, "parameterAsStrings", None) or self.algorithm.parameterAsFields  # before 3.32
        return list(read(self.parameters, name, self.context))

    def map_layer(self, name: str) -> Any:
        """The QGIS layer behind a parameter, or None."""
        value = self.parameters.get(name)
        source = value.source if isinstance(value, QgsProcessingFeatureSourceDefinition) else value
        return self.algorithm.parameterAsLayer({name: source}, name, self.context)

    def map_layers(self, name: str) -> list[Any]:
        return list(self.algorithm.parameterAsLayerList(self.parameters, name, self.context))

    def is_subset(self, name: str) -> bool:
        """Whether a parameter stands for only some of its layer's features: selected, filtered, or the first few."""
        value = self.parameters.get(name)
        return isinstance(value, QgsProcessingFeatureSourceDefinition) and bool(
            value.selectedFeaturesOnly or value.featureLimit >= 0 or getattr(value, "filterExpression", "")
        )

    def one_of(self, *names: str) -> str:
        """The name of the only one of these alternatives that was given."""
        given = [name for name in names if self.is_given(name)]
        if len(given) != 1:
            raise InputError(tr("Give exactly one of: {labels}", labels=" / ".join(map(self.label, names))))
        return given[0]

    def plain_values(self) -> dict[str, Any]:
        """The settings that are not layers or outputs, as JSON can hold them."""
        readers = {
            "number": self.number,
            "enum": self.choice,
            "boolean": self.switch,
            **dict.fromkeys(("string", "field", "file"), self.text),
        }
        return {
            definition.name(): readers[definition.type()](definition.name())
            for definition in self.algorithm.parameterDefinitions()
            if definition.type() in readers and self.is_given(definition.name())
        }
