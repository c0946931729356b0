"""Algorithms take boreholes, shaking, ponds, buildings and slopes from layers of many forms."""

import pytest

from support.qgis_runs import MEMORY, SAMPLE, memory_layer, opened, rows, run, town

POINT = "Point(140.71 35.255)"
# Each row has a depth, an N value and a soil name, as people type them. 自沈 is N = 0, and 50/12 is 30 × 50 / 12 = 125.
TYPED_TESTS = [("1.3", "４", "砂"), ("2.3", "自沈", "細砂"), ("3.3", "50/12", "砂礫")]


@pytest.fixture(scope="module")
def assessed_japanese_layer():
    """The intervals and the one borehole from a layer whose fields have Japanese names and hold text."""
    layer = memory_layer(
        "Point",
        "孔番:string 深度:string Ｎ値:string 土質名:string 地下水位:string 加速度:double",
        [(POINT, ["001", *test, "GL-0.5", 250]) for test in TYPED_TESTS],
    )
    results = run("assessboreholes", BOREHOLES=layer, SHAKING_FIELD="加速度", OUTPUT=MEMORY, INTERVALS=MEMORY)
    return rows(results["INTERVALS"]), rows(results["OUTPUT"]).iloc[0]


def test_a_layer_with_japanese_fields_is_assessed_without_an_import(assessed_japanese_layer):
    intervals, hole = assessed_japanese_layer
    assert intervals["n"].tolist() == [4, 0, 125]
    assert hole[["bh_id", "water_m", "quake"]].tolist() == ["001", 0.5, 250]


def test_only_fields_with_one_value_for_each_borehole_are_copied_to_it(assessed_japanese_layer):
    _, hole = assessed_japanese_layer
    assert hole["加速度"] == 250
    assert "深度" not in hole


@pytest.fixture(scope="module")
def joined_logs():
    """The intervals and problems from points 7 and 8, joined to a table that has the logs of 7 and 9."""
    points = memory_layer("Point", "key:integer w:double", [(POINT, [7, 1.5]), ("Point(140.72 35.255)", [8, 2.0])])
    logs = memory_layer(
        "None",
        "k:string d:string v:string 土質:string",
        [(None, ["7", *test]) for test in TYPED_TESTS] + [(None, ["9", "1", "-3", ""])],
    )
    fields = {"ID_FIELD": "key", "GWL_FIELD": "w", "LOG_ID_FIELD": "k", "LOG_DEPTH_FIELD": "d", "LOG_N_FIELD": "v"}
    results = run("prepareboreholes", INPUT=points, LOGS=logs, **fields, OUTPUT=MEMORY, PROBLEMS=MEMORY)
    return rows(results["OUTPUT"]), rows(results["PROBLEMS"])


def test_points_are_joined_to_logs_by_the_fields_that_the_user_picks(joined_logs):
    intervals, _ = joined_logs
    assert intervals[["bh_id", "n", "soil", "gwl_m"]].iloc[2].tolist() == ["7", 125, "砂礫", 1.5]


def test_a_point_without_a_log_and_a_log_without_a_point_are_problems(joined_logs):
    _, problems = joined_logs
    assert set(problems["bh_id"]) == {"8", "9"}


def test_each_fine_cell_is_joined_to_the_coarse_cell_that_contains_it():
    cells = rows(run("joinmeshtable", MESH=town("mesh"), POLYGONS=town("mesh250"), OUTPUT=MEMORY)["OUTPUT"])
    # The first 8 digits are the code of the 1 km cell. A 250 m cell contains 5 × 5 cells of 50 m.
    assert (cells["mesh_code"].str[:8] == cells["src_mesh_code"].str[:8]).all()
    assert set(cells.groupby("src_mesh_code").size()) == {25}


@pytest.fixture(scope="module")
def groundwater():
    """The sample town's groundwater surface, raised by 1 m."""
    job = {"BOREHOLES": town("boreholes"), "MESH": town("mesh250"), "OFFSET": -1}
    return run("groundwater", **job, OUTPUT=MEMORY, FILLED=MEMORY)


def test_missing_water_levels_are_filled_and_marked_as_estimates(groundwater):
    intervals = rows(groundwater["FILLED"])
    assert intervals["gwl_m"].notna().all()
    assert (intervals["gwl_est"] == 1).tolist() == rows(town("boreholes"))["gwl_m"].isna().tolist()


def test_a_borehole_with_a_filled_water_level_is_flagged(groundwater):
    holes = rows(run("assessboreholes", BOREHOLES=groundwater["FILLED"], SHAKING=300, OUTPUT=MEMORY)["OUTPUT"])
    # B-023 has no water level in the sample town.
    assert "water_assumed" in holes.set_index("bh_id")["flags"]["B-023"]


