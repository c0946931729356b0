"""Synthetic logs, and the reference data that lies beside the checkout."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import liq_core as liq

ROOT = Path(__file__).resolve().parents[2]
LON, LAT = 139.9, 35.65
# Metres in a degree at LAT on GRS80.
METRES = np.array([90_566.0, 110_952.0])


def shared(name):
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"the reference data {name} is not beside the checkout")
    return path


def awkward(number):
    """A folder of invented files that are awkward in one way."""
    return next((ROOT / "tests" / "awkward").glob(f"{number}-*"))


def at(x, y):
    """Longitude and latitude of a place given in metres."""
    return np.stack(np.broadcast_arrays(x, y), axis=-1) / METRES + [LON, LAT]


def squares(*corners, size=50):
    """Square cells, each given by its south-west corner in metres."""
    return liq.Polygons.from_bounds(np.array([[*at(x, y), *at(x + size, y + size)] for x, y in corners]).reshape(-1, 4))


def grid(columns, rows, size=50):
    return squares(*[(column * size, row * size) for row in range(rows) for column in range(columns)], size=size)


def hole(name="A", x=0, y=0, n=5, soil="砂", depth=20, gwl_m=1.0, **values):
    """A log of 1 m intervals. Any value may be one for all, or a list with one for each."""
    top = np.arange(depth, dtype=float)
    lon, lat = at(x, y)
    columns = {"top_m": top, "bottom_m": top + 1, "n": n, "soil": soil, "gwl_m": gwl_m, **values}
    return pd.DataFrame({"bh_id": name, "lon": lon, "lat": lat, **columns})


def logs(*tables):
    return liq.boreholes_from_table(pd.concat(tables, ignore_index=True))


def random_table(seed, count=40, span=2000, short=0.2):
    """Invented boreholes in a square of `span` metres. The share `short` of them stop at 10 m."""
    rng = np.random.default_rng(seed)
    tables = []
    for number in range(count):
        x, y = rng.uniform(0, span, 2)
        depth = 10 if rng.random() < short else 20
        n = np.round((10 + 6 * np.sin(x / 500) + 4 * np.cos(y / 400)) * rng.lognormal(0, 0.3, depth))
        soil = rng.choice(["砂", "シルト質砂", "粘土", "砂礫"], depth)
        tables.append(
            hole(
                f"H{number:03}", x, y, n, soil, depth, round(rng.uniform(0.5, 3), 2), elev_m=round(rng.uniform(2, 5), 1)
            )
        )
    return pd.concat(tables, ignore_index=True)


def random_logs(seed, **options):
    return liq.boreholes_from_table(random_table(seed, **options))


class Heard:
    """Keeps the lines that the engine logs. `text in log` finds a part of any line."""

    def __init__(self):
        self.lines = []
        self.feedback = liq.Feedback(info=self.lines.append, warn=self.lines.append)

    def __contains__(self, words):
        return any(words in line for line in self.lines)


def log_xml(
    name="B-1",
    strata=((4, "砂"), (8, "粘土")),
    tests=((1.15, 4, 30), (2.15, 6, 30), (5.15, 2, 30)),
    water=((1.5, "", ""),),
    **options,
):
    """A version 3.00 log."""
    lon_d, lon_m, lon_s = options.get("lon", (139, 45, 0))
    lat_d, lat_m, lat_s = options.get("lat", (35, 40, 48))

    def record(tag, **fields):
        return (
            f"<{tag}>" + "".join(f"<{tag}_{key}>{value}</{tag}_{key}>" for key, value in fields.items()) + f"</{tag}>\n"
        )

    return (
        '<?xml version="1.0" encoding="Shift_JIS"?>\n<!DOCTYPE ボーリング情報 SYSTEM "BED0300.DTD">\n'
        f'<ボーリング情報 DTD_version="3.00"><標題情報><ボーリング名>{name}</ボーリング名>\n'
        f"<経度_度>{lon_d}</経度_度><経度_分>{lon_m}</経度_分><経度_秒>{lon_s}</経度_秒>\n"
        f"<緯度_度>{lat_d}</緯度_度><緯度_分>{lat_m}</緯度_分><緯度_秒>{lat_s}</緯度_秒>\n"
        f"<測地系>{options.get('datum', 2)}</測地系>"
        f"<孔口標高>{options.get('height', 3.2)}</孔口標高></標題情報><コア情報>\n"
        + "".join(record("岩石土区分", 下端深度=bottom, 岩石土名=soil) for bottom, soil in strata)
        + "".join(
            record("標準貫入試験", 開始深度=start, 合計打撃回数=blows, 合計貫入量=length)
            for start, blows, length in tests
        )
        + "".join(
            record("孔内水位", 測定年月日=f"2020-1-{day + 9}", 孔内水位=level, 水位種別コード=code, 水位種別備考=remark)
            for day, (level, code, remark) in enumerate(water)
        )
        + "</コア情報></ボーリング情報>\n"
    )
