"""Names for the numbers by which a script picks an option of a drop-down list, and sizes of the sample town.

They are written out, and not taken from the source, because users' scripts depend on these numbers.
"""

UNIT_INTENSITY = 4
UNIT_INTENSITY_CLASS = 6

METHOD_JRA_2017 = 0
METHOD_JRA_1996 = 1
METHOD_KAMEI = 2
METHOD_SI = 3
METHOD_AIJ_2019 = 4

MOTION_TYPE_I = 0
MOTION_TYPE_II = 1
MOTION_LONG_DURATION = 2

LEGEND_FUNABASHI = 1
LEGEND_YOKOHAMA = 2
LEGEND_CHIBA = 3

PRESET_HOUSING_LOTS = 0
PRESET_JRA_LEVEL_1 = 1
PRESET_JRA_LEVEL_2_TYPE_I = 2
PRESET_JRA_LEVEL_2_TYPE_II = 3
PRESET_INTENSITY_6_UPPER = 7

SEISMIC_ZONE_C = 4
SIZE_250_M = 2
SIZE_50_M = 5
POOLED_VARIOGRAM = 1
LANGUAGE_ENGLISH = 1

# The sample town is 12 by 12 cells of 250 m, or 60 by 60 cells of 50 m. It has 5 estates of 60 houses.
CELL_COUNT_250_M = 144
CELL_COUNT_50_M = 3600
HOUSE_COUNT = 300
