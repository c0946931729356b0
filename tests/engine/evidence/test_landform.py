"""Reading landform codes and names. The expected groups and tendencies are those of the tables in docs/land.md."""

import numpy as np
import pytest

from liq_core import InputError, Landform
from support.logs import Heard

EVERY_JCODE = np.arange(25.0)


def test_the_jcodes_of_water():
    assert np.flatnonzero(Landform.read(EVERY_JCODE).group == "water").tolist() == [0, 24]


def test_the_jcodes_of_upland():
    assert np.flatnonzero(Landform.read(EVERY_JCODE).group == "upland").tolist() == [*range(1, 10), 21]


def test_the_tendency_of_every_jcode_on_land():
    tendency = Landform.read(EVERY_JCODE).tendency
    assert tendency[1:10].tolist() == [0] * 9
    assert tendency[10:24].tolist() == [2, 2, 2, 2, 3, 2, 2, 1, 3, 2, 3, 0, 3, 3]


@pytest.mark.parametrize(
    ("name", "group", "tendency"),
    [
        ("０９", "upland", 0),
        ("20 埋立地", "lowland", 3),
        ("埋め立て地", "lowland", 3),
        ("ローム台地", "upland", 0),
        ("三角州･海岸低地", "lowland", 2),
        # Of several names, the likeliest to liquefy counts.
        ("砂丘・旧河道", "lowland", 3),
        ("丘陵（盛土地）", "lowland", 3),
        # A name that is partly unknown is not taken as upland.
        ("台地（浅い谷）", None, np.nan),
        ("台地上の浅い谷", None, np.nan),
        ("121", None, np.nan),
        (None, None, np.nan),
    ],
)
def test_a_name_gives_its_group_and_tendency(name, group, tendency):
    # The second name is there because a field with no known landform at all is refused.
    landform = Landform.read([name, "山地"], feedback=Heard().feedback)
    np.testing.assert_equal((landform.group[0], landform.tendency[0]), (group, tendency))


def test_a_users_table_replaces_and_adds_rows(tmp_path):
    path = tmp_path / "landforms.csv"
    path.write_text("name,code,group,tendency\n山麓地,2,低地,1\n新田,,reclaimed,3\n", encoding="cp932")
    assert Landform.read([2, "新田", 1], path).group.tolist() == ["lowland", "reclaimed", "upland"]


def test_a_misspelt_group_in_a_users_table_is_refused_with_its_row(tmp_path):
    path = tmp_path / "landforms.csv"
    path.write_text("name,group,tendency\n新田,lowlnd,3\n", encoding="cp932")
    with pytest.raises(InputError, match="row 2: group"):
        Landform.read([1], path)


def test_a_field_with_no_known_landform_is_refused():
    with pytest.raises(InputError, match="no JCODE"):
        Landform.read([300, 310])
