"""The files in tests/awkward, and other awkward forms of table.

All are invented, and most hold the same plain borehole B-1. The expected values are read from the files.
"""

import numpy as np
import pytest

import liq_core as liq
from liq_core import InputError
from liq_core.boreholes.preview import preview_import
from liq_core.boreholes.tables.column_corrections import STANDARD_HEADERS, allowed_units_and_datums, header_for
from liq_core.boreholes.tables.headers import parse_header
from support.logs import Heard, awkward, log_xml
from support.table_forms import workbook

# The depth and the N value of each test.
TESTS = [(1.15, 3), (2.15, 5), (3.15, 8), (4.15, 4), (5.15, 12)]
HOLE = "B-1,139.95,35.68"
POSITION = (139.95, 35.68)
# The same numbers read on the Tokyo datum: support.table_forms.TOKYO_SHIFT is about -0.0032 and +0.0032 degrees.
POSITION_IF_TOKYO = (139.9468, 35.6832)


def csv_of_tests(header, row, above="", below=""):
    """A CSV with a row for each of TESTS.

    `row` is a function of the depth `z` and of `n`, or a template that may also use `el`, the test's elevation under a
    collar at 6 m.
    """
    rows = [row(z, n) if callable(row) else row.format(z=z, n=n, el=round(6 - z, 2)) for z, n in TESTS]
    return above + "\n".join([header, *rows]) + "\n" + below


def plain_csv(header="", cells="", **other_lines):
    """The plain borehole, with more headers and more cells added to the end of its rows."""
    return csv_of_tests("孔番,経度,緯度,深度,N値,土質名" + header, HOLE + ",{z},{n},細砂" + cells, **other_lines)


def read_content(folder, content, **options):
    name = "logs.xlsx" if isinstance(content, bytes) else "logs.csv"
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return liq.read_boreholes(folder / name, **options)


def assert_is_plain_borehole(result, position=POSITION, water_m=1.0):
    rows = result.intervals
    assert set(rows["bh_id"]) == {"B-1"}
    np.testing.assert_allclose(rows[["depth_m", "n"]], TESTS)
    np.testing.assert_allclose(rows[["lon", "lat"]], [position] * len(TESTS), rtol=0, atol=6e-5)
    np.testing.assert_allclose(rows["gwl_m"], water_m)


def read_awkward(name):
    """Read a file that is named by its folder's number, such as 01/in.csv."""
    folder_number, _, file_name = name.partition("/")
    return liq.read_boreholes(awkward(folder_number) / file_name)


@pytest.mark.parametrize(
    "name",
    [
        *("01/in.csv", "02/in.csv", "03/ap.csv", "03/op.csv", "04/tp.csv", "04/per-row-height.csv", "07/packed.csv"),
        *("06/blows.xlsx", "06/lab.csv", "06/split.csv", "06/water.xlsx", "17/block-across.xlsx", "17/block-down.xlsx"),
        *("18/blows-with-total.csv", "18/dms.csv", "18/n-and-converted.csv", "19/english.csv", "19/xml-tags.csv"),
        "21/in.xls",
    ],
)
def test_an_awkward_file_gives_the_plain_borehole_without_problems(name):
    if name.endswith(".xls"):
        pytest.importorskip("osgeo")
    result = read_awkward(name)
    assert_is_plain_borehole(result)
    assert set(result.intervals["soil"]) <= {"細砂", "Fine sand"}
    assert result.problems.empty


@pytest.mark.parametrize("name", ["05/in.csv", "05/reference.csv"])
def test_strata_get_their_tops_and_bottoms(name):
    assert read_awkward(name).intervals[["top_m", "bottom_m"]].to_numpy().tolist() == [[0, 2], [2, 10], [10, 20]]


def test_laboratory_columns_are_read():
    assert read_awkward("06/lab.csv").intervals[["fc", "d50", "ip"]].iloc[0].tolist() == [60, 0.02, 30]


def test_a_collar_on_op_is_converted_to_tp():
    """O.P. 6.0 m is T.P. 6.0 − 1.3 = 4.7 m."""
    assert read_awkward("03/op.csv").intervals["elev_m"][0] == 4.7


@pytest.mark.parametrize(("name", "water_m"), [("07/header.csv", 1), ("07/above.xlsx", 4)])
def test_the_tokyo_datum_in_or_above_the_header_moves_the_borehole(name, water_m):
    assert_is_plain_borehole(read_awkward(name), POSITION_IF_TOKYO, water_m)


