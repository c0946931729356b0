"""Tables as consultants keep them: cells to tables, headers to fields, values to the engine's units."""
