from __future__ import annotations

import html
from collections.abc import Iterable
from typing import Any

from qgis import utils
from qgis.core import (
    QgsProcessingOutputString,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterVectorLayer,
    QgsProject,
)

from ...liq_core.text import mark, tr
from ..jobs import parameters as p
from ..jobs.algorithm import Algorithm, Group
from ..jobs.job import Job
from ..layers.complaints import no_features
from ..reports.layout import MapSheet, add_to_project, build_layout, export_pdf, printable
from ..study.ledger import is_stale

_PAPERS = ("A3", "A4")


class PrintMap(Algorithm):
    TITLE = mark("Print map")
    GROUP = Group.DELIVER
    HELP = (
        mark(
            "Lays out a result for printing, with title, legend, scale bar, north arrow, scenario, method, credits "
            "and a caution for readers."
        ),
        mark(
            "A LiqMap result, drawn as you want it printed. Other layers, such as boundaries or a base map, are "
            "optional; check that their terms allow printing."
        ),
        mark("A PDF, and a layout that you can edit under Project > Layouts."),
    )
    ON_MAIN_THREAD = True

    def parameters(self) -> Iterable[p.Parameter]:
        return [
            QgsProcessingParameterVectorLayer("INPUT", tr("Result layer"), [p.SHAPES]),
            p.words("TITLE", tr("Title")),
            p.words("SCENARIO", tr("Name of the earthquake")),
            p.words("CREDITS", tr("Made by, and sources of the data"), multiline=True),
            p.choice("PAPER", tr("Paper"), _PAPERS),
            QgsProcessingParameterMultipleLayers(
                "LAYERS", tr("Other layers (vectors go on top, rasters below)"), p.ANY_LAYER, optional=True
            ),
            *p.advanced(p.language()),
            p.file_output("OUTPUT", tr("PDF"), "pdf"),
        ]

    def initAlgorithm(self, config: Any = None) -> None:
        super().initAlgorithm(config)
        self.addOutput(QgsProcessingOutputString("LAYOUT", tr("Name of the layout")))

    def execute(self, job: Job) -> None:
        job.outputs.suffix("OUTPUT", "pdf")
        result, project = job.required_map_layer("INPUT"), job.context.project() or QgsProject()
        if not result.hasFeatures() or not result.isSpatial():
            raise no_features(result.name())
        job.inherit("INPUT")
        others = [
            other for other in self.parameterAsLayerList(job.parameters, "LAYERS", job.context) if other is not result
        ]
        layers = [printable(layer, project) for layer in (result, *others)]
        with job.output_language():
            job.record.scenario["name"] = job.text("SCENARIO") or job.record.name
            notes = job.record.scenario_lines()
            if is_stale(result.source()):
                notes.insert(0, tr("Out of date: the study has changed since this was computed."))
                job.feedback.warn(notes[0])
            layout = build_layout(
                project,
                MapSheet(
                    layers[0], layers[1:], _PAPERS[job.choice("PAPER")], job.text("TITLE"), notes, job.text("CREDITS")
                ),
            )
        job.outputs.file("OUTPUT", lambda path, _: export_pdf(layout, path))
        job.outputs.deliver()
        job.outputs.results["LAYOUT"] = add_to_project(layout, layers, project)
        done = tr("The layout “{name}” is under Project > Layouts.", name=job.outputs.results["LAYOUT"])
        job.feedback.info(done)
        # The dialog of a main-thread algorithm shows no sign of having run.
        if utils.iface is not None and job.context.project() is not None:
            pdf = tr("Printed to {path}.", path=job.outputs.results["OUTPUT"])
            utils.iface.messageBar().pushSuccess("LiqMap", html.escape(f"{pdf} {done}"))
