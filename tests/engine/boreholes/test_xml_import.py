"""Importing borehole exchange XML and lab lists."""

import shutil
import zipfile

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core import InputError, SoilTable
from liq_core.boreholes.soil_names import SoilKind
from support.logs import METRES, log_xml, shared


def import_files(folder, contents_by_name, **options):
    """Write the files and import their folder. Text is written as Shift_JIS."""
    for name, content in contents_by_name.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode("cp932") if isinstance(content, str) else content)
    return liq.read_boreholes(folder, **options)


def import_log(folder, xml, **options):
    return import_files(folder, {"BED0001.XML": xml}, **options)


def lab_list(*samples, folder="BRG0001"):
    records = "".join(
        "<試験情報>" + "".join(f"<{key}>{value}</{key}>" for key, value in sample.items()) + "</試験情報>"
        for sample in samples
    )
    heading = f"<標題情報><位置情報><フォルダ名>{folder}</フォルダ名></位置情報></標題情報>"
    return f"<SOILTESTLIST>{heading}{records}</SOILTESTLIST>"


@pytest.fixture(scope="module")
def split_log(tmp_path_factory):
    """The middle stratum has no test, and the last test is just below the strata."""
    xml = log_xml(
        strata=((4, "砂"), (4.5, "細砂"), (8, "粘土")),
        tests=((1.15, 4, 30), (2.15, 6, 30), (5.15, 2, 30), (8.15, 3, 30)),
    )
    return import_log(tmp_path_factory.mktemp("split"), xml).intervals


def test_a_log_is_split_at_strata_and_midway_between_tests(split_log):
    """A test's depth is its start plus 0.15 m. The last stratum is extended to the end of the last drive, 8.45 m."""
    expected = [[0, 1.8, 1.3, 4], [1.8, 4, 2.3, 6], [4, 4.5, np.nan, np.nan], [4.5, 6.8, 5.3, 2], [6.8, 8.45, 8.3, 3]]
    np.testing.assert_allclose(split_log[["top_m", "bottom_m", "depth_m", "n"]], expected)


def test_a_stratum_with_no_test_has_a_note(split_log):
    assert "borrowed" in split_log["notes"][2]


