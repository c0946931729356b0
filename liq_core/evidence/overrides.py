"""Old ponds force the highest class, improved ground the lowest (Yokohama City's practice)."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Array, blanked, floats, objects
from ..classes import HIGHEST_RISK, IMPROVED, POND, Legend, risk_names
from ..contracts import codes_each
from ..feedback import DEFAULT_FEEDBACK, Feedback
from ..files.values import compact
from ..geometry.overlay import covered_share, dissolve, locate, subtract, valid_shapes
from ..geometry.polygons import Polygons
from ..text import tr

KIND_FIELDS = ("kind", "種別", "種類", "区分")
# "Not improved" must never read as improved.
_IMPROVED = re.compile(r"improved(_?ground)?|(地盤改良|改良地盤|改良|液状化対策)(済み?|地盤?|区域|範囲|箇所)?")
_WATER = re.compile("pond|marsh|channel|池|沼|湿地|河道")


@dataclass(frozen=True)
class Overrides:
    """Ponds less the improved ground, and the improved ground: valid shapes that do not overlap."""

    ponds: list[Any]
    improved: list[Any]
    pond_share: float = 0.0
    """A cell is a pond if more than this share of it is."""
    improved_share: float = 0.9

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
        """A feature's own kind, where it has one, outranks the layer that it came in."""
        water_shapes, improved_shapes, repairs, empty = list[Any](), list[Any](), 0, 0
        for layer, kinds, in_improved in ((ponds, pond_kinds, False), (improved, improved_kinds, True)):
            if layer is None:
                continue
            names = [""] * len(layer) if kinds is None else list(map(compact, codes_each(kinds, len(layer), "kinds")))
            is_improved = np.array(
                [bool(_IMPROVED.fullmatch(name)) or (in_improved and not _WATER.search(name)) for name in names],
                dtype=bool,
            )
            empty += len(layer)
            for shapes, chosen in ((water_shapes, ~is_improved), (improved_shapes, is_improved)):
                found, repaired = valid_shapes(layer, feedback, chosen)
                shapes += found
                repairs, empty = repairs + repaired, empty - len(found)
        if repairs:
            feedback.warn(tr("{count:,} invalid polygons were repaired.", count=repairs))
        if empty:
            feedback.warn(tr("{count:,} pond or improved-ground features have no area and force nothing.", count=empty))
        improved_shapes = dissolve(improved_shapes)
        return cls(subtract(dissolve(water_shapes), improved_shapes), improved_shapes, pond_share, improved_share)

    def on_ponds(self, places: Polygons | Array, feedback: Feedback) -> Array:
        """Whether each footprint overlaps a pond, or each point lies in one."""
        if isinstance(places, Polygons):
            return covered_share(places, self.ponds, feedback) > 0
        return locate(Polygons.from_shapes(self.ponds), places) >= 0

    def classify(self, cells: Polygons, feedback: Feedback = DEFAULT_FEEDBACK) -> Array:
        """`pond`, `improved` or None for each cell."""
        override = np.full(len(cells), None)
        improved = covered_share(cells, self.improved, feedback.part(0, 0.3))
        override[(improved > 0) & (improved >= self.improved_share - 1e-6)] = IMPROVED
        pond = covered_share(cells, self.ponds, feedback.part(0.3, 1))
        override[pond > min(self.pond_share, 1 - 1e-6)] = POND
        if (self.ponds or self.improved) and not (pond.any() or improved.any()):
            feedback.warn(tr("No pond or improved ground overlaps the cells. Check the layers' CRS."))
        feedback.info(
            tr(
                "Forced cells: {ponds:,} old pond, {improved:,} improved ground.",
                ponds=int((override == POND).sum()),
                improved=int((override == IMPROVED).sum()),
            )
        )
        return override


def forced_columns(results: pd.DataFrame, override: Array, legend: Legend) -> dict[str, Array]:
    """The fields that an override changes. They start from the computed class, so applying again is safe."""
    pond, improved = override == POND, override == IMPROVED
    risk = np.select([pond, improved], [HIGHEST_RISK, 0], floats(results, "risk_calc"))
    columns = {
        "risk": risk,
        "risk_name": risk_names(risk, objects(results["status"]), pond | improved, legend),
        "override": override,
    }
    if "lot_calc" in results:
        columns["lot_rank"] = blanked(objects(results["lot_calc"]), pond)
    return columns
