"""Tables as people keep them. Each ordinary form must give the same result as the clean table.

The tables are invented, and the expected values are read from them unless a test says otherwise.
"""

import datetime

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core import InputError
from liq_core.boreholes.log_values import parse_depth, parse_n_value
from liq_core.files.values import parse_degrees, parse_number
from support.clean_table import CELLS, CLEAN_CSV, HEADER, JAPANESE_HEADER, ROWS
from support.logs import ROOT, Heard
from support.table_forms import workbook

TEMPLATE = ROOT / "resources/templates/boreholes.xlsx"
COMPARED_FIELDS = ["bh_id", "lon", "lat", "top_m", "bottom_m", "depth_m", "n", "soil", "fc", "gamma", "gwl_m"]


def read_file(tmp_path, content, name="logs.csv", **options):
    path = tmp_path / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return liq.read_boreholes(path, **options)


def assert_same_as_clean(tmp_path, result):
    (tmp_path / "clean").mkdir()
    pd.testing.assert_frame_equal(
        result.intervals[COMPARED_FIELDS], read_file(tmp_path / "clean", CLEAN_CSV).intervals[COMPARED_FIELDS]
    )


def clean_csv_with(*pairs):
    """The clean table after each pair of old and new text has been replaced."""
    text = CLEAN_CSV
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new)
    return text


def test_ids_keep_their_leading_zeros(tmp_path):
    rows = read_file(tmp_path, CLEAN_CSV).intervals
    assert rows["bh_id"].tolist() == ["001"] * 3 + ["002"] * 2


def test_intervals_end_midway_between_tests(tmp_path):
    """The tests are at 1.3, 2.3 and 3.3 m. The last interval ends 0.5 m below its test."""
    rows = read_file(tmp_path, CLEAN_CSV).intervals
    np.testing.assert_allclose(rows[["top_m", "bottom_m", "n"]][:3], [[0, 1.8, 4], [1.8, 2.8, 0], [2.8, 3.8, 125]])


FORMS = {
    "cp932": CLEAN_CSV.encode("cp932"),
    "bom": CLEAN_CSV.encode("utf-8-sig"),
    "utf16 with tabs": CLEAN_CSV.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "utf16 without a mark": CLEAN_CSV.encode("utf-16-le"),
    "semicolons and decimal commas": CLEAN_CSV.replace(",", ";").replace(".", ","),
    "japanese headers": clean_csv_with((HEADER, JAPANESE_HEADER)),
    "upper case": clean_csv_with((HEADER, HEADER.upper())),
    "title, units and blank rows": clean_csv_with(
        (HEADER, f"○○地区 調査結果\n\n{HEADER}\n,(度),(度),(m),(回),,(%),(kN/m3),GL-m\n,,,,\n")
    ),
    "header repeated, and a total": clean_csv_with((ROWS[3], f"{HEADER}\n{ROWS[3]}")) + "合計,,,,145\n",
    "out of order": "\n".join([HEADER, *(ROWS[index] for index in (4, 2, 0, 3, 1))]),
    "left blank as above": clean_csv_with((ROWS[1], ",,,2.3,0,,,17.64,"), (ROWS[4], ",,,2.3,9,シルト,,17.64,")),
    "ditto marks": clean_csv_with((ROWS[1], "〃,〃,〃,2.3,0,同上,-,〃,〃")),
    "typed values": clean_csv_with(
        (",0,", ",自沈,"),
        (",125,", ",50/12,"),
        (",4,", ",４,"),
        (",1.5\n", ",GL-1.5\n"),
        (",12,", ",12%,"),
        (",,", ",－,"),
    ),
    "ranges of the drive": clean_csv_with(*((f",{metre}.3,", f",{metre}.15～{metre}.45,") for metre in (1, 2, 3))),
    "start depths": clean_csv_with(
        ("depth_m", "開始深度"), *((f",{metre}.3,", f",{metre}.15,") for metre in (1, 2, 3))
    ),
    "depths as levels": clean_csv_with(*((f",{metre}.3,", f",-{metre}.3,") for metre in (1, 2, 3))),
    "water as a level": clean_csv_with(("gwl_m", "地下水位(GL m)"), (",1.5\n", ",-1.5\n"), (",2.5\n", ",-2.5\n")),
    "degrees, minutes, seconds": clean_csv_with(
        ("139.75", "139°45′00″"), ("35.68", "35度40分48秒"), ("139.76", "139:45:36"), ("35.69", "354124")
    ),
    "tonnes": clean_csv_with(("17.64", "1.8"), ("19.6", "2.0")),
    "swapped degrees": clean_csv_with(("lon,lat", "lat,lon")),
    "degrees as X and Y": clean_csv_with(("lon,lat", "X,Y")),
    "excel text cells": clean_csv_with(("001", '="001"'), ("002", '"002"')),
}


