import shutil
import zipfile

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core import InputError, SoilTable
from support.logs import METRES, log_xml, shared


def read(tmp_path, files, **options):
    for name, text in ({"BED0001.XML": files} if isinstance(files, str) else files).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(text.encode("cp932") if isinstance(text, str) else text)
    return liq.read_boreholes(tmp_path, **options)


def lab_list(*samples, folder="BRG0001"):
    records = "".join(
        "<試験情報>" + "".join(f"<{key}>{value}</{key}>" for key, value in sample.items()) + "</試験情報>"
        for sample in samples
    )
    heading = f"<標題情報><位置情報><フォルダ名>{folder}</フォルダ名></位置情報></標題情報>"
    return f"<SOILTESTLIST>{heading}{records}</SOILTESTLIST>"


def test_splits_at_strata_and_midway_between_tests(tmp_path):
    text = log_xml(
        strata=((4, "砂"), (4.5, "細砂"), (8, "粘土")),
        tests=((1.15, 4, 30), (2.15, 6, 30), (5.15, 2, 30), (8.15, 3, 30)),
    )
    rows = read(tmp_path, text).intervals
    expected = [[0, 1.8, 1.3, 4], [1.8, 4, 2.3, 6], [4, 4.5, np.nan, np.nan], [4.5, 6.8, 5.3, 2], [6.8, 8.45, 8.3, 3]]
    np.testing.assert_allclose(rows[["top_m", "bottom_m", "depth_m", "n"]], expected)
    assert "borrowed" in rows["notes"][2]


@pytest.mark.parametrize(
    ("blows", "length", "n"),
    [
        (3, 45, 2),
        (50, 12, 125),
        (50, 1, 300),
        (50, 0, 300),
        (99, "", 300),
        ("00", "", 0),
        ("自沈", 45, 0),
        ("１２", "３０", 12),
    ],
)
def test_n_values(tmp_path, blows, length, n):
    assert read(tmp_path, log_xml(tests=((1.15, blows, length),))).intervals["n"][0] == n


@pytest.mark.parametrize(
    ("readings", "latest", "level"),
    [
        (((2.5, "", ""), (1.2, "", ""), (3.1, "", "")), False, 1.2),
        (((2.5, "", ""), (1.2, "", ""), (3.1, "", "")), True, 3.1),
        (
            (
                (-99.99, "", ""),
                (9999.99, "", ""),
                ("-", "", ""),
                (30, "", ""),
                (1, 91, ""),
                (0, "", ""),
                (2, "", "水位無し"),
            ),
            False,
            np.nan,
        ),
        (((0, 12, ""), (2, "", "")), False, 0),
        (((-0.3, 13, ""),), False, 0),
    ],
)
def test_water_readings(tmp_path, readings, latest, level):
    np.testing.assert_equal(read(tmp_path, log_xml(water=readings), latest_water=latest).intervals["gwl_m"][0], level)


def test_tokyo_datum_lands_on_the_check_value(tmp_path):
    position = read(tmp_path, log_xml(datum=0)).intervals[["lon", "lat"]].iloc[0]
    assert np.hypot(*(position - [139.7467675, 35.6832386]) * METRES) < 0.05


def test_a_lab_sample_speaks_for_its_own_stratum_nearest_first(tmp_path):
    samples = lab_list(
        {
            "上端深度": 1,
            "下端深度": 1.5,
            "礫分": 5,
            "砂分": 75,
            "シルト分": 12,
            "粘土分": 8,
            "湿潤密度": 1.8,
            "塑性指数": "NP",
            "D50": -1,
        },
        {"上端深度": 2, "下端深度": 2.5, "礫分": 0, "砂分": 70},
    )
    rows = read(
        tmp_path,
        {
            "a/DATA/BED0001.XML": log_xml(),
            "a/TEST/STB0001.XML": samples,
            "b/DATA/bed0001.xml": log_xml(lon=(139, 46, 0)),
        },
    ).intervals
    own, other = (rows[rows["source"].str.startswith(job)] for job in "ab")
    np.testing.assert_allclose(
        own[["fc", "ip", "gamma", "d50"]], [[20, 0, 17.64, np.nan], [30, 0, 17.64, np.nan], [np.nan] * 4]
    )
    assert other["fc"].isna().all()


