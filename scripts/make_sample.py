"""Write resources/sample: the synthetic town's layers and its synthetic old map."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import sample_town as town
from osgeo import gdal, ogr, osr
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage
from shapely import affinity
from shapely.geometry import LineString, Point, box
from shapely.ops import transform, unary_union

from headless import ROOT, load_package

FOLDER = ROOT / "resources" / "sample"
METRES_PER_PIXEL = 2
FONT = "/usr/share/fonts/opentype/noto/NotoSerifCJK-Regular.ttc"
SYNTHETIC = "Synthetic data for LiqMap's sample town. 架空のデータです。"


def jgd2011() -> Any:
    reference = osr.SpatialReference()
    reference.ImportFromEPSG(6668)
    return reference


def in_degrees(shape: Any) -> Any:
    """A shape in the town's metres, moved to longitude and latitude."""
    # A collection also holds the lines along which two outlines touch. They are dropped.
    if shape.geom_type == "GeometryCollection":
        shape = shape.buffer(0)
    return transform(lambda x, y: town.to_lonlat(np.column_stack([x, y])).T, shape)


def write_layer(package: Any, name: str, shapes: list[Any], table: Any) -> None:
    if name in ("ponds", "lowland", "districts", "boundary", "water"):
        geometry_type = ogr.wkbMultiPolygon
    else:
        geometry_type = ogr.CreateGeometryFromWkb(shapes[0].wkb).GetGeometryType()
    layer = package.CreateLayer(name, jgd2011(), geometry_type, [f"DESCRIPTION={SYNTHETIC}"])
    table = pd.DataFrame(table)
    for column in table:
        field_type = {"f": ogr.OFTReal, "i": ogr.OFTInteger}.get(table[column].dtype.kind, ogr.OFTString)
        layer.CreateField(ogr.FieldDefn(column, field_type))
    layer.StartTransaction()
    for shape, row in zip(shapes, table.to_dict("records")):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.ForceTo(ogr.CreateGeometryFromWkb(shape.wkb), geometry_type))
        for column, value in row.items():
            if pd.notna(value):
                feature.SetField(column, value)
        layer.CreateFeature(feature)
    layer.CommitTransaction()


def write_meshes(package: Any, houses: Any) -> None:
    from liqmap.liq_core import MeshSize, create_mesh
    from liqmap.liq_core.evidence.landform import landform_name_of_code
    from liqmap.liq_core.geometry.overlay import locate_points

    for name, size in (("mesh250", MeshSize.M250), ("mesh", MeshSize.M50)):
        mesh = create_mesh((town.WEST, town.SOUTH, town.EAST, town.NORTH), size)
        x, y = town.to_metres(mesh.cells.centres).T
        landform_codes = town.landform(x, y)
        cells = [box(*bounds) for bounds in mesh.cells.bounds]
        zone = np.select([landform_codes == town.PLATEAU, landform_codes == town.RECLAIMED], ["台地", "埋立地"], "低地")
        count = np.bincount(locate_points(mesh.cells, town.to_lonlat(houses)), minlength=len(cells))
        write_layer(
            package,
            name,
            cells,
            {
                "mesh_code": mesh.codes,
                "landform": list(map(landform_name_of_code, landform_codes)),
                "zone": zone,
                "houses": count,
                "ground_m": town.height(x, y).round(1),
                **town.shaking(x, y),
            },
        )
    lowland = unary_union([cell for cell, code in zip(cells, landform_codes) if code != town.PLATEAU]).simplify(1e-9)
    write_layer(package, "lowland", [lowland], {"name": ["低地"]})


def write_town() -> None:
    rng = np.random.default_rng(1923)
    path = FOLDER / "town.gpkg"
    path.unlink(missing_ok=True)
    package = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    logs = town.boreholes().astype({"top_m": float, "bottom_m": float, "n": float})
    write_layer(
        package,
        "boreholes",
        [Point(*lonlat) for lonlat in logs[["lon", "lat"]].to_numpy()],
        logs.drop(columns=["lon", "lat"]),
    )

    estates = ((520, 1120), (900, 450), (1480, 1950), (2500, 1000), (700, 2300))
    houses = np.array(
        [(x + 22 * column, y + 28 * row) for x, y in estates for column in range(10) for row in range(6)], dtype=float
    )
    footprints = [
        affinity.rotate(box(x - width, y - length, x + width, y + length), 8)
        for (x, y), (width, length) in zip(houses, rng.uniform([3.2, 4], [4.5, 6.5], (len(houses), 2)))
    ]
    storeys = rng.choice([1, 2, 2, 2, 3], len(houses))
    write_layer(
        package, "houses", list(map(in_degrees, footprints)), {"storeys": storeys, "pressure": 4.0 + 3 * storeys}
    )
    write_meshes(package, houses)

    ponds = {
        "kind": ["pond", "pond", "marsh", "improved"],
        "name": [*town.TRACED, "埠頭"],
        "source_map": ["旧版地図（架空）"] * 3 + [None],
        "era": ["明治期（架空）"] * 3 + [None],
        "confidence": "high",
        "note": "架空",
    }
    write_layer(
        package, "ponds", [in_degrees(shape) for shape in (*map(town.pond_outline, town.TRACED), town.IMPROVED)], ponds
    )
    edges = [x for x in np.arange(100, town.WIDTH - 200, 170) if abs(x + 50 - town.river(town.scarp(x))) > 330]
    slopes = [
        in_degrees(LineString([(x + step, town.scarp(x + step)) for step in (0, 55, 110)]).buffer(14, 2)) for x in edges
    ]
    write_layer(
        package,
        "slopes",
        slopes,
        {"score": rng.integers(8, 30, len(slopes)), "works": rng.choice(["有", "無", "無"], len(slopes))},
    )
    write_layer(package, "quays", [in_degrees(town.QUAY)], {"name": ["南岸壁"]})
    write_layer(package, "section", [in_degrees(town.SECTION)], {"name": ["A-A'"]})
    districts = town.districts()
    write_layer(package, "districts", list(map(in_degrees, districts.values())), {"name": list(districts)})
    write_layer(package, "valley_fill", [in_degrees(town.VALLEY_FILL)], {"name": ["東ケ丘団地"]})
    write_layer(package, "boundary", [in_degrees(town.boundary())], {"name": ["架空町"]})
    write_layer(package, "water", [in_degrees(town.sea().union(town.stream()))], {"name": ["海と川"]})
    for kind, name in (("street", "streets"), ("main", "main_roads"), ("rail", "railway")):
        lines = [in_degrees(line) for road_kind, line in town.roads() if road_kind == kind]
        write_layer(package, name, lines, {"kind": [kind] * len(lines)})
    package.ExecuteSQL("VACUUM")


