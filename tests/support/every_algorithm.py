"""Small inputs for each algorithm, and a place for each of its outputs."""

from liqmap.ui.toolbox.algorithms import ALGORITHMS

from .logs import ROOT
from .qgis_runs import MEMORY, SAMPLE, town

NAMES = [kind().name() for kind in ALGORITHMS if not kind().name().endswith("study")]
"""A study has no outputs to choose, and tests of its own."""


def inputs(name, made):
    logs, risk = {"BOREHOLES": town("boreholes")}, {"INPUT": made["risk.gpkg"]}
    job = {**logs, "MESH": town("mesh250"), "SHAKING_FIELD": "pga_inland"}
    return {
        "importboreholes": {"FILE": str(ROOT / "resources/templates/boreholes.xlsx")},
        "prepareboreholes": {"INPUT": town("boreholes")},
        "correctboreholes": logs,
        "comparemaps": {**risk, "OTHER": made["risk.gpkg"]},
        "createmesh": {"AREA": town("lowland"), "SIZE": 2},
        "joinmeshtable": {"MESH": town("mesh250"), "FILE": made["shaking.csv"]},
        "faultshaking": {"MESH": town("mesh250"), "FAULT": town("section"), "AVS": 200},
        "groundwater": {**logs, "MESH": town("mesh250")},
        "assessboreholes": {**logs, "SHAKING": 300},
        "assessmesh": {**job, "PONDS": town("ponds")},
        "downscale": {**risk, "MESH": town("mesh250")},
        "extractponds": {"RASTER": str(SAMPLE / "old_map.tif"), "COLOUR": "#8cb9cd"},
        "applyoverrides": {**risk, "PONDS": town("ponds")},
        "crossvalidate": {**logs, "SHAKING": 300},
        "suggestdrilling": risk,
        "krigevolume": {**job, "VARIOGRAMS": 1},
        "section": {**logs, "VOLUME": made["volume.tif"], "LINE": town("section")},
        "lateralflow": {"INPUT": made["cells.gpkg"], "QUAYS": town("quays")},
        "buildingsettlement": {**job, "INPUT": town("houses"), "CAV": 800},
        "sloperank": {
            "INPUT": town("slopes"),
            "SCORE_FIELD": "score",
            "MESH": town("mesh250"),
            "MESH_FIELD": "int_trench",
        },
        "applystyle": {**risk, "STYLE": 1, "SAVE": False},
        "boreholereport": {**logs, "SHAKING": 300, "HOLES": "B-001"},
        "summarize": risk,
        "printmap": {**risk, "PAPER": 1},
    }[name]


def destinations(step, folder, suffix):
    def place(definition):
        if definition.type() != "sink":
            return str(folder / f"出力 {definition.name()}.{definition.defaultFileExtension()}")
        return str(folder / f"出力 {definition.name()}.{suffix}") if suffix else MEMORY

    return {definition.name(): place(definition) for definition in step.destinationParameterDefinitions()}
