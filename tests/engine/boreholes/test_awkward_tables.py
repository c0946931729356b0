"""The awkward files, and others of their kinds. Most hold one plain hole."""

import numpy as np
import pytest

import liq_core as liq
from liq_core import InputError
from liq_core.boreholes.preview import preview_import
from liq_core.boreholes.tables.column_corrections import STANDARD_HEADERS, allowed_units_and_datums, header_for
from liq_core.boreholes.tables.headers import parse_header
from support.logs import Heard, awkward, log_xml
from support.table_forms import workbook

TESTS = [(1.15, 3), (2.15, 5), (3.15, 8), (4.15, 4), (5.15, 12)]
HOLE = "B-1,139.95,35.68"


def table(header, row, above="", below=""):
    """`row` may use the test's depth `z`, its `n`, and its level `el` under a collar at 6 m."""
    rows = [row(z, n) if callable(row) else row.format(z=z, n=n, el=round(6 - z, 2)) for z, n in TESTS]
    return above + "\n".join([header, *rows]) + "\n" + below


def plain(header="", cells="", **around):
    return table("孔番,経度,緯度,深度,N値,土質名" + header, HOLE + ",{z},{n},細砂" + cells, **around)


def read(folder, content, **options):
    name = "logs.xlsx" if isinstance(content, bytes) else "logs.csv"
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return liq.read_boreholes(folder / name, **options)


def assert_plain(result, place=(139.95, 35.68), water=1.0):
    rows = result.intervals
    assert set(rows["bh_id"]) == {"B-1"}
    np.testing.assert_allclose(rows[["depth_m", "n"]], TESTS)
    np.testing.assert_allclose(rows[["lon", "lat"]], [place] * 5, rtol=0, atol=6e-5)
    np.testing.assert_allclose(rows["gwl_m"], water)


def shared_file(name):
    return liq.read_boreholes(awkward(name[:2]) / name[3:])


@pytest.mark.parametrize(
    "name",
    [
        *("01/in.csv", "02/in.csv", "03/ap.csv", "03/op.csv", "04/tp.csv", "04/per-row-height.csv", "07/packed.csv"),
        *("06/blows.xlsx", "06/lab.csv", "06/split.csv", "06/water.xlsx", "17/block-across.xlsx", "17/block-down.xlsx"),
        *("18/blows-with-total.csv", "18/dms.csv", "18/n-and-converted.csv", "19/english.csv", "19/xml-tags.csv"),
        "21/in.xls",
    ],
)
def test_the_plain_hole(name):
    if name.endswith(".xls"):
        pytest.importorskip("osgeo")
    result = shared_file(name)
    assert_plain(result)
    assert set(result.intervals["soil"]) <= {"細砂", "Fine sand"}
    assert result.problems.empty


def test_the_other_right_results():
    for name in ("05/in.csv", "05/reference.csv"):
        assert shared_file(name).intervals[["top_m", "bottom_m"]].to_numpy().tolist() == [[0, 2], [2, 10], [10, 20]]
    assert shared_file("06/lab.csv").intervals[["fc", "d50", "ip"]].iloc[0].tolist() == [60, 0.02, 30]
    assert shared_file("03/op.csv").intervals["elev_m"][0] == 4.7
    assert_plain(shared_file("07/header.csv"), (139.9468, 35.6832))
    assert_plain(shared_file("07/above.xlsx"), (139.9468, 35.6832), water=4)
    assert_plain(shared_file("18/wide-depth.csv"))
    assert_plain(beside := shared_file("18/side-by-side.csv"))
    assert beside.intervals.groupby("soil")["bottom_m"].max().to_dict() == {"盛土": 1.5, "細砂": 4.5, "粘土": 6}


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
def test_placeholders_are_problems_with_their_value_and_place(name, value):
    result = shared_file(f"12/{name}")
    problem = result.problems.iloc[0]
    assert problem["value"].startswith(value)
    assert (problem["lon"], problem["lat"], problem["severity"] != "note") == (139.95, 35.68, True)
    assert result.intervals[["gamma", "fc"]].isna().all(axis=None)
    assert result.intervals["n"].max() == (125 if "fraction" in name else 12)
    assert (liq.assess_boreholes(result, 300).holes["pl"][0] == 0) == (name == "zero-fc.csv")


