"""Old ponds force the highest risk class, and improved ground forces the lowest. This is Yokohama City's practice."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ..argument_checks import codes_per_place
from ..arrays import Array, blank_where, float_column, object_array, text_column
from ..classes import HIGHEST_RISK, HIGHEST_TENDENCY, IMPROVED, POND, Legend
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..geometry.overlay import covered_share, dissolve, overlaps_shapes, subtract, valid_shapes
from ..geometry.polygons import Polygons
from ..grading import risk_names
from ..text import tr
from .earlier_results import is_on_earlier_pond
from .pond_kinds import overrides_of_kinds

_ALMOST_ONE = 1 - 1e-6
"""A share of a cell that counts as all of it, allowing for rounding."""


@dataclass(frozen=True)
class Overrides:
    """Old ponds and improved ground, as valid shapely polygons. Make one with `build`."""

    ponds: list[Any]
    """The old ponds, less the improved ground. They do not overlap each other or `improved`."""
    improved: list[Any]
    pond_share: float = 0.0
    """A cell is a pond if ponds cover more than this share of it."""
    improved_share: float = 0.9
    """Any other cell is improved ground if that covers at least this share of it."""
    old_ponds: list[Any] = field(default_factory=list)
    """The ponds before the improved ground was subtracted."""
    replaces_ponds: bool = True
    """False if no ponds were given, so that those of an earlier result stay."""

    @classmethod
    def build(
        cls,
        ponds: Polygons | None = None,
        improved: Polygons | None = None,
        *,
        pond_kinds: Array | None = None,
        improved_kinds: Array | None = None,
        pond_share: float = 0.0,
        improved_share: float = 0.9,
        feedback: Feedback = DEFAULT_FEEDBACK,
    ) -> Overrides:
        """Repair and merge the polygons. Empty `ponds` clear those of an earlier result, and None keeps them.

        `pond_kinds` and `improved_kinds` have a text for each polygon, which can say that it is of the other kind.
        """
        shapes: dict[str, list[Any]] = {POND: [], IMPROVED: []}
        repaired_count = 0
        empty_count = 0
        for polygons, kinds, layer_override in ((ponds, pond_kinds, POND), (improved, improved_kinds, IMPROVED)):
            if polygons is None:
                continue
            if kinds is None:
                kinds = np.full(len(polygons), None)
            overrides = overrides_of_kinds(codes_per_place(kinds, len(polygons), "kinds"), layer_override, feedback)
            for override in (POND, IMPROVED):
                is_selected = overrides == override
                new_shapes, new_repairs = valid_shapes(polygons, feedback, is_selected)
                shapes[override] += new_shapes
                repaired_count += new_repairs
                empty_count += int(is_selected.sum()) - len(new_shapes)
        if repaired_count:
            feedback.warn(tr("{count:,} invalid polygons were repaired.", count=repaired_count))
        if empty_count:
            feedback.warn(
                tr("{count:,} pond or improved-ground features have no area and force nothing.", count=empty_count)
            )

        old_ponds = dissolve(shapes[POND])
        improved_ground = dissolve(shapes[IMPROVED])
        return cls(
            ponds=subtract(old_ponds, improved_ground),
            improved=improved_ground,
            pond_share=pond_share,
            improved_share=improved_share,
            old_ponds=old_ponds,
            replaces_ponds=ponds is not None,
        )

    def on_ponds(self, places: Polygons | Array, feedback: Feedback) -> Array:
        """Return whether each polygon or point overlaps a pond that is not improved."""
        return overlaps_shapes(places, self.ponds, feedback)

    def classify(self, cells: Polygons, feedback: Feedback = DEFAULT_FEEDBACK, kept: Array | bool = False) -> Array:
        """Return `pond`, `improved` or None for each cell.

        `kept` marks the cells that keep an earlier pond. Its outline is not known, so such a cell is a pond unless all
        of it is improved.
        """
        improved_cover = covered_share(cells, self.improved, feedback.part(0, 0.3))
        pond_cover = covered_share(cells, self.ponds, feedback.part(0.3, 1))
        is_improved = (improved_cover > 0) & (improved_cover >= self.improved_share * _ALMOST_ONE)
        is_pond = self._is_pond(pond_cover) | (kept & (improved_cover < _ALMOST_ONE))
        override = np.full(len(cells), None)
        override[is_improved] = IMPROVED
        override[is_pond] = POND

        has_shapes = bool(self.ponds or self.improved)
        if has_shapes and not (pond_cover.any() or improved_cover.any()):
            feedback.warn(tr("No pond or improved ground overlaps the cells. Check the layers' CRS."))
        if has_shapes or np.any(kept):
            feedback.info(
                tr(
                    "Forced cells: {ponds:,} old pond, {improved:,} improved ground.",
                    ponds=int((override == POND).sum()),
                    improved=int((override == IMPROVED).sum()),
                )
            )
        return override

    def force(
        self, results: pd.DataFrame, cells: Polygons, earlier: pd.DataFrame, legend: Legend, feedback: Feedback
    ) -> dict[str, Array]:
        """Return new values for the fields of `results` that ponds and improved ground change.

        The ponds of the `earlier` result count too, unless these overrides replace them.
        """
        keeps_pond = self.kept(is_on_earlier_pond(earlier), feedback)
        if not self.improved and (text_column(earlier, "override") == IMPROVED).any():
            feedback.warn(tr("The earlier result's improved ground is not kept. Give it again to lower those cells."))
        override = self.classify(cells, feedback, keeps_pond)

        # `old_pond` also records a pond under improved ground, so that a later run can restore it.
        is_old_pond = keeps_pond | (override == POND)
        if self.improved:
            is_old_pond |= self._is_pond(covered_share(cells, self.old_ponds, feedback.part(1, 1)))
        return {**_forced_columns(results, override, legend), "old_pond": np.where(is_old_pond, 1, np.nan)}

    def kept(self, on_earlier_ponds: Array, feedback: Feedback) -> Array:
        """Return whether each place keeps the pond of an earlier result. None does if new ponds were given."""
        if self.replaces_ponds:
            return np.zeros(len(on_earlier_ponds), dtype=bool)
        if on_earlier_ponds.any():
            feedback.info(
                tr(
                    "{count:,} places stay on the old ponds of the earlier result. Give the pond layer to use its "
                    "exact outlines, or to change them.",
                    count=int(on_earlier_ponds.sum()),
                )
            )
        return on_earlier_ponds.copy()

    def _is_pond(self, pond_cover: Array) -> Array:
        return pond_cover > min(self.pond_share, _ALMOST_ONE)


NO_OVERRIDES = Overrides(ponds=[], improved=[], replaces_ponds=False)


def _forced_columns(results: pd.DataFrame, override: Array, legend: Legend) -> dict[str, Array]:
    """The class and lot rank start from their computed values, so overrides can safely be applied again."""
    is_pond = override == POND
    is_improved = override == IMPROVED
    risk = np.select([is_pond, is_improved], [HIGHEST_RISK, 0], default=float_column(results, "risk_calc"))
    columns = {
        "risk": risk,
        "risk_name": risk_names(risk, object_array(results["status"]), is_pond | is_improved, legend),
        "override": override,
    }
    if "tendency" in results:
        columns["tendency"] = np.where(is_pond, HIGHEST_TENDENCY, float_column(results, "tendency"))
    if "lot_calc" in results:
        columns["lot_rank"] = blank_where(object_array(results["lot_calc"]), is_pond)
    return columns
