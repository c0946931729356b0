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
from ...study.setup import keep_copy
from ...study.study_file import Study
from ...toolbox import parameters as p
from .. import widgets

_FILTERS = QgsMapLayerProxyModel.Filter


class Field(QWidget):
    changed = pyqtSignal()

    def __init__(self, definition: Any, study: Study | None) -> None:
        super().__init__()
        self.definition, self.study = definition, study
        QHBoxLayout(self).setContentsMargins(0, 0, 0, 0)

    def hold(self, control: Any, signal: Any) -> Any:
        self.layout().addWidget(control, 1)
        signal.connect(lambda *_: self.changed.emit())
        return control

    def get(self) -> Any:
        """None for no value."""
        raise NotImplementedError

    def set_value(self, value: Any) -> None:
        raise NotImplementedError


class Choice(Field):
    def __init__(self, definition: Any, study: Study | None) -> None:
        super().__init__(definition, study)
        self.control = self.hold(box := widgets.narrow_combo(QComboBox()), box.currentIndexChanged)
        if definition.defaultValue() is None:
            box.addItem(tr("(not chosen)"), None)
        for index, option in enumerate(definition.options()):
            box.addItem(option, index)

    def get(self) -> int | None:
        return self.control.currentData()

    def set_value(self, value: Any) -> None:
        self.control.setCurrentIndex(max(self.control.findData(value), 0))


class Number(Field):
    def __init__(self, definition: Any, study: Study | None) -> None:
        super().__init__(definition, study)
        self.control = self.hold(line := QLineEdit(), line.textChanged)

    def get(self) -> float | None:
        if not self.control.text().strip():
            return None
        try:
            value = parse_number(self.control.text())
        except ValueError:
            value = float("nan")
        low, high = self.definition.minimum(), self.definition.maximum()
        if not low <= value <= high:
            label = self.definition.description()
            raise InputError(
                tr("“{label}” must be a number from {low:g} to {high:g}.", label=label, low=low, high=high)
            )
        return value

    def set_value(self, value: Any) -> None:
        self.control.setText("" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value))


class Switch(Field):
    def __init__(self, definition: Any, study: Study | None) -> None:
        super().__init__(definition, study)
        self.control = self.hold(box := QCheckBox(), box.toggled)

    def get(self) -> bool:
        return bool(self.control.isChecked())

    def set_value(self, value: Any) -> None:
        self.control.setChecked(bool(value))


class Words(Field):
    def __init__(self, definition: Any, study: Study | None) -> None:
        super().__init__(definition, study)
        self._is_long = definition.multiLine()
        self.control = self.hold(edit := QPlainTextEdit() if self._is_long else QLineEdit(), edit.textChanged)
        self.setMaximumHeight(70)

    def get(self) -> str | None:
        return (self.control.toPlainText() if self._is_long else self.control.text()).strip() or None

    def set_value(self, value: Any) -> None:
        (self.control.setPlainText if self._is_long else self.control.setText)(value or "")


class FieldName(Field):
    """Can be typed too, for a field that only a later step will make."""

    def __init__(self, definition: Any, study: Study | None) -> None:
        super().__init__(definition, study)
        self.control = self.hold(box := widgets.narrow_combo(QComboBox()), box.currentTextChanged)
        box.setEditable(True)

    def offer(self, names: Iterable[str], likely: Iterable[str] = ()) -> None:
        """A `likely` name is chosen if there is no choice yet."""
        chosen, names = self.get(), [name for name in dict.fromkeys(names) if name not in ("fid", "mesh_code")]
        self.control.clear()
        self.control.addItems(["", *names])
        self.set_value(chosen or next((name for name in likely if name in names), None))

    def get(self) -> str | None:
        return self.control.currentText().strip() or None

    def set_value(self, value: Any) -> None:
        self.control.setCurrentText(value or "")


