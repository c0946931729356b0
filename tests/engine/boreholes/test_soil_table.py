"""Default soil values, and the user's tables of defaults and names."""

import pytest

import liq_core as liq
from liq_core import InputError, SoilTable
from support.logs import hole, logs

DEFAULTS_HEADER = "soil,gamma_below_kN_m3,gamma_above_kN_m3,D50_mm,FC_pct\n"


def write_table(folder, text):
    path = folder / "表.csv"
    path.write_text(text, encoding="cp932")
    return path


def default_values(soils, name):
    _, _, values = soils.describe(name)
    return values


def assumed_fc(name, **settings):
    """Return the FC that an assessment uses for an interval of this soil below the water."""
    return liq.assess_boreholes(logs(hole(soil=name)), 300, liq.Scenario(**settings)).intervals["fc"][5]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("砂", (20, 18, 0.35, 10)),
        ("シルト質砂", (20, 18, 0.35, 30)),
        ("silty sand", (20, 18, 0.35, 30)),
        ("粘土混り砂礫", (21, 19, 2, 10)),
        ("細砂", (19.5, 17.5, 0.15, 30)),
        ("シルト質細砂", (18, 16, 0.07, 35)),
        ("砂　質シルト", (18, 16, 0.04, 65)),
        ("sandy silt", (18, 16, 0.04, 65)),
    ],
)
def test_a_name_takes_its_built_in_defaults(name, expected):
    """The values are rows of data/soil_defaults.csv. 混り gives FC 10 and 質 gives 30, and a sand is capped at 35."""
    assert default_values(SoilTable.read(), name) == expected


@pytest.mark.parametrize("sand", ["細砂", "微細砂", "中砂", "粗砂", "砂"])
def test_clean_sand_is_never_stronger_than_the_same_sand_with_silt(sand):
    """12 is the cautious FC of clean fine sand."""
    clean_fc, some_silt_fc, silty_fc = (
        liq.assess_boreholes(logs(hole(soil=name, n=10)), 250).intervals["fc"][5]
        for name in (sand, f"シルト混じり{sand}", f"シルト質{sand}")
    )
    assert clean_fc <= min(some_silt_fc, 12) <= silty_fc


def test_fine_sand_has_the_cautious_fc_by_default():
    assert assumed_fc("細砂") == 12  # This is CLEAN_FINE_SAND_FC.


def test_fine_sand_has_the_published_fc_with_the_tables_alone():
    assert assumed_fc("細砂", assumptions=1) == 30  # This is in data/soil_defaults.csv.


@pytest.mark.parametrize("name", ["細砂", "シルト混じり細砂"])
def test_fine_sand_has_the_fc_of_the_users_table(name, tmp_path):
    soils = SoilTable.read(write_table(tmp_path, DEFAULTS_HEADER + "細砂,19,17,0.2,18\n"))
    assert assumed_fc(name, soils=soils) == 18


@pytest.fixture
def soils_with_new_medium_sand(tmp_path):
    """The user's table has a row of units under its header."""
    return SoilTable.read(write_table(tmp_path, DEFAULTS_HEADER + ",kN/m3,kN/m3,(mm),%\n中砂,17,16,0.3,5\n"))


def test_a_users_row_replaces_the_built_in_row(soils_with_new_medium_sand):
    assert default_values(soils_with_new_medium_sand, "砂") == (17, 16, 0.3, 5)


def test_the_other_built_in_rows_stay(soils_with_new_medium_sand):
    assert default_values(soils_with_new_medium_sand, "細砂").gamma_below == 19.5  # This is in soil_defaults.csv.


def test_a_users_synonym_changes_the_kind_of_soil(tmp_path):
    soils = SoilTable.read(names=write_table(tmp_path, "name,soil\n崖錐堆積物,粘土\n"))
    holes = liq.assess_boreholes(logs(hole(soil="崖錐堆積物")), 300, liq.Scenario(soils=soils)).holes
    assert holes["status"][0] == "no_target"


def test_defaults_can_depend_on_a_range_of_n(tmp_path):
    """N = 3.5 counts as 3. N = 10 is in two ranges and takes the later one. N = 31 takes the built-in weight of 20."""
    rows = "中砂,17,15,0.3,5,0,3\n中砂,18,16,0.3,5,4,10\n中砂,19,17,0.3,5,10,30\n"
    soils = SoilTable.read(write_table(tmp_path, DEFAULTS_HEADER.strip() + ",N_from,N_to\n" + rows))
    boreholes = logs(hole(n=[0, 3.5, 4, 10, 30, 31], depth=6, gwl_m=0))
    gamma = liq.assess_boreholes(boreholes, 300, liq.Scenario(soils=soils)).intervals["gamma"]
    assert gamma.tolist() == [17, 17, 18, 19, 19, 20]


@pytest.mark.parametrize(
    ("argument", "text", "message"),
    [
        ("defaults", DEFAULTS_HEADER + "中砂,1.9,1.7,0.3,5\n", "row 2: gamma_below"),
        ("defaults", DEFAULTS_HEADER + "中砂,19,17,0.3,5\n中砂,19,17,0.3,6\n", "row 3: This soil is listed twice"),
        ("defaults", "soil,fc\n砂,1\n", "needs a header"),
        ("names", "name,soil\n甲,乙\n", "row 2: The column soil"),
    ],
)
def test_an_invalid_table_is_refused(tmp_path, argument, text, message):
    with pytest.raises(InputError, match=message):
        SoilTable.read(**{argument: write_table(tmp_path, text)})
