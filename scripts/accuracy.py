"""The figures in docs/accuracy.md (JRA 2017, 300 gal), or the same for other logs: `accuracy.py [FOLDER_OR_FILE]`."""

from __future__ import annotations

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

from headless import FUKUI, ROOT

sys.path[:0] = [str(ROOT), str(ROOT / "tests")]

from tokyo import observed_liquefaction

import liq_core as liq
from liq_core.classes import NOTABLE_P_HIGH, Flag
from liq_core.feedback import SILENT
from liq_core.grading import has_flag
from liq_core.maps.validation import cross_validate, has_short_log, score_estimates

GAL = 300


def cross_validation(boreholes: liq.Boreholes) -> None:
    print("| Run | Buffer | RMSE | Nearest hole | Ratio | Bias | Missed | At or under pl_p90 | Brier (base rate) |")
    as_logged = liq.Estimation(short_holes=liq.ShortHoles.AS_LOGGED)
    for buffer in (0, 250):
        usual, plain, with_height = (
            list(
                cross_validate(
                    boreholes, GAL, None, estimation, buffer_m=buffer, with_height=height, feedback=SILENT
                ).tables.values()
            )
            for estimation, height in ((None, False), (as_logged, False), (None, True))
        )
        runs = {
            "Default": [score_estimates(table) for table in usual],
            "With ground height": [score_estimates(with_height[0]), score_estimates(usual[1])],
            "Default, off embankments": [
                score_estimates(table[~has_flag(table["flags"].to_numpy(), Flag.EMBANKMENT)]) for table in usual
            ],
            "Default, full-length holes only": [score_estimates(table[~has_short_log(table)]) for table in usual],
            "Default, 20 m estimates": [score_estimates(table, "pl_map") for table in usual],
            "Short holes as logged, 20 m estimates": [score_estimates(table, "pl_map") for table in plain],
        }
        for name, (ours, nearest) in runs.items():
            errors = f"{ours.rmse:.2f} | {nearest.rmse:.2f} | {ours.rmse / nearest.rmse:.3f}"
            errors += f" | {ours.bias:+.2f} | {ours.missed / max(ours.high, 1):.1%}"
            calibration = (
                "- | -" if "20 m" in name else f"{ours.coverage:.1%} | {ours.brier:.3f} ({ours.base_brier:.3f})"
            )
            print(f"| {name} | {buffer} m | {errors} | {calibration} |")


def from_afar(boreholes: liq.Boreholes) -> None:
    print("| Buffer | Holes | RMSE | The region's mean | Bias | Missed | At or under pl_p90 |")
    for buffer in (1000, 2000):
        validation = cross_validate(boreholes, GAL, buffer_m=buffer, distant=True, feedback=SILENT)
        table = validation.tables[liq.EstimatorKind.KRIGED]
        ours, by_mean = score_estimates(table), table["pl"].std(ddof=0)
        print(
            f"| {buffer} m | {ours.holes} | {ours.rmse:.2f} | {by_mean:.2f} | {ours.bias:+.2f} "
            f"| {ours.missed / max(ours.high, 1):.1%} | {ours.coverage:.1%} |"
        )


def thickness(boreholes: liq.Boreholes) -> None:
    print("| Shaking | Actual | Expected | Ratio | Brier (base rate) | Found by kriged FL | Thinnest cell over PL 15 |")
    cells, by_depth = liq.create_mesh(boreholes.bounds).cells, liq.VolumeSettings(by_elevation=False)
    for gal in (200, GAL, 676):
        volume = liq.krige_volume(boreholes, cells, gal, settings=by_depth, feedback=SILENT)
        high = liq.assess_cells(boreholes, cells, gal, feedback=SILENT)["pl"].to_numpy() > 15
        found = sum(layer.weak_found for layer in volume.slices) / sum(layer.weak for layer in volume.slices)
        if trial := volume.trial:
            print(
                f"| {gal} gal | {trial.actual_m:.2f} m | {trial.expected_m:.2f} m "
                f"| {trial.expected_m / trial.actual_m:.2f} | {trial.brier:.3f} ({trial.base_brier:.3f}) "
                f"| {found:.0%} | {volume.expected.liq_exp_m[high].min(initial=np.inf):.1f} m |"
            )


