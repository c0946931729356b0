"""`Evidence` holds the boreholes of one run, and estimates results at any place from them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Array, any_by, blank_where, first_true_label, max_by, run_starts, sum_by
from ..boreholes.checks import Boreholes
from ..choices import EstimatorKind, Motion, ShakingUnit, ShortHoles
from ..classes import MASKED, NO_DATA, NO_TARGET, OK, Flag
from ..errors import InputError, no_overlap_error
from ..feedback import SILENT, Feedback
from ..geometry.geodesy import LocalFrame
from ..geometry.polygons import Polygons
from ..geostatistics.regions import RegionalFits
from ..geostatistics.surfaces import Surface
from ..grading import flag_codes, flag_where
from ..methods.fl_calculator import FlCalculator
from ..methods.scenario import Scenario
from ..shaking.units import convert_shaking
from ..text import tr
from ..threads import map_in_threads
from .adjusted_holes import log_adjusted_holes
from .column_builder import ColumnBuilder
from .combiner import BoreholeCombiner, Estimate
from .estimators import ESTIMATORS
from .land import NO_CELLS, CellInputs, Land
from .places import Places
from .settings import Estimation
from .weights import HeldOut, NeighbourSearch, WeightedNeighbours

VARIOGRAM_GAL = 300.0
"""The variogram is fitted to the boreholes' PL under this PGA."""
_BATCH_SIZE = 2048
_DISTANT_BATCH_SIZE = 1024


class EstimateBatch(NamedTuple):
    """Some of the places that `Evidence.estimate_places` has estimated. Every field covers the same places."""

    rows: Array
    """The index of each place among all the places of the run."""
    places: Places
    neighbours: WeightedNeighbours
    estimate: Estimate
    distant: bool = False
    """Whether they were estimated from boreholes beyond the maximum distance."""


class _SearchedChunk(NamedTuple):
    """What a worker thread found for a chunk of places."""

    rows: Array
    neighbours: WeightedNeighbours
    is_in_range: Array
    batch: EstimateBatch
    """Only those of the places that are in range and need an estimate."""


