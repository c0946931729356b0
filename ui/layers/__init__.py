"""Convert between QGIS layers and the engine's tables, write outputs safely, and manage base maps."""
