"""An invented reclaimed island, 1 km square, for the tests of the volume and of lateral flow."""

import numpy as np

from support.logs import LAT, METRES, grid, hole, logs

ISLAND_CELLS = grid(20, 20)
CELL_NORTH_M = (ISLAND_CELLS.centres[:, 1] - LAT) * METRES[1]


def island_logs(fill_base_m):
    """81 boreholes in loose fill over clay. The ground is 3 m above the sea, and the water is 2 m deep.

    `fill_base_m` is a function that gives the depth of the fill's base from the distance north in metres.
    """
    rng = np.random.default_rng(0)
    positions = np.mgrid[0:1001:125, 0:1001:125].reshape(2, -1).T + rng.uniform(-40, 40, (81, 2))
    soils = ["埋土（砂）", "埋土（砂）", "粘土"]
    tables = []
    for number, (x, y) in enumerate(positions):
        table = hole(f"H{number}", x, y, depth=3, n=[2, 2, 3], soil=soils, gwl_m=2, elev_m=3)
        tables.append(table.assign(top_m=[0, 5, fill_base_m(y)], bottom_m=[5, fill_base_m(y), 28]))
    return logs(*tables)


def flat_base_m(north_m):
    return 12


def base_dipping_south_m(north_m):
    """The base is 18 m deep in the south and rises by 1% towards the north."""
    return 18 - north_m / 100
