"""Charts of boreholes, buildings and cross-sections."""
