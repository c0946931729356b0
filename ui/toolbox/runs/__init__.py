"""The work of each algorithm: read its parameters, call the engine and write its outputs.

These modules need numpy, pandas and scipy, which take a second to load. Each algorithm therefore imports its module
only when it is run, and not when QGIS starts.
"""
