"""The help and parameters of the algorithm `applystyle`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingOutputVectorLayer, QgsProcessingParameterVectorLayer

from ....liq_core.text import mark, tr
from ...styles.legend import PALETTES
from ...styles.themes import THEMES
from .. import parameters as p
from .. import shared_parameters as shared
from ..algorithm import Algorithm, Group, Help

if TYPE_CHECKING:
    from ..job import Job


class ApplyStyle(Algorithm):
    TITLE = mark("Apply a legend")
    GROUP = Group.DELIVER
    HELP = Help(
        purpose=mark("Draws an existing result by another value, wording, palette or language."),
        needs=mark("Any LiqMap result that has the fields of the chosen map."),
        gives=mark("The same layer, restyled. Its values do not change, so risk_name keeps the wording of the run."),
    )
    ON_MAIN_THREAD = True

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            QgsProcessingParameterVectorLayer("INPUT", tr("Result layer")),
            p.choice("STYLE", tr("What to show"), (tr(theme.title) for theme in THEMES.values())),
            shared.optional_legend_parameter(),
            p.choice("PALETTE", tr("Colours"), (tr(palette.title) for palette in PALETTES)),
            p.language(),
            p.switch("SAVE", tr("Keep the legend with the file"), default=True),
        ]

    def initAlgorithm(self, config: Any = None) -> None:
        super().initAlgorithm(config)
        self.addOutput(QgsProcessingOutputVectorLayer("OUTPUT", tr("Result layer")))

    def execute(self, job: Job) -> None:
        from ..runs.apply_style import run

        run(job)
