"""The figures in docs/accuracy.md (JRA 2017, 300 gal), or the same for other logs: `accuracy.py [FOLDER_OR_FILE]`."""

from __future__ import annotations

import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from headless import FUKUI, ROOT

sys.path[:0] = [str(ROOT), str(ROOT / "tests")]

from tokyo import observed_liquefaction

import liq_core as liq
from liq_core.classes import NOTABLE_P_HIGH, Flag
from liq_core.feedback import SILENT
from liq_core.grading import has_flag
from liq_core.maps.validation import cross_validate, has_short_log, score_estimates

GAL = 300
KRIGED = liq.EstimatorKind.KRIGED


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |")


def share_of_high(count: int, scores: Any) -> str:
    """A count as a share of the held-out boreholes with PL over 15."""
    return f"{count / max(scores.high, 1):.1%}"


def held_out_tables(
    boreholes: liq.Boreholes, buffer_m: float, estimation: liq.Estimation | None = None, with_height: bool = False
) -> dict[liq.EstimatorKind, pd.DataFrame]:
    return cross_validate(
        boreholes, GAL, None, estimation, buffer_m=buffer_m, with_height=with_height, feedback=SILENT
    ).tables


def cross_validation(boreholes: liq.Boreholes) -> None:
    print("| Run | Buffer | RMSE | Nearest hole | Ratio | Bias | Missed | At or under pl_p90 | Brier (base rate) |")
    for buffer_m in (0, 250):
        default = held_out_tables(boreholes, buffer_m)
        as_logged = held_out_tables(boreholes, buffer_m, liq.Estimation(short_holes=liq.ShortHoles.AS_LOGGED))
        with_height = {**default, KRIGED: held_out_tables(boreholes, buffer_m, with_height=True)[KRIGED]}
        off_embankments = {
            kind: table[~has_flag(table["flags"].to_numpy(), Flag.EMBANKMENT)] for kind, table in default.items()
        }
        full_length = {kind: table[~has_short_log(table)] for kind, table in default.items()}
        print_scores("Default", buffer_m, default)
        print_scores("With ground height", buffer_m, with_height)
        print_scores("Default, off embankments", buffer_m, off_embankments)
        print_scores("Default, full-length holes only", buffer_m, full_length)
        print_scores("Default, 20 m estimates", buffer_m, default, "pl_map")
        print_scores("Short holes as logged, 20 m estimates", buffer_m, as_logged, "pl_map")


def print_scores(
    title: str, buffer_m: float, tables: dict[liq.EstimatorKind, pd.DataFrame], estimate_field: str = "pl_est"
) -> None:
    kriged = score_estimates(tables[KRIGED], estimate_field)
    nearest = score_estimates(tables[liq.EstimatorKind.REPRESENTATIVE], estimate_field)
    errors = [f"{kriged.rmse:.2f}", f"{nearest.rmse:.2f}", f"{kriged.rmse / nearest.rmse:.3f}", f"{kriged.bias:+.2f}"]
    # The uncertainty is calibrated for the estimate down to each borehole's own end, not for that down to 20 m.
    calibration = ["-", "-"]
    if estimate_field == "pl_est":
        calibration = [f"{kriged.coverage:.1%}", f"{kriged.brier:.3f} ({kriged.base_brier:.3f})"]
    print_row(title, f"{buffer_m} m", *errors, share_of_high(kriged.missed, kriged), *calibration)


def distant_estimates(boreholes: liq.Boreholes) -> None:
    print("| Buffer | Holes | RMSE | The region's mean | Bias | Missed | At or under pl_p90 |")
    for buffer_m in (1000, 2000):
        table = cross_validate(boreholes, GAL, buffer_m=buffer_m, distant=True, feedback=SILENT).tables[KRIGED]
        scores = score_estimates(table)
        rmse_of_the_mean = table["pl"].std(ddof=0)
        errors = [f"{scores.rmse:.2f}", f"{rmse_of_the_mean:.2f}", f"{scores.bias:+.2f}"]
        print_row(
            f"{buffer_m} m", scores.holes, *errors, share_of_high(scores.missed, scores), f"{scores.coverage:.1%}"
        )


def thickness(boreholes: liq.Boreholes) -> None:
    print("| Shaking | Actual | Expected | Ratio | Brier (base rate) | Found by kriged FL | Thinnest cell over PL 15 |")
    cells = liq.create_mesh(boreholes.bounds).cells
    by_depth = liq.VolumeSettings(by_elevation=False)
    for gal in (200, GAL, 676):
        volume = liq.krige_volume(boreholes, cells, gal, settings=by_depth, feedback=SILENT)
        trial = volume.trial
        if trial is None:
            continue
        is_high = liq.assess_cells(boreholes, cells, gal, feedback=SILENT)["pl"].to_numpy() > 15
        found_share = sum(level.weak_found for level in volume.slices) / sum(level.weak for level in volume.slices)
        print_row(
            f"{gal} gal",
            f"{trial.actual_m:.2f} m",
            f"{trial.expected_m:.2f} m",
            f"{trial.expected_m / trial.actual_m:.2f}",
            f"{trial.brier:.3f} ({trial.base_brier:.3f})",
            f"{found_share:.0%}",
            f"{volume.expected.liq_exp_m[is_high].min(initial=np.inf):.1f} m",
        )


