"""Small pieces that the panels share."""

from __future__ import annotations

import html
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from qgis.core import QgsMapLayerProxyModel
from qgis.gui import QgsMapLayerComboBox
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QAction,
    QComboBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QMessageBox,
    QPlainTextEdit,
    QPushButton,
    QScrollArea,
    QSlider,
    QVBoxLayout,
    QWidget,
)

from ...liq_core.errors import LiqMapError

LAYER_FILTERS = QgsMapLayerProxyModel.Filter


class MessageLabel(QLabel):
    """Wrapped plain text, so that a layer's or a hole's name is never read as markup."""

    def __init__(self, text: str = "") -> None:
        super().__init__(text)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)

    def show_message(self, text: str, complaint: bool = False) -> None:
        self.setText(text)
        self.setStyleSheet("color: #7a1010; background: #ffe3e3; padding: 3px" if complaint else "")

    @contextmanager
    def showing_errors(self) -> Iterator[None]:
        try:
            yield
        except LiqMapError as error:
            self.show_message(str(error), True)


def button(text: str, action: Callable[[], object], checkable: bool = False) -> QPushButton:
    widget = QPushButton(text)
    widget.setCheckable(checkable)
    widget.setAutoDefault(False)
    widget.clicked.connect(lambda: action())
    return widget


def narrow_combo(combo: QComboBox) -> QComboBox:
    """So that a long name does not widen the panel."""
    combo.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    combo.setMinimumContentsLength(6)
    return combo


def layer_picker(kind: object) -> QgsMapLayerComboBox:
    combo = QgsMapLayerComboBox()
    combo.setFilters(kind)
    combo.setAllowEmptyLayer(True)
    combo.setLayer(None)
    return narrow_combo(combo)


def slider(low: int, high: int, value: int) -> QSlider:
    widget = QSlider(Qt.Orientation.Horizontal)
    widget.setRange(low, high)
    widget.setValue(value)
    return widget


def row(*widgets: QWidget) -> QWidget:
    holder = QWidget()
    layout = QHBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget, int(isinstance(widget, (QComboBox, QSlider))))
    return holder


def form(box: QWidget, *rows: QWidget | tuple[str, QWidget]) -> QWidget:
    layout = QFormLayout(box)
    layout.setVerticalSpacing(3)
    layout.setContentsMargins(6, 4, 6, 4)
    for entry in rows:
        layout.addRow(*(entry if isinstance(entry, tuple) else (entry,)))
    return box


def column(*widgets: QWidget, stretch: QWidget) -> QWidget:
    holder = QWidget()
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(3, 2, 3, 2)
    for widget in widgets:
        layout.addWidget(widget, int(widget is stretch))
    return holder


def scrollable_column(*widgets: QWidget) -> QScrollArea:
    rest = QWidget()
    return scrollable(column(*widgets, rest, stretch=rest))


def scrollable(widget: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidget(widget)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setMinimumWidth(340)
    return area


def plain_tool_tip(text: str) -> str:
    """A tool tip would read the text as HTML if it looked like it."""
    return f"<span>{html.escape(text)}</span>"


def question_box(parent: QWidget, text: str, other: Any) -> QMessageBox:
    """A question with OK and one `other` button."""
    question = QMessageBox(QMessageBox.Icon.Question, "LiqMap", text, QMessageBox.StandardButton.Ok | other, parent)
    question.setTextFormat(Qt.TextFormat.PlainText)
    return question


def show_text_window(parent: QWidget, title: str, text: str) -> None:
    window = QPlainTextEdit(text, parent)
    window.setWindowFlags(Qt.WindowType.Window)
    window.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    window.setWindowTitle(title)
    window.setReadOnly(True)
    window.resize(760, 420)
    close_on_escape(window)
    window.show()


def close_on_escape(window: QWidget) -> None:
    escape = QAction(window)
    escape.setShortcut("Esc")
    escape.triggered.connect(window.close)
    window.addAction(escape)


def show_warning(iface: Any, text: str) -> None:
    """In the message bar, which reads its text as HTML."""
    iface.messageBar().pushWarning("LiqMap", html.escape(text))
