"""The Processing provider, which lists LiqMap's algorithms and workflows in the toolbox."""

from __future__ import annotations

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ...liq_core import text
from ...liq_core.geometry.datum import set_datum_name
from ..layers.crs import clear_crs_cache, jgd2011
from ..paths import icon
from ..translation import interface_language
from .algorithms import ALGORITHMS
from .libraries import library_error_message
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
        return library_error_message() or ""

    def defaultVectorFileExtension(self, hasGeometry: bool = True) -> str:
        return "gpkg"

    def loadAlgorithms(self) -> None:
        text.install(interface_language())
        clear_crs_cache()
        set_datum_name(jgd2011().description())
        for algorithm_class in ALGORITHMS:
            self.addAlgorithm(algorithm_class())
        # A workflow finds its steps through the registry, so it can be built only once this provider is registered.
        if QgsApplication.processingRegistry().providerById(self.id()) is not None:
            for workflow in WORKFLOWS:
                self.addAlgorithm(WorkflowModel(workflow))
