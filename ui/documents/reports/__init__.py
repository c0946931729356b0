"""The calculation sheets, and the reports that single algorithms write."""
