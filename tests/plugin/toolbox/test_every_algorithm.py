"""Each algorithm directly, as a background task and inside a model, to each kind of output, under a Japanese path."""

from pathlib import Path

import pytest
from qgis import core

from liqmap.ui.layers.record import Record
from support.every_algorithm import NAMES, destinations, inputs
from support.qgis_runs import Log, algorithm, legend, new_context, rows, wait_for

LAYER_SUFFIXES = ("gpkg", "shp", None)
"""None stands for a layer in memory."""
MAY_BE_EMPTY = ("PROBLEMS", "CHANGES")


def run_directly(step, input_values, outputs, context, log):
    results, succeeded = step.run({**input_values, **outputs}, context, log)
    assert succeeded, log.lines
    return results


def run_as_task(step, input_values, outputs, context, log):
    if step.ON_MAIN_THREAD:
        assert step.flags() & core.QgsProcessingAlgorithm.Flag.FlagNoThreading
        return run_directly(step, input_values, outputs, context, log)
    outcomes = []
    task = core.QgsProcessingAlgRunnerTask(step, {**input_values, **outputs}, context, log)
    task.executed.connect(lambda succeeded, results: outcomes.append((succeeded, results)))
    core.QgsApplication.taskManager().addTask(task)
    wait_for(lambda: outcomes)
    succeeded, results = outcomes[0]
    assert succeeded, "\n".join(log.lines)
    return results


def run_in_model(step, input_values, outputs, context, log):
    model = one_step_model(step, input_values, outputs)
    # A model gives its outputs new names. Their descriptions are the names that they have in the step.
    name_in_model = {
        definition.description(): definition.name() for definition in model.destinationParameterDefinitions()
    }
    model_outputs = {name_in_model[name]: destination for name, destination in outputs.items()}
    model_results = run_directly(model, {}, model_outputs, context, log)
    output_results = {name: model_results[name_in_model[name]] for name in outputs}
    return {**model_results["CHILD_RESULTS"]["step"], **output_results}


def one_step_model(step, input_values, output_names):
    child = core.QgsProcessingModelChildAlgorithm(step.id())
    child.setChildId("step")
    for name, value in input_values.items():
        child.addParameterSources(name, [core.QgsProcessingModelChildParameterSource.fromStaticValue(value)])
    model_outputs = {name: core.QgsProcessingModelOutput(name, name) for name in output_names}
    for name, output in model_outputs.items():
        output.setChildId("step")
        output.setChildOutputName(name)
    child.setModelOutputs(model_outputs)
    model = core.QgsProcessingModelAlgorithm("m")
    model.addChildAlgorithm(child)
    return model


RUNNERS = (run_directly, run_as_task, run_in_model)


def assert_is_complete_and_styled(layer, algorithm_name, output_name):
    assert layer.isValid()
    assert len(rows(layer)) > 0 or output_name in MAY_BE_EMPTY
    assert Record.of(layer).algorithm == algorithm_name
    assert any(not alias.isascii() for alias in layer.attributeAliases().values())
    if layer.isSpatial():
        # A label is Japanese, or a range that starts with the symbol of a quantity.
        first_label = legend(layer)[0]
        assert not first_label.isascii() or first_label.startswith(("d ", "H ", "D "))


def test_a_task_can_style_one_file_after_another_many_times(made, folder):
    """A layer's address is soon used again, and PyQt may then take the new layer for the deleted one."""
    for number in range(40):
        step = algorithm("importboreholes")
        subfolder = folder / str(number)
        subfolder.mkdir()
        outputs = destinations(step, subfolder, "shp")
        assert run_as_task(step, inputs("importboreholes", made), outputs, new_context(), Log())


@pytest.mark.parametrize("runner", RUNNERS, ids=["directly", "task", "model"])
@pytest.mark.parametrize("name", NAMES)
def test_runs_and_gives_whole_styled_outputs(name, runner, made, folder):
    # Every algorithm meets every format, but the way of running that goes with a format changes between algorithms.
    suffix = LAYER_SUFFIXES[(RUNNERS.index(runner) + NAMES.index(name)) % len(LAYER_SUFFIXES)]
    step = algorithm(name)
    context = new_context()
    outputs = destinations(step, folder, suffix)
    results = runner(step, inputs(name, made), outputs, context, Log())
    assert "OUTPUT" in results
    for output_name in outputs:
        result = results[output_name]
        if step.parameterDefinition(output_name).type() == "sink":
            layer_from_processing = core.QgsProcessingUtils.mapLayerFromString(result, context)
            assert_is_complete_and_styled(layer_from_processing, name, output_name)
            if suffix is not None:
                assert_is_complete_and_styled(core.QgsVectorLayer(result), name, output_name)
        else:
            min_bytes = 100 if output_name == "SOIL_DEFAULTS" else 1000
            assert Path(result).stat().st_size > min_bytes
    assert not list(folder.glob(".liqmap-*"))