@pytest.mark.parametrize("form", FORMS)
def test_an_ordinary_form_gives_the_clean_result(tmp_path, form):
    assert_same_as_clean(tmp_path, read_file(tmp_path, FORMS[form]))


HOLE_ROWS = [["孔名", "経度", "緯度", "孔内水位"], ["001", 139.75, 35.68, 1.5], ["002", 139.76, 35.69, 2.5]]
TEST_ROWS = [[row[0], *row[3:8]] for row in CELLS]


def test_worksheets_of_boreholes_and_of_tests_are_joined(tmp_path):
    assert_same_as_clean(tmp_path, read_file(tmp_path, workbook({"孔": HOLE_ROWS, "試験": TEST_ROWS}), "a.xlsx"))


def test_files_of_boreholes_and_of_tests_are_joined_despite_leading_zeros(tmp_path):
    folder = tmp_path / "two"
    folder.mkdir()
    for name, rows in (("holes", HOLE_ROWS), ("tests", [[row[0].lstrip("0"), *row[1:]] for row in TEST_ROWS])):
        (folder / f"{name}.csv").write_text("\n".join(",".join(map(str, row)) for row in rows), encoding="utf-8")
    assert_same_as_clean(tmp_path, liq.read_boreholes(folder))


def test_cells_merged_downwards_apply_to_each_of_their_rows(tmp_path):
    assert_same_as_clean(
        tmp_path,
        read_file(tmp_path, workbook({"a": CELLS}, ["A2:A4", "B2:B4", "C2:C4", "F2:F3", "H2:H3", "I5:I6"]), "a.xlsx"),
    )


def test_a_worksheet_of_strata_is_joined_to_the_tests(tmp_path):
    """The test at 5.3 m is just below the last stratum, which is extended to the end of its drive, 5.45 m."""
    tests = [["孔番", "深度", "N値"], ["001", 1.3, 4], ["001", 2.3, 6], ["001", 5.3, 2]]
    strata = [["孔番", "下端深度", "土質名"], ["001", 4, "砂"], ["001", 4.5, "細砂"], ["001", 5.15, "粘土"]]
    rows = read_file(tmp_path, workbook({"孔": HOLE_ROWS[:2], "試験": tests, "地層": strata}), "a.xlsx").intervals
    assert rows["soil"].tolist() == ["砂", "砂", "細砂", "粘土"]
    np.testing.assert_allclose(
        rows[["top_m", "bottom_m", "n"]], [[0, 1.8, 4], [1.8, 4, 6], [4, 4.5, np.nan], [4.5, 5.45, 2]]
    )


def test_the_template_imports_without_problems():
    """The N values are those of the template's example rows; this guards against change."""
    result = liq.read_boreholes(TEMPLATE)
    assert result.problems.empty
    assert result.intervals["n"].tolist() == [4, 6, 0, 125, 3, 8, 50, 4.144, 2.25, 6.02]


def test_the_log_names_the_field_of_each_column():
    heard = Heard()
    liq.read_boreholes(TEMPLATE, feedback=heard.feedback)
    assert "N値 → n" in heard


