"""The dialog that asks for a delivery's options, and writes it."""

from __future__ import annotations

from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QApplication, QCheckBox, QProgressDialog, QWidget

from ....liq_core.feedback import SILENT, Feedback
from ....liq_core.text import tr
from ...layers.base_maps import ERA_PROPERTY, pale_map
from ...study.properties import belongs_to_a_study
from ...study.recalculation import run_algorithm
from ...study.study_file import Study
from ...styles.legend import Theme
from ...styles.vector import theme_of
from .. import widgets
from .forms import Form, StudyDialog

_PARAMETERS = ("PROJECT", "FIRM", "CLIENT", "CREDITS", "PAPER", "BASE_MAP", "ATLAS", "SHEETS", "FOLDER")
_PROGRESS_MAXIMUM = 101
"""It is over 100, because a progress dialog closes itself when it reaches its maximum."""


class WrittenDelivery(NamedTuple):
    folder: Path
    warnings: list[str]


class DeliveryDialog(StudyDialog):
    def __init__(self, parent: QWidget, study: Study) -> None:
        super().__init__(parent, tr("Deliverables"))
        self.study = study
        self.form = Form("deliverstudy", _PARAMETERS, study, study.values["delivery"], label_width_px=300)
        self._other_layers = _other_layers_to_print()
        self.with_other_layers = QCheckBox(
            tr("Also print the other visible layers ({count})", count=len(self._other_layers))
        )
        self.with_other_layers.setChecked(True)
        self.ok.setText(tr("Write"))
        rows = [self.form, self.with_other_layers] if self._other_layers else [self.form]
        self.set_body(widgets.scrollable_column(*rows), 680, 430)

    def store(self) -> None:
        self.study.values["delivery"] = self.form.applied_to(self.study.values["delivery"])

    def write_delivery(self) -> WrittenDelivery:
        """Save the study and write its delivery. Layouts are drawn on the main thread, so the rest of QGIS waits."""
        self.study.save()
        progress = QProgressDialog(
            tr("Writing the deliverables…"), tr("Cancel"), 0, _PROGRESS_MAXIMUM, self.parentWidget()
        )
        progress.setWindowTitle("LiqMap")
        progress.setWindowModality(Qt.WindowModality.ApplicationModal)
        progress.show()

        def show_progress(fraction: float) -> bool:
            """Return False to cancel."""
            progress.setValue(int(100 * fraction))
            QApplication.processEvents()
            return not progress.wasCanceled()

        layers = self._other_layers if self.with_other_layers.isChecked() else []
        parameters = {"STUDY": str(self.study.path), "LAYERS": layers}
        feedback = Feedback(show_progress, SILENT.info, SILENT.warn)
        try:
            run = run_algorithm("deliverstudy", parameters, feedback, QgsProject.instance())
        finally:
            progress.reset()
            progress.deleteLater()
        return WrittenDelivery(Path(run.results["OUTPUT"]), run.warnings)


def _other_layers_to_print() -> list[Any]:
    """The user's visible layers, such as roads and base maps.

    Old maps are left out. They are for tracing, and some may not be copied.
    """
    return [
        layer
        for layer in QgsProject.instance().layerTreeRoot().checkedLayers()
        if layer.isSpatial()
        and not belongs_to_a_study(layer)
        and theme_of(layer) in (None, Theme.DISTRICTS)
        and (layer.customProperty(ERA_PROPERTY) is None or layer.source() == pale_map().source)
    ]