def test_a_column_for_each_depth_gives_the_plain_borehole():
    assert_is_plain_borehole(read_awkward("18/wide-depth.csv"))


def test_strata_listed_beside_the_tests_are_joined_by_depth():
    result = read_awkward("18/side-by-side.csv")
    assert_is_plain_borehole(result)
    assert result.intervals.groupby("soil")["bottom_m"].max().to_dict() == {"盛土": 1.5, "細砂": 4.5, "粘土": 6}


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("date-id.xlsx", "2024-01-02"),
        ("density.csv", "26.264"),
        ("fraction.xlsx", "50/12"),
        ("n999.csv", "999"),
        ("zero-fc.csv", "0"),
    ],
)
def test_a_placeholder_is_a_problem_with_its_value_and_position(name, value):
    result = read_awkward(f"12/{name}")
    problem = result.problems.iloc[0]
    assert problem["value"].startswith(value)
    assert (problem["lon"], problem["lat"]) == POSITION
    assert problem["severity"] != "note"


@pytest.mark.parametrize("name", ["date-id.xlsx", "density.csv", "fraction.xlsx", "n999.csv", "zero-fc.csv"])
def test_a_placeholder_is_not_used_as_a_measurement(name):
    """50/12 is N = 30 × 50 / 12 = 125. Otherwise the largest N is the plain borehole's 12."""
    result = read_awkward(f"12/{name}")
    assert result.intervals[["gamma", "fc"]].isna().all(axis=None)
    assert result.intervals["n"].max() == (125 if "fraction" in name else 12)
    assert (liq.assess_boreholes(result, 300).holes["pl"][0] == 0) == (name == "zero-fc.csv")


@pytest.fixture(scope="module")
def survey_folder():
    return read_awkward("20/job")


def test_a_borehole_in_a_survey_folder_gets_its_laboratory_results(survey_folder):
    intervals = survey_folder.intervals
    assert set(intervals["fc"][intervals["bh_name"] == "B-1"]) == {20}


def test_one_bad_test_in_a_survey_folder_is_left_out_alone(survey_folder):
    intervals = survey_folder.intervals
    assert intervals["n"][intervals["bh_name"] == "B-2"].tolist() == [3, 4]
    assert survey_folder.problems[["severity", "value"]].iloc[0].tolist() == ["error", "7015"]


def test_the_index_files_of_a_survey_folder_are_not_problems(survey_folder):
    assert not survey_folder.problems["source"].str.contains("BORING").any()


