"""The bundled workflows, and a user's model that chains LiqMap's algorithms."""

import pytest
from qgis import core

from liqmap.ui.layers.record import Record
from support.logs import ROOT, log_xml
from support.qgis_runs import MEMORY, Log, algorithm, legend, new_context, rows, run
from support.toolbox_choices import (
    CELL_COUNT_50_M,
    METHOD_JRA_1996,
    METHOD_JRA_2017,
    METHOD_KAMEI,
    METHOD_SI,
    MOTION_LONG_DURATION,
    MOTION_TYPE_I,
    SIZE_250_M,
)

FINAL_OUTPUTS = {
    "funabashi": "assessmesh:OUTPUT",
    "yokohama": "assessmesh:OUTPUT",
    "jra2017downscaled": "downscale:OUTPUT",
    "groundandflow": "lateralflow:OUTPUT",
}


def run_workflow(name, **parameters):
    """Run a workflow on the sample town, and return its final layer."""
    model = algorithm(name)  # The definitions belong to the model, so it must stay alive while they are read.
    outputs = {definition.name(): MEMORY for definition in model.destinationParameterDefinitions()}
    return run(name, **parameters, **outputs)[FINAL_OUTPUTS[name]]


def mean_pl(layer):
    return rows(layer)["pl"].mean()


@pytest.fixture(scope="module")
def default_results():
    """The final layer of each workflow with its default settings, by the workflow's name."""
    return {name: run_workflow(name) for name in FINAL_OUTPUTS}


def test_funabashi_masks_cells_outside_the_lowland_and_uses_the_citys_wording(default_results):
    cells = rows(default_results["funabashi"])
    assert {"masked", "ok"} <= set(cells["status"])
    assert "やや高い" in set(cells["risk_name"])


def test_yokohama_forces_ponds_and_improved_ground(default_results):
    assert {"pond", "improved"} < set(rows(default_results["yokohama"])["override"])


def test_downscaling_gives_the_fine_cells_one_pl_for_each_landform(default_results):
    cells = rows(default_results["jra2017downscaled"])
    assert len(cells) == CELL_COUNT_50_M
    # This was counted on the sample town, and guards against change.
    assert cells["pl"].nunique() == 4


def test_the_ground_near_the_quay_flows_towards_it(default_results):
    near_quay = rows(default_results["groundandflow"]).query("quay_zone < 3")
    # The quay runs along the town's southern edge, and south is an azimuth of 180°.
    assert abs(near_quay["flow_az"].median() - 180) < 15


@pytest.mark.parametrize(
    ("name", "method"),
    [
        ("funabashi", METHOD_KAMEI),
        ("yokohama", METHOD_SI),
        ("jra2017downscaled", METHOD_JRA_2017),
        ("groundandflow", METHOD_JRA_1996),
    ],
)
def test_each_workflow_records_its_method(name, method, default_results):
    assert Record.of(default_results[name]).scenario["method"] == method


@pytest.mark.parametrize("name", FINAL_OUTPUTS)
def test_the_model_file_matches_the_workflow(name):
    model = algorithm(name)
    stored_model = core.QgsProcessingModelAlgorithm()
    assert stored_model.fromFile(str(ROOT / "resources" / "models" / f"{name}.model3"))
    assert stored_model.validate() == model.validate() == (True, [])
    for step_id, step in model.childAlgorithms().items():
        assert stored_model.childAlgorithm(step_id).parameterSources() == step.parameterSources()
    # The modeler shows the names of the outputs, so in the file they are Japanese.
    for step in stored_model.childAlgorithms().values():
        assert not any(output_name.isascii() for output_name in step.modelOutputs())


def test_yokohama_offers_the_type_of_motion_and_defaults_to_long_duration(default_results):
    default_pl = mean_pl(default_results["yokohama"])
    assert mean_pl(run_workflow("yokohama", MOTION=MOTION_TYPE_I)) < default_pl
    assert mean_pl(run_workflow("yokohama", MOTION=MOTION_LONG_DURATION)) == default_pl


def test_funabashi_offers_the_depth_weight_and_a_table_of_soil_defaults(default_results, folder):
    soil_defaults = folder / "a.csv"
    header = "soil,gamma_below_kN_m3,gamma_above_kN_m3,D50_mm,FC_pct,N_from,N_to\n"
    soil_defaults.write_text(header + "細砂,15,14,0.2,10,0,10\n", encoding="cp932")
    distinct_means = {
        mean_pl(default_results["funabashi"]),
        mean_pl(run_workflow("funabashi", WEIGHT_AT_TEST=True)),
        mean_pl(run_workflow("funabashi", SOIL_DEFAULTS=str(soil_defaults))),
    }
    assert len(distinct_means) == 3


def model_step(name, **parameter_sources):
    step = core.QgsProcessingModelChildAlgorithm(f"liqmap:{name}")
    step.setChildId(name)
    for parameter_name, source in parameter_sources.items():
        step.addParameterSources(parameter_name, [source])
    return step


def import_and_assess_model(log_folder):
    fixed = core.QgsProcessingModelChildParameterSource.fromStaticValue
    output_of = core.QgsProcessingModelChildParameterSource.fromChildOutput
    boreholes = output_of("importboreholes", "OUTPUT")
    assessment = model_step(
        "assessmesh", BOREHOLES=boreholes, MESH=output_of("createmesh", "OUTPUT"), SHAKING=fixed(300)
    )
    output = core.QgsProcessingModelOutput("risk", "risk")
    output.setChildOutputName("OUTPUT")
    assessment.setModelOutputs({"risk": output})

    model = core.QgsProcessingModelAlgorithm("chain")
    model.addChildAlgorithm(model_step("importboreholes", FOLDER=fixed(str(log_folder))))
    model.addChildAlgorithm(model_step("createmesh", EXTENT=boreholes, SIZE=fixed(SIZE_250_M)))
    model.addChildAlgorithm(assessment)
    return model


def test_a_users_model_chains_import_mesh_and_assessment(folder):
    for number in range(3):
        xml = log_xml(f"B-{number}", lon=(139, 45, 20 * number))
        (folder / f"BED000{number}.XML").write_text(xml, encoding="cp932")
    model = import_and_assess_model(folder)
    output_name = model.destinationParameterDefinitions()[0].name()
    context = new_context()
    results, succeeded = model.run({output_name: MEMORY}, context, Log())
    assert succeeded
    layer = context.getMapLayer(results[output_name])
    assert set(rows(layer)["status"]) == {"ok"}
    assert legend(layer)[0] == "極めて高い（PL > 15）"
