"""Reserve a run's outputs, so that one that cannot be written is reported before the work and not after it."""

from __future__ import annotations

import gc
import hashlib
import os
import tempfile
from collections.abc import Sequence
from contextlib import AbstractContextManager, ExitStack
from dataclasses import dataclass
from pathlib import Path

from qgis.core import QgsProcessingContext, QgsProcessingException
from qgis.PyQt.QtCore import QLockFile

from ....liq_core.errors import OutputError, reporting_write_errors
from ....liq_core.feedback import Feedback
from ....liq_core.files.sources import is_supported_file
from ....liq_core.files.staging import Staging, require_replaceable
from ....liq_core.text import tr
from ...styles.style_xml import Styler
from ..parameter_values import ParameterValues
from ..writing import Features
from .databases import Database, is_database_path, layer_count
from .destinations import Destination, DestinationKind, destination_of, keeping_other_tables
from .locations import Location, dataset_file_names, existing_files, fold_name, layer_location

_LAYER_PARAMETER_TYPES = ("source", "vector", "raster", "layer")


@dataclass
class Output:
    """One output that the user asked for."""

    destination: Destination
    label: str
    """The parameter's label, for messages."""
    staged_path: Path = Path()
    """Where a staged output is written until it is committed."""
    features: Features | None = None
    """The content of a vector output, once the run has produced it."""
    styler: Styler | None = None

    @property
    def final_path(self) -> Path:
        return self.destination.path

    @property
    def is_staged(self) -> bool:
        return self.destination.kind in (DestinationKind.FILE, DestinationKind.TABLE)

    def reporting_errors(self) -> AbstractContextManager[None]:
        """A context in which a failure to write becomes an OutputError that names this output."""
        name = self.final_path if self.is_staged else self.label
        return reporting_write_errors(name, QgsProcessingException, RuntimeError)


def reserve_outputs(
    values: ParameterValues,
    project_locations: Sequence[Location],
    staging: Staging,
    locks: ExitStack,
    outputs: dict[str, Output],
    feedback: Feedback,
) -> None:
    """Lock and check each output that the user asked for, and add it to `outputs` under its parameter's name.

    `outputs` and `locks` are filled as the work goes on, so that the caller can release them after an OutputError.
    """
    input_locations = _input_locations(values)
    reserved: list[Location] = []
    for number, definition in enumerate(values.algorithm.destinationParameterDefinitions()):
        name = definition.name()
        if not values.is_given(name):
            continue
        output = Output(destination_of(values, name), values.label(name))
        outputs[name] = output
        if output.is_staged:
            # Two tables of one database share a lock.
            if all(location.path != output.final_path for location in reserved):
                locks.callback(_lock(output.final_path).unlock)
            # This comes before the file is read, because it also undoes what a killed run left half done.
            output.staged_path = staging.folder_for(output.final_path, number) / output.final_path.name
            _keep_other_tables(output, feedback)
        location = output.destination.location
        if location is not None:
            # A layer that is appended to may be open in the project.
            open_locations = () if output.destination.appends else project_locations
            _refuse_overlaps(location, input_locations, open_locations, reserved)
            reserved.append(location)
    _close_earlier_results(values.context, reserved)
    for name, output in outputs.items():
        if output.is_staged:
            with output.reporting_errors():
                _require_writable(output, is_vector=values.algorithm.parameterDefinition(name).type() == "sink")


def _input_locations(values: ParameterValues) -> list[Location]:
    """The locations of the layers, files and folders that the run reads."""
    locations: list[Location | None] = []
    for definition in values.algorithm.parameterDefinitions():
        name = definition.name()
        if not values.is_given(name):
            continue
        if definition.type() in _LAYER_PARAMETER_TYPES:
            locations.append(layer_location(values.map_layer(name)))
        elif definition.type() == "multilayer":
            locations += [layer_location(layer) for layer in values.map_layers(name)]
        elif definition.type() == "file":
            locations.append(Location.of(values.text(name) or ""))
    return [location for location in locations if location is not None]


def _lock(path: Path) -> QLockFile:
    """Take a lock that keeps other runs from writing to the path, in this QGIS or in any other."""
    path_digest = hashlib.sha256(os.fsencode(fold_name(str(path)))).hexdigest()[:20]
    lock_file = QLockFile(os.path.join(tempfile.gettempdir(), f"liqmap-{path_digest}.lock"))
    lock_file.setStaleLockTime(0)  # The lock must not expire, however long the run takes.
    if not lock_file.tryLock(0) and lock_file.error() == QLockFile.LockError.LockFailedError:
        raise OutputError(tr("Another run is writing {path}. Wait for it, or choose another name.", path=path))
    return lock_file


def _keep_other_tables(output: Output, feedback: Feedback) -> None:
    with output.reporting_errors():
        destination = keeping_other_tables(output.destination)
    if destination != output.destination:
        output.destination = destination
        feedback.info(
            tr(
                "{path} holds other tables. They stay, and the result is its table {table}.",
                path=output.final_path,
                table=destination.table,
            )
        )


def _refuse_overlaps(
    location: Location, inputs: Sequence[Location], open_layers: Sequence[Location], other_outputs: Sequence[Location]
) -> None:
    path = location.path
    if any(location.overlaps(source) or _is_imported_from(path, source.path) for source in inputs):
        raise OutputError(tr("{path} is an input of this run. Choose another name for the output.", path=path))
    if any(location.overlaps(layer) for layer in open_layers):
        raise OutputError(tr("{path} is open in the project. Remove that layer, or choose another name.", path=path))
    if any(location.overlaps(output) for output in other_outputs):
        raise OutputError(tr("Two outputs are both {path}. Give each its own name.", path=path))


def _is_imported_from(path: Path, folder: Path) -> bool:
    """Whether importing the folder would read the file at `path`."""
    return folder in path.parents and is_supported_file(path.name) and path.exists()


def _close_earlier_results(context: QgsProcessingContext, locations: Sequence[Location]) -> None:
    """Close the layers that Processing still has open at these locations, so that their files can be replaced."""
    store = context.temporaryLayerStore()
    for layer in list(store.mapLayers().values()):
        location = layer_location(layer)
        if location is not None and any(location.overlaps(reserved) for reserved in locations):
            store.removeMapLayer(layer)


def _require_writable(output: Output, is_vector: bool) -> None:
    path = output.final_path
    if output.destination.kind is DestinationKind.TABLE and path.exists():
        with Database(path, update=True) as database:
            database.require_writable()
        return
    _refuse_to_destroy_other_data(path, is_vector)
    for old_file in existing_files(path.parent, dataset_file_names(path)):
        try:
            require_replaceable(old_file)
        except OutputError:
            # A layer that a script no longer uses may still have the file open.
            gc.collect()
            require_replaceable(old_file)


def _refuse_to_destroy_other_data(path: Path, is_vector: bool) -> None:
    """Raise OutputError if replacing the file would destroy more than the user is likely to expect."""
    if path.suffix.lower() == ".dbf" and existing_files(path.parent, {fold_name(f"{path.stem}.shp")}):
        raise OutputError(tr("{path} belongs to a Shapefile of the same name. Choose another name.", path=path))
    if path.is_dir() and path.suffix.lower() != ".gdb":
        raise OutputError(tr("{path} is a folder. Give the name of a file.", path=path))
    if is_vector and not is_database_path(path) and layer_count(path) > 1:
        raise OutputError(
            tr("{path} holds other worksheets or layers, which would be lost. Choose another name.", path=path)
        )
