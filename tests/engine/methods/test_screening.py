"""Which soil is assessed. The limits are those in docs/methods.md and docs/soils.md."""

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core import Assumptions, Method, Scenario
from support.logs import hole, logs

DEFAULTS = Scenario()
TABLES_ALONE = Scenario(assumptions=Assumptions.TABLES_ALONE)
FINES_ONLY = Scenario(fines_only_screening=True)
KAMEI = Scenario(Method.KAMEI)
AIJ_2001 = Scenario(Method.AIJ_2001)
ASSESSED = None


@pytest.mark.parametrize(
    ("log_values", "scenario", "reason"),
    [
        # The soil name, where FC was not measured. The default soil is 砂.
        ({"soil": "シルト"}, DEFAULTS, "soil_type"),
        ({"soil": "砂岩"}, DEFAULTS, "rock"),
        ({"soil": "空洞"}, DEFAULTS, "void"),
        ({"soil": "シルト質細砂"}, DEFAULTS, ASSESSED),
        # An FC that is estimated from N does not exclude the soil, although it is over 35% here.
        ({"soil": "盛土", "n": 0}, KAMEI, ASSESSED),
        # FC ≤ 35%, or Ip ≤ 15
        ({"soil": "シルト", "fc": 35}, DEFAULTS, ASSESSED),
        ({"soil": "シルト", "fc": 36}, DEFAULTS, "fines_no_ip"),
        ({"fc": 36}, TABLES_ALONE, "fines_no_ip"),
        ({"fc": 36}, KAMEI, "fines"),
        ({"fc": 60, "ip": 15}, DEFAULTS, ASSESSED),
        ({"fc": 60, "ip": 16}, DEFAULTS, "plastic"),
        ({"fc": 60, "ip": 5}, KAMEI, "fines"),
        ({"fc": 60, "ip": 5}, FINES_ONLY, "fines"),
        # The cautious assumptions about Ip
        ({"fc": 36}, DEFAULTS, ASSESSED),
        ({"fc": 86}, DEFAULTS, "fines_no_ip"),
        ({"soil": "砂質シルト"}, DEFAULTS, ASSESSED),
        ({"soil": "砂質シルト", "fc": 70}, DEFAULTS, ASSESSED),
        ({"soil": "砂質シルト", "ip": 22}, DEFAULTS, "soil_type"),
        ({"soil": "砂質シルト"}, TABLES_ALONE, "soil_type"),
        ({"soil": "砂質シルト"}, FINES_ONLY, "soil_type"),
        ({"soil": "シルト", "ip": 8}, DEFAULTS, ASSESSED),
        # AIJ 2001's fill with a clay fraction of 10% or less
        ({"soil": "埋土（シルト）", "fc": 70, "ip": 20, "clay": 10}, AIJ_2001, ASSESSED),
        ({"soil": "埋土（シルト）", "fc": 70, "ip": 20, "clay": 11}, AIJ_2001, "plastic"),
        ({"soil": "埋土（シルト）", "fc": 70, "ip": 20, "clay": 10}, DEFAULTS, "plastic"),
        ({"soil": "シルト", "fc": 70, "ip": 20, "clay": 10}, AIJ_2001, "plastic"),
        # JRA's limits on grain size and water depth
        ({"d50": 11}, DEFAULTS, "coarse"),
        ({"d10": 1.1}, DEFAULTS, "coarse"),
        ({"d50": 11}, Scenario(Method.SI), ASSESSED),
        ({"gwl_m": 10}, DEFAULTS, ASSESSED),
        ({"gwl_m": 10.1}, DEFAULTS, "deep_water"),
        ({"gwl_m": 10.1}, AIJ_2001, ASSESSED),
        # Geological age
        ({"soil": "洪積砂層"}, DEFAULTS, "pleistocene"),
        ({"soil": "洪積砂層", "age": "沖積"}, DEFAULTS, ASSESSED),
        ({"age": "pleistocene"}, DEFAULTS, "pleistocene"),
        ({"age": "洪積層"}, AIJ_2001, "pleistocene"),
        ({"age": "pleistocene"}, Scenario(Method.AIJ_2019), ASSESSED),
        ({"age": "pleistocene"}, Scenario(include_pleistocene=True), ASSESSED),
        # No tests
        ({"n": np.nan}, DEFAULTS, "no_n"),
    ],
)
def test_an_interval_has_either_an_fl_or_the_reason_why_not(log_values, scenario, reason):
    # The interval from 12 to 13 m is below the water in every case.
    interval = liq.assess_boreholes(logs(hole(**log_values)), 300, scenario).intervals.iloc[12]
    assert (ASSESSED if pd.isna(interval["reason"]) else interval["reason"]) == reason
    assert np.isnan(interval["fl"]) == (reason is not ASSESSED)


def test_clayey_fill_with_no_fc_can_liquefy_if_its_clay_fraction_is_low():
    fill = logs(hole(soil="埋土(粘土)", n=3, clay=8.0))
    assert liq.assess_boreholes(fill, 350, AIJ_2001).holes["risk"][0] == 3