class File(Field):
    def __init__(self, definition: Any, study: Study | None) -> None:
        super().__init__(definition, study)
        self.control = self.hold(picker := QgsFileWidget(), picker.fileChanged)
        picker.setDialogTitle(definition.description())
        picker.lineEdit().textChanged.connect(lambda: self.changed.emit())
        if definition.type() == "file" and definition.behavior() == definition.Behavior.Folder:
            picker.setStorageMode(QgsFileWidget.StorageMode.GetDirectory)
        else:
            picker.setFilter(definition.createFileFilter())

    @property
    def path(self) -> str:
        return str(self.control.lineEdit().text().strip().strip('"'))

    def get(self) -> str | None:
        if self.path and not Path(self.path).exists():
            raise InputError(tr("{path} does not exist. Choose the file or folder again.", path=self.path))
        return (self.study.stored_source(self.path) if self.study and self.path else self.path) or None

    def set_value(self, value: Any) -> None:
        self.control.setFilePath(self.study.resolved(value) if self.study and value else value or "")


class Crs(Field):
    def __init__(self, definition: Any, study: Study | None) -> None:
        super().__init__(definition, study)
        self.control = self.hold(picker := QgsProjectionSelectionWidget(), picker.crsChanged)
        picker.setOptionVisible(QgsProjectionSelectionWidget.CrsOption.CrsNotSet, True)

    def get(self) -> str | None:
        return self.control.crs().authid() or self.control.crs().toWkt() or None

    def set_value(self, value: Any) -> None:
        self.control.setCrs(QgsCoordinateReferenceSystem(value or ""))


class VectorLayer(Field):
    """A layer of the project, or a file. It is copied into the study when the form is accepted."""

    def __init__(self, definition: Any, study: Study | None) -> None:
        super().__init__(definition, study)
        kinds = {p.POINTS: _FILTERS.PointLayer, p.LINES: _FILTERS.LineLayer, p.POLYGONS: _FILTERS.PolygonLayer}
        kind = kinds.get(next(iter(definition.dataTypes()), None), _FILTERS.HasGeometry)
        self.control = self.hold(picker := widgets.layer_picker(kind), picker.currentIndexChanged)
        self.layout().addWidget(browse := QToolButton())
        browse.setText("…")
        browse.clicked.connect(self._browse)
        self._own: QgsVectorLayer | None = None
        self._kept: str | None = None

    @property
    def layer(self) -> QgsVectorLayer | None:
        return self.control.currentLayer() or (self._own if self.control.currentIndex() > 0 else None)

    def field_names(self) -> list[str]:
        return [] if self.layer is None else list(self.layer.fields().names())

    def get(self) -> str | None:
        if self.layer is None or self.study is None:
            return None
        if self.layer is not self._own or self._kept is None:
            node = QgsProject.instance().layerTreeRoot().findLayer(self.layer)
            self.set_value(keep_copy(self.study, self.layer))
            # The study draws districts as outlines. Left on, these polygons would cover its maps.
            if node is not None and p.POLYGONS in self.definition.dataTypes():
                node.setItemVisibilityChecked(False)
        return self._kept

    def set_value(self, value: Any) -> None:
        if value and self.study is not None:
            self._show(self.study.resolved(value))
            self._kept = value

    def _browse(self) -> None:
        path, _ = QFileDialog.getOpenFileName(
            self, self.definition.description(), "", self.definition.createFileFilter()
        )
        if path:
            self._show(path)

    def _show(self, source: str) -> None:
        name = Path(source.partition("|")[0]).stem
        self._own, self._kept = QgsVectorLayer(source, name, "ogr"), None
        self.control.setAdditionalItems([name])
        self.control.setCurrentIndex(self.control.count() - 1)
        self.changed.emit()


KINDS: dict[str, type[Field]] = {
    "enum": Choice,
    "number": Number,
    "boolean": Switch,
    "string": Words,
    "field": FieldName,
    "file": File,
    "raster": File,
    "crs": Crs,
    "source": VectorLayer,
}