def test_a_deliverys_paperwork_is_no_problem_and_one_bad_test_costs_only_itself():
    result = shared_file("20/job")
    holes = dict(list(result.intervals.groupby("bh_name")))
    assert set(holes["B-1"]["fc"]) == {20}
    assert holes["B-2"]["n"].tolist() == [3, 4]
    assert result.problems[["severity", "value"]].iloc[0].tolist() == ["error", "7015"]
    assert not result.problems["source"].str.contains("BORING").any()


FORMS = {
    "unit in a title": table(
        "孔番,経度,緯度,深度,N値,地下水位", lambda z, n: f"{HOLE},{z * 100:.0f},{n},100", "(単位:cm),,,,,\n"
    ),
    "unit in the cells": table("孔番,経度,緯度,深度(m),N値,地下水位", lambda z, n: f"{HOLE},{z * 100:.0f}cm,{n},100cm"),
    "datum in a footnote": plain(",孔口標高,水位標高", ",6,5", below="※標高はA.P.表示\n"),
    "water's datum in a footnote": plain(",孔口標高,地下水位", ",6,5", below="注) 地下水位は標高で示す\n"),
    "site benchmark": plain(",孔口標高(KBM),地下水位(KBM)", ",0.3,-0.7"),
    "two readings": plain(",初期水位,安定水位", ",2.5,1.0"),
    "water below the table": plain(below="地下水位,GL-1.0m\n"),
    "facts in one cell": table("深度,N値", "{z},{n}", "孔番：B-1\n北緯 35°40′48″,東経 139°57′0″\n孔内水位 GL-1.0m\n"),
    "facts in many cells": table(
        "深度,N値,,,,,",
        "{z},{n}",
        "調査名,○○,ボーリング名,B-1\n北緯,35,度,40,分,48,秒\n東経,139,57,0\n孔内水位,GL-,1.0,m\n",
    ),
    "rows are numbered": table(
        "No.,深度,N値", lambda z, n: f"{z:.0f},{z},{n}", "孔番,B-1\n経度,139.95\n緯度,35.68\n水位,1\n"
    ),
    "levels alone": table("孔番,経度,緯度,孔口標高,標高,N値,地下水位", HOLE + ",6,{el},{n},1"),
    "one value over several cells": table(
        "孔番,経度,,,緯度,,,深度,,,N値,,,水位",
        lambda z, n: f"B-1,139,57,0,35,40,48,{z - 0.15:.2f},～,{z + 0.15:.2f},{n},/,30,1",
    ),
    "steps with no header": table(
        "孔番,経度,緯度,深度,10cm毎の打撃回数,,,水位", lambda z, n: f"{HOLE},{z},1,1,{n - 2},1"
    ),
    "a seating drive": table(
        "Hole,Lon,Lat,Depth,Blows 0-15,Blows 15-30,Blows 30-45,GWL", lambda z, n: f"{HOLE},{z},9,1,{n - 1},1"
    ),
    "steps and their penetration": table(
        "孔番,経度,緯度,深度,打撃回数1,貫入量1,打撃回数2,貫入量2,打撃回数3,貫入量3,水位",
        lambda z, n: f"{HOLE},{z},{n},20,{n},20,0,20,1",
    ),
    "a wrong unit of penetration": table("孔番,経度,緯度,深度,打撃回数,貫入量(mm),水位", HOLE + ",{z},{n},30,1"),
    "corrected values beside N": plain(",N1,補正N値,Na,γt,γd,地下水位", ",40,40,40,18,14,1"),
    "pairs of depth and N": "孔番,経度,緯度,水位"
    + "".join(f",深度{at},N値{at}" for at in range(1, 6))
    + f"\n{HOLE},1"
    + "".join(f",{z},{n}" for z, n in TESTS),
    "a sheet for calculation": table(
        "孔番,経度,緯度,深度,層厚,N値,水位", lambda z, n: f"{HOLE},{z},{1.65 if z < 2 else 1},{n},1"
    ),
    "the form of a log": table(
        "孔番,経度,緯度,水位,層厚,深度,土質名,深度,N値",
        lambda z, n: f"{HOLE},1,{'6,6,細砂' if z < 2 else ',,'},{z},{n}",
    ),
    "turned sideways": "孔番,B-1\n経度,139.95\n緯度,35.68\n水位,1\n深度,1.15,2.15,3.15,4.15,5.15\nN値,3,5,8,4,12\n",
    "symbols after the names": table("Bor.No.,経度,緯度,計算深度 x (m),N値,地下水位 hw (m)", HOLE + ",{z},{n}※,1"),
    "facts with their datum after them": table(
        "深度,N値,", "{z},{n}", "孔番：B-1　緯度：35.68　経度：139.95\n孔口標高,6.0,m(T.P.)\n地下水位,5.0,m(T.P.)\n"
    ),
    "a footnote like a fact": plain(",孔口標高,水位", ",6,5", below="※水位：標高表示\n"),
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
def test_other_forms_of_the_plain_hole(form, tmp_path):
    assert_plain(read(tmp_path, FORMS[form]))


def test_a_datum_in_a_title_moves_the_hole(tmp_path):
    assert_plain(read(tmp_path, plain(",水位", ",1", above="座標は旧測地系による\n")), (139.9468, 35.6832))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (plain().replace("深度", "深度(尺)"), "尺"),
        (plain().replace("経度", "経度(ベッセル)"), "ベッセル"),
        (plain(",測地系", ",ITRF"), "ITRF"),
        (plain().replace("深度", "深度(T.P.m)"), "no collar height"),
        (plain().replace("深度", "深度(mm)"), "0.0057 m long"),
        (table("孔番,経度,緯度,深度,N値", lambda z, n: f"{HOLE},{z * 100:.0f},{n}"), "565 m long"),
        (table("孔番,経度,緯度,深度,N値", lambda z, n: f"{HOLE},{3 - z:.2f},{n}"), "If they are elevations"),
        (table("深度,B-1,B-2,B-3", "{z},{n},4,5"), "side by side"),
        (table("深度,N値,深度,N値", "{z},{n},{z},1"), "side by side"),
        (plain().replace("深度", "掘った所"), "Columns not read: 掘った所"),
        (table("孔番,経度,緯度,深度,Blows 1,Blows 2,Blows 3", HOLE + ",{z},1,2,3"), "not the steps"),
        (table("孔番,経度,緯度,深度,N値,N値,N値", HOLE + ",{z},1,2,3"), "not supported"),
        (table("孔番,X(9系),Y(9系),深度,N値", "B-1,-35000,10000,{z},{n}"), "EPSG:6677"),
        (plain().replace("細砂", "\ufffdS\ufffdy"), "garbled"),
    ],
    ids=range(14),
)
def test_what_cannot_be_read_is_refused_by_name(content, words, tmp_path):
    with pytest.raises(InputError, match=words) as refusal:
        read(tmp_path, content)
    assert "remove" not in str(refusal.value).lower()


