import pytest

from support.logs import shared


@pytest.fixture(scope="session")
def fukui():
    from liq_core import read_boreholes

    return read_boreholes(shared("fukui"))


@pytest.fixture(scope="session")
def wakasa():
    from liq_core import read_boreholes

    return read_boreholes(shared("wakasa.csv"))
