import jismesh.utils as jismesh
import numpy as np
import pytest
from shapely.geometry import Point, Polygon, box

import liq_core as liq
from liq_core import InputError, MeshSize, Polygons
from liq_core.geometry.mesh import mesh_code_numbers
from liq_core.geometry.overlay import covered_share, locate_points
from liq_core.maps.mesh_table import join_by_code, read_mesh_table
from support.logs import Heard, at, grid

KILOMETRE = (139.7625, 35.675, 139.775, 35.675 + 1 / 120)


@pytest.mark.parametrize("size", list(MeshSize)[:4])
def test_codes_and_corners_agree_with_jismesh(size):
    points = np.random.default_rng(size).uniform([123, 24], [146, 45], (300, 2))
    assert mesh_code_numbers(points, size).tolist() == [
        jismesh.to_meshcode(float(lat), float(lon), size + 3) for lon, lat in points
    ]
    mesh = liq.create_mesh((139.99, 35.99, 140.01, 36.01), size)
    corners = [jismesh.to_meshpoint(int(code), 0, 0)[::-1] for code in mesh.codes]
    np.testing.assert_allclose(mesh.cells.bounds[:, :2], corners, rtol=0, atol=1e-9)


def test_100_and_50_m_codes_count_rows_then_columns():
    assert liq.create_mesh(KILOMETRE, MeshSize.M100).codes[[0, 1, 99]].tolist() == [
        "5339461100",
        "5339461101",
        "5339461199",
    ]
    assert liq.create_mesh(KILOMETRE, MeshSize.M50).codes[[1, 20, 399]].tolist() == [
        "533946110001",
        "533946110100",
        "533946111919",
    ]


def test_an_area_takes_the_cells_it_overlaps_but_not_those_it_touches():
    west, south, east, north = KILOMETRE
    triangle = Polygon([(west, south), (east, south), (west, north)])
    assert len(liq.create_mesh(Polygons.from_shapes([triangle]), MeshSize.M250).cells) == 10


@pytest.mark.parametrize("size", list(MeshSize)[1:])
def test_a_mesh_too_large_is_refused_before_it_is_built(size):
    with pytest.raises(InputError, match="the limit is 4,000,000"):
        liq.create_mesh((123, 24, 146, 45), size)


def random_shapes(rng, count):
    blobs = [
        Point(at(*rng.uniform(0, 1000, 2))).buffer(rng.uniform(1e-4, 3e-3), int(rng.integers(1, 20)))
        for _ in range(count)
    ]
    return [
        blob.difference(other) if index % 2 else blob.union(other)
        for index, (blob, other) in enumerate(zip(blobs, blobs[1:]))
    ]


@pytest.mark.parametrize("seed", range(3))
def test_geometry_agrees_with_shapely(seed):
    rng = np.random.default_rng(seed)
    shapes = [shape for shape in random_shapes(rng, 12) if not shape.is_empty]
    polygons, points = Polygons.from_shapes(shapes), at(*rng.uniform(0, 1000, (2, 200)))
    np.testing.assert_allclose(polygons.areas, [shape.area for shape in shapes], rtol=1e-7)
    np.testing.assert_allclose(polygons.centres, [shape.centroid.coords[0] for shape in shapes], rtol=0, atol=1e-8)
    holders = [
        min(
            ((shape.area, index) for index, shape in enumerate(shapes) if shape.contains(Point(point))), default=(0, -1)
        )[1]
        for point in points
    ]
    assert locate_points(polygons, points).tolist() == holders
    for cells in (grid(20, 20), grid(12, 12).transformed(lambda xy: xy + (xy[:, ::-1] - xy[0, ::-1]) * [0.2, 0])):
        for shape in shapes[:4]:
            expected = [
                cells.shape(index).intersection(shape).area / cells.shape(index).area for index in range(len(cells))
            ]
            np.testing.assert_allclose(
                covered_share(cells, list(getattr(shape, "geoms", [shape]))), expected, atol=5e-5
            )


def test_a_point_on_an_edge_is_in_one_cell_and_missing_geometry_in_none():
    cells = Polygons.from_shapes([box(139, 35, 139.1, 35.1), None, box(139.1, 35, 139.2, 35.1)])
    assert locate_points(cells, np.array([[139.1, 35.05], [np.nan, np.nan]])).tolist() == [2, -1]


