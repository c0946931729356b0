"""What a click finds in the project, and the run behind it worked out again."""

from __future__ import annotations

from typing import Any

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

_SAME_PL = 0.01


class ResultLookup:
    """Keeps what it has read until a layer changes."""

    def __init__(self) -> None:
        self._logs: tuple[str, Layer, Boreholes] | None = None
        self._model: tuple[str, Layer, CellModel] | None = None
        self._flags: dict[str | None, int] | None = None

    def forget(self) -> None:
        self._logs = self._model = None

    def logs(self, layer: QgsVectorLayer) -> tuple[Layer, Boreholes]:
        if self._logs is None or self._logs[0] != layer.id():
            table = Layer(layer, feedback=SILENT)
            self._logs, self._model, self._flags = (layer.id(), table, boreholes_of(table, SILENT)), None, None
        return self._logs[1:]

    def hole(self, layer: QgsVectorLayer, hole_id: Any) -> Boreholes:
        boreholes = self.logs(layer)[1]
        rows = boreholes.intervals[boreholes.intervals["bh_id"] == to_label(hole_id)]
        if rows.empty:
            raise InputError(
                tr(
                    "{layer} has no usable log of {hole}. Choose the borehole layer that was assessed.",
                    layer=layer.name(),
                    hole=hole_id,
                )
            )
        return Boreholes(rows.reset_index(drop=True), boreholes.problems[:0], boreholes.rejected[:0])

    def flags_beside_neighbours(self, layer: QgsVectorLayer, hole_id: Any) -> int:
        """What a hole alone cannot show: that it is on an embankment, or that its water is suspect."""
        boreholes = self.logs(layer)[1]
        if self._flags is None:
            holes, around = holes_and_surroundings(boreholes.intervals)
            self._flags = dict(zip(holes["bh_id"], around.flags.tolist()))
        return self._flags[to_label(hole_id)]

    def hole_id(self, layer: QgsVectorLayer, feature: QgsFeature) -> str | None:
        """The id of the hole that a feature of the borehole layer belongs to, whatever its field is called."""
        table, boreholes = self.logs(layer)
        rows = boreholes.intervals["row"].to_numpy() - 1 == table.ids.index(feature.id())
        return boreholes.intervals["bh_id"][rows].iloc[0] if rows.any() else None

    def contributions_to_cell(self, logs: QgsVectorLayer, result: QgsVectorLayer, feature: QgsFeature) -> pd.DataFrame:
        record, boreholes = Record.of(result), self.logs(logs)[1]
        values = record.assessment_parameters if record else {}
        if not values:
            raise InputError(
                tr(
                    "This layer does not come straight from a mesh assessment, so its cells have no boreholes of "
                    "their own."
                )
            )
        if self._model is None or self._model[0] != result.id():
            mesh = Layer(result, feedback=SILENT)
            self._model = (result.id(), mesh, cell_model_from_record(values, boreholes, mesh, SILENT))
        _, mesh, model = self._model
        pl, holes = model.explain(mesh.ids.index(feature.id()), "distant" in str(feature["flags"]))
        if not np.isclose(pl, number_or_nan(feature["pl"]), rtol=0, atol=_SAME_PL):
            raise InputError(
                tr(
                    "These boreholes give PL {pl:.1f} here, not the cell's value. Choose the borehole layer that was "
                    "assessed, or assess again if an earlier version made the map.",
                    pl=pl,
                )
            )
        return holes
