"""The Processing provider: its algorithms, their parameters and the bundled models.

Start with `algorithm.py` and `job.py`, then read `algorithms/assess_mesh.py` and `runs/assess_mesh.py` as an example.

Everything here except `job.py`, `inputs/` and `runs/` is imported when QGIS starts, and must load no numerical library.
"""
