"""Estimates at places between boreholes. Cells, buildings, the volume and cross-validation all use `Evidence`.

How a cell gets its PL:

1. `land` gives the cell's water depth, ground height and zone. With its centre and its shaking, they make it one of
   the `places`.
2. `weights` finds the nearest usable boreholes in that zone, and gives each a kriging weight.
3. `combiner` computes the PL of each of those boreholes under the cell's shaking and water, with
   `methods.fl_calculator`, and takes the weighted sum. Below the end of a short borehole, `depth_coverage` passes its
   weight to the others.
4. `estimators` chooses between that sum and the PL of one representative borehole.
5. `uncertainty` adds the likely error, which it measures on held-out boreholes.
6. `overrides` forces the class of a cell on an old pond or on improved ground. It does not change PL.

`Evidence.estimate_places` runs steps 2 to 4, and `maps.cells` runs the whole.
"""