@pytest.mark.parametrize(
    ("parse", "text", "value"),
    [
        (parse_n_value, "1/45", 2 / 3),
        (parse_n_value, ">50", 50),
        (parse_n_value, "50以上", 50),
        (parse_n_value, "50/120mm", 125),
        (parse_n_value, "ハンマー自沈", 0),
        (parse_depth, "ＧＬ－１．５ｍ", 1.5),
        (parse_depth, "GL+0.5", -0.5),
        (parse_degrees, "E139°45'30.5\"", 139 + 45 / 60 + 30.5 / 3600),
        (parse_number, "-35,123.45", -35123.45),
        (parse_number, "▲12", -12),
        (parse_number, "1\u00a0280,25", 1280.25),
    ],
)
def test_values_are_read_as_people_type_them(parse, text, value):
    """N is 30 × blows / penetration in cm, so 1/45 is 2/3 and 50/120mm is 125."""
    assert parse(text) == pytest.approx(value)


@pytest.mark.parametrize("text", ["1,500", "1 2", "1_0", "inf", "1e999", "5～8", "2024/1/2"])
def test_an_ambiguous_number_is_not_guessed(text):
    with pytest.raises(ValueError, match=text):
        parse_number(text)


@pytest.mark.parametrize(
    ("old", "new", "row", "message", "is_hole_kept"),
    [
        (",9,", ",-9,", 6, "N value is -9", True),
        (",12,", ",120,", 2, "is 120, outside", True),
        (",9,", ",abc,", 6, '"abc"', True),
        ("139.76,35.69", "13.976,35.69", 5, "outside Japan", False),
        ("002,139.76,35.69,2.3", "002,139.86,35.69,2.3", 6, "two places", False),
        ("2.3,9", "1.3,9", 6, "overlaps", False),
        ("2.3,9", ",9", 6, "no usable depth", True),
    ],
)
def test_a_bad_value_is_a_problem_with_its_file_and_row(tmp_path, old, new, row, message, is_hole_kept):
    result = read_file(tmp_path, clean_csv_with((old, new)))
    matching = result.problems[result.problems["cause"].str.contains(message)]
    assert ("logs.csv", row) in zip(matching["source"], matching["row"])
    assert result.intervals["bh_id"].nunique() == (2 if is_hole_kept else 1)


def test_a_borehole_with_overlapping_intervals_is_left_out(tmp_path):
    result = read_file(
        tmp_path, "bh_id,lon,lat,top_m,bottom_m,n\nA,139.7,35.6,0,2,3\nA,139.7,35.6,1.5,3,4\nB,139.7,35.6,0,2,3\n"
    )
    assert result.problems[["bh_id", "row"]].iloc[0].tolist() == ["A", 3]
    assert result.intervals["bh_id"].tolist() == ["B"]


def test_two_whole_logs_with_one_id_become_two_holes(tmp_path):
    result = read_file(tmp_path, CLEAN_CSV.replace("002,", "001,"))
    assert sorted(set(result.intervals["bh_id"])) == ["001#1", "001#2"]
    assert result.problems["row"].tolist() == [2, 5]


