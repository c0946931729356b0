"""The work of the algorithm `sloperank`."""

from __future__ import annotations

import numpy as np

from ....liq_core.arrays import Array
from ....liq_core.maps.slopes import count_by_rank, highest_intensity_per_slope, rank_slopes, read_intensities
from ....liq_core.text import short_list, tr
from ...layers.reading import Layer
from ...layers.writing import Features
from ...styles.legend import Style, Theme
from ..job import Job


def run(job: Job) -> None:
    slopes, works = job.layer("INPUT"), job.text("WORKS_FIELD")
    ranks = rank_slopes(
        slopes.values(job.text("SCORE_FIELD") or ""),
        _intensities(job, slopes),
        slopes.values(works) if works else None,
        job.feedback,
    )
    counts = count_by_rank(ranks)
    names = [rank if isinstance(rank, str) else tr("No data") for rank in counts["slope_rank"]]
    job.feedback.info(
        tr("Results: {counts}", counts=short_list(f"{name} {count:,}" for name, count in zip(names, counts["count"])))
    )
    job.outputs.write_layer("OUTPUT", Features.on_layer(slopes, ranks), Style(Theme.SLOPE))
    job.outputs.write_layer("COUNTS", Features(counts))


def _intensities(job: Job, slopes: Layer) -> Array:
    source = job.one_of("INTENSITY_FIELD", "MESH_FIELD")
    layer = slopes if source == "INTENSITY_FIELD" else job.layer("MESH")
    name = job.text(source) or ""
    values = read_intensities(layer.values(name), name, job.feedback)
    if layer is slopes:
        return values
    owner, vertices = slopes.vertices
    return highest_intensity_per_slope(
        values,
        layer.polygons,
        np.append(owner, np.arange(len(slopes))),
        np.vstack([vertices, slopes.points]),
        len(slopes),
    )
