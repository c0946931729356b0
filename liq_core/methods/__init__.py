"""From a borehole log to FL, PL, settlement and the lot rank.

To check a standard, read its module: `jra2017`, `jra1996`, `kamei2002`, `si1993` or `aij`. Each holds only that
standard's equations for R and L, in its symbols, which `base` lists.

The other modules are the same for every standard. In the order of the calculation:

1. `scenario` holds the settings of a run, and the table of standards.
2. `ground` fills in the soil values that were not measured, and gives the stresses. It uses `spt_coverage` for the
   intervals that have no penetration test.
3. `screening` decides which intervals are assessed.
4. `fl_calculator` computes FL = R/L and PL. It uses `settlement` for the strain, and `design_shaking` for ground types.
5. `crust` gives H1, H2 and the housing-lot rank.

`formulas` lists a scenario's formulas for the calculation sheet.
"""
