"""The liquefaction risk and settlement of every cell of a mesh.

A cell gets its PL in these steps, which `CellModel.assess` follows from top to bottom:

1. Leave out the cells that are not to be assessed (`by_landform.py`). Water, steep ground and cells outside the study
   area are masked, and upland gets PL 0. But an upland or steep cell is assessed if a borehole in it has a target
   layer.
2. Find the boreholes near the cell's centre, and give each a kriging weight (`evidence/weights.py`). Only those in the
   cell's zone count. With none in range the cell has no data, but known lowland is kriged from distant boreholes.
3. Compute the PL of each of those boreholes under the cell's shaking and water depth, and without its embankment
   (`methods/fl_calculator.py`).
4. Take the weighted sum of those PL values (`evidence/combiner.py`). N and FL are never averaged, because
   that would hide weak layers. Below the end of a short borehole, its weight goes to the deeper boreholes. A PL under
   0.05 becomes 0. With `EstimatorKind.REPRESENTATIVE`, the PL of one borehole is taken instead.
5. Add the uncertainty of that PL, and the crust thickness and lot rank of one representative borehole.
6. Turn PL into a risk class, and raise it to the class of the worst borehole in the cell (`classification.py`).
7. Force the class of old ponds and improved ground (`evidence/overrides.py`).

`Evidence.estimate_places` does steps 2 to 4, for a batch of cells at a time.
"""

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
from .by_landform import landform_columns, mask_unassessed, reasons_not_to_assess
from .classification import Classing, class_columns

