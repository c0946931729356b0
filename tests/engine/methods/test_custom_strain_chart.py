"""A strain chart that the user supplies."""

import pytest

import liq_core as liq
from liq_core import InputError, StrainChart
from support.logs import hole, logs

HEADER = "stress_ratio,na_8,na_4,na_2,na_1,na_0.5\n"


def read_chart(folder, rows):
    path = folder / "表.csv"
    path.write_text(HEADER + rows, encoding="cp932")
    return StrainChart.read(path)


def test_settlement_uses_the_users_chart(tmp_path):
    """This chart gives 8% for any Na under 50, so each of the 19 m of sand below the water settles 8 cm."""
    chart = read_chart(tmp_path, "0.9,50,60,70,80,90\n0.1,50,60,70,80,90\n")
    holes = liq.assess_boreholes(logs(hole()), 300, liq.Scenario(strain_chart=chart)).holes
    assert holes["settle_cm"][0] == pytest.approx(19 * 8)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("0.1,5,4,6,7,8\n0.2,1,2,3,4,5\n", "row 2: Na must not fall"),
        ("0.1,1,2,3,4,5\n", "two or more rows"),
    ],
)
def test_an_invalid_chart_is_refused(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        read_chart(tmp_path, rows)
