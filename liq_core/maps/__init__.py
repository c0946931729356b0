"""Results for boreholes, cells and slopes, and what is made of a finished map."""
