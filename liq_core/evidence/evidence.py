"""The one object that cells, buildings, the volume, cross-validation and the inspector ask about a place."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Array, any_by, blank_where, max_by, object_array, run_starts, sum_by
from ..boreholes.checks import Boreholes
from ..choices import EstimatorKind, Motion, ShakingUnit, ShortHoles
from ..classes import MASKED, NO_DATA, NO_TARGET, OK, Flag
from ..errors import InputError, no_overlap_error
from ..feedback import SILENT, Feedback
from ..geometry.geodesy import LocalFrame
from ..geometry.polygons import Polygons
from ..geostatistics.regions import RegionalFits
from ..geostatistics.surfaces import Surface
from ..grading import flag_codes
from ..methods.ground import Ground
from ..methods.response import Response
from ..methods.scenario import Scenario
from ..shaking.units import convert_shaking
from ..text import short_list, tr
from ..threads import worked_ahead
from .estimators import ESTIMATORS
from .land import NO_CELLS, CellInputs, Land
from .places import Places
from .settings import Estimation
from .weighted_estimator import Estimate, WeightedEstimator
from .weights import HeldOut, Weighing, WeightedNeighbours

VARIOGRAM_GAL = 300.0
_CHUNK, _DISTANT_CHUNK = 2048, 1024


class EstimateBatch(NamedTuple):
    """Some of the places of a survey that have a result. `rows` says which."""

    rows: Array
    places: Places
    neighbours: WeightedNeighbours
    estimate: Estimate
    distant: bool = False


class Evidence:
    def __init__(
        self,
        boreholes: Boreholes,
        scenario: Scenario,
        settings: Estimation,
        feedback: Feedback,
        cells: Polygons = NO_CELLS,
        inputs: CellInputs | None = None,
    ) -> None:
        self.settings = settings
        self.response = response = Response(boreholes.intervals, scenario)
        self.ground = ground = response.ground
        self.land = Land(cells, inputs or CellInputs(), ground, feedback.part(0.4, 0.4))
        self.hole_is_usable = self._usable_holes(feedback)
        self.frame = LocalFrame.around(ground.hole_lonlat)
        self.hole_xy = self.frame.project(ground.hole_lonlat)
        feedback.step(0.6)
        self.fits = self._fit(boreholes, scenario)
        feedback.step(1)
        self.fits.log(feedback)
        self.weighted_estimator = WeightedEstimator(response, self.hole_xy, self.fits.region)
        self.weighing = Weighing(
            self.hole_xy, self.hole_is_usable, self.weighted_estimator.short, self.land.hole_zone, self.fits, settings
        )
        _log_surroundings(ground, feedback)
        if self.land.height is not None:
            feedback.info(
                tr(
                    "The water lies {slope:.2f} m deeper for each metre of higher ground.",
                    slope=self.weighted_estimator.water_per_height[0],
                )
            )

    def places_at_cells(self, shaking: Array) -> Places:
        return self.places_at(self.land.cells.centres, shaking, np.arange(len(self.land.cells)))

    def places_at(self, lonlat: Array, shaking: Array, cell: Array) -> Places:
        return self.land.places(self.frame.project(lonlat), shaking, cell)

    def places_at_holes(self, holes: Array, shaking: Array, with_height: bool) -> Places:
        """Holes as places with no cell around them, to be compared as they were drilled.

        A short hole can check an estimate only as deep as it went, and one on an embankment stands on that fill.
        """
        around, no_cell, zone = self.ground.surroundings, np.full(len(holes), -1), self.land.hole_zone[holes]
        collar = around.elevation[holes]
        height, level = (collar, collar) if with_height else (None, blank_where(collar, around.bank_m[holes] == 0))
        return Places(self.hole_xy[holes], shaking, no_cell, zone, None, height, level, self.response.hole_reach[holes])

    def held_out_neighbours(
        self, holes: Array, buffer_m: float, distant: bool = False
    ) -> tuple[Array, WeightedNeighbours]:
        """Those of `holes` that others can speak for from beyond the buffer, and their support."""
        places = self.places_at_holes(holes, np.full(len(holes), np.nan), with_height=False)
        support = self.weighing.support(places, HeldOut(holes, buffer_m), distant)
        reached = np.isfinite(support.distance[:, 0])
        if distant:
            reached &= self.weighing.has_enough_afar(places, HeldOut(holes, buffer_m))
        return holes[reached], support.rows(reached)

    def estimate(self, support: WeightedNeighbours, places: Places, kind: EstimatorKind | None = None) -> Estimate:
        return ESTIMATORS[self.settings.kind if kind is None else kind].estimate(self, support, places)

    def representative_holes(self, support: WeightedNeighbours, places: Places) -> Array:
        """The worst hole in each place's cell, else the nearest."""
        owner, holes = self._usable_inside(places)
        cases = places.rows(owner)
        setting = self.weighted_estimator.hole_adjustment(holes, cases)
        pl, settlement = self.response.pl_and_settlement(holes, cases.shaking, *setting)
        order = np.lexsort((~self.response.has_target(holes, *setting), -settlement, -pl, owner))
        worst = order[run_starts(owner[order])]
        chosen = support.holes[:, 0].copy()
        chosen[owner[worst]] = holes[worst]
        return chosen

    def pl_of_holes_in_cells(self, places: Places) -> tuple[Array, Array, Array]:
        """Each usable hole in a place's cell: the place, the hole, and its PL under the place's shaking and water.

        It is the worse of the hole as drilled and without its embankment. The cell's height does not move its water.
        """
        owner, holes = self._usable_inside(places)
        cases = places.rows(owner)
        as_drilled = self.response.pl_and_settlement(holes, cases.shaking, cases.water)[0]
        setting = self.weighted_estimator.hole_adjustment(holes, cases._replace(height=None))
        pl = np.maximum(as_drilled, self.response.pl_and_settlement(holes, cases.shaking, *setting)[0])
        return owner, holes, np.where(np.isnan(cases.shaking), np.nan, pl)

    def worst_inside(self, places: Places) -> Array:
        """The highest PL among the usable holes in each place's cell; NaN with none."""
        _, first, same = np.unique(places.cell, return_index=True, return_inverse=True)
        owner, _, pl = self.pl_of_holes_in_cells(places.rows(first))
        return max_by(owner, pl, len(first))[same]

    def cell_has_target_layer(self, places: Places) -> Array:
        """Whether a hole in each place's cell has a layer to assess, though it may lack the tests to assess it."""
        (owner, _, pl), (cell, every), count = (
            self.pl_of_holes_in_cells(places),
            self.land.holes_in(places.cell),
            len(places.cell),
        )
        return any_by(owner, pl > 0, count) | any_by(cell, self.response.has_target(every), count)

    def estimate_places(
        self,
        places: Places,
        answer: Callable[[EstimateBatch], Mapping[str, Array]],
        feedback: Feedback,
        wanted: Array | bool = True,
        from_afar: Array | bool = False,
    ) -> dict[str, Array]:
        """Columns with an entry per place: what every result has, and what `answer` adds. `flags` are bits.

        A place that is not `wanted`, is masked, or lacks shaking or a borehole in reach, is left blank. But those that
        may be estimated `from_afar` are kriged from holes up to the second limit.
        """
        count, masked, unshaken = len(places.xy), self.land.masked[places.cell], np.isnan(places.shaking)
        columns, any_in_reach = dict[str, Array](), False
        asked, from_afar = wanted & ~masked & ~unshaken, np.broadcast_to(from_afar, count)
        placed = np.flatnonzero(np.isfinite(places.xy).all(axis=1))

        def consult(chunk: slice) -> tuple[Array, WeightedNeighbours, Array, EstimateBatch]:
            rows = placed[chunk]
            support = self.weighing.support(places.rows(rows))
            chosen = (in_reach := self._reaches(support, places.rows(rows))) & asked[rows]
            here, own = places.rows(rows[chosen]), support.rows(chosen)
            return rows, support, in_reach, EstimateBatch(rows[chosen], here, own, self.estimate(own, here))

        for rows, support, in_reach, batch in worked_ahead(consult, SILENT.chunks(len(placed), _CHUNK)):
            feedback.step(np.searchsorted(placed, rows[0]) / len(placed))
            distance, found = support.distance[:, 0], np.isfinite(support.distance[:, 0])
            nearest = {"near_id": self.ground.hole_id[support.holes[found, 0]], "near_m": distance[found]}
            _enter(columns, count, rows[found], nearest)
            far = rows[~in_reach & from_afar[rows]]
            far = far[self.weighing.has_enough_afar(places.rows(far))]
            any_in_reach |= bool(in_reach.any() or len(far))
            far = far[asked[far]]
            _enter(columns, count, batch.rows, _figures(batch, answer))
            for start in range(0, len(far), _DISTANT_CHUNK):
                batch = self._from_afar(places, far[start : start + _DISTANT_CHUNK])
                # That distant holes have nothing to assess says nothing of a lowland.
                told, figures = batch.estimate.has_target, _figures(batch, answer)
                _enter(columns, count, batch.rows[told], {name: values[told] for name, values in figures.items()})
        if not any_in_reach:
            raise no_overlap_error(self.settings.max_distance_m)
        cases = [masked, np.isnan(columns["pl"]), ~columns.pop("has_target")]
        columns["status"] = object_array([MASKED, NO_DATA, NO_TARGET, OK])[np.select(cases, [0, 1, 2], 3)]
        columns["pl_hole"] = blank_where(self.worst_inside(places), np.isnan(columns["pl"]))
        columns["flags"] |= unshaken * int(Flag.NO_SHAKING)
        return columns

    def neighbour_batches(
        self, places: Places, feedback: Feedback
    ) -> Iterator[tuple[Array, WeightedNeighbours, Array]]:
        """In batches, the places that `survey` would assess: their rows, support and warnings, without their PL."""
        extend = self.settings.short_holes == ShortHoles.EXTEND
        wanted = np.isfinite(places.xy).all(axis=1) & ~self.land.masked[places.cell] & ~np.isnan(places.shaking)
        placed = np.flatnonzero(wanted)
        for chunk in feedback.chunks(len(placed), _CHUNK):
            support = self.weighing.support(places.rows(placed[chunk]))
            reached = self._reaches(support, places.rows(placed[chunk]))
            rows, support = placed[chunk][reached], support.rows(reached)
            yield rows, support, self.weighted_estimator.warnings(support, places.rows(rows), extend)

    def interpolate_hole_values(self, values: Array, lonlat: Array, feedback: Feedback) -> Array:
        """A value that each hole has, such as its height, at other places."""
        surface = Surface(self.ground.hole_lonlat, values, self.settings.max_distance_m)
        return surface.values_at(lonlat, feedback, everywhere=True)

    def explain(self, place: Places, distant: bool = False) -> tuple[float, pd.DataFrame]:
        """One place's PL, and the holes behind it: distance, weight, PL under its shaking, and part of the sum."""
        support = self.weighing.support(place, distant=distant)
        estimate = self.estimate(support, place, EstimatorKind.KRIGED if distant else None)
        voices, (_, inner, inner_pl) = estimate.contributions, self.pl_of_holes_in_cells(place)
        # A neighbour may speak again for the ground below short holes, and a hole inside may have no weight.
        holes, first, same = np.unique(np.append(voices.hole, inner), return_index=True, return_inverse=True)
        table = pd.DataFrame(
            {
                "bh_id": self.ground.hole_id[holes],
                **dict(zip(("lon", "lat"), self.ground.hole_lonlat[holes].T)),
                "near_m": np.hypot(*(self.hole_xy[holes] - place.xy).T),
                "weight": sum_by(same[: len(voices.hole)], voices.weight, len(holes)),
                "pl": np.append(voices.pl, inner_pl)[first],
                "part": sum_by(same[: len(voices.hole)], voices.part * (estimate.pl[0] > 0), len(holes)),
                "flags": flag_codes(self.response.hole_flags[holes]),
            }
        )
        return float(estimate.pl[0]), table.sort_values("weight", ascending=False, kind="stable", ignore_index=True)

    def _from_afar(self, places: Places, rows: Array) -> EstimateBatch:
        here = places.rows(rows)
        support = self.weighing.support(here, distant=True)
        estimate = self.estimate(support, here, EstimatorKind.KRIGED)
        return EstimateBatch(
            rows, here, support, estimate._replace(flags=estimate.flags | int(Flag.DISTANT)), distant=True
        )

    def _usable_inside(self, places: Places) -> tuple[Array, Array]:
        owner, holes = self.land.holes_in(places.cell)
        return owner[self.hole_is_usable[holes]], holes[self.hole_is_usable[holes]]

    def _reaches(self, support: WeightedNeighbours, places: Places) -> Array:
        """Whether a hole is within the maximum distance, or in the place's own cell."""
        (owner, holes), distance = self.land.holes_in(places.cell), support.distance[:, 0]
        has_own = any_by(owner, self.hole_is_usable[holes], len(places.cell))
        return np.isfinite(distance) & ((distance <= self.settings.max_distance_m) | has_own)

    def _usable_holes(self, feedback: Feedback) -> Array:
        holes = np.arange(self.ground.hole_count)
        # A mesh's own water depths may wet any sand.
        own_water = self.land.water is None and self.land.height is None
        usable = ~self.response.lacks_n(holes, np.where(own_water & ~self.ground.surroundings.suspect_water, np.nan, 0))
        if self.settings.short_holes == ShortHoles.LEAVE_OUT:
            usable &= ~self.response.hole_short
        if not usable.any():
            raise InputError(
                tr("No borehole can be assessed: each lacks N values or was left out as short. Check the field n.")
            )
        if not usable.all():
            feedback.warn(
                tr(
                    "{count:,} boreholes are not used: they lack N values or were left out as short.",
                    count=int((~usable).sum()),
                )
            )
        return usable

    def _fit(self, boreholes: Boreholes, scenario: Scenario) -> RegionalFits:
        """To PL under one fixed earthquake, so that the weights never depend on the scenario."""
        fixed = replace(scenario, motion=Motion.TYPE_I, magnitude=7.5, water_offset_m=0.0, design_level=None)
        response = self.response if fixed == scenario else Response(boreholes.intervals, fixed)
        holes = np.arange(self.ground.hole_count)
        shaking = convert_shaking(np.full(len(holes), VARIOGRAM_GAL), ShakingUnit.GAL, scenario.standard.takes_si)
        pl = np.where(self.hole_is_usable, response.pl_and_settlement(holes, shaking)[0], np.nan)
        return RegionalFits.from_points(self.hole_xy, pl, self.settings.max_distance_m, self.settings.variogram)


