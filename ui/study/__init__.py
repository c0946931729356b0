"""A study: one folder of inputs, settings, scenarios and results, and the panel that works on it."""
