"""The Processing provider."""

from __future__ import annotations

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ...liq_core import text
from ...liq_core.geometry.datum import name_datum_after
from ..layers.crs import forget_worker_crs, jgd2011
from ..paths import icon
from ..translation import interface_language
from .algorithms import ALGORITHMS
from .libraries import library_problem
from .workflows import WORKFLOWS, WorkflowModel


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "liqmap"

    def name(self) -> str:
        tr = interface_language()
        return tr("LiqMap")

    def icon(self) -> QIcon:
        return icon()

    def warningMessage(self) -> str:
        return library_problem() or ""

    def defaultVectorFileExtension(self, hasGeometry: bool = True) -> str:
        return "gpkg"

    def loadAlgorithms(self) -> None:
        text.install(interface_language())
        forget_worker_crs()
        name_datum_after(jgd2011().description())
        for algorithm in ALGORITHMS:
            self.addAlgorithm(algorithm())
        if QgsApplication.processingRegistry().providerById(self.id()) is not None:
            for workflow in WORKFLOWS:
                self.addAlgorithm(WorkflowModel(workflow))
