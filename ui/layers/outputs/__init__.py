"""Write a run's results to files, database tables and memory layers.

An output is reserved before the work (`reservation.py`), staged in a hidden folder when it is ready (`sinks.py`), and
committed together with the others at the end (`commit.py`). `run_outputs.Outputs` drives the three stages.
"""