def _log_surroundings(ground: Ground, feedback: Feedback) -> None:
    around = ground.surroundings
    if around.bank_m.any():
        feedback.info(
            tr(
                "{count:,} boreholes stand on a levee or embankment. Between boreholes, they are read from the "
                "surrounding ground down.",
                count=int((around.bank_m > 0).sum()),
            )
        )
    if (off_level := ~np.isnan(around.neighbour_elevation)).any():
        feedback.warn(
            tr(
                "The collar height of these boreholes is far off their neighbours', and is not used: {ids}",
                ids=short_list(ground.hole_id[off_level]),
            )
        )
    if around.suspect_water.any():
        feedback.warn(
            tr(
                "The water level of these boreholes is suspiciously deep. Between boreholes, their neighbours' is used "
                "where they have any: {ids}",
                ids=short_list(ground.hole_id[around.suspect_water]),
            )
        )


def _figures(batch: EstimateBatch, answer: Callable[[EstimateBatch], Mapping[str, Array]]) -> dict[str, Array]:
    usual = {name: getattr(batch.estimate, name) for name in ("pl", "settle_cm", "has_target", "flags")}
    return {**usual, **answer(batch)}


def _enter(columns: dict[str, Array], count: int, rows: Array, values: Mapping[str, Array]) -> None:
    """A new column starts blank: NaN, None, 0 or False, by its type."""
    for name, column in values.items():
        if name not in columns:
            columns[name] = np.full(count, {"f": np.nan, "O": None}.get(column.dtype.kind, 0), dtype=column.dtype)
        columns[name][rows] = column
