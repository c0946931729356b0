"""Styles: the legends and symbols of LiqMap's layers.

These modules are imported when QGIS starts, so they must not import a numerical library.
"""
