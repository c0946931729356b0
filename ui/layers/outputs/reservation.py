"""Finding out before the work, not after it, that an output cannot be written."""

from __future__ import annotations

import gc
from collections.abc import Sequence
from contextlib import AbstractContextManager, ExitStack
from dataclasses import dataclass
from pathlib import Path

from qgis.core import QgsProcessingContext, QgsProcessingException

from ....liq_core.errors import OutputError, reporting_write_errors
from ....liq_core.feedback import Feedback
from ....liq_core.files.staging import Staging, require_replaceable
from ....liq_core.text import tr
from ...styles.style_xml import Styler
from ..parameter_values import ParameterValues
from ..writing import Features
from . import destinations
from .databases import Database
from .destinations import Destination, Way
from .locations import Location, dataset_file_names, existing_files, layer_location


@dataclass
class Output:
    destination: Destination
    label: str
    staged: Path = Path()
    features: Features | None = None
    dress: Styler | None = None
    """What gives a layer its legend and record."""

    @property
    def final(self) -> Path:
        return self.destination.path

    @property
    def is_staged(self) -> bool:
        return self.destination.way in (Way.FILE, Way.TABLE)

    def writing(self) -> AbstractContextManager[None]:
        return reporting_write_errors(
            self.final if self.is_staged else self.label, QgsProcessingException, RuntimeError
        )


def claim(
    settings: ParameterValues,
    in_project: Sequence[Location],
    staging: Staging,
    held: ExitStack,
    outputs: dict[str, Output],
    feedback: Feedback,
) -> None:
    """Fill `outputs` with those that are wanted. `held` keeps the locks."""
    inputs, claimed = destinations.input_places(settings), list[Location]()
    for number, definition in enumerate(settings.algorithm.destinationParameterDefinitions()):
        name = definition.name()
        if not settings.is_given(name):
            continue
        outputs[name] = output = Output(destinations.destination_of(settings, name), settings.label(name))
        if output.is_staged:
            if output.final not in (place.path for place in claimed):
                held.callback(destinations.lock(output.final).unlock)
            # First, because it also undoes what a killed run left half done.
            output.staged = staging.folder_for(output.final, number) / output.final.name
            _keep_other_tables(output, feedback)
        if (place := output.destination.place) is not None:
            destinations.refuse_clashes(place, inputs, () if output.destination.appends else in_project, claimed)
            claimed.append(place)
    _close_earlier_results(settings.context, claimed)
    for name, output in outputs.items():
        if output.is_staged:
            with output.writing():
                _require_writable(output, settings.algorithm.parameterDefinition(name).type() == "sink")


def _keep_other_tables(output: Output, feedback: Feedback) -> None:
    with output.writing():
        plain, output.destination = output.destination, destinations.beside_other_tables(output.destination)
    if output.destination != plain:
        feedback.info(
            tr(
                "{path} holds other tables. They stay, and the result is its table {table}.",
                path=output.final,
                table=output.destination.table,
            )
        )


def _close_earlier_results(context: QgsProcessingContext, places: Sequence[Location]) -> None:
    store = context.temporaryLayerStore()
    for layer in list(store.mapLayers().values()):
        if (place := layer_location(layer)) is not None and any(map(place.overlaps, places)):
            store.removeMapLayer(layer)


def _require_writable(output: Output, is_layer: bool) -> None:
    if output.destination.way is Way.TABLE and output.final.exists():
        with Database(output.final, update=True) as database:
            database.require_writable()
        return
    destinations.refuse_to_destroy_more(output.final, is_layer)
    for part in existing_files(output.final.parent, dataset_file_names(output.final)):
        try:
            require_replaceable(part)
        except OutputError:
            gc.collect()  # a script's discarded layer may still hold it
            require_replaceable(part)
