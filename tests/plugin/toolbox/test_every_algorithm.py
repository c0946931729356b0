"""Each algorithm directly, as a background task and inside a model, to each kind of output, under a Japanese path."""

from pathlib import Path

import pytest
from qgis import core

from liqmap.ui.layers.record import Record
from support.every_algorithm import NAMES, destinations, inputs
from support.qgis_runs import Log, algorithm, legend, new_context, rows, wait_for


def directly(step, values, outputs, context, log):
    results, succeeded = step.run({**values, **outputs}, context, log)
    assert succeeded, log.lines
    return results


def as_task(step, values, outputs, context, log):
    if step.ON_MAIN_THREAD:
        assert step.flags() & core.QgsProcessingAlgorithm.Flag.FlagNoThreading
        return directly(step, values, outputs, context, log)
    task, ended = core.QgsProcessingAlgRunnerTask(step, {**values, **outputs}, context, log), []
    task.executed.connect(lambda *outcome: ended.append(outcome))
    core.QgsApplication.taskManager().addTask(task)
    wait_for(lambda: ended)
    assert ended[0][0], "\n".join(log.lines)
    return ended[0][1]


def in_model(step, values, outputs, context, log):
    model, child = core.QgsProcessingModelAlgorithm("m"), core.QgsProcessingModelChildAlgorithm(step.id())
    child.setChildId("step")
    for name, value in values.items():
        child.addParameterSources(name, [core.QgsProcessingModelChildParameterSource.fromStaticValue(value)])
    wanted = {name: core.QgsProcessingModelOutput(name, name) for name in outputs}
    for name, output in wanted.items():
        output.setChildId("step")
        output.setChildOutputName(name)
    child.setModelOutputs(wanted)
    model.addChildAlgorithm(child)
    names = {definition.description(): definition.name() for definition in model.destinationParameterDefinitions()}
    results = directly(model, {}, {names[name]: place for name, place in outputs.items()}, context, log)
    return {**results["CHILD_RESULTS"]["step"], **{name: results[names[name]] for name in outputs}}


def test_a_task_can_style_one_file_after_another_many_times(made, folder):
    """A layer's address is soon used again, and PyQt may then take the new layer for the deleted one."""
    for number in range(40):
        step, place = algorithm("importboreholes"), folder / str(number)
        place.mkdir()
        assert as_task(step, inputs("importboreholes", made), destinations(step, place, "shp"), new_context(), Log())


# Every way of running meets every format, in a different pairing from one algorithm to the next.
@pytest.mark.parametrize("way", range(3), ids=["directly", "task", "model"])
@pytest.mark.parametrize("name", NAMES)
def test_runs_and_gives_whole_styled_outputs(name, way, made, folder):
    step, context, suffix = algorithm(name), new_context(), ("gpkg", "shp", None)[(way + NAMES.index(name)) % 3]
    outputs = destinations(step, folder, suffix)
    results = (directly, as_task, in_model)[way](step, inputs(name, made), outputs, context, Log())
    assert "OUTPUT" in results
    for key in outputs:
        if step.parameterDefinition(key).type() != "sink":
            assert Path(results[key]).stat().st_size > (100 if key == "SOIL_DEFAULTS" else 1000)
            continue
        delivered = core.QgsProcessingUtils.mapLayerFromString(results[key], context)
        for layer in (delivered, *([core.QgsVectorLayer(results[key])] if suffix else [])):
            assert layer.isValid()
            assert len(rows(layer)) > 0 or key in ("PROBLEMS", "CHANGES")
            assert Record.of(layer).algorithm == name
            assert any(not alias.isascii() for alias in layer.attributeAliases().values())
            assert (
                not layer.isSpatial()
                or not legend(layer)[0].isascii()
                or legend(layer)[0].startswith(("d ", "H ", "D "))
            )
    assert not list(folder.glob(".liqmap-*"))