@pytest.mark.parametrize(
    ("blows", "penetration_cm", "n"),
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
def test_n_is_scaled_to_a_drive_of_30_cm(tmp_path, blows, penetration_cm, n):
    """N = 30 × blows / penetration, at most 300. 99 blows with no penetration stated mean refusal."""
    assert import_log(tmp_path, log_xml(tests=((1.15, blows, penetration_cm),))).intervals["n"][0] == n


# A reading is a depth, a code and a remark. Their dates are in order.
THREE_READINGS = ((2.5, "", ""), (1.2, "", ""), (3.1, "", ""))
READINGS_WITHOUT_WATER = (
    (-99.99, "", ""),
    (9999.99, "", ""),
    ("-", "", ""),
    (30, "", ""),  # This is below the end of the borehole.
    (1, 91, ""),  # A code that ends in 1 means no water.
    (0, "", ""),
    (2, "", "水位無し"),
)


@pytest.mark.parametrize(
    ("readings", "latest_water", "water_m"),
    [
        pytest.param(THREE_READINGS, False, 1.2, id="the shallowest"),
        pytest.param(THREE_READINGS, True, 3.1, id="the latest"),
        pytest.param(READINGS_WITHOUT_WATER, False, np.nan, id="no real reading"),
        pytest.param(((0, 12, ""), (2, "", "")), False, 0, id="zero with a code for water"),
        pytest.param(((-0.3, 13, ""),), False, 0, id="above the ground"),
    ],
)
def test_one_water_depth_is_chosen_from_the_readings(tmp_path, readings, latest_water, water_m):
    intervals = import_log(tmp_path, log_xml(water=readings), latest_water=latest_water).intervals
    np.testing.assert_equal(intervals["gwl_m"][0], water_m)


def test_the_tokyo_datum_is_shifted_to_within_5_cm_of_the_check_value(tmp_path):
    """The log is at 139°45′00″, 35°40′48″. The plugin's tests expect the same check value from QGIS."""
    position = import_log(tmp_path, log_xml(datum=0)).intervals[["lon", "lat"]].iloc[0]
    assert np.hypot(*(position - [139.7467675, 35.6832386]) * METRES) < 0.05


@pytest.fixture(scope="module")
def two_jobs(tmp_path_factory):
    """The intervals of the jobs a and b. Only a has a lab list, with two samples in its upper stratum."""
    upper_sample = {
        "上端深度": 1,
        "下端深度": 1.5,
        "礫分": 5,
        "砂分": 75,
        "シルト分": 12,
        "粘土分": 8,
        "湿潤密度": 1.8,
        "塑性指数": "NP",
        "D50": -1,
    }
    lower_sample = {"上端深度": 2, "下端深度": 2.5, "礫分": 0, "砂分": 70}
    files = {
        "a/DATA/BED0001.XML": log_xml(),
        "a/TEST/STB0001.XML": lab_list(upper_sample, lower_sample),
        "b/DATA/bed0001.xml": log_xml(lon=(139, 46, 0)),
    }
    intervals = import_files(tmp_path_factory.mktemp("jobs"), files).intervals
    return {job: intervals[intervals["source"].str.startswith(job)] for job in "ab"}


def test_each_lab_value_comes_from_the_nearest_sample_in_the_same_stratum(two_jobs):
    """FC is 12 + 8 and 100 - 70. NP gives Ip = 0, the unit weight is 1.8 × 9.8, and a D50 of -1 is no value."""
    expected = [[20, 0, 17.64, np.nan], [30, 0, 17.64, np.nan], [np.nan] * 4]
    np.testing.assert_allclose(two_jobs["a"][["fc", "ip", "gamma", "d50"]], expected)


def test_lab_samples_do_not_apply_to_another_job(two_jobs):
    assert two_jobs["b"]["fc"].isna().all()


@pytest.mark.parametrize(("silt", "clay", "fc", "problem_count"), [(40, 40, 40, 0), (30, 45, np.nan, 1)])
def test_grain_fractions_must_total_100(tmp_path, silt, clay, fc, problem_count):
    """With 60% sand, 40 and 40 are the total fines written twice. 30 and 45 total 135%."""
    sample = {"上端深度": 1, "下端深度": 1.5, "砂分": 60, "シルト分": silt, "粘土分": clay}
    result = import_files(tmp_path, {"DATA/BED0001.XML": log_xml(), "TEST/STB0001.XML": lab_list(sample)})
    np.testing.assert_equal(result.intervals["fc"][0], fc)
    assert len(result.problems) == problem_count


@pytest.fixture(scope="module")
def mixed_import(tmp_path_factory):
    files = {
        "good.xml": log_xml(),
        "cut.xml": log_xml()[:700],
        "copy.xml": log_xml(),
        "INDEX_D.XML": "<gdata/>",
        "other.xml": "<kml/>",
        "empty.xml": b"",
        "nowhere.xml": log_xml(lon=("", "", "")),
    }
    return import_files(tmp_path_factory.mktemp("mixed"), files)


def test_bad_files_do_not_stop_the_import(mixed_import):
    assert mixed_import.intervals["bh_id"].nunique() == 1


def test_every_unused_file_but_the_index_is_listed(mixed_import):
    """Of two equal logs, the first by name (copy.xml) is imported."""
    assert set(mixed_import.problems["source"]) == {"good.xml", "cut.xml", "other.xml", "empty.xml", "nowhere.xml"}


@pytest.mark.parametrize(("source", "cause"), [("cut.xml", "cut off"), ("good.xml", "same log")])
def test_an_unused_file_is_listed_with_its_cause(mixed_import, source, cause):
    causes = dict(zip(mixed_import.problems["source"], mixed_import.problems["cause"]))
    assert cause in causes[source]


def test_nothing_usable_is_an_error_with_the_cause(tmp_path):
    with pytest.raises(InputError, match=r"(?s)No usable borehole.*BED0001.XML.*cut off"):
        import_log(tmp_path, log_xml()[:700])


@pytest.fixture
def zip_of_two_logs(tmp_path):
    """The logs have the same name but other positions. The path of the second leads out of the zip's folder."""
    path = tmp_path / "成果.zip"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("業務/DATA/BED0001.XML", log_xml().encode())
        archive.writestr("../../escape/BED0001.XML", log_xml(lon=(139, 46, 0)).encode("utf-16"))
    return path


def test_an_id_does_not_depend_on_the_folder_the_zip_or_the_other_logs(zip_of_two_logs, tmp_path):
    id_when_alone = import_log(tmp_path / "alone", log_xml()).intervals["bh_id"][0]
    ids = set(liq.read_boreholes(zip_of_two_logs).intervals["bh_id"])
    assert id_when_alone in ids
    assert len(ids) == 2


def test_a_zip_is_never_extracted(zip_of_two_logs, tmp_path):
    liq.read_boreholes(zip_of_two_logs)
    assert list(tmp_path.iterdir()) == [zip_of_two_logs]
    assert not (tmp_path.parent.parent / "escape").exists()


@pytest.mark.parametrize("version", ["0110", "0210", "0300", "0400"])
def test_the_specimen_of_each_version_is_read(version):
    """The expected values are those in the specimen files. Only version 1.10 has lab results inside the log."""
    rows = liq.read_boreholes(shared(f"odd-logs/specimen-{version}-sjis.xml")).intervals
    assert rows["n"].dropna()[:2].tolist() == [2, 3]
    assert rows["soil"][0].startswith("埋土")
    assert rows["age"][0] == "holocene"
    assert rows["gwl_m"][0] == (0.65 if version == "0110" else 5.05)
    assert rows["fc"].notna().any() == (version == "0110")


def test_version_5_is_read_by_its_tags(tmp_path):
    version_4 = shared("odd-logs/specimen-0400-sjis.xml")
    version_5 = version_4.read_bytes().replace(b'DTD_version="4.00"', b'DTD_version="5.00"')
    pd.testing.assert_frame_equal(
        import_files(tmp_path, {"a.xml": version_5}).intervals.drop(columns="source"),
        liq.read_boreholes(version_4).intervals.drop(columns="source"),
    )


@pytest.fixture(scope="module")
def odd_real_logs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("odd")
    for name in ("declares-3.00-uses-2.10.xml", "far-from-its-job.xml", "no-spt-sjis.xml"):
        shutil.copy(shared(f"odd-logs/{name}"), folder)
    return liq.read_boreholes(folder)


def test_a_log_that_declares_a_false_version_is_read(odd_real_logs):
    intervals = odd_real_logs.intervals
    assert intervals[intervals["source"].str.startswith("declares")]["soil"].iloc[0] == "シルト"


@pytest.mark.parametrize(
    "cause", ["The log has no penetration test.", "The borehole is over 50 km from every other. Check its position."]
)
def test_an_untested_or_isolated_log_is_listed(odd_real_logs, cause):
    assert cause in set(odd_real_logs.problems["cause"])


def test_every_fukui_log_is_imported(fukui):
    """895 was counted on the real data, and guards against change."""
    assert fukui.intervals["source"].nunique() == fukui.intervals["bh_id"].nunique() == 895


def test_nearly_every_logged_metre_of_fukui_is_classified(fukui):
    """The limit of 99.7% guards against change on the real data."""
    intervals = fukui.intervals
    soils = SoilTable.read()
    is_known = np.array([soils.soil(name).kind is not SoilKind.UNKNOWN for name in intervals["soil"]])
    assert np.average(is_known, weights=intervals["bottom_m"] - intervals["top_m"]) >= 0.997