def test_an_n_that_excel_made_a_date_is_not_a_number(tmp_path):
    cells = [list(row) for row in CELLS]
    cells[3][4] = datetime.datetime(1950, 12, 1)
    result = read_file(tmp_path, workbook({"a": cells}), "a.xlsx")
    assert np.isnan(result.intervals["n"][2])
    assert "Excel" in result.problems["cause"][0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (clean_csv_with(("soil", "N値")), "could each be N value"),
        (clean_csv_with(("depth_m", "foo")), "No column holds the depth"),
        (clean_csv_with(("lon,lat", "X,Y"), ("139.75,35.68", "-35000,-7000")), "Choose their CRS"),
        (clean_csv_with(("細砂,12", "細砂,礫混じり,12")), "Row 2 has more cells"),
        (clean_csv_with(("細砂,12", '"細砂,12')), "quotation mark"),
        (clean_csv_with((",12,", ",0.12,"), ("細砂,,", "細砂,0.2,"), ("砂礫,,", "砂礫,0.05,")), "fraction"),
        (workbook({"a": [CELLS[0], [*CELLS[1][:4], "=1+3"]]}), "never calculated"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), "old or password"),
    ],
    ids=range(8),
)
def test_an_ambiguous_table_is_refused_with_the_reason(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read_file(tmp_path, content)


@pytest.fixture
def folder_of_unsorted_tables(tmp_path):
    files = {
        "holes": "孔番,経度,緯度\nA,140,35\nB,140.1,35\nC,140.2,35\nD,140.3,35\n",
        "tests": "孔番,深度,N値\nB,7.3,9\nA,1.3,4\nC,1.3,5\nB,1.3,2\nA,3.3,6\n",
        "strata": "孔番,下端深度,土質名\nb,3,粘土\nD,4,砂礫\na,3,細砂\na,2,シルト\n",
    }
    for name, text in files.items():
        (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
    return tmp_path


def test_strata_of_many_boreholes_are_joined_in_any_order(folder_of_unsorted_tables):
    """A's last stratum extends to 3.3 + 0.15 m. A last test with no stratum ends 0.5 m below its depth."""
    rows = liq.read_boreholes(folder_of_unsorted_tables).intervals.fillna({"soil": "", "n": -1})
    assert rows[["bh_id", "bottom_m", "n", "soil"]].to_numpy().tolist() == [
        ["A", 2, 4, "シルト"],
        ["A", 3.45, 6, "細砂"],
        ["B", 3, 2, "粘土"],
        ["B", 7.8, 9, ""],
        ["C", 1.8, 5, ""],
        ["D", 4, -1, "砂礫"],
    ]


def test_an_import_can_be_cancelled_while_tables_are_joined(folder_of_unsorted_tables):
    """The files have been read when the progress is 0.8."""
    with pytest.raises(liq.CancelledError):
        liq.read_boreholes(folder_of_unsorted_tables, feedback=liq.Feedback(lambda done: done < 0.8))


ONLY_TESTS = "孔番,深度,N値,土質名\n" + "".join(f"B-1,{metre}.3,5,細砂\n" for metre in range(1, 9))
HOLE_HEADER = "孔番,経度,緯度,地下水位"
WHOLE_LOG = f"{HOLE_HEADER},深度,N値,土質名\n" + "".join(
    f"B-1,139.9,35.6,{{0}},{metre}.3,5,細砂\n" for metre in range(1, 9)
)


@pytest.mark.parametrize(
    "files",
    [
        [ONLY_TESTS, f"{HOLE_HEADER}\nB-1,139.9,35.6,6\nB-1,139.9,35.6,1\n"],
        [WHOLE_LOG.format(1), f"{HOLE_HEADER}\nB-1,139.9,35.6,6\n"],
        [WHOLE_LOG.format(6), "孔番,地下水位\nB-1,1\n"],
        [ONLY_TESTS, "孔番,経度,緯度\nB-1,139.9,35.6\n", "孔番,地下水位\nB-1,6\nB-1,1\n"],
        [WHOLE_LOG.format("").replace("土質名\n", "土質名\nB-1,139.9,35.6,6,,,\nB-1,139.9,35.6,1,,,\n")],
    ],
    ids=["two readings", "list and log", "water alone", "three tables", "heading rows"],
)
def test_the_shallowest_water_counts_whichever_table_gives_it(files, tmp_path):
    for number, text in enumerate(files):
        (tmp_path / f"{number}.csv").write_text(text, encoding="utf-8")
    assert set(liq.read_boreholes(tmp_path).intervals["gwl_m"]) == {1}


def test_one_blow_that_drove_far_is_not_taken_for_millimetres():
    """1/150 is 1 blow over 150 cm. The other two are over 300 mm."""
    assert [parse_n_value(text) for text in ("1/150", "10/300", "1/300mm")] == [0.2, 10, 1]


def test_a_hole_of_one_row_and_a_few_millimetres_is_left_out(tmp_path):
    rows = "孔番,経度,緯度,上端深度,下端深度,N値,土質名\nA,139.9,35.6,0,0.006,5,砂\nB,139.91,35.6,0,6,5,砂\n"
    (tmp_path / "a.csv").write_text(rows, encoding="utf-8")
    assert liq.read_boreholes(tmp_path).rejected["bh_id"].tolist() == ["A"]
