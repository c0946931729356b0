"""Run `sloperank`: rank steep slopes by their score and the seismic intensity."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ....liq_core.arrays import Array
from ....liq_core.maps.slopes import count_by_rank, highest_intensity_per_slope, rank_slopes, read_intensities
from ....liq_core.text import short_list, tr
from ...layers.reading import Layer
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..job import Job


def run(job: Job) -> None:
    slopes = job.layer("INPUT")
    scores = slopes.values(job.text("SCORE_FIELD") or "")
    intensities = _read_slope_intensities(job, slopes)
    works_field = job.text("WORKS_FIELD")
    countermeasure_works = slopes.values(works_field) if works_field else None
    ranks = rank_slopes(scores, intensities, countermeasure_works, job.feedback)
    counts = count_by_rank(ranks)
    _log_counts(job, counts)
    job.outputs.write_layer("OUTPUT", Features.on_layer(slopes, ranks), Style(Theme.SLOPE))
    job.outputs.write_layer("COUNTS", Features(counts))


def _read_slope_intensities(job: Job, slopes: Layer) -> Array:
    """The seismic intensity of each slope: from its field, or the highest in the cells at its vertices and centre."""
    parameter_name = job.one_of("INTENSITY_FIELD", "MESH_FIELD")
    field = job.text(parameter_name) or ""
    if parameter_name == "INTENSITY_FIELD":
        return read_intensities(slopes.values(field), field, job.feedback)

    mesh = job.layer("MESH")
    cell_intensities = read_intensities(mesh.values(field), field, job.feedback)
    slope_of_vertex, vertices = slopes.vertices
    slope_of_point = np.append(slope_of_vertex, np.arange(len(slopes)))
    points = np.vstack([vertices, slopes.points])
    return highest_intensity_per_slope(cell_intensities, mesh.polygons, slope_of_point, points, len(slopes))


def _log_counts(job: Job, counts: pd.DataFrame) -> None:
    entries = []
    for rank, count in zip(counts["slope_rank"], counts["count"]):
        rank_name = rank if isinstance(rank, str) else tr("No data")
        entries.append(f"{rank_name} {count:,}")
    job.feedback.info(tr("Results: {counts}", counts=short_list(entries)))
