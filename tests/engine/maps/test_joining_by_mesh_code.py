"""Tables of mesh codes are joined to the 20 × 20 cells of 50 m in the 1 km square 53394611.

The cells are numbered row by row from the south-west, so a 250 m square is 5 × 5 cells and a 100 m square is 2 × 2.
"""

import numpy as np
import pytest

import liq_core as liq
from liq_core import InputError, MeshSize
from liq_core.maps.mesh_table import join_by_code, read_mesh_table
from support.logs import Heard

SQUARE_53394611 = (139.7625, 35.675, 139.775, 35.675 + 1 / 120)
J_SHIS_TABLE = (
    "#\n# VER. = 1.0\n# 表層地盤\n# CODE, JCODE, AVS, SI\n"
    "5339461111, 20, 150.2, 5.9\n5339461112,  9, -, 5.4\n5339000011, 1, 600, 4\n"
)
TEN_DIGIT_TABLE = "メッシュコード,pga\n5339461111,300\n"


def join_table(folder, text, size=None, encoding="utf-8", extent=SQUARE_53394611):
    """The joined columns, and the log."""
    heard = Heard()
    path = folder / "a.csv"
    path.write_text(text, encoding=encoding)
    cells = liq.create_mesh(extent, MeshSize.M50).cells
    return join_by_code(cells, read_mesh_table(path, size, None, heard.feedback), heard.feedback), heard


def test_finer_cells_take_the_values_of_a_j_shis_table(tmp_path):
    columns, _ = join_table(tmp_path, J_SHIS_TABLE, encoding="cp932")
    assert columns["landform"][[0, 4, 5, 10]].tolist() == ["埋立地", "埋立地", "火山灰台地", None]
    np.testing.assert_equal(columns["AVS"][[0, 5]], [150.2, np.nan])


def test_the_log_counts_the_matched_cells(tmp_path):
    """Two squares of 25 cells each match. The third code lies outside the mesh."""
    _, heard = join_table(tmp_path, J_SHIS_TABLE, encoding="cp932")
    assert "50 cells matched, 350 did not. 1 codes" in heard


def test_the_log_explains_that_j_shis_si_is_a_seismic_intensity(tmp_path):
    _, heard = join_table(tmp_path, J_SHIS_TABLE, encoding="cp932")
    assert "seismic intensity" in heard


def test_ten_digit_codes_that_fit_two_sizes_are_refused(tmp_path):
    with pytest.raises(InputError, match="250 m or 100 m"):
        join_table(tmp_path, TEN_DIGIT_TABLE)


def test_ten_digit_codes_are_read_at_the_given_size(tmp_path):
    """The 100 m square 11 covers rows 2 and 3 and columns 2 and 3."""
    columns, _ = join_table(tmp_path, TEN_DIGIT_TABLE, MeshSize.M100)
    assert np.flatnonzero(columns["pga"] == 300).tolist() == [42, 43, 62, 63]


def test_a_code_that_only_100_m_squares_can_have_decides_the_size(tmp_path):
    """A 250 m code cannot end in 05. Two 100 m squares are 8 cells."""
    columns, _ = join_table(tmp_path, TEN_DIGIT_TABLE + "5339461105,200\n")
    assert (columns["pga"] > 0).sum() == 8


def test_an_excel_error_does_not_turn_numbers_into_text(tmp_path):
    columns, heard = join_table(tmp_path, "code,pga\n533946111,300\n533946112,#DIV/0!\n")
    np.testing.assert_equal(columns["pga"][[0, 10]], [300, np.nan])
    assert "#DIV/0!" in heard


def test_tokyo_datum_codes_are_shifted(tmp_path):
    """The square lies about 290 m further west and 360 m further north on today's datum."""
    columns, _ = join_table(tmp_path, "# CODE, I\n53394611N, 6.1\n")
    has_value = (columns["I"] > 0).reshape(20, 20)
    assert has_value[8:, :15].all()
    assert not has_value[:7].any()
    assert not has_value[:, 15:].any()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("code,a\n53394611,1\n53394611,2\n", "twice"),
        ("code,a\n5.33946E+09,1\n", "Excel"),
        ("code,a\n53390000,1\n", "falls on"),
        ("code,a\n53394611,1\n533946111,1\n", "differ"),
    ],
)
def test_a_bad_mesh_table_is_refused_with_the_reason(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        join_table(tmp_path, text)


def test_twelve_digit_codes_of_the_far_north_are_joined(tmp_path):
    """The code does not fit in a 32-bit integer."""
    columns, _ = join_table(tmp_path, "mesh_code,pga\n684506840000,300\n", extent=(145.8, 45.4, 145.801, 45.401))
    assert columns["pga"][0] == 300
