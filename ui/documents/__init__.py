"""Anything on paper or the web: charts, calculation sheets, reports and printed maps."""