def high_holes(boreholes: liq.Boreholes) -> None:
    print("| Buffer | High holes | Top class | Lower, but marked | Neither | Missed | Brier of p_over5 (base rate) |")
    for buffer_m in (0, 250):
        validation = liq.cross_validate(boreholes, GAL, buffer_m=buffer_m, feedback=SILENT)
        scores = validation.scores()
        neither = scores.high - scores.shown - scores.marked
        shares = [share_of_high(count, scores) for count in (scores.shown, scores.marked, neither, scores.missed)]
        table = validation.tables[KRIGED].dropna(subset=["p_over5"])
        is_over_5 = table["pl"] > 5
        brier = ((table["p_over5"] - is_over_5) ** 2).mean()
        print_row(f"{buffer_m} m", scores.high, *shares, f"{brier:.3f} ({is_over_5.var(ddof=0):.3f})")


def marks_on_the_map(boreholes: liq.Boreholes) -> None:
    mesh = liq.create_mesh(boreholes.bounds, liq.MeshSize.M250)
    cells = liq.assess_cells(boreholes, mesh.cells, GAL, feedback=SILENT).dropna(subset=["pl"])
    masks = {
        "top class": cells["risk"] == 3,
        "marked": (cells["risk"] < 3) & (cells["p_high"] >= NOTABLE_P_HIGH),
        "raised": cells["flags"].str.contains("raised", na=False),
        "short": cells["flags"].str.contains("short", na=False),
    }
    shares = ", ".join(f"{name} {mask.mean():.1%}" for name, mask in masks.items())
    print(f"250 m map, {len(cells):,} cells with a result: {shares}; expected over PL 15 {cells['p_high'].mean():.1%}")


def short_holes(boreholes: liq.Boreholes) -> None:
    """Cut full-length boreholes as often and as much as the real short ones are, and see what the map loses."""
    holes = liq.assess_boreholes(boreholes, GAL, feedback=SILENT).holes
    is_short = has_short_log(holes)
    full_holes = holes[~is_short]
    short_ends_m = holes["end_m"][is_short]
    print(f"{is_short.sum()} of {len(holes)} holes are short, median {short_ends_m.median():.1f} m")
    rng = np.random.default_rng(0)
    is_cut = rng.random(len(full_holes)) < is_short.mean()
    new_ends_m = np.where(is_cut, rng.choice(short_ends_m, len(full_holes)), np.inf)
    uncut = boreholes.intervals[boreholes.intervals["bh_id"].isin(full_holes["bh_id"])]
    end_m = uncut["bh_id"].map(dict(zip(full_holes["bh_id"], new_ends_m)))
    cut = uncut.assign(bottom_m=np.minimum(uncut["bottom_m"], end_m))[uncut["top_m"] < end_m]
    for title, intervals, treatment in (
        ("uncut", uncut, liq.ShortHoles.EXTEND),
        ("cut, as logged", cut, liq.ShortHoles.AS_LOGGED),
        ("cut, extended", cut, liq.ShortHoles.EXTEND),
    ):
        logs = replace(boreholes, intervals=intervals.reset_index(drop=True))
        estimates = held_out_tables(logs, 0, liq.Estimation(short_holes=treatment))[KRIGED]
        print(f"{title}: bias {np.nanmean(estimates['pl_map'].to_numpy() - full_holes['pl'].to_numpy()):+.2f}")


def tracing() -> None:
    from support.drawn_ponds import overlaps_on_real_paper

    for title, has_wash in (("colour", True), ("monochrome", False)):
        overlaps = overlaps_on_real_paper(FUKUI.parent / "meiji-patches", 32, wash=has_wash)
        print(f"one click, {title}: median IoU {np.median(overlaps):.2f}, lowest {min(overlaps):.2f}")


if __name__ == "__main__":
    for source in sys.argv[1:] or [FUKUI, FUKUI.parent / "wakasa.csv"]:
        print(f"## {Path(source).name}")
        logs = liq.read_boreholes(source, feedback=SILENT)
        for measure in (cross_validation, distant_estimates, thickness, high_holes, marks_on_the_map, short_holes):
            measure(logs)
    if len(sys.argv) == 1:
        observed_liquefaction(FUKUI.parent / "tokyo")
        tracing()
