"""The list of a study's boreholes. Those with the most severe problems come first, then those of most influence."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd
from qgis.core import QgsVectorLayer
from qgis.PyQt.QtCore import QSortFilterProxyModel, Qt, pyqtSignal
from qgis.PyQt.QtGui import QStandardItem, QStandardItemModel
from qgis.PyQt.QtWidgets import QAbstractItemView, QLineEdit, QTableView, QVBoxLayout, QWidget

from ....liq_core.boreholes.corrections import Correction
from ....liq_core.boreholes.hole_finder import hole_display_name
from ....liq_core.classes import REVIEW_STATES, SEVERITIES
from ....liq_core.feedback import SILENT
from ....liq_core.files.values import comparable_text
from ....liq_core.text import tr
from ...documents.formats.markup import format_number
from ...layers.reading import Layer
from ...study.freshness import Freshness
from ...study.steps import Step

_ID_ROLE = int(Qt.ItemDataRole.UserRole)
_SORT_ROLE = _ID_ROLE + 1
_SEARCH_ROLE = _ID_ROLE + 2
_NAME_COLUMN = 0
_INFLUENCE_COLUMN = 2
_COLUMN_WIDTHS_PX = (95, 55, 50, 50)
_SEVERITY_RANKS = {severity: rank for rank, severity in enumerate(reversed(SEVERITIES), start=1)}
"""The most severe has the highest rank."""


def holes_for_review(freshness: Freshness, holes: pd.DataFrame) -> pd.DataFrame:
    """`holes`, indexed by id and in the order for review.

    Each gains `severity_rank` and `cause` from its problems, and `pl` and its area of influence `speaks_km2` from the
    scenario that is shown.
    """
    problems = _read_output(freshness.steps.imported, "PROBLEMS", ("bh_id", "severity", "cause"))
    problems["severity_rank"] = [_SEVERITY_RANKS[severity] for severity in problems["severity"]]
    problems_by_hole = problems.groupby("bh_id").agg({"severity_rank": "max", "cause": _join_distinct})
    map_step, hole_step = _assessed_steps(freshness)
    influence = _read_output(map_step, "INFLUENCE", ("bh_id", "speaks_km2"))
    results = _read_output(hole_step, "OUTPUT", ("bh_id", "pl"))
    table = holes.set_index("bh_id", drop=False).rename_axis(None)
    for source in (problems_by_hole, influence.set_index("bh_id"), results.set_index("bh_id")):
        table = table.assign(**{field: source[field].reindex(table.index) for field in source})
    table = table.astype({"severity_rank": float, "speaks_km2": float, "pl": float})
    return table.sort_values(["severity_rank", "speaks_km2"], ascending=False, kind="stable")


def _assessed_steps(freshness: Freshness) -> tuple[Step | None, Step | None]:
    """The steps that assessed the mesh and the boreholes: of the shown scenario, or else of any that has been run."""
    steps = freshness.steps
    for scenario in (freshness.study.shown_scenario, *freshness.study.scenarios):
        if scenario and steps.of_scenario(scenario, "holes").table.path.exists():
            return steps.of_scenario(scenario, "computed"), steps.of_scenario(scenario, "holes")
    return None, None


def _read_output(step: Step | None, output: str, fields: tuple[str, ...]) -> pd.DataFrame:
    """The table is empty if the step has not been run."""
    if step is not None:
        layer = QgsVectorLayer(step.outputs[output].source, "", "ogr")
        if layer.isValid():
            return Layer(layer, feedback=SILENT).result_table(fields)
    return pd.DataFrame(columns=fields)


def _join_distinct(causes: Iterable[str]) -> str:
    return " ".join(dict.fromkeys(causes))


class HoleList(QWidget):
    hole_chosen = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self._model = QStandardItemModel(self)
        self._model.setHorizontalHeaderLabels([tr("Borehole"), tr("State"), tr("Influence"), "PL", tr("Problems")])
        self._model.horizontalHeaderItem(_INFLUENCE_COLUMN).setToolTip(tr("Area of influence of the borehole (km²)"))
        self._filter = QSortFilterProxyModel(self)
        self._filter.setSourceModel(self._model)
        self._filter.setSortRole(_SORT_ROLE)
        self._filter.setFilterRole(_SEARCH_ROLE)
        self.search = QLineEdit()
        self.search.setPlaceholderText(tr("Search names, files and problems"))
        self.search.setClearButtonEnabled(True)
        self.search.textChanged.connect(lambda text: self._filter.setFilterFixedString(comparable_text(text)))
        self.table = self._make_table()
        self.table.selectionModel().selectionChanged.connect(self._on_selection_changed)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.search)
        layout.addWidget(self.table)

    def _make_table(self) -> QTableView:
        table = QTableView()
        table.setModel(self._filter)
        table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        table.setWordWrap(False)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        table.horizontalHeader().setStretchLastSection(True)
        # The order for review stays until the user clicks a header.
        table.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        table.setSortingEnabled(True)
        for column, width_px in enumerate(_COLUMN_WIDTHS_PX):
            table.setColumnWidth(column, width_px)
        return table

    def show_holes(self, holes: pd.DataFrame, corrections: dict[str, Correction], selected_id: str | None) -> None:
        """`holes` comes from `holes_for_review`, and `corrections` is by borehole id."""
        self.blockSignals(True)
        scroll_position = self.table.verticalScrollBar().value()
        self._model.setRowCount(0)
        for hole in holes.to_dict("records"):
            self._model.appendRow(_row_items(hole, corrections.get(hole["bh_id"])))
        self.select(selected_id)
        self.table.verticalScrollBar().setValue(scroll_position)
        self.blockSignals(False)

    def select(self, hole_id: str | None) -> None:
        for row in range(self._filter.rowCount()):
            if self._filter.index(row, _NAME_COLUMN).data(_ID_ROLE) == hole_id:
                self.table.selectRow(row)

    def _on_selection_changed(self) -> None:
        for index in self.table.selectionModel().selectedRows():
            self.hole_chosen.emit(index.data(_ID_ROLE))


def _row_items(hole: Mapping[str, Any], correction: Correction | None) -> list[QStandardItem]:
    name = hole_display_name(hole)
    cause = hole["cause"] if isinstance(hole["cause"], str) else ""
    state = ""
    if correction is not None:
        state = tr(REVIEW_STATES["excluded" if correction.excluded else "corrected"])
    name_item = _item(name, name)
    name_item.setData(hole["bh_id"], _ID_ROLE)
    name_item.setData(comparable_text(f"{hole['bh_id']} {hole['source']} {name} {state} {cause}"), _SEARCH_ROLE)
    return [
        name_item,
        _item(state, state),
        _item(format_number(hole["speaks_km2"]), hole["speaks_km2"]),
        _item(format_number(hole["pl"], ".1f"), hole["pl"]),
        _item(cause, hole["severity_rank"]),
    ]


def _item(text: str, sort_value: str | float) -> QStandardItem:
    item = QStandardItem(text)
    if not isinstance(sort_value, str):
        # An unknown number sorts below every known one.
        sort_value = -1.0 if math.isnan(sort_value) else float(sort_value)
    item.setData(sort_value, _SORT_ROLE)
    return item