def paint_old_map() -> Any:
    rng = np.random.default_rng(1880)
    size = (int(town.HEIGHT / METRES_PER_PIXEL), int(town.WIDTH / METRES_PER_PIXEL))
    scale = np.array([size[1] / town.WIDTH, size[0] / town.HEIGHT])
    x, y = np.meshgrid((np.arange(size[1]) + 0.5) / scale[0], town.HEIGHT - (np.arange(size[0]) + 0.5) / scale[1])
    landform_codes = town.landform(x, y)
    water = (140, 185, 205)
    washes = {
        town.PLATEAU: (214, 205, 150),
        town.VALLEY: (238, 215, 130),
        town.PLAIN: (236, 220, 165),
        town.RECLAIMED: water,
    }
    picture = Image.fromarray(
        np.sum(
            [(landform_codes == code)[..., None] * np.array(colour) for code, colour in washes.items()], axis=0
        ).astype(np.uint8)
    )
    pen = ImageDraw.Draw(picture)
    ink = (55, 45, 40)

    def pixels(points: Any) -> list[tuple[float, float]]:
        return [(east * scale[0], (town.HEIGHT - north) * scale[1]) for east, north in points]

    def write_text(east: float, north: float, text: str, points: int) -> None:
        pen.text(pixels([(east, north)])[0], text, ink, ImageFont.truetype(FONT, points), "mm")

    eastings = np.arange(0, town.WIDTH, 10)
    northings = np.arange(town.old_shore(town.river(800)), town.HEIGHT, 10)
    pen.line(pixels(zip(town.river(northings), northings)), water, 3)
    pen.line(pixels(zip(eastings, town.old_shore(eastings))), ink, 2)
    for offset in (150, 160):
        pen.line(pixels(zip(eastings, town.old_shore(eastings) + offset)), ink, 1)
    for east in eastings[::2]:
        if town.landform(east, town.scarp(east) + 5) == town.PLATEAU:
            pen.line(pixels([(east, town.scarp(east) + 12), (east, town.scarp(east) - 12)]), ink, 1)
    for east, north in rng.uniform([60, 1050], [town.WIDTH - 60, town.HEIGHT - 60], (70, 2)):
        write_text(east, north, "畑" if town.landform(east, north) == town.PLATEAU else "田", 17)
    for name, (east, north, *_) in town.PONDS.items():
        outline = pixels(town.pond_outline(name).exterior.coords)
        pen.polygon(outline, water)
        pen.line(outline, ink, 2)
        write_text(east, north, name, 13)
    write_text(town.WIDTH / 2, 380, "架 空 の 地 図 ・ SYNTHETIC MAP", 44)
    stains = ndimage.gaussian_filter(rng.normal(size=size), 22)[..., None]
    grain = ndimage.gaussian_filter(rng.normal(0, 5, size), 0.8)[..., None]
    return np.clip(
        ndimage.gaussian_filter(np.asarray(picture, dtype=float), (0.5, 0.5, 0)) * (1 + 0.025 * stains / stains.std())
        + grain,
        0,
        255,
    ).astype(np.uint8)


def write_old_map() -> None:
    picture = paint_old_map()
    rows, columns, _ = picture.shape
    options = ["COMPRESS=JPEG", "PHOTOMETRIC=YCBCR", "JPEG_QUALITY=70", "TILED=YES"]
    scan = gdal.GetDriverByName("MEM").Create("", columns, rows, 3, gdal.GDT_Byte)
    scan.SetGeoTransform(
        [town.WEST, (town.EAST - town.WEST) / columns, 0, town.NORTH, 0, (town.SOUTH - town.NORTH) / rows]
    )
    scan.SetProjection(jgd2011().ExportToWkt())
    scan.SetMetadataItem("TIFFTAG_IMAGEDESCRIPTION", "Synthetic map for LiqMap's sample town")
    for band in range(3):
        scan.GetRasterBand(band + 1).WriteArray(picture[..., band])
    gdal.GetDriverByName("GTiff").CreateCopy(str(FOLDER / "old_map.tif"), scan, options=options)


if __name__ == "__main__":
    load_package()
    write_town()
    write_old_map()
