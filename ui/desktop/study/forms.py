"""Forms made from an algorithm's own parameters, so that a study and the toolbox ask in the same words."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from qgis.gui import QgsCollapsibleGroupBoxBasic
from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLabel, QVBoxLayout, QWidget

from ....liq_core.errors import LiqMapError
from ....liq_core.text import tr
from ...study.freshness import algorithm_of
from ...study.study_file import Study, Values
from .. import widgets
from .parameter_widgets import KINDS

_LABEL_WIDTH = 250


class Form(QWidget):
    def __init__(
        self,
        algorithm: str,
        names: Sequence[str],
        study: Study | None,
        values: Values,
        labels: Mapping[str, str] | None = None,
        label_width: int = _LABEL_WIDTH,
    ) -> None:
        super().__init__()
        self.fields: dict[str, Any] = {}
        layout = QFormLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for name in names:
            definition = algorithm_of(algorithm).parameterDefinition(name)
            self.fields[name] = field = KINDS[definition.type()](definition, study)
            field.set_value(values.get(name, definition.defaultValue()))
            label = QLabel((labels or {}).get(name, definition.description()))
            label.setWordWrap(True)
            label.setFixedWidth(label_width)
            layout.addRow(label, field)

    def __getitem__(self, name: str) -> Any:
        return self.fields[name]

    def over(self, earlier: Values) -> Values:
        """The earlier values with this form's own. Those left at their defaults are not kept."""
        own = {name: field.get() for name, field in self.fields.items()}
        chosen = {
            name: value for name, value in own.items() if value not in (None, self[name].definition.defaultValue())
        }
        return {**{name: value for name, value in earlier.items() if name not in own}, **chosen}


def folded(title: str, *parts: QWidget) -> QWidget:
    box = QgsCollapsibleGroupBoxBasic(title)
    layout = QVBoxLayout(box)
    for part in parts:
        layout.addWidget(part)
    box.setCollapsed(True)
    box.setScrollOnExpand(True)
    return box


class StudyDialog(QDialog):
    """`store` puts what was entered into the study. If it raises, the dialog says why and stays open."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.note = widgets.MessageLabel()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.ok = self.buttons.button(QDialogButtonBox.StandardButton.Ok)
        self.buttons.button(QDialogButtonBox.StandardButton.Cancel).setText(tr("Cancel"))
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def lay_out(self, body: QWidget, width: int = 640, height: int = 400) -> None:
        layout = QVBoxLayout(self)
        for widget in (body, self.note, self.buttons):
            layout.addWidget(widget, int(widget is body))
        self.ok.setDefault(True)
        self.resize(width, height)

    def store(self) -> None:
        raise NotImplementedError

    def accept(self) -> None:
        try:
            self.store()
        except LiqMapError as error:
            self.note.show_message(str(error), complaint=True)
        else:
            super().accept()
