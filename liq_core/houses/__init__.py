"""The effect of liquefaction on a building: its settlement, its tilt, and how much shallow improvement helps."""
