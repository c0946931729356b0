"""The log behind a clicked borehole, and the boreholes behind a clicked cell."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from qgis.core import QgsFeature, QgsVectorLayer

from ....liq_core.boreholes.checks import Boreholes
from ....liq_core.boreholes.surroundings import holes_and_surroundings
from ....liq_core.errors import InputError
from ....liq_core.feedback import SILENT
from ....liq_core.files.values import number_or_nan, to_label
from ....liq_core.maps.cells import CellModel
from ....liq_core.text import tr
from ...layers.engine_inputs import boreholes_of
from ...layers.from_settings import cell_model_from_record
from ...layers.reading import Layer
from ...layers.record import Record

_PL_TOLERANCE = 0.01


class _LoadedLogs:
    def __init__(self, layer: QgsVectorLayer) -> None:
        self.layer_id = layer.id()
        self.table = Layer(layer, feedback=SILENT)
        self.boreholes = boreholes_of(self.table, SILENT)

    @cached_property
    def neighbour_flags_by_id(self) -> dict[str | None, int]:
        holes, surroundings = holes_and_surroundings(self.boreholes.intervals)
        return dict(zip(holes["bh_id"], surroundings.flags.tolist()))


class _LoadedMap(NamedTuple):
    layer_id: str
    cells: Layer
    model: CellModel


class ResultLookup:
    """Keeps the last logs and the last map that it read, until `forget` is called."""

    def __init__(self) -> None:
        self._logs: _LoadedLogs | None = None
        self._map: _LoadedMap | None = None

    def forget(self) -> None:
        self._logs = None
        self._map = None

    def hole(self, log_layer: QgsVectorLayer, hole_id: Any) -> Boreholes:
        """One borehole's log, without the others."""
        boreholes = self._load_logs(log_layer).boreholes
        intervals = boreholes.intervals[boreholes.intervals["bh_id"] == to_label(hole_id)]
        if intervals.empty:
            raise InputError(
                tr(
                    "{layer} has no usable log of {hole}. Choose the borehole layer that was assessed.",
                    layer=log_layer.name(),
                    hole=hole_id,
                )
            )
        return Boreholes(intervals.reset_index(drop=True), boreholes.problems[:0], boreholes.rejected[:0])

    def neighbour_flags(self, log_layer: QgsVectorLayer, hole_id: Any) -> int:
        """The bits of the flags that one log alone cannot show: an embankment, or a suspect water depth."""
        return self._load_logs(log_layer).neighbour_flags_by_id[to_label(hole_id)]

    def hole_id(self, log_layer: QgsVectorLayer, feature: QgsFeature) -> str | None:
        """The id of the borehole that a feature belongs to, whatever the layer calls that field."""
        logs = self._load_logs(log_layer)
        intervals = logs.boreholes.intervals
        row_number = logs.table.ids.index(feature.id()) + 1
        hole_ids = intervals["bh_id"][intervals["row"].to_numpy() == row_number]
        return hole_ids.iloc[0] if len(hole_ids) else None

    def contributions_to_cell(
        self, log_layer: QgsVectorLayer, map_layer: QgsVectorLayer, cell: QgsFeature
    ) -> pd.DataFrame:
        """Estimate one cell again from the map's record, and return each borehole's weight, PL and contribution."""
        loaded_map = self._load_map(log_layer, map_layer)
        is_distant = "distant" in str(cell["flags"])
        pl, contributions = loaded_map.model.explain(loaded_map.cells.ids.index(cell.id()), is_distant)
        if not np.isclose(pl, number_or_nan(cell["pl"]), rtol=0, atol=_PL_TOLERANCE):
            raise InputError(
                tr(
                    "These boreholes give PL {pl:.1f} here, not the cell's value. Choose the borehole layer that was "
                    "assessed, or assess again if an earlier version made the map.",
                    pl=pl,
                )
            )
        return contributions

    def _load_logs(self, log_layer: QgsVectorLayer) -> _LoadedLogs:
        if self._logs is None or self._logs.layer_id != log_layer.id():
            self._logs = _LoadedLogs(log_layer)
            # The map's model was built on the earlier logs.
            self._map = None
        return self._logs

    def _load_map(self, log_layer: QgsVectorLayer, map_layer: QgsVectorLayer) -> _LoadedMap:
        record = Record.of(map_layer)
        boreholes = self._load_logs(log_layer).boreholes
        if record is None or not record.assessment_parameters:
            raise InputError(
                tr(
                    "This layer does not come straight from a mesh assessment, so its cells have no boreholes of "
                    "their own."
                )
            )
        if self._map is None or self._map.layer_id != map_layer.id():
            cells = Layer(map_layer, feedback=SILENT)
            model = cell_model_from_record(record.assessment_parameters, boreholes, cells, SILENT)
            self._map = _LoadedMap(map_layer.id(), cells, model)
        return self._map
