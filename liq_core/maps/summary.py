"""Cells, area and share by class: per district, per scenario, and for the worst case."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..arrays import Array, floats, objects, ratio, sum_by
from ..classes import HIGHEST_RISK, MASKED, NO_DATA, NO_TARGET, Legend, risk_names
from ..errors import InputError
from ..geometry.overlay import locate
from ..geometry.polygons import Polygons
from ..text import tr

CLASS_KEYS = (*(str(risk) for risk in range(HIGHEST_RISK, -1, -1)), NO_TARGET, MASKED, NO_DATA)


def class_index(results: pd.DataFrame) -> Array:
    """Each cell's place in CLASS_KEYS. A forced class counts as that class, whatever the status."""
    risk, status = floats(results, "risk"), objects(results["status"])
    forced = pd.notna(objects(results["override"])) if "override" in results else np.zeros(len(risk), dtype=bool)
    cases = [(status == NO_TARGET) & ~forced, np.isin(risk, range(HIGHEST_RISK + 1)), status == MASKED]
    keys = [CLASS_KEYS.index(NO_TARGET), HIGHEST_RISK - np.nan_to_num(risk), CLASS_KEYS.index(MASKED)]
    return np.select(cases, keys, CLASS_KEYS.index(NO_DATA)).astype(int)


def tally(results: pd.DataFrame, cells: Polygons, districts: Array | None, total_name: str) -> pd.DataFrame:
    """A row per district and class, the total last. `districts` names each cell's district."""
    index, area = class_index(results), np.nan_to_num(cells.areas_m2) / 1e6
    groups = [(np.zeros(len(index), dtype=int), [total_name])]
    if districts is not None:
        codes, names = pd.factorize(districts, sort=True)
        groups.insert(0, (codes, list(names)))
    parts = []
    for codes, names in groups:
        key, shape = codes * len(CLASS_KEYS) + index, (len(names), len(CLASS_KEYS))
        count, km2 = (sum_by(key, values, shape[0] * shape[1]).reshape(shape) for values in (np.ones(len(key)), area))
        parts.append(
            pd.DataFrame(
                {
                    "district": np.repeat(objects(names), len(CLASS_KEYS)),
                    "class": np.tile(objects(CLASS_KEYS), len(names)),
                    "cells": count.ravel(),
                    "area_km2": km2.ravel(),
                    "share_pct": 100 * ratio(km2, km2.sum(axis=1, keepdims=True)).ravel(),
                }
            )
        )
    return pd.concat(parts, ignore_index=True)


def align(cells: Polygons, other: Polygons, name: str) -> Array:
    """For each cell, the same cell in another scenario's layer."""
    rows = locate(other, cells.centres) if len(other) == len(cells) else np.full(len(cells), -1)
    if len(other) == len(cells):
        # A crescent's centre lies outside it, so layers in the same order are taken as they are.
        rows = np.where(
            np.isclose(cells.bounds, other.bounds, rtol=0, atol=1e-6, equal_nan=True).all(axis=1),
            np.arange(len(cells)),
            rows,
        )
    if (rows < 0).any() or not np.allclose(cells.areas, other.areas[rows], rtol=0.01, atol=0):
        raise InputError(
            tr("{name} is not on the same mesh as the first layer. Assess every scenario on one mesh.", name=name)
        )
    return rows


def worst_case(scenarios: Sequence[pd.DataFrame], names: Sequence[str], legend: Legend) -> pd.DataFrame:
    """The worst of aligned results.

    A scenario with no data leaves a cell unknown, unless another gives the top class.
    """
    risk, computed, pl, settlement = (
        np.array([floats(table, name) for table in scenarios]) for name in ("risk", "risk_calc", "pl", "settle_cm")
    )
    index = np.array([class_index(table) for table in scenarios])
    unknown = index == CLASS_KEYS.index(NO_DATA)
    severity = (
        np.where(unknown, HIGHEST_RISK - 0.5, np.nan_to_num(risk, nan=-1)) * 1e4
        + np.nan_to_num(pl)
        - (index == CLASS_KEYS.index(NO_TARGET))
    )
    worst, cell = severity.argmax(axis=0), np.arange(index.shape[1])

    def of_worst(name: str) -> Array:
        return np.array([objects(table[name]) if name in table else np.full(len(cell), None) for table in scenarios])[
            worst, cell
        ]

    status, override = of_worst("status"), of_worst("override")
    gap = np.where(unknown.any(axis=0) & (risk[worst, cell] != HIGHEST_RISK), np.nan, 0)
    return pd.DataFrame(
        {
            "pl": np.fmax.reduce(pl) + gap,
            "settle_cm": np.fmax.reduce(settlement) + gap,
            "risk": risk[worst, cell],
            "risk_name": risk_names(risk[worst, cell], status, pd.notna(override), legend),
            "risk_calc": np.fmax.reduce(computed) + gap,
            "override": override,
            "status": status,
            "flags": of_worst("flags"),
            "scenario": objects(list(names))[worst],
        }
    )
