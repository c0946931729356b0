from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import pandas as pd
from qgis.core import QgsProcessingOutputVectorLayer, QgsProcessingParameterVectorLayer, QgsVectorLayer

from ...liq_core.text import mark, tr
from ..jobs import parameters as p
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..jobs.scenario import legend_parameter, read_legend
from ..styles.entries import PALETTES, Style, Theme
from ..styles.saving import save_style
from ..styles.themes import THEMES
from ..styles.vector import apply_style, has_fields


class ApplyStyle(Algorithm):
    TITLE = mark("Apply a legend")
    GROUP = Group.DELIVER
    HELP = (
        mark("Draws an existing result by another value, wording, palette or language."),
        mark("Any LiqMap result that has the fields of the chosen map."),
        mark("The same layer, restyled. Its values do not change, so risk_name keeps the wording of the run."),
    )
    ON_MAIN_THREAD = True

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            QgsProcessingParameterVectorLayer("INPUT", tr("Result layer")),
            p.choice("STYLE", tr("What to show"), (tr(facts.title) for facts in THEMES.values())),
            legend_parameter(None),
            p.choice("PALETTE", tr("Colours"), (tr(palette.title) for palette in PALETTES)),
            p.language(),
            p.switch("SAVE", tr("Keep the legend with the file"), True),
        ]

    def initAlgorithm(self, config: Any = None) -> None:
        super().initAlgorithm(config)
        self.addOutput(QgsProcessingOutputVectorLayer("OUTPUT", tr("Result layer")))

    def execute(self, job: Job) -> None:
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
