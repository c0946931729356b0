"""A widget for each kind of Processing parameter, holding its value as a study stores it."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsMapLayerProxyModel, QgsProject, QgsVectorLayer
from qgis.gui import QgsFileWidget, QgsProjectionSelectionWidget
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFileDialog,
    QHBoxLayout,
    QLineEdit,
    QPlainTextEdit,
    QToolButton,
    QWidget,
)

from ....liq_core.errors import InputError
from ....liq_core.files.values import parse_number
from ....liq_core.text import tr
from ...study.setup import copy_into_study
from ...study.study_file import Study, path_of_source
from ...toolbox import parameters as p
from .. import widgets

_LAYER_FILTERS = {
    p.POINTS: QgsMapLayerProxyModel.Filter.PointLayer,
    p.LINES: QgsMapLayerProxyModel.Filter.LineLayer,
    p.POLYGONS: QgsMapLayerProxyModel.Filter.PolygonLayer,
}
_FIELDS_NOT_OFFERED = ("fid", "mesh_code")
_MAX_TEXT_HEIGHT_PX = 70


class ParameterWidget(QWidget):
    """The input for one parameter. `control` is the Qt widget that the user works with."""

    changed = pyqtSignal()

    def __init__(self, definition: Any, study: Study | None) -> None:
        super().__init__()
        self.definition = definition
        self.study = study
        QHBoxLayout(self).setContentsMargins(0, 0, 0, 0)

    def value(self) -> Any:
        """The value as a study stores it, or None if it is empty. An invalid value raises InputError."""
        raise NotImplementedError

    def set_value(self, value: Any) -> None:
        raise NotImplementedError

    def _set_control(self, control: Any, change_signal: Any) -> None:
        self.control = control
        self.layout().addWidget(control, 1)
        change_signal.connect(lambda *_: self.changed.emit())


class ChoiceWidget(ParameterWidget):
    def __init__(self, definition: Any, study: Study | None) -> None:
        super().__init__(definition, study)
        combo = widgets.narrow_combo(QComboBox())
        self._set_control(combo, combo.currentIndexChanged)
        if definition.defaultValue() is None:
            combo.addItem(tr("(not chosen)"), None)
        for index, option in enumerate(definition.options()):
            combo.addItem(option, index)

    def value(self) -> int | None:
        return self.control.currentData()

    def set_value(self, value: Any) -> None:
        choice = None if value is None else int(float(value))
        self.control.setCurrentIndex(max(self.control.findData(choice), 0))


class NumberWidget(ParameterWidget):
    def __init__(self, definition: Any, study: Study | None) -> None:
        super().__init__(definition, study)
        line = QLineEdit()
        self._set_control(line, line.textChanged)

    def value(self) -> float | None:
        if not self.control.text().strip():
            return None
        try:
            number = parse_number(self.control.text())
        except ValueError:
            # NaN fails the check of the range, whose message suits this case too.
            number = float("nan")
        low, high = self.definition.minimum(), self.definition.maximum()
        if not low <= number <= high:
            label = self.definition.description()
            raise InputError(
                tr("“{label}” must be a number from {low:g} to {high:g}.", label=label, low=low, high=high)
            )
        return number

    def set_value(self, value: Any) -> None:
        if value is None:
            self.control.setText("")
        elif isinstance(value, float):
            self.control.setText(f"{value:.10g}")
        else:
            self.control.setText(str(value))


class SwitchWidget(ParameterWidget):
    def __init__(self, definition: Any, study: Study | None) -> None:
        super().__init__(definition, study)
        check_box = QCheckBox()
        self._set_control(check_box, check_box.toggled)

    def value(self) -> bool:
        return bool(self.control.isChecked())

    def set_value(self, value: Any) -> None:
        # A file that was written by hand may have "false" in quotation marks.
        self.control.setChecked(str(value).lower() in ("true", "1", "1.0"))


class TextWidget(ParameterWidget):
    def __init__(self, definition: Any, study: Study | None) -> None:
        super().__init__(definition, study)
        self._is_multiline = definition.multiLine()
        editor = QPlainTextEdit() if self._is_multiline else QLineEdit()
        self._set_control(editor, editor.textChanged)
        self.setMaximumHeight(_MAX_TEXT_HEIGHT_PX)

    def value(self) -> str | None:
        text = self.control.toPlainText() if self._is_multiline else self.control.text()
        return text.strip() or None

    def set_value(self, value: Any) -> None:
        text = "" if value is None else str(value)
        if self._is_multiline:
            self.control.setPlainText(text)
        else:
            self.control.setText(text)


class FieldNameWidget(ParameterWidget):
    """A list of field names. A name can also be typed, for a field that only a later step will make."""

    def __init__(self, definition: Any, study: Study | None) -> None:
        super().__init__(definition, study)
        combo = widgets.narrow_combo(QComboBox())
        self._set_control(combo, combo.currentTextChanged)
        combo.setEditable(True)

    def offer(self, names: Iterable[str], likely_names: Iterable[str] = ()) -> None:
        """Fill the list. If nothing is chosen yet, choose the first of the `likely_names` that is in it."""
        offered = [name for name in dict.fromkeys(names) if name not in _FIELDS_NOT_OFFERED]
        likely_offered = [name for name in likely_names if name in offered]
        selected = self.value()
        if selected is None and likely_offered:
            selected = likely_offered[0]
        self.control.clear()
        self.control.addItems(["", *offered])
        self.set_value(selected)

    def value(self) -> str | None:
        return self.control.currentText().strip() or None

    def set_value(self, value: Any) -> None:
        self.control.setCurrentText(value or "")


class FileWidget(ParameterWidget):
    """A file or a folder. It stays where it is, and the study stores its path."""

    def __init__(self, definition: Any, study: Study | None) -> None:
        super().__init__(definition, study)
        picker = QgsFileWidget()
        self._set_control(picker, picker.fileChanged)
        picker.setDialogTitle(definition.description())
        picker.lineEdit().textChanged.connect(lambda: self.changed.emit())
        if definition.type() == "file" and definition.behavior() == definition.Behavior.Folder:
            picker.setStorageMode(QgsFileWidget.StorageMode.GetDirectory)
        else:
            picker.setFilter(definition.createFileFilter())

    @property
    def path(self) -> str:
        """The path as it was typed or pasted, without quotation marks. It may not exist."""
        return str(self.control.lineEdit().text().strip().strip('"'))

    def value(self) -> str | None:
        if not self.path:
            return None
        if not Path(self.path).exists():
            raise InputError(tr("{path} does not exist. Choose the file or folder again.", path=self.path))
        return self.path if self.study is None else self.study.stored_source(str(Path(self.path).absolute()))

    def set_value(self, value: Any) -> None:
        if value and self.study is not None:
            value = self.study.absolute_source(value)
        self.control.setFilePath(value or "")


class CrsWidget(ParameterWidget):
    def __init__(self, definition: Any, study: Study | None) -> None:
        super().__init__(definition, study)
        picker = QgsProjectionSelectionWidget()
        self._set_control(picker, picker.crsChanged)
        picker.setOptionVisible(QgsProjectionSelectionWidget.CrsOption.CrsNotSet, True)

    def value(self) -> str | None:
        return self.control.crs().authid() or self.control.crs().toWkt() or None

    def set_value(self, value: Any) -> None:
        self.control.setCrs(QgsCoordinateReferenceSystem(value or ""))


class VectorLayerWidget(ParameterWidget):
    """A layer of the project, or a file. It is copied into the study when its value is read."""

    def __init__(self, definition: Any, study: Study | None) -> None:
        super().__init__(definition, study)
        geometry_types = definition.dataTypes()
        geometry_type = geometry_types[0] if geometry_types else None
        picker = widgets.layer_picker(_LAYER_FILTERS.get(geometry_type, QgsMapLayerProxyModel.Filter.HasGeometry))
        self._set_control(picker, picker.currentIndexChanged)
        browse_button = QToolButton()
        self.layout().addWidget(browse_button)
        browse_button.setText("…")
        browse_button.clicked.connect(self._browse)
        self._file_layer: QgsVectorLayer | None = None
        """A layer that is not in the project. It is the last entry of the list."""
        self._stored_source: str | None = None
        """The source of the file layer, if that is already a part of the study."""

    @property
    def layer(self) -> QgsVectorLayer | None:
        project_layer = self.control.currentLayer()
        if project_layer is not None:
            return project_layer
        # The first entry of the list is the empty one.
        return self._file_layer if self.control.currentIndex() > 0 else None

    def field_names(self) -> list[str]:
        return [] if self.layer is None else list(self.layer.fields().names())

    def value(self) -> str | None:
        if self.layer is None or self.study is None:
            return None
        if self.layer is not self._file_layer or self._stored_source is None:
            node = QgsProject.instance().layerTreeRoot().findLayer(self.layer)
            self.set_value(copy_into_study(self.study, self.layer))
            # The study draws districts as outlines. If the user's polygons stayed on, they would cover its maps.
            if node is not None and p.POLYGONS in self.definition.dataTypes():
                node.setItemVisibilityChecked(False)
        return self._stored_source

    def set_value(self, value: Any) -> None:
        if value and self.study is not None:
            self._select_file(self.study.absolute_source(value))
            self._stored_source = value

    def _browse(self) -> None:
        path, _ = QFileDialog.getOpenFileName(
            self, self.definition.description(), "", self.definition.createFileFilter()
        )
        if path:
            self._select_file(path)

    def _select_file(self, source: str) -> None:
        name = Path(path_of_source(source)).stem
        self._file_layer = QgsVectorLayer(source, name, "ogr")
        self._stored_source = None
        self.control.setAdditionalItems([name])
        self.control.setCurrentIndex(self.control.count() - 1)
        self.changed.emit()


WIDGET_CLASSES: dict[str, type[ParameterWidget]] = {
    "enum": ChoiceWidget,
    "number": NumberWidget,
    "boolean": SwitchWidget,
    "string": TextWidget,
    "field": FieldNameWidget,
    "file": FileWidget,
    "raster": FileWidget,
    "crs": CrsWidget,
    "source": VectorLayerWidget,
}
"""The widget for each type of parameter."""
