"""The main job: risk and settlement for every cell of a mesh."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import pandas as pd

from ..arrays import Array, sum_by
from ..boreholes.checks import Boreholes
from ..classes import LOWLAND, RECLAIMED
from ..errors import InputError
from ..evidence.evidence import EstimateBatch, Evidence
from ..evidence.land import CellInputs
from ..evidence.settings import Estimation
from ..evidence.uncertainty import MIN_CALIBRATION_HOLES, Calibration, DistantCalibration
from ..feedback import DEFAULT_FEEDBACK, SILENT, Feedback
from ..geometry.polygons import Polygons
from ..grading import log_status_counts
from ..methods.crust import Crust, blank_safe_ranks_on_suspect_water, log_if_not_lot_rank_scenario
from ..methods.scenario import Scenario
from ..shaking.values import Shaking
from ..text import tr
from .by_landform import landform_columns, reasons_not_to_assess, written_off
from .classification import Classing, class_columns

_DETAILS = (
    "h1_m",
    "h2_m",
    "lot_rank",
    "lot_calc",
    "surf_dmg",
    "rep_id",
    "near_id",
    "near_m",
    "pl_sd",
    "pl_p90",
    "p_high",
    "p_over5",
    "pl_hole",
)


def assess_cells(
    boreholes: Boreholes,
    cells: Polygons,
    shaking: float | Array,
    scenario: Scenario | None = None,
    estimation: Estimation | None = None,
    *,
    inputs: CellInputs | None = None,
    classing: Classing | None = None,
    feedback: Feedback = DEFAULT_FEEDBACK,
) -> pd.DataFrame:
    """A row of results for each cell, in order. `shaking` is one number or one a cell, in the scenario's unit."""
    model = CellModel(
        boreholes,
        cells,
        shaking,
        scenario or Scenario(),
        estimation or Estimation(),
        inputs or CellInputs(),
        feedback.part(0, 0.15),
    )
    return model.assess(classing or Classing(), feedback.part(0.15, 1))


class CellModel:
    def __init__(
        self,
        boreholes: Boreholes,
        cells: Polygons,
        shaking: float | Array,
        scenario: Scenario,
        estimation: Estimation,
        inputs: CellInputs,
        feedback: Feedback,
    ) -> None:
        self._shaking = Shaking.for_places(shaking, len(cells), scenario, feedback, inputs.shaking_name)
        log_if_not_lot_rank_scenario(scenario, self._shaking.in_scenario_unit, feedback)
        self.evidence = Evidence(boreholes, scenario, estimation, feedback, cells, inputs)
        self._places, self._inputs = self.evidence.places_at_cells(self._shaking.in_standard_unit), inputs

    def assess(self, classing: Classing, feedback: Feedback) -> pd.DataFrame:
        evidence = self.evidence
        calibration = self._calibration(classing, feedback.part(0, 0.05))
        crust = Crust(evidence.response, classing.lot_basis)
        self._influence, areas = np.zeros(evidence.ground.hole_count), evidence.land.cells.areas_m2 / 1e6

        def details(batch: EstimateBatch) -> dict[str, Array]:
            voices = batch.estimate.contributions
            self._influence += sum_by(
                voices.hole, voices.weight * areas[batch.rows[voices.place]], len(self._influence)
            )
            if batch.distant:  # a hole that far away tells no crust
                return self._distant_calibration.uncertainty_of(batch.estimate, batch.places.shaking)._asdict()
            places, holes = batch.places, evidence.representative_holes(batch.neighbours, batch.places)
            setting = evidence.weighted_estimator.hole_adjustment(holes, places)
            around = evidence.ground.surroundings
            # Where neither the neighbours nor the cell have a water level to put in its place.
            suspect = around.suspect_water[holes] & np.isnan(around.neighbour_water_m[holes])
            suspect &= places.water is None or np.isnan(places.water)
            return {
                **blank_safe_ranks_on_suspect_water(
                    crust.measure(holes, places.shaking, self._shaking.gal[batch.rows], *setting), suspect
                ),
                **calibration.uncertainty_of(batch.estimate, places.shaking)._asdict(),
                "rep_id": evidence.ground.hole_id[holes],
            }

        land, inputs = evidence.land, self._inputs
        reason = reasons_not_to_assess(land.landform, inputs.steep, evidence.cell_has_target_layer(self._places))
        lowland = (land.landform.group == LOWLAND) | (land.landform.group == RECLAIMED)
        figures = written_off(
            evidence.estimate_places(self._places, details, feedback.part(0.05, 0.9), pd.isna(reason), lowland), reason
        )
        figures["lot_calc"] = figures["lot_rank"]
        table = pd.DataFrame({**class_columns(figures, classing), **{name: figures[name] for name in _DETAILS}})
        forced = land.overrides.force(table, land.cells, land.earlier, classing.legend, feedback.part(0.9, 1))
        table = table.assign(**forced)
        if inputs.landform is not None or inputs.steep is not None:
            table["reason"] = reason
        if inputs.landform is not None:
            table = table.assign(**landform_columns(table, land.landform))
        log_status_counts(table["status"].to_numpy(), feedback)
        return table

    def influence(self) -> pd.DataFrame:
        """Once assessed: the area that each hole speaks for, which is the cells' areas times its weight in each."""
        return pd.DataFrame({"bh_id": self.evidence.ground.hole_id, "speaks_km2": self._influence})

    def explain(self, cell: int, distant: bool = False) -> tuple[float, pd.DataFrame]:
        return self.evidence.explain(self._places.rows(np.array([cell])), distant)

    def holes_on_mesh(self) -> pd.DataFrame:
        """`lon`, `lat` and `pl` of each usable hole on the mesh, under its cell's shaking and water."""
        _, holes, pl = self.evidence.pl_of_holes_in_cells(self._places)
        lon, lat = self.evidence.ground.hole_lonlat[holes].T
        return pd.DataFrame({"lon": lon, "lat": lat, "pl": pl})

    @cached_property
    def _distant_calibration(self) -> DistantCalibration:
        return DistantCalibration(self.evidence, self.evidence.land.height is not None, SILENT)

    def _calibration(self, classing: Classing, feedback: Feedback) -> Calibration:
        evidence = self.evidence
        calibration = Calibration(evidence, evidence.settings.kind, evidence.land.height is not None, feedback)
        if calibration.available:
            return calibration
        if classing.by_p90:
            raise InputError(
                tr(
                    "Classing by pl_p90 needs at least {count} boreholes. Class by PL instead.",
                    count=MIN_CALIBRATION_HOLES,
                )
            )
        feedback.warn(
            tr(
                "With fewer than {count} boreholes the error cannot be measured: pl_sd, pl_p90, p_high and p_over5 are "
                "empty.",
                count=MIN_CALIBRATION_HOLES,
            )
        )
        return calibration
