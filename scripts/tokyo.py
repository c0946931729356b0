"""The map against where Tokyo's wards really liquefied, for docs/accuracy.md."""

from __future__ import annotations

import json
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import mannwhitneyu
from shapely.geometry import shape

import liq_core as liq
from liq_core.arrays import Array
from liq_core.feedback import SILENT
from liq_core.geometry.overlay import locate_points

GAL = 300
STAND_IN_PL = {1: 2, 2: 11, 3: 26}
MARSH_AND_WATER = (9, 10)
# A model-labelled stand-in for landform. Villages and fields stood on both kinds of ground, so they are left out.
STAND_IN_LANDFORM = {
    1: "後背湿地",
    **dict.fromkeys((3, 4, 5, 11), "台地"),
    7: "自然堤防",
    8: "砂州",
    9: "旧池沼",
    10: "旧池沼",
    12: "干拓地",
}
RECORD_FIELDS = ("liq_1923", "liq_2011", "liq_history")
HALF_SPACING_DEGREES = np.array([0.00055, 0.00045])


def stand_in_logs(holes: pd.DataFrame) -> liq.Boreholes:
    """Tokyo publishes classes, not logs. Each hole becomes sand whose N gives the PL that stands for its class."""

    def sand(ids: Array, n: Array, lon: Array | float, lat: Array | float) -> liq.Boreholes:
        columns = {"bh_id": ids, "lon": lon, "lat": lat, "top_m": 0, "bottom_m": 20, "n": n, "soil": "砂", "gwl_m": 1}
        return liq.boreholes_from_table(pd.DataFrame(columns), feedback=SILENT)

    trial_n = np.linspace(49, 1, 2000)
    trials = sand(np.char.zfill(np.arange(2000).astype(str), 4), trial_n, 139.7, 35.7)
    trial_pl = liq.assess_boreholes(trials, GAL, feedback=SILENT).holes["pl"]
    n = np.interp(holes["pl_class"].map(STAND_IN_PL), trial_pl, trial_n)
    return sand(holes.index.astype(str), n, holes["lon"], holes["lat"])


def observed_liquefaction(folder: Path) -> None:
    features = json.loads((folder / "districts.geojson").read_text(encoding="utf-8"))["features"]
    districts = liq.Polygons.from_shapes(shape(feature["geometry"]) for feature in features)
    record = pd.DataFrame([feature["properties"] for feature in features])
    boreholes = stand_in_logs(pd.read_csv(folder / "pl_classes.csv"))
    cells = liq.create_mesh(districts, liq.MeshSize.M100).cells
    land = pd.read_csv(folder / "land_use_1880s.csv")
    wet_points = land.loc[land["code"].isin(MARSH_AND_WATER), ["lon", "lat"]].to_numpy()
    ponds = liq.Polygons.from_bounds(np.hstack([wet_points - HALF_SPACING_DEGREES, wet_points + HALF_SPACING_DEGREES]))
    inputs = liq.CellInputs(overrides=liq.Overrides.build(ponds, pond_share=0.5, feedback=SILENT))
    kriged, representative = (
        liq.assess_cells(boreholes, cells, GAL, None, liq.Estimation(kind), inputs=inputs, feedback=SILENT)
        for kind in liq.EstimatorKind
    )
    # The last entry takes the points that lie in no cell, whose index is -1.
    landforms = np.full(len(cells) + 1, None)
    landforms[locate_points(cells, land[["lon", "lat"]].to_numpy())] = land["code"].map(STAND_IN_LANDFORM)
    by_landform = liq.assess_cells(
        boreholes, cells, GAL, inputs=liq.CellInputs(landform=liq.Landform.read(landforms[:-1])), feedback=SILENT
    )
    scores = {
        "PL, representative borehole": representative["pl"],
        "PL, kriged": kriged["pl"],
        "PL, kriged, with 1880s marsh and water counted as 30": kriged["pl"].mask(kriged["override"] == "pond", 30),
        "Class": kriged["risk_calc"],
        "Class, with that marsh and water as old ponds": kriged["risk"],
        "PL, kriged, with 1880s land use as the landform": by_landform["pl"],
        "Tendency of that landform, which needs no boreholes": by_landform["tendency"],
    }
    district_of_cell = locate_points(districts, cells.centres)
    liquefied = record[list(RECORD_FIELDS)].sum().tolist()
    print(f"Tokyo: {len(boreholes.intervals):,} holes, {len(record):,} districts, liquefied: {liquefied}")
    print("| District's mean of | AUC, 1923 | 2011 | Any record | Districts with a value |")
    for name, values in scores.items():
        mean = values.groupby(district_of_cell).mean().reindex(record.index).dropna()
        liquefied_masks = [record[column][mean.index] for column in RECORD_FIELDS]
        aucs = [
            mannwhitneyu(mean[is_liquefied], mean[~is_liquefied]).statistic
            / (is_liquefied.sum() * (~is_liquefied).sum())
            for is_liquefied in liquefied_masks
        ]
        print(f"| {name} | {' | '.join(f'{auc:.2f}' for auc in aucs)} | {len(mean):,} |")
