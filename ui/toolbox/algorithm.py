"""The base of every algorithm: identity, error handling, and outputs that are whole or absent."""

from __future__ import annotations

import traceback
from collections.abc import Iterable
from enum import Enum
from typing import TYPE_CHECKING, Any, ClassVar

from qgis.core import (
    Qgis,
    QgsMessageLog,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
)
from qgis.PyQt.QtGui import QIcon

from ...liq_core.errors import CancelledError, LiqMapError
from ...liq_core.geometry.datum import datum_name
from ...liq_core.text import mark, tr
from ..layers.crs import clear_crs_cache
from ..layers.outputs.locations import project_locations
from ..layers.outputs.styling_on_load import style_results_on_load
from ..paths import icon
from .libraries import how_to_install, library_error_message
from .parameters import Parameter, with_defaults, with_typed_class

if TYPE_CHECKING:
    from .job import Job


class Group(Enum):
    """Numbered, because the toolbox sorts groups by name."""

    PREPARE = mark("1. Prepare the data")
    ASSESS = mark("2. Assess liquefaction")
    PONDS = mark("3. Old ponds")
    CHECK = mark("4. Check the map")
    GROUND = mark("5. 3-D ground and lateral flow")
    HOUSES = mark("6. Buildings and slopes")
    DELIVER = mark("7. Reports and printing")
    WORKFLOWS = mark("8. Whole workflows")


class Algorithm(QgsProcessingAlgorithm):
    """A subclass is named after its id, lists its `parameters` and does its work in `execute`."""

    TITLE: ClassVar[str]
    GROUP: ClassVar[Group]
    HELP: ClassVar[tuple[str, ...]]
    """What it does, needs and gives, then any cautions."""
    ON_MAIN_THREAD: ClassVar[bool] = False

    def parameters(self) -> Iterable[Parameter]:
        raise NotImplementedError

    def execute(self, job: Job) -> None:
        raise NotImplementedError

    def name(self) -> str:
        return type(self).__name__.lower()

    def displayName(self) -> str:
        return tr(self.TITLE)

    def group(self) -> str:
        return tr(self.GROUP.value)

    def groupId(self) -> str:
        return self.GROUP.name.lower()

    def icon(self) -> QIcon:
        return icon()

    def shortHelpString(self) -> str:
        purpose, needs, gives, *cautions = (tr(paragraph, datum=datum_name()) for paragraph in self.HELP)
        return "\n".join([purpose, f"<b>{tr('Needs:')}</b> {needs}", f"<b>{tr('Gives:')}</b> {gives}", *cautions])

    def flags(self) -> Any:
        flags = super().flags()
        return flags | QgsProcessingAlgorithm.Flag.FlagNoThreading if self.ON_MAIN_THREAD else flags

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, config: Any = None) -> None:
        for parameter in self.parameters():
            self.addParameter(parameter)

    def checkParameterValues(self, parameters: dict[str, Any], context: QgsProcessingContext) -> Any:
        problem = library_error_message()
        if problem:
            return False, problem
        return super().checkParameterValues(with_defaults(self, with_typed_class(parameters)), context)

    def prepareAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        # This runs on the main thread, so the libraries are loaded before two workers can race to load them.
        self._library_problem = library_error_message()
        self._open_places = project_locations(context.project())
        return True

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        if self._library_problem:
            raise QgsProcessingException(self._library_problem)
        try:
            from .job import Job

            parameters = with_typed_class(parameters)
            with Job(self, parameters, context, feedback or QgsProcessingFeedback(), self._open_places) as job:
                self.execute(job)
            self._dresses = job.outputs.stylers
            return dict(job.outputs.results)
        except CancelledError:
            message = tr("Cancelled. No result was kept.")
        except (LiqMapError, QgsProcessingException) as error:
            message = str(error)
        except ImportError as error:
            message = how_to_install([(error.name or "").partition(".")[0]])
        except MemoryError:
            message = tr("There is not enough memory. Use a coarser mesh or a smaller area.")
        except Exception as error:
            QgsMessageLog.logMessage(traceback.format_exc(), "LiqMap", Qgis.MessageLevel.Critical)
            message = tr(
                "LiqMap met a fault of its own ({error}). Please report it, with the LiqMap tab of the message log.",
                error=repr(error),
            )
        # Raised outside the handlers, so that QGIS has no chain of tracebacks to print.
        raise QgsProcessingException(message)

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> dict[str, Any]:
        clear_crs_cache()
        # Here, and not in a post-processor, which dies inside a model.
        style_results_on_load(self._dresses, context)
        return {}