def high_holes(boreholes: liq.Boreholes) -> None:
    print("| Buffer | High holes | Top class | Lower, but marked | Neither | Missed | Brier of p_over5 (base rate) |")
    for buffer in (0, 250):
        validation = liq.cross_validate(boreholes, GAL, buffer_m=buffer, feedback=SILENT)
        scores, table = validation.scores(), validation.tables[liq.EstimatorKind.KRIGED].dropna(subset=["p_over5"])
        counts = (scores.shown, scores.marked, scores.high - scores.shown - scores.marked, scores.missed)
        shares, over = " | ".join(f"{count / max(scores.high, 1):.1%}" for count in counts), table["pl"] > 5
        brier = ((table["p_over5"] - over) ** 2).mean()
        print(f"| {buffer} m | {scores.high} | {shares} | {brier:.3f} ({over.var(ddof=0):.3f}) |")


def marks_on_the_map(boreholes: liq.Boreholes) -> None:
    mesh = liq.create_mesh(boreholes.bounds, liq.MeshSize.M250)
    cells = liq.assess_cells(boreholes, mesh.cells, GAL, feedback=SILENT).dropna(subset=["pl"])
    kinds = {
        "top class": cells["risk"] == 3,
        "marked": (cells["risk"] < 3) & (cells["p_high"] >= NOTABLE_P_HIGH),
        **{code: cells["flags"].str.contains(code, na=False) for code in ("raised", "short")},
    }
    shares = ", ".join(f"{name} {chosen.mean():.1%}" for name, chosen in kinds.items())
    print(f"250 m map, {len(cells):,} cells with a result: {shares}; expected over PL 15 {cells['p_high'].mean():.1%}")


def short_holes(boreholes: liq.Boreholes) -> None:
    """Cut full-length holes short, as often and as much as the real short ones are, and see what the map loses."""
    holes = liq.assess_boreholes(boreholes, GAL, feedback=SILENT).holes
    short = has_short_log(holes)
    full, rng = holes[~short], np.random.default_rng(0)
    print(f"{short.sum()} of {len(holes)} holes are short, median {holes['end_m'][short].median():.1f} m")
    ends = np.where(rng.random(len(full)) < short.mean(), rng.choice(holes["end_m"][short], len(full)), np.inf)
    rows = boreholes.intervals[boreholes.intervals["bh_id"].isin(full["bh_id"])]
    end = rows["bh_id"].map(dict(zip(full["bh_id"], ends)))
    cut = rows.assign(bottom_m=np.minimum(rows["bottom_m"], end))[rows["top_m"] < end]
    for name, table, way in (("uncut", rows, 0), ("cut, as logged", cut, 1), ("cut, extended", cut, 0)):
        logs = replace(boreholes, intervals=table.reset_index(drop=True))
        estimates = cross_validate(
            logs, GAL, None, liq.Estimation(short_holes=liq.ShortHoles(way)), feedback=SILENT
        ).tables[liq.EstimatorKind.KRIGED]
        print(f"{name}: bias {np.nanmean(estimates['pl_map'].to_numpy() - full['pl'].to_numpy()):+.2f}")


def tracing() -> None:
    from support.drawn_ponds import overlaps_on_real_paper

    for name, look in (("colour", {}), ("monochrome", {"wash": False})):
        overlaps = overlaps_on_real_paper(FUKUI.parent / "meiji-patches", 32, **look)
        print(f"one click, {name}: median IoU {np.median(overlaps):.2f}, lowest {min(overlaps):.2f}")


if __name__ == "__main__":
    for source in sys.argv[1:] or [FUKUI, FUKUI.parent / "wakasa.csv"]:
        print(f"## {Path(source).name}")
        logs = liq.read_boreholes(source, feedback=SILENT)
        for measure in (cross_validation, from_afar, thickness, high_holes, marks_on_the_map, short_holes):
            measure(logs)
    if len(sys.argv) == 1:
        observed_liquefaction(FUKUI.parent / "tokyo")
        tracing()
