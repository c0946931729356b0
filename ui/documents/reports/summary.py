"""The summary by class as a workbook and a chart."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ....liq_core.classes import MASKED, NO_DATA, NO_TARGET, PL_LIMITS, STATUSES
from ....liq_core.fields import FIELDS
from ....liq_core.maps.exposure import EXPECTED_DAMAGE_FIELDS
from ....liq_core.maps.summary import CLASS_KEYS, EXPECTED_AREA_FIELDS, areas_over_limits
from ....liq_core.text import tr
from ...styles.legend import NO_TARGET_SAND, Style
from ...styles.themes import risk_labels
from ..formats.figures import literal, new_figure
from ..formats.workbook import Worksheet, write_workbook

_MEASURES = ("cells", "area_km2", "share_pct", "amount")
_MOST_BARS = 120


def class_labels(style: Style) -> dict[str, str]:
    return {
        **{str(risk): label for risk, label in enumerate(risk_labels(style))},
        **{code: tr(words) for code, words in STATUSES.items()},
    }


def write_summary_workbook(path: Path, table: pd.DataFrame) -> None:
    """Scenarios side by side. Every scenario has the same rows in the same order."""
    scenarios = dict(list(table.groupby("scenario", sort=False)))
    first, measures = next(iter(scenarios.values())), [name for name in _MEASURES if name in table]
    header = [
        tr("District"),
        tr("Liquefaction risk"),
        *(f"{name}\n{tr(FIELDS[measure].label)}" for name in scenarios for measure in measures),
    ]
    figures = np.hstack([rows[measures].to_numpy(float).round(4) for rows in scenarios.values()]).tolist()
    rows = ([district, name, *values] for district, name, values in zip(first["district"], first["risk_name"], figures))
    sheets = [Worksheet(tr("Summary table"), header, rows, 26), _expected_areas(table)]
    write_workbook(path, [*sheets, _expected_damage(first)] if EXPECTED_DAMAGE_FIELDS[0] in table else sheets)


def _expected_damage(table: pd.DataFrame) -> Worksheet:
    names = ["amount", *EXPECTED_DAMAGE_FIELDS]
    sums = table[names].to_numpy(float).reshape(-1, len(CLASS_KEYS), len(names)).sum(axis=1).round(1).tolist()
    rows = ([district, *values] for district, values in zip(table["district"][:: len(CLASS_KEYS)], sums))
    return Worksheet(tr("Building damage"), [tr("District"), *(tr(FIELDS[name].label) for name in names)], rows, 26)


def _expected_areas(table: pd.DataFrame) -> Worksheet:
    header = [tr("Scenario"), tr("District")]
    for limit, expected in zip(PL_LIMITS[1:], EXPECTED_AREA_FIELDS):
        header += [tr("Area classed over PL {limit:g} (km²)", limit=limit), tr(FIELDS[expected].label)]
    return Worksheet(tr("Expected area"), header, areas_over_limits(table).round(4).to_numpy().tolist(), 26)


def share_chart(table: pd.DataFrame, style: Style, width_in: float = 10) -> Any:
    """A bar for each district and scenario; the totals alone if that would be too many."""
    scenarios = list(dict.fromkeys(table["scenario"]))
    shares = table["share_pct"].to_numpy().reshape(len(scenarios), -1, len(CLASS_KEYS)).swapaxes(0, 1)
    districts = list(table["district"][: shares.shape[0] * len(CLASS_KEYS) : len(CLASS_KEYS)])
    if shares[..., 0].size > _MOST_BARS:
        shares, districts = shares[-1:], districts[-1:]
    names = [
        literal((district if len(scenarios) == 1 else name if len(districts) == 1 else f"{district} / {name}")[:40])
        for district in districts
        for name in scenarios
    ]
    shares = shares.reshape(-1, len(CLASS_KEYS))
    looks = {
        **{str(risk): {"color": colour} for risk, colour in enumerate(style.colours.risk)},
        NO_TARGET: {"color": NO_TARGET_SAND},
        MASKED: {"color": "white", "hatch": "--"},
        NO_DATA: {"color": "white", "hatch": "///"},
    }
    drawing, labels = new_figure(width_in, max(2.6, 1 + 0.3 * len(names))), class_labels(style)
    axes = drawing.subplots()
    for key, share, start in zip(CLASS_KEYS, shares.T, (shares.cumsum(axis=1) - shares).T):
        axes.barh(
            range(len(names)), share, left=start, label=labels[key], edgecolor="#555555", linewidth=0.4, **looks[key]
        )
    axes.set(
        yticks=range(len(names)),
        yticklabels=names,
        xlim=(0, 100),
        ylim=(len(names) - 0.5, -0.5),
        xlabel=tr("Share of the area (%)"),
    )
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return drawing
