"""The borehole panel: what lies behind a hole or a cell."""
