"""What the deliverables say of the job, and the button that writes them."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QApplication, QCheckBox, QProgressDialog, QWidget

from ....liq_core.feedback import SILENT, Feedback
from ....liq_core.text import tr
from ...layers.base_maps import ERA_PROPERTY, pale_map
from ...study.properties import belongs_to_a_study
from ...study.recalculation import run_now
from ...study.study_file import Study
from ...styles.legend import Theme
from ...styles.vector import theme_of
from .. import widgets
from .forms import Form, StudyDialog

_ASKED = ("PROJECT", "FIRM", "CLIENT", "CREDITS", "PAPER", "BASE_MAP", "ATLAS", "SHEETS", "FOLDER")


class DeliveryDialog(StudyDialog):
    def __init__(self, parent: QWidget, study: Study) -> None:
        super().__init__(parent, tr("Deliverables"))
        self.study, self.form = study, Form("deliverstudy", _ASKED, study, study.values["delivery"], label_width=300)
        self._others = _layers_on_show()
        self.with_others = QCheckBox(tr("Also print the other layers on show ({count})", count=len(self._others)))
        self.with_others.setChecked(True)
        self.ok.setText(tr("Write"))
        self.lay_out(widgets.scrollable_column(self.form, *[self.with_others] * bool(self._others)), 680, 430)

    def store(self) -> None:
        self.study.values["delivery"] = self.form.over(self.study.values["delivery"])

    def write(self) -> tuple[Path, list[str]]:
        """The folder, and any warnings. Layouts are drawn on the main thread, so the rest of QGIS waits."""
        self.study.save()
        progress = QProgressDialog(tr("Writing the deliverables…"), tr("Cancel"), 0, 101, self.parentWidget())
        progress.setWindowTitle("LiqMap")
        progress.setWindowModality(Qt.WindowModality.ApplicationModal)
        progress.show()

        def goes_on(fraction: float) -> bool:
            progress.setValue(int(100 * fraction))
            QApplication.processEvents()
            return not progress.wasCanceled()

        given = {"STUDY": str(self.study.path), "LAYERS": self._others if self.with_others.isChecked() else []}
        try:
            results, warnings = run_now(
                "deliverstudy", given, Feedback(goes_on, SILENT.info, SILENT.warn), QgsProject.instance()
            )
        finally:
            progress.reset()
            progress.deleteLater()
        return Path(results["OUTPUT"]), warnings


def _layers_on_show() -> list[Any]:
    """The user's own roads and base maps. Old maps are for tracing, and some may not be copied."""
    return [
        layer
        for layer in QgsProject.instance().layerTreeRoot().checkedLayers()
        if layer.isSpatial()
        and not belongs_to_a_study(layer)
        and theme_of(layer) in (None, Theme.DISTRICTS)
        and (layer.customProperty(ERA_PROPERTY) is None or layer.source() == pale_map().source)
    ]