class Evidence:
    """The boreholes, assessed for one scenario, together with what is known about the cells of a mesh.

    A "hole" is an index into the boreholes of `ground`. `shaking` is in the standard's unit: gal, or the SI value. A
    place is "in range" if a usable borehole lies within the maximum distance, or in the place's cell.
    """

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
        self.calculator = FlCalculator(boreholes.intervals, scenario)
        self.ground = self.calculator.ground
        self.land = Land(cells, inputs or CellInputs(), self.ground, feedback.part(0.4, 0.4))
        self.hole_is_usable = self._find_usable_holes(feedback)
        self.frame = LocalFrame.around(self.ground.hole_lonlat)
        self.hole_xy = self.frame.project(self.ground.hole_lonlat)
        feedback.step(0.6)

        self.fits = self._fit_variograms(boreholes, scenario)
        feedback.step(1)
        self.fits.log(feedback)

        self.combiner = BoreholeCombiner(self.calculator, self.hole_xy, self.fits.region)
        self._search = NeighbourSearch(
            self.hole_xy,
            self.hole_is_usable,
            self.combiner.hole_is_short_for_map,
            self.land.hole_zone,
            self.fits,
            settings,
        )
        log_adjusted_holes(self.ground, feedback)
        if self.land.height is not None:
            feedback.info(
                tr(
                    "The water lies {slope:.2f} m deeper for each metre of higher ground.",
                    slope=self.combiner.region_water_slopes[0],
                )
            )

    # Places

    def places_at(self, lonlat: Array, shaking: Array, cell: Array) -> Places:
        """Return places at rows of longitude and latitude. `cell` is the cell that each lies in, or -1."""
        return self.land.places(self.frame.project(lonlat), shaking, cell)

    def places_at_cells(self, shaking: Array) -> Places:
        """Return a place at the centre of each cell."""
        cells = self.land.cells
        return self.places_at(cells.centres, shaking, np.arange(len(cells)))

    def places_at_holes(self, holes: Array, shaking: Array, with_height: bool) -> Places:
        """Return a place at each of `holes`, so that its estimate can be compared with the borehole as drilled.

        The place at a short borehole counts the ground only down to its end, and the place at a borehole on an
        embankment stands on that fill. `with_height` gives each place the collar height as its ground height.
        """
        surroundings = self.ground.surroundings
        collar_m = surroundings.elevation[holes]
        is_off_embankment = surroundings.fill_above_ground_m[holes] == 0
        return Places(
            xy=self.hole_xy[holes],
            shaking=shaking,
            cell=np.full(len(holes), -1),
            zone=self.land.hole_zone[holes],
            ground_height_m=collar_m if with_height else None,
            fill_removal_level_m=collar_m if with_height else blank_where(collar_m, is_off_embankment),
            depth_limit_m=self.calculator.short_hole_end_m[holes],
        )

    # Estimates

    def estimate(self, neighbours: WeightedNeighbours, places: Places, kind: EstimatorKind | None = None) -> Estimate:
        """Estimate the places from their neighbours. By default, the estimator is the one in the settings."""
        estimator = ESTIMATORS[self.settings.kind if kind is None else kind]
        return estimator.estimate(self, neighbours, places)

    def estimate_places(
        self,
        places: Places,
        extra_columns: Callable[[EstimateBatch], Mapping[str, Array]],
        feedback: Feedback,
        wanted: Array | bool = True,
        allow_distant: Array | bool = False,
    ) -> dict[str, Array]:
        """Estimate every place, and return columns with an entry per place.

        The columns are `pl`, `settle_cm`, `flags` (as bits), `status`, `near_id`, `near_m` and `pl_hole`, and those
        that `extra_columns` returns for each batch. It is called in this thread, in order.

        A place is left blank if it is not `wanted`, is masked, has no shaking, or is out of range. But where
        `allow_distant` is True, a place out of range is kriged if three boreholes lie within `far_distance_m`.
        """
        is_masked = self.land.masked[places.cell]
        lacks_shaking = np.isnan(places.shaking)
        needs_estimate = wanted & ~is_masked & ~lacks_shaking
        allow_distant = np.broadcast_to(allow_distant, len(places.xy))
        located_rows = np.flatnonzero(np.isfinite(places.xy).all(axis=1))

        def search_and_estimate(chunk: slice) -> _SearchedChunk:
            return self._search_and_estimate(places, located_rows[chunk], needs_estimate)

        table = ColumnBuilder(len(places.xy))
        any_near_boreholes = False
        for chunk in map_in_threads(search_and_estimate, SILENT.chunks(len(located_rows), _BATCH_SIZE)):
            feedback.step(np.searchsorted(located_rows, chunk.rows[0]) / len(located_rows))
            self._put_nearest_holes(table, chunk)
            table.put(chunk.batch.rows, _estimate_columns(chunk.batch, extra_columns))

            distant_rows = chunk.rows[~chunk.is_in_range & allow_distant[chunk.rows]]
            distant_rows = distant_rows[self._search.has_enough_distant_holes(places.rows(distant_rows))]
            self._put_distant_estimates(table, places, distant_rows[needs_estimate[distant_rows]], extra_columns)
            if chunk.is_in_range.any() or len(distant_rows) > 0:
                any_near_boreholes = True
        if not any_near_boreholes:
            raise no_overlap_error(self.settings.max_distance_m)

        columns = table.columns
        has_target_layer = columns.pop("has_target_layer")
        lacks_estimate = np.isnan(columns["pl"])
        columns["status"] = first_true_label(
            {MASKED: is_masked, NO_DATA: lacks_estimate, NO_TARGET: ~has_target_layer}, default=OK
        )
        columns["pl_hole"] = blank_where(self._highest_pl_in_cells(places), lacks_estimate)
        columns["flags"] |= flag_where(lacks_shaking, Flag.NO_SHAKING)
        return columns

    def _search_and_estimate(self, all_places: Places, rows: Array, needs_estimate: Array) -> _SearchedChunk:
        """Find the neighbours of the places at `rows`, and estimate those in range.

        This runs in worker threads, so nothing that it calls may log or change shared state.
        """
        places = all_places.rows(rows)
        neighbours = self._search.weighted_neighbours(places)
        is_in_range = self._is_in_range(neighbours, places)

        is_estimated = is_in_range & needs_estimate[rows]
        batch_places = places.rows(is_estimated)
        batch_neighbours = neighbours.rows(is_estimated)
        estimate = self.estimate(batch_neighbours, batch_places)
        batch = EstimateBatch(rows[is_estimated], batch_places, batch_neighbours, estimate)
        return _SearchedChunk(rows, neighbours, is_in_range, batch)

    def _put_nearest_holes(self, table: ColumnBuilder, chunk: _SearchedChunk) -> None:
        """Record the nearest borehole of each place, even of a place that gets no estimate."""
        distance_m = chunk.neighbours.distance[:, 0]
        has_hole = np.isfinite(distance_m)
        hole_ids = self.ground.hole_id[chunk.neighbours.holes[has_hole, 0]]
        table.put(chunk.rows[has_hole], {"near_id": hole_ids, "near_m": distance_m[has_hole]})

    def _put_distant_estimates(
        self,
        table: ColumnBuilder,
        all_places: Places,
        distant_rows: Array,
        extra_columns: Callable[[EstimateBatch], Mapping[str, Array]],
    ) -> None:
        """Krige the places at `distant_rows` from boreholes beyond the maximum distance, and record the results."""
        for start in range(0, len(distant_rows), _DISTANT_BATCH_SIZE):
            rows = distant_rows[start : start + _DISTANT_BATCH_SIZE]
            places = all_places.rows(rows)
            neighbours = self._search.weighted_neighbours(places, distant=True)
            estimate = self.estimate(neighbours, places, EstimatorKind.KRIGED)
            estimate = estimate._replace(flags=estimate.flags | int(Flag.DISTANT))
            columns = _estimate_columns(EstimateBatch(rows, places, neighbours, estimate, distant=True), extra_columns)
            # If distant boreholes have no target layer, the lowland may still have one. It stays unknown.
            is_known = estimate.has_target_layer
            table.put(rows[is_known], {name: values[is_known] for name, values in columns.items()})

    def explain(self, place: Places, distant: bool = False) -> tuple[float, pd.DataFrame]:
        """Return the PL of a single place, and a table of the boreholes behind it, by falling weight.

        The table has `bh_id`, `lon`, `lat`, `flags`, the distance `near_m`, the `weight`, the borehole's `pl` under
        the place's shaking, and its `part` of the place's PL.
        """
        neighbours = self._search.weighted_neighbours(place, distant=distant)
        estimate = self.estimate(neighbours, place, EstimatorKind.KRIGED if distant else None)
        place_pl = float(estimate.pl[0])
        contributions = estimate.contributions
        _, holes_in_cell, pl_in_cell = self.pl_of_holes_in_cells(place)

        # A borehole may contribute twice, the second time for the ground below short boreholes. A borehole in the cell
        # may not contribute at all. Each gets one row.
        holes, first_entry, table_row = np.unique(
            np.append(contributions.hole, holes_in_cell), return_index=True, return_inverse=True
        )
        contribution_row = table_row[: len(contributions.hole)]
        # A negligible PL has been set to 0, and its parts must add up to that.
        pl_parts = contributions.pl_part if place_pl > 0 else np.zeros(len(contributions.hole))
        east_m, north_m = (self.hole_xy[holes] - place.xy).T
        table = pd.DataFrame(
            {
                "bh_id": self.ground.hole_id[holes],
                "lon": self.ground.hole_lonlat[holes, 0],
                "lat": self.ground.hole_lonlat[holes, 1],
                "near_m": np.hypot(east_m, north_m),
                "weight": sum_by(contribution_row, contributions.weight, len(holes)),
                "pl": np.append(contributions.pl, pl_in_cell)[first_entry],
                "part": sum_by(contribution_row, pl_parts, len(holes)),
                "flags": flag_codes(self.calculator.hole_flags[holes]),
            }
        )
        return place_pl, table.sort_values("weight", ascending=False, kind="stable", ignore_index=True)

    def interpolate_hole_values(self, values: Array, lonlat: Array, feedback: Feedback) -> Array:
        """Krige a value that each borehole has, such as its height, at rows of longitude and latitude."""
        surface = Surface(self.ground.hole_lonlat, values, self.settings.max_distance_m)
        return surface.values_at(lonlat, feedback, everywhere=True)

    # Neighbours

    def neighbour_batches(
        self, places: Places, feedback: Feedback
    ) -> Iterator[tuple[Array, WeightedNeighbours, Array]]:
        """Yield the places that `estimate_places` would estimate, in batches and without computing their PL.

        Each batch is the rows of its places, their neighbours, and their flags as bits.
        """
        use_deeper_holes = self.settings.short_holes == ShortHoles.EXTEND
        is_located = np.isfinite(places.xy).all(axis=1)
        wanted_rows = np.flatnonzero(is_located & ~self.land.masked[places.cell] & ~np.isnan(places.shaking))
        for chunk in feedback.chunks(len(wanted_rows), _BATCH_SIZE):
            chunk_places = places.rows(wanted_rows[chunk])
            neighbours = self._search.weighted_neighbours(chunk_places)
            is_in_range = self._is_in_range(neighbours, chunk_places)
            neighbours = neighbours.rows(is_in_range)
            flags = self.combiner.place_flags(neighbours, chunk_places.rows(is_in_range), use_deeper_holes)
            yield wanted_rows[chunk][is_in_range], neighbours, flags

    def held_out_neighbours(
        self, holes: Array, buffer_m: float, distant: bool = False
    ) -> tuple[Array, WeightedNeighbours]:
        """Find neighbours for each of `holes`, leaving out the borehole itself and all others within `buffer_m`.

        Return those of `holes` that can still be estimated, and their neighbours.
        """
        places = self.places_at_holes(holes, shaking=np.full(len(holes), np.nan), with_height=False)
        held_out = HeldOut(holes, buffer_m)
        neighbours = self._search.weighted_neighbours(places, held_out, distant)
        can_estimate = np.isfinite(neighbours.distance[:, 0])
        if distant:
            can_estimate &= self._search.has_enough_distant_holes(places, held_out)
        return holes[can_estimate], neighbours.rows(can_estimate)

    def _is_in_range(self, neighbours: WeightedNeighbours, places: Places) -> Array:
        nearest_m = neighbours.distance[:, 0]
        place, _ = self._usable_holes_in_cells(places)
        has_hole_in_cell = np.bincount(place, minlength=len(places.cell)) > 0
        return np.isfinite(nearest_m) & ((nearest_m <= self.settings.max_distance_m) | has_hole_in_cell)

    # The boreholes inside a place's cell

    def representative_holes(self, neighbours: WeightedNeighbours, places: Places) -> Array:
        """Return a borehole for each place: the worst in its cell, or the nearest if the cell has none.

        The worst has the highest PL. A tie goes to the larger settlement, and then to having a target layer.
        It may not be the borehole behind `pl_hole`, which `pl_of_holes_in_cells` also assesses with its embankment.
        """
        place, holes = self._usable_holes_in_cells(places)
        cases = places.rows(place)
        water, removed_fill = self.combiner.hole_adjustment(holes, cases)
        pl, settle_cm = self.calculator.pl_and_settlement(holes, cases.shaking, water, removed_fill)
        has_target_layer = self.calculator.has_target_layer(holes, water, removed_fill)
        # lexsort sorts by its last key first.
        worst_first = np.lexsort((~has_target_layer, -settle_cm, -pl, place))
        worst = worst_first[run_starts(place[worst_first])]

        representatives = neighbours.holes[:, 0].copy()
        representatives[place[worst]] = holes[worst]
        return representatives

    def pl_of_holes_in_cells(self, places: Places) -> tuple[Array, Array, Array]:
        """Return the place, the borehole and its PL, for each usable borehole in each place's cell.

        PL is under the place's shaking and water depth. It is the higher of the values with and without the borehole's
        embankment. The height of the cell does not move the water here.
        """
        place, holes = self._usable_holes_in_cells(places)
        cases = places.rows(place)
        pl_as_drilled, _ = self.calculator.pl_and_settlement(holes, cases.shaking, cases.water_depth_m)
        water, removed_fill = self.combiner.hole_adjustment(holes, cases._replace(ground_height_m=None))
        pl_adjusted, _ = self.calculator.pl_and_settlement(holes, cases.shaking, water, removed_fill)
        return place, holes, blank_where(np.maximum(pl_as_drilled, pl_adjusted), np.isnan(cases.shaking))

    def cell_has_target_layer(self, places: Places) -> Array:
        """Return whether a borehole in each place's cell has a target layer, even if it lacks N values."""
        count = len(places.cell)
        place_of_usable_hole, _, pl = self.pl_of_holes_in_cells(places)
        place_of_any_hole, holes = self.land.holes_in(places.cell)
        liquefies = any_by(place_of_usable_hole, pl > 0, count)
        return liquefies | any_by(place_of_any_hole, self.calculator.has_target_layer(holes), count)

    def _highest_pl_in_cells(self, places: Places) -> Array:
        """The highest PL among the usable boreholes in each place's cell, or NaN if it has none."""
        # Many buildings can share a cell, so each cell is computed only for its first place.
        _, first_places, cell_index = np.unique(places.cell, return_index=True, return_inverse=True)
        place, _, pl = self.pl_of_holes_in_cells(places.rows(first_places))
        return max_by(place, pl, len(first_places))[cell_index]

    def _usable_holes_in_cells(self, places: Places) -> tuple[Array, Array]:
        """The place and the borehole, for each usable borehole in each place's cell."""
        place, holes = self.land.holes_in(places.cell)
        is_usable = self.hole_is_usable[holes]
        return place[is_usable], holes[is_usable]

    # Preparation

    def _find_usable_holes(self, feedback: Feedback) -> Array:
        # If a borehole may be given another water depth, any of its soil may become saturated. It then needs N values
        # from the surface down, so it is checked with the water at 0. NaN checks it with its logged water depth.
        if self.land.water is None and self.land.height is None:
            water = np.where(self.ground.surroundings.suspect_water, 0.0, np.nan)
        else:
            water = np.zeros(self.ground.hole_count)
        is_usable = ~self.calculator.lacks_n(np.arange(self.ground.hole_count), water)
        if self.settings.short_holes == ShortHoles.LEAVE_OUT:
            is_usable &= ~self.calculator.hole_is_short_as_drilled

        if not is_usable.any():
            raise InputError(
                tr("No borehole can be assessed: each lacks N values or was left out as short. Check the field n.")
            )
        if not is_usable.all():
            feedback.warn(
                tr(
                    "{count:,} boreholes are not used: they lack N values or were left out as short.",
                    count=int((~is_usable).sum()),
                )
            )
        return is_usable

    def _fit_variograms(self, boreholes: Boreholes, scenario: Scenario) -> RegionalFits:
        """Fit to PL under one fixed shaking and the logged water depths.

        The weights then do not depend on the shaking. They do depend on the method, the soil settings, and which
        boreholes are usable.
        """
        reference = replace(scenario, motion=Motion.TYPE_I, magnitude=7.5, water_offset_m=0.0, design_level=None)
        calculator = self.calculator if reference == scenario else FlCalculator(boreholes.intervals, reference)
        holes = np.arange(self.ground.hole_count)
        shaking = convert_shaking(np.full(len(holes), VARIOGRAM_GAL), ShakingUnit.GAL, scenario.standard.takes_si)
        pl, _ = calculator.pl_and_settlement(holes, shaking)
        usable_pl = blank_where(pl, ~self.hole_is_usable)
        return RegionalFits.from_points(self.hole_xy, usable_pl, self.settings.max_distance_m, self.settings.variogram)


def _estimate_columns(
    batch: EstimateBatch, extra_columns: Callable[[EstimateBatch], Mapping[str, Array]]
) -> dict[str, Array]:
    estimate = batch.estimate
    return {
        "pl": estimate.pl,
        "settle_cm": estimate.settle_cm,
        "has_target_layer": estimate.has_target_layer,
        "flags": estimate.flags,
        **extra_columns(batch),
    }
