"""Charts, calculation sheets, reports and printed maps."""