@pytest.mark.parametrize(
    ("content", "field", "words"),
    [
        (plain(",地下水位(Z.P.m)", ",5"), "gwl_m", "Z.P.m"),
        (plain(",設計用水位", ",5"), "gwl_m", "設計用水位"),
        (plain(",孔口標高(KBM),地下水位(T.P.m)", ",6,5"), "gwl_m", "no collar height on its datum"),
        (plain(",孔口標高(D.L.m)", ",6"), "elev_m", "DL"),
        (plain(",地下水位", ",25"), "gwl_m", "far below"),
        (plain(",単位体積重量(kPa)", ",18"), "gamma", "kPa"),
        (table("孔番,経度,緯度,深度,N値,土質名", HOLE + ",{z},300,細砂"), "n", "Every N"),
    ],
    ids=range(7),
)
def test_a_value_that_would_flatter_the_ground_is_not_used(content, field, words, tmp_path):
    result = read(tmp_path, content)
    assert result.intervals[field].isna().all()
    assert result.problems["cause"].str.contains(words, regex=False).any()


def test_refusals_in_rock_and_a_real_unit_weight_of_rock_pass(tmp_path):
    result = read(tmp_path, table("孔番,経度,緯度,深度,N値,土質名,γt", HOLE + ",{z},300,花崗岩,26"))
    assert result.problems.empty