@pytest.mark.parametrize(("silt", "clay", "fc"), [(40, 40, 40), (30, 45, np.nan)])
def test_fractions_must_total_100(tmp_path, silt, clay, fc):
    sample = {"上端深度": 1, "下端深度": 1.5, "砂分": 60, "シルト分": silt, "粘土分": clay}
    result = read(tmp_path, {"DATA/BED0001.XML": log_xml(), "TEST/STB0001.XML": lab_list(sample)})
    np.testing.assert_equal(result.intervals["fc"][0], fc)
    assert len(result.problems) == np.isnan(fc)


def test_bad_files_are_listed_and_do_not_stop_the_rest(tmp_path):
    files = {
        "good.xml": log_xml(),
        "cut.xml": log_xml()[:700],
        "copy.xml": log_xml(),
        "INDEX_D.XML": "<gdata/>",
        "other.xml": "<kml/>",
        "empty.xml": b"",
        "nowhere.xml": log_xml(lon=("", "", "")),
    }
    result = read(tmp_path, files)
    assert result.intervals["bh_id"].nunique() == 1
    causes = dict(zip(result.problems["source"], result.problems["cause"]))
    assert set(causes) == set(files) - {"copy.xml", "INDEX_D.XML"}
    assert "cut off" in causes["cut.xml"]
    assert "same log" in causes["good.xml"]


def test_nothing_usable_is_an_error_with_the_cause(tmp_path):
    with pytest.raises(InputError, match=r"(?s)No usable borehole.*BED0001.XML.*cut off"):
        read(tmp_path, log_xml()[:700])


def test_ids_do_not_depend_on_folder_zip_or_company(tmp_path):
    first, second = log_xml(), log_xml(lon=(139, 46, 0))
    alone = read(tmp_path / "1", first).intervals["bh_id"][0]
    with zipfile.ZipFile(tmp_path / "成果.zip", "w") as archive:
        archive.writestr("業務/DATA/BED0001.XML", first.encode())
        archive.writestr("../../escape/BED0001.XML", second.encode("utf-16"))
    ids = set(liq.read_boreholes(tmp_path / "成果.zip").intervals["bh_id"])
    assert alone in ids
    assert len(ids) == 2
    assert sorted(path.name for path in tmp_path.iterdir()) == ["1", "成果.zip"]
    assert not (tmp_path.parent.parent / "escape").exists()


@pytest.mark.parametrize("version", ["0110", "0210", "0300", "0400"])
def test_each_specimen(version):
    rows = liq.read_boreholes(shared(f"odd-logs/specimen-{version}-sjis.xml")).intervals
    assert rows["n"].dropna()[:2].tolist() == [2, 3]
    assert rows["soil"][0].startswith("埋土")
    assert rows["age"][0] == "holocene"
    assert rows["gwl_m"][0] == (0.65 if version == "0110" else 5.05)
    assert rows["fc"].notna().any() == (version == "0110")


def test_version_5_is_read_by_its_tags(tmp_path):
    original = shared("odd-logs/specimen-0400-sjis.xml")
    rows = read(
        tmp_path, {"a.xml": original.read_bytes().replace(b'DTD_version="4.00"', b'DTD_version="5.00"')}
    ).intervals
    pd.testing.assert_frame_equal(
        rows.drop(columns="source"), liq.read_boreholes(original).intervals.drop(columns="source")
    )


def test_odd_real_logs(tmp_path):
    for name in ("declares-3.00-uses-2.10.xml", "far-from-its-job.xml", "no-spt-sjis.xml"):
        shutil.copy(shared(f"odd-logs/{name}"), tmp_path)
    result = liq.read_boreholes(tmp_path)
    assert result.intervals[result.intervals["source"].str.startswith("declares")]["soil"].iloc[0] == "シルト"
    assert {"The log has no penetration test.", "The hole is over 50 km from every other. Check its position."} <= set(
        result.problems["cause"]
    )


def test_every_fukui_log_is_imported_and_nearly_all_soil_is_named(fukui):
    rows, soils = fukui.intervals, SoilTable.read()
    assert rows["source"].nunique() == rows["bh_id"].nunique() == 895
    known = np.array([soils.describe(name)[0].value != "unknown" for name in rows["soil"]])
    assert np.average(known, weights=rows["bottom_m"] - rows["top_m"]) >= 0.997
