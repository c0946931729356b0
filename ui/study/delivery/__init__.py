"""What a study hands over: the report, maps, sheets, tables and GIS data."""
