"""Run `applystyle`: give an existing result another style."""

from __future__ import annotations

import pandas as pd
from qgis.core import QgsVectorLayer

from ....liq_core.classes import HIGHEST_RISK
from ....liq_core.text import tr
from ...styles.legend import Style, Theme
from ...styles.saving import save_style
from ...styles.vector import apply_style, has_fields
from ..inputs.legend import inherit_scenario_and_legend
from ..job import Job


def run(job: Job) -> None:
    layer = job.required_map_layer("INPUT")
    legend = inherit_scenario_and_legend(job, _class_names_in_use(layer))
    style = Style(
        Theme(job.choice("STYLE")),
        legend,
        palette=job.choice("PALETTE"),
        english=job.output_is_english(),
        by_p90=job.record.by_p90,
    )
    apply_style(layer, style)
    if job.switch("SAVE"):
        was_saved = save_style(layer)
        if not was_saved:
            job.feedback.warn(
                tr("The legend could not be saved with {path}. Apply a legend can restore it.", path=layer.source())
            )
    job.outputs.results["OUTPUT"] = layer.id()


def _class_names_in_use(layer: QgsVectorLayer) -> pd.DataFrame:
    """The `risk` and `risk_name` of one feature in each class. That is enough to tell which legend the layer has."""
    if not has_fields(layer, "risk", "risk_name"):
        return pd.DataFrame()
    rows = []
    for risk in range(HIGHEST_RISK + 1):
        in_class = f'"risk" = {risk} AND "status" = \'ok\''
        feature = next(layer.getFeatures(in_class), None)
        if feature is not None:
            rows.append((feature["risk"], feature["risk_name"]))
    return pd.DataFrame(rows, columns=["risk", "risk_name"])
