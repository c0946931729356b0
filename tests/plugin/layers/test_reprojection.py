"""Importing borehole tables whose coordinates are not JGD2011 degrees."""

import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsPointXY,
    QgsProcessingException,
    QgsProject,
)

from support.qgis_runs import MEMORY, rows, run

ZONE_9 = "EPSG:6677"
ZONE_9_TOKYO_DATUM = "EPSG:30169"
CENTRAL_TOKYO = (139.75, 35.68)
X_IS_NORTH = 1
X_IS_EAST = 2


def imported_lonlat(folder, headers, coordinates, **settings):
    """Import one borehole with these two coordinate columns, and return its position."""
    first, second = coordinates
    path = folder / "a.csv"
    path.write_text(f"孔番,{headers},深度,N値\nA,{first},{second},1.3,4\n", encoding="cp932")
    layer = run("importboreholes", FILE=str(path), OUTPUT=MEMORY, **settings)["OUTPUT"]
    point = next(layer.getFeatures()).geometry().asPoint()
    return point.x(), point.y()


def east_and_north(lonlat):
    """The position in zone 9, in metres, as QGIS computes it."""
    transform = QgsCoordinateTransform(
        QgsCoordinateReferenceSystem("EPSG:6668"), QgsCoordinateReferenceSystem(ZONE_9), QgsProject.instance()
    )
    point = transform.transform(QgsPointXY(*lonlat))
    return point.x(), point.y()


def test_the_user_can_say_that_x_is_north(folder):
    east, north = east_and_north(CENTRAL_TOKYO)
    lonlat = imported_lonlat(folder, "X,Y", (north, east), CRS=ZONE_9, AXES=X_IS_NORTH)
    assert lonlat == pytest.approx(CENTRAL_TOKYO, abs=1e-7)


def test_the_user_can_say_that_x_is_east(folder):
    lonlat = imported_lonlat(folder, "X,Y", east_and_north(CENTRAL_TOKYO), CRS=ZONE_9, AXES=X_IS_EAST)
    assert lonlat == pytest.approx(CENTRAL_TOKYO, abs=1e-7)


def test_headers_that_name_the_directions_set_the_axes(folder):
    lonlat = imported_lonlat(folder, "Y座標(東),X座標(北)", east_and_north(CENTRAL_TOKYO), CRS=ZONE_9)
    assert lonlat == pytest.approx(CENTRAL_TOKYO, abs=1e-7)


def test_coordinates_that_fit_the_zone_both_ways_round_are_refused(folder):
    east, north = east_and_north(CENTRAL_TOKYO)
    with pytest.raises(QgsProcessingException, match="both ways"):
        imported_lonlat(folder, "X,Y", (north, east), CRS=ZONE_9)


def test_coordinates_that_fit_the_zone_only_one_way_round_set_the_axes(folder):
    far_north = (140.4, 37.7)
    assert imported_lonlat(folder, "X,Y", east_and_north(far_north), CRS=ZONE_9) == pytest.approx(far_north, abs=1e-7)


def test_degrees_on_the_tokyo_datum_are_shifted(folder):
    # This is the same check value as in the engine's test of the three-parameter shift.
    lonlat = imported_lonlat(folder, "経度,緯度", CENTRAL_TOKYO, CRS="EPSG:4301")
    assert lonlat == pytest.approx((139.7467675, 35.6832386), abs=1e-6)


@pytest.mark.parametrize(
    ("stated_crs", "wrong_crs", "message", "right_crs"),
    [
        ("9系", "EPSG:6676", ZONE_9, ZONE_9),
        ("日本測地系 IX系", ZONE_9, "another datum", ZONE_9_TOKYO_DATUM),
        ("世界測地系", ZONE_9_TOKYO_DATUM, "another datum", ZONE_9),
    ],
)
def test_the_chosen_crs_must_match_a_zone_or_datum_stated_in_the_file(
    stated_crs, wrong_crs, message, right_crs, folder
):
    path = folder / "a.csv"
    path.write_text(f"座標系,{stated_crs}\n孔番,X(北),Y(東),深さA,N値\nB,-35000,10000,130,4\n", encoding="utf-8")
    job = {"FILE": str(path), "COLUMNS": "深さA = 深度(cm)", "OUTPUT": MEMORY}
    with pytest.raises(QgsProcessingException, match=message):
        run("importboreholes", CRS=wrong_crs, **job)
    intervals = rows(run("importboreholes", CRS=right_crs, **job)["OUTPUT"])
    assert intervals["depth_m"].tolist() == [1.3]  # The file has 130 cm.
