"""Small inputs for each algorithm, and a destination for each of its outputs."""

from liqmap.ui.toolbox.algorithms import ALGORITHMS

from .logs import ROOT
from .qgis_runs import MEMORY, SAMPLE, town
from .toolbox_choices import POOLED_VARIOGRAM, SIZE_250_M

_ALL_NAMES = [algorithm_class().name() for algorithm_class in ALGORITHMS]
NAMES = [name for name in _ALL_NAMES if not name.endswith("study")]
"""The algorithms that run a study are left out. They have no outputs to choose, and they have separate tests."""


def inputs(name, made):
    """The input parameters of the algorithm `name`. `made` is the fixture with earlier results on the sample town."""
    boreholes = {"BOREHOLES": town("boreholes")}
    risk_map = {"INPUT": made["risk.gpkg"]}
    assessment = {**boreholes, "MESH": town("mesh250"), "SHAKING_FIELD": "pga_inland"}
    inputs_by_algorithm = {
        "importboreholes": {"FILE": str(ROOT / "resources/templates/boreholes.xlsx")},
        "prepareboreholes": {"INPUT": town("boreholes")},
        "correctboreholes": boreholes,
        "comparemaps": {**risk_map, "OTHER": made["risk.gpkg"]},
        "createmesh": {"AREA": town("lowland"), "SIZE": SIZE_250_M},
        "joinmeshtable": {"MESH": town("mesh250"), "FILE": made["shaking.csv"]},
        "faultshaking": {"MESH": town("mesh250"), "FAULT": town("section"), "AVS": 200},
        "groundwater": {**boreholes, "MESH": town("mesh250")},
        "assessboreholes": {**boreholes, "SHAKING": 300},
        "assessmesh": {**assessment, "PONDS": town("ponds")},
        "downscale": {**risk_map, "MESH": town("mesh250")},
        "extractponds": {"RASTER": str(SAMPLE / "old_map.tif"), "COLOUR": "#8cb9cd"},
        "applyoverrides": {**risk_map, "PONDS": town("ponds")},
        "crossvalidate": {**boreholes, "SHAKING": 300},
        "suggestdrilling": risk_map,
        "krigevolume": {**assessment, "VARIOGRAMS": POOLED_VARIOGRAM},
        "section": {**boreholes, "VOLUME": made["volume.tif"], "LINE": town("section")},
        "lateralflow": {"INPUT": made["cells.gpkg"], "QUAYS": town("quays")},
        "buildingsettlement": {**assessment, "INPUT": town("houses"), "CAV": 800},
        "sloperank": {
            "INPUT": town("slopes"),
            "SCORE_FIELD": "score",
            "MESH": town("mesh250"),
            "MESH_FIELD": "int_trench",
        },
        "applystyle": {**risk_map, "STYLE": 1, "SAVE": False},
        "boreholereport": {**boreholes, "SHAKING": 300, "HOLES": "B-001"},
        "summarize": risk_map,
        "printmap": {**risk_map, "PAPER": 1},
    }
    return inputs_by_algorithm[name]


def destinations(algorithm, folder, layer_suffix):
    """A path in `folder` for every output. Layers get `layer_suffix`, or stay in memory if that is None."""
    paths = {}
    for definition in algorithm.destinationParameterDefinitions():
        name = definition.name()
        suffix = layer_suffix if definition.type() == "sink" else definition.defaultFileExtension()
        paths[name] = MEMORY if suffix is None else str(folder / f"出力 {name}.{suffix}")
    return paths
