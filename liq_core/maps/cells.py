"""The main job: risk and settlement for every cell of a mesh."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Array, any_by, expand, objects, run_starts, sum_by
from ..boreholes.checks import Boreholes
from ..boreholes.soil_names import Kind
from ..classes import MASKED, NO_DATA, NO_TARGET, OK, Flag, Legend, flag_codes, log_statuses, risk_columns
from ..errors import InputError, no_overlap
from ..evidence.estimator import Estimate, Estimation, Estimator, EstimatorKind, Support, Targets
from ..evidence.overrides import Overrides, forced_columns
from ..evidence.uncertainty import MIN_HOLES, Calibration
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..files.values import labels
from ..geometry.overlay import containing, covered_share, locate, merged_area
from ..geometry.polygons import Polygons
from ..methods.crust import Crust, LotBasis, note_other_lot_scenario
from ..methods.ground import Ground
from ..methods.scenario import Scenario
from ..shaking.values import Shaking
from ..text import tr

_CHUNK = 4096
_NUMBERS = ("pl", "settle_cm", "h1_m", "h2_m", "surf_dmg", "pl_sd", "pl_p90", "p_high", "near_m")


@dataclass(frozen=True)
class CellInputs:
    """What else is known of the cells. Arrays have an entry per cell, NaN or None where unknown."""

    water_m: Array | None = None
    height_m: Array | None = None
    """Ground height: the water under higher ground is taken to lie deeper, as the boreholes show."""
    zones: Array | None = None
    """Only holes in a cell's own zone speak for it."""
    target_area: Polygons | None = None
    keep_soft: bool = False
    """Assess a cell outside the target area if its own borehole has a soft surface layer."""
    overrides: Overrides | None = None
    shaking_name: str | None = None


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
        self._cells, self._inputs, self._kind = cells, inputs, estimation.kind
        self._shaking = Shaking.of(shaking, len(cells), scenario, feedback, inputs.shaking_name)
        note_other_lot_scenario(scenario, self._shaking.given, feedback)
        water, height = _checked_water(inputs.water_m, feedback), inputs.height_m
        if height is not None:
            height = np.where((height > -500) & (height < 3800), height, np.nan)
        self._targets = Targets(self._shaking.measure, water, height)
        own_water = water is None and height is None
        self.estimator = estimator = Estimator(
            boreholes.intervals, scenario, estimation, feedback.part(0, 0.7), own_water
        )
        ground = estimator.response.ground
        self._xy = estimator.frame.project(cells.centres)
        hole, cell = containing(cells, ground.hole_lonlat)
        feedback.step(0.9)
        self._masked = self._mask(hole, cell, feedback)
        inner = np.flatnonzero(estimator.usable[hole])[np.argsort(cell[estimator.usable[hole]], kind="stable")]
        self._inner_hole, self._inner_count = hole[inner], np.bincount(cell[inner], minlength=len(cells))
        self._inner_start = np.cumsum(self._inner_count) - self._inner_count
        self._zone = np.zeros(len(cells), dtype=int)
        if inputs.zones is not None:
            self._zone = pd.factorize(labels(inputs.zones))[0]
            holder = locate(cells, ground.hole_lonlat)
            estimator.restrict_to_zones(np.where(holder >= 0, self._zone[holder], -2))
            if (holder < 0).any():
                feedback.warn(
                    tr(
                        "{count:,} boreholes lie outside the mesh, so they have no zone and are not used.",
                        count=int((holder < 0).sum()),
                    )
                )
        if height is not None:
            feedback.info(
                tr(
                    "The water lies {slope:.2f} m deeper for each metre of higher ground.",
                    slope=estimator.water_per_height,
                )
            )

    def assess(self, classing: Classing, feedback: Feedback) -> pd.DataFrame:
        count, estimator = len(self._cells), self.estimator
        calibration = Calibration(estimator, self._kind, self._targets.height is not None, feedback.part(0, 0.05))
        if not calibration.available:
            if classing.by_p90:
                raise InputError(
                    tr("Classing by pl_p90 needs at least {count} boreholes. Class by PL instead.", count=MIN_HOLES)
                )
            feedback.warn(
                tr(
                    "With fewer than {count} boreholes the error cannot be measured: pl_sd, pl_p90 and p_high are "
                    "empty.",
                    count=MIN_HOLES,
                )
            )
        crust = Crust(estimator.response, classing.lot_basis)
        columns = {name: np.full(count, np.nan) for name in _NUMBERS}
        columns.update({name: np.full(count, None) for name in ("lot_rank", "near_id", "rep_id")})
        columns["has_target"] = np.zeros(count, dtype=bool)
        columns["flags"] = np.isnan(self._shaking.measure) * int(Flag.NO_SHAKING)
        hole_ids, any_in_reach = estimator.response.ground.hole_id, False
        placed = np.flatnonzero(np.isfinite(self._xy).all(axis=1))
        for chunk in feedback.part(0.05, 0.9).chunks(len(placed), _CHUNK):
            rows = placed[chunk]
            support = estimator.support(self._xy[rows], self._zone[rows])
            found = np.isfinite(support.distance[:, 0])
            columns["near_m"][rows[found]] = support.distance[found, 0]
            columns["near_id"][rows[found]] = hole_ids[support.holes[found, 0]]
            in_reach = found & (
                (support.distance[:, 0] <= estimator.settings.max_distance_m) | (self._inner_count[rows] > 0)
            )
            any_in_reach |= in_reach.any()
            wanted = in_reach & ~self._masked[rows] & ~np.isnan(self._shaking.measure[rows])
            rows, support = rows[wanted], support.rows(wanted)
            targets = self._targets.rows(rows)
            estimate, holes = self._estimate(rows, support)
            values = {
                **{name: getattr(estimate, name) for name in ("pl", "settle_cm", "has_target", "flags")},
                **crust.measure(holes, targets.shaking, self._shaking.gal[rows], estimator.water(holes, targets)),
                **calibration.apply(estimate, support.variance, targets.shaking)._asdict(),
                "rep_id": hole_ids[holes],
            }
            for name, column in values.items():
                columns[name][rows] = column
        if not any_in_reach:
            raise no_overlap(estimator.settings.max_distance_m)
        return self._table(columns, classing, feedback.part(0.9, 1))

    def explain(self, cell: int) -> tuple[float, pd.DataFrame]:
        """A cell's PL, and the holes behind it with their distance, weight and PL under its shaking."""
        rows = np.array([cell])
        support = self.estimator.support(self._xy[rows], self._zone[rows])
        estimate, holes = self._estimate(rows, support)
        weights = np.ones(1)
        if self._kind == EstimatorKind.KRIGED:
            holes, weights = (values[support.weights > 0] for values in (support.holes, support.weights))
        each = self.estimator.single(holes, self._targets.rows(np.full(len(holes), cell)), weights)
        table = pd.DataFrame(
            {
                "bh_id": self.estimator.response.ground.hole_id[holes],
                "near_m": np.hypot(*(self.estimator.xy[holes] - self._xy[cell]).T),
                "weight": weights,
                "pl": each.pl,
                "flags": flag_codes(each.flags),
            }
        )
        return float(estimate.pl[0]), table.sort_values("weight", ascending=False, kind="stable", ignore_index=True)

    def _estimate(self, rows: Array, support: Support) -> tuple[Estimate, Array]:
        """Also each cell's representative borehole: the worst inside it, else the nearest."""
        estimator, targets = self.estimator, self._targets.rows(rows)
        representative = support.holes[:, 0].copy()
        owner, inner = expand(self._inner_start[rows], self._inner_count[rows])
        holes = self._inner_hole[inner]
        each = estimator.single(holes, targets.rows(owner), np.empty(0))
        order = np.lexsort((~each.has_target, -each.settle_cm, -each.pl, owner))
        worst = order[run_starts(owner[order])]
        representative[owner[worst]] = holes[worst]
        estimate = estimator.estimate(support, targets)
        if self._kind == EstimatorKind.REPRESENTATIVE:
            estimate = estimator.single(representative, targets, estimate.scatter)
        if targets.water is not None:
            given = ~np.isnan(targets.water)
            estimate = estimate._replace(flags=estimate.flags & ~(given * int(Flag.WATER_ASSUMED)))
        return estimate, representative

    def _mask(self, hole: Array, cell: Array, feedback: Feedback) -> Array:
        area = self._inputs.target_area
        if area is None:
            return np.zeros(len(self._cells), dtype=bool)
        quiet = feedback.part(0.9, 0.9)
        masked = covered_share(self._cells, merged_area(area, quiet), quiet) == 0
        if masked.all():
            raise InputError(tr("The study area overlaps no cell. Check its CRS, or leave it out."))
        if self._inputs.keep_soft:
            masked &= ~any_by(cell, has_soft_surface(self.estimator.response.ground)[hole], len(masked))
        return masked

    def _table(self, columns: dict[str, Array], classing: Classing, feedback: Feedback) -> pd.DataFrame:
        cases = [self._masked, np.isnan(columns["pl"]), ~columns["has_target"]]
        status = objects([MASKED, NO_DATA, NO_TARGET, OK])[np.select(cases, [0, 1, 2], 3)]
        if classing.by_p90:
            # Neighbours with nothing to assess do not make a place certain.
            status[(status == NO_TARGET) & (columns["pl_p90"] > 0)] = OK
        table = pd.DataFrame(
            {
                "pl": columns["pl"],
                "settle_cm": columns["settle_cm"],
                **risk_columns(columns["pl_p90" if classing.by_p90 else "pl"], status, classing.legend),
                "flags": flag_codes(columns["flags"]),
                **{name: columns[name] for name in ("h1_m", "h2_m", "lot_rank")},
                "lot_calc": columns["lot_rank"],
                **{
                    name: columns[name]
                    for name in ("surf_dmg", "rep_id", "near_id", "near_m", "pl_sd", "pl_p90", "p_high")
                },
            }
        )
        if self._inputs.overrides is not None:
            table = table.assign(
                **forced_columns(table, self._inputs.overrides.classify(self._cells, feedback), classing.legend)
            )
        log_statuses(status, feedback)
        return table


def has_soft_surface(ground: Ground) -> Array:
    """At least 1 m, in the top 5 m, of sand or fill with N ≤ 10 or of silt, clay or peat with N ≤ 2.

    Funabashi City gives no figures for its rule; these are the project's. Ordinary loam, at N 3 to 5, is not soft.
    """
    loose = ground.named_sand & (ground.n <= 10)
    soft = (loose | (ground.is_kind(Kind.SILT, Kind.CLAY, Kind.PEAT) & (ground.n <= 2))) & ~ground.pleistocene
    thickness = np.maximum(np.minimum(ground.bottom, 5) - ground.top, 0)
    return sum_by(ground.hole, thickness * soft, ground.hole_count) >= 1


def _checked_water(water: Array | None, feedback: Feedback) -> Array | None:
    if water is None:
        return None
    usable = np.abs(water) < 99
    if not usable.any() or np.median(water[usable]) < 0:
        raise InputError(
            tr("The water-depth field is empty or negative. Give depths below the ground as positive metres.")
        )
    if not usable.all():
        feedback.warn(
            tr("{count:,} cells have no water depth and use their boreholes' own.", count=int((~usable).sum()))
        )
    return np.where(usable, np.maximum(water, 0), np.nan)