FORMS = {
    "unit in a title": csv_of_tests(
        "孔番,経度,緯度,深度,N値,地下水位", lambda z, n: f"{HOLE},{z * 100:.0f},{n},100", "(単位:cm),,,,,\n"
    ),
    "unit in the cells": csv_of_tests(
        "孔番,経度,緯度,深度(m),N値,地下水位", lambda z, n: f"{HOLE},{z * 100:.0f}cm,{n},100cm"
    ),
    "datum in a footnote": plain_csv(",孔口標高,水位標高", ",6,5", below="※標高はA.P.表示\n"),
    "water's datum in a footnote": plain_csv(",孔口標高,地下水位", ",6,5", below="注) 地下水位は標高で示す\n"),
    "site benchmark": plain_csv(",孔口標高(KBM),地下水位(KBM)", ",0.3,-0.7"),
    "two readings": plain_csv(",初期水位,安定水位", ",2.5,1.0"),
    "water below the table": plain_csv(below="地下水位,GL-1.0m\n"),
    "labelled values in one cell": csv_of_tests(
        "深度,N値", "{z},{n}", "孔番：B-1\n北緯 35°40′48″,東経 139°57′0″\n孔内水位 GL-1.0m\n"
    ),
    "labelled values in many cells": csv_of_tests(
        "深度,N値,,,,,",
        "{z},{n}",
        "調査名,○○,ボーリング名,B-1\n北緯,35,度,40,分,48,秒\n東経,139,57,0\n孔内水位,GL-,1.0,m\n",
    ),
    "rows are numbered": csv_of_tests(
        "No.,深度,N値", lambda z, n: f"{z:.0f},{z},{n}", "孔番,B-1\n経度,139.95\n緯度,35.68\n水位,1\n"
    ),
    "levels alone": csv_of_tests("孔番,経度,緯度,孔口標高,標高,N値,地下水位", HOLE + ",6,{el},{n},1"),
    "one value over several cells": csv_of_tests(
        "孔番,経度,,,緯度,,,深度,,,N値,,,水位",
        lambda z, n: f"B-1,139,57,0,35,40,48,{z - 0.15:.2f},～,{z + 0.15:.2f},{n},/,30,1",
    ),
    "steps with no header": csv_of_tests(
        "孔番,経度,緯度,深度,10cm毎の打撃回数,,,水位", lambda z, n: f"{HOLE},{z},1,1,{n - 2},1"
    ),
    "a seating drive": csv_of_tests(
        "Hole,Lon,Lat,Depth,Blows 0-15,Blows 15-30,Blows 30-45,GWL", lambda z, n: f"{HOLE},{z},9,1,{n - 1},1"
    ),
    "steps and their penetration": csv_of_tests(
        "孔番,経度,緯度,深度,打撃回数1,貫入量1,打撃回数2,貫入量2,打撃回数3,貫入量3,水位",
        lambda z, n: f"{HOLE},{z},{n},20,{n},20,0,20,1",
    ),
    "a wrong unit of penetration": csv_of_tests("孔番,経度,緯度,深度,打撃回数,貫入量(mm),水位", HOLE + ",{z},{n},30,1"),
    "corrected values beside N": plain_csv(",N1,補正N値,Na,γt,γd,地下水位", ",40,40,40,18,14,1"),
    "pairs of depth and N": "孔番,経度,緯度,水位"
    + "".join(f",深度{number},N値{number}" for number in range(1, 6))
    + f"\n{HOLE},1"
    + "".join(f",{z},{n}" for z, n in TESTS),
    "a calculation sheet": csv_of_tests(
        "孔番,経度,緯度,深度,層厚,N値,水位", lambda z, n: f"{HOLE},{z},{1.65 if z < 2 else 1},{n},1"
    ),
    "the form of a log": csv_of_tests(
        "孔番,経度,緯度,水位,層厚,深度,土質名,深度,N値",
        lambda z, n: f"{HOLE},1,{'6,6,細砂' if z < 2 else ',,'},{z},{n}",
    ),
    "turned sideways": "孔番,B-1\n経度,139.95\n緯度,35.68\n水位,1\n深度,1.15,2.15,3.15,4.15,5.15\nN値,3,5,8,4,12\n",
    "symbols after the names": csv_of_tests(
        "Bor.No.,経度,緯度,計算深度 x (m),N値,地下水位 hw (m)", HOLE + ",{z},{n}※,1"
    ),
    "labelled values with their datum after them": csv_of_tests(
        "深度,N値,", "{z},{n}", "孔番：B-1　緯度：35.68　経度：139.95\n孔口標高,6.0,m(T.P.)\n地下水位,5.0,m(T.P.)\n"
    ),
    "a footnote like a labelled value": plain_csv(",孔口標高,水位", ",6,5", below="※水位：標高表示\n"),
    "a group merged over its columns": workbook(
        {
            "B-1": [
                ["位置(世界測地系)", None, "標準貫入試験", None, None],
                ["経度", "緯度", "深度", "N値", "地下水位"],
                *([139.95, 35.68, z, n, 1] for z, n in TESTS),
            ]
        },
        ["A1:B1", "C1:D1"],
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_another_form_gives_the_plain_borehole(form, tmp_path):
    assert_is_plain_borehole(read_content(tmp_path, FORMS[form]))


def test_a_datum_in_a_title_moves_the_hole(tmp_path):
    assert_is_plain_borehole(
        read_content(tmp_path, plain_csv(",水位", ",1", above="座標は旧測地系による\n")), POSITION_IF_TOKYO
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (plain_csv().replace("深度", "深度(尺)"), "尺"),
        (plain_csv().replace("経度", "経度(ベッセル)"), "ベッセル"),
        (plain_csv(",測地系", ",ITRF"), "ITRF"),
        (plain_csv().replace("深度", "深度(T.P.m)"), "no collar height"),
        (plain_csv().replace("深度", "深度(mm)"), "0.0057 m long"),
        (csv_of_tests("孔番,経度,緯度,深度,N値", lambda z, n: f"{HOLE},{z * 100:.0f},{n}"), "565 m long"),
        (csv_of_tests("孔番,経度,緯度,深度,N値", lambda z, n: f"{HOLE},{3 - z:.2f},{n}"), "If they are elevations"),
        (csv_of_tests("深度,B-1,B-2,B-3", "{z},{n},4,5"), "side by side"),
        (csv_of_tests("深度,N値,深度,N値", "{z},{n},{z},1"), "side by side"),
        (plain_csv().replace("深度", "掘った所"), "Columns not read: 掘った所"),
        (csv_of_tests("孔番,経度,緯度,深度,Blows 1,Blows 2,Blows 3", HOLE + ",{z},1,2,3"), "not the steps"),
        (csv_of_tests("孔番,経度,緯度,深度,N値,N値,N値", HOLE + ",{z},1,2,3"), "not supported"),
        (csv_of_tests("孔番,X(9系),Y(9系),深度,N値", "B-1,-35000,10000,{z},{n}"), "EPSG:6677"),
        (plain_csv().replace("細砂", "\ufffdS\ufffdy"), "garbled"),
    ],
    ids=range(14),
)
def test_what_cannot_be_read_is_refused_by_name(content, message, tmp_path):
    with pytest.raises(InputError, match=message) as error:
        read_content(tmp_path, content)
    assert "remove" not in str(error.value).lower()


@pytest.mark.parametrize(
    ("content", "field", "message"),
    [
        (plain_csv(",地下水位(Z.P.m)", ",5"), "gwl_m", "Z.P.m"),
        (plain_csv(",設計用水位", ",5"), "gwl_m", "設計用水位"),
        (plain_csv(",孔口標高(KBM),地下水位(T.P.m)", ",6,5"), "gwl_m", "no collar height on its datum"),
        (plain_csv(",孔口標高(D.L.m)", ",6"), "elev_m", "DL"),
        (plain_csv(",地下水位", ",25"), "gwl_m", "far below"),
        (plain_csv(",単位体積重量(kPa)", ",18"), "gamma", "kPa"),
        (csv_of_tests("孔番,経度,緯度,深度,N値,土質名", HOLE + ",{z},300,細砂"), "n", "Every N"),
    ],
    ids=range(7),
)
def test_a_doubtful_value_that_could_hide_liquefaction_is_not_used(content, field, message, tmp_path):
    result = read_content(tmp_path, content)
    assert result.intervals[field].isna().all()
    assert result.problems["cause"].str.contains(message, regex=False).any()


def test_refusals_in_rock_and_a_real_unit_weight_of_rock_pass(tmp_path):
    result = read_content(tmp_path, csv_of_tests("孔番,経度,緯度,深度,N値,土質名,γt", HOLE + ",{z},300,花崗岩,26"))
    assert result.problems.empty


@pytest.mark.parametrize(("written_as", "read_as"), [("cp932", "latin-1"), ("utf-8", "latin-1"), ("euc_jp", "cp932")])
def test_soil_names_in_the_wrong_encoding_are_repaired(written_as, read_as, tmp_path):
    content = plain_csv().replace("細砂", "粘土".encode(written_as).decode(read_as))
    assert set(read_content(tmp_path, content).intervals["soil"]) == {"粘土"}


@pytest.mark.parametrize(
    ("mistyped_test", "remaining_n"), [("7015,8", [3, 5, 4, 12]), ("-3.15,8", [3, 5, 4, 12]), ("2.15,8", [3, 5, 4, 12])]
)
def test_one_bad_test_does_not_drop_its_hole(mistyped_test, remaining_n, tmp_path):
    result = read_content(tmp_path, plain_csv().replace("3.15,8", mistyped_test))
    assert result.intervals["n"].tolist() == remaining_n
    assert result.problems[["row", "value"]].iloc[0].tolist() == [4, mistyped_test.split(",")[0]]


@pytest.mark.parametrize(
    ("angle", "has_tests", "is_reported"), [(90, True, False), (180, True, False), (45, True, True), (90, False, True)]
)
def test_only_a_borehole_that_may_be_inclined_is_reported_as_such(angle, has_tests, is_reported, tmp_path):
    log = log_xml() if has_tests else log_xml(tests=())
    log = log.replace("</標題情報>", f"<掘進角度>{angle}</掘進角度></標題情報>")
    (tmp_path / "a.xml").write_text(log, encoding="utf-8")
    assert liq.read_boreholes(tmp_path).problems["cause"].str.contains("inclined").any() == is_reported


def test_repeated_problems_share_one_line_of_the_log():
    heard = Heard()
    liq.read_boreholes(awkward("12") / "zero-fc.csv", feedback=heard.feedback)
    assert ["5 like this: B-1" in line for line in heard.lines if "FC is" in line] == [True]


def test_a_laboratory_sample_applies_only_within_its_stratum(tmp_path):
    """Each test in the sand takes the nearer sample. The silt has none, and there is no borehole B-9."""
    logs = [
        ["孔番", "経度", "緯度", "深度", "N値", "土質名"],
        *(["B-1", 139.95, 35.68, z, n, "砂" if z < 4 else "シルト"] for z, n in TESTS),
    ]
    lab = [
        ["孔番", "試料深度", "土質名", "Fc(%)"],
        ["B-1", "1.0～1.3", "砂", 8],
        ["B-1", "3.0～3.3", "砂", 20],
        ["B-9", 2, "砂", 5],
    ]
    result = read_content(tmp_path, workbook({"柱状図": logs, "土質試験": lab}))
    np.testing.assert_allclose(result.intervals["fc"], [8, 8, 20, np.nan, np.nan])
    assert result.problems["bh_id"].tolist() == ["B-9"]


UNKNOWN_HEADERS = csv_of_tests("ｲ,ロ,ハ,ニ,ホ,N値,N値", lambda z, n: f"{HOLE},{z * 100:.0f},1,{n},50")
CORRECTIONS = "イ = 孔番; ロ = 経度; ハ = 緯度\nニ = 深度(cm)\nホ = 地下水位\nN値#2 = -"


@pytest.fixture
def unknown_headers_folder(tmp_path):
    (tmp_path / "logs.csv").write_bytes(UNKNOWN_HEADERS.encode())
    return tmp_path


def test_unknown_headers_are_refused_with_a_pointer_to_corrections(tmp_path):
    with pytest.raises(InputError, match="Column corrections"):
        read_content(tmp_path, UNKNOWN_HEADERS)


def test_the_preview_offers_the_columns_of_a_refused_table(unknown_headers_folder):
    preview = preview_import(unknown_headers_folder, None, None, liq.SoilTable.read())
    assert [column.header for column in preview.readings[0].columns] == [*"イロハニホ", "N値", "N値#2"]
    assert preview.first_hole.empty


def test_corrections_make_unknown_headers_readable(tmp_path):
    assert_is_plain_borehole(read_content(tmp_path, UNKNOWN_HEADERS, columns=CORRECTIONS))


def test_the_preview_applies_corrections(unknown_headers_folder):
    preview = preview_import(unknown_headers_folder, None, CORRECTIONS, liq.SoilTable.read())
    assert preview.first_hole["n"].tolist() == [3, 5, 8, 4, 12]


def test_a_correction_of_a_missing_column_is_a_problem(tmp_path):
    assert "ヘ" in set(read_content(tmp_path, UNKNOWN_HEADERS, columns=CORRECTIONS + ";ヘ = D50").problems["value"])


def test_a_correction_with_an_unknown_unit_is_refused(tmp_path):
    with pytest.raises(InputError, match="ニ = 深度"):
        read_content(tmp_path, UNKNOWN_HEADERS, columns="ニ = 深度(尺)")


@pytest.mark.parametrize("field", STANDARD_HEADERS)
def test_every_choice_of_the_preview_is_read_as_chosen(field):
    units, datums = allowed_units_and_datums(field)
    for unit in ["", *units]:
        for datum in ["", *datums]:
            meaning = parse_header((header_for(field, unit, datum),))
            assert (meaning.field, meaning.unit, meaning.unclear) == (field, unit, "")
            assert meaning.datum == datum or not datum


@pytest.mark.parametrize(
    ("header", "cells"),
    [(",砂分(%),シルト分(%),粘土分(%)", ",80,15,5"), (",75μm通過率(%)", ",20"), (",Silt & Clay (%)", ",20")],
)
def test_the_fines_content_is_read_under_other_names(header, cells, tmp_path):
    """15% silt and 5% clay are 20% fines."""
    assert set(read_content(tmp_path, plain_csv(header, cells)).intervals["fc"]) == {20}


@pytest.fixture
def first_row_with_op_and_long_drive(tmp_path):
    content = plain_csv(",孔口標高,標高基準,貫入量(cm)", ",6,O.P.,30").replace("3,細砂,6,O.P.,30", "1,細砂,6,O.P.,60")
    return read_content(tmp_path, content).intervals.iloc[0]


def test_a_column_of_datums_applies_to_the_collar(first_row_with_op_and_long_drive):
    """O.P. 6.0 m is T.P. 6.0 − 1.3 = 4.7 m."""
    assert first_row_with_op_and_long_drive["elev_m"] == 4.7


def test_an_n_that_is_only_the_count_of_blows_is_converted(first_row_with_op_and_long_drive):
    """1 blow over 60 cm is N = 30 × 1 / 60 = 0.5."""
    assert first_row_with_op_and_long_drive["n"] == 0.5
