"""Classifying soil names by their grammar. The expected classes are model-labelled."""

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core.boreholes.soil_names import FillType, SoilKind, classify
from support.logs import awkward, hole, logs, shared

NAMES_BY_KIND = {
    "gravel": "砂礫 礫質土 玉石混り砂礫 シルト質砂礫 盛土(砕石) 岩塊混りシルト混り砂礫(盛土) 粘土質砂質礫 GW "
    "河床堆積物 段丘堆積物 Ag1 GP-GM 砂礫（粘土を挟む） 盛土（岩砕） 崖錐（泥岩）",
    "sand": "砂 シルト質砂 ｼﾙﾄ混じり細砂 砂利・礫混り砂 火山灰質砂 盛土（砂） 盛土・砂 "
    "砂・シルト互層 粘土と砂の互層 砂シルト互層 シルト礫混り砂 まさ土 しらす Sand SM 粘土質砂（耕作土） "
    "細砂（シルト挟む） 砂(粘土分多い) 細砂（腐植物混入） 砂、一部シルト 砂（軟岩片を含む） 崖錐堆積物 崩積土 "
    "As As2 Ds-1 SP-SM 洪積砂層 シルト～細砂",
    "silt": "砂質シルト 砂利・礫混りシルト 盛土（砂混りシルト）・砂混りシルト互層 砂礫混じりシルト 有機質シルト "
    "砂まじりシルト ML 礫・砂混じりシルト シルト（細砂挟む） 細砂を挟むシルト 含礫シルト 砂質シルト～粘土",
    "clay": "粘土 砂質粘性土 有機質土混り粘土 関東ローム シルト質粘土 貝殻混じり粘土 砂・礫混じり粘土 Ac2 Dc2 CH",
    "peat": "腐植土 高有機質土（腐植土） 泥炭 腐植物 Pt",
    "rock": "砂岩 シルト岩 凝灰角礫岩 砂岩泥岩互層 軟岩Ⅰ 強風化花崗岩 sandstone デイサイト ホルンフェルス "
    "火山礫凝灰岩・風化基盤岩 砂岩(CL)",
    "pavement": "コンクリート モルタル アスファルト舗装",
    "fill": "盛土 埋土 埋戻土 埋土（コンクリート片混じり） 盛土（泥岩） 埋土（コンクリート） 廃棄物",
    "topsoil": "表土 耕作土",
    "void": "空洞",
    "unknown": "MS ??? その他",
}


@pytest.mark.parametrize(
    ("kind", "name"), [(kind, name) for kind, names in NAMES_BY_KIND.items() for name in names.split()]
)
def test_the_main_noun_gives_the_kind_of_soil(kind, name):
    assert classify(name).kind.value == kind


@pytest.mark.parametrize("soil", ["細砂", "砂礫", "シルト", "粘土", "盛土"])
def test_no_inclusion_changes_what_the_soil_is(soil):
    forms = ("{0}混じり{1}", "{1}（{0}混じり）", "{1}（{0}を挟む）", "{1}({0}含む)", "{0}を含む{1}", "{1}、{0}点在")
    for inclusion in ("細砂", "礫", "シルト", "粘土", "腐植物", "泥岩", "コンクリート片", "木片"):
        names = [form.format(inclusion, soil) for form in forms]
        assert {name: classify(name).kind for name in names} == dict.fromkeys(names, classify(soil).kind)


@pytest.mark.parametrize(
    ("name", "age", "fill_type"),
    [
        ("洪積砂層", "pleistocene", None),
        ("Ds1", "pleistocene", None),
        ("砂礫(Dg)", "pleistocene", None),
        ("段丘礫層", "pleistocene", None),
        ("低位段丘堆積物", None, None),
        ("沖積砂", "holocene", None),
        ("自然堤防堆積物", "holocene", None),
        ("崖錐堆積物", None, None),
        ("まさ土", None, None),
        ("埋土（洪積砂）", "fill", FillType.RECLAIMED),
        ("Bs", "fill", FillType.EMBANKED),
        ("堤体（粘性土）", "fill", FillType.LEVEE),
    ],
)
def test_a_name_gives_the_age_and_the_type_of_fill(name, age, fill_type):
    soil = classify(name)
    assert soil.age == age
    assert soil.fill_type == fill_type


@pytest.mark.parametrize("name", ["細砂（シルト挟む）", "埋土（コンクリート片混じり）", "埋土（泥岩）"])
def test_loose_sand_or_fill_with_an_inclusion_liquefies(name):
    """With N = 5 down to 20 m and water at 1 m, 300 gal gives the highest risk class and the worst lot rank."""
    result = liq.assess_boreholes(logs(hole(soil=name)), 300).holes.iloc[0]
    assert result["risk"] == 3
    assert result["lot_rank"] == "C"


@pytest.fixture(scope="module")
def compound_name_results():
    """The boreholes of this file each have one soil, with a compound name."""
    return liq.assess_boreholes(liq.read_boreholes(awkward("08")), 300).holes.set_index("bh_id")


def test_fine_soil_and_rock_with_coarse_inclusions_are_not_assessed(compound_name_results):
    """B-0 to B-3 are silt, clay, silt and rock."""
    assert (compound_name_results["status"][:4] == "no_target").all()


def test_sand_with_clay_in_brackets_is_assessed(compound_name_results):
    """B-4 is 砂(粘土分多い)."""
    assert compound_name_results["pl"]["B-4"] > 0


def test_an_inclusion_means_the_same_in_brackets_and_before_the_noun(compound_name_results):
    """B-5 is 細砂（シルト混じり） and B-6 is シルト混じり細砂."""
    assert compound_name_results["pl"]["B-5"] == compound_name_results["pl"]["B-6"] > 0


def test_rock_mortar_peat_and_symbols_are_not_sand():
    results = liq.assess_boreholes(liq.read_boreholes(awkward("15") / "soils.csv"), 300).holes
    assert results["pl"][:5].tolist() == [0] * 5


def test_one_water_level_above_the_ground_does_not_change_the_sign_of_the_others():
    """The column is headed GL±m. It has -6 for one borehole, and +0.2 for the other, which is taken as the surface."""
    rows = liq.read_boreholes(awkward("15") / "signed.csv").intervals
    assert rows.groupby("bh_id")["gwl_m"].first().tolist() == [6, 0]


def test_nearly_every_logged_metre_of_several_regions_is_classified():
    """The names come from real logs. The limit of 0.3% guards against change."""
    table = pd.read_csv(shared("soil_names.csv"))
    is_unknown = [classify(str(name)).kind is SoilKind.UNKNOWN for name in table["soil"]]
    assert np.average(is_unknown, weights=table["metres"]) < 0.003
