"""Which boreholes a cell's result came from."""

from __future__ import annotations

import pandas as pd
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from ....liq_core.classes import NO_DATA, NOT_ASSESSED_REASONS, OVERRIDES, STATUSES, describe_flags
from ....liq_core.text import tr
from ...documents.charts.hole_chart import Row
from ...documents.formats.markup import format_number
from .. import widgets

_NOTABLE_PL = 0.05


class CellView(QWidget):
    hole_chosen = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self.summary, self.table = widgets.MessageLabel(), QTableWidget(0, 5)
        self.table.setHorizontalHeaderLabels([tr("Borehole"), tr("Distance (m)"), tr("Weight"), "PL", tr("Part")])
        self._key = widgets.MessageLabel()
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.setTextElideMode(Qt.TextElideMode.ElideLeft)  # long ids differ at their ends
        self.table.setWordWrap(False)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(20)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.table.cellClicked.connect(lambda row, _: self.hole_chosen.emit(self.table.item(row, 0).text()))
        widgets.form(self, self.summary, self.table, self._key)

    def show_cell(self, title: str, cell: Row, holes: pd.DataFrame | None = None) -> None:
        lines = [
            title,
            cell.get("risk_name") or tr(STATUSES.get(cell["status"], "")),
            tr(NOT_ASSESSED_REASONS[cell["reason"]])
            if cell.get("reason") in NOT_ASSESSED_REASONS
            else tr("No borehole is in reach, or the shaking is missing. This does not mean safe.")
            if cell["status"] == NO_DATA
            else tr(
                "PL {pl}, settlement {settlement} cm",
                pl=format_number(cell["pl"], ".1f"),
                settlement=format_number(cell["settle_cm"], ".1f"),
            ),
            ""
            if cell.get("pl_hole") is None
            else tr("Worst borehole in the cell: PL {pl}", pl=format_number(cell["pl_hole"], ".1f")),
            "" if cell.get("p_high") is None else tr("Chance that PL is over 15: {chance:.0%}", chance=cell["p_high"]),
            tr("Class forced by: {cause}", cause=tr(OVERRIDES[cell["override"]]))
            if cell.get("override") in OVERRIDES
            else "",
            describe_flags(cell.get("flags")),
        ]
        self.summary.show_message("\n".join(filter(None, lines)))
        key = tr(
            "The parts add up to {total:.2f}. Each hole is assessed under this cell's shaking and water.",
            total=0 if holes is None else holes["part"].sum(),
        )
        if holes is not None and (holes["part"] - holes["weight"] * holes["pl"]).abs().sum() > _NOTABLE_PL:
            key += " " + tr(
                "Longer holes also speak for the ground below short ones, so their part is over weight × PL."
            )
        self._key.show_message("" if holes is None else key)
        self.table.setRowCount(0 if holes is None else len(holes))
        for row, hole in enumerate(() if holes is None else holes.itertuples()):
            for column, text in enumerate(
                (
                    hole.bh_id,
                    format_number(hole.near_m, ",.0f"),
                    format_number(hole.weight, ".1%"),
                    format_number(hole.pl, ".1f"),
                    format_number(hole.part),
                )
            ):
                self.table.setItem(row, column, QTableWidgetItem(text))
