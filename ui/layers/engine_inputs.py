"""Convert layers that have been read into the objects that the engine takes."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from ...liq_core.arrays import Array, object_array
from ...liq_core.boreholes.checks import Boreholes
from ...liq_core.boreholes.named_fields import boreholes_from_fields
from ...liq_core.boreholes.problems import describe_problem
from ...liq_core.evidence.earlier_results import EARLIER_FIELDS
from ...liq_core.evidence.pond_kinds import KIND_FIELDS, join_kind_fields
from ...liq_core.feedback import Feedback
from ...liq_core.fields import FIELDS
from ...liq_core.files.values import parse_column
from ...liq_core.text import tr
from .reading import Layer

_MAX_PROBLEMS_LOGGED = 20


def columns_of(layer: Layer) -> dict[str, Array]:
    """Every field of the layer as an array."""
    return {name: layer.values(name) for name in layer.columns}


def boreholes_of(layer: Layer, feedback: Feedback) -> Boreholes:
    """Check a layer of borehole logs, and log the first problems as warnings."""
    boreholes = boreholes_from_fields(columns_of(layer), layer.name, feedback, layer.points)
    log_problems(boreholes, feedback)
    return boreholes


def log_problems(boreholes: Boreholes, feedback: Feedback) -> None:
    for problem in boreholes.problems.head(_MAX_PROBLEMS_LOGGED).itertuples():
        feedback.warn(describe_problem(problem))
    if len(boreholes.problems):
        feedback.warn(
            tr(
                "{problems:,} problems in the borehole layer; {holes:,} boreholes are left out. Prepare boreholes "
                "lists them all.",
                problems=len(boreholes.problems),
                holes=len(boreholes.rejected),
            )
        )


def with_source_files(layer: Layer, boreholes: Boreholes) -> Boreholes:
    """The boreholes, with the file that each interval was imported from as its `source`.

    If the layer has no field `source`, the source stays the layer's name.
    """
    if layer.find_field("source") is None:
        return boreholes
    source_files = layer.values("source")[feature_rows(boreholes.intervals)]
    return replace(boreholes, intervals=boreholes.intervals.assign(source=source_files))


def feature_rows(table: pd.DataFrame) -> Array:
    """For each row of a checked table, the index of the feature that it came from. The column `row` counts from 1."""
    return table["row"].to_numpy(int) - 1


def index_by_hole(values: Array, boreholes: Boreholes) -> pd.Series:
    """Turn a value for each feature into a value for each checked interval, indexed by `bh_id`."""
    return pd.Series(values[feature_rows(boreholes.intervals)], boreholes.intervals["bh_id"])


def hole_level_fields(layer: Layer, boreholes: Boreholes) -> list[str]:
    """The names of the fields whose value is the same for all the intervals of each borehole."""
    rows = feature_rows(boreholes.intervals)
    hole_numbers, _ = pd.factorize(boreholes.intervals["bh_id"])
    # These are the intervals that have another interval of the same borehole below them.
    upper_intervals = np.flatnonzero(hole_numbers[1:] == hole_numbers[:-1])
    names = []
    for name, column in layer.columns.items():
        values = object_array(column)[rows]
        if (values[upper_intervals] == values[upper_intervals + 1]).all():
            names.append(name)
    return names


def pond_kinds_of(layer: Layer | None) -> Array | None:
    """For each polygon of a pond layer, the joined text of the fields that can say what kind it is."""
    if layer is None:
        return None
    return join_kind_fields([layer.values(name) for name in KIND_FIELDS if layer.find_field(name)])


def earlier_results_of(layer: Layer) -> pd.DataFrame:
    """The results that a layer already holds. Without a field `status` it holds none, whatever its other fields are."""
    if not layer.find_field("status"):
        return pd.DataFrame()
    columns = {}
    for name in EARLIER_FIELDS:
        if not layer.find_field(name):
            continue
        if FIELDS[name].kind is str:
            columns[name] = layer.values(name)
        else:
            columns[name], _ = parse_column(layer.values(name))
    return pd.DataFrame(columns)
