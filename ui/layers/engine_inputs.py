"""Layers as the engine's own objects."""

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

_PROBLEMS_SHOWN = 20


def columns_of(layer: Layer) -> dict[str, Array]:
    return {name: layer.values(name) for name in layer.columns}


def boreholes_of(layer: Layer, feedback: Feedback) -> Boreholes:
    boreholes = boreholes_from_fields(columns_of(layer), layer.name, feedback, layer.points)
    for problem in boreholes.problems.head(_PROBLEMS_SHOWN).itertuples():
        feedback.warn(describe_problem(problem))
    if len(boreholes.problems):
        feedback.warn(
            tr(
                "{problems:,} problems in the borehole layer; {holes:,} holes are left out. Prepare boreholes lists "
                "them all.",
                problems=len(boreholes.problems),
                holes=len(boreholes.rejected),
            )
        )
    return boreholes


def with_source_files(layer: Layer, boreholes: Boreholes) -> Boreholes:
    """Each row with the file that it was imported from, where the layer knows it, and not the layer's name."""
    if layer.find_field("source") is None:
        return boreholes
    return replace(
        boreholes,
        intervals=boreholes.intervals.assign(source=layer.values("source")[feature_rows(boreholes.intervals)]),
    )


def feature_rows(table: pd.DataFrame) -> Array:
    """The feature that each checked row came from."""
    return table["row"].to_numpy(int) - 1


def index_by_hole(values: Array, boreholes: Boreholes) -> pd.Series:
    """A field's value on each checked row, indexed by `bh_id`."""
    return pd.Series(values[feature_rows(boreholes.intervals)], boreholes.intervals["bh_id"])


def hole_level_fields(layer: Layer, boreholes: Boreholes) -> list[str]:
    """The fields that have one value a hole."""
    rows, hole = feature_rows(boreholes.intervals), pd.factorize(boreholes.intervals["bh_id"])[0]
    same_hole = np.flatnonzero(hole[1:] == hole[:-1])
    names = []
    for name, cells in layer.columns.items():
        values = object_array(cells)[rows]
        if (values[same_hole] == values[same_hole + 1]).all():
            names.append(name)
    return names


def pond_kinds_of(layer: Layer | None) -> Array | None:
    return (
        None
        if layer is None
        else join_kind_fields([layer.values(name) for name in KIND_FIELDS if layer.find_field(name)])
    )


def earlier_results_of(layer: Layer) -> pd.DataFrame:
    """The result that a layer already holds. Without a status it holds none, whatever its fields are called."""
    if not layer.find_field("status"):
        return pd.DataFrame()
    return pd.DataFrame(
        {
            name: layer.values(name) if FIELDS[name].kind is str else parse_column(layer.values(name))[0]
            for name in filter(layer.find_field, EARLIER_FIELDS)
        }
    )
