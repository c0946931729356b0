"""Legends and symbols. This folder uses only the engine."""
