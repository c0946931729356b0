"""Convert borehole XML and tables to one checked table of depth intervals, and interpret soil names."""
