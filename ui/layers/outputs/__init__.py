"""Writing a run's results to files, tables and memory."""
