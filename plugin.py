"""The shell that QGIS loads: it registers the provider and, on the desktop, the menu."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication

from .ui.toolbox.active_runs import cancel_active_runs
from .ui.toolbox.libraries import missing_libraries_message
from .ui.toolbox.provider import Provider


class LiqMapPlugin:
    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._provider: Provider | None = None
        self.menu: Any = None

    def initProcessing(self) -> None:
        if self._provider is None:
            self._provider = Provider()
            QgsApplication.processingRegistry().addProvider(self._provider)
            # The workflows are built from the algorithms, which only now are registered.
            self._provider.refreshAlgorithms()

    def initGui(self) -> None:
        self.initProcessing()
        message = missing_libraries_message()
        if message:
            self._iface.messageBar().pushCritical("LiqMap", message)
        # The menu is imported only here, because qgis_process has no widgets.
        from .ui.desktop.menu import Menu

        self.menu = Menu(self._iface)

    def unload(self) -> None:
        if self.menu is not None:
            self.menu.remove()
        if self._provider is not None:
            cancel_active_runs()
            QgsApplication.processingRegistry().removeProvider("liqmap")
        self.menu = None
        self._provider = None
