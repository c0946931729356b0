"""Old ponds force the highest class, improved ground the lowest (Yokohama City's practice)."""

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
from .pond_kinds import read_kinds

_WHOLE = 1 - 1e-6


@dataclass(frozen=True)
class Overrides:
    """Ponds less the improved ground, and the improved ground: valid shapes that do not overlap."""

    ponds: list[Any]
    improved: list[Any]
    pond_share: float = 0.0
    """A cell is a pond if more than this share of it is."""
    improved_share: float = 0.9
    old_ponds: list[Any] = field(default_factory=list)
    """The ponds before the improved ground is taken away."""
    replaces_ponds: bool = True
    """False where no ponds were given, so that those of an earlier result stay."""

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
        """Give empty `ponds` to clear those of an earlier result; None keeps them."""
        water_shapes, improved_shapes, repairs, empty = list[Any](), list[Any](), 0, 0
        for layer, kinds, of_layer in ((ponds, pond_kinds, POND), (improved, improved_kinds, IMPROVED)):
            if layer is None:
                continue
            stated = np.full(len(layer), None) if kinds is None else codes_per_place(kinds, len(layer), "kinds")
            meaning = read_kinds(stated, of_layer, feedback)
            for shapes, chosen in ((water_shapes, meaning == POND), (improved_shapes, meaning == IMPROVED)):
                found, repaired = valid_shapes(layer, feedback, chosen)
                shapes += found
                repairs, empty = repairs + repaired, empty + int(chosen.sum()) - len(found)
        if repairs:
            feedback.warn(tr("{count:,} invalid polygons were repaired.", count=repairs))
        if empty:
            feedback.warn(tr("{count:,} pond or improved-ground features have no area and force nothing.", count=empty))
        water_shapes, improved_shapes = dissolve(water_shapes), dissolve(improved_shapes)
        unimproved = subtract(water_shapes, improved_shapes)
        return cls(unimproved, improved_shapes, pond_share, improved_share, water_shapes, ponds is not None)

    def on_ponds(self, places: Polygons | Array, feedback: Feedback) -> Array:
        return overlaps_shapes(places, self.ponds, feedback)

    def classify(self, cells: Polygons, feedback: Feedback = DEFAULT_FEEDBACK, kept: Array | bool = False) -> Array:
        """`pond`, `improved` or None for each cell. In a `kept` cell a pond lies somewhere, unless all is improved."""
        override = np.full(len(cells), None)
        improved = covered_share(cells, self.improved, feedback.part(0, 0.3))
        override[(improved > 0) & (improved >= self.improved_share * _WHOLE)] = IMPROVED
        pond = covered_share(cells, self.ponds, feedback.part(0.3, 1))
        override[(pond > min(self.pond_share, _WHOLE)) | (kept & (improved < _WHOLE))] = POND
        if (self.ponds or self.improved) and not (pond.any() or improved.any()):
            feedback.warn(tr("No pond or improved ground overlaps the cells. Check the layers' CRS."))
        if self.ponds or self.improved or np.any(kept):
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
        """The fields of `results` that ponds and improved ground change, with the ponds of `earlier` that stay."""
        kept = self.kept(is_on_earlier_pond(earlier), feedback)
        if not self.improved and (text_column(earlier, "override") == IMPROVED).any():
            feedback.warn(tr("The earlier result's improved ground is not kept. Give it again to lower those cells."))
        override = self.classify(cells, feedback, kept)
        old_pond = kept | (override == POND)
        if self.improved:
            old_pond |= covered_share(cells, self.old_ponds, feedback.part(1, 1)) > min(self.pond_share, _WHOLE)
        return {**forced_columns(results, override, legend), "old_pond": np.where(old_pond, 1, np.nan)}

    def kept(self, on_earlier_ponds: Array, feedback: Feedback) -> Array:
        """The places on earlier ponds, unless these replace them."""
        kept = on_earlier_ponds & (not self.replaces_ponds)
        if kept.any():
            feedback.info(
                tr(
                    "{count:,} places stay on the old ponds of the earlier result. Give the pond layer to use its "
                    "exact outlines, or to change them.",
                    count=int(kept.sum()),
                )
            )
        return kept


NO_OVERRIDES = Overrides([], [], replaces_ponds=False)


def forced_columns(results: pd.DataFrame, override: Array, legend: Legend) -> dict[str, Array]:
    """They start from the computed class, so applying again is safe."""
    pond, improved = override == POND, override == IMPROVED
    risk = np.select([pond, improved], [HIGHEST_RISK, 0], float_column(results, "risk_calc"))
    columns = {
        "risk": risk,
        "risk_name": risk_names(risk, object_array(results["status"]), pond | improved, legend),
        "override": override,
    }
    if "tendency" in results:
        columns["tendency"] = np.where(pond, HIGHEST_TENDENCY, float_column(results, "tendency"))
    if "lot_calc" in results:
        columns["lot_rank"] = blank_where(object_array(results["lot_calc"]), pond)
    return columns
