"""Variograms and kriging. Nothing here knows of liquefaction."""
