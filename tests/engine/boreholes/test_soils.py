import pytest

import liq_core as liq
from liq_core import InputError, SoilTable, StrainChart
from liq_core.boreholes.lab_medians import lab_medians
from support.logs import Heard, hole, logs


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
def test_defaults(name, expected):
    assert SoilTable.read().describe(name)[2] == expected


@pytest.mark.parametrize("sand", ["細砂", "微細砂", "中砂", "粗砂", "砂"])
def test_clean_sand_is_never_stronger_than_the_same_sand_with_silt(sand):
    clean, some, rich = (
        liq.assess_boreholes(logs(hole(soil=name, n=10)), 250).intervals["fc"][5]
        for name in (sand, f"シルト混じり{sand}", f"シルト質{sand}")
    )
    assert clean <= min(some, 12) <= rich


def test_fine_sand_keeps_the_published_fines_with_the_tables_alone_and_your_own_with_your_table(tmp_path):
    def fc(name, **settings):
        return liq.assess_boreholes(logs(hole(soil=name)), 300, liq.Scenario(**settings)).intervals["fc"][5]

    own = SoilTable.read(written(tmp_path, DEFAULTS + "細砂,19,17,0.2,18\n"))
    assert [fc("細砂"), fc("細砂", assumptions=1), fc("細砂", soils=own)] == [12, 30, 18]
    assert fc("シルト混じり細砂", soils=own) == 18


def test_lab_medians_count_each_sample_once():
    samples = [
        hole(f"H{i}", 50 * i, soil="シルト混り細砂", fc=fc, depth=depth)
        for i, (fc, depth) in enumerate([(8, 2), (14, 2), (30, 20)])
    ]
    few = hole("few", 500, soil="砂礫", fc=[3, 4], depth=2)
    table = lab_medians(logs(*samples, few).intervals, SoilTable.read(), Heard().feedback)
    assert table.to_numpy().tolist() == [["シルト混り細砂", 19.5, 17.5, 0.15, 14, 3, 0, 0]]


def written(tmp_path, text):
    (path := tmp_path / "表.csv").write_text(text, encoding="cp932")
    return path


DEFAULTS = "soil,gamma_below_kN_m3,gamma_above_kN_m3,D50_mm,FC_pct\n"
CHART = "stress_ratio,na_8,na_4,na_2,na_1,na_0.5\n"


def test_own_defaults_and_names(tmp_path):
    soils = SoilTable.read(written(tmp_path, DEFAULTS + ",kN/m3,kN/m3,(mm),%\n中砂,17,16,0.3,5\n"))
    assert soils.describe("砂")[2] == (17, 16, 0.3, 5)
    assert soils.describe("細砂")[2].gamma_below == 19.5
    soils = SoilTable.read(names=written(tmp_path, "name,soil\n崖錐堆積物,粘土\n"))
    assert (
        liq.assess_boreholes(logs(hole(soil="崖錐堆積物")), 300, liq.Scenario(soils=soils)).holes["status"][0]
        == "no_target"
    )


def test_own_defaults_by_range_of_n(tmp_path):
    rows = "中砂,17,15,0.3,5,0,3\n中砂,18,16,0.3,5,4,10\n中砂,19,17,0.3,5,10,30\n"
    soils = SoilTable.read(written(tmp_path, DEFAULTS.strip() + ",N_from,N_to\n" + rows))
    table = hole(n=[0, 3.5, 4, 10, 30, 31], depth=6, gwl_m=0)
    gamma = liq.assess_boreholes(logs(table), 300, liq.Scenario(soils=soils)).intervals["gamma"]
    assert gamma.tolist() == [17, 17, 18, 19, 19, 20]


def test_own_strain_chart(tmp_path):
    chart = StrainChart.read(written(tmp_path, CHART + "0.9,50,60,70,80,90\n0.1,50,60,70,80,90\n"))
    assert liq.assess_boreholes(logs(hole()), 300, liq.Scenario(strain_chart=chart)).holes["settle_cm"][
        0
    ] == pytest.approx(19 * 8)


@pytest.mark.parametrize(
    ("read", "text", "words"),
    [
        (SoilTable.read, DEFAULTS + "中砂,1.9,1.7,0.3,5\n", "row 2: gamma_below"),
        (SoilTable.read, DEFAULTS + "中砂,19,17,0.3,5\n中砂,19,17,0.3,6\n", "row 3: This soil is listed twice"),
        (SoilTable.read, "soil,fc\n砂,1\n", "needs a header"),
        (lambda path: SoilTable.read(names=path), "name,soil\n甲,乙\n", "row 2: The column soil"),
        (StrainChart.read, CHART + "0.1,5,4,6,7,8\n0.2,1,2,3,4,5\n", "row 2: Na must not fall"),
        (StrainChart.read, CHART + "0.1,1,2,3,4,5\n", "two or more rows"),
    ],
)
def test_faulty_tables_are_refused_by_row(tmp_path, read, text, words):
    with pytest.raises(InputError, match=words):
        read(written(tmp_path, text))
