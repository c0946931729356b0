"""The table of what each parameter of the main job is for."""

from liqmap.ui.layers.parameter_roles import PARAMETER_ROLES
from support.qgis_runs import algorithm


def test_every_input_of_the_main_job_has_a_row_and_no_other_name_does():
    main_job = algorithm("assessmesh")
    inputs = {parameter.name() for parameter in main_job.parameterDefinitions() if not parameter.isDestination()}
    assert set(PARAMETER_ROLES) == inputs
