"""A cell's result, and the boreholes that it came from."""

from __future__ import annotations

import pandas as pd
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from ....liq_core.classes import NO_DATA, NOT_ASSESSED_REASONS, OVERRIDES, STATUSES, describe_flags
from ....liq_core.text import tr
from ...documents.charts.hole_chart import Row
from ...documents.formats.markup import format_number
from .. import widgets

_ID_COLUMN = 0
_NOTABLE_PL = 0.05


class CellView(QWidget):
    hole_chosen = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        headers = [tr("Borehole"), tr("Distance (m)"), tr("Weight"), "PL", tr("Contribution")]
        self.summary = widgets.MessageLabel()
        self._caption = widgets.MessageLabel()
        self.table = QTableWidget(0, len(headers))
        self.table.setHorizontalHeaderLabels(headers)
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        # Long ids differ at their ends, so their beginnings are cut.
        self.table.setTextElideMode(Qt.TextElideMode.ElideLeft)
        self.table.setWordWrap(False)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(20)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.table.horizontalHeader().setSectionResizeMode(_ID_COLUMN, QHeaderView.ResizeMode.Stretch)
        self.table.cellClicked.connect(self._on_row_clicked)
        widgets.form(self, self.summary, self.table, self._caption)

    def show_cell(self, title: str, cell: Row, contributions: pd.DataFrame | None = None) -> None:
        """`contributions` has a row for each borehole, as `CellModel.explain` gives it. None leaves the table empty."""
        self.summary.show_lines([title, *_summary_lines(cell)])
        if contributions is None:
            self._caption.show_message("")
            self.table.setRowCount(0)
            return
        self._caption.show_message(_caption(contributions))
        self.table.setRowCount(len(contributions))
        for row, hole in enumerate(contributions.itertuples()):
            texts = (
                hole.bh_id,
                format_number(hole.near_m, ",.0f"),
                format_number(hole.weight, ".1%"),
                format_number(hole.pl, ".1f"),
                format_number(hole.part),
            )
            for column, text in enumerate(texts):
                self.table.setItem(row, column, QTableWidgetItem(text))

    def _on_row_clicked(self, row: int, _column: int) -> None:
        self.hole_chosen.emit(self.table.item(row, _ID_COLUMN).text())


def describe_pl_and_settlement(result: Row) -> str:
    return tr(
        "PL {pl}, settlement {settlement} cm",
        pl=format_number(result["pl"], ".1f"),
        settlement=format_number(result["settle_cm"], ".1f"),
    )


def _summary_lines(cell: Row) -> list[str]:
    lines = [cell.get("risk_name") or tr(STATUSES.get(cell["status"], ""))]
    if cell.get("reason") in NOT_ASSESSED_REASONS:
        lines.append(tr(NOT_ASSESSED_REASONS[cell["reason"]]))
    elif cell["status"] == NO_DATA:
        lines.append(tr("No borehole is near enough, or the shaking is missing. This does not mean safe."))
    else:
        lines.append(describe_pl_and_settlement(cell))
    if cell.get("pl_hole") is not None:
        lines.append(tr("Worst borehole in the cell: PL {pl}", pl=format_number(cell["pl_hole"], ".1f")))
    if cell.get("p_high") is not None:
        lines.append(tr("Chance that PL is over 15: {chance:.0%}", chance=cell["p_high"]))
    if cell.get("override") in OVERRIDES:
        lines.append(tr("Class forced by: {cause}", cause=tr(OVERRIDES[cell["override"]])))
    lines.append(describe_flags(cell.get("flags")))
    return lines


def _caption(contributions: pd.DataFrame) -> str:
    caption = tr(
        "The contributions add up to {total:.2f}. Each borehole is assessed under this cell's shaking and water.",
        total=contributions["part"].sum(),
    )
    excess_pl = contributions["part"] - contributions["weight"] * contributions["pl"]
    if excess_pl.abs().sum() > _NOTABLE_PL:
        caption += " " + tr(
            "Longer boreholes are also used for the ground below short ones, so they contribute more than weight × PL."
        )
    return caption
