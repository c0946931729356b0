"""The main job: risk and settlement for every cell of a mesh."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Array
from ..boreholes.checks import Boreholes
from ..classes import NO_TARGET, OK, Legend, flag_codes, log_statuses, risk_columns
from ..errors import InputError
from ..evidence.evidence import Batch, Evidence
from ..evidence.land import CellInputs
from ..evidence.overrides import forced_columns
from ..evidence.settings import Estimation
from ..evidence.uncertainty import MIN_HOLES, Calibration
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..geometry.polygons import Polygons
from ..methods.crust import Crust, LotBasis, note_other_lot_scenario
from ..methods.scenario import Scenario
from ..shaking.values import Shaking
from ..text import tr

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
)


@dataclass(frozen=True)
class Classing:
    legend: Legend = Legend.IWASAKI
    by_p90: bool = False
    lot_basis: LotBasis = LotBasis.PL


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
        self._shaking = Shaking.of(shaking, len(cells), scenario, feedback, inputs.shaking_name)
        note_other_lot_scenario(scenario, self._shaking.given, feedback)
        self.evidence = Evidence(boreholes, scenario, estimation, feedback, cells, inputs)
        self._places = self.evidence.at_cells(self._shaking.measure)

    def assess(self, classing: Classing, feedback: Feedback) -> pd.DataFrame:
        evidence = self.evidence
        calibration = self._calibration(classing, feedback.part(0, 0.05))
        crust = Crust(evidence.response, classing.lot_basis)

        def details(batch: Batch) -> dict[str, Array]:
            places, holes = batch.places, evidence.representative(batch.support, batch.places)
            water = evidence.testimony.water(holes, places)
            return {
                **crust.measure(holes, places.shaking, self._shaking.gal[batch.rows], water),
                **calibration.apply(batch.estimate, places.shaking)._asdict(),
                "rep_id": evidence.ground.hole_id[holes],
            }

        table = _classed(evidence.survey(self._places, details, feedback.part(0.05, 0.9)), classing)
        if evidence.inputs.overrides is not None:
            override = evidence.inputs.overrides.classify(evidence.land.cells, feedback.part(0.9, 1))
            table = table.assign(**forced_columns(table, override, classing.legend))
        log_statuses(table["status"].to_numpy(), feedback)
        return table

    def explain(self, cell: int) -> tuple[float, pd.DataFrame]:
        return self.evidence.explain(self._places.rows(np.array([cell])))

    def _calibration(self, classing: Classing, feedback: Feedback) -> Calibration:
        evidence = self.evidence
        calibration = Calibration(evidence, evidence.settings.kind, evidence.land.height is not None, feedback)
        if calibration.available:
            return calibration
        if classing.by_p90:
            raise InputError(
                tr("Classing by pl_p90 needs at least {count} boreholes. Class by PL instead.", count=MIN_HOLES)
            )
        feedback.warn(
            tr(
                "With fewer than {count} boreholes the error cannot be measured: pl_sd, pl_p90 and p_high are empty.",
                count=MIN_HOLES,
            )
        )
        return calibration


def _classed(columns: dict[str, Array], classing: Classing) -> pd.DataFrame:
    status, columns["lot_calc"] = columns["status"], columns["lot_rank"]
    if classing.by_p90:
        # Neighbours with nothing to assess do not make a place certain.
        status[(status == NO_TARGET) & (columns["pl_p90"] > 0)] = OK
    return pd.DataFrame(
        {
            "pl": columns["pl"],
            "settle_cm": columns["settle_cm"],
            **risk_columns(columns["pl_p90" if classing.by_p90 else "pl"], status, classing.legend),
            "flags": flag_codes(columns["flags"]),
            **{name: columns[name] for name in _DETAILS},
        }
    )
