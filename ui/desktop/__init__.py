"""Every widget: the menu, the study panel, the borehole inspector, tracing and the import preview."""
