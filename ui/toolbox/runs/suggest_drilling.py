"""Run `suggestdrilling`: find where new boreholes would improve the map most."""

from __future__ import annotations

from ....liq_core.maps.drilling import suggest_sites
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..job import Job

_REQUIRED_FIELDS = ("pl", "pl_sd", "near_m", "status", "override")
_COPIED_FIELDS = ("pl", "pl_sd", "near_m")
"""The fields that each site takes from its cell."""


def run(job: Job) -> None:
    weight_field = job.text("WEIGHT_FIELD")
    fields_to_read = list(_REQUIRED_FIELDS)
    if weight_field:
        fields_to_read.append(weight_field)
    mesh = job.layer("INPUT", only_fields=fields_to_read)
    job.inherit_scenario("INPUT")
    results = mesh.result_table(_REQUIRED_FIELDS)
    sites = suggest_sites(
        results,
        mesh.points,
        int(job.number("COUNT")),
        job.number("SPACING"),
        mesh.numbers(weight_field) if weight_field else None,
        job.feedback,
    )
    cell_of_site = sites.pop("cell").to_numpy()
    lon, lat = mesh.points[cell_of_site].T
    copied_columns = {name: results[name].to_numpy()[cell_of_site] for name in _COPIED_FIELDS}
    sites = sites.assign(lon=lon, lat=lat, **copied_columns)
    job.outputs.write_layer("OUTPUT", Features.at_points(sites), Style(Theme.DRILLING))
