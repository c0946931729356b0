"""Forms made from an algorithm's parameters, so that a study and the toolbox ask in the same words."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from qgis.gui import QgsCollapsibleGroupBoxBasic
from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLabel, QVBoxLayout, QWidget

from ....liq_core.errors import LiqMapError
from ....liq_core.text import tr
from ...study.steps import algorithm_of
from ...study.study_file import Study, Values
from .. import widgets
from .parameter_widgets import WIDGET_CLASSES

_LABEL_WIDTH_PX = 250


class Form(QWidget):
    """A row for each of the named parameters. `form["NAME"]` is the widget of one.

    A row starts with its entry in `values`, or else the default. `labels` replace the parameters' descriptions.
    """

    def __init__(
        self,
        algorithm: str,
        names: Sequence[str],
        study: Study | None,
        values: Values,
        labels: Mapping[str, str] | None = None,
        label_width_px: int = _LABEL_WIDTH_PX,
    ) -> None:
        super().__init__()
        self.inputs: dict[str, Any] = {}
        labels = labels or {}
        layout = QFormLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for name in names:
            definition = algorithm_of(algorithm).parameterDefinition(name)
            widget = WIDGET_CLASSES[definition.type()](definition, study)
            widget.set_value(definition.defaultValue() if values.get(name) is None else values[name])
            self.inputs[name] = widget
            label = QLabel(labels.get(name, definition.description()))
            label.setWordWrap(True)
            label.setFixedWidth(label_width_px)
            layout.addRow(label, widget)

    def __getitem__(self, name: str) -> Any:
        return self.inputs[name]

    def all_values(self) -> Values:
        return {name: widget.value() for name, widget in self.inputs.items()}

    def entered_values(self) -> Values:
        """The values that are neither empty nor at their defaults."""
        return {
            name: value
            for name, value in self.all_values().items()
            if value not in (None, self.inputs[name].definition.defaultValue())
        }

    def applied_to(self, earlier: Values) -> Values:
        """A copy of `earlier` in which this form's parameters are replaced by its entered values."""
        not_in_form = {name: value for name, value in earlier.items() if name not in self.inputs}
        return {**not_in_form, **self.entered_values()}


def advanced_box(*forms: QWidget) -> QWidget:
    """A collapsed box for the forms that are seldom needed."""
    box = QgsCollapsibleGroupBoxBasic(tr("Advanced"))
    layout = QVBoxLayout(box)
    for form in forms:
        layout.addWidget(form)
    box.setCollapsed(True)
    box.setScrollOnExpand(True)
    return box


class StudyDialog(QDialog):
    """A dialog that edits a part of a study."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.error_label = widgets.MessageLabel()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.ok = self.buttons.button(QDialogButtonBox.StandardButton.Ok)
        self.buttons.button(QDialogButtonBox.StandardButton.Cancel).setText(tr("Cancel"))
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def set_body(self, body: QWidget, width: int = 640, height: int = 400) -> None:
        layout = QVBoxLayout(self)
        layout.addWidget(body, stretch=1)
        layout.addWidget(self.error_label)
        layout.addWidget(self.buttons)
        self.ok.setDefault(True)
        self.resize(width, height)

    def store(self) -> None:
        """Put what was entered into the study, without saving it. A LiqMapError is shown, and keeps the dialog open."""
        raise NotImplementedError

    def accept(self) -> None:
        try:
            self.store()
        except LiqMapError as error:
            self.error_label.show_message(str(error), is_error=True)
        else:
            super().accept()
