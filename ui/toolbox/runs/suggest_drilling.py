"""The work of the algorithm `suggestdrilling`."""

from __future__ import annotations

from ....liq_core.maps.drilling import suggest_sites
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..job import Job

_FIELDS = ("pl", "pl_sd", "near_m", "status", "override")


def run(job: Job) -> None:
    weight = job.text("WEIGHT_FIELD")
    cells = job.layer("INPUT", only=[*_FIELDS, *filter(None, [weight])])
    job.inherit_scenario("INPUT")
    results = cells.result_table(_FIELDS)
    sites = suggest_sites(
        results,
        cells.points,
        int(job.number("COUNT")),
        job.number("SPACING"),
        cells.numbers(weight) if weight else None,
        job.feedback,
    )
    rows = sites.pop("cell").to_numpy()
    lon, lat = cells.points[rows].T
    table = sites.assign(
        lon=lon, lat=lat, **{name: results[name].to_numpy()[rows] for name in ("pl", "pl_sd", "near_m")}
    )
    job.outputs.write_layer("OUTPUT", Features.at_points(table), Style(Theme.DRILLING))