@pytest.mark.parametrize("misread", [("cp932", "latin-1"), ("utf-8", "latin-1"), ("euc_jp", "cp932")])
def test_names_in_the_wrong_encoding_are_mended(misread, tmp_path):
    content = plain().replace("細砂", "粘土".encode(misread[0]).decode(misread[1]))
    assert set(read(tmp_path, content).intervals["soil"]) == {"粘土"}


@pytest.mark.parametrize(
    ("slip", "kept"), [("7015,8", [3, 5, 4, 12]), ("-3.15,8", [3, 5, 4, 12]), ("2.15,8", [3, 5, 4, 12])]
)
def test_one_bad_test_does_not_drop_its_hole(slip, kept, tmp_path):
    result = read(tmp_path, plain().replace("3.15,8", slip))
    assert result.intervals["n"].tolist() == kept
    assert result.problems[["row", "value"]].iloc[0].tolist() == [4, slip.split(",")[0]]


@pytest.mark.parametrize(
    ("angle", "tests", "listed"), [(90, True, False), (180, True, False), (45, True, True), (90, False, True)]
)
def test_only_a_hole_that_may_be_inclined_is_called_so(angle, tests, listed, tmp_path):
    log = log_xml(**({} if tests else {"tests": ()})).replace("</標題情報>", f"<掘進角度>{angle}</掘進角度></標題情報>")
    (tmp_path / "a.xml").write_text(log, encoding="utf-8")
    assert liq.read_boreholes(tmp_path).problems["cause"].str.contains("inclined").any() == listed


def test_repeats_are_one_line_of_the_log():
    heard = Heard()
    liq.read_boreholes(awkward("12") / "zero-fc.csv", feedback=heard.feedback)
    assert ["5 like this: B-1" in line for line in heard.lines if "FC is" in line] == [True]


def test_a_sheet_of_lab_results_speaks_for_its_own_stratum(tmp_path):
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
    result = read(tmp_path, workbook({"柱状図": logs, "土質試験": lab}))
    np.testing.assert_allclose(result.intervals["fc"], [8, 8, 20, np.nan, np.nan])
    assert result.problems["bh_id"].tolist() == ["B-9"]


STRANGE = table("ｲ,ロ,ハ,ニ,ホ,N値,N値", lambda z, n: f"{HOLE},{z * 100:.0f},1,{n},50")
CORRECTIONS = "イ = 孔番; ロ = 経度; ハ = 緯度\nニ = 深度(cm)\nホ = 地下水位\nN値#2 = -"


def test_corrections_read_what_no_header_says(tmp_path):
    with pytest.raises(InputError, match="Column corrections"):
        read(tmp_path, STRANGE)
    seen = preview_import(tmp_path, None, None, liq.SoilTable.read())
    assert [column.header for column in seen.readings[0].columns] == [*"イロハニホ", "N値", "N値#2"]
    assert seen.first_hole.empty
    assert_plain(read(tmp_path, STRANGE, columns=CORRECTIONS))
    assert preview_import(tmp_path, None, CORRECTIONS, liq.SoilTable.read()).first_hole["n"].tolist() == [
        3,
        5,
        8,
        4,
        12,
    ]
    assert "ヘ" in set(read(tmp_path, STRANGE, columns=CORRECTIONS + ";ヘ = D50").problems["value"])
    with pytest.raises(InputError, match="ニ = 深度"):
        read(tmp_path, STRANGE, columns="ニ = 深度(尺)")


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
def test_fines_by_other_names(header, cells, tmp_path):
    assert set(read(tmp_path, plain(header, cells)).intervals["fc"]) == {20}


def test_a_column_of_the_heights_datum_and_an_n_that_is_only_the_blows(tmp_path):
    rows = read(
        tmp_path, plain(",孔口標高,標高基準,貫入量(cm)", ",6,O.P.,30").replace("3,細砂,6,O.P.,30", "1,細砂,6,O.P.,60")
    ).intervals
    assert rows[["elev_m", "n"]].iloc[0].tolist() == [4.7, 0.5]
