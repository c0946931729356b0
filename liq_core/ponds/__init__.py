"""Pond outlines from pictures of old maps. Positions in a picture are in pixels: x to the right and y down."""
