"""The folder that a study hands to the client: the report, maps, calculation sheets, tables and GIS data."""
