"""The base class of every algorithm. It answers QGIS's questions, starts the run and turns errors into messages.

QGIS runs an algorithm in three stages:

1. `prepareAlgorithm`, on the main thread, loads the libraries and notes which files the project has open.
2. `processAlgorithm`, usually on a worker thread, makes a `Job` and passes it to the subclass's `execute`.
3. `postProcessAlgorithm`, on the main thread, arranges for the results to be styled when they are opened.
"""

from __future__ import annotations

import traceback
from collections.abc import Iterable
from enum import Enum
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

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
from .parameters import Parameter, with_defaults, with_intensity_class_as_number

if TYPE_CHECKING:
    from .job import Job


class Group(Enum):
    """The groups in the toolbox. Their titles are numbered, because the toolbox sorts groups by name."""

    PREPARE = mark("1. Prepare the data")
    ASSESS = mark("2. Assess liquefaction")
    PONDS = mark("3. Old ponds")
    CHECK = mark("4. Check the map")
    GROUND = mark("5. 3-D ground and lateral flow")
    HOUSES = mark("6. Buildings and slopes")
    DELIVER = mark("7. Reports and printing")
    WORKFLOWS = mark("8. Whole workflows")


class Help(NamedTuple):
    """The text beside an algorithm's dialog, in English. Any part may contain `{datum}`, the name of the datum."""

    purpose: str
    needs: str
    """The inputs."""
    gives: str
    """The outputs."""
    cautions: tuple[str, ...] = ()
    """Further paragraphs, such as the limits of the method."""

    def to_html(self) -> str:
        """The help in the user's language, with one paragraph on each line."""
        datum = datum_name()
        paragraphs = [
            tr(self.purpose, datum=datum),
            f"<b>{tr('Needs:')}</b> {tr(self.needs, datum=datum)}",
            f"<b>{tr('Gives:')}</b> {tr(self.gives, datum=datum)}",
        ]
        paragraphs += [tr(caution, datum=datum) for caution in self.cautions]
        return "\n".join(paragraphs)


class Algorithm(QgsProcessingAlgorithm):
    """A subclass sets `TITLE`, `GROUP` and `HELP`, and implements `parameters` and `execute`.

    The name of the subclass, in lower case, is the algorithm's id. Users' scripts and models depend on that id, so
    never rename a subclass.
    """

    TITLE: ClassVar[str]
    GROUP: ClassVar[Group]
    HELP: ClassVar[Help]
    ON_MAIN_THREAD: ClassVar[bool] = False
    """Set this if the algorithm changes the project or its layers, which is not safe on a worker thread."""

    def parameters(self) -> Iterable[Parameter]:
        """The inputs and outputs, in the order of the dialog."""
        raise NotImplementedError

    def execute(self, job: Job) -> None:
        """Do the work. Import the module from `runs` inside this method, so that QGIS starts without loading numpy."""
        raise NotImplementedError

    # The methods below are called by QGIS.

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
        return self.HELP.to_html()

    def flags(self) -> Any:
        flags = super().flags()
        if self.ON_MAIN_THREAD:
            return flags | QgsProcessingAlgorithm.Flag.FlagNoThreading
        return flags

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, config: Any = None) -> None:
        for parameter in self.parameters():
            self.addParameter(parameter)

    def checkParameterValues(self, parameters: dict[str, Any], context: QgsProcessingContext) -> Any:
        library_error = library_error_message()
        if library_error:
            return False, library_error
        parameters = with_defaults(self, with_intensity_class_as_number(parameters))
        return super().checkParameterValues(parameters, context)

    def prepareAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        # This check loads the libraries. On the main thread, two runs cannot try to load them at the same time.
        self._library_error = library_error_message()
        self._open_locations = project_locations(context.project())
        return True

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        if self._library_error:
            raise QgsProcessingException(self._library_error)
        try:
            return self._run_job(parameters, context, feedback or QgsProcessingFeedback())
        except CancelledError:
            message = tr("Cancelled. No result was kept.")
        except (LiqMapError, QgsProcessingException) as error:
            message = str(error)
        except ImportError as error:
            library_name = (error.name or "").partition(".")[0]
            message = how_to_install([library_name])
        except MemoryError:
            message = tr("There is not enough memory. Use a coarser mesh or a smaller area.")
        except Exception as error:
            QgsMessageLog.logMessage(traceback.format_exc(), "LiqMap", Qgis.MessageLevel.Critical)
            message = tr(
                "An internal error occurred in LiqMap ({error}). Please report it, with the LiqMap tab of the message "
                "log.",
                error=repr(error),
            )
        # This is raised outside the handlers, so that QGIS has no chain of tracebacks to print.
        raise QgsProcessingException(message)

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> dict[str, Any]:
        clear_crs_cache()
        # This is not done in a layer post-processor, because that does not survive inside a model.
        style_results_on_load(self._stylers, context)
        return {}

    def _run_job(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        """Call `execute`, commit what it wrote, and return the results by output name."""
        from .job import Job  # This loads the numerical libraries.

        parameters = with_intensity_class_as_number(parameters)
        with Job(self, parameters, context, feedback, self._open_locations) as job:
            self.execute(job)
        self._stylers = job.outputs.stylers
        return dict(job.outputs.results)