def joined(tmp_path, text, size=None, encoding="utf-8"):
    heard = Heard()
    (path := tmp_path / "a.csv").write_text(text, encoding=encoding)
    mesh = liq.create_mesh(KILOMETRE, MeshSize.M50)
    return join_by_code(mesh.cells, read_mesh_table(path, size, None, heard.feedback), heard.feedback), heard


def test_a_j_shis_table_is_handed_down_to_finer_cells(tmp_path):
    text = "#\n# VER. = 1.0\n# 表層地盤\n# CODE, JCODE, AVS, SI\n"
    text += "5339461111, 20, 150.2, 5.9\n5339461112,  9, -, 5.4\n5339000011, 1, 600, 4\n"
    columns, heard = joined(tmp_path, text, encoding="cp932")
    assert columns["landform"][[0, 4, 5, 10]].tolist() == ["埋立地", "埋立地", "火山灰台地", None]
    np.testing.assert_equal(columns["AVS"][[0, 5]], [150.2, np.nan])
    assert "50 cells matched, 350 did not. 1 codes" in heard
    assert "seismic intensity" in heard


def test_ten_digits_need_their_scheme(tmp_path):
    text = "メッシュコード,pga\n5339461111,300\n"
    with pytest.raises(InputError, match="250 m or 100 m"):
        joined(tmp_path, text)
    assert np.flatnonzero(joined(tmp_path, text, MeshSize.M100)[0]["pga"] == 300).tolist() == [42, 43, 62, 63]
    assert (joined(tmp_path, text + "5339461105,200\n")[0]["pga"] > 0).sum() == 8


def test_an_excel_error_does_not_turn_numbers_into_text(tmp_path):
    columns, heard = joined(tmp_path, "code,pga\n533946111,300\n533946112,#DIV/0!\n")
    np.testing.assert_equal(columns["pga"][[0, 10]], [300, np.nan])
    assert "#DIV/0!" in heard


def test_tokyo_datum_codes_are_shifted(tmp_path):
    # The square lies about 290 m further west and 360 m further north on today's datum.
    filled = (joined(tmp_path, "# CODE, I\n53394611N, 6.1\n")[0]["I"] > 0).reshape(20, 20)
    assert filled[8:, :15].all()
    assert not filled[:7].any()
    assert not filled[:, 15:].any()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("code,a\n53394611,1\n53394611,2\n", "twice"),
        ("code,a\n5.33946E+09,1\n", "Excel"),
        ("code,a\n53390000,1\n", "falls on"),
        ("code,a\n53394611,1\n533946111,1\n", "differ"),
    ],
)
def test_faulty_mesh_tables(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        joined(tmp_path, text)


@pytest.mark.parametrize("seed", range(3))
def test_a_long_outline_with_holes_covers_each_cell_as_one_intersection_would(seed):
    rng, angle, cells = np.random.default_rng(seed), np.linspace(0, 2 * np.pi, 600, endpoint=False), grid(24, 24)
    radius = 450 + 100 * np.sin(7 * angle) + rng.uniform(-30, 30, 600)
    shape = Polygon(at(600 + radius * np.cos(angle), 600 + radius * np.sin(angle)))
    for x, y in rng.integers(8, 16, (4, 2)) * 50:  # on the cells' own edges
        shape = shape.difference(box(*at(x, y), *at(x + 100, y + 75)))
    expected = [shape.intersection(box(*bounds)).area / box(*bounds).area for bounds in cells.bounds]
    np.testing.assert_allclose(covered_share(cells, list(getattr(shape, "geoms", [shape]))), expected, atol=5e-5)


def test_the_finest_codes_of_the_far_north_do_not_wrap(tmp_path):
    mesh = liq.create_mesh((145.8, 45.4, 145.801, 45.401), MeshSize.M50)
    assert mesh.codes[0] == "684506840000"
    (path := tmp_path / "a.csv").write_text("mesh_code,pga\n684506840000,300\n", encoding="utf-8")
    assert (
        join_by_code(mesh.cells, read_mesh_table(path, None, None, Heard().feedback), Heard().feedback)["pga"][0] == 300
    )
