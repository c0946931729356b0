"""The work of the algorithm `applystyle`."""

from __future__ import annotations

import pandas as pd
from qgis.core import QgsVectorLayer

from ....liq_core.text import tr
from ...styles.legend import Style, Theme
from ...styles.saving import save_style
from ...styles.vector import apply_style, has_fields
from ..inputs.scenario import read_legend
from ..job import Job


def run(job: Job) -> None:
    layer = job.required_map_layer("INPUT")
    legend = read_legend(job, _wording(layer))
    apply_style(
        layer,
        Style(
            Theme(job.choice("STYLE")),
            legend,
            job.choice("PALETTE"),
            bool(job.choice("LANGUAGE")),
            job.record.by_p90,
        ),
    )
    if job.switch("SAVE") and not save_style(layer):
        job.feedback.warn(
            tr("The legend could not be saved with {path}. Apply a legend can restore it.", path=layer.source())
        )
    job.outputs.results["OUTPUT"] = layer.id()


def _wording(layer: QgsVectorLayer) -> pd.DataFrame:
    """One example of each class and its name."""
    if not has_fields(layer, "risk", "risk_name"):
        return pd.DataFrame()
    examples = [next(layer.getFeatures(f'"risk" = {risk} AND "status" = \'ok\''), None) for risk in range(4)]
    return pd.DataFrame(
        [(cell["risk"], cell["risk_name"]) for cell in examples if cell is not None], columns=["risk", "risk_name"]
    )
