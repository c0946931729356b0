"""Soil defaults from a study's lab samples."""

from liq_core import SoilTable
from liq_core.boreholes.lab_medians import lab_medians
from liq_core.feedback import SILENT
from support.logs import hole, logs


def test_each_sample_counts_once_however_many_rows_repeat_it():
    """The median of 8, 14 and 30 is 14, though 30 fills most rows. The other values are the defaults of 細砂.

    砂礫 has only two samples, so it gets no row.
    """
    boreholes = logs(
        hole("H0", 0, soil="シルト混り細砂", fc=8, depth=2),
        hole("H1", 50, soil="シルト混り細砂", fc=14, depth=2),
        hole("H2", 100, soil="シルト混り細砂", fc=30, depth=20),
        hole("few", 500, soil="砂礫", fc=[3, 4], depth=2),
    )
    table = lab_medians(boreholes.intervals, SoilTable.read(), SILENT)
    assert table.to_numpy().tolist() == [["シルト混り細砂", 19.5, 17.5, 0.15, 14, 3, 0, 0]]