def test_a_raised_groundwater_surface_raises_the_maps_pl(groundwater):
    job = {"BOREHOLES": town("boreholes"), "MESH": groundwater["OUTPUT"], "SHAKING": 300, "OUTPUT": MEMORY}
    pl_with_surface = rows(run("assessmesh", **job, GWL_FIELD="gwl_m")["OUTPUT"])["pl"]
    pl_without_surface = rows(run("assessmesh", **job)["OUTPUT"])["pl"]
    # The margin of 10% only makes sure that the change is not negligible.
    assert pl_with_surface.mean() > 1.1 * pl_without_surface.mean()


@pytest.fixture(scope="module")
def pond_candidates():
    """Ponds from the sample's old map, with the colour taken from a point in the marsh, and the sea left out."""
    sample_points = run("native:centroids", INPUT=town("ponds"), OUTPUT=MEMORY)["OUTPUT"]
    sample_points.setSubsetString("kind = 'marsh'")
    sea = memory_layer(
        "Polygon", "", [("Polygon((140.69 35.24, 140.75 35.24, 140.75 35.2585, 140.69 35.2585, 140.69 35.24))", [])]
    )
    job = {"RASTER": str(SAMPLE / "old_map.tif"), "SAMPLES": sample_points, "WATER": sea, "MIN_AREA": 2000}
    return run("extractponds", **job, ERA="明治", OUTPUT=MEMORY)["OUTPUT"]


def test_the_five_ponds_of_the_old_map_are_found(pond_candidates):
    # They are the PONDS of scripts/sample_town.py.
    assert len(rows(pond_candidates)) == 5


def test_pond_candidates_have_the_era_and_low_confidence(pond_candidates):
    attributes = rows(pond_candidates)[["kind", "era", "confidence"]]
    assert attributes.drop_duplicates().to_numpy().tolist() == [["pond", "明治", "low"]]


def test_each_traced_pond_has_a_candidate_with_nearly_the_same_outline(pond_candidates):
    candidates = [feature.geometry() for feature in pond_candidates.getFeatures()]
    for pond in opened(town("ponds")).getFeatures("kind <> 'improved'"):
        outline = pond.geometry()
        overlap_ratios = [shape.intersection(outline).area() / shape.combine(outline).area() for shape in candidates]
        # This limit guards against change. It is not from any outside source.
        assert max(overlap_ratios) > 0.88


BUILDING_JOB = {"BOREHOLES": town("boreholes"), "SHAKING": 200, "CAV": 800, "PONDS": town("ponds"), "OUTPUT": MEMORY}


@pytest.fixture(scope="module")
def houses():
    return rows(run("buildingsettlement", INPUT=town("houses"), STOREYS_FIELD="storeys", **BUILDING_JOB)["OUTPUT"])


def test_no_house_on_an_old_pond_is_in_the_lowest_damage_class(houses):
    on_ponds = houses[houses["override"] == "pond"]
    assert len(on_ponds) > 10
    assert not (on_ponds["damage"] == 0).any()


def test_the_widths_of_houses_are_measured_from_their_footprints(houses):
    # This is the range in the sample town, and guards against change.
    assert houses["width_m"].between(6.3, 9.1).all()


def test_a_point_is_a_building_with_its_width_field_and_the_default_length():
    points = memory_layer("Point", "w:double", [(POINT, [6])])
    building = rows(run("buildingsettlement", INPUT=points, WIDTH_FIELD="w", **BUILDING_JOB)["OUTPUT"]).iloc[0]
    assert building[["width_m", "length_m", "status"]].tolist() == [6, 10, "ok"]


def test_a_slope_takes_the_strongest_shaking_of_the_cells_that_it_touches():
    west_cell = ("Polygon((139 35, 140 35, 140 36, 139 36, 139 35))", ["5強"])
    east_cell = ("Polygon((140 35, 141 35, 141 36, 140 36, 140 35))", ["6強"])
    in_west_cell = ("LineString(139.1 35.5, 139.2 35.5)", [10])
    in_both_cells = ("LineString(139.5 35.5, 140.1 35.5)", [10])
    results = run(
        "sloperank",
        INPUT=memory_layer("LineString", "score:integer", [in_west_cell, in_both_cells]),
        SCORE_FIELD="score",
        MESH=memory_layer("Polygon", "i:string", [west_cell, east_cell]),
        MESH_FIELD="i",
        OUTPUT=MEMORY,
        COUNTS=MEMORY,
    )
    # In Yokohama City's table, a score of 10 is rank C at 5強 and rank A at 6強. The counts are of A, B, C and no data.
    assert rows(results["OUTPUT"])["slope_rank"].tolist() == ["C", "A"]
    assert rows(results["COUNTS"])["count"].tolist() == [1, 0, 1, 0]
