"""Positions, polygons, meshes and overlay. Nothing here knows of liquefaction."""
