"""Small widgets and layouts that the panels share."""

from __future__ import annotations

import html
from collections.abc import Callable, Iterable, Iterator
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
_ERROR_STYLE = "color: #7a1010; background: #ffe3e3; padding: 3px"


class MessageLabel(QLabel):
    """Wrapped plain text, so that the name of a layer or a borehole is never read as markup."""

    def __init__(self, text: str = "") -> None:
        super().__init__(text)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)

    def show_message(self, text: str, is_error: bool = False) -> None:
        self.setText(text)
        self.setStyleSheet(_ERROR_STYLE if is_error else "")

    def show_lines(self, lines: Iterable[str]) -> None:
        """Empty lines are left out."""
        self.show_message("\n".join(line for line in lines if line))

    @contextmanager
    def showing_errors(self) -> Iterator[None]:
        """Show a `LiqMapError` from the block in this label, and go on after the block."""
        try:
            yield
        except LiqMapError as error:
            self.show_message(str(error), is_error=True)


def button(text: str, action: Callable[[], object], checkable: bool = False) -> QPushButton:
    widget = QPushButton(text)
    widget.setCheckable(checkable)
    widget.setAutoDefault(False)
    widget.clicked.connect(lambda: action())
    return widget


def narrow_combo(combo: QComboBox) -> QComboBox:
    """Stop a long entry from widening the panel."""
    combo.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    combo.setMinimumContentsLength(6)
    return combo


def layer_picker(filters: object) -> QgsMapLayerComboBox:
    combo = QgsMapLayerComboBox()
    combo.setFilters(filters)
    combo.setAllowEmptyLayer(True)
    combo.setLayer(None)
    return narrow_combo(combo)


def slider(low: int, high: int, value: int) -> QSlider:
    widget = QSlider(Qt.Orientation.Horizontal)
    widget.setRange(low, high)
    widget.setValue(value)
    return widget


def row(*widgets: QWidget) -> QWidget:
    """Widgets side by side. Combo boxes and sliders take the spare width."""
    holder = QWidget()
    layout = QHBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget, 1 if isinstance(widget, (QComboBox, QSlider)) else 0)
    return holder


def form(holder: QWidget, *rows: QWidget | tuple[str, QWidget]) -> QWidget:
    """Lay out rows inside `holder`. A row is a widget, or a label and a widget."""
    layout = QFormLayout(holder)
    layout.setVerticalSpacing(3)
    layout.setContentsMargins(6, 4, 6, 4)
    for form_row in rows:
        if isinstance(form_row, tuple):
            layout.addRow(*form_row)
        else:
            layout.addRow(form_row)
    return holder


def column(*widgets: QWidget, stretch: QWidget) -> QWidget:
    """Widgets one above another. `stretch` is the one that takes the spare height."""
    holder = QWidget()
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(3, 2, 3, 2)
    for widget in widgets:
        layout.addWidget(widget, 1 if widget is stretch else 0)
    return holder


def scrollable_column(*widgets: QWidget) -> QScrollArea:
    spacer = QWidget()
    return scrollable(column(*widgets, spacer, stretch=spacer))


def scrollable(widget: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidget(widget)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setMinimumWidth(340)
    return area


def plain_tool_tip(text: str) -> str:
    """Escape a tool tip, which Qt would otherwise read as HTML if it looked like it."""
    return f"<span>{html.escape(text)}</span>"


def question_box(parent: QWidget, text: str, other_button: Any) -> QMessageBox:
    """A question with OK and one other button."""
    question = QMessageBox(
        QMessageBox.Icon.Question, "LiqMap", text, QMessageBox.StandardButton.Ok | other_button, parent
    )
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
    """Show plain text in the message bar, which reads HTML."""
    iface.messageBar().pushWarning("LiqMap", html.escape(text))
