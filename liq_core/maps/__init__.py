"""Results for boreholes, cells and slopes, and the summaries, comparisons and checks of a finished map."""
