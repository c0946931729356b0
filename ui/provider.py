"""The Processing provider."""

from __future__ import annotations

from qgis.core import Qgis, QgsApplication, QgsMessageLog, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .dependencies import missing_libraries
from .paths import icon
from .translation import interface_language


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "liqmap"

    def name(self) -> str:
        tr = interface_language()
        return tr("LiqMap")

    def icon(self) -> QIcon:
        return icon()

    def warningMessage(self) -> str:
        return missing_libraries() or ""

    def defaultVectorFileExtension(self, hasGeometry: bool = True) -> str:
        return "gpkg"

    def loadAlgorithms(self) -> None:
        if complaint := missing_libraries():
            QgsMessageLog.logMessage(complaint, "LiqMap", Qgis.MessageLevel.Critical)
            return
        from ..liq_core import text
        from .algorithms import ALGORITHMS
        from .layers.crs import forget_worker_crs
        from .workflows import WORKFLOWS, WorkflowModel

        text.install(interface_language())
        forget_worker_crs()
        for algorithm in ALGORITHMS:
            self.addAlgorithm(algorithm())
        if QgsApplication.processingRegistry().providerById(self.id()) is not None:
            for workflow in WORKFLOWS:
                self.addAlgorithm(WorkflowModel(workflow))

    def stop_running_jobs(self) -> None:
        """A job that outlived its provider would crash QGIS."""
        if self.algorithms():
            from .jobs.job import stop_all

            stop_all()
