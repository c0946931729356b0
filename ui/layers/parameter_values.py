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
from .run_hooks import HOOKS_KEY, RunHooks


class ParameterValues:
    """Read the parameters of a run by name. A parameter that the user left empty has its default value."""

    def __init__(
        self, algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> None:
        self.algorithm = algorithm
        self.parameters = parameters
        self.context = context
        self.hooks: RunHooks = parameters.get(HOOKS_KEY) or RunHooks()

    def has_parameter(self, name: str) -> bool:
        return self.algorithm.parameterDefinition(name) is not None

    def is_given(self, name: str) -> bool:
        """Whether the algorithm has this parameter, and its value or else its default is not empty."""
        if not self.has_parameter(name):
            return False
        value = self.parameters.get(name)
        # Batch mode wraps even an output that was left blank.
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink
        if isinstance(value, QgsProperty):
            value, _ = value.value(self.context.expressionContext())
        if _is_null(value):
            value = self.algorithm.parameterDefinition(name).defaultValue()
        if isinstance(value, (str, list)):
            return len(value) > 0
        return not _is_null(value)

    def label(self, name: str) -> str:
        """The parameter's label in the dialog, for use in messages."""
        return str(self.algorithm.parameterDefinition(name).description())

    def number(self, name: str) -> float:
        """A finite number. NaN and infinity raise InputError."""
        value = float(self.algorithm.parameterAsDouble(self.parameters, name, self.context))
        if not math.isfinite(value):
            raise InputError(tr("“{label}” must be a number.", label=self.label(name)))
        return value

    def optional_number(self, name: str) -> float | None:
        return self.number(name) if self.is_given(name) else None

    def choice(self, name: str) -> int:
        """The index of the chosen option."""
        return int(self.algorithm.parameterAsEnum(self.parameters, name, self.context))

    def switch(self, name: str) -> bool:
        """The state of a check box."""
        return bool(self.algorithm.parameterAsBoolean(self.parameters, name, self.context))

    def text(self, name: str) -> str | None:
        """A string, a field name or a path. It is None if it is empty or the algorithm has no such parameter."""
        if not self.is_given(name):
            return None
        return self.algorithm.parameterAsString(self.parameters, name, self.context) or None

    def field_names(self, name: str) -> list[str]:
        """The fields chosen in a parameter that takes several."""
        # QGIS 3.32 renamed this method.
        read_names = getattr(self.algorithm, "parameterAsStrings", None) or self.algorithm.parameterAsFields
        return list(read_names(self.parameters, name, self.context))

    def map_layer(self, name: str) -> Any:
        """The whole QGIS layer that a parameter refers to, or None."""
        value = self.parameters.get(name)
        source = value.source if isinstance(value, QgsProcessingFeatureSourceDefinition) else value
        return self.algorithm.parameterAsLayer({name: source}, name, self.context)

    def map_layers(self, name: str) -> list[Any]:
        return list(self.algorithm.parameterAsLayerList(self.parameters, name, self.context))

    def is_subset(self, name: str) -> bool:
        """Whether a parameter takes only some of its layer's features: the selected, the filtered or the first few."""
        value = self.parameters.get(name)
        if not isinstance(value, QgsProcessingFeatureSourceDefinition):
            return False
        filter_expression = getattr(value, "filterExpression", "")  # Older versions of QGIS have no filter here.
        return bool(value.selectedFeaturesOnly or value.featureLimit >= 0 or filter_expression)

    def one_of(self, *names: str) -> str:
        """The name of the one parameter among `names` that was given. Raises InputError for none or several."""
        given_names = [name for name in names if self.is_given(name)]
        if len(given_names) != 1:
            raise InputError(tr("Give exactly one of: {labels}", labels=" / ".join(map(self.label, names))))
        return given_names[0]

    def plain_values(self) -> dict[str, Any]:
        """The values of the given parameters that are not layers or outputs, in types that JSON can hold."""
        readers_by_type = {
            "number": self.number,
            "enum": self.choice,
            "boolean": self.switch,
            "string": self.text,
            "field": self.text,
            "file": self.text,
        }
        values = {}
        for definition in self.algorithm.parameterDefinitions():
            read = readers_by_type.get(definition.type())
            if read is not None and self.is_given(definition.name()):
                values[definition.name()] = read(definition.name())
        return values


def _is_null(value: object) -> bool:
    # PyQt converts every QVariant to a Python value, except NULL.
    return value is None or isinstance(value, QVariant)
