"""The record of what was wrong with the input and what was done about it."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..arrays import Array
from ..files.values import label
from ..text import tr

COLUMNS = ["source", "bh_id", "row", "cause", "action"]


@dataclass
class Problems:
    records: list[tuple[str, str | None, float, str, str]] = field(default_factory=list)

    def add(self, source: str, cause: str, action: str, hole: str | None = None, row: float = np.nan) -> None:
        self.records.append((source, hole, row, cause, action))

    def add_hole(self, hole: pd.Series, cause: str, action: str) -> None:
        self.add(hole["source"], cause, action, hole["bh_id"], hole["row"])

    def refuse_file(self, source: str, cause: str) -> None:
        self.add(source, cause, tr("File not imported"))

    def add_rows(
        self, table: pd.DataFrame, chosen: Array, cause: str, action: str, values: Array | None = None
    ) -> None:
        """A record for each chosen row of `table`. "{value}" in the cause stands for that row's entry in `values`."""
        indices = np.flatnonzero(chosen)
        picked = table.iloc[indices]
        for index, source, hole, row in zip(indices, picked["source"], picked["bh_id"], picked["row"]):
            shown = "" if values is None else (label(values[index]) or "")[:80]
            self.add(source, cause.replace("{value}", shown), action, label(hole), row)

    def table(self, *holes: pd.DataFrame) -> pd.DataFrame:
        """With the position of each hole that is among `holes`."""
        frame = pd.DataFrame(self.records, columns=COLUMNS).astype({"row": float})
        places = pd.concat([part.drop_duplicates("bh_id").set_index("bh_id")[["lon", "lat"]] for part in holes])
        frame[["lon", "lat"]] = places.reindex(frame["bh_id"]).to_numpy(float)
        return frame.sort_values(["source", "row"], kind="stable", ignore_index=True)
