"""Layers to tables and back, writing outputs safely, and tile servers."""