_M2_PER_KM2 = 1e6
_DETAIL_FIELDS = (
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
"""The output fields that follow PL and the class, in order. `fields.py` describes each of them."""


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
    """Return a table with the PL, settlement and risk class of each cell, in the order of the cells.

    `shaking` is in the scenario's unit. It is one number for all cells, or an array with one number per cell.
    """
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
    """The boreholes, cells and shaking of one scenario. It can assess the whole mesh, or explain one cell.

    Creating a model checks the inputs and fits the variogram. The arguments are those of `assess_cells`.
    """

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
        self._inputs = inputs
        self._shaking = Shaking.for_places(shaking, len(cells), scenario, feedback, inputs.shaking_name)
        log_if_not_lot_rank_scenario(scenario, self._shaking.in_scenario_unit, feedback)
        self.evidence = Evidence(boreholes, scenario, estimation, feedback, cells, inputs)
        self._cell_centres = self.evidence.places_at_cells(self._shaking.in_standard_unit)
        self._influence_km2 = np.full(self.evidence.ground.hole_count, np.nan)

    def assess(self, classing: Classing, feedback: Feedback, *, with_influence: bool = False) -> pd.DataFrame:
        """Return a table with one row per cell. With `with_influence`, also add up the areas for `influence`."""
        land = self.evidence.land
        calibration = self._calibrate_uncertainty(classing, feedback.part(0, 0.05))

        # Step 1.
        reason = self._reasons_not_to_assess()

        # Steps 2 to 5.
        is_assessed = pd.isna(reason)
        columns = self._estimate_cells(is_assessed, calibration, classing, with_influence, feedback.part(0.05, 0.9))
        columns = mask_unassessed(columns, reason)

        # Step 6. An override may blank lot_rank in the next step, so lot_calc keeps the computed rank.
        columns["lot_calc"] = columns["lot_rank"]
        details = {name: columns[name] for name in _DETAIL_FIELDS}
        table = pd.DataFrame({**class_columns(columns, classing), **details})

        # Step 7.
        overridden = land.overrides.force(table, land.cells, land.earlier, classing.legend, feedback.part(0.9, 1))
        table = table.assign(**overridden)

        if self._has_landform_or_slope:
            table["reason"] = reason
        if self._inputs.landform is not None:
            table = table.assign(**landform_columns(table, land.landform))
        log_status_counts(table["status"].to_numpy(), feedback)
        return table

    def influence(self) -> pd.DataFrame:
        """Return each borehole's area of influence in km²: the sum over all cells of its weight times the cell's area.

        The areas are NaN until `assess` has been called with `with_influence`.
        """
        return pd.DataFrame({"bh_id": self.evidence.ground.hole_id, "speaks_km2": self._influence_km2})

    def explain(self, cell: int, distant: bool = False) -> tuple[float, pd.DataFrame]:
        """Return one cell's PL, and a table of its boreholes with their distance, weight, PL and contribution.

        Pass `distant` for a cell that has the flag of that name.
        """
        return self.evidence.explain(self._cell_centres.rows(np.array([cell])), distant)

    def holes_on_mesh(self) -> pd.DataFrame:
        """Return `lon`, `lat` and `pl` of each usable borehole in a cell, under that cell's shaking and water depth."""
        _, holes, pl = self.evidence.pl_of_holes_in_cells(self._cell_centres)
        lon, lat = self.evidence.ground.hole_lonlat[holes].T
        return pd.DataFrame({"lon": lon, "lat": lat, "pl": pl})

    @property
    def _has_landform_or_slope(self) -> bool:
        return self._inputs.landform is not None or self._inputs.steep is not None

    def _reasons_not_to_assess(self) -> Array:
        """Return why each cell is not assessed, or None for a cell that is."""
        land = self.evidence.land
        if not self._has_landform_or_slope:
            return np.full(len(land.cells), None)
        has_target_layer = self.evidence.cell_has_target_layer(self._cell_centres)
        return reasons_not_to_assess(land.landform, self._inputs.steep, has_target_layer)

    def _estimate_cells(
        self, is_assessed: Array, calibration: Calibration, classing: Classing, with_influence: bool, feedback: Feedback
    ) -> dict[str, Array]:
        """Return PL, settlement and the details, as columns with one entry per cell. The `flags` are bits."""
        evidence = self.evidence
        crust = Crust(evidence.calculator, classing.lot_basis)
        if with_influence:
            self._influence_km2 = np.zeros(evidence.ground.hole_count)

        def details_of(batch: EstimateBatch) -> dict[str, Array]:
            if with_influence:
                self._add_influence(batch)
            shaking = batch.places.shaking
            if batch.distant:
                # Distant boreholes are too far away to estimate H1 or the lot rank.
                return self._distant_calibration.uncertainty_of(batch.estimate, shaking)._asdict()
            uncertainty = calibration.uncertainty_of(batch.estimate, shaking)
            return {**self._crust_columns(batch, crust), **uncertainty._asdict()}

        # Ground that is known to be lowland is estimated even beyond the maximum distance, from distant boreholes.
        landform_group = evidence.land.landform.group
        is_lowland = (landform_group == LOWLAND) | (landform_group == RECLAIMED)
        return evidence.estimate_places(self._cell_centres, details_of, feedback, is_assessed, is_lowland)

    def _crust_columns(self, batch: EstimateBatch, crust: Crust) -> dict[str, Array]:
        """Return H1, H2, the lot rank and the surface damage of each cell's representative borehole, and its id.

        That borehole is the worst one inside the cell or, if the cell has none, the nearest one.
        """
        evidence = self.evidence
        holes = evidence.representative_holes(batch.neighbours, batch.places)
        water_m, removed_fill_m = evidence.combiner.hole_adjustment(holes, batch.places)
        columns = crust.measure(holes, batch.places.shaking, self._shaking.gal[batch.rows], water_m, removed_fill_m)
        columns = blank_safe_ranks_on_suspect_water(
            columns, self._uses_suspect_water(holes, batch.places.water_depth_m)
        )
        return {**columns, "rep_id": evidence.ground.hole_id[holes]}

    def _uses_suspect_water(self, holes: Array, cell_water_m: Array | None) -> Array:
        """Return where a borehole's water level is suspect, and neither its neighbours nor the cell give another."""
        surroundings = self.evidence.ground.surroundings
        is_suspect = surroundings.suspect_water[holes] & np.isnan(surroundings.neighbour_water_m[holes])
        if cell_water_m is not None:
            is_suspect &= np.isnan(cell_water_m)
        return is_suspect

    def _add_influence(self, batch: EstimateBatch) -> None:
        """Share out the area of each cell of the batch among its boreholes, by their weights."""
        contributions = batch.estimate.contributions
        cells = batch.rows[contributions.place]
        area_km2 = self.evidence.land.cells.areas_m2[cells] / _M2_PER_KM2
        self._influence_km2 += sum_by(contributions.hole, contributions.weight * area_km2, len(self._influence_km2))

    def _calibrate_uncertainty(self, classing: Classing, feedback: Feedback) -> Calibration:
        """Prepare to measure the error of the estimates, by leaving out boreholes and estimating them from the rest."""
        evidence = self.evidence
        with_height = evidence.land.height is not None
        calibration = Calibration(evidence, evidence.settings.kind, with_height, feedback)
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

    @cached_property
    def _distant_calibration(self) -> DistantCalibration:
        """The same for estimates from distant boreholes. Most maps have none, so it is made only when needed."""
        with_height = self.evidence.land.height is not None
        return DistantCalibration(self.evidence, with_height, SILENT)
