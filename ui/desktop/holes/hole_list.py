"""A study's holes, those with the gravest problems first, and then those that speak for most of the map."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from qgis.core import QgsVectorLayer
from qgis.PyQt.QtCore import QSortFilterProxyModel, Qt, pyqtSignal
from qgis.PyQt.QtGui import QStandardItem, QStandardItemModel
from qgis.PyQt.QtWidgets import QAbstractItemView, QLineEdit, QTableView, QVBoxLayout, QWidget

from ....liq_core.boreholes.corrections import Correction, hole_display_name
from ....liq_core.classes import REVIEW_STATES, SEVERITIES
from ....liq_core.feedback import SILENT
from ....liq_core.files.values import comparable_text
from ....liq_core.text import tr
from ...documents.formats.markup import format_number
from ...layers.reading import Layer
from ...study.freshness import Freshness
from ...study.plan import scenario_key

_ID, _ORDER, _WORDS = (int(Qt.ItemDataRole.UserRole) + offset for offset in range(3))
_WIDTHS = (95, 55, 50, 50)


def table_of(ledger: Freshness, key: str, output: str, *names: str) -> pd.DataFrame:
    """Empty where the step has not been run."""
    layer = QgsVectorLayer(ledger.steps[key].outputs[output].source, "", "ogr") if key in ledger.steps else None
    if layer is None or not layer.isValid():
        return pd.DataFrame(columns=names)
    return Layer(layer, feedback=SILENT).result_table(names)


def hole_facts(ledger: Freshness, holes: pd.DataFrame) -> pd.DataFrame:
    """`holes` with their problems, and their PL and influence in the scenario on show, in the order for review."""
    scenarios = filter(None, (ledger.study.shown_scenario, *ledger.study.scenarios))
    shown = next(
        (own for own in scenarios if ledger.steps[scenario_key(own, "holes")].table.path.exists()), {"folder": ""}
    )
    problems = table_of(ledger, "imported", "PROBLEMS", "bh_id", "severity", "cause")
    problems["gravity"] = [len(SEVERITIES) - list(SEVERITIES).index(own) for own in problems["severity"]]
    parts = (
        problems.groupby("bh_id").agg({"gravity": "max", "cause": lambda causes: " ".join(dict.fromkeys(causes))}),
        table_of(ledger, scenario_key(shown, "computed"), "INFLUENCE", "bh_id", "speaks_km2").set_index("bh_id"),
        table_of(ledger, scenario_key(shown, "holes"), "OUTPUT", "bh_id", "pl").set_index("bh_id"),
    )
    facts = holes.set_index("bh_id", drop=False).rename_axis(None)
    facts = facts.assign(**{name: part[name].reindex(facts.index) for part in parts for name in part})
    facts = facts.astype({"gravity": float, "speaks_km2": float, "pl": float})
    return facts.sort_values(["gravity", "speaks_km2"], ascending=False, kind="stable")


class HoleList(QWidget):
    chosen = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self.search, self.table = QLineEdit(), QTableView()
        self._model, self._filter = QStandardItemModel(self), QSortFilterProxyModel(self)
        self._model.setHorizontalHeaderLabels([tr("Borehole"), tr("State"), tr("Influence"), "PL", tr("Problems")])
        self._model.horizontalHeaderItem(2).setToolTip(tr("Area that the hole speaks for (km²)"))
        self._filter.setSourceModel(self._model)
        self._filter.setSortRole(_ORDER)
        self._filter.setFilterRole(_WORDS)
        self.search.setPlaceholderText(tr("Search names, files and problems"))
        self.search.setClearButtonEnabled(True)
        self.search.textChanged.connect(lambda text: self._filter.setFilterFixedString(comparable_text(text)))
        self.table.setModel(self._filter)
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.table.setWordWrap(False)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.table.setSortingEnabled(True)
        for column, width in enumerate(_WIDTHS):
            self.table.setColumnWidth(column, width)
        self.table.selectionModel().selectionChanged.connect(self._selected)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.search)
        layout.addWidget(self.table)

    def show_holes(self, facts: pd.DataFrame, corrections: dict[str, Correction], current: str | None) -> None:
        self.blockSignals(True)
        scrolled = self.table.verticalScrollBar().value()
        self._model.setRowCount(0)
        for hole in facts.to_dict("records"):
            own, cause = corrections.get(hole["bh_id"]), hole["cause"] if isinstance(hole["cause"], str) else ""
            review = "" if own is None else tr(REVIEW_STATES["excluded" if own.excluded else "corrected"])
            texts = (
                hole_display_name(hole),
                review,
                format_number(hole["speaks_km2"]),
                format_number(hole["pl"], ".1f"),
                cause,
            )
            orders: tuple[Any, ...] = (
                *texts[:2],
                *np.nan_to_num([hole[name] for name in ("speaks_km2", "pl", "gravity")], nan=-1).tolist(),
            )
            items = list(map(QStandardItem, texts))
            for item, order in zip(items, orders):
                item.setData(order, _ORDER)
            items[0].setData(hole["bh_id"], _ID)
            items[0].setData(comparable_text(f"{hole['bh_id']} {hole['source']} {' '.join(texts[:2])} {cause}"), _WORDS)
            self._model.appendRow(items)
        self.select(current)
        self.table.verticalScrollBar().setValue(scrolled)
        self.blockSignals(False)

    def select(self, hole: str | None) -> None:
        for row in range(self._filter.rowCount()):
            if self._filter.index(row, 0).data(_ID) == hole:
                self.table.selectRow(row)

    def _selected(self) -> None:
        for index in self.table.selectionModel().selectedRows():
            self.chosen.emit(index.data(_ID))
