"""The outputs of one run. They are reserved before the work, staged during it, and committed together or not at all."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import QgsMapLayer

from ....liq_core.errors import OutputError
from ....liq_core.feedback import SILENT, Feedback
from ....liq_core.files.staging import Staging
from ....liq_core.text import short_list, tr, using_translator
from ...styles.legend import Style
from ...styles.style_xml import Styler
from ...styles.vector import apply_style
from ...translation import japanese
from ..parameter_values import ParameterValues
from ..record import Record
from ..writing import Features
from . import databases, sinks
from .commit import commit_outputs
from .destinations import DestinationKind
from .locations import Location
from .reservation import Output, reserve_outputs

_WRITING_SHARE = 0.9
"""The share of this stage's progress that writing the outputs takes. Committing them takes the rest."""
_MAX_FIELDS_LISTED = 40


class Outputs:
    """Call `reserve`, then `write_layer` or `write_file` for each output, then `commit`, and always `release`.

    Each `name` is that of an output parameter. Writing an output that the user did not ask for does nothing.
    """

    def __init__(self, values: ParameterValues, record: Record, feedback: Feedback) -> None:
        self.results: dict[str, Any] = {}
        """What the algorithm returns to Processing: for each output, the id of a memory layer or a data source."""
        self._values = values
        self._record = record
        self._feedback = feedback
        self._outputs: dict[str, Output] = {}
        self._staging = Staging(databases.has_committed)
        self._locks = ExitStack()
        self._is_committed = False

    def wants(self, name: str) -> bool:
        """Whether the user asked for this output."""
        return name in self._outputs

    @property
    def stylers(self) -> dict[str, Styler]:
        """The function that styles each layer that was written, by the layer's id or source."""
        return {
            self.results[name]: output.styler for name, output in self._outputs.items() if output.styler is not None
        }

    def reserve(self, project_locations: Sequence[Location]) -> None:
        """Raise OutputError if any output cannot be written, or would replace a layer of the project."""
        try:
            reserve_outputs(self._values, project_locations, self._staging, self._locks, self._outputs, self._feedback)
        except BaseException:
            self.release()
            raise

    def write_layer(self, name: str, features: Features, style: Style | None = None) -> None:
        """Write a vector output to memory, or stage it. An output that cannot be undone waits for the commit."""
        if not self.wants(name):
            return
        output = self._outputs[name]
        self._report_changed_fields(output, features)
        with output.reporting_errors():
            if output.destination.kind is DestinationKind.MEMORY:
                self._fill_sink(name, features, self._feedback_for(name))
            elif output.is_staged:
                self._stage_layer(output, features, self._feedback_for(name))
                self.results[name] = output.destination.source
        output.features = features
        output.styler = partial(_apply_style_and_record, partial(apply_style, style=style), self._record)

    def write_file(self, name: str, write: Callable[[Path, Feedback], object], style: Styler | None = None) -> None:
        """Stage a raster or a document by calling `write` with the path to write to. `style` is for a raster."""
        if not self.wants(name):
            return
        output = self._outputs[name]
        with output.reporting_errors():
            write(output.staged_path, self._feedback_for(name))
        self.results[name] = output.destination.source
        output.styler = None if style is None else partial(_apply_style_and_record, style, self._record)

    def set_layer_name(self, name: str, title: str) -> None:
        """Have QGIS load an output under this title, where the label of its parameter would mislead."""
        context = self._values.context
        layers_to_load = context.layersToLoadOnCompletion()
        for key in (self._outputs[name].destination.load_key, self.results.get(name)):
            if key in layers_to_load:
                context.layerToLoadOnCompletionDetails(key).name = title

    def require_suffix(self, name: str, *allowed: str) -> str:
        """The suffix of an output's file, in lower case and without the dot. Raises OutputError unless `allowed`."""
        output = self._outputs[name]
        suffix = output.final_path.suffix.lower().lstrip(".")
        if suffix not in allowed:
            raise OutputError(
                tr(
                    "The name of “{label}” must end in one of: {suffixes}",
                    label=output.label,
                    suffixes=short_list(allowed),
                )
            )
        return suffix

    def commit(self) -> None:
        """Put everything that was written at its destination. A second call does nothing."""
        if self._is_committed:
            return
        staged = {name: output for name, output in self._outputs.items() if output.is_staged and name in self.results}
        commit_outputs(
            list(staged.values()),
            self._staging,
            self._write_direct_outputs,
            self._values.hooks.before_commit,
            self._feedback.part(_WRITING_SHARE, 1),
        )
        self._is_committed = True
        self._load_from_sources({output.destination.load_key: self.results[name] for name, output in staged.items()})

    def release(self) -> None:
        """Delete the staging folders and release the locks. Without a commit, also drop every result."""
        self._staging.discard()
        self._locks.close()
        for name, output in self._outputs.items():
            output.features = None
            if self._is_committed:
                continue
            id_or_source = self.results.get(name, "")
            self._cancel_loading((output.destination.load_key, id_or_source))
            if output.destination.kind is DestinationKind.MEMORY:
                self._values.context.temporaryLayerStore().removeMapLayer(id_or_source)

    def _report_changed_fields(self, output: Output, features: Features) -> None:
        # The layers of a run replace the same fields, so only the first layer reports them.
        is_first_layer = all(other.styler is None for other in self._outputs.values())
        if features.replaced and is_first_layer:
            replaced = short_list(features.replaced, _MAX_FIELDS_LISTED)
            self._feedback.info(tr("These earlier fields are replaced: {fields}", fields=replaced))
        written_names = features.fields(output.final_path.suffix.lower()).names()
        renamings = [f"{old} → {new}" for old, new in zip(features.field_names(), written_names) if old != new]
        if renamings:
            renamed = short_list(renamings, _MAX_FIELDS_LISTED)
            self._feedback.warn(tr("These fields are renamed to fit the output: {fields}", fields=renamed))

    def _stage_layer(self, output: Output, features: Features, feedback: Feedback) -> None:
        table = output.destination.table or output.final_path.stem
        geometry_column = output.destination.geometry_column
        # The risk and settlement layers hold the same features, and copying a GeoPackage is far faster than writing it.
        for other in self._outputs.values():
            has_same_content = other.features is features and other.destination.geometry_column == geometry_column
            if has_same_content and sinks.try_copy_geopackage(other.staged_path, output.staged_path, table):
                return
        sinks.write_file(output.staged_path, features, self._values.context, feedback, table, geometry_column)

    def _write_direct_outputs(self) -> None:
        for name, output in self._outputs.items():
            if output.destination.kind is DestinationKind.DIRECT and output.features is not None:
                with output.reporting_errors():
                    self._fill_sink(name, output.features, SILENT)

    def _fill_sink(self, name: str, features: Features, feedback: Feedback) -> None:
        """Write features through the sink that Processing makes for the parameter."""
        values = self._values
        sink, id_or_source = values.algorithm.parameterAsSink(
            values.parameters, name, values.context, features.fields(), features.wkb_type, features.crs
        )
        self.results[name] = id_or_source
        sinks.fill_and_close(sink, features, feedback)

    def _feedback_for(self, name: str) -> Feedback:
        """Feedback for writing one output. Each output has an equal share of the progress."""
        position = list(self._outputs).index(name)
        count = len(self._outputs)
        return self._feedback.part(_WRITING_SHARE * position / count, _WRITING_SHARE * (position + 1) / count)

    def _load_from_sources(self, sources_by_key: dict[str, str]) -> None:
        """Have QGIS load the sources that were really written, which may differ from those that were asked for."""
        context = self._values.context
        layers_to_load = context.layersToLoadOnCompletion()
        context.setLayersToLoadOnCompletion(
            {sources_by_key.get(key, key): details for key, details in layers_to_load.items()}
        )

    def _cancel_loading(self, keys: Collection[str]) -> None:
        context = self._values.context
        layers_to_load = context.layersToLoadOnCompletion()
        context.setLayersToLoadOnCompletion(
            {key: details for key, details in layers_to_load.items() if key not in keys}
        )


def _apply_style_and_record(styler: Styler, record: Record, layer: QgsMapLayer) -> None:
    styler(layer)
    with using_translator(japanese):
        record.save(layer)
